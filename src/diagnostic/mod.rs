//! A message with a code and a place in a source file, and its renderings.

mod message;
mod report;
mod source;
mod suggest;

pub use message::{Diagnostic, Level};
pub(crate) use report::{Record, Report};
pub(crate) use source::{Place, Source};
pub(crate) use suggest::nearest;
