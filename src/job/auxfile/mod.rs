//! Reads JOB.aux and the files that it includes.
//!
//! `line` cuts a file into lines, and a line into arguments. [`read`] follows the commands on them, and gives an `Aux`:
//! the [`Citation`]s, the databases, the style, and what the files say about the document's language.

mod line;
mod reader;

pub(super) use reader::{Citation, read};
