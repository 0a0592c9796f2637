//! JOB.blg, which latexmk, editors and Overleaf parse.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::biber_log;
use crate::diagnostic::{Diagnostic, Level, Record, Report};
use crate::source::write::{write_file, written};

const BANNER: &str =
    concat!("This is BibTeX, Version 0.99d compatible (polybib ", env!("CARGO_PKG_VERSION"), ")\n");

/// How many bytes of the log are gathered before they are written.
const LONGEST_PIECE: usize = 1 << 20;

/// Whose log a job's log looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LogForm {
    Bibtex,
    Biber,
}

/// Which of a report's records a transcript holds.
#[derive(Clone, Copy)]
pub(crate) struct LogParts {
    pub(crate) progress: bool,
    pub(crate) messages: bool,
}

/// Calls `write` with the lines of the banner and of each record that `parts` asks for. `prefix` begins biber's lines.
fn each_piece(report: &Report, form: LogForm, parts: LogParts, prefix: &str, mut write: impl FnMut(&[u8])) {
    let mut lines = Vec::new();
    let mut add = |record: &Record| {
        lines.clear();
        match (record, form) {
            (Record::Progress(_), _) if !parts.progress => {}
            (Record::Message(_), _) if !parts.messages => {}
            (_, LogForm::Biber) => biber_log::write_record(record, prefix, &mut lines),
            (Record::Progress(text), LogForm::Bibtex) => lines.extend_from_slice(text),
            (Record::Message(message), LogForm::Bibtex) => message.write_log(&mut lines),
        }
        write(&lines);
    };
    add(&Record::Progress(if form == LogForm::Biber { biber_log::BANNER } else { BANNER }.into()));
    report.for_each_record(add);
}

/// Writes the run as the old program shows it on the terminal, without the closing line.
pub(crate) fn write_transcript(
    report: &Report,
    form: LogForm,
    parts: LogParts,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut out, mut outcome) = (BufWriter::new(out), Ok(()));
    each_piece(report, form, parts, "", |lines| {
        if outcome.is_ok() {
            outcome = out.write_all(lines);
        }
    });
    outcome.and_then(|()| out.flush())
}

/// BibTeX's last line, such as `(There were 2 warnings)`; empty after a clean run.
pub(crate) fn closing_line(report: &Report) -> String {
    let count = |level, noun| match report.count(level) {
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

/// Writes JOB.blg. A long one is written in pieces, and so never has to be in memory.
pub(super) fn write_blg(path: &Path, report: &Report, form: LogForm) -> Result<(), Diagnostic> {
    let (mut piece, mut is_first, mut outcome) = (Vec::new(), true, Ok(()));
    let mut save = |piece: &[u8]| {
        if std::mem::take(&mut is_first) {
            return write_file(path, piece);
        }
        let file = File::options().append(true).open(path);
        written(&path.to_string_lossy(), file.and_then(|mut file| file.write_all(piece)))
    };
    each_piece(report, form, LogParts { progress: true, messages: true }, biber_log::PREFIX, |lines| {
        piece.extend_from_slice(lines);
        if piece.len() > LONGEST_PIECE {
            if outcome.is_ok() {
                outcome = save(&piece);
            }
            piece.clear();
        }
    });
    piece.extend(
        if form == LogForm::Biber { biber_log::closing_lines(report) } else { closing_line(report) }.bytes(),
    );
    outcome.and_then(|()| save(&piece))
}
