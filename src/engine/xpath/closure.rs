//! The form that compiled expressions take: closures over the forest, the host's environment and the focus.

use crate::engine::tree::{Forest, NodeId};

/// The context node with its place in the current list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Focus {
    pub(crate) node: NodeId,
    pub(crate) position: u32,
    /// The length of the list. It is 0 where no expression can call `last()`, so that the list need not be read to its end.
    pub(crate) size: u32,
}

impl Focus {
    pub(crate) fn on(node: NodeId) -> Self {
        Focus { node, position: 1, size: 1 }
    }
}

/// A compiled expression that gives a `T`.
pub(crate) type Fun<E, T> = Box<dyn Fn(&mut Forest, &E, Focus) -> T>;

/// Boxes a closure; it is here so that the closure's argument types are inferred.
pub(crate) fn fun<E, T>(closure: impl Fn(&mut Forest, &E, Focus) -> T + 'static) -> Fun<E, T> {
    Box::new(closure)
}
