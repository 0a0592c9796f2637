//! Runs one job of biber's, from its control file to its result and its log.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use super::files::{config_file, read_databases};
use crate::backend::biblatex::{self, BiblatexOptions, Control, FileSettings, Settings, read_xml};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::xml::XmlFile;
use crate::job::deliver::Delivery;
use crate::job::document::{AuxStatements, Document, place_citations};
use crate::job::log::LogForm;
use crate::job::options::{Destination, Options};
use crate::job::outcome::{Outcome, Status};
use crate::job::produce::Product;
use crate::render::Format;
use crate::source::paths::{completed, shown};
use crate::source::write::reason;
use crate::source::{Content, InputCache, Inputs, cannot_read};

pub(in crate::job) enum BiberJob<'a> {
    /// A document, by its control file.
    Document(PathBuf),
    /// The databases of tool mode.
    Databases(&'a [PathBuf]),
}

/// `make_rules` gathers the rules of all the jobs for `--depfile`. As with biber, every failure has the status 2.
pub(in crate::job) fn run(
    job: &BiberJob,
    options: &Options,
    cache: &mut InputCache,
    make_rules: &mut Vec<u8>,
) -> Outcome {
    let mut outcome = try_run(job, options, cache, make_rules).unwrap_or_else(Outcome::not_started);
    if outcome.status != Status::Success {
        outcome.status = Status::Errors;
    }
    outcome
}

fn try_run(
    job: &BiberJob,
    options: &Options,
    cache: &mut InputCache,
    make_rules: &mut Vec<u8>,
) -> Result<Outcome, Diagnostic> {
    if options.style.is_some() || options.format != Format::Latex || !options.parameters.is_empty() {
        let fault = Diagnostic::fatal(
            Code::Usage,
            "--style, --format and --param do not apply to biblatex, which has its own styles",
        );
        return Err(fault.with_hint("to list the entries in another style, give the .bib file"));
    }
    let subject = match job {
        BiberJob::Document(path) => path,
        BiberJob::Databases(names) => &names[0],
    };
    let mut inputs = cache.inputs(subject.parent().unwrap_or(Path::new("")));
    let mut report = Report::default();
    let config = config_file(&FileSettings::of_switches(&options.biber)?, &inputs);
    let config = config.map(|path| read_config(&path, options, &mut inputs, &mut report)).transpose()?;
    let files = Settings::read(None, config.as_ref(), &options.biber)?.files;
    let result = options.output.clone().unwrap_or_else(|| result_of(subject, &files));
    let log = log_of(subject, &files).filter(|_| !files.skips_log);
    let delivery = Delivery::new(options, result.clone(), log, LogForm::Biber, &inputs)?;

    let aux = subject.with_extension("aux");
    let document = LazyCell::new(|| {
        Document::read(&aux, AuxStatements::of(&Content::read(&aux).unwrap_or_else(|_| Vec::new().into())))
    });
    let language = LazyCell::new(|| {
        options.language.unwrap_or_else(|| document.statements.language(&mut Report::default()))
    });
    let product =
        read_control(job, config.as_ref(), options, &mut inputs, &mut report).and_then(|mut control| {
            control.settings.min_crossrefs = options.min_crossrefs.unwrap_or(control.settings.min_crossrefs);
            let databases = read_databases(&control, options.encoding, &mut inputs, &mut report);
            let own = BiblatexOptions {
                classic: options.classic,
                language: &|| *language,
                extracts: options.extract.is_some(),
                ends_process: options.ends_process,
            };
            let result = biblatex::run(&control, &databases, &own, &mut report);
            if options.ends_process {
                std::mem::forget(control);
            }
            result.map(|(text, extract)| Product { text, extract })
        });
    if product.as_ref().is_err_and(|fault| fault.is(Code::BcfMalformed)) && !options.check {
        remove_bbl(&result, &mut report);
    }
    let product = product.map_err(|fault| report.push(fault)).ok();
    let mut outcome = delivery.carry_out(product, report, &inputs, make_rules)?;
    place_citations(&mut outcome.report, "bcf", || &document, |_, _| Default::default());
    Ok(outcome)
}

