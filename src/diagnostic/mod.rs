//! A message with a code and a place in a source file, and its renderings.

mod archive;
mod code;
mod github;
mod message;
mod place;
mod printer;
mod render;
mod report;
mod suggest;

pub(crate) use code::Code;
pub use message::{Diagnostic, Level};
pub(crate) use place::Place;
pub(crate) use printer::{MessageFormat, Printer, wants_colour};
pub(crate) use render::{bibtex_excerpt, printable};
pub(crate) use report::{Record, Report, Seen};
pub(crate) use suggest::nearest;
