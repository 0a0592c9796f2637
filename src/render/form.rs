//! A result tree as bytes.

use std::io::Write;
use std::sync::Arc;

use super::compose::Composed;
use super::format::{DocumentFonts, Format, RenderSettings};
use super::render_thread::Writer;
use crate::bib::Database;
use crate::diagnostic::Diagnostic;
use crate::engine::serialize::Serializer;
use crate::engine::tree::{Method, OutputOptions, Sink};
use crate::lang::Language;
use crate::source::encoding::Encoding;
use crate::source::write::written;

pub(crate) enum Form {
    /// By a writer that knows the elements which bibliography styles build.
    Composed(Format, RenderSettings),
    /// By one of XSLT's output methods.
    Serialized(OutputOptions),
}

impl Form {
    /// The form for the result of a style with these `output` options. `format` is what a job asks for; a plain
    /// transformation asks for none, and then XSLT's rules hold for any style that is not in nbst.
    pub(crate) fn choose(
        output: &OutputOptions,
        is_nbst: bool,
        format: Option<Format>,
        language: Language,
        encoding: Encoding,
    ) -> Self {
        let composed = |format, method| {
            Form::Composed(format, RenderSettings { encoding, ..RenderSettings::new(language, method) })
        };
        match (output.method, format) {
            // Such a style has built its own markup, which no format changes.
            (Some(Method::Xml | Method::Html), _) | (None, None) => Form::Serialized(output.clone()),
            (Some(Method::Text), None) if !is_nbst => Form::Serialized(output.clone()),
            (Some(Method::Text), None | Some(Format::Latex)) => composed(Format::Text, Method::Text),
            (method, format) => composed(format.unwrap_or(Format::Latex), method.unwrap_or(Method::Latex)),
        }
    }

    /// The same form, for a bibliography of the entries in `database` and a document with these `fonts`.
    pub(crate) fn for_document(self, fonts: DocumentFonts, database: Arc<Database>) -> Self {
        match self {
            Form::Composed(format, settings) => {
                Form::Composed(format, RenderSettings { fonts, database: Some(database), ..settings })
            }
            serialized => serialized,
        }
    }

    /// As [`Form::write`], but puts the bytes in `text`, which is empty. A composed result is moved there, not copied.
    pub(crate) fn write_to_memory(
        self,
        text: &mut Vec<u8>,
        fill: impl FnOnce(&mut dyn Sink) -> Result<(), Diagnostic>,
    ) -> Result<Vec<String>, Diagnostic> {
        let Form::Composed(format, settings) = self else { return self.write(text, fill) };
        let composed = compose(format, settings, fill)?;
        *text = composed.text.into_bytes();
        Ok(composed.unknown_elements)
    }

    /// Writes to `out` the tree that `fill` sends. Returns the names of the elements that the writer did not know.
    pub(crate) fn write(
        self,
        mut out: impl Write,
        fill: impl FnOnce(&mut dyn Sink) -> Result<(), Diagnostic>,
    ) -> Result<Vec<String>, Diagnostic> {
        match self {
            Form::Composed(format, settings) => {
                let Composed { text, unknown_elements } = compose(format, settings, fill)?;
                written("the result", out.write_all(text.as_bytes()).and_then(|()| out.flush()))?;
                Ok(unknown_elements)
            }
            Form::Serialized(options) => {
                let mut serializer = Serializer::new(options, out);
                fill(&mut serializer)?;
                written("the result", serializer.finish().map(drop)).map(|()| Vec::new())
            }
        }
    }
}

fn compose(
    format: Format,
    settings: RenderSettings,
    fill: impl FnOnce(&mut dyn Sink) -> Result<(), Diagnostic>,
) -> Result<Composed, Diagnostic> {
    let mut writer = Writer::new(format, settings);
    fill(&mut writer)?;
    Ok(writer.finish())
}
