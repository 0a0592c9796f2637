//! The scan of one file: which `@` starts a command, and where to go on after a syntax error.

use std::ops::Range;
use std::sync::Arc;

use super::commands::{BibCommand, ends_in_comment, line_end, next_command_line, skip_command};
use super::cursor::{BibCursor, Parsed, SyntaxError};
use super::errors::never_closed;
use super::fast::{self, FastEntry, FastField};
use super::field_cache::FieldCache;
use super::log_lines::LogLines;
use super::value::ValueShape;
use crate::bib::span::Span;
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::source::{Omission, Source};

/// Looking ahead and going back may read this many times a file's size, which keeps the time linear.
const REREADING_FACTOR: usize = 32;
/// They may read this many bytes more, so that no small file meets the bound.
const FREE_REREADING: usize = 1 << 24;

/// Which code recognises entries and fields. The results are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScanPath {
    /// The fast path where it applies, and the slow path elsewhere.
    Fast,
    /// Only the slow path.
    #[cfg_attr(not(test), expect(dead_code, reason = "the tests compare the two paths"))]
    Slow,
}

#[derive(Clone, Copy)]
pub(crate) struct ScanRules {
    /// Whether to follow BibTeX exactly, even where it is wrong.
    pub(crate) classic: bool,
    /// Whether a valid command counts after a `%` or inside `@comment{...}`. It does in BibTeX, but not in biber.
    pub(crate) reads_commented: bool,
    pub(crate) limits: Limits,
    pub(crate) path: ScanPath,
}

pub(crate) struct FileScan<'a> {
    source: &'a Source,
    rules: ScanRules,
    /// The position of the file in the list of sources.
    pub(super) index: u32,
    pub(crate) cursor: BibCursor<'a>,
    pub(crate) lines: LogLines<'a>,
    /// The position of the `@` of the current command.
    pub(crate) start: usize,
    pub(super) command: BibCommand,
    /// The key of the current command, if it is an entry and the key has been read.
    pub(super) key: Option<Range<usize>>,
    /// Up to here, the text is after a `%` or in the body of an `@comment`.
    comment_end: usize,
    /// Up to here, an `@` is taken for a command only if BibTeX would read one without error.
    pub(super) lenient_end: usize,
    rereading_left: usize,
    field_cache: FieldCache,
    /// The omissions of an abridged file that the scan has not passed.
    pub(super) omissions: &'a [Omission],
    /// The furthest position that a broken command or a look ahead has come to.
    furthest: Option<usize>,
}

