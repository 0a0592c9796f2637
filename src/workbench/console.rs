//! Where a command's results and messages go.

use crate::diagnostic::{Diagnostic, Level, MessageFormat, Printer, Report};
use crate::source::write::write_stdout;

pub(crate) struct Console {
    format: MessageFormat,
    printer: Printer,
    worst: Option<Level>,
}

impl Console {
    pub(crate) fn new(format: MessageFormat) -> Self {
        Console { format, printer: Printer::new(format), worst: None }
    }

    /// Puts a message on standard error.
    pub(crate) fn say(&mut self, message: &Diagnostic) {
        self.worst = self.worst.max(Some(message.level()));
        self.printer.print([message]);
    }

    pub(crate) fn say_all(&mut self, report: &Report) {
        self.worst = self.worst.max(report.worst());
        self.printer.print_report(report, |_| true);
    }

    /// Puts `text` on standard output.
    pub(super) fn print(&mut self, text: &str) {
        if let Err(fault) = write_stdout(text.as_bytes()) {
            self.say(&fault);
        }
    }

    /// Forgets the messages counted so far. A command that repeats its work calls this before each round.
    pub(super) fn start_again(&mut self) {
        *self = Console::new(self.format);
    }

    pub(crate) fn worst(&self) -> Option<Level> {
        self.worst
    }
}

/// A count with its noun, as in `1 error` and `2 errors`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
