//! The parts of one name, found by BibTeX's rules in any script.

use std::ops::Range;

use super::super::groups::Value;
use super::{east_asian, keyed, words};
use crate::diagnostic::Diagnostic;
use crate::tex;

/// Each is empty if the name lacks it.
#[derive(Clone, Default)]
pub(super) struct Parts {
    pub(super) first: Range<usize>,
    pub(super) von: Range<usize>,
    pub(super) last: Range<usize>,
    pub(super) junior: Range<usize>,
    pub(super) organisation: Range<usize>,
    pub(super) abbreviation: Range<usize>,
    pub(super) sorting_key: Range<usize>,
}

impl Parts {
    pub(super) fn of(value: &Value<'_>, name: Range<usize>, messages: &mut Vec<Diagnostic>) -> Self {
        let pieces = words::pieces(value, name);
        let positional = keyed::first_keyed(value, &pieces).unwrap_or(pieces.len());
        let mut parts = Parts::by_position(value, &pieces[..positional]);
        keyed::read(value, &pieces[positional..], &mut parts, messages);
        parts
    }

    fn by_position(value: &Value<'_>, pieces: &[Range<usize>]) -> Self {
        let Some((head, others)) = pieces.split_first() else { return Parts::default() };
        let words = words::words(value, head.clone());
        if others.is_empty() && east_asian::has_family_first(value, &words) {
            return Parts { last: words[0].clone(), first: span(&words[1..]), ..Parts::default() };
        }
        let is_particle = |word: &Range<usize>| is_particle(value, word.clone());
        let before_last = &words[..words.len().saturating_sub(1)];
        let von_end = before_last.iter().rposition(is_particle).map(|last| last + 1);
        let (von_start, von_end) = match (others, von_end) {
            ([], None) => (before_last.len(), before_last.len()),
            ([], Some(end)) => (before_last.iter().position(is_particle).unwrap_or(0), end),
            (_, end) => (0, end.unwrap_or(0)),
        };
        let (junior, first) = match others {
            [] => (0..0, span(&words[..von_start])),
            [first] => (0..0, first.clone()),
            [junior, first @ ..] => (junior.clone(), value.trim(span(first))),
        };
        let (von, last) = (span(&words[von_start..von_end]), span(&words[von_end..]));
        Parts { first, von, last, junior, ..Parts::default() }
    }
}

fn span(words: &[Range<usize>]) -> Range<usize> {
    words.first().zip(words.last()).map_or(0..0, |(first, last)| first.start..last.end)
}

/// BibTeX takes each side of a hyphen for a word, and so tears `Ki-moon` and `al-Farabi` apart.
fn is_particle(value: &Value<'_>, word: Range<usize>) -> bool {
    !value.text.as_bytes()[word.start].is_ascii_uppercase()
        && (words::split(value, word, |byte| byte == b'-').filter(|side| !side.is_empty()))
            .map(|side| is_lower_case(&value.text[side]))
            .reduce(|all, this| all && this)
            .unwrap_or(false)
}

/// By the first letter outside braces, or in braces that begin with a command.
fn is_lower_case(word: &str) -> bool {
    let mut rest = word;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '{' if rest.starts_with("{\\") => {
                return begins_in_lower_case(&rest[1..tex::group_end(rest).unwrap_or(rest.len())]);
            }
            '{' => tex::group_end(rest).unwrap_or(1),
            '\\' if let Some(letter) = spelled_letter(rest) => return letter.is_lowercase(),
            // Georgian has capitals only for headings.
            _ if first.is_alphabetic() => return first.is_lowercase() && !('ა'..='ჿ').contains(&first),
            _ => first.len_utf8(),
        };
        rest = &rest[length..];
    }
    false
}

/// By the first letter that is not in the name of the command that begins `source`.
fn begins_in_lower_case(source: &str) -> bool {
    let after_name = || source[1 + tex::command_name(source).len()..].chars().find(|it| it.is_alphabetic());
    spelled_letter(source).or_else(after_name).is_some_and(char::is_lowercase)
}

fn spelled_letter(source: &str) -> Option<char> {
    let mut letter = String::new();
    tex::read_character(source, &mut letter)?;
    letter.chars().next().filter(|it| it.is_alphabetic())
}
