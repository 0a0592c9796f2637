//! A message with a code and a place in a source file, and its renderings.

mod archive;
mod content;
mod github;
mod message;
mod printer;
mod render;
mod report;
mod source;
mod suggest;

pub(crate) use content::Content;
pub use message::{Diagnostic, Level};
pub(crate) use printer::{MessageFormat, Printer, wants_colour};
pub(crate) use render::{bibtex_excerpt, printable};
pub(crate) use report::{Record, Report, Seen};
pub(crate) use source::{Place, Source};
pub(crate) use suggest::nearest;
