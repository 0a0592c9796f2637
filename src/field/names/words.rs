//! Cutting a list into names and a name into words. Braces and language groups are never cut.

use std::ops::Range;

use smallvec::SmallVec;

use super::super::groups::Value;
use crate::tex;

/// Where the first of `separators` outside braces, groups and accents is in `range`; its end if there is none.
fn find(value: &Value<'_>, range: Range<usize>, is_separator: impl Fn(u8) -> bool) -> usize {
    let mut at = range.start;
    while at < range.end {
        at += match value.text.as_bytes()[at] {
            byte if is_separator(byte) => return at,
            b'{' => tex::group_end(&value.text[at..range.end]).unwrap_or(1),
            b'[' => value.set_at(at..range.end).last().map_or(1, |group| group.end - at),
            b'\\' => command_length(&value.text[at..range.end]),
            _ => 1,
        };
    }
    range.end
}

/// The space in `\v c` or `\L ukasz` lies within a word, and that in `Pawe\l Nowak` or `Gau\ss and` after one.
fn command_length(source: &str) -> usize {
    let Some(length) = tex::read_character(source, &mut String::new()) else {
        return 1 + usize::from(source[1..].starts_with([',', '~']));
    };
    let (spelling, rest) = source.split_at(length);
    let continues =
        rest.starts_with(char::is_lowercase) && !rest.starts_with("and ") && !rest.starts_with("with ");
    if continues { length } else { spelling.trim_ascii_end().len() }
}

/// The stretches of `range` between separators, empty ones included.
pub(super) fn split<'a>(
    value: &'a Value<'_>,
    range: Range<usize>,
    is_separator: impl Fn(u8) -> bool + Copy + 'a,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let mut start = range.start;
    std::iter::from_fn(move || {
        let piece = start..(start <= range.end).then(|| find(value, start..range.end, is_separator))?;
        start = piece.end + 1;
        Some(piece)
    })
}

pub(super) type Ranges = SmallVec<[Range<usize>; 6]>;

pub(super) fn words(value: &Value<'_>, range: Range<usize>) -> Ranges {
    // The backslash of `J.\ Smith` belongs to the space.
    let trimmed = |word: Range<usize>| word.start..word.start + value.text[word].trim_end_matches('\\').len();
    split(value, range, |byte| byte == b' ' || byte == b'~')
        .map(trimmed)
        .filter(|word| !word.is_empty())
        .collect()
}

/// What lies between the commas of a name, but for empty pieces at its end.
pub(super) fn pieces(value: &Value<'_>, range: Range<usize>) -> Ranges {
    // A tie after the comma is only the space that stands there.
    let untied =
        |piece: Range<usize>| piece.end - value.text[piece.clone()].trim_start_matches('~').len()..piece.end;
    let mut pieces: Ranges =
        split(value, range, |byte| byte == b',').map(|piece| value.trim(untied(piece))).collect();
    while pieces.len() > 1 && pieces.last().is_some_and(Range::is_empty) {
        pieces.pop();
    }
    pieces
}

/// The word before a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Connector {
    And,
    With,
}

/// The names in `range`, each with the word before it; `And` for the first.
pub(super) fn names<'a>(
    value: &'a Value<'_>,
    range: Range<usize>,
    knows_with: bool,
) -> impl Iterator<Item = (Connector, Range<usize>)> + 'a {
    let (first, end) = (range.start, range.end);
    let mut connectors = split(value, range, |byte| byte == b' ').filter_map(move |word| {
        let connector = match &value.text[word.clone()] {
            _ if word.start == first || word.end == end => return None,
            and if and.eq_ignore_ascii_case("and") => Connector::And,
            // `With` is a family name.
            "with" | "WITH" if knows_with => Connector::With,
            _ => return None,
        };
        Some((connector, word))
    });
    let mut next = Some((Connector::And, first));
    std::iter::from_fn(move || {
        let (connector, start) = next?;
        let following = connectors.next();
        next = following.as_ref().map(|(connector, word)| (*connector, word.end));
        Some((connector, value.trim(start..following.map_or(end, |(_, word)| word.start))))
    })
    // Crossref writes a comma alone for a name that it lacks.
    .filter(|(_, name)| value.text[name.clone()].bytes().any(|byte| !matches!(byte, b',' | b' ')))
}
