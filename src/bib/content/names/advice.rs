//! Noticing a list whose names are separated by something other than `and`.

use std::ops::Range;

use super::super::enclosing_braces;
use super::super::groups::Value;
use super::{keyed, words};
use crate::diagnostic::Diagnostic;

/// How many bytes of a name a message quotes.
const LONGEST_QUOTE: usize = 80;

/// A warning, if some name of the list reads as several people taken for one.
pub(in super::super) fn separator_advice(value: &Value<'_>) -> Option<Diagnostic> {
    let text = value.text;
    if text.is_ascii() && memchr::memchr3(b',', b';', b'&', text.as_bytes()).is_none() {
        return None;
    }
    let names = || words::names(value, 0..text.len(), true).map(|(_, name)| name);
    let is_uninverted =
        |name: Range<usize>| !text[name.clone()].contains(',') && words::words(value, name).len() > 1;
    let has_uninverted = names().any(is_uninverted);
    names().find_map(|name| {
        let sign = wrong_separator(value, name.clone(), has_uninverted)?;
        let quote = &text[name.start..text.floor_char_boundary(name.end.min(name.start + LONGEST_QUOTE))];
        let message = format!("`{quote}` is read as one name, but looks like several separated by {sign}");
        let hint =
            "put `and` between names, as in `Berg, Ada and Dahl, Bo`; put braces around an organisation";
        Some(Diagnostic::warning("bib-name-separator", message).with_hint(hint))
    })
}

fn wrong_separator(value: &Value<'_>, name: Range<usize>, has_uninverted: bool) -> Option<&'static str> {
    let (text, pieces) = (&value.text[name.clone()], words::pieces(value, name.clone()));
    if enclosing_braces(text) > 0 || keyed::first_keyed(value, &pieces).is_some() {
        return None;
    }
    let words_of =
        |range: &Range<usize>| words::words(value, range.clone()).into_iter().map(|word| &value.text[word]);
    if words::split(value, name.clone(), |byte| byte == b';').filter(|piece| !piece.is_empty()).count() > 1 {
        return Some("semicolons");
    }
    if words_of(&name).any(|word| matches!(word, "&" | "\\&")) {
        return Some("`&`");
    }
    let is_several_words = |piece| words_of(piece).len() > 1;
    let is_list = match &pieces[..] {
        [] | [_] => text.contains(['，', '、', '；']),
        // `García Márquez, Gabriel José` is one person, so two pieces need more evidence.
        [one, other] if is_several_words(one) && is_several_words(other) => {
            let is_initials = |word: Option<&str>| word.is_some_and(is_initials);
            let ends_in_initials = |piece| is_initials(words_of(piece).next_back());
            let is_capitalized =
                |piece| words_of(piece).next().is_some_and(|it| it.starts_with(char::is_uppercase));
            is_initials(words_of(one).next())
                || ends_in_initials(one) && ends_in_initials(other)
                || has_uninverted && is_capitalized(one) && !ends_in_initials(other)
        }
        [_, _] => false,
        [one, middle, other] => {
            is_several_words(middle) && (is_several_words(one) || is_several_words(other))
        }
        _ => true,
    };
    is_list.then_some("commas")
}

/// `A.`, `J.-P.` or `BC`, but not `III`.
fn is_initials(word: &str) -> bool {
    let letters = || word.chars().filter(|sign| !matches!(sign, '.' | '-'));
    letters().all(char::is_uppercase) && (1..=2).contains(&letters().count()) && !matches!(word, "II" | "IV")
}
