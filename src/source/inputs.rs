//! The files of a run: where they are, their decoded text, and the list of those read.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::content::is_unchanged;
use super::pieces::{PIECE_SIZE, Pieces};
use super::write::reason;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::encoding::{self, Hints};
use crate::source::paths::{has_extension, shown};
use crate::source::search::{self, Search, Wanted};
use crate::source::{AbridgedText, Content, Source};

/// A database with fewer bytes than this is as quickly read whole.
const SMALLEST_ABRIDGED: u64 = 256 << 10;

/// What the jobs of one call share.
pub(crate) struct InputCache {
    classic: bool,
    search: Search,
    databases: Vec<CachedDatabase>,
}

struct CachedDatabase {
    path: PathBuf,
    hints: Hints,
    source: Arc<Source>,
    messages: Vec<Diagnostic>,
}

impl CachedDatabase {
    fn suits(&self, hints: Hints) -> bool {
        // The language matters only to a guess, and a guess comes with a message.
        let language = if self.messages.is_empty() { self.hints.language } else { hints.language };
        self.hints == Hints { language, ..hints }
    }
}

impl InputCache {
    pub(crate) fn new(classic: bool) -> Self {
        InputCache { classic, search: Search::new(classic), databases: Vec::new() }
    }

    /// The inputs of one job. A file that is not on the search path is looked for in `folder`.
    pub(crate) fn inputs(&mut self, folder: &Path) -> Inputs<'_> {
        Inputs { cache: self, folder: folder.to_owned(), hints: Hints::default(), read: Vec::new() }
    }
}

/// Finds and reads the files of one job, and remembers which it has read.
pub(crate) struct Inputs<'a> {
    cache: &'a mut InputCache,
    folder: PathBuf,
    /// What is known about the encoding of the job's databases.
    pub(crate) hints: Hints,
    /// Each file read: the name that BibTeX's log gives it, and its path.
    read: Vec<(String, PathBuf)>,
}

