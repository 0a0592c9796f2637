//! One file while it is read: which `@` starts a command, and which stands in a remark.

use std::ops::Range;
use std::sync::Arc;

use super::cursor::{Cursor, Problem};
use super::database::Span;
use super::lines::LogLines;
use super::recover::{Command, ends_in_comment, line_end, next_head, pass_command};
use super::request::Request;
use crate::limits::Limit;
use crate::source::Source;

/// How many times its size may be read twice in one file, which keeps the time linear.
const REREADING: usize = 32;

pub(super) struct File<'a> {
    pub(super) index: u32,
    pub(super) cursor: Cursor<'a>,
    pub(super) lines: LogLines<'a>,
    /// Of the command being read: its `@`, its kind and its key.
    pub(super) start: usize,
    pub(super) command: Command,
    pub(super) key: Option<Range<usize>>,
    /// Up to here, the text is behind a `%` or in the body of an `@comment`.
    comment_end: usize,
    /// Up to here, an `@` is taken for a command only if BibTeX would read one without error.
    pub(super) remark_end: usize,
    rereading_left: usize,
}

impl<'a> File<'a> {
    pub(super) fn new(sources: &'a [Arc<Source>], index: u32, request: &Request) -> Self {
        let (source, classic) = (&sources[index as usize], request.classic);
        let max_depth = if classic { usize::MAX } else { request.limits.get(Limit::BraceDepth) };
        File {
            index,
            cursor: Cursor::new(source.bytes(), 0, classic, max_depth),
            lines: LogLines::new(source, classic),
            start: 0,
            command: Command::Entry,
            key: None,
            comment_end: 0,
            remark_end: 0,
            rereading_left: source.bytes().len().saturating_mul(REREADING).saturating_add(1 << 24),
        }
    }

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.index, range)
    }

    pub(super) fn is_commented(&self) -> bool {
        self.start < self.comment_end
    }

    /// Moves to the next `@` that starts a command.
    pub(super) fn find_command(&mut self) -> bool {
        let bytes = self.cursor.bytes;
        while let Some(gap) = memchr::memchr(b'@', &bytes[self.cursor.at..]) {
            let at = self.cursor.at + gap;
            if !self.cursor.classic && at >= self.comment_end && ends_in_comment(&bytes[self.cursor.at..at]) {
                self.comment_end = line_end(bytes, at);
            }
            self.cursor.at = at;
            if at >= self.remark_end.max(self.comment_end) || self.look_ahead(at, pass_command).is_some() {
                return true;
            }
            self.cursor.at += 1;
        }
        false
    }

    /// Where `read` ends if BibTeX's rules let it succeed from `at`.
    fn look_ahead<T>(
        &mut self,
        at: usize,
        read: impl FnOnce(&mut Cursor) -> Result<T, Problem>,
    ) -> Option<usize> {
        let mut scout = self.cursor.fork(at, true);
        let is_sound = self.rereading_left > 0 && read(&mut scout).is_ok();
        self.rereading_left = self.rereading_left.saturating_sub(scout.at - at);
        is_sound.then_some(scout.at)
    }

    /// To BibTeX, `@comment` is one word, and commands in its body count.
    pub(super) fn note_comment_body(&mut self) {
        if !self.cursor.classic && !self.is_commented() {
            let body = |cursor: &mut Cursor| {
                let close = cursor.opening()?;
                cursor.at -= 1;
                cursor.delimited(if close == b'}' { close } else { return Err(Problem::NoOpening) })
            };
            self.comment_end = self.look_ahead(self.cursor.at, body).unwrap_or(self.comment_end);
        }
    }

    /// The head of a command that the broken one has run over.
    pub(super) fn overrun_head(&mut self) -> Option<usize> {
        let head =
            next_head(self.cursor.bytes, self.start + 1..self.cursor.at).filter(|_| !self.cursor.classic)?;
        self.rereading_left = self.rereading_left.checked_sub(self.cursor.at - head)?;
        Some(head)
    }

    /// Whether the latest delimited text has its end.
    pub(super) fn is_closed(&self) -> bool {
        let opened = self.cursor.opened;
        let close = if self.cursor.bytes[opened] == b'"' { b'"' } else { b'}' };
        self.cursor.fork(opened, true).delimited(close).is_ok()
    }
}
