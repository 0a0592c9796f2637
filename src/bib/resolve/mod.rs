//! The third step: BibTeX's rules for `crossref`, and for which entries are listed.
//!
//! [`resolve`] takes the selected entries, gives each child the fields of its parent, and returns the entries of
//! the bibliography in order. For a key that has no entry, `spelling` suggests the one that was meant.
//!
//! biblatex's rules of inheritance are not here. Each document states them in its control file, so that back end
//! applies them itself, to editable entries.

mod resolver;
mod spelling;

pub(super) use resolver::resolve;