impl Inputs<'_> {
    pub(crate) fn is_classic(&self) -> bool {
        self.cache.classic
    }

    /// `name` on the search path, or else beside the .aux file.
    pub(crate) fn find(&self, wanted: Wanted, name: &Path) -> Option<PathBuf> {
        let beside = || Some(self.folder.join(name)).filter(|path| !self.is_classic() && path.is_file());
        self.cache.search.find(wanted, name).or_else(beside)
    }

    /// As [`Inputs::find`] for a database, with `kpsewhich` as the last resort.
    pub(crate) fn find_database(&self, name: &Path) -> Option<PathBuf> {
        self.find(Wanted::Database, name).or_else(|| search::ask_kpsewhich(Wanted::Database, &[name]))
    }

    /// The folder of the job's control file.
    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    pub(crate) fn search(&self) -> &Search {
        &self.cache.search
    }

    /// Records that the job depends on a file which was not read through here.
    pub(crate) fn note(&mut self, path: &Path) {
        self.note_as(&path.to_string_lossy(), path);
    }

    fn note_as(&mut self, name: &str, path: &Path) {
        self.read.push((name.to_owned(), path.to_owned()));
    }

    /// Each file read, once.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        let mut seen = ahash::AHashSet::new();
        self.read.iter().map(|(_, path)| path).filter(|path| seen.insert(*path)).cloned().collect()
    }

    /// An .aux file that another includes: in the current folder, or else beside the main one.
    pub(crate) fn read_included_aux(&mut self, name: &Path) -> Option<Source> {
        self.read_aux(name, name).or_else(|_| self.read_aux(name, &self.folder.join(name))).ok()
    }

    /// The file at `path`, which the log calls `name`. It is not decoded, since LaTeX compares keys byte by byte.
    pub(crate) fn read_aux(&mut self, name: &Path, path: &Path) -> std::io::Result<Source> {
        let content = Content::read(path)?;
        let name = name.to_string_lossy();
        self.note_as(&name, path);
        Ok(Source::with_content(
            name,
            if self.is_classic() { content } else { encoding::without_mark(content).0 },
        ))
    }

    /// The file's text, in UTF-8 unless the run is classic.
    pub(crate) fn read(
        &mut self,
        name: &str,
        path: &Path,
        hints: Hints,
        report: &mut Report,
    ) -> Result<Source, Diagnostic> {
        let source = read_whole(name, path, (!self.is_classic()).then_some(hints), report)?;
        self.note_as(name, path);
        Ok(source)
    }

    /// What `abridge` keeps of a large database. If this returns `None`, the file must be read whole.
    pub(crate) fn read_abridged(
        &mut self,
        name: &str,
        path: &Path,
        abridge: impl FnOnce(Pieces<&File>) -> Option<AbridgedText>,
    ) -> Option<Arc<Source>> {
        let before = path.metadata().ok().filter(|it| it.is_file() && it.len() >= SMALLEST_ABRIDGED)?;
        let (file, hints) = (File::open(path).ok()?, (!self.is_classic()).then_some(self.hints));
        let text = abridge(Pieces::new(&file, hints, PIECE_SIZE)?)?;
        let (own_name, own_path) = (name.to_owned(), path.to_owned());
        let read_again = move |report: &mut Report| read_whole(&own_name, &own_path, hints, report);
        let source = Source::abridged(name, text, Box::new(read_again));
        if !is_unchanged(&file, &before).ok()? || !has_commands(&source) {
            return None;
        }
        self.note_as(name, path);
        Some(Arc::new(source))
    }

    /// As [`Inputs::read`], but only once for all the jobs of a call.
    pub(crate) fn read_database(
        &mut self,
        name: &str,
        path: &Path,
        report: &mut Report,
    ) -> Result<Arc<Source>, Diagnostic> {
        let hints = self.hints;
        let fits = |loaded: &CachedDatabase| {
            loaded.path == path && loaded.source.name() == name && loaded.suits(hints)
        };
        if let Some(loaded) = self.cache.databases.iter().find(|loaded| fits(loaded)) {
            report.extend(loaded.messages.iter().cloned());
            let source = Arc::clone(&loaded.source);
            self.note_as(name, path);
            return Ok(source);
        }
        let mut decoding = Report::default();
        let source = Arc::new(self.read(name, path, hints, &mut decoding)?);
        if !self.is_classic() && !has_extension(path, "json") && !has_commands(&source) {
            let note = Diagnostic::note(Code::BibNoEntries, format!("{name} has no `@`, and so no entries"));
            decoding
                .push(note.with_hint("if it was exported, export it again as BibTeX or BibLaTeX").unlogged());
        }
        let messages: Vec<Diagnostic> = decoding.messages().cloned().collect();
        report.extend(messages.iter().cloned());
        let loaded = CachedDatabase { path: path.to_owned(), hints, source: Arc::clone(&source), messages };
        self.cache.databases.push(loaded);
        Ok(source)
    }

    /// Makes the places in `report` name files where they really are, so that an editor can open them.
    pub(crate) fn relocate(&self, report: &mut Report) {
        let moved = self
            .read
            .iter()
            .map(|(name, path)| (name.as_str(), shown(path)))
            .filter(|(name, path)| name != path);
        let moved: ahash::AHashMap<&str, String> = moved.collect();
        if moved.is_empty() {
            return;
        }
        report.edit(|message| {
            for place in message.places_mut() {
                if let Some(path) = moved.get(place.file.as_str()) {
                    place.file.clone_from(path);
                }
            }
        });
    }
}

/// Without `hints`, the bytes are not decoded.
fn read_whole(
    name: &str,
    path: &Path,
    hints: Option<Hints>,
    report: &mut Report,
) -> Result<Source, Diagnostic> {
    let content = Content::read(path).map_err(|error| cannot_read(&shown(path), &error))?;
    Ok(match hints {
        Some(hints) => encoding::decode(name, content, hints, report),
        None => Source::with_content(name, content),
    })
}

fn has_commands(database: &Source) -> bool {
    memchr::memchr(b'@', database.bytes()).is_some()
}

pub(crate) fn cannot_read(name: &str, error: &std::io::Error) -> Diagnostic {
    Diagnostic::fatal(Code::FileUnreadable, format!("cannot read {name}: {}", reason(error)))
}
