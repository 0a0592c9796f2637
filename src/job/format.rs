//! Some entries of some databases through a style of either kind.

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use super::style::LoadedStyle;
use super::{Form, Settings};
use crate::backend::bst;
use crate::backend::nbst::EntryTree;
use crate::backend::nbst::FieldsRead;
use crate::bib::{Database, Request};
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::tree::Method;
use crate::engine::vm::Observer;
use crate::engine::{self as nbst, Input, Pipeline, Stylesheet};
use crate::lang::Language;
use crate::render::{self as output, Format};
use crate::source::Source;

pub(crate) struct Formatting<'a> {
    pub(crate) databases: &'a [Arc<Source>],
    /// In the order of citation; `*` stands for all the others.
    pub(crate) keys: &'a [&'a [u8]],
    pub(crate) settings: Settings,
    /// Watches an nbst style at work.
    pub(crate) observer: Option<Rc<dyn Observer>>,
}

pub(crate) struct Formatted {
    pub(crate) text: Vec<u8>,
    /// Whether it is for LaTeX to read, and so belongs in the document's encoding. It is in UTF-8 so far.
    pub(crate) is_for_latex: bool,
    /// The files that the style has read with `document()`.
    pub(crate) documents: Vec<PathBuf>,
}

impl Formatting<'_> {
    /// Messages go to `report`; the error is the one that ended the run.
    pub(crate) fn apply(&self, style: &LoadedStyle, report: &mut Report) -> Result<Formatted, Diagnostic> {
        match style {
            LoadedStyle::Nbst(style) => self.apply_nbst(style, report),
            LoadedStyle::Bst(style, sizes) => {
                let (language, biblatex_fields) = (self.language(), self.settings.biblatex_fields);
                let input = bst::Input {
                    sources: self.databases,
                    request: self.request(),
                    language,
                    biblatex_fields,
                    sizes: *sizes,
                };
                Ok(Formatted {
                    text: bst::run(style, &input, report)?,
                    is_for_latex: true,
                    documents: Vec::new(),
                })
            }
        }
    }

    /// A database that holds the cited entries as typed, with all that they need.
    pub(super) fn extract(&self) -> Result<Vec<u8>, Diagnostic> {
        // Its faults are those that the style's own reading has reported.
        Ok(Database::read(self.databases, &self.request(), &mut Report::default())?.extract())
    }

    fn request(&self) -> Request<'_> {
        let Settings { min_crossrefs, classic, limits, .. } = self.settings;
        Request { citations: self.keys, min_crossrefs, classic, ..Request::all(limits) }
    }

    fn language(&self) -> Language {
        self.settings.language.unwrap_or(Language::ENGLISH)
    }

    fn read_for_nbst(&self, fields: &FieldsRead, report: &mut Report) -> Result<Database, Diagnostic> {
        let has_asked = Cell::new(false);
        let may_be_read = |field: &str| {
            has_asked.set(true);
            fields.include(field)
        };
        let request = Request {
            may_be_read: &may_be_read,
            entries_kept_whole: fields.fewest_entries(),
            ..self.request()
        };
        let mut said = Report::default();
        let database = Database::read(self.databases, &request, &mut said);
        if has_asked.get()
            && database.as_ref().is_ok_and(|it| it.kinds().any(|kind| fields.fail_for_type(kind)))
        {
            drop(database);
            return Database::read(self.databases, &self.request(), report);
        }
        report.append(said);
        database
    }

    fn apply_nbst(&self, style: &Stylesheet, report: &mut Report) -> Result<Formatted, Diagnostic> {
        let Settings { mode, limits, format, .. } = self.settings;
        let fields = FieldsRead::of(style, limits);
        let database = self.read_for_nbst(&fields, report)?;
        let entries = EntryTree::new(Arc::new(database), limits).reading_ahead(|| fields.named().clone());
        let input = Input::Entries(Rc::new(entries));
        let mut settings = nbst::Settings::new(self.language(), mode.unwrap_or_default(), limits);
        settings.observer.clone_from(&self.observer);
        let mut pipeline = Pipeline::new(&[style.clone().into()], input, settings);
        let method = style.output.method.unwrap_or(Method::Latex);
        let is_markup = matches!(method, Method::Xml | Method::Html);
        let form = match (format, method) {
            // Such a style has built its own markup, which no `--format` changes.
            _ if is_markup => Form::Serialized(style.output.clone()),
            (Format::Latex, Method::Text) => Form::Composed(Format::Text, self.writing(method)),
            _ => Form::Composed(format, self.writing(method)),
        };
        let mut text = Vec::new();
        let outcome = form.write(&mut text, |sink| pipeline.write(sink));
        pipeline.take_messages(report);
        let documents = pipeline.documents_read();
        if self.settings.ends_process {
            std::mem::forget(pipeline);
        }
        Ok(Formatted {
            text: outcome.map(|()| text)?,
            is_for_latex: format == Format::Latex && !is_markup,
            documents,
        })
    }

    fn writing(&self, method: Method) -> output::Settings {
        output::Settings { language: self.language(), method, encoding: self.settings.document_encoding }
    }
}
