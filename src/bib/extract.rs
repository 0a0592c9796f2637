//! A .bib file of just the entries that were read, from which BibTeX builds the same bibliography.

use std::collections::BTreeSet;

use ahash::AHashMap;

use super::database::Database;
use super::scan::RawValue;
use super::select::EntryRecord;
use super::span::Span;

impl Database {
    /// The entries as typed, with their parents, the strings that they use and the preambles.
    /// The database must have been read with every field, so that it knows the strings of every field.
    pub(crate) fn extract(&self) -> Vec<u8> {
        let parents = self.table.records.iter().filter_map(|record| record.parent);
        let wanted: BTreeSet<usize> = self.listed.iter().copied().chain(parents).collect();
        let (early, in_place): (Vec<_>, Vec<_>) = wanted
            .into_iter()
            .map(|index| &self.table.records[index])
            .partition(|record| record.is_early_parent);
        let texts = in_place.iter().map(|record| (record.text, record.missing_delimiter));
        let values = in_place.iter().flat_map(|record| self.values(record));
        let (mut commands, strings) = self.files.with_all_they_need(texts, values);

        // BibTeX finds a parent only after its children, and by then a string may mean something else.
        let name = |index: usize| self.files.strings.definitions[index].name;
        let mut in_force: AHashMap<u32, usize> = strings.iter().map(|&index| (name(index), index)).collect();
        for record in early {
            let must_be_repeated = |&index: &usize| in_force.insert(name(index), index) != Some(index);
            let strings = self.files.strings_for(self.values(record)).into_iter().filter(must_be_repeated);
            commands.extend(strings.filter_map(|index| self.files.string_command(index)));
            commands.push((record.text, record.missing_delimiter));
        }
        self.files.joined(commands)
    }

    /// The values that are typed in the entry itself.
    fn values(&self, record: &EntryRecord) -> impl Iterator<Item = &RawValue> {
        let is_own =
            |span: Span| span.file == record.text.file && record.text.range().contains(&span.range().start);
        // A `crossref` to an unlisted parent is no longer among the fields, but lies just behind them.
        let end = self.table.fields.len().min(record.fields.end + 1);
        self.table.fields[record.fields.start..end]
            .iter()
            .map(|field| &field.value)
            .filter(move |value| is_own(value.span))
    }
}
