//! A pipeline's result as bytes, in the way that its last style asks.

use std::io::{self, Write};

use crate::diagnostic::Diagnostic;
use crate::nbst::{Pipeline, Query};
use crate::output::markup::Serializer;
use crate::output::{self, Format, Writer};
use crate::tree::{Method, OutputOptions, Sink};

/// With a `query`, only what that finds.
pub(crate) fn write_result(
    pipeline: &mut Pipeline,
    query: Option<Query>,
    mut out: impl Write,
) -> Result<(), Diagnostic> {
    let last = pipeline.last_style.as_ref();
    let (mut options, is_nbst) =
        last.map(|style| (style.output.clone(), style.program.is_nbst)).unwrap_or_default();
    let (language, is_whole) = (pipeline.settings.language, query.is_none());
    if !is_whole {
        let method = options.method.filter(|&method| method != Method::Latex).or(Some(Method::Xml));
        options = OutputOptions { method, omit_xml_declaration: Some(true), ..OutputOptions::default() };
    }
    let fill = |sink: &mut dyn Sink| match query {
        Some(query) => pipeline.select(query, sink),
        None => pipeline.write(sink),
    };
    match options.method {
        // These know the elements that bibliography styles build.
        Some(method @ (Method::Latex | Method::Text)) if is_whole && (is_nbst || method == Method::Latex) => {
            let format = if method == Method::Latex { Format::Latex } else { Format::Text };
            let mut writer = Writer::new(format, output::Settings { language, method });
            fill(&mut writer)?;
            written(out.write_all(writer.finish().as_bytes()).and_then(|()| out.flush()))
        }
        _ => {
            let mut serializer = Serializer::new(options, out);
            fill(&mut serializer)?;
            written(serializer.finish().map(drop))
        }
    }
}

/// A reader who has had enough is no fault.
pub(crate) fn written(outcome: io::Result<()>) -> Result<(), Diagnostic> {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::fatal("write-failed", format!("cannot write the result: {error}")))
        }
        _ => Ok(()),
    }
}
