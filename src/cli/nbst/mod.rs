//! `nbst`: arguments in, exit status out.

mod arguments;
mod run;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::diagnostic::{Diagnostic, Level, Report};
use crate::job::write_stdout;
use crate::limits::Limits;
use crate::workbench::{self, Console};
use arguments::{Arguments, Command};

const WRONG_COMMAND_LINE: u8 = 1;
const FAILED: u8 = 2;

/// Runs the `nbst` program with the arguments of this process.
pub fn nbst() -> ExitCode {
    let status = Arguments::try_parse().and_then(|arguments| status_of(&arguments)).unwrap_or_else(|error| {
        let _ = error.print();
        if error.use_stderr() { WRONG_COMMAND_LINE } else { 0 }
    });
    ExitCode::from(status)
}

fn status_of(arguments: &Arguments) -> Result<u8, clap::Error> {
    let mut console = Console::new(arguments.message_format);
    let outcome = match (arguments.manuals.text(Arguments::command), &arguments.command) {
        (Some(text), _) => write_stdout(&text),
        (None, Some(command)) => carry_out(command, arguments.limits(), &mut console),
        (None, None) => {
            return Err(Arguments::command().error(ErrorKind::MissingSubcommand, "name a command"));
        }
    };
    if let Err(fault) = outcome {
        console.say(&fault);
    }
    Ok(if console.worst() >= Some(Level::Error) { FAILED } else { 0 })
}

fn carry_out(command: &Command, limits: Limits, console: &mut Console) -> Result<(), Diagnostic> {
    let mut report = Report::default();
    let outcome = match command {
        Command::Run(run) => run::run(run, limits, &mut report),
        Command::Tree(tree) => workbench::tree(&tree.databases, tree.json, limits, &mut report),
    };
    console.say_all(&report);
    outcome
}
