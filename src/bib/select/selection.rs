//! The entries of one bibliography, taken from an index one key at a time.

#![cfg_attr(not(test), expect(dead_code, reason = "for the biblatex back end"))]

use ahash::AHashMap;

use crate::bib::editable::EditableEntry;
use crate::bib::scan::{BibIndex, IndexedEntry};
use crate::diagnostic::{Diagnostic, Report};

/// A back end selects the cited keys, edits their entries, and then selects the keys that the edited entries name.
/// The entries are copies, so an edit is not seen by other selections from the same index.
pub(crate) struct Selection<'a> {
    index: &'a BibIndex,
    /// The files to look in, as positions among the index's sources. Of two with the same key, the first counts.
    files: Vec<usize>,
    entries: Vec<EditableEntry>,
    /// The position in `entries` for each key, as it was when the entry was selected or added.
    positions: AHashMap<String, usize>,
}

impl<'a> Selection<'a> {
    pub(crate) fn new(index: &'a BibIndex, files: Vec<usize>) -> Self {
        Selection { index, files, entries: Vec::new(), positions: AHashMap::new() }
    }

    /// The entry that `key` stands for in this selection's files, whether or not it is selected.
    pub(crate) fn find(&self, key: &str) -> Option<IndexedEntry<'a>> {
        self.files.iter().find_map(|&file| self.index.with_key(key).find(|entry| entry.file() == file))
    }

    /// Selects the entry with this key, unless that was done before. Returns `None` if no file has it.
    pub(crate) fn select(
        &mut self,
        key: &str,
        report: &mut Report,
    ) -> Result<Option<&mut EditableEntry>, Diagnostic> {
        if let Some(&position) = self.positions.get(key) {
            return Ok(Some(&mut self.entries[position]));
        }
        let Some(found) = self.find(key) else { return Ok(None) };
        Ok(Some(self.add(found.parse(report)?)))
    }

    /// Selects all the entries that are not selected yet, in the order of the files.
    pub(crate) fn select_all(&mut self, report: &mut Report) -> Result<(), Diagnostic> {
        let index = self.index;
        for entry in self.files.clone().into_iter().flat_map(|file| index.entries_of(file)) {
            if !self.positions.contains_key(&*entry.key()) {
                self.add(entry.parse(report)?);
            }
        }
        Ok(())
    }

    /// Adds an entry that the back end has made. It replaces a selected entry with the same key.
    pub(crate) fn add(&mut self, entry: EditableEntry) -> &mut EditableEntry {
        let position = *self.positions.entry(entry.key.clone()).or_insert(self.entries.len());
        match self.entries.get_mut(position) {
            Some(earlier) => *earlier = entry,
            None => self.entries.push(entry),
        }
        &mut self.entries[position]
    }

    /// The entries, in the order in which they were selected or added.
    pub(crate) fn entries_mut(&mut self) -> &mut [EditableEntry] {
        &mut self.entries
    }

    pub(crate) fn into_entries(self) -> Vec<EditableEntry> {
        self.entries
    }
}
