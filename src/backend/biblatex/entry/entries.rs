//! The entries of one section.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Index, IndexMut};

use ahash::AHashMap;

use super::names::PartWidths;
use super::record::Entry;
use crate::backend::biblatex::text::compose;

pub(crate) type EntryId = usize;

#[derive(Default)]
pub(crate) struct Entries {
    /// The cited entries, and all that they refer to.
    all: Vec<Entry>,
    ids: AHashMap<String, EntryId>,
    /// Those that go into the .bbl, in the order that ties are left in.
    listed: Vec<EntryId>,
    is_listed: Vec<bool>,
    /// The aliases that are in use, each with the key that it stands for.
    pub(crate) aliases: BTreeMap<String, String>,
    /// The cited keys that no database has.
    pub(crate) missing: BTreeSet<String>,
    /// How many lists of names have been given an id.
    pub(crate) name_lists: usize,
    pub(crate) part_widths: PartWidths,
}

impl Entries {
    /// Adds an entry, which replaces any with its key.
    pub(crate) fn add(&mut self, entry: Entry) -> EntryId {
        let id = *self.ids.entry(entry.key.clone()).or_insert(self.all.len());
        match self.all.get_mut(id) {
            Some(earlier) => *earlier = entry,
            None => {
                self.all.push(entry);
                self.is_listed.push(false);
            }
        }
        id
    }

    /// The entry that a key or an alias stands for. The key may be decomposed, as the text of a field is.
    pub(crate) fn find(&self, key: &str) -> Option<EntryId> {
        let key = compose(key);
        self.ids.get(&*key).or_else(|| self.ids.get(self.aliases.get(&*key)?)).copied()
    }

    pub(crate) fn ids(&self) -> std::ops::Range<EntryId> {
        0..self.all.len()
    }

    pub(crate) fn listed(&self) -> &[EntryId] {
        &self.listed
    }

    pub(crate) fn is_listed(&self, id: EntryId) -> bool {
        self.is_listed[id]
    }

    /// Lists an entry, unless it is listed already.
    pub(crate) fn list(&mut self, id: EntryId) {
        if !std::mem::replace(&mut self.is_listed[id], true) {
            self.listed.push(id);
        }
    }

    /// An entry to change, and another to read. `None` if they are the same.
    pub(crate) fn pair(&mut self, changed: EntryId, read: EntryId) -> Option<(&mut Entry, &Entry)> {
        self.all.get_disjoint_mut([changed, read]).ok().map(|[changed, read]| (changed, &*read))
    }
}

impl Index<EntryId> for Entries {
    type Output = Entry;

    fn index(&self, id: EntryId) -> &Entry {
        &self.all[id]
    }
}

impl IndexMut<EntryId> for Entries {
    fn index_mut(&mut self, id: EntryId) -> &mut Entry {
        &mut self.all[id]
    }
}
