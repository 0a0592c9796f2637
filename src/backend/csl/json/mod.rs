//! CSL-JSON as a database for every kind of style.
//!
//! `read` finds the items and their places in the file, and makes a .bib entry of each. A variable goes into
//! BibTeX's or biblatex's field for it. Where there is none, or that field would lose something, it also goes into
//! `csl-NAME`, which CSL styles prefer. `names`, `dates` and `text` write the values.

mod dates;
mod names;
mod read;
mod text;

pub(crate) use read::as_database;
