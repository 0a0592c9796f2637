//! Writes the .bbl that biblatex reads.
//!
//! `file` has its frame: the header, the sections and their lists. `entry` writes one entry, with `names` for its lists
//! of names and `fields` for its other values, all into [`lines::Lines`], which repairs and spells the text.

mod entry;
mod fields;
mod file;
mod lines;
mod names;

pub(super) use file::{BblWriter, write_header};
