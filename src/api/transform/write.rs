//! A pipeline's result as bytes, in the way that its last style asks.

use std::io::Write;

use crate::diagnostic::Diagnostic;
use crate::engine::tree::{Method, OutputOptions};
use crate::engine::{Pipeline, Query};
use crate::render::Form;
use crate::source::encoding::Encoding;

/// Writes the pipeline's result, or only the part of it that `query` selects.
pub(crate) fn write_result(
    pipeline: &mut Pipeline,
    query: Option<Query>,
    out: impl Write,
) -> Result<(), Diagnostic> {
    let last = pipeline.last_style.as_ref();
    let (options, is_nbst) =
        last.map(|style| (style.output.clone(), style.program.is_nbst)).unwrap_or_default();
    if let Some(query) = query {
        let method = options.method.filter(|&method| method != Method::Latex).or(Some(Method::Xml));
        let bare = OutputOptions { method, omit_xml_declaration: Some(true), ..OutputOptions::default() };
        return Form::Serialized(bare).write(out, |sink| query.write_matches(pipeline, sink)).map(drop);
    }
    let form = Form::choose(&options, is_nbst, None, pipeline.settings.language, Encoding::UTF_8);
    form.write(out, |sink| pipeline.write(sink)).map(drop)
}
