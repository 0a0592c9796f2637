//! Lists of names, and the parts of a name.

mod advice;
mod east_asian;
mod keyed;
mod parts;
mod plain;
mod words;
mod write;

pub(super) use advice::separator_advice;
pub(super) use plain::in_bibtex_form;
pub(super) use write::write;
