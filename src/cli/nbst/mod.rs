//! `nbst`: arguments in, exit status out.

mod arguments;
mod run;

use std::process::ExitCode;

use clap::Parser;

use crate::diagnostic::{Level, Printer, Report};
use arguments::{Arguments, Command};

const WRONG_COMMAND_LINE: u8 = 1;
const FAILED: u8 = 2;

/// Runs the `nbst` program with the arguments of this process.
pub fn nbst() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { WRONG_COMMAND_LINE } else { 0 });
        }
    };
    let (mut report, limits) = (Report::default(), arguments.limits());
    let outcome = match &arguments.command {
        Command::Run(run) => run::run(run, limits, &mut report),
    };
    report.extend(outcome.err());
    Printer::new(arguments.message_format).print(report.messages());
    ExitCode::from(if report.worst() >= Some(Level::Error) { FAILED } else { 0 })
}
