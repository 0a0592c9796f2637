//! JOB.blg, which latexmk, editors and Overleaf parse, and the exit status.

use crate::diagnostic::{Level, Record, Report};

const BANNER: &str =
    concat!("This is BibTeX, Version 0.99d compatible (polybib ", env!("CARGO_PKG_VERSION"), ")\n");

/// How a run ended. As a number, it is BibTeX's exit status.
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

/// Which of a report's records a transcript holds.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    pub(crate) progress: bool,
    pub(crate) messages: bool,
}

/// The run in BibTeX's words, without the closing line.
pub(crate) fn transcript(report: &Report, parts: Parts) -> Vec<u8> {
    let mut log = Vec::from(if parts.progress { BANNER } else { "" });
    for record in &report.records {
        match record {
            Record::Progress(lines) if parts.progress => log.extend_from_slice(lines),
            Record::Message(message) if parts.messages => message.write_log(&mut log),
            _ => {}
        }
    }
    log
}

/// The count of the worst kind of message; empty if there is none.
pub(crate) fn closing_line(report: &Report) -> String {
    let count = |level, noun| match report.messages().filter(|message| message.level() == level).count() {
        1 => format!("(There was 1 {noun})\n"),
        many => format!("(There were {many} {noun}s)\n"),
    };
    match report.worst() {
        Some(Level::Fatal) => "(That was a fatal error)\n".to_owned(),
        Some(Level::Error) => count(Level::Error, "error message"),
        Some(Level::Warning) => count(Level::Warning, "warning"),
        _ => String::new(),
    }
}

pub(super) fn blg(report: &Report) -> Vec<u8> {
    let mut log = transcript(report, Parts { progress: true, messages: true });
    log.extend(closing_line(report).bytes());
    log
}
