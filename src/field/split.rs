//! Cutting a list into items, and an item into words. Braces and language groups are never cut.

use std::ops::Range;

use smallvec::SmallVec;

use super::groups::FieldText;
use crate::tex;

/// Words, or the pieces of a name. Few names have more than fit without an allocation.
pub(crate) type Ranges = SmallVec<[Range<usize>; 6]>;

/// Where the first separator outside braces, groups and accents is in `range`. Its end, if there is none.
fn find_separator(value: &FieldText<'_>, range: Range<usize>, is_separator: impl Fn(u8) -> bool) -> usize {
    let mut at = range.start;
    while at < range.end {
        at += match value.text.as_bytes()[at] {
            byte if is_separator(byte) => return at,
            b'{' => tex::group_end(&value.text[at..range.end]).unwrap_or(1),
            b'[' => value.set_at(at..range.end).last().map_or(1, |group| group.end - at),
            b'\\' if value.keeps_commands_whole => command_length(&value.text[at..range.end]),
            _ => 1,
        };
    }
    range.end
}

/// How much of `source`, which begins with a backslash, must not be cut.
///
/// The space in `\v c` or `\L ukasz` lies within a word, but that in `Pawe\l Nowak` or `Gau\ss and` ends one.
fn command_length(source: &str) -> usize {
    let Some(length) = tex::read_character(source, &mut String::new()) else {
        return if source[1..].starts_with([',', '~']) { 2 } else { 1 };
    };
    let (spelling, rest) = source.split_at(length);
    let word_continues =
        rest.starts_with(char::is_lowercase) && !rest.starts_with("and ") && !rest.starts_with("with ");
    if word_continues { length } else { spelling.trim_ascii_end().len() }
}

/// The stretches of `range` between separators, empty ones included. A separator is an ASCII character.
pub(crate) fn split<'a>(
    value: &'a FieldText<'_>,
    range: Range<usize>,
    is_separator: impl Fn(u8) -> bool + Copy + 'a,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let mut start = range.start;
    std::iter::from_fn(move || {
        if start > range.end {
            return None;
        }
        let piece = start..find_separator(value, start..range.end, is_separator);
        start = piece.end + 1;
        Some(piece)
    })
}

/// The words of `range` as BibTeX finds them: spaces and ties separate them.
pub(crate) fn words(value: &FieldText<'_>, range: Range<usize>) -> Ranges {
    // The backslash of `J.\ Smith` belongs to the space.
    let trimmed = |word: Range<usize>| word.start..word.start + value.text[word].trim_end_matches('\\').len();
    split(value, range, |byte| byte == b' ' || byte == b'~')
        .map(trimmed)
        .filter(|word| !word.is_empty())
        .collect()
}

/// The words of `range` as biber finds them: only spaces separate them.
pub(crate) fn words_between_spaces(value: &FieldText<'_>, range: Range<usize>) -> Ranges {
    split(value, range, |byte| byte == b' ').filter(|word| !word.is_empty()).collect()
}

/// What lies between the commas of a name, without spaces at the ends. Commas that end the name are ignored.
pub(crate) fn comma_pieces(value: &FieldText<'_>, range: Range<usize>) -> Ranges {
    // In `Berg,~Ada` the tie is only the space after the comma.
    let without_tie =
        |piece: Range<usize>| piece.end - value.text[piece.clone()].trim_start_matches('~').len()..piece.end;
    let mut pieces: Ranges =
        split(value, range, |byte| byte == b',').map(|piece| value.trim(without_tie(piece))).collect();
    while pieces.len() > 1 && pieces.last().is_some_and(Range::is_empty) {
        pieces.pop();
    }
    pieces
}

/// The word between two items of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connector {
    And,
    /// `with`, which comes before a collaborator.
    With,
}

/// The words that have a meaning in a list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ListSyntax<'a> {
    /// The word between items, in either case. biber's `--namesep` and `--listsep` change it.
    pub(crate) and: &'a str,
    /// The last item of a list that is not complete. biber's `--others-string` changes it.
    pub(crate) others: &'a str,
    /// Whether `with` separates items too.
    pub(crate) allows_with: bool,
}

impl ListSyntax<'static> {
    /// BibTeX's syntax, which is also biber's default.
    pub(crate) const BIBTEX: Self = ListSyntax { and: "and", others: "others", allows_with: false };
    pub(crate) const POLYBIB: Self = ListSyntax { allows_with: true, ..Self::BIBTEX };
}

/// The items in `range`, empty ones included, each with the word before it. The first comes with `And`.
pub(crate) fn list_items<'a>(
    value: &'a FieldText<'_>,
    range: Range<usize>,
    syntax: ListSyntax<'a>,
) -> impl Iterator<Item = (Connector, Range<usize>)> + 'a {
    let Range { start: list_start, end: list_end } = range;
    let mut connectors = split(value, range, |byte| byte == b' ').filter_map(move |word| {
        let connector = match &value.text[word.clone()] {
            _ if word.start == list_start || word.end == list_end => return None,
            text if text.eq_ignore_ascii_case(syntax.and) => Connector::And,
            // `With` is a family name.
            "with" | "WITH" if syntax.allows_with => Connector::With,
            _ => return None,
        };
        Some((connector, word))
    });
    let mut next = Some((Connector::And, list_start));
    std::iter::from_fn(move || {
        let (connector, start) = next?;
        let following = connectors.next();
        next = following.as_ref().map(|(connector, word)| (*connector, word.end));
        Some((connector, value.trim(start..following.map_or(list_end, |(_, word)| word.start))))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn items(text: &str, syntax: ListSyntax<'_>) -> String {
        let value = FieldText::with_only_braces(text);
        list_items(&value, value.whole(), syntax).map(|(_, item)| &text[item]).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn a_list_is_cut_outside_braces() {
        assert_eq!(items("Paris AND {A and B} and others", ListSyntax::BIBTEX), "Paris|{A and B}|others");
        assert_eq!(items("A with B and and C", ListSyntax::BIBTEX), "A with B||C");
        assert_eq!(items("A and B und C", ListSyntax { and: "und", ..ListSyntax::BIBTEX }), "A and B|C");
    }
}
