//! The kinds of command, and the tests that tell a command from an `@` in other text.
//!
//! BibTeX takes every `@` for a command. These tests change the result only where it would report an error.

use std::ops::Range;

use nom::Parser;
use nom::character::complete::{alpha1, char, one_of, space0};

use super::cursor::{BibCursor, Parsed};

/// What an `@` can start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BibCommand {
    Comment,
    Preamble,
    String,
    Entry,
}

impl BibCommand {
    pub(crate) fn named(name: &[u8]) -> Self {
        if name.eq_ignore_ascii_case(b"comment") {
            BibCommand::Comment
        } else if name.eq_ignore_ascii_case(b"preamble") {
            BibCommand::Preamble
        } else if name.eq_ignore_ascii_case(b"string") {
            BibCommand::String
        } else {
            BibCommand::Entry
        }
    }
}

/// Whether the line on which `gap` ends has a `%` in it. `gap` is text between commands.
pub(super) fn ends_in_comment(gap: &[u8]) -> bool {
    gap.iter().rev().take_while(|byte| !matches!(byte, b'\n' | b'\r')).any(|&byte| byte == b'%')
}

/// The position of the first line end from `at`, or the end of the file.
pub(crate) fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length)
}

/// The first `@` in `range` that begins a line and is followed by a word and `{` or `(`.
pub(super) fn next_command_line(bytes: &[u8], range: Range<usize>) -> Option<usize> {
    memchr::memchr_iter(b'@', &bytes[range.clone()]).map(|offset| range.start + offset).find(|&at| {
        let before = bytes[..at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
        let mut command = (char::<_, ()>('@'), space0, alpha1, space0, one_of("{("));
        matches!(before, Some(b'\n' | b'\r')) && command.parse(&bytes[at..]).is_ok()
    })
}

/// Checks the syntax of the command under `cursor`, and moves past it.
pub(super) fn skip_command(cursor: &mut BibCursor) -> Parsed<()> {
    let command = BibCommand::named(&cursor.bytes[cursor.command_name()?]);
    if command == BibCommand::Comment {
        return Ok(());
    }
    let close = cursor.opening()?;
    if command == BibCommand::Entry {
        cursor.key(close)?;
        return cursor.skip_fields(close);
    }
    if command == BibCommand::String {
        cursor.string_name()?;
        cursor.equals()?;
    }
    cursor.value(close, |_| ())?;
    cursor.closing(close)
}
