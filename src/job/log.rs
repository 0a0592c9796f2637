//! JOB.blg, which latexmk, editors and Overleaf parse.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::diagnostic::{Diagnostic, Level, Record, Report};
use crate::source::write::{write_file, written};

const BANNER: &str =
    concat!("This is BibTeX, Version 0.99d compatible (polybib ", env!("CARGO_PKG_VERSION"), ")\n");

/// How many bytes of the log are gathered before they are written.
const LONGEST_PIECE: usize = 1 << 20;

/// Which of a report's records a transcript holds.
#[derive(Clone, Copy)]
pub(crate) struct LogParts {
    pub(crate) progress: bool,
    pub(crate) messages: bool,
}

/// Writes the run in BibTeX's words, without the closing line.
pub(crate) fn write_transcript(report: &Report, parts: LogParts, out: &mut dyn Write) -> io::Result<()> {
    let (mut out, mut lines) = (BufWriter::new(out), Vec::new());
    let mut outcome = out.write_all(if parts.progress { BANNER } else { "" }.as_bytes());
    report.for_each_record(|record| {
        lines.clear();
        append_lines(record, parts, &mut lines);
        if outcome.is_ok() {
            outcome = out.write_all(&lines);
        }
    });
    outcome.and_then(|()| out.flush())
}

fn append_lines(record: &Record, parts: LogParts, log: &mut Vec<u8>) {
    match record {
        Record::Progress(lines) if parts.progress => log.extend_from_slice(lines),
        Record::Message(message) if parts.messages => message.write_log(log),
        _ => {}
    }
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
pub(super) fn write_blg(path: &Path, report: &Report) -> Result<(), Diagnostic> {
    let (mut piece, mut is_first, mut outcome) = (Vec::from(BANNER), true, Ok(()));
    let mut save = |piece: &[u8]| {
        if std::mem::take(&mut is_first) {
            return write_file(path, piece);
        }
        let file = File::options().append(true).open(path);
        written(&path.to_string_lossy(), file.and_then(|mut file| file.write_all(piece)))
    };
    report.for_each_record(|record| {
        append_lines(record, LogParts { progress: true, messages: true }, &mut piece);
        if piece.len() > LONGEST_PIECE {
            if outcome.is_ok() {
                outcome = save(&piece);
            }
            piece.clear();
        }
    });
    piece.extend(closing_line(report).bytes());
    outcome.and_then(|()| save(&piece))
}
