//! Messages on standard error.

use std::io::{self, BufWriter, IsTerminal, Write};

use annotate_snippets::Renderer;

use super::github::Workspace;
use super::render::printable;
use super::{Diagnostic, Level, Report, Seen};

/// After this many of a kind, messages take one line each: nobody reads thousands of excerpts,
/// and drawing them would take longer than the run.
const MOST_EXCERPTS: usize = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum MessageFormat {
    /// With an excerpt of the file and a hint
    #[default]
    Human,
    /// One object a line
    Json,
    /// Annotations for GitHub Actions
    Github,
}

/// Writes messages to standard error. A closed standard error is no reason to fail, so errors in writing are dropped.
pub(crate) struct Printer {
    format: MessageFormat,
    /// Warnings and errors are counted apart, so that a flood of warnings does not cost an error its excerpt.
    warnings: usize,
    errors: usize,
    hints: Seen,
    workspace: Workspace,
}

impl Printer {
    pub(crate) fn new(format: MessageFormat) -> Self {
        Printer { format, warnings: 0, errors: 0, hints: Seen::default(), workspace: Workspace::default() }
    }

    pub(crate) fn print<'a>(&mut self, messages: impl IntoIterator<Item = &'a Diagnostic>) {
        for message in messages {
            let _ = io::stderr().write_all((self.render(message) + "\n").as_bytes());
        }
    }

    /// Prints those of a report's messages that `is_wanted` accepts.
    pub(crate) fn print_report(&mut self, report: &Report, is_wanted: impl Fn(&Diagnostic) -> bool) {
        if report.worst().is_none() {
            return;
        }
        let (mut out, mut is_open) = (BufWriter::with_capacity(64 << 10, io::stderr().lock()), true);
        report.for_each_message(|message| {
            if is_open && is_wanted(message) {
                is_open = writeln!(out, "{}", self.render(message)).is_ok();
            }
        });
    }

    fn render(&mut self, message: &Diagnostic) -> String {
        match self.format {
            MessageFormat::Json => message.json(),
            MessageFormat::Github => self.workspace.annotation(message),
            MessageFormat::Human if message.is_printed_by_style() => printable(message.message()),
            MessageFormat::Human => self.for_people(message),
        }
    }

    /// A hint is shown only with the first message that has it, unless it guesses what was meant at that place.
    fn for_people(&mut self, message: &Diagnostic) -> String {
        let hint = message.hint().filter(|hint| message.has_guess() || self.hints.is_new(hint));
        let count = if message.level() < Level::Error { &mut self.warnings } else { &mut self.errors };
        *count += 1;
        if *count > MOST_EXCERPTS {
            return printable(&message.in_one_line(hint).to_string());
        }
        let renderer = if wants_colour(&io::stderr()) { Renderer::styled() } else { Renderer::plain() };
        message.annotated(hint, &renderer) + if message.file().is_some() { "\n" } else { "" }
    }
}

pub(crate) fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
        && terminal_shows_colour()
}

/// A Windows console prints the codes for colours as text, unless it has been asked to obey them.
#[cfg(windows)]
fn terminal_shows_colour() -> bool {
    anstyle_query::windows::enable_ansi_colors() == Some(true) || anstyle_query::term_supports_ansi_color()
}

#[cfg(not(windows))]
fn terminal_shows_colour() -> bool {
    true
}
