//! The back ends: each turns entries into a bibliography.

pub(crate) mod bst;
pub(crate) mod nbst;
