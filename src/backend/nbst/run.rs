//! Runs an nbst style on the entries of a section.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use super::entry_tree::EntryTree;
use super::fields_read::FieldsRead;
use crate::backend::section::{Formatted, Section};
use crate::bib::{Database, Dialect, NbstDialect, Request};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::tree::Method;
use crate::engine::vm::Observer;
use crate::engine::{Input, LanguageMode, Pipeline, Settings, Stylesheet};
use crate::lang::Language;
use crate::render::{DocumentFonts, Form, Format, unknown_element};
use crate::source::encoding::Encoding;

pub(crate) struct NbstOptions {
    /// The language of the document, which decides the sort order.
    pub(crate) language: Language,
    /// The language that a CSL style asks for, in which it then runs.
    pub(crate) style_language: Option<Language>,
    /// The section's entries, if they have been read already.
    pub(crate) entries: Option<Arc<Database>>,
    pub(crate) mode: LanguageMode,
    pub(crate) format: Format,
    pub(crate) parameters: Vec<(String, String)>,
    /// Whether an element that no writer knows gets a warning. Stored tests of styles were made without it.
    pub(crate) warns_of_dropped: bool,
    /// The encoding in which LaTeX will read the result.
    pub(crate) encoding: Encoding,
    pub(crate) fonts: DocumentFonts,
    /// Watches the style at work.
    pub(crate) observer: Option<Rc<dyn Observer>>,
    /// Whether the process ends after this run. The run then saves the time of freeing its trees.
    pub(crate) ends_process: bool,
}

impl NbstOptions {
    pub(crate) fn new(language: Language) -> Self {
        let (mode, format, encoding) = (LanguageMode::default(), Format::Latex, Encoding::UTF_8);
        NbstOptions {
            language,
            style_language: None,
            entries: None,
            mode,
            format,
            parameters: Vec::new(),
            warns_of_dropped: false,
            encoding,
            fonts: DocumentFonts::default(),
            observer: None,
            ends_process: false,
        }
    }
}

/// Messages go to `report`; the error is the one that ended the run.
pub(crate) fn run(
    style: &Stylesheet,
    section: &Section,
    options: &NbstOptions,
    report: &mut Report,
) -> Result<Formatted, Diagnostic> {
    let limits = section.limits;
    let fields = FieldsRead::of(style, limits);
    let database = match &options.entries {
        Some(entries) => Arc::clone(entries),
        None => Arc::new(read_entries(section, &fields, report)?),
    };
    let entries = EntryTree::new(database.clone(), limits).with_prefetching(|| fields.named().clone());
    let input = Input::Host(Rc::new(entries));
    let mut settings =
        Settings::new(options.style_language.unwrap_or(options.language), options.mode, limits);
    settings.parameters.clone_from(&options.parameters);
    let mut pipeline = Pipeline::observed(&[style.clone().into()], input, settings, options.observer.clone());

    let form = Form::choose(&style.output, true, Some(options.format), options.language, options.encoding);
    let form = form.for_document(options.fonts, database);
    let is_for_latex = options.format == Format::Latex && matches!(form, Form::Composed(..));
    let mut text = Vec::new();
    let outcome = form.write_to_memory(&mut text, |sink| pipeline.write(sink));
    pipeline.take_messages(report);
    let documents = pipeline.documents_read();
    if options.ends_process {
        std::mem::forget(pipeline);
    }
    let dropped = outcome?;
    if options.warns_of_dropped && style.output.method == Some(Method::Latex) {
        for name in dropped {
            let mut warning = unknown_element(Code::ElementDropped, &name);
            warning.0.place = style.place_of_result(&name);
            report.push(warning);
        }
    }
    Ok(Formatted { text, is_for_latex, documents })
}

/// Reads only the fields that the style can ask for. If an entry's type makes that unknowable, it reads them all.
fn read_entries(section: &Section, fields: &FieldsRead, report: &mut Report) -> Result<Database, Diagnostic> {
    let has_asked = Cell::new(false);
    let may_be_read = |field: &str| {
        has_asked.set(true);
        fields.include(field)
    };
    let request = Request {
        dialect: Dialect::Nbst(NbstDialect {
            may_be_read: &may_be_read,
            entries_kept_whole: fields.fewest_entries(),
            ..NbstDialect::EVERY_FIELD
        }),
        ..section.request(false)
    };
    let mut messages = Report::default();
    let database = Database::read(section.databases, &request, &mut messages);
    if has_asked.get() && database.as_ref().is_ok_and(|it| it.kinds().any(|kind| fields.fail_for_type(kind)))
    {
        drop(database);
        return section.entries(report);
    }
    report.append(messages);
    database
}
