//! Initials, prefixes and ties of names.

use std::borrow::Cow;

use super::units::units;
use crate::lang::Script;
use crate::tex::BraceDepth;

/// A word shorter than this is tied to the next, as by BibTeX.
const LONG_WORD: usize = 3;

/// Whether a name is in a script whose names stand family name first, with no space, and have no initials.
pub(super) fn is_east_asian(name: &str) -> bool {
    matches!(Script::of_text(name), Some(Script::Han | Script::Hangul))
}

/// Each word's first letter, and whether a hyphen joins the word to the one before.
fn first_letters(name: &str) -> Vec<(&str, bool)> {
    let mut letters = Vec::new();
    let (mut starts_word, mut after_hyphen) = (true, false);
    for unit in units(name) {
        if unit.parts_words() {
            (starts_word, after_hyphen) = (true, unit.text == "-");
        } else if let Some(letter) = unit.first_letter().filter(|_| starts_word) {
            letters.push((letter, after_hyphen));
            starts_word = false;
        }
    }
    letters
}

pub(super) fn abbreviate(name: &str) -> String {
    if is_east_asian(name) {
        return name.into();
    }
    // BibTeX takes `J.R.R.` for one word, and loses two initials.
    let spaced = with_initials_apart(name);
    let mut out = String::new();
    for (letter, after_hyphen) in first_letters(&spaced) {
        if !out.is_empty() {
            out.push(if after_hyphen { '-' } else { ' ' });
        }
        out.extend([letter, "."]);
    }
    out
}

/// `name` with a space after each period between two initials.
fn with_initials_apart(name: &str) -> String {
    let mut spaced = String::with_capacity(name.len() + 2);
    let mut depth = BraceDepth::default();
    for character in name.chars() {
        if depth.is_outside() && character.is_uppercase() && spaced.ends_with('.') && !spaced.ends_with("\\.")
        {
            spaced.push(' ');
        }
        depth.step(character);
        spaced.push(character);
    }
    spaced
}

pub(super) fn initials(name: &str) -> String {
    first_letters(name).into_iter().map(|(letter, _)| letter).collect()
}

pub(super) fn prefix(text: &str, length: usize) -> String {
    // A command takes braces, lest the letters that come to follow it lengthen its name.
    let closed = |text: &str| if text.starts_with('\\') { format!("{{{text}}}") } else { text.into() };
    units(text).take(length).map(|unit| closed(unit.text)).collect()
}

/// Makes ties of the space before the last word and of that after a short first word.
pub(super) fn tied(name: &str) -> Cow<'_, str> {
    let Some((rest, last)) = name.rsplit_once(' ') else { return name.into() };
    match rest.split_once(' ') {
        Some((first, middle)) if first.chars().count() < LONG_WORD => format!("{first}~{middle}~{last}"),
        _ => format!("{rest}~{last}"),
    }
    .into()
}
