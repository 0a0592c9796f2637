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
//! - `BibIndex::build` only scans, once for any number of bibliographies. A `Selection` then parses each key
//!   that it is asked for into an `EditableEntry`. This is for a back end that edits entries and has its own
//!   rules of inheritance, as biblatex does.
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

pub(crate) use database::{Database, Entry, Field};
pub(crate) use request::{BstDialect, Conventions, Dialect, NbstDialect, Request};
pub(crate) use scan::{LogLines, is_identifier_byte, is_white, line_end};

#[cfg(test)]
mod tests;
