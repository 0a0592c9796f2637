//! Jobs from start to finish: plan, produce, deliver.

use std::path::{Path, PathBuf};

use super::deliver::Delivery;
use super::options::{Destination, Options};
use super::outcome::Outcome;
use super::plan::Plan;
use super::produce::produce;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::InputCache;
use crate::source::paths::{completed, has_extension};

/// What a job is about.
enum Subject<'a> {
    /// A document, by its .aux file.
    Document(PathBuf),
    /// Databases to be listed whole.
    Databases(&'a [&'a PathBuf]),
}

/// Runs each job in turn. All the .bib files among `names` make one list, which comes last.
pub(crate) fn run_all(names: &[PathBuf], options: &Options, mut each: impl FnMut(Outcome)) {
    let aux_of = |name: &Path| completed(name, "aux", options.classic);
    let (databases, documents): (Vec<&PathBuf>, Vec<&PathBuf>) =
        names.iter().partition(|name| has_extension(name, "bib") && !aux_of(name).exists());
    let mut subjects: Vec<Subject> = documents.iter().map(|name| Subject::Document(aux_of(name))).collect();
    if !databases.is_empty() {
        subjects.push(Subject::Databases(&databases));
    }
    let names_file = |target: &Option<Destination>| matches!(target, Some(Destination::File(_)));
    if subjects.len() > 1 && (names_file(&options.output) || names_file(&options.extract)) {
        let fault =
            Diagnostic::fatal(Code::Usage, "--output and --extract name one file, so they take one job");
        return each(Outcome::not_started(fault));
    }
    let mut cache = InputCache::new(options.classic);
    let mut make_rules = Vec::new();
    for subject in &subjects {
        each(run(subject, options, &mut cache, &mut make_rules).unwrap_or_else(Outcome::not_started));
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
