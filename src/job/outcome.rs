//! How a job ended, and what it said.

use super::log::LogForm;
use crate::diagnostic::{Diagnostic, Level, Report};

/// How a run ended. As a number, it is BibTeX's exit status. A biblatex job ends with `Success` or `Errors`, as biber does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// The result is complete, though there may be warnings.
    Success = 0,
    /// There is no .aux file, or the options make no sense; nothing was written.
    NotStarted = 1,
    /// There were errors, and the result lacks what they concern. A failed check and a warning in a strict run count too.
    Errors = 2,
    /// There is no result; an earlier one stays.
    Fatal = 3,
}

impl Status {
    pub(super) fn of(report: &Report, strict: bool) -> Self {
        match report.worst() {
            Some(Level::Fatal) => Status::Fatal,
            Some(Level::Error) => Status::Errors,
            Some(Level::Warning) if strict => Status::Errors,
            _ => Status::Success,
        }
    }
}

/// What a job did and said.
#[derive(Debug)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) report: Report,
    /// What is to go to standard output.
    pub(crate) text: Option<Vec<u8>>,
    /// The form of the log, if the job wrote its result to a file as BibTeX and biber do. Only such a job reports
    /// its progress.
    pub(crate) log: Option<LogForm>,
}

impl Outcome {
    /// How the job ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Its warnings and errors, in the order in which they came up. Thousands of them wait in a temporary file
    /// until this is called.
    pub fn messages(&self) -> impl Iterator<Item = &Diagnostic> {
        self.report.messages()
    }

    /// The result, if it did not go to a file. LaTeX is in the document's encoding, all else in UTF-8 unless
    /// the style's `output` asks for another.
    pub fn text(&self) -> Option<&[u8]> {
        self.text.as_deref()
    }

    pub(super) fn not_started(fault: Diagnostic) -> Self {
        let mut report = Report::default();
        report.push(fault);
        Outcome { status: Status::NotStarted, report, text: None, log: None }
    }
}
