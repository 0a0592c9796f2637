//! The lines of an .aux file, and the arguments of the commands on them.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic, Place, bibtex_excerpt};
use crate::source::Source;

pub(super) struct Lines {
    pub(super) source: Arc<Source>,
    position: usize,
    number: usize,
}

pub(super) struct Line<'a> {
    pub(super) source: &'a Arc<Source>,
    /// The line, without the white space at its end.
    pub(super) text: &'a [u8],
    pub(super) start: usize,
    /// The line number for the log. BibTeX counts CRLF as two line ends.
    number: usize,
}

impl Lines {
    pub(super) fn new(source: Source) -> Self {
        Lines { source: Arc::new(source), position: 0, number: 0 }
    }

    /// The caller passes this file's own `source` back in, so that the line does not borrow `self` and the caller can
    /// open an included file while it holds the line.
    pub(super) fn next<'a>(&mut self, source: &'a Arc<Source>) -> Option<Line<'a>> {
        let start = self.position;
        let rest = source.bytes().get(start..).filter(|rest| !rest.is_empty())?;
        let text = &rest[..memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())];
        self.position += text.len() + 1;
        self.number += 1;
        let length = text.iter().rposition(|byte| !is_space(byte)).map_or(0, |last| last + 1);
        Some(Line { source, text: &text[..length], start, number: self.number })
    }
}

pub(super) fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// Which white space an argument may have. BibTeX allows none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spaces {
    Nowhere,
    Around,
    Anywhere,
}

/// One name in an argument.
pub(super) struct Item {
    pub(super) span: Range<usize>,
    /// The offset of the comma or brace after it.
    pub(super) end: usize,
}

impl Line<'_> {
    /// The name after the brace or comma at `at`, up to one of `ends`.
    pub(super) fn item(&self, at: usize, ends: &[u8], spaces: Spaces) -> Result<Item, Diagnostic> {
        let text = self.text;
        let skip_spaces = |from: usize| match spaces {
            Spaces::Nowhere => from,
            _ => from + text[from..].iter().take_while(|byte| is_space(byte)).count(),
        };
        let start = skip_spaces(at + 1);
        let stops = |byte: &u8| ends.contains(byte) || (spaces != Spaces::Anywhere && is_space(byte));
        let Some(stop) = text[start..].iter().position(stops).map(|length| start + length) else {
            let fault = Diagnostic::error(Code::AuxSyntax, "this command has no closing brace");
            let fault = fault.with_hint("if LaTeX was interrupted, run it again");
            return Err(self.fault(fault, at..text.len(), text.len(), &[b"No \"}\""]));
        };
        let end = skip_spaces(stop);
        if !ends.contains(&text[end]) {
            let fault = Diagnostic::error(Code::AuxSyntax, "a key or a file name cannot hold white space");
            return Err(self.fault(fault, stop..stop + 1, stop, &[b"White space in argument"]));
        }
        if text[end] == b'}' && end + 1 < text.len() {
            let fault = Diagnostic::error(Code::AuxSyntax, "nothing may follow this command on its line");
            return Err(self.fault(fault, end + 1..text.len(), end, &[b"Stuff after \"}\""]));
        }
        let padding = text[start..stop].iter().rev().take_while(|byte| is_space(byte)).count();
        Ok(Item { span: start..stop - padding, end })
    }

    pub(super) fn place(&self, span: Range<usize>) -> Place {
        self.source.place(self.start + span.start..self.start + span.end)
    }

    /// Places `fault` at `span`, and adds BibTeX's lines for the log: its `words`, and the line broken at offset `read`.
    pub(super) fn fault(
        &self,
        fault: Diagnostic,
        span: Range<usize>,
        read: usize,
        words: &[&[u8]],
    ) -> Diagnostic {
        let mut log = words.concat();
        log.extend(format!("---line {} of file {}\n", self.number, self.source.name()).bytes());
        log.extend(bibtex_excerpt(self.text, read));
        log.extend_from_slice(b"I'm skipping whatever remains of this command\n");
        fault.at(self.place(span)).with_log(log)
    }

    pub(super) fn fault_in(&self, item: &Item, fault: Diagnostic, words: &[&[u8]]) -> Diagnostic {
        self.fault(fault, item.span.clone(), item.end, words)
    }
}
