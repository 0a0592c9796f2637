//! The reader of .bib files, in three steps.
//!
//! `scan` finds the commands of each file, checks their syntax and keeps the strings and preambles. `select`
//! keeps the entries that are wanted. `resolve` lets them inherit fields, and reports the keys that have no entry.
//! A value stays in its file until somebody reads it. What values mean is the business of `field`.
//!
//! There are two ways in:
//!
//! - [`Database::read`] runs all three steps by BibTeX's rules. A [`Request`] names the cited keys and the
//!   [`Dialect`], and the result is read through [`Entry`] and [`Field`]. The bst and nbst back ends use this.
//! - [`BibIndex::build`] only scans, once for any number of bibliographies. An [`IndexedEntry`] is then parsed
//!   into an [`EditableEntry`] when it is wanted. The biblatex back end uses this, since it edits entries and has
//!   its own rules of inheritance.
//!
//! For the first way, [`CitedOnly`] can leave the other entries out of a large file while it is read.
//!
//! A database in another format comes in through `converted_source`, and can then be read in either way.

mod convert;
mod database;
mod editable;
mod extract;
mod request;
mod resolve;
mod scan;
mod select;
mod span;

pub(crate) use convert::converted_source;
pub(crate) use database::{Database, Entry, Field};
pub(crate) use editable::{EditableEntry, EditableField};
pub(crate) use request::{BstDialect, Conventions, Dialect, NbstDialect, Request};
pub(crate) use scan::{BibIndex, IndexedEntry, LogLines, is_identifier_byte, is_white, line_end};
pub(crate) use select::CitedOnly;
pub(crate) use span::Span;

#[cfg(test)]
mod tests;
