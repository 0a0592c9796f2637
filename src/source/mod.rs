//! Finding, reading, decoding and writing files.
//!
//! `search` finds a file as kpathsea would. Its bytes are a [`Content`], which `encoding` turns into a [`Source`]:
//! UTF-8 text with the name that messages give it. [`Inputs`] does all three for one job, and remembers what was
//! read; the jobs of one call share an [`InputCache`]. `write` replaces a file whole or not at all.

mod content;
pub(crate) mod encoding;
mod file;
mod inputs;
pub(crate) mod paths;
pub(crate) mod search;
pub(crate) mod write;

pub(crate) use content::Content;
pub(crate) use file::Source;
pub(crate) use inputs::{InputCache, Inputs, cannot_read};
