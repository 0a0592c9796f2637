//! What nbst adds to the engine for bibliographies.

mod bundled;
pub(crate) mod elements;
mod entry_tree;
mod field_nodes;
mod fields_read;
mod functions;
mod host;
mod prefetch;
mod run;
mod tree_names;

pub(crate) use bundled::Bundled;
pub(crate) use entry_tree::{EntryTree, element_name};
pub(crate) use host::{ENTRY_DEPTH, FIELD_DEPTH, NbstHost, entry_key};
pub(crate) use run::{NbstOptions, run};
