//! How a result differs from the stored one.

use std::fmt::Write;

use similar::{ChangeTag, DiffOp, TextDiff};

use crate::diagnostic::printable;

/// Unchanged lines shown around a change.
const CONTEXT: usize = 1;
/// A changed passage longer than this is not spelt out, because the diff already shows it well.
const LONGEST_DETAIL: usize = 60;

/// A unified diff. An entry is often one long line, so a small change in one is spelt out below it.
pub(super) fn diff(name: &str, stored: &str, found: &str, in_colour: bool) -> String {
    let lines = TextDiff::configure().timeout(std::time::Duration::from_secs(2)).diff_lines(stored, found);
    let mut text = printable(&format!("--- {name}\n+++ the result now\n"));
    let mut add = |sign: char, colour: u8, line: &str| {
        let line = printable(line.trim_end_matches('\n'));
        let _ = match in_colour {
            true => writeln!(text, "\x1b[{colour}m{sign}{line}\x1b[0m"),
            false => writeln!(text, "{sign}{line}"),
        };
    };
    for hunk in lines.unified_diff().context_radius(CONTEXT).iter_hunks() {
        add('@', 36, &hunk.header().to_string()[1..]);
        for op in hunk.ops() {
            let changes: Vec<_> = lines.iter_changes(op).collect();
            for change in &changes {
                match change.tag() {
                    ChangeTag::Equal => add(' ', 0, change.value()),
                    ChangeTag::Delete => add('-', 31, change.value()),
                    ChangeTag::Insert => add('+', 32, change.value()),
                }
            }
            if let DiffOp::Replace { old_len, new_len, .. } = *op
                && old_len == new_len
            {
                let pairs = changes[..old_len].iter().zip(&changes[old_len..]);
                pairs
                    .filter_map(|(old, new)| detail(old.value(), new.value()))
                    .for_each(|it| add('?', 33, &it));
            }
        }
    }
    text
}

/// The words that differ between two lines, with what cannot be seen spelt out.
fn detail(old: &str, new: &str) -> Option<String> {
    let [old, new] = [old, new].map(|line| line.split_inclusive(' ').collect::<Vec<_>>());
    let before = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[before..], &new[before..]);
    let after = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    let [old, new] = [old, new].map(|words| words[..words.len() - after].concat());
    let is_small = old.chars().count().max(new.chars().count()) <= LONGEST_DETAIL;
    is_small.then(|| format!(" {} became {}", visible(&old), visible(&new)))
}

fn visible(words: &str) -> String {
    let spelt = |letter: char| match letter {
        '\\' | '"' | '\'' => letter.to_string(),
        _ => letter.escape_debug().to_string(),
    };
    format!("`{}`", words.chars().map(spelt).collect::<String>())
}
