//! The back ends, each of which turns cited entries into a bibliography.
//!
//! A [`Section`] holds the databases and the cited keys. A [`Backend`] is a [`LoadedStyle`] with the options of its
//! kind; running it on a section gives a `Formatted` text. `bst` runs BibTeX's styles, and `nbst` runs nbst styles
//! on the engine. `biblatex` does biber's job. It has no style to run, and all its sections come in one control file.
//! `csl` turns CSL styles into nbst styles, and CSL-JSON into .bib entries.

pub(crate) mod biblatex;
pub(crate) mod bst;
pub(crate) mod csl;
mod dispatch;
pub(crate) mod nbst;
mod section;

pub(crate) use dispatch::{Backend, LoadedStyle};
pub(crate) use section::{MIN_CROSSREFS, Section};
