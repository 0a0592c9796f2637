//! The lines of biber's log. Those that other programs parse have biber's words.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic, Level, Record, Report};
use crate::source::paths::with_slashes;

pub(super) const BANNER: &str =
    concat!("This is Biber 2.21 compatible (polybib ", env!("CARGO_PKG_VERSION"), ")\n");

/// What each line of the file begins with. On the terminal there is nothing before the level.
pub(super) const PREFIX: &str = "[0] polybib> ";

pub(super) fn write_record(record: &Record, prefix: &str, log: &mut Vec<u8>) {
    let (level, text) = match record {
        Record::Progress(line) => ("INFO", String::from_utf8_lossy(line).trim_end().to_owned()),
        Record::Message(message) => match message.level() {
            Level::Note => ("INFO", text_of(message)),
            Level::Warning => ("WARN", text_of(message)),
            Level::Error | Level::Fatal => ("ERROR", text_of(message)),
        },
    };
    log.extend([prefix, level, " - ", &text.replace(['\n', '\r'], " "), "\n"].concat().bytes());
}

fn text_of(message: &Diagnostic) -> String {
    let has_bibers_words =
        [Code::BibMissingEntry, Code::BcfNotFound, Code::BcfDatabaseNotFound, Code::BcfMalformed];
    let is_syntax_error =
        [Code::BibSyntax, Code::BibUnclosed, Code::BibCurlyQuote].into_iter().any(|code| message.is(code));
    let entry = message.key().map(|key| format!(" in entry '{key}'")).unwrap_or_default();
    match (&message.0.log, message.file().zip(message.line())) {
        (Some(words), _) if has_bibers_words.contains(&message.0.code) => {
            String::from_utf8_lossy(words).into_owned()
        }
        // Overleaf finds the file only in a whole path, with `_` and something after its name.
        (_, Some((file, line))) if is_syntax_error => {
            let path = std::path::absolute(Path::new(file)).unwrap_or_else(|_| file.into());
            format!(
                "BibTeX subsystem: {}_input, line {line}, syntax error{entry}: {}",
                with_slashes(path),
                message.message()
            )
        }
        (_, Some((file, line))) => format!("{file}, line {line}{entry}: {}", message.message()),
        (_, None) => format!("{}{entry}", message.message()),
    }
}

/// The counts of warnings and errors, where there are any.
pub(super) fn closing_lines(report: &Report) -> String {
    let counts = [
        ("WARNINGS", report.count(Level::Warning)),
        ("ERRORS", report.count(Level::Error) + report.count(Level::Fatal)),
    ];
    counts
        .into_iter()
        .filter(|&(_, count)| count > 0)
        .map(|(name, count)| format!("{PREFIX}INFO - {name}: {count}\n"))
        .collect()
}
