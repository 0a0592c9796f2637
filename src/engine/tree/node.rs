//! One node of a tree, as the forest stores it.

use std::num::NonZeroU32;

use super::Name;

/// The `payload` of a root or an element that has no token.
pub(super) const NO_TOKEN: u32 = u32::MAX;

/// A node's place in its forest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub(super) NonZeroU32);

impl NodeId {
    #[inline(always)]
    pub(super) fn at(index: usize) -> Self {
        NodeId(NonZeroU32::new(index as u32 + 1).expect("2^32 nodes do not fit in memory"))
    }

    /// Depends on the order in which nodes were asked for, so it must never reach output.
    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// The order matters: an element's namespaces come before its attributes, and both before the kinds of children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum NodeKind {
    Root,
    Namespace,
    Attribute,
    Element,
    Text,
    Comment,
    ProcessingInstruction,
}

/// How much of a root or an element exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Growth {
    /// Not even its attributes are known.
    Unstarted,
    /// More children may come.
    Open,
    /// Its only child is a text, which it holds as a leaf would. The child gets a node only if somebody asks for
    /// that, which saves a quarter of the nodes of a database.
    HoldsText,
    Closed,
}

#[derive(Clone)]
pub(super) struct NodeData {
    pub(super) name: Option<Name>,
    pub(super) parent: Option<NodeId>,
    pub(super) previous: Option<NodeId>,
    pub(super) next: Option<NodeId>,
    pub(super) first_child: Option<NodeId>,
    pub(super) last_child: Option<NodeId>,
    /// The first in the list of an element's namespace declarations and attributes.
    pub(super) first_attribute: Option<NodeId>,
    /// The index of its text in `Forest::texts`, or for an unfinished node, the token with which its producer goes on.
    pub(super) payload: u32,
    pub(super) document: u32,
    pub(super) depth: u32,
    /// How many children it has, as far as a byte can count.
    pub(super) child_count: u8,
    pub(super) kind: NodeKind,
    pub(super) growth: Growth,
    /// For text, that escaping is disabled; for an element, that `xml:space="preserve"` is in force.
    pub(super) verbatim: bool,
}

impl NodeData {
    pub(super) fn links_mut(&mut self) -> [&mut Option<NodeId>; 6] {
        let NodeData { parent, previous, next, first_child, last_child, first_attribute, .. } = self;
        [parent, previous, next, first_child, last_child, first_attribute]
    }

    /// A node of `parent`, whose data is `above`, without siblings or content.
    #[inline(always)]
    pub(super) fn below(
        parent: NodeId,
        above: &NodeData,
        kind: NodeKind,
        name: Option<Name>,
        payload: u32,
    ) -> Self {
        let is_element = kind == NodeKind::Element;
        NodeData {
            name,
            parent: Some(parent),
            previous: None,
            next: None,
            first_child: None,
            last_child: None,
            first_attribute: None,
            payload,
            document: above.document,
            depth: above.depth + 1,
            child_count: 0,
            kind,
            growth: if is_element { Growth::Open } else { Growth::Closed },
            verbatim: is_element && above.verbatim,
        }
    }
}
