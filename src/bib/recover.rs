//! Telling commands from remarks, and finding the next command after a broken one. None of this is
//! BibTeX's, so it applies only where BibTeX reports an error.

use std::ops::Range;

use nom::Parser;
use nom::character::complete::{alpha1, char, one_of, space0};

use super::cursor::{Cursor, Parsed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Comment,
    Preamble,
    String,
    Entry,
}

impl Command {
    pub(super) fn named(name: &[u8]) -> Self {
        let commands =
            [("comment", Command::Comment), ("preamble", Command::Preamble), ("string", Command::String)];
        let found = commands.into_iter().find(|(word, _)| name.eq_ignore_ascii_case(word.as_bytes()));
        found.map_or(Command::Entry, |(_, command)| command)
    }
}

/// Whether the line on which `gap` ends has a `%` in it. `gap` is text between commands.
pub(super) fn ends_in_comment(gap: &[u8]) -> bool {
    gap.iter().rev().take_while(|byte| !matches!(byte, b'\n' | b'\r')).any(|&byte| byte == b'%')
}

pub(crate) fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length)
}

/// The first `@` in `range` that begins a line and looks like the head of a command.
pub(super) fn next_head(bytes: &[u8], range: Range<usize>) -> Option<usize> {
    memchr::memchr_iter(b'@', &bytes[range.clone()]).map(|offset| range.start + offset).find(|&at| {
        let before = bytes[..at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
        let mut head = (char::<_, ()>('@'), space0, alpha1, space0, one_of("{("));
        matches!(before, Some(b'\n' | b'\r')) && head.parse(&bytes[at..]).is_ok()
    })
}

/// Passes the command under `cursor` without taking anything from it.
pub(super) fn pass_command(cursor: &mut Cursor) -> Parsed<()> {
    let command = Command::named(&cursor.bytes[cursor.command_name()?]);
    if command == Command::Comment {
        return Ok(());
    }
    let close = cursor.opening()?;
    if command == Command::Entry {
        cursor.key(close)?;
        return cursor.pass_fields(close);
    }
    if command == Command::String {
        cursor.string_name()?;
        cursor.equals()?;
    }
    cursor.value(close, |_| ())?;
    cursor.closing(close)
}
