//! Where the selected entries and their fields stand in the files.

use std::borrow::Cow;
use std::ops::Range;

use crate::bib::scan::{NameTable, RawValue};
use crate::bib::span::Span;

/// The number of the field name `crossref`.
pub(crate) const CROSSREF: u32 = 0;

#[derive(Debug, Default)]
pub(crate) struct EntryTable {
    pub(crate) field_names: NameTable,
    pub(crate) types: NameTable,
    /// The entries, in the order in which they were read.
    pub(crate) records: Vec<EntryRecord>,
    /// The fields of all entries. Each entry has one range of them.
    pub(crate) fields: Vec<FieldRecord>,
}

impl EntryTable {
    pub(crate) fn fields_of(&self, record: &EntryRecord) -> &[FieldRecord] {
        &self.fields[record.fields.clone()]
    }
}

#[derive(Debug)]
pub(crate) struct EntryRecord {
    /// The key as it is cited, or as it is typed if the entry is not cited by name.
    pub(crate) key: Box<[u8]>,
    pub(crate) typed_key: Span,
    /// The number of the entry's type in [`EntryTable::types`].
    pub(crate) entry_type: u32,
    /// From the `@` to the closing delimiter. In a broken entry it ends with the last valid field.
    pub(crate) text: Span,
    /// The closing delimiter that `text` lacks, if the entry is broken.
    pub(crate) missing_delimiter: Option<u8>,
    /// The entry's range of [`EntryTable::fields`].
    pub(crate) fields: Range<usize>,
    /// The index of the entry that the `crossref` field names.
    pub(crate) parent: Option<usize>,
    /// The key that `crossref` names, as cited, if it has no entry and BibTeX mistakes another entry for it.
    pub(crate) mistaken_key: Option<Box<[u8]>>,
    /// Whether the entry stands before all the entries that refer to it, where BibTeX does not find it.
    pub(crate) is_early_parent: bool,
}

impl EntryRecord {
    /// The key as text, for a message.
    pub(crate) fn shown_key(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.key)
    }

    /// From the `@` to the end of the key.
    pub(crate) fn heading(&self) -> Span {
        Span { end: self.typed_key.end, ..self.text }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldRecord {
    /// The number of the field's name in [`EntryTable::field_names`].
    pub(crate) name: u32,
    /// The position of the name in the value's file.
    pub(super) name_start: u32,
    pub(crate) value: RawValue,
}

impl FieldRecord {
    /// From the field's name to the end of its value.
    pub(crate) fn span(&self) -> Span {
        Span { start: self.name_start, ..self.value.span }
    }
}

/// For each field name, the latest entry that had it. This finds a repeated field without a search.
#[derive(Default)]
pub(crate) struct FieldOwners(Vec<usize>);

impl FieldOwners {
    const NOBODY: usize = usize::MAX;

    /// Notes that `entry` has the field `name`. Returns false if it had it already.
    #[inline]
    pub(crate) fn claim(&mut self, name: u32, entry: usize) -> bool {
        if self.0.len() <= name as usize {
            self.0.resize(name as usize + 1, FieldOwners::NOBODY);
        }
        std::mem::replace(&mut self.0[name as usize], entry) != entry
    }
}
