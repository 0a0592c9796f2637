//! What the engine asks of the program that embeds it, its host.
//!
//! A [`Host`] finds the [`Origin`] of each file that a style imports, and reads it into a [`StyleText`]. It may
//! translate a file from another language into nbst; a [`SourceMap`] then makes messages point into the original.
//! Its [`Extensions`] add functions to XPath, and its [`HostDocument`] is an input that is not XML.

mod extensions;
mod origin;
mod text;
mod traits;

pub(crate) use extensions::{ExtensionFunction, Extensions, FunctionBody, NodeFunction};
pub(crate) use origin::{EmbeddedFile, Origin, local_path};
pub(crate) use text::{SourceMap, StyleText};
pub(crate) use traits::{Host, HostDocument, ReadLater};
