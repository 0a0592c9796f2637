//! How large a result has grown.

/// How many bytes a node counts for against the limit on a result's size, apart from its text.
const NODE_WEIGHT: usize = 24;

/// The size of a result so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub(crate) nodes: usize,
    /// The bytes that count against the limit.
    pub(super) weight: usize,
}

impl Size {
    #[inline]
    pub(crate) fn plus(self, nodes: usize, bytes: usize) -> Size {
        Size { nodes: self.nodes + nodes, weight: self.weight + nodes * NODE_WEIGHT + bytes }
    }
}
