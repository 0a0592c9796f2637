//! A .bib file of just the entries that were read, from which BibTeX builds the same bibliography.

use std::collections::BTreeSet;

use ahash::AHashMap;

use super::database::Database;
use super::scan::{RawValue, ValuePart};
use super::select::EntryRecord;
use super::span::Span;

/// The text of a command, and the closing delimiter to add if the text lacks it.
type CommandText = (Span, Option<u8>);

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
        let preambles = self.files.preambles.iter().map(|(_, value)| value);
        let strings =
            self.strings_for(in_place.iter().flat_map(|record| self.values(record)).chain(preambles));

        let mut commands: Vec<CommandText> =
            in_place.iter().map(|record| (record.text, record.missing_delimiter)).collect();
        commands.extend(self.files.preambles.iter().map(|&(text, _)| self.closed(text)));
        commands.extend(strings.iter().filter_map(|&index| self.string_command(index)));
        commands.sort_unstable();

        // BibTeX finds a parent only after its children, and by then a string may mean something else.
        let name = |index: usize| self.files.strings.definitions[index].name;
        let mut in_force: AHashMap<u32, usize> = strings.iter().map(|&index| (name(index), index)).collect();
        for record in early {
            let must_be_repeated = |&index: &usize| in_force.insert(name(index), index) != Some(index);
            let strings = self.strings_for(self.values(record)).into_iter().filter(must_be_repeated);
            commands.extend(strings.filter_map(|index| self.string_command(index)));
            commands.push((record.text, record.missing_delimiter));
        }
        commands.into_iter().map(|command| self.text_of(command)).collect::<Vec<_>>().join(&b'\n')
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

    /// The indices of the definitions that `values` use, directly or not.
    fn strings_for<'a>(&'a self, values: impl Iterator<Item = &'a RawValue>) -> BTreeSet<usize> {
        let (mut needed, mut pending) = (BTreeSet::new(), values.collect::<Vec<_>>());
        while let Some(value) = pending.pop() {
            self.files.each_part(value, |part| {
                let ValuePart::Name(name) = part else { return };
                let name = Span::new(value.span.file, name);
                if let Some(index) = self
                    .files
                    .strings
                    .find(self.files.bytes(name), name)
                    .filter(|&index| needed.insert(index))
                {
                    pending
                        .extend(self.files.strings.definitions[index].typed.as_ref().map(|(_, value)| value));
                }
            });
        }
        needed
    }

    fn string_command(&self, index: usize) -> Option<CommandText> {
        self.files.strings.definitions[index].typed.map(|(text, _)| self.closed(text))
    }

    /// Finds the closing delimiter for a `@string` or `@preamble`, whose recorded text stops before it.
    fn closed(&self, text: Span) -> CommandText {
        let opening = self.files.bytes(text).iter().find(|byte| matches!(byte, b'{' | b'('));
        (text, Some(if opening == Some(&b'(') { b')' } else { b'}' }))
    }

    /// The command's text, without the comments and unusual spaces that are errors to BibTeX.
    fn text_of(&self, (mut rest, close): CommandText) -> Vec<u8> {
        let mut text = Vec::new();
        let (file, end) = (rest.file, rest.end);
        let ignored = &self.files.ignored[self.files.ignored.partition_point(|gap| *gap < rest)..];
        for gap in ignored.iter().take_while(|gap| gap.file == file && gap.end <= end) {
            text.extend_from_slice(self.files.bytes(Span { end: gap.start.max(rest.start), ..rest }));
            rest.start = gap.end.max(rest.start);
        }
        text.extend_from_slice(self.files.bytes(rest));
        text.extend(close.into_iter().chain(*b"\n"));
        text
    }
}
