//! `@string` definitions. All are kept, since a value may be expanded after its strings were redefined.

use smallvec::SmallVec;

use super::names::NameTable;
use super::value::RawValue;
use crate::bib::span::Span;

#[derive(Debug)]
pub(crate) struct StringDefinition {
    /// The number of the string's name.
    pub(crate) name: u32,
    /// What the string stands for, with the strings that it uses expanded.
    pub(crate) text: Vec<u8>,
    /// The `@string` command and its value. A predefined string has none, and neither has a broken command.
    pub(crate) typed: Option<(Span, RawValue)>,
    /// Where the definition takes effect. It is `None` for a predefined string, which comes before all files.
    from: Option<Span>,
}

#[derive(Debug, Default)]
pub(crate) struct StringTable {
    pub(super) names: NameTable,
    /// All definitions, in reading order.
    pub(crate) definitions: Vec<StringDefinition>,
    /// For each name, the indices of its definitions.
    by_name: Vec<SmallVec<[usize; 2]>>,
}

impl StringTable {
    /// Adds a definition that takes effect at `from`, and returns its index.
    pub(crate) fn define(&mut self, name: &[u8], text: Vec<u8>, from: Option<Span>) -> usize {
        let (name, index) = (self.names.number(name), self.definitions.len());
        self.by_name.resize(self.by_name.len().max(name as usize + 1), SmallVec::new());
        self.by_name[name as usize].push(index);
        self.definitions.push(StringDefinition { name, text, typed: None, from });
        index
    }

    /// The index of the definition of `name` that is in force at `place`.
    #[inline]
    pub(crate) fn find(&self, name: &[u8], place: Span) -> Option<usize> {
        let indices = &self.by_name[self.names.find(name)? as usize];
        let earlier = indices.partition_point(|&index| self.definitions[index].from < Some(place));
        indices[..earlier].last().copied()
    }

    /// What `name` stands for after the last file.
    pub(crate) fn last_text(&self, name: &[u8]) -> Option<&[u8]> {
        let last = self.by_name[self.names.find(name)? as usize].last()?;
        Some(&self.definitions[*last].text)
    }
}
