//! Finding, reading and decoding files.

mod content;
pub(crate) mod encoding;
mod file;
pub(crate) mod paths;
pub(crate) mod search;

pub(crate) use content::Content;
pub(crate) use file::Source;