impl<'a> FileScan<'a> {
    pub(crate) fn new(sources: &'a [Arc<Source>], index: usize, rules: ScanRules) -> Self {
        let source = &sources[index];
        let max_depth = if rules.classic { usize::MAX } else { rules.limits.get(Limit::BraceDepth) };
        FileScan {
            source,
            rules,
            index: index as u32,
            cursor: BibCursor::new(source.bytes(), 0, rules.classic, max_depth),
            lines: LogLines::new(source, rules.classic),
            start: 0,
            command: BibCommand::Entry,
            key: None,
            comment_end: 0,
            lenient_end: 0,
            rereading_left: source
                .whole_length()
                .saturating_mul(REREADING_FACTOR)
                .saturating_add(FREE_REREADING),
            field_cache: FieldCache::default(),
            omissions: source.omissions(),
            furthest: None,
        }
    }

    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.index, range)
    }

    /// Whether the current command stands after a `%` or in the body of an `@comment`.
    pub(crate) fn is_commented(&self) -> bool {
        self.start < self.comment_end
    }

    /// Moves to the next `@` that starts a command. Returns false if there is none.
    pub(super) fn find_command(&mut self) -> bool {
        let bytes = self.cursor.bytes;
        while let Some(gap) = memchr::memchr(b'@', &bytes[self.cursor.at..]) {
            let at = self.cursor.at + gap;
            if !self.rules.classic && at >= self.comment_end && ends_in_comment(&bytes[self.cursor.at..at]) {
                self.comment_end = line_end(bytes, at);
            }
            self.cursor.at = at;
            if at >= self.lenient_end.max(self.comment_end) {
                return true;
            }
            if (self.rules.reads_commented || at >= self.comment_end)
                && self.look_ahead(at, skip_command).is_some()
            {
                return true;
            }
            self.cursor.at += 1;
        }
        false
    }

    /// If the `@` under the cursor stands for entries that are left out, moves past it and returns true.
    ///
    /// It does so only if nothing so far has looked beyond that `@`. The scan of the whole file would then be here
    /// too, in the same state, and would skip those entries. Otherwise no further omission is ever passed.
    #[inline]
    pub(super) fn pass_omission(&mut self) -> bool {
        let [Omission { stand_in, .. }, later @ ..] = self.omissions else { return false };
        let is_reached = self.cursor.at == stand_in.start && self.furthest < Some(stand_in.start);
        if is_reached {
            (self.cursor.at, self.omissions) = (stand_in.end, later);
        }
        is_reached
    }

    /// Tries `read` at `at` by BibTeX's rules, without moving the cursor. Returns where it ends if it succeeds.
    fn look_ahead<T>(&mut self, at: usize, read: impl FnOnce(&mut BibCursor) -> Parsed<T>) -> Option<usize> {
        let mut trial = self.cursor.fork(at, true);
        let succeeds = self.rereading_left > 0 && read(&mut trial).is_ok();
        self.rereading_left = self.rereading_left.saturating_sub(trial.at - at);
        self.furthest = self.furthest.max(Some(trial.at));
        succeeds.then_some(trial.at)
    }

    /// Notes where the braces after `@comment` end, and returns what is in them. The cursor stays, since BibTeX
    /// reads commands inside them.
    pub(super) fn note_comment_body(&mut self) -> Option<Span> {
        if self.rules.classic || self.is_commented() {
            return None;
        }
        let mut text = 0..0;
        let body = |cursor: &mut BibCursor| {
            if cursor.opening()? != b'}' {
                return Err(SyntaxError::NoOpening);
            }
            cursor.at -= 1;
            cursor.delimited(b'}').map(|range| text = range)
        };
        self.comment_end = self.look_ahead(self.cursor.at, body)?;
        Some(self.span(text))
    }

    /// The entry at the cursor, if it has the usual form. The cursor stays where it is.
    #[inline]
    pub(super) fn fast_entry(&mut self) -> Option<FastEntry> {
        fast::entry(self.cursor.bytes, self.cursor.at, self.cursor.max_depth, &mut self.field_cache)
    }

    /// Reads the next field by the fast path, if it has the usual form.
    #[inline(always)]
    pub(crate) fn fast_field(&mut self, close: u8) -> Option<FastField> {
        if close != b'}' || self.rules.path != ScanPath::Fast {
            return None;
        }
        let cursor = &mut self.cursor;
        let field = fast::field(cursor.bytes, cursor.at, cursor.max_depth, &mut self.field_cache)?;
        cursor.at = field.next;
        if field.shape == ValueShape::Delimited {
            cursor.opened = field.value.start;
        }
        Some(field)
    }

    /// The byte under the cursor, or a space at the end of the file.
    fn current_byte(&self) -> u8 {
        self.cursor.bytes.get(self.cursor.at).copied().unwrap_or(b' ')
    }

    /// The message for a syntax error at the cursor. It points to an unclosed value if that is the likely cause.
    pub(super) fn syntax_error(&self, error: SyntaxError) -> Diagnostic {
        let BibCursor { bytes, at, opened, .. } = self.cursor;
        let found = self.current_byte();
        // After going back to a command that was run over, the latest opening may lie beyond the cursor.
        let has_opened = (self.start + 1..=at).contains(&opened);
        let runs_over = has_opened && next_command_line(bytes, opened..at).is_some();
        let is_open = error == SyntaxError::EndOfFile && has_opened && !self.is_latest_text_closed();
        let (message, range) = if runs_over || is_open {
            (never_closed(bytes[opened]), opened..opened + 1)
        } else if error == SyntaxError::EndOfFile {
            (error.explained(found), self.start..at)
        } else {
            let utf8_length = (found.leading_ones() as usize).max(1);
            (error.explained(found), at..bytes.len().min(at + utf8_length))
        };
        let command = if self.command == BibCommand::String { "string" } else { "preamble" };
        self.with_context(message.at(self.source.place(range)), &error.in_bibtex_words(found, command))
    }

    fn is_latest_text_closed(&self) -> bool {
        let opened = self.cursor.opened;
        let close = if self.cursor.bytes[opened] == b'"' { b'"' } else { b'}' };
        self.cursor.fork(opened, true).delimited(close).is_ok()
    }

    /// Adds the entry's key and BibTeX's log text to an error that ends the current command.
    pub(super) fn with_context(&self, error: Diagnostic, bibtex_words: &[u8]) -> Diagnostic {
        let command: &[u8] = if self.command == BibCommand::Entry { b"entry\n" } else { b"command\n" };
        let (line, excerpt) = (self.lines.reference(self.cursor.at), self.lines.excerpt(self.cursor.at));
        let log = [bibtex_words, b"-", &line, &excerpt, b"I'm skipping whatever remains of this ", command];
        let error = error.with_log(log.concat());
        match self.key.clone() {
            Some(key) => error.with_key(String::from_utf8_lossy(&self.cursor.bytes[key])),
            None => error,
        }
    }

    /// Decides where reading goes on after an error. If the broken command has run over the start of another,
    /// the cursor goes back there, and that position is returned.
    pub(super) fn resume_after_error(&mut self) -> Option<Span> {
        self.furthest = self.furthest.max(Some(self.cursor.at));
        if self.rules.classic {
            return None;
        }
        let BibCursor { bytes, at, .. } = self.cursor;
        if let Some(next) = next_command_line(bytes, self.start + 1..at)
            && let Some(left) = self.rereading_left.checked_sub(at - next)
        {
            (self.cursor.at, self.rereading_left) = (next, left);
            return Some(self.span(next..next));
        }
        if at >= self.lenient_end {
            // The `@` of an e-mail address in the rest of the entry must not cause a second error.
            self.lenient_end = match self.current_byte() {
                b'@' => at,
                _ => next_command_line(bytes, at..bytes.len()).unwrap_or(bytes.len()),
            };
        }
        None
    }
}
