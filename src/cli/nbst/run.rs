//! `nbst run`.

use std::io::{self, Write};

use super::arguments::Run;
use crate::diagnostic::{Diagnostic, Report};
use crate::limits::Limits;
use crate::nbst::{Bundled, Input, Origin, Pipeline, Query, Settings, Step};
use crate::output::markup::Serializer;
use crate::output::{self, Format, Writer};
use crate::tree::{Method, OutputOptions, Sink};

pub(super) fn run(arguments: &Run, limits: Limits, report: &mut Report) -> Result<(), Diagnostic> {
    let load = |name: &std::path::PathBuf| {
        let origin = Bundled::find(&name.to_string_lossy())
            .filter(|_| !name.is_file())
            .map_or(Origin::File(name.clone()), Origin::Bundled);
        Step::load(origin, &|_| None, limits, report)
    };
    let steps: Vec<Option<Step>> = arguments.styles.iter().map(load).collect();
    let Some(steps) = steps.into_iter().collect::<Option<Vec<Step>>>() else { return Ok(()) };
    let query = arguments.select.as_deref().map(|text| Query::new(text, &steps, &limits)).transpose()?;
    let settings = Settings {
        parameters: arguments.parameters.clone(),
        is_eager: arguments.eager,
        ..arguments.document.settings(limits)
    };
    let language = settings.language;
    let mut pipeline = Pipeline::new(&steps, Input::xml_file(&arguments.input, limits)?, settings);
    let last = steps.last().and_then(Step::stylesheet);
    let mut options = last.map(|style| style.output.clone()).unwrap_or_default();
    if query.is_some() {
        options = OutputOptions {
            method: options.method.or(Some(Method::Xml)),
            omit_xml_declaration: Some(true),
            ..OutputOptions::default()
        };
    }
    let fill = |sink: &mut dyn Sink| match query {
        Some(query) => pipeline.select(query, sink),
        None => pipeline.write(sink),
    };
    let outcome = match options.method {
        Some(method @ (Method::Latex | Method::Text)) if last.is_some_and(|style| style.program.is_nbst) => {
            let mut writer = Writer::new(
                if method == Method::Latex { Format::Latex } else { Format::Text },
                output::Settings { language, method },
            );
            fill(&mut writer).and_then(|()| written(io::stdout().write_all(writer.finish().as_bytes())))
        }
        _ => {
            let mut serializer = Serializer::new(options, io::stdout().lock());
            fill(&mut serializer).and_then(|()| written(serializer.finish().map(drop)))
        }
    };
    report.extend(pipeline.take_messages());
    outcome
}

/// A reader who has had enough is no fault.
fn written(outcome: io::Result<()>) -> Result<(), Diagnostic> {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::fatal("write-failed", format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}
