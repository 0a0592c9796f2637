//! `nbst`: arguments in, exit status out.

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use super::arguments::{Arguments, Command, Explain, Preview};
use super::run;
use crate::cli::{heap, wildcards};
use crate::diagnostic::{Diagnostic, Level, Report};
use crate::limits::Limits;
use crate::source::write::write_stdout;
use crate::workbench::{self, Console, Testing};

const WRONG_COMMAND_LINE: u8 = 1;
const FAILED: u8 = 2;

/// Runs the `nbst` program with the arguments of this process.
pub fn nbst() -> ExitCode {
    heap::prepare(heap::WITH_SYSTEM_ALLOCATOR);
    let status = Arguments::try_parse().and_then(status_of).unwrap_or_else(|error| {
        let _ = error.print();
        if error.use_stderr() { WRONG_COMMAND_LINE } else { 0 }
    });
    ExitCode::from(status)
}

fn status_of(mut arguments: Arguments) -> Result<u8, clap::Error> {
    if let Some(files) = arguments.command.as_mut().and_then(Command::files_mut) {
        wildcards::expand(files);
    }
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
    if arguments.strict && console.worst() == Some(Level::Warning) {
        console.say(&Diagnostic::strict_failure());
    }
    Ok(if console.worst() >= Some(Level::Error) { FAILED } else { 0 })
}

fn carry_out(command: &Command, limits: Limits, console: &mut Console) -> Result<(), Diagnostic> {
    let mut report = Report::default();
    let outcome = match command {
        Command::Run(run) => run::run(run, limits, &mut report),
        Command::Tree(tree) => workbench::tree(&tree.databases, tree.json, limits, &mut report),
        Command::Check(check) => workbench::check(&check.files, limits, console),
        Command::Explain(arguments) => explain(arguments, limits, console),
        Command::Show(show) => {
            workbench::show(&show.style, show.template.as_deref(), show.language, limits, console)
        }
        Command::Test(test) => Testing { blesses: test.bless, measures_coverage: test.coverage, limits }
            .run(&test.start, console),
        Command::Preview(arguments) => preview(arguments, limits, console),
        Command::New(new) => workbench::new_style(&new.name, console),
    };
    console.say_all(&report);
    outcome
}

fn explain(arguments: &Explain, limits: Limits, console: &mut Console) -> Result<(), Diagnostic> {
    let Explain { style, databases, language, language_mode, all, .. } = arguments;
    let Some(key) = &arguments.key else { return workbench::explain_code(style, *language, limits, console) };
    let question = workbench::Question {
        style,
        databases,
        key,
        language: *language,
        mode: *language_mode,
        shows_all: *all,
    };
    workbench::explain_entry(&question, limits, console)
}

fn preview(arguments: &Preview, limits: Limits, console: &mut Console) -> Result<(), Diagnostic> {
    let Preview { style, databases, output, keys, languages, watch } = arguments;
    let preview = workbench::Preview { style, databases, keys, languages, output, limits };
    if *watch { preview.watch(console) } else { preview.write(console) }
}
