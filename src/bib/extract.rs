//! A .bib file of just the entries that were read, from which BibTeX builds the same bibliography.

use std::collections::BTreeSet;

use ahash::AHashMap;

use super::cursor::Part;
use super::database::{Database, EntryRecord, Span};
use super::value::RawValue;

/// A command's text, and the delimiter to add to it.
type Command = (Span, Option<u8>);

impl Database {
    /// The entries as typed, with their parents, the strings that they use and the preambles.
    /// The database must have been read without a vocabulary, so that it knows the strings of every field.
    pub(crate) fn extract(&self) -> Vec<u8> {
        let parents = self.records.iter().filter_map(|record| record.parent);
        let wanted: BTreeSet<usize> = self.listed.iter().copied().chain(parents).collect();
        let (early, in_place): (Vec<_>, Vec<_>) =
            wanted.into_iter().map(|index| &self.records[index]).partition(|record| record.is_early_parent);
        let preambles = self.preambles.iter().map(|(_, value)| value);
        let strings =
            self.strings_for(in_place.iter().flat_map(|record| self.values(record)).chain(preambles));

        let mut commands: Vec<Command> =
            in_place.iter().map(|record| (record.text, record.unclosed)).collect();
        commands.extend(self.preambles.iter().map(|&(text, _)| self.closed(text)));
        commands.extend(strings.iter().filter_map(|&index| self.string_command(index)));
        commands.sort_unstable();

        // BibTeX finds a parent only after its children, and by then a string may mean something else.
        let name = |index: usize| self.macros.definitions[index].name;
        let mut in_force: AHashMap<u32, usize> = strings.iter().map(|&index| (name(index), index)).collect();
        for record in early {
            let stale = |&index: &usize| in_force.insert(name(index), index) != Some(index);
            let strings = self.strings_for(self.values(record)).into_iter().filter(stale);
            commands.extend(strings.filter_map(|index| self.string_command(index)));
            commands.push((record.text, record.unclosed));
        }
        commands.into_iter().map(|command| self.text_of(command)).collect::<Vec<_>>().join(&b'\n')
    }

    fn values(&self, record: &EntryRecord) -> impl Iterator<Item = &RawValue> {
        let is_own =
            |span: Span| span.file == record.text.file && record.text.range().contains(&span.range().start);
        // A `crossref` to an unlisted parent is no longer among the fields, but lies just behind them.
        let end = self.fields.len().min(record.fields.end + 1);
        self.fields[record.fields.start..end]
            .iter()
            .map(|field| &field.value)
            .filter(move |value| is_own(value.span))
    }

    /// The indices of the definitions that `values` use, directly or not.
    fn strings_for<'a>(&'a self, values: impl Iterator<Item = &'a RawValue>) -> BTreeSet<usize> {
        let (mut needed, mut pending) = (BTreeSet::new(), values.collect::<Vec<_>>());
        while let Some(value) = pending.pop() {
            value.each_part(self, |part| {
                let Part::Name(name) = part else { return };
                let name = Span::new(value.span.file, name);
                if let Some(index) =
                    self.macros.find(self.bytes(name), name).filter(|&index| needed.insert(index))
                {
                    pending.extend(self.macros.definitions[index].typed.as_ref().map(|(_, value)| value));
                }
            });
        }
        needed
    }

    fn string_command(&self, index: usize) -> Option<Command> {
        self.macros.definitions[index].typed.map(|(text, _)| self.closed(text))
    }

    /// For a `@string` or `@preamble`, whose text stops before its closing delimiter.
    fn closed(&self, text: Span) -> Command {
        let opening = self.bytes(text).iter().find(|byte| matches!(byte, b'{' | b'('));
        (text, Some(if opening == Some(&b'(') { b')' } else { b'}' }))
    }

    /// Without the comments and odd spaces that BibTeX would stumble over.
    fn text_of(&self, (mut rest, close): Command) -> Vec<u8> {
        let mut text = Vec::new();
        let (file, end) = (rest.file, rest.end);
        let asides = &self.asides[self.asides.partition_point(|aside| *aside < rest)..];
        for aside in asides.iter().take_while(|aside| aside.file == file && aside.end <= end) {
            text.extend_from_slice(self.bytes(Span { end: aside.start.max(rest.start), ..rest }));
            rest.start = aside.end.max(rest.start);
        }
        text.extend_from_slice(self.bytes(rest));
        text.extend(close.into_iter().chain(*b"\n"));
        text
    }
}
