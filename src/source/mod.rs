//! Finding, reading, decoding and writing files.
//!
//! `search` finds a file as kpathsea would. Its bytes are a [`Content`], which `encoding` turns into a [`Source`]:
//! UTF-8 text with the name that messages give it. [`Inputs`] does all three for one job, and remembers what was
//! read; the jobs of one call share an [`InputCache`]. `write` replaces a file whole or not at all.
//!
//! A large database can instead be read in [`Pieces`], of which an [`AbridgedText`] keeps only some lines.

mod abridged;
mod content;
pub(crate) mod encoding;
mod file;
mod in_use;
mod inputs;
pub(crate) mod paths;
mod pieces;
pub(crate) mod search;
mod stdout;
pub(crate) mod write;

pub(crate) use abridged::{AbridgedText, Omission};
pub(crate) use content::Content;
pub(crate) use file::Source;
pub(crate) use inputs::{InputCache, Inputs, cannot_read};
pub(crate) use pieces::Pieces;
pub(crate) use stdout::Stdout;
