//! Messages: what they hold, how a run gathers them, and how they are shown.
//!
//! Whatever goes wrong becomes a [`Diagnostic`] with a [`Level`], a stable [`Code`] and a [`Place`]. A run pushes them
//! to a [`Report`], which moves the older ones to a temporary file, its `archive`, when there are very many. At the
//! end a [`Printer`] writes them to standard error, as `render` or `github` spells them.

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
pub(crate) use message::Record;
pub use message::{Diagnostic, Level};
pub(crate) use place::Place;
pub(crate) use printer::{MessageFormat, Printer, wants_colour};
pub(crate) use render::{bibtex_excerpt, printable};
pub(crate) use report::{Report, Seen};
pub(crate) use suggest::nearest;
