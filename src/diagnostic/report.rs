//! Everything that a run has to say, in the order in which it came up.

use super::{Diagnostic, Level};

#[derive(Debug)]
pub(crate) enum Record {
    Message(Diagnostic),
    /// Lines of progress for JOB.blg, such as `Database file #1: refs.bib`, each with its line end.
    Progress(Vec<u8>),
}

#[derive(Debug, Default)]
pub(crate) struct Report {
    pub(crate) records: Vec<Record>,
}

impl Report {
    pub(crate) fn push(&mut self, message: Diagnostic) {
        self.records.push(Record::Message(message));
    }

    pub(crate) fn progress(&mut self, lines: impl Into<Vec<u8>>) {
        self.records.push(Record::Progress(lines.into()));
    }

    pub(crate) fn messages(&self) -> impl Iterator<Item = &Diagnostic> {
        self.records.iter().filter_map(|record| match record {
            Record::Message(message) => Some(message),
            Record::Progress(_) => None,
        })
    }

    pub(crate) fn messages_mut(&mut self) -> impl Iterator<Item = &mut Diagnostic> {
        self.records.iter_mut().filter_map(|record| match record {
            Record::Message(message) => Some(message),
            Record::Progress(_) => None,
        })
    }

    pub(crate) fn worst(&self) -> Option<Level> {
        self.messages().map(Diagnostic::level).max()
    }
}

impl Extend<Diagnostic> for Report {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, messages: I) {
        self.records.extend(messages.into_iter().map(Record::Message));
    }
}
