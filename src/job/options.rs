//! What a caller may decide about a job.

use std::path::PathBuf;

use crate::backend::biblatex::Switch;
use crate::engine::LanguageMode;
use crate::lang::Language;
use crate::limits::Limits;
use crate::render::Format;
use crate::source::encoding::Encoding;

/// Where a result goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    File(PathBuf),
    /// Back to the caller, which for the program means standard output.
    Caller,
}

/// The options of the command line. Where one is None, the document decides.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub(crate) classic: bool,
    /// The style to use in place of `\bibstyle`.
    pub(crate) style: Option<PathBuf>,
    pub(crate) language: Option<Language>,
    pub(crate) mode: Option<LanguageMode>,
    pub(crate) format: Format,
    /// Names and values for the style's top-level parameters. They override the document's.
    pub(crate) parameters: Vec<(String, String)>,
    pub(crate) min_crossrefs: Option<usize>,
    pub(crate) biblatex_fields: bool,
    pub(crate) limits: Limits,
    /// The encoding of the databases.
    pub(crate) encoding: Option<Encoding>,
    /// The encoding of the .bbl.
    pub(crate) output_encoding: Option<Encoding>,
    pub(crate) output: Option<Destination>,
    pub(crate) extract: Option<Destination>,
    pub(crate) depfile: Option<PathBuf>,
    pub(crate) strict: bool,
    pub(crate) check: bool,
    /// Those of biber's options that were given.
    pub(crate) biber: Vec<Switch>,
    /// Whether every job is a biblatex document, as it is for a program called `biber`.
    pub(crate) is_biber: bool,
    /// Whether files are written only where `openout_any` allows.
    pub(crate) obeys_openout: bool,
    /// Whether the process ends after this job. The job then saves the time of freeing its memory.
    pub(crate) ends_process: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            classic: false,
            style: None,
            language: None,
            mode: None,
            format: Format::Latex,
            parameters: Vec::new(),
            min_crossrefs: None,
            biblatex_fields: false,
            limits: Limits::default(),
            encoding: None,
            output_encoding: None,
            output: None,
            extract: None,
            depfile: None,
            strict: false,
            check: false,
            biber: Vec::new(),
            is_biber: false,
            obeys_openout: false,
            ends_process: false,
        }
    }
}
