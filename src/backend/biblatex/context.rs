//! What every step of a job needs: the control file, and a way to report on an entry.

use super::control::Control;
use super::text::Decoder;
use crate::bib::{BibIndex, Span};
use crate::diagnostic::{Diagnostic, Report, Seen};
use crate::lang::Language;

pub(super) struct Context<'a> {
    pub(super) control: &'a Control,
    pub(super) index: &'a BibIndex,
    /// Whether biber's faults are kept.
    pub(super) classic: bool,
    /// The document's language. It is looked for only if a field has language groups.
    pub(super) language: &'a dyn Fn() -> Language,
    pub(super) report: Report,
    /// An entry is read again for each section that cites it, but its faults are reported once.
    pub(super) said: Seen,
}

impl Context<'_> {
    /// Reports `message` about the entry `key`. An empty `span` is of something that no database has.
    pub(super) fn tell(&mut self, key: &str, span: Span, message: Diagnostic) {
        if self.said.is_new((key, span.file, span.start, message.message())) {
            let message = if span.range().is_empty() { message } else { message.at(self.index.place(span)) };
            self.report.push(message.with_key(key));
        }
    }

    pub(super) fn decoder(&self) -> Decoder {
        Decoder {
            set: self.control.settings.decoded_set,
            version: self.control.version,
            classic: self.classic,
        }
    }
}
