//! The person who runs the setup: what they are told, and what they are asked.

use std::io::{self, IsTerminal};

use crate::diagnostic::{Diagnostic, Printer};
use crate::source::write::write_stdout;

pub(crate) struct User<'a> {
    pub(crate) printer: &'a mut Printer,
    /// Whether `--yes` has answered the questions in advance.
    pub(crate) has_agreed: bool,
}

impl User<'_> {
    pub(super) fn tell(&self, line: &str) -> Result<(), Diagnostic> {
        write_stdout(format!("{line}\n").as_bytes())
    }

    pub(super) fn warn(&mut self, warning: &Diagnostic) {
        self.printer.print([warning]);
    }

    /// Without a terminal nobody can be asked, and the answer is no.
    pub(super) fn agrees(&self, question: &str) -> Result<bool, Diagnostic> {
        if self.has_agreed || !(io::stdin().is_terminal() && io::stdout().is_terminal()) {
            return Ok(self.has_agreed);
        }
        write_stdout(format!("{question} [y/N] ").as_bytes())?;
        let answer = io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
        Ok(["y", "yes"].iter().any(|yes| answer.trim().eq_ignore_ascii_case(yes)))
    }
}
