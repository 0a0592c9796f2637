//! `polybib`: arguments in, exit status out.

use std::cell::LazyCell;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use super::arguments::{Arguments, in_modern_spelling};
use super::biber::BiberArguments;
use crate::cli::{heap, wildcards};
use crate::diagnostic::{Code, Diagnostic, Level, MessageFormat, Printer};
use crate::job::{self, FoundStyle, LogForm, LogParts, Outcome, Status};
use crate::setup::{self, User};
use crate::source::Stdout;
use crate::source::write::write_stdout;

/// Runs the `polybib` program with the arguments of this process.
pub fn polybib() -> ExitCode {
    heap::prepare(heap::WITH_OWN_ALLOCATOR);
    let is_biber = is_called(&["biber"]);
    let refused = if is_biber { Status::Errors } else { Status::NotStarted };
    let status = match BiberArguments::take_from(std::env::args_os(), is_biber) {
        Ok(biber) => run(&biber, is_biber).unwrap_or(refused),
        Err(fault) => {
            Printer::new(MessageFormat::Human).print([&fault]);
            refused
        }
    };
    ExitCode::from(status as u8)
}

/// `None` if the command line makes no sense.
fn run(biber: &BiberArguments, is_biber: bool) -> Option<Status> {
    // Scripts ask `biber --cache` for a folder to remove, and must be given none.
    if biber.rest.len() == 1 && !biber.notes.is_empty() {
        Printer::new(MessageFormat::Human).print(&biber.notes);
        return Some(Status::Success);
    }
    match Arguments::try_parse_from(in_modern_spelling(biber.rest.iter().cloned())) {
        Ok(mut arguments) => {
            wildcards::expand(&mut arguments.jobs);
            let printer = Printer::new(arguments.message_format.unwrap_or_default());
            Some(Terminal { arguments: &arguments, biber, is_biber, printer }.run())
        }
        Err(error) if is_biber && error.kind() == ErrorKind::DisplayVersion => {
            let version =
                concat!("biber version: 2.21 compatible (polybib ", env!("CARGO_PKG_VERSION"), ")\n");
            write_stdout(version.as_bytes()).ok().map(|()| Status::Success)
        }
        Err(error) => {
            let _ = error.print();
            (!error.use_stderr()).then_some(Status::Success)
        }
    }
}

struct Terminal<'a> {
    arguments: &'a Arguments,
    biber: &'a BiberArguments,
    /// Whether the program is called `biber`.
    is_biber: bool,
    printer: Printer,
}

impl Terminal<'_> {
    fn run(&mut self) -> Status {
        if let Some(text) = self.arguments.manuals.text(Arguments::command) {
            return self.conclude(write_stdout(&text));
        }
        if self.arguments.setup {
            let outcome = self.set_up();
            return self.conclude(outcome);
        }
        if let Some(tree) = &self.arguments.install_tex_files {
            return self.conclude(install_tex_files(tree.as_deref()));
        }
        if let Some(name) = &self.arguments.style_files {
            let Some(files) = FoundStyle::files(name) else { return Status::NotStarted };
            let lines = files.iter().flat_map(|file| [file.as_os_str().as_encoded_bytes(), b"\n"]);
            return self.conclude(write_stdout(&lines.collect::<Vec<_>>().concat()));
        }
        self.printer.print(self.arguments.relatives.notes().iter().chain(&self.biber.notes));
        let options = self.arguments.options(&self.biber.switches, is_called_bibtex(), self.is_biber);
        let mut worst = Status::Success;
        job::run_all(&self.arguments.jobs, &options, |outcome| worst = worst.max(self.show(&outcome)));
        worst
    }

    fn set_up(&mut self) -> Result<(), Diagnostic> {
        // Any document may run `bibtex`, and must not get to change the user's settings.
        if is_called_bibtex() {
            let fault =
                Diagnostic::fatal(Code::FileForbidden, "--setup does not work under the name `bibtex`");
            return Err(fault.with_hint("run the program as `polybib`"));
        }
        setup::set_up(&mut User { printer: &mut self.printer, has_agreed: self.arguments.yes })
    }

    fn show(&mut self, outcome: &Outcome) -> Status {
        let format = self.arguments.message_format;
        let human = format.unwrap_or_default() == MessageFormat::Human;
        if self.biber.is_quiet() && outcome.log != Some(LogForm::Bibtex) {
            let shows_all = !human || self.arguments.strict;
            self.printer
                .print_report(&outcome.report, |message| shows_all || message.level() >= Level::Error);
        } else if let Some(form) = outcome.log.filter(|_| outcome.text.is_none()) {
            // Editors look for the old program's words on standard output.
            let for_editor = (format.is_none() || is_called_bibtex()) && !io::stdout().is_terminal();
            let parts =
                LogParts { progress: !(self.arguments.terse || self.biber.is_quiet()), messages: for_editor };
            let _ = job::write_transcript(&outcome.report, form, parts, &mut Stdout::lock());
            // What a style prints is in the transcript already, and must not appear twice in one stream.
            let is_transcript_in_same_stream = LazyCell::new(|| for_editor && human && streams_are_joined());
            let is_new =
                |message: &Diagnostic| !(message.is_printed_by_style() && *is_transcript_in_same_stream);
            self.printer.print_report(&outcome.report, is_new);
            if form == LogForm::Bibtex {
                let _ = write_stdout(job::closing_line(&outcome.report).as_bytes());
            }
        } else {
            self.printer.print_report(&outcome.report, |_| true);
        }
        if human && outcome.status == Status::Errors && outcome.report.worst() == Some(Level::Warning) {
            self.printer.print([&Diagnostic::strict_failure()]);
        }
        let written = outcome.text.as_deref().map_or(Ok(()), write_stdout);
        outcome.status.max(self.conclude(written))
    }

    /// Prints the error, if there is one, and gives the exit status.
    fn conclude(&mut self, result: Result<(), Diagnostic>) -> Status {
        self.printer.print(result.as_ref().err());
        if result.is_ok() { Status::Success } else { Status::Fatal }
    }
}

fn install_tex_files(tree: Option<&Path>) -> Result<(), Diagnostic> {
    let [package, styles] = setup::install_tex_files(tree, is_called_bibtex())?;
    let text = format!("polybib.sty is in {}\nThe styles are in {}\n", package.display(), styles.display());
    write_stdout(text.as_bytes())
}

/// Whether standard output and standard error go to one file or pipe, as after `2>&1`.
#[cfg(unix)]
fn streams_are_joined() -> bool {
    use std::os::fd::{AsFd, BorrowedFd};
    use std::os::unix::fs::MetadataExt;
    let identity = |stream: BorrowedFd| {
        let metadata = std::fs::File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
        Some((metadata.dev(), metadata.ino()))
    };
    identity(io::stdout().as_fd()).is_some_and(|out| Some(out) == identity(io::stderr().as_fd()))
}

#[cfg(not(unix))]
fn streams_are_joined() -> bool {
    false
}

/// Whether the program stands in for one that TeX lets any document run.
fn is_called_bibtex() -> bool {
    is_called(&["bibtex", "bibtex8", "bibtexu", "pbibtex", "upbibtex", "jbibtex"])
}

fn is_called(names: &[&str]) -> bool {
    let program = std::env::args_os().next().unwrap_or_default();
    Path::new(&program)
        .file_stem()
        .is_some_and(|stem| names.iter().any(|name| stem.eq_ignore_ascii_case(name)))
}
