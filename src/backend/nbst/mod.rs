//! What nbst adds to the engine for bibliographies.

mod bundled;
pub(crate) mod elements;
mod entry_tree;
mod field_nodes;
mod fields_read;
pub(crate) mod functions;
mod prefetch;
mod run;
mod tree_names;

pub(crate) use bundled::Bundled;
pub(crate) use entry_tree::{EntryTree, element_name};
pub(crate) use run::{NbstOptions, run};
