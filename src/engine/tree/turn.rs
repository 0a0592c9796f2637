//! What the forest notes during one turn of a long loop, so that `scratch` can take the turn back.

use super::node::NodeData;
use super::{Name, NodeId};

/// How the forest was when a turn began.
pub(super) struct Scratch {
    pub(super) first_node: NodeId,
    pub(super) texts: usize,
    pub(super) documents: usize,
    pub(super) part_tokens: usize,
    /// The older nodes that have grown since, as they were before.
    pub(super) grown: Vec<(NodeId, NodeData)>,
    /// The keys that have been added to `Forest::derived`.
    pub(super) derived: Vec<(NodeId, Name)>,
    /// The node that the turn's result is appended to, if that result is a tree. With it is its last child so far.
    pub(super) result: Option<(NodeId, NodeId)>,
}

/// Where the forest is in a turn.
#[derive(Default)]
pub(super) enum Turn {
    #[default]
    Outside,
    Scratch(Scratch),
    /// Something that outlasts the turn may refer to its nodes.
    Kept,
}
