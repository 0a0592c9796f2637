//! Styles applied to any input, with a result that is computed as it is read: the library's face of the engine.

mod files;
mod style;
mod tree;
mod write;

pub(crate) use files::Files;
pub use style::{Style, Transform};
pub use tree::{Node, NodeKind, Tree};
pub(crate) use write::write_result;
