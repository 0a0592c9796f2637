//! `polybib`: arguments in, exit status out.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use super::polybib_arguments::{Arguments, in_modern_spelling};
use crate::diagnostic::{Diagnostic, Level, MessageFormat, Printer};
use crate::job::{self, Outcome, Parts, Status, write_stdout};

/// Runs the `polybib` program with the arguments of this process.
pub fn polybib() -> ExitCode {
    let status = match Arguments::try_parse_from(in_modern_spelling(std::env::args_os())) {
        Ok(arguments) => {
            Terminal { printer: Printer::new(arguments.message_format), arguments: &arguments }.run()
        }
        Err(error) => {
            let _ = error.print();
            if error.use_stderr() { Status::NotStarted } else { Status::Success }
        }
    };
    ExitCode::from(status as u8)
}

struct Terminal<'a> {
    arguments: &'a Arguments,
    printer: Printer,
}

impl Terminal<'_> {
    fn run(&mut self) -> Status {
        if let Some(text) = self.arguments.manuals.text(Arguments::command) {
            return self.conclude(write_stdout(&text));
        }
        if let Some(tree) = &self.arguments.install_tex_files {
            let announce = |[package, styles]: [PathBuf; 2]| {
                write_stdout(
                    format!(
                        "polybib.sty is in {}\nThe styles are in {}\n",
                        package.display(),
                        styles.display()
                    )
                    .as_bytes(),
                )
            };
            return self.conclude(job::install_tex_files(tree.as_deref()).and_then(announce));
        }
        let mut worst = Status::Success;
        job::run_all(&self.arguments.jobs, &self.arguments.options(), |outcome| {
            worst = worst.max(self.show(&outcome))
        });
        worst
    }

    fn show(&mut self, outcome: &Outcome) -> Status {
        let as_bibtex = is_called_bibtex() && !io::stdout().is_terminal();
        let human = self.arguments.message_format == MessageFormat::Human;
        if outcome.has_log && outcome.text.is_none() {
            // Editors that run `bibtex` look for its words on standard output.
            let parts = Parts { progress: !self.arguments.terse, messages: as_bibtex };
            let _ = write_stdout(&job::transcript(&outcome.report, parts));
            self.printer.print(outcome.messages());
            let _ = write_stdout(job::closing_line(&outcome.report).as_bytes());
        } else {
            self.printer.print(outcome.messages());
        }
        if human && outcome.status == Status::Errors && outcome.report.worst() == Some(Level::Warning) {
            self.printer.print([&super::strict_failure()]);
        }
        let written = outcome.text.as_deref().map_or(Ok(()), write_stdout);
        outcome.status.max(self.conclude(written))
    }

    fn conclude(&mut self, result: Result<(), Diagnostic>) -> Status {
        self.printer.print(result.as_ref().err());
        if result.is_ok() { Status::Success } else { Status::Fatal }
    }
}

fn is_called_bibtex() -> bool {
    std::env::args_os()
        .next()
        .is_some_and(|program| Path::new(&program).file_stem().is_some_and(|name| name == "bibtex"))
}
