//! Ranges of pages and other numbers, with any of the dashes that people type.

use std::ops::Range;

use icu_properties::CodePointMapData;
use icu_properties::props::GeneralCategory;
use smallvec::SmallVec;

use super::groups::FieldText;
use crate::tex;

/// Where the dashes of a text are.
type Dashes = SmallVec<[Range<usize>; 4]>;

const DASH_COMMANDS: [&str; 5] =
    ["{\\textendash}", "\\textendash{}", "\\textendash", "{\\textemdash}", "{--}"];

pub(super) fn is_dash(sign: char) -> bool {
    matches!(sign, '-' | '\u{2010}'..='\u{2015}' | '−' | '﹣' | '－' | '～' | '〜')
}

/// The runs of dashes outside braces, each with the spaces around it.
fn dashes(text: &str) -> Dashes {
    let mut runs = Dashes::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let after = match first {
            '{' | '\\' => DASH_COMMANDS.iter().find_map(|command| rest.strip_prefix(command)),
            _ => rest.strip_prefix(is_dash),
        };
        let Some(after) = after else {
            at += match first {
                '{' => tex::group_end(rest).unwrap_or(1),
                '$' => tex::math_end(rest).unwrap_or(1),
                '\\' => tex::command_end(rest),
                _ => first.len_utf8(),
            };
            continue;
        };
        let end = text.len() - after.trim_ascii_start().len();
        match runs.last_mut() {
            Some(run) if run.end == at => run.end = end,
            _ => runs.push(text[..at].trim_ascii_end().len()..end),
        }
        at = end;
    }
    runs
}

/// A `pages` field, as ranges of its text.
pub(crate) enum Pages {
    /// The whole text is one page.
    Single,
    Range {
        first: Range<usize>,
        last: Range<usize>,
    },
    /// Anything else, such as `7, 41--43` or `43+`.
    Other {
        dashes: Dashes,
    },
}

impl Pages {
    pub(crate) fn parse(value: &FieldText<'_>) -> Self {
        let text = value.text;
        if value.has_groups() {
            return Pages::Other { dashes: Dashes::new() };
        }
        if text.contains([',', '+', ';']) {
            return Pages::Other { dashes: dashes(text) };
        }
        let dashes = range_dashes(text);
        match &dashes[..] {
            [] => Pages::Single,
            [dash] if dash.start > 0 && dash.end < text.len() => {
                Pages::Range { first: 0..dash.start, last: dash.end..text.len() }
            }
            _ => Pages::Other { dashes },
        }
    }
}

/// The dashes that may separate the ends of one range. In `M-1--M-5` the hyphens belong to the pages' names.
fn range_dashes(text: &str) -> Dashes {
    let mut dashes = dashes(text);
    let is_hyphen = |dash: &Range<usize>| &text[dash.clone()] == "-";
    if !dashes.iter().all(is_hyphen) {
        dashes.retain(|dash| !is_hyphen(dash));
    }
    dashes
}

/// One item of a list of ranges. Braces around an end, as in `{A-1}-{A-4}`, are removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TextRange<'a> {
    pub(crate) start: &'a str,
    /// `None` for a single page, and empty for an open range such as `43-`.
    pub(crate) end: Option<&'a str>,
}

/// The items of one of biblatex's range fields, which commas or semicolons separate: `7, 41-43; 50-`.
pub(crate) fn range_list(text: &str) -> impl Iterator<Item = TextRange<'_>> {
    let items = text.trim_end_matches([',', ';', ' ']).split([',', ';']);
    items.map(str::trim_ascii).map(|item| {
        let (start, end) = match cut_at_dash(item.trim_start_matches([' ', '~'])) {
            Some((start, end)) => (bare(start), end.map(bare)),
            None => ("", None),
        };
        // biber takes an item without a start, or with the start 0, for plain text.
        if matches!(start, "" | "0") {
            TextRange { start: item, end: None }
        } else {
            TextRange { start, end }
        }
    })
}

/// The ends of a range, by biber's rules. `None` if no dash has text before it.
fn cut_at_dash(item: &str) -> Option<(&str, Option<&str>)> {
    if !item.contains(is_hyphen_or_dash) {
        return Some((item, None));
    }
    let is_space = |sign: char| matches!(sign, ' ' | '~');
    let word_end = item.find(|sign| is_space(sign) || is_hyphen_or_dash(sign));
    for length in [flat_group_end(item), word_end].into_iter().flatten().filter(|&length| length > 0) {
        let Some(rest) = item[length..].trim_start_matches(is_space).strip_prefix(is_hyphen_or_dash) else {
            continue;
        };
        let end = rest.trim_start_matches(is_hyphen_or_dash).trim_start_matches(is_space);
        if !end.contains(is_hyphen_or_dash) || flat_group_end(end) == Some(end.len()) {
            return Some((&item[..length], Some(end)));
        }
    }
    // The ends have hyphens of their own, as in `M-1--M-5`: the last double dash parts them, or else the last dash.
    let inner: Vec<_> = (item.match_indices(is_hyphen_or_dash).map(|(at, dash)| at..at + dash.len()))
        .filter(|dash| dash.start > 0 && dash.end < item.len())
        .collect();
    let double = inner.windows(2).rfind(|pair| pair[0].end == pair[1].start);
    let dash = double.map(|pair| pair[0].start..pair[1].end).or(inner.last().cloned())?;
    Some((&item[..dash.start], Some(&item[dash.end..])))
}

/// Whether Unicode counts `sign` as dash punctuation. A minus sign is none.
pub(crate) fn is_hyphen_or_dash(sign: char) -> bool {
    sign == '-'
        || (!sign.is_ascii()
            && CodePointMapData::<GeneralCategory>::new().get(sign) == GeneralCategory::DashPunctuation)
}

/// The position after the first `}` of a text that begins with a group that is not empty.
fn flat_group_end(text: &str) -> Option<usize> {
    text.strip_prefix('{')?.find('}').filter(|&length| length > 0).map(|length| length + 2)
}

fn bare(end: &str) -> &str {
    if flat_group_end(end) == Some(end.len()) { &end[1..end.len() - 1] } else { end }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_has_single_pages_and_closed_and_open_ranges() {
        let ranges: Vec<_> =
            range_list("7, 41 – 43; M-1--M-5,{A-1}-{A-4}, 50-").map(|it| (it.start, it.end)).collect();
        assert_eq!(
            ranges,
            [("7", None), ("41", Some("43")), ("M-1", Some("M-5")), ("A-1", Some("A-4")), ("50", Some(""))]
        );
    }
}
