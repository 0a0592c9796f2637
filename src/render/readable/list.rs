//! A bibliography whose TeX has been read.

use crate::lang::Language;
use crate::tex::Piece;

pub(super) struct ReadableList {
    pub(super) heading: String,
    pub(super) language: Language,
    /// In the order in which the style wrote them.
    pub(super) parts: Vec<Part>,
}

pub(super) enum Part {
    /// What the style wrote outside any item.
    Text(Vec<Piece>),
    Heading(Vec<Piece>),
    Entries(Vec<ReadableEntry>),
}

/// An entry, whose links are all safe to follow.
pub(super) struct ReadableEntry {
    pub(super) key: String,
    pub(super) language: Language,
    pub(super) label: EntryLabel<Vec<Piece>>,
    pub(super) body: Vec<Piece>,
}

#[derive(Debug, PartialEq)]
pub(super) enum EntryLabel<T> {
    Number(usize),
    Given(T),
    /// A label with its own brackets or period.
    Marker(T),
    /// The entry is cited by its authors and year, and shows no label.
    None,
}
