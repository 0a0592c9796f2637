//! Where two runs meet: doubled marks and spaces are merged, and marks move inside closing quotes.

use super::line::{Line, Run, RunKind};

fn is_mark(sign: char) -> bool {
    matches!(sign, '.' | ',' | ';' | ':' | '!' | '?')
}

/// Whether a mark adds nothing after `before`.
fn is_redundant(before: char, mark: char) -> bool {
    before == mark || matches!((before, mark), ('!' | '?' | ';', '.' | ':') | (':', '.'))
}

/// Whether a mark takes the place of `before`.
fn replaces(before: char, mark: char) -> bool {
    matches!((before, mark), (':' | ';', '!' | '?'))
}

/// `in_quote` is the American custom of setting periods and commas before a closing quotation mark.
pub(super) fn punctuate(line: &mut Line, in_quote: bool) {
    let mut index = 1;
    while index < line.len() {
        let Run { kind, style, .. } = line.runs[index];
        if matches!(kind, RunKind::Affix | RunKind::Words) && !style.is_literal {
            while let Some(moved) = settle_mark(line, index, in_quote) {
                index += usize::from(moved);
            }
        }
        merge_spaces(line, index);
        index += 1;
    }
}

/// The last run before `index` that has text and is not of the kind `passed`.
fn run_before(line: &Line, index: usize, passed: Option<RunKind>) -> Option<usize> {
    line.runs[..index].iter().rposition(|run| !run.text.is_empty() && Some(run.kind) != passed)
}

/// Drops or moves the mark that a run starts with, and tells whether it moved. None if it stays.
fn settle_mark(line: &mut Line, index: usize, in_quote: bool) -> Option<bool> {
    let text = line.text(index);
    let mark = text.chars().next().filter(|&first| is_mark(first) && !text.starts_with("..."))?;
    let earlier = run_before(line, index, Some(RunKind::CloseQuote))?;
    let before = line.text(earlier).chars().next_back()?;
    let start = line.runs[index].text.start;
    let before_space = || (0..index).rev().flat_map(|run| line.text(run).chars().rev()).nth(1);
    if before == ' ' && text.starts_with(". ") && matches!(before_space(), Some('.' | ':')) {
        line.runs[index].text.start += 1;
        return Some(false);
    }
    if is_redundant(before, mark) {
        line.runs[index].text.start += 1;
        return Some(false);
    }
    if replaces(before, mark) && !line.runs[earlier].style.is_literal {
        line.runs[earlier].text.end -= 1;
    }
    let quote = (earlier + 1..index).find(|&between| line.runs[between].kind == RunKind::CloseQuote)?;
    if !in_quote || matches!(mark, ';' | ':') {
        return None;
    }
    line.runs[index].text.start += 1;
    let moved = Run { kind: RunKind::Affix, style: line.runs[quote].style, text: start..start + 1 };
    line.runs.insert(quote, moved);
    Some(true)
}

fn merge_spaces(line: &mut Line, index: usize) {
    let follows_space =
        || run_before(line, index, None).is_none_or(|earlier| line.text(earlier).ends_with([' ', '\u{A0}']));
    if line.text(index).starts_with(' ') && follows_space() {
        line.runs[index].text.start += 1;
    }
}
