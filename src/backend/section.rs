//! What every back end is given, and what it gives back.

use std::path::PathBuf;
use std::sync::Arc;

use crate::bib::{Database, Request};
use crate::diagnostic::{Diagnostic, Report};
use crate::field::CONVENTIONS;
use crate::limits::Limits;
use crate::source::Source;

/// How many entries must refer to an uncited one for it to be listed, unless the user says otherwise.
pub(crate) const MIN_CROSSREFS: usize = 2;

/// The citations that make one bibliography, and the databases that they are looked up in.
#[derive(Clone, Copy)]
pub(crate) struct Section<'a> {
    pub(crate) databases: &'a [Arc<Source>],
    /// In the order of citation; `*` stands for all the others.
    pub(crate) keys: &'a [&'a [u8]],
    pub(crate) min_crossrefs: usize,
    pub(crate) limits: Limits,
}

impl<'a> Section<'a> {
    pub(crate) fn new(databases: &'a [Arc<Source>], keys: &'a [&'a [u8]], limits: Limits) -> Self {
        Section { databases, keys, min_crossrefs: MIN_CROSSREFS, limits }
    }

    /// A database that holds the cited entries as typed, with all that they need.
    pub(crate) fn extract(&self, classic: bool) -> Result<Vec<u8>, Diagnostic> {
        // The back end's own reading has reported the faults already.
        Ok(Database::read(self.databases, &self.request(classic), &mut Report::default())?.extract())
    }

    /// The cited entries with all their fields, as an nbst style reads them.
    pub(crate) fn entries(&self, report: &mut Report) -> Result<Database, Diagnostic> {
        Database::read(self.databases, &self.request(false), report)
    }

    pub(super) fn request(&self, classic: bool) -> Request<'a> {
        Request {
            citations: self.keys,
            min_crossrefs: self.min_crossrefs,
            classic,
            ..Request::all(self.limits, &CONVENTIONS)
        }
    }
}

/// A finished bibliography.
pub(crate) struct Formatted {
    pub(crate) text: Vec<u8>,
    /// Whether LaTeX is to read the text, which must then be recoded from UTF-8 to the document's encoding.
    pub(crate) is_for_latex: bool,
    /// The files that the style has read with `document()`.
    pub(crate) documents: Vec<PathBuf>,
}
