//! `nbst run`.

use std::path::PathBuf;

use super::arguments::Run;
use crate::api::transform::{Files, write_result};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::{Pipeline, Query, Settings, Step};
use crate::limits::Limits;
use crate::source::Stdout;

pub(super) fn run(arguments: &Run, limits: Limits, report: &mut Report) -> Result<(), Diagnostic> {
    let mut files = Files::new(limits);
    // Every stage is loaded, so that one run reports all their faults.
    let steps: Vec<Option<Step>> =
        arguments.styles.iter().map(|name| files.named_step(name, report)).collect();
    let Some(steps) = steps.into_iter().collect::<Option<Vec<Step>>>() else { return Ok(()) };
    let query = arguments.select.as_deref().map(|text| Query::new(text, &steps, &limits)).transpose()?;
    let settings = Settings {
        parameters: arguments.parameters.clone(),
        is_eager: arguments.eager,
        ..arguments.document.settings(limits)
    };
    let input = if arguments.input.as_os_str() == "-" {
        files.standard_input(report)?
    } else {
        files.input(&arguments.input, report)?
    };
    let mut pipeline = Pipeline::new(&steps, input, settings);
    let outcome = write_result(&mut pipeline, query, Stdout::lock());
    pipeline.take_messages(report);
    if arguments.stats {
        report
            .extend(statistics(&pipeline, &arguments.styles).map(|line| Diagnostic::note(Code::Stats, line)));
    }
    // The process is about to end, and taking the trees apart would only cost time.
    std::mem::forget(pipeline);
    outcome
}

fn statistics(pipeline: &Pipeline, names: &[PathBuf]) -> impl Iterator<Item = String> {
    let (of_input, by_stage) = pipeline.nodes_built();
    let parsed = pipeline.host_document().map(|it| format!("; {}", it.statistics())).unwrap_or_default();
    let stages = (1..)
        .zip(names)
        .zip(by_stage)
        .map(|((number, name), nodes)| format!("stage {number} ({}): {nodes} nodes built", name.display()));
    std::iter::once(format!("input: {of_input} nodes built{parsed}")).chain(stages)
}
