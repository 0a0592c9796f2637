//! The styles and databases that a command names, found and read as `polybib` would.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::backend::{LoadedStyle, csl};
use crate::bib::{Database, Request};
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::Detail;
use crate::field::CONVENTIONS;
use crate::job::FoundStyle;
use crate::limits::Limits;
use crate::source::Source;
use crate::source::search::Wanted;
use crate::source::{InputCache, Inputs};

pub(super) struct Workspace<'a> {
    pub(super) inputs: Inputs<'a>,
    pub(super) limits: Limits,
    /// The folder that relative names start from.
    folder: PathBuf,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(shared: &'a mut InputCache, folder: &Path, limits: Limits) -> Self {
        Workspace { inputs: shared.inputs(folder), limits, folder: folder.to_owned() }
    }

    /// Finds a style in the folder, with or without its extension, or else where `\bibliographystyle` would.
    pub(super) fn find_style(&self, name: &Path) -> Result<FoundStyle, Diagnostic> {
        let near = self.folder.join(name);
        let mut files = [near.clone(), near.with_added_extension("nbst"), near.with_added_extension("bst")];
        let file = files.iter_mut().find(|file| file.extension().is_some() && file.is_file());
        FoundStyle::given(file.map_or(name, |file| file), &self.inputs)
    }

    pub(super) fn style(
        &mut self,
        name: &Path,
        detail: Detail,
        report: &mut Report,
    ) -> Result<LoadedStyle, Diagnostic> {
        self.find_style(name)?.load(&mut self.inputs, self.limits, detail, report)
    }

    /// Reads each database from the folder, or else from the search path.
    pub(super) fn databases(
        &mut self,
        names: &[PathBuf],
        report: &mut Report,
    ) -> Result<Vec<Arc<Source>>, Diagnostic> {
        let read = |name: &PathBuf| {
            let near = self.folder.join(name);
            let far = (!near.exists()).then(|| self.inputs.find(Wanted::Database, name)).flatten();
            let path = far.unwrap_or(near);
            let source = self.inputs.read_database(&path.to_string_lossy(), &path, report)?;
            Ok(csl::as_database(source, report))
        };
        names.iter().map(read).collect()
    }

    /// All the entries of `sources`.
    pub(super) fn entries(
        &self,
        sources: &[Arc<Source>],
        report: &mut Report,
    ) -> Result<Database, Diagnostic> {
        Database::read(sources, &Request::all(self.limits, &CONVENTIONS), report)
    }
}

/// The citations for a run over `keys`. An empty list cites every entry.
pub(super) fn citations(keys: &[String]) -> Vec<&[u8]> {
    if keys.is_empty() { vec![b"*"] } else { keys.iter().map(String::as_bytes).collect() }
}
