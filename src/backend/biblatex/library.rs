//! The databases of a job.
//!
//! All are scanned at the start, but as in biber a file counts only once a key is looked for in it. Only then do its
//! preambles, its aliases and its faults reach the result.

use std::collections::BTreeMap;
use std::sync::Arc;

use ahash::AHashMap;

use super::context::Context;
use super::control::{Section, comma_list};
use crate::bib::{BibIndex, IndexedEntry};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Source;

/// The files that the data sources of a control file stand for.
#[derive(Default)]
pub(crate) struct DatabaseFiles {
    /// Each file once, in the order of first mention.
    pub(crate) sources: Vec<Arc<Source>>,
    /// For each data source's name, the positions of its files in `sources`, or why it cannot be read.
    pub(crate) by_name: AHashMap<String, Result<Vec<usize>, Diagnostic>>,
}

/// One of a section's databases: the position of its file, or why there is none.
pub(super) type Shelf<'a> = Result<usize, &'a Diagnostic>;

pub(super) struct Library<'a> {
    index: &'a BibIndex,
    files: &'a DatabaseFiles,
    /// The files that have been looked in, in that order.
    opened: Vec<usize>,
    /// For each file, the entries that have `ids`.
    with_aliases: Vec<Vec<IndexedEntry<'a>>>,
    /// For each file, the entries whose keys came before, each with the earlier entry.
    repeated: Vec<Vec<(IndexedEntry<'a>, IndexedEntry<'a>)>>,
    /// The key that each alias in the opened files stands for.
    pub(super) aliases: BTreeMap<String, String>,
}

impl<'a> Library<'a> {
    pub(super) fn new(index: &'a BibIndex, files: &'a DatabaseFiles) -> Self {
        let mut with_aliases = vec![Vec::new(); files.sources.len()];
        index.with_field("ids").into_iter().for_each(|entry| with_aliases[entry.file()].push(entry));
        let mut repeated = vec![Vec::new(); files.sources.len()];
        index.repeated_keys().into_iter().for_each(|pair| repeated[pair.0.file()].push(pair));
        Library { index, files, opened: Vec::new(), with_aliases, repeated, aliases: BTreeMap::new() }
    }

    /// The databases of `section`, in the order in which they are searched.
    pub(super) fn shelves(&self, section: &Section) -> Vec<Shelf<'a>> {
        let mut shelves = Vec::new();
        for found in section.sources.iter().filter_map(|source| self.files.by_name.get(&source.name)) {
            match found {
                Ok(files) => shelves.extend(files.iter().map(|&file| Ok(file))),
                Err(fault) => shelves.push(Err(fault)),
            }
        }
        shelves
    }

    pub(super) fn name_of(&self, file: usize) -> &'a str {
        self.files.sources[file].name()
    }

    /// Whether a key has been looked for in the file that messages call `name`.
    pub(super) fn has_opened(&self, name: &str) -> bool {
        self.opened.iter().any(|&file| self.name_of(file) == name)
    }

    /// The first entry of `file` that has this key.
    pub(super) fn find(&self, file: usize, key: &str) -> Option<IndexedEntry<'a>> {
        self.index.with_key(key).find(|entry| entry.file() == file)
    }

    /// The preambles of the opened files.
    pub(super) fn preambles(&self) -> Vec<String> {
        let mut preambles: Vec<_> =
            self.index.preambles().filter(|(file, _)| self.opened.contains(file)).collect();
        preambles.sort_by_key(|(file, _)| self.opened.iter().position(|opened| opened == file));
        preambles.into_iter().map(|(_, text)| text).collect()
    }

    /// Makes `shelf` count, and returns its file. `all` are the section's databases.
    pub(super) fn open(
        &mut self,
        shelf: Shelf,
        all: &[Shelf],
        context: &mut Context,
    ) -> Result<Option<usize>, Diagnostic> {
        let file = match shelf {
            Ok(file) if self.opened.contains(&file) => return Ok(Some(file)),
            Ok(file) => file,
            Err(fault) => {
                context.report.push(fault.clone().once());
                return Ok(None);
            }
        };
        self.opened.push(file);
        for (later, earlier) in
            self.repeated[file].iter().filter(|(_, earlier)| all.contains(&Ok(earlier.file())))
        {
            let message =
                format!("an earlier entry has the key `{}`, so this one is passed over", later.key());
            let warning = Diagnostic::warning(Code::BibRepeatedKey, message)
                .with_related(self.index.place(earlier.span()), "the earlier entry");
            context.tell(&later.key(), later.span(), warning);
        }
        for entry in std::mem::take(&mut self.with_aliases[file]) {
            self.add_aliases(entry, context)?;
        }
        Ok(Some(file))
    }

    fn add_aliases(&mut self, entry: IndexedEntry, context: &mut Context) -> Result<(), Diagnostic> {
        let entry = entry.parse(|name| name == "ids", &mut context.report)?;
        let Some(ids) = entry.field("ids") else { return Ok(()) };
        for alias in comma_list(&ids.value) {
            let is_real = self.index.with_key(alias).any(|other| self.opened.contains(&other.file()));
            let fault = match self.aliases.get(alias) {
                _ if is_real => "is the key of an entry".to_owned(),
                Some(other) if *other != entry.key => format!("stands for `{other}` already"),
                _ => {
                    self.aliases.insert(alias.to_owned(), entry.key.clone());
                    continue;
                }
            };
            let message = format!("the alias `{alias}` {fault}, so it is passed over");
            context.tell(&entry.key, ids.span, Diagnostic::warning(Code::BibAlias, message));
        }
        Ok(())
    }
}
