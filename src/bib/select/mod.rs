//! The second step: keeping the entries that are wanted.
//!
//! By BibTeX's rules this happens during the scan, because the log's messages come in reading order and a
//! `crossref` makes a later entry wanted. [`select`] runs the scan with a visitor that looks each key up in
//! `Citations`, and notes the fields of the wanted entries in an [`EntryTable`]. Its result, [`Selected`], goes on
//! to `resolve`.

mod citations;
mod selector;
mod table;

pub(crate) use citations::CitedOnly;
pub(super) use selector::{Selected, select};
pub(super) use table::{CROSSREF, EntryRecord, EntryTable, FieldOwners, FieldRecord};
