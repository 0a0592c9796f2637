//! Initials, prefixes and ties of names.

use std::borrow::Cow;

use super::units::{is_letter_like_sign, units};
use crate::lang::{Language, Script};
use crate::tex::BraceDepth;

/// A word shorter than this is tied to the next, as by BibTeX.
const LONG_WORD: usize = 3;

/// Whether a name is in a script whose names stand family name first, with no space, and have no initials.
pub(super) fn is_east_asian(name: &str) -> bool {
    matches!(Script::of_text(name), Some(Script::Han | Script::Hangul))
}

/// The letters of a language's alphabet that are written with several characters, the longest first.
fn digraphs(language: Language) -> &'static [&'static str] {
    match language.root().name() {
        "hungarian" => &["Dzs", "Cs", "Dz", "Gy", "Ly", "Ny", "Sz", "Ty", "Zs"],
        "dutch" => &["IJ"],
        "czech" => &["Ch"],
        "slovak" => &["Ch", "Dz", "Dž"],
        "croatian" | "bosnian" | "serbian" => &["Dž", "Lj", "Nj"],
        "welsh" => &["Ch", "Dd", "Ff", "Ll", "Ph", "Rh", "Th"],
        "albanian" => &["Dh", "Gj", "Ll", "Nj", "Rr", "Sh", "Th", "Xh", "Zh"],
        _ => &[],
    }
}

/// Each word's first letter, and whether a hyphen joins the word to the one before.
fn first_letters<'a>(name: &'a str, digraphs: &[&'static str]) -> Vec<(&'a str, bool)> {
    let mut letters = Vec::new();
    let (mut starts_word, mut after_hyphen) = (true, false);
    for unit in units(name) {
        if unit.parts_words() {
            (starts_word, after_hyphen) = (true, unit.text == "-");
        } else if starts_word && let Some(letter) = unit.first_letter() {
            let digraph = digraphs.iter().find(|&digraph| unit.onwards.starts_with(digraph));
            letters.push((digraph.copied().unwrap_or(letter), after_hyphen));
            starts_word = false;
        }
    }
    letters
}

/// `language` is that of the name.
pub(super) fn abbreviate(name: &str, language: Language) -> String {
    if is_east_asian(name) {
        return name.into();
    }
    // BibTeX takes `J.R.R.` for one word, and loses two initials.
    let spaced = with_initials_apart(name);
    let mut out = String::new();
    for (letter, after_hyphen) in first_letters(&spaced, digraphs(language)) {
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
    first_letters(name, &[]).into_iter().map(|(letter, _)| letter).collect()
}

pub(super) fn prefix(text: &str, length: usize) -> String {
    // A command takes braces, lest the letters that come to follow it lengthen its name.
    let closed = |text: &str| if text.starts_with('\\') { format!("{{{text}}}") } else { text.into() };
    units(text)
        .filter(|unit| !unit.text.starts_with(is_letter_like_sign))
        .take(length)
        .map(|unit| closed(unit.text))
        .collect()
}

/// Makes ties of the space before the last word and of that after a short first word.
pub(super) fn tied(name: &str) -> Cow<'_, str> {
    let is_space = |byte| byte == b' ';
    let Some(last) = name.bytes().rposition(is_space) else { return name.into() };
    let first = name.bytes().position(is_space).filter(|&at| name[..at].chars().count() < LONG_WORD);
    let mut tied = name.to_owned();
    for space in first.into_iter().chain([last]) {
        tied.replace_range(space..=space, "~");
    }
    tied.into()
}
