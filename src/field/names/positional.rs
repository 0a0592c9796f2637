//! The parts of a name without keys, which are told by commas and by the case of its words.

use std::ops::Range;

use super::east_asian;
use super::parts::NameParts;
use crate::field::groups::FieldText;
use crate::field::split::{split, words, words_between_spaces};
use crate::tex;

/// The parts by BibTeX's rules: the prefix reaches to the last lower-case word. `pieces` lie between the commas.
pub(super) fn as_bibtex(value: &FieldText<'_>, pieces: &[Range<usize>]) -> NameParts {
    let Some((head, after_comma)) = pieces.split_first() else { return NameParts::default() };
    let words = words(value, head.clone());
    if after_comma.is_empty() && east_asian::has_family_first(value, &words) {
        return NameParts { family: words[0].clone(), given: span(&words[1..]), ..NameParts::default() };
    }
    let is_particle = |word: &Range<usize>| is_particle(value, word.clone());
    let before_last = &words[..words.len().saturating_sub(1)];
    let prefix = match before_last.iter().rposition(is_particle) {
        None => None,
        Some(last) if after_comma.is_empty() => {
            Some(before_last.iter().position(is_particle).unwrap_or(0)..last + 1)
        }
        Some(last) => Some(0..last + 1),
    };
    assemble(value, &words, prefix, after_comma)
}

/// The parts by biber's rules: the prefix is the first run of lower-case words. In a name with a comma it must
/// also come first, so `Van der Waals, J.` has none.
pub(super) fn as_biber(value: &FieldText<'_>, pieces: &[Range<usize>]) -> NameParts {
    let Some((head, after_comma)) = pieces.split_first() else { return NameParts::default() };
    let words = words_between_spaces(value, head.clone());
    let is_particle = |word: &Range<usize>| value.text[word.clone()].starts_with(char::is_lowercase);
    // In `hooks, bell` biber lets the prefix run on past the comma, and leaves the name without a family name.
    if !words.is_empty() && words.iter().all(is_particle) {
        let later = after_comma.iter().flat_map(|piece| words_between_spaces(value, piece.clone()));
        if let Some(last) = later.take_while(is_particle).last() {
            let parts = assemble(value, &[], None, after_comma);
            return NameParts { prefix: words[0].start..last.end, ..parts };
        }
    }
    let before_last = &words[..words.len().saturating_sub(1)];
    let start =
        before_last.iter().position(is_particle).filter(|&start| start == 0 || after_comma.is_empty());
    let prefix = start
        .map(|start| start..start + before_last[start..].iter().take_while(|word| is_particle(word)).count());
    assemble(value, &words, prefix, after_comma)
}

/// `words` are those before the first comma, and `prefix` says which of them are the prefix.
fn assemble(
    value: &FieldText<'_>,
    words: &[Range<usize>],
    prefix: Option<Range<usize>>,
    after_comma: &[Range<usize>],
) -> NameParts {
    // With no prefix, the family name is the last word, or all the words before a comma.
    let family_start = if after_comma.is_empty() { words.len().saturating_sub(1) } else { 0 };
    let prefix = prefix.unwrap_or(family_start..family_start);
    let (suffix, given) = match after_comma {
        [] => (0..0, span(&words[..prefix.start])),
        [given] => (0..0, given.clone()),
        [suffix, given @ ..] => (suffix.clone(), value.trim(span(given))),
    };
    let family = span(&words[prefix.end..]);
    NameParts { given, prefix: span(&words[prefix]), family, suffix, ..NameParts::default() }
}

/// The range from the first of `words` to the last.
fn span(words: &[Range<usize>]) -> Range<usize> {
    words.first().zip(words.last()).map_or(0..0, |(first, last)| first.start..last.end)
}

/// Whether a word is a particle such as `van`. With hyphens, it must be in lower case on all sides of them.
/// BibTeX takes each side for a word of its own, and so tears `Ki-moon` and `al-Farabi` apart.
fn is_particle(value: &FieldText<'_>, word: Range<usize>) -> bool {
    if value.text.as_bytes()[word.start].is_ascii_uppercase() {
        return false;
    }
    let mut sides = split(value, word, |byte| byte == b'-').filter(|side| !side.is_empty()).peekable();
    sides.peek().is_some() && sides.all(|side| is_lower_case(&value.text[side]))
}

/// Whether a word is in lower case. Its first letter decides, and braces hide a letter unless they begin with a command.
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

/// Whether `source`, which begins with a command, prints a lower-case letter first.
fn begins_in_lower_case(source: &str) -> bool {
    let after_name = || source[1 + tex::command_name(source).len()..].chars().find(|it| it.is_alphabetic());
    spelled_letter(source).or_else(after_name).is_some_and(char::is_lowercase)
}

/// The letter that the command at the start of `source` stands for.
fn spelled_letter(source: &str) -> Option<char> {
    let mut letter = String::new();
    tex::read_character(source, &mut letter)?;
    letter.chars().next().filter(|it| it.is_alphabetic())
}
