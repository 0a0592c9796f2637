//! All that the library exports.
//!
//! A [`Job`] does what the `polybib` program does. A [`Database`] gives the entries of .bib files. `transform` runs
//! styles over a database or XML. Each is a thin, stable wrapper around the layers below, which stay private.

mod database;
mod job;
pub(crate) mod transform;

pub use database::{Database, Entry};
pub use job::Job;
