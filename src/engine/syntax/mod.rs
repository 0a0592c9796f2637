//! A style's files as trees of elements that know where they were typed.
//!
//! `read` turns the text of one file into an [`Element`] tree. Each element has the [`Setting`] that it inherits:
//! its file, its namespaces and its version. `fast_read` is a faster reader for the host's own files.
//! [`Modules`] follows `import` and `include` with the host's help, and lists every top-level element as a
//! [`Declaration`] with its import precedence. Expressions stay text here.

mod attributes;
mod controls;
mod element;
mod fast_read;
mod imports;
mod read;

pub(super) use attributes::{Piece, pieces};
pub(crate) use attributes::{expressions_in, language_named, outside_literals};
pub(crate) use element::{Child, Element, NBST_NAMESPACE, Setting};
pub(super) use imports::{Declaration, Modules};
