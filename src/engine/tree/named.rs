//! Children by name: the step that styles take most, and most often in vain.

use super::{Forest, Name, NodeId, NodeKind};

/// A filter of the names that some element of the forest has: it may err only towards yes.
pub(super) struct NamesInUse(Box<[bool; NamesInUse::SIZE]>);

impl NamesInUse {
    const SIZE: usize = 1024;

    pub(super) fn new() -> Self {
        NamesInUse(Box::new([false; Self::SIZE]))
    }

    #[inline]
    pub(super) fn insert(&mut self, name: Name) {
        self.0[name.id() % Self::SIZE] = true;
    }

    #[inline]
    fn may_hold(&self, name: Name) -> bool {
        self.0[name.id() % Self::SIZE]
    }
}

impl Forest {
    /// The first child element of this name.
    #[inline]
    pub(crate) fn child_named(&mut self, parent: NodeId, name: Name) -> Option<NodeId> {
        if !self.names_in_use.may_hold(name) && self.is_closed(parent) {
            return None;
        }
        let first = self.first_child(parent)?;
        self.named_from(first, name)
    }

    /// The next sibling element of this name.
    #[inline]
    pub(crate) fn sibling_named(&mut self, node: NodeId, name: Name) -> Option<NodeId> {
        let next = self.next_sibling(node)?;
        self.named_from(next, name)
    }

    fn named_from(&mut self, mut at: NodeId, name: Name) -> Option<NodeId> {
        let wanted = name.id();
        loop {
            // The inner loop builds nothing, and so keeps the arena's bounds in registers.
            loop {
                let node = self.node(at);
                if node.name.is_some_and(|own| own.id() == wanted) && node.kind == NodeKind::Element {
                    return Some(at);
                }
                let Some(next) = node.next else { break };
                at = next;
            }
            at = self.next_sibling(at)?;
        }
    }
}
