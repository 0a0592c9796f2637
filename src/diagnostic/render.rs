//! One message as text: for people, for programs and for BibTeX's log.

use std::fmt;

use annotate_snippets::{AnnotationKind, Element, Group, Origin, Renderer, Snippet};
use serde::Serialize;

use super::{Diagnostic, Level, Place};

impl Level {
    /// A fatal message is an error like any other to its readers; the exit status tells them apart.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Level::Note => "note",
            Level::Warning => "warning",
            Level::Error | Level::Fatal => "error",
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One line, as compilers write it: `refs.bib:3:1: warning[code]: message`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.in_one_line(self.hint()).fmt(out)
    }
}

impl std::error::Error for Diagnostic {}

#[derive(Serialize)]
struct Json<'a> {
    level: &'a str,
    code: &'a str,
    message: &'a str,
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    key: Option<&'a str>,
    hint: Option<&'a str>,
    related: Vec<JsonPlace<'a>>,
}

#[derive(Serialize)]
struct JsonPlace<'a> {
    message: &'a str,
    file: &'a str,
    line: usize,
    column: usize,
}

impl Diagnostic {
    pub(super) fn in_one_line(&self, hint: Option<&str>) -> impl fmt::Display {
        fmt::from_fn(move |out| {
            if let Some(place) = &self.0.place {
                write!(out, "{place}: ")?;
            }
            write!(out, "{}[{}]: {}", self.0.level.word(), self.code(), self.0.message)?;
            for (place, label) in &self.0.related {
                write!(out, "; {place}: {label}")?;
            }
            hint.map_or(Ok(()), |hint| write!(out, " ({hint})"))
        })
    }

    /// The message for people, with an excerpt of each place.
    pub(super) fn annotated(&self, hint: Option<&str>, renderer: &Renderer) -> String {
        let level = match self.0.level {
            Level::Note => annotate_snippets::Level::NOTE,
            Level::Warning => annotate_snippets::Level::WARNING,
            Level::Error | Level::Fatal => annotate_snippets::Level::ERROR,
        };
        let hint = hint.map(|hint| annotate_snippets::Level::HELP.message(printable(hint)));
        let main = Group::with_title(level.primary_title(self.message()).id(self.code()))
            .elements(self.0.place.as_ref().map(excerpt))
            .elements(hint);
        // A group of its own gives each related place its own `file:line`.
        let related = self.0.related.iter().map(|(place, label)| {
            annotate_snippets::Level::NOTE.secondary_title(printable(label)).element(excerpt(place))
        });
        renderer.render(&std::iter::once(main).chain(related).collect::<Vec<_>>())
    }

    pub(super) fn json(&self) -> String {
        let related = self.0.related.iter().map(|(place, message)| JsonPlace {
            message,
            file: &place.file,
            line: place.line,
            column: place.column,
        });
        let object = Json {
            level: self.0.level.word(),
            code: self.code(),
            message: self.message(),
            file: self.file(),
            line: self.line(),
            column: self.column(),
            key: self.key(),
            hint: self.hint(),
            related: related.collect(),
        };
        serde_json::to_string(&object).expect("strings and numbers always serialize")
    }

    /// Appends the lines for JOB.blg: BibTeX's own where it has this message, else ours in its shapes,
    /// which editors know how to parse.
    pub(crate) fn write_log(&self, log: &mut Vec<u8>) {
        if let Some(lines) = &self.0.log {
            return log.extend_from_slice(lines);
        }
        let message = self.message().replace(['\n', '\r'], " ");
        let place = self.0.place.as_ref().map(|place| format!("line {} of file {}", place.line, place.file));
        let lines = match (self.0.level, place) {
            (Level::Note, _) => format!("Note: {message}\n"),
            (Level::Warning, Some(place)) => format!("Warning--{message}\n--{place}\n"),
            (Level::Warning, None) => format!("Warning--{message}\n"),
            (_, Some(place)) => format!("{message}---{place}\n"),
            (_, None) => format!("{message}\n"),
        };
        log.extend_from_slice(lines.as_bytes());
    }
}

fn excerpt(place: &Place) -> Element<'_> {
    let Some(before) = place.excerpt.get(..place.marked.start) else { return origin(place) };
    // The renderer counts the column in the excerpt, which is wrong for the tail of a very long line.
    let cut = place.column.saturating_sub(1 + before.chars().count());
    if place.excerpt.is_empty() || place.excerpt.get(place.marked.clone()).is_none() || cut > MOST_PADDING {
        return origin(place);
    }
    Snippet::source(format!("{}{}", ".".repeat(cut), place.excerpt))
        .path(place.file.as_str())
        .line_start(place.line)
        .annotation(AnnotationKind::Primary.span(place.marked.start + cut..place.marked.end + cut))
        .into()
}

/// Beyond this column a place is shown without its excerpt.
const MOST_PADDING: usize = 10_000;

fn origin(place: &Place) -> Element<'_> {
    Origin::path(place.file.as_str()).line(place.line).char_column(place.column).into()
}

/// `text` without the control characters by which an input could drive the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() && !matches!(character, '\n' | '\t'), "\u{FFFD}")
}

/// How BibTeX's log shows a fault at byte `at` of `line`: what it has read, and below it what it has not.
pub(crate) fn bibtex_excerpt(line: &[u8], at: usize) -> Vec<u8> {
    let (read, unread) = line.split_at(at.min(line.len()));
    let shown = |&byte: &u8| if byte == b'\t' { b' ' } else { byte };
    let mut lines = b" : ".to_vec();
    lines.extend(read.iter().map(shown));
    lines.extend_from_slice(b"\n : ");
    lines.extend(read.iter().map(|_| b' '));
    lines.extend(unread.iter().map(shown));
    lines.push(b'\n');
    if read.iter().all(|byte| matches!(byte, b' ' | b'\t')) {
        lines.extend_from_slice(b"(Error may have been on previous line)\n");
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Code;
    use crate::source::Source;

    #[test]
    fn a_fault_far_into_a_line_keeps_its_column() {
        for column in [50, 500, 50_000] {
            let place = Source::new("refs.bib", "é".repeat(60_000)).place(2 * column..2 * column + 2);
            let text = Diagnostic::note(Code::Limit, "far").at(place).annotated(None, &Renderer::plain());
            assert!(text.contains(&format!("refs.bib:1:{}", column + 1)), "{text}");
            assert!(text.len() < 1000, "{text}");
        }
    }
}
