//! The one place that tells the back ends apart.

use std::rc::Rc;

use super::bst::{self, BstOptions, Sizes};
use super::nbst::{self, NbstOptions};
use super::section::{Formatted, Section};
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::vm::Observer;
use crate::engine::{LanguageMode, Stylesheet};
use crate::lang::Language;
use crate::render::Format;
use crate::source::Source;

/// A style that is ready to run.
pub(crate) enum LoadedStyle {
    Nbst(Stylesheet),
    Bst(Source, Sizes),
}

/// A style with the options of its back end.
pub(crate) enum Backend<'a> {
    Bst(&'a Source, BstOptions),
    Nbst(&'a Stylesheet, NbstOptions),
}

impl LoadedStyle {
    /// Its back end with the default options, for a document in `language`.
    pub(crate) fn backend(&self, language: Language) -> Backend<'_> {
        match self {
            LoadedStyle::Bst(source, sizes) => Backend::Bst(
                source,
                BstOptions { language, classic: false, biblatex_fields: false, sizes: *sizes },
            ),
            LoadedStyle::Nbst(style) => Backend::Nbst(style, NbstOptions::new(language)),
        }
    }
}

impl Backend<'_> {
    /// For the workbench: lets `observer` watch an nbst style write in this mode and format.
    pub(crate) fn observed(mut self, observer: Rc<dyn Observer>, mode: LanguageMode, format: Format) -> Self {
        if let Backend::Nbst(_, options) = &mut self {
            (options.observer, options.mode, options.format) = (Some(observer), mode, format);
        }
        self
    }

    /// Messages go to `report`; the error is the one that ended the run.
    pub(crate) fn run(&self, section: &Section, report: &mut Report) -> Result<Formatted, Diagnostic> {
        match self {
            Backend::Bst(source, options) => {
                let text = bst::run(source, section, options, report)?;
                Ok(Formatted { text, is_for_latex: true, documents: Vec::new() })
            }
            Backend::Nbst(style, options) => nbst::run(style, section, options, report),
        }
    }
}
