//! The second step: keeping the entries that are wanted.
//!
//! By BibTeX's rules this happens during the scan, because the log's messages come in reading order and a
//! `crossref` makes a later entry wanted. [`select`] runs the scan with a visitor that looks each key up in
//! `Citations`, and notes the fields of the wanted entries in an [`EntryTable`]. Its result, [`Selected`], goes on
//! to `resolve`.
//!
//! A `Selection` is for a back end with rules of its own. It takes entries from an index as they are asked
//! for, and lets the back end edit them in between.

mod citations;
mod selection;
mod selector;
mod table;

#[cfg(test)]
pub(crate) use selection::Selection;
pub(super) use selector::{Selected, select};
pub(super) use table::{CROSSREF, EntryRecord, EntryTable, FieldOwners, FieldRecord};
