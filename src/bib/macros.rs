//! `@string` definitions. All are kept, since a value may be expanded after its strings were redefined.

use smallvec::SmallVec;

use super::database::Span;
use super::names::Names;
use super::value::RawValue;

#[derive(Debug)]
pub(super) struct Definition {
    pub(super) name: u32,
    pub(super) text: Vec<u8>,
    /// The command and its value; None if the style made the definition, or if the command is broken.
    pub(super) typed: Option<(Span, RawValue)>,
    /// Where it takes effect; None for the style's, which come before everything.
    from: Option<Span>,
}

#[derive(Debug, Default)]
pub(super) struct Macros {
    pub(super) names: Names,
    /// In reading order.
    pub(super) definitions: Vec<Definition>,
    /// For each name, the indices of its definitions.
    histories: Vec<SmallVec<[usize; 2]>>,
}

impl Macros {
    /// Returns the definition's index.
    pub(super) fn define(&mut self, name: &[u8], text: Vec<u8>, from: Option<Span>) -> usize {
        let (name, index) = (self.names.number(name), self.definitions.len());
        self.histories.resize(self.histories.len().max(name as usize + 1), SmallVec::new());
        self.histories[name as usize].push(index);
        self.definitions.push(Definition { name, text, typed: None, from });
        index
    }

    /// The index of the definition of `name` that holds at `place`.
    #[inline]
    pub(super) fn find(&self, name: &[u8], place: Span) -> Option<usize> {
        let history = &self.histories[self.names.find(name)? as usize];
        let earlier = history.partition_point(|&index| self.definitions[index].from < Some(place));
        history[..earlier].last().copied()
    }
}
