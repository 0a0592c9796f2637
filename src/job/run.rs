//! Jobs from start to finish: plan, produce, deliver.

use std::path::{Path, PathBuf};

use super::biber::{self, BiberJob};
use super::deliver::Delivery;
use super::options::{Destination, Options};
use super::outcome::{Outcome, Status};
use super::plan::Plan;
use super::produce::produce;
use crate::backend::biblatex::FileSettings;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::InputCache;
use crate::source::paths::{completed, is_database};

/// What a job with a style is about.
enum Subject<'a> {
    /// A document, by its .aux file.
    Document(PathBuf),
    /// Databases to be listed whole.
    Databases(&'a [&'a PathBuf]),
}

enum Job<'a> {
    Styled(Subject<'a>),
    Biber(BiberJob<'a>),
}

/// Runs each job in turn. All the .bib files among `names` make one list, which comes last.
pub(crate) fn run_all(names: &[PathBuf], options: &Options, mut each: impl FnMut(Outcome)) {
    let biber_files = match FileSettings::of_switches(&options.biber) {
        Ok(files) => files,
        Err(fault) => return each(Outcome { status: Status::Errors, ..Outcome::not_started(fault) }),
    };
    let aux_of = |name: &Path| completed(name, "aux", options.classic);
    let (databases, documents): (Vec<&PathBuf>, Vec<&PathBuf>) =
        names.iter().partition(|name| !options.is_biber && is_database(name) && !aux_of(name).exists());
    let document = |name: &&PathBuf| match biber::control_file_of(name, &biber_files, options.is_biber) {
        Some(control_file) => Job::Biber(BiberJob::Document(control_file)),
        None => Job::Styled(Subject::Document(aux_of(name))),
    };
    let jobs: Vec<Job> = if biber_files.is_tool_mode {
        vec![Job::Biber(BiberJob::Databases(names))]
    } else {
        let listing = (!databases.is_empty()).then_some(Job::Styled(Subject::Databases(&databases)));
        documents.iter().map(document).chain(listing).collect()
    };
    let names_file = |target: &Option<Destination>| matches!(target, Some(Destination::File(_)));
    if jobs.len() > 1
        && (names_file(&options.output) || names_file(&options.extract) || biber_files.output.is_some())
    {
        let fault =
            Diagnostic::fatal(Code::Usage, "--output and --extract name one file, so they take one job");
        return each(Outcome::not_started(fault));
    }
    // Under `--classic` a .bst style gets its databases as bytes, but biber always decodes them.
    let (mut cache, mut biber_cache) = (InputCache::new(options.classic), InputCache::new(false));
    let mut make_rules = Vec::new();
    for job in &jobs {
        each(match job {
            Job::Styled(subject) => {
                run(subject, options, &mut cache, &mut make_rules).unwrap_or_else(Outcome::not_started)
            }
            Job::Biber(job) => biber::run(job, options, &mut biber_cache, &mut make_rules),
        });
    }
}

/// `make_rules` gathers the rules of all the jobs for `--depfile`. The error says why the job could not start.
fn run(
    subject: &Subject,
    options: &Options,
    cache: &mut InputCache,
    make_rules: &mut Vec<u8>,
) -> Result<Outcome, Diagnostic> {
    let first_file = match subject {
        Subject::Document(aux) => aux,
        Subject::Databases(names) => names[0],
    };
    let mut inputs = cache.inputs(first_file.parent().unwrap_or(Path::new("")));
    let mut report = Report::default();
    for switch in options.biber.iter().filter(|switch| !matches!(switch.name, "quiet" | "sortlocale")) {
        let message = format!("--{} changes nothing: it is for biblatex documents", switch.name);
        report.push(Diagnostic::note(Code::OptionIgnored, message).unlogged());
    }
    let plan = match subject {
        Subject::Document(aux) => Plan::from_aux(aux, options, &mut inputs, &mut report)?,
        Subject::Databases(names) => Plan::from_databases(names, options, &inputs)?,
    };
    let delivery = Delivery::prepare(&plan, options, &inputs)?;
    let product = produce(&plan, options, &mut inputs, &mut report);
    let mut outcome = delivery.carry_out(product, report, &inputs, make_rules)?;
    plan.place_citations(&mut outcome.report);
    inputs.relocate(&mut outcome.report);
    Ok(outcome)
}
