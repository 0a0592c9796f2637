//! Messages on standard error.

use std::io::{self, BufWriter, IsTerminal, Write};

use annotate_snippets::Renderer;

use super::render::printable;
use super::{Diagnostic, Level};

/// After this many of a kind, messages take one line each: nobody reads thousands of excerpts,
/// and drawing them would take longer than the run.
const MOST_EXCERPTS: usize = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum MessageFormat {
    /// With an excerpt of the file and a hint
    #[default]
    Human,
    /// One object a line
    Json,
    /// Annotations for GitHub Actions
    Github,
}

pub(crate) struct Printer {
    format: MessageFormat,
    /// Counted apart, so that a flood of warnings does not cost an error its excerpt.
    warnings: usize,
    errors: usize,
}

impl Printer {
    pub(crate) fn new(format: MessageFormat) -> Self {
        Printer { format, warnings: 0, errors: 0 }
    }

    /// A closed standard error is no reason to fail, so its errors are dropped.
    pub(crate) fn print<'a>(&mut self, messages: impl IntoIterator<Item = &'a Diagnostic>) {
        let mut messages = messages.into_iter().peekable();
        if messages.peek().is_none() {
            return;
        }
        let renderer = if wants_colour(&io::stderr()) { Renderer::styled() } else { Renderer::plain() };
        let mut out = BufWriter::with_capacity(64 << 10, io::stderr().lock());
        let _ = messages.try_for_each(|message| writeln!(out, "{}", self.render(message, &renderer)));
    }

    fn render(&mut self, message: &Diagnostic, renderer: &Renderer) -> String {
        match self.format {
            MessageFormat::Json => message.json(),
            MessageFormat::Github => message.github(),
            MessageFormat::Human => {
                let count =
                    if message.level() < Level::Error { &mut self.warnings } else { &mut self.errors };
                *count += 1;
                if *count > MOST_EXCERPTS {
                    printable(&message.to_string())
                } else {
                    message.annotated(renderer) + if message.file().is_some() { "\n" } else { "" }
                }
            }
        }
    }
}

pub(crate) fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}
