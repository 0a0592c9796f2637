//! Tool mode, which writes a .bib file in place of a .bbl.
//!
//! The entries are read twice: with their types, to be checked and sorted, and as text, to be written. So no field
//! is lost for being unknown or faulty. `values` rewrites names and dates, and `layout` writes the file.

mod layout;
mod values;

pub(super) use layout::write_database;
