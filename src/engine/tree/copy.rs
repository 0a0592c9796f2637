//! Copies of nodes, sent to a [`Target`].

use super::{Forest, NodeId, NodeKind, Sink, Stream, Target};

impl Forest {
    /// Copies a node with all that is below it.
    pub(crate) fn copy(&mut self, top: NodeId, target: &mut impl Target) {
        let mut walk = DeepCopy::new(top);
        while walk.step(self, target, true) && !target.is_closed() {}
    }

    /// Copies a node to `sink` for its last reader. A tree that nobody has read yet may then never be built.
    pub(crate) fn send(&mut self, top: NodeId, sink: &mut dyn Sink) {
        let is_unread = self.kind(top) == NodeKind::Root && !self.is_closed(top) && !self.holds_text(top);
        let producer = self.document(top).producer.clone().filter(|_| is_unread);
        if !producer.is_some_and(|producer| producer.stream(self, top, sink)) {
            self.copy(top, &mut Stream::unlimited(sink));
        }
    }

    /// Gives the element just started the namespaces that are in scope on `element`.
    #[inline(always)]
    pub(crate) fn copy_namespaces(&mut self, element: NodeId, target: &mut impl Target) {
        self.build_attributes(element);
        if self.document(element).has_namespaces {
            self.copy_namespaces_in_scope(element, target);
        }
    }

    #[inline(never)]
    fn copy_namespaces_in_scope(&mut self, element: NodeId, target: &mut impl Target) {
        for (prefix, uri) in self.namespaces_in_scope(element) {
            target.namespace(self, prefix, &uri);
        }
    }

    /// Copies a leaf, or starts a copy of an element.
    pub(crate) fn copy_shallow(&mut self, node: NodeId, target: &mut impl Target) {
        match (self.kind(node), self.name(node)) {
            (NodeKind::Root, _) => {}
            (NodeKind::Element, Some(name)) => target.start_element(self, name),
            (kind, name) => {
                let text = self.text(node).clone();
                match (kind, name) {
                    (NodeKind::Attribute, Some(name)) => target.attribute(self, name, &text),
                    (NodeKind::Namespace, Some(prefix)) => target.namespace(self, prefix, &text),
                    (NodeKind::ProcessingInstruction, Some(name)) => {
                        target.processing_instruction(self, name, &text)
                    }
                    (NodeKind::Comment, _) => target.comment(self, &text),
                    _ => {
                        let raw = self.node(node).verbatim;
                        target.text(self, &text, raw);
                    }
                }
            }
        }
    }
}

/// A deep copy that can stop after any node and go on later.
pub(crate) struct DeepCopy {
    top: NodeId,
    /// The node copied last.
    at: Option<NodeId>,
}

impl DeepCopy {
    pub(crate) fn new(top: NodeId) -> Self {
        DeepCopy { top, at: None }
    }

    /// Copies one more node, after ending the elements that close before it. Gives false at the end.
    /// If the caller will copy `to_the_end`, each node is built whole, which is faster than child by child.
    pub(crate) fn step(&mut self, forest: &mut Forest, target: &mut impl Target, to_the_end: bool) -> bool {
        let next = match self.at {
            None => Some(self.top),
            Some(node) => forest.first_child(node).or_else(|| self.leave(forest, node, target)),
        };
        let Some(node) = next else { return false };
        self.at = next;
        if to_the_end {
            forest.finish(node);
        }
        forest.copy_shallow(node, target);
        if forest.kind(node) != NodeKind::Element {
            return !forest.has_failed();
        }
        forest.build_attributes(node);
        if node == self.top {
            forest.copy_namespaces(node, target);
        } else if forest.document(node).has_namespaces {
            // The ancestors' namespaces have been copied already.
            for (prefix, uri) in forest.declared_namespaces(node).collect::<Vec<_>>() {
                target.namespace(forest, prefix, &uri);
            }
        }
        let mut attribute = forest.first_attribute(node);
        while let Some(current) = attribute {
            forest.copy_shallow(current, target);
            attribute = forest.next_attribute(current);
        }
        !forest.has_failed()
    }

    /// Ends `node` and its ancestors until one has a next sibling, and gives that sibling.
    fn leave(&self, forest: &mut Forest, mut node: NodeId, target: &mut impl Target) -> Option<NodeId> {
        loop {
            if forest.kind(node) == NodeKind::Element {
                target.end_element(forest);
            }
            if node == self.top {
                return None;
            }
            if let Some(sibling) = forest.next_sibling(node) {
                return Some(sibling);
            }
            node = forest.parent(node)?;
        }
    }
}
