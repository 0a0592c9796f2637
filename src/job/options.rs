//! What a caller may decide about a run.

use std::path::PathBuf;

use crate::engine::LanguageMode;
use crate::lang::Language;
use crate::limits::Limits;
use crate::render::Format;
use crate::source::encoding::Encoding;

pub(crate) const MIN_CROSSREFS: usize = 2;

/// How entries become text. What is None is left to the document.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) classic: bool,
    pub(crate) language: Option<Language>,
    pub(crate) mode: Option<LanguageMode>,
    pub(crate) format: Format,
    pub(crate) document_encoding: Encoding,
    pub(crate) min_crossrefs: usize,
    pub(crate) biblatex_fields: bool,
    pub(crate) limits: Limits,
    /// Whether the process ends after this job, and so frees its memory faster than the job could.
    pub(crate) ends_process: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            classic: false,
            language: None,
            mode: None,
            format: Format::Latex,
            document_encoding: Encoding::UTF_8,
            min_crossrefs: MIN_CROSSREFS,
            biblatex_fields: false,
            limits: Limits::default(),
            ends_process: false,
        }
    }
}

/// Where a result goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    File(PathBuf),
    /// Back to the caller, which for the program means standard output.
    Caller,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) settings: Settings,
    /// In place of `\bibstyle`.
    pub(crate) style: Option<PathBuf>,
    /// That of the databases.
    pub(crate) encoding: Option<Encoding>,
    /// That of the .bbl, whatever the document says.
    pub(crate) output_encoding: Option<Encoding>,
    /// Whether files are written only where `openout_any` allows.
    pub(crate) obeys_openout: bool,
    pub(crate) output: Option<Destination>,
    pub(crate) strict: bool,
    pub(crate) check: bool,
    pub(crate) depfile: Option<PathBuf>,
    pub(crate) extract: Option<Destination>,
}
