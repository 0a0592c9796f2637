//! What a job is to do: its sections, their sources, and the style that chooses the back end.

use std::path::{Path, PathBuf};

use ahash::AHashSet;

use super::auxfile::{self, Citation};
use super::document::{Document, place_citations};
use super::keys;
use super::options::Options;
use super::style::FoundStyle;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::Inputs;
use crate::source::paths::has_extension;
use crate::source::write::reason;

pub(super) struct Plan {
    /// The .aux file, beside which the .bbl and the log go. A list of databases has none.
    pub(super) control_file: Option<PathBuf>,
    pub(super) sections: Vec<PlannedSection>,
    /// None if the .aux file names no style that can be read.
    pub(super) style: Option<FoundStyle>,
    pub(super) document: Document,
}

/// One bibliography of the job, before its databases are read.
pub(super) struct PlannedSection {
    /// Each database's name as the log gives it, and where it was found.
    pub(super) sources: Vec<(String, PathBuf)>,
    pub(super) cited: Cited,
}

pub(super) enum Cited {
    Everything,
    /// Each key once, in the order of first use.
    Keys(Vec<Citation>),
}

impl Cited {
    fn citations(&self) -> &[Citation] {
        match self {
            Cited::Everything => &[],
            Cited::Keys(citations) => citations,
        }
    }

    /// The keys as typed, with `*` for everything.
    pub(super) fn keys(&self) -> impl Iterator<Item = &[u8]> {
        let everything = matches!(self, Cited::Everything).then_some(&b"*"[..]);
        self.citations().iter().map(Citation::key).chain(everything)
    }
}

impl Plan {
    /// The plan for the document that wrote the .aux file at `path`.
    pub(super) fn from_aux(
        path: &Path,
        options: &Options,
        inputs: &mut Inputs,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let top = inputs.read_aux(path, path).map_err(|error| no_aux_file(path, &error))?;
        report.progress(format!("The top-level auxiliary file: {}\n", top.name()));
        let given = options.style.as_deref().map(|name| FoundStyle::given(name, inputs)).transpose()?;
        if let Some(style) = &given {
            report.progress(format!("The style file: {}\n", style.name()));
        }
        let aux = auxfile::read(top, given, inputs, report);
        let document =
            if options.classic { Document::default() } else { Document::read(path, aux.statements) };
        document.files.iter().for_each(|file| inputs.note(file));
        let sections = vec![PlannedSection { sources: aux.databases, cited: Cited::Keys(aux.citations) }];
        Ok(Plan { control_file: Some(path.to_owned()), sections, style: aux.style, document })
    }

    /// The plan for listing all the entries of the databases `names`.
    pub(super) fn from_databases(
        names: &[&PathBuf],
        options: &Options,
        inputs: &Inputs,
    ) -> Result<Self, Diagnostic> {
        let style =
            FoundStyle::given(options.style.as_deref().unwrap_or(Path::new(FoundStyle::DEFAULT)), inputs)?;
        let mut sources = Vec::new();
        for name in names {
            let shown = name.to_string_lossy().into_owned();
            let found = if name.exists() { Some(name.to_path_buf()) } else { inputs.find_database(name) };
            let Some(path) = found else {
                return Err(Diagnostic::fatal(Code::FileUnreadable, format!("cannot find {shown}")));
            };
            sources.push((shown, path));
        }
        let sections = vec![PlannedSection { sources, cited: Cited::Everything }];
        Ok(Plan { control_file: None, sections, style: Some(style), document: Document::default() })
    }

    /// Gives each message about a citation the place of its `\cite`, or failing that of its line in the .aux file.
    pub(super) fn place_citations(&self, report: &mut Report) {
        let in_aux = |wanted: &AHashSet<&str>, legacy| {
            let citations = self.sections.iter().flat_map(|section| section.cited.citations()).rev();
            let keyed = citations.map(|it| (keys::decoded(it.key(), legacy), it));
            keyed
                .filter(|(key, _)| wanted.contains(&**key))
                .map(|(key, it)| (key.into_owned(), it.place()))
                .collect()
        };
        place_citations(report, "aux", || &self.document, in_aux);
    }
}

fn no_aux_file(path: &Path, error: &std::io::Error) -> Diagnostic {
    let fault =
        Diagnostic::fatal(Code::AuxNotFound, format!("cannot read {}: {}", path.display(), reason(error)));
    let stem = path.with_extension("");
    match has_extension(&stem, "tex") {
        true => fault.with_hint(format!("leave out `.tex`: polybib {}", stem.with_extension("").display())),
        false => fault.with_hint("LaTeX writes this file: run it on the document first"),
    }
}