fn read_config(
    path: &Path,
    options: &Options,
    inputs: &mut Inputs,
    report: &mut Report,
) -> Result<XmlFile, Diagnostic> {
    let name = shown(path);
    let content = Content::read(path).map_err(|error| cannot_read(&name, &error))?;
    inputs.note(path);
    report.progress(format!("Config file is '{name}'\n"));
    read_xml(&name, &content, options.limits)
}

fn read_control(
    job: &BiberJob,
    config: Option<&XmlFile>,
    options: &Options,
    inputs: &mut Inputs,
    report: &mut Report,
) -> Result<Control, Diagnostic> {
    let path = match job {
        BiberJob::Document(path) => path,
        BiberJob::Databases(names) => {
            let names = names.iter().map(|name| name.to_string_lossy().into_owned());
            return Control::of_databases(names, config, &options.biber, options.limits, report);
        }
    };
    let name = shown(path);
    let content = Content::read(path).map_err(|error| {
        Diagnostic::fatal(Code::BcfNotFound, format!("cannot read {name}: {}", reason(&error)))
            .with_hint("LaTeX writes this file: run it on the document first")
            .with_log(format!("Cannot find control file '{name}'!"))
    })?;
    inputs.note(path);
    report.progress(format!("Reading '{name}'\n"));
    let file = read_xml(&name, &content, options.limits).map_err(|fault| {
        let log = fault.message().to_owned();
        fault
            .with_hint("LaTeX probably stopped before the end of the document; mend that and run it again")
            .with_log(log)
    })?;
    Control::of_document(file, config, &options.biber, options.limits, report)
}

/// `path` in the output folder, if there is one.
fn in_output_folder(path: PathBuf, files: &FileSettings) -> PathBuf {
    files
        .output_folder
        .as_ref()
        .zip(path.file_name())
        .map_or(path.clone(), |(folder, name)| folder.join(name))
}

fn result_of(subject: &Path, files: &FileSettings) -> Destination {
    let with_ending = |ending: &str| {
        let mut name = subject.with_extension("").into_os_string();
        name.push(ending);
        PathBuf::from(name)
    };
    let path = match &files.output {
        Some(path) if path == "-" => return Destination::Caller,
        Some(path) => path.clone(),
        None if files.is_tool_mode => with_ending("_bibertool.bib"),
        None if files.writes_database => with_ending("_biber.bib"),
        None => with_ending(".bbl"),
    };
    Destination::File(in_output_folder(path, files))
}

fn log_of(subject: &Path, files: &FileSettings) -> Option<PathBuf> {
    let stem = if files.is_tool_mode { subject.to_owned() } else { subject.with_extension("") };
    // Nobody wants a log beside a control file that is not there, in a folder that is not there either.
    let has_folder = subject.parent().is_none_or(|folder| folder.as_os_str().is_empty() || folder.is_dir());
    let path = completed(files.log.as_ref().unwrap_or(&stem), "blg", false);
    (has_folder || files.log.is_some()).then(|| in_output_folder(path, files))
}

/// A control file is cut short when LaTeX stops, often at a fault in the .bbl. Like biber, remove that, so that the
/// next run of LaTeX can get through.
fn remove_bbl(result: &Destination, report: &mut Report) {
    let Destination::File(path) = result else { return };
    let is_bbl = Content::read(path).is_ok_and(|text| text.starts_with(b"% $ biblatex auxiliary file $"));
    if is_bbl && std::fs::remove_file(path).is_ok() {
        report.push(Diagnostic::note(
            Code::BcfMalformed,
            format!("{} is removed, in case LaTeX stopped at it", shown(path)),
        ));
    }
}
