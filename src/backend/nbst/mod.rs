//! Runs nbst styles: all that a bibliography adds to the engine.
//!
//! [`run()`] reads a section's databases and shows them to the style as an [`EntryTree`], whose fields `field_nodes`
//! builds when they are first read. `fields_read` tells the reader which fields the style can reach at all. The
//! [`NbstHost`] finds imported files, the `bundled` ones too, and supplies the bibliographic `functions`.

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
