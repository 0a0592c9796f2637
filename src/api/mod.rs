//! All that the library exports.

mod database;
mod job;
pub(crate) mod transform;

pub use database::{Database, Entry};
pub use job::Job;
