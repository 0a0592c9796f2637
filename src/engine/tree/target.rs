//! Where nodes go while a forest is being read: into a tree of the same forest, or out to a [`Sink`].

use super::{Forest, Name, NodeId, NodeKind, Sink, Text};
use crate::limits::Limit;

/// What a node counts for against the limit on a result's size, beside its text.
const NODE_WEIGHT: usize = 24;

const BYTES_BETWEEN_LOOKS: usize = 2048;

/// As [`Sink`], but each event lends the forest. An attribute or namespace that comes too late is dropped.
pub(crate) trait Target {
    fn start_element(&mut self, forest: &mut Forest, name: Name);
    fn namespace(&mut self, forest: &mut Forest, prefix: Name, uri: &Text);
    fn attribute(&mut self, forest: &mut Forest, name: Name, value: &Text);
    fn text(&mut self, forest: &mut Forest, text: &Text, raw: bool);
    fn comment(&mut self, forest: &mut Forest, text: &Text);
    fn processing_instruction(&mut self, forest: &mut Forest, target: Name, data: &Text);
    fn end_element(&mut self, forest: &mut Forest);

    /// Whether there is no use in going on.
    fn is_closed(&self) -> bool {
        false
    }
}

/// The running size of a result, held against the limit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub(crate) nodes: usize,
    weight: usize,
}

impl Size {
    /// Fails the forest if that is too much.
    #[inline]
    #[must_use]
    pub(crate) fn grown(self, forest: &mut Forest, nodes: usize, bytes: usize) -> Size {
        let size = self.plus(nodes, bytes);
        if size.weight > forest.limits.get(Limit::ResultSize) {
            refuse(forest);
        }
        size
    }

    #[inline]
    fn plus(self, nodes: usize, bytes: usize) -> Size {
        Size { nodes: self.nodes + nodes, weight: self.weight + nodes * NODE_WEIGHT + bytes }
    }
}

#[cold]
fn refuse(forest: &mut Forest) {
    forest.fail(forest.limits.refusal(Limit::ResultSize, "the result grows too large"));
}

#[derive(PartialEq, Eq)]
enum After {
    StartTag,
    Text,
    Other,
}

/// A target that hands each event to a sink and keeps nothing.
pub(crate) struct Stream<'a> {
    sink: &'a mut dyn Sink,
    after: After,
    is_closed: bool,
    is_limited: bool,
    /// The size at which the limit and the sink are next looked at.
    next_look: usize,
    pub(crate) size: Size,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(sink: &'a mut dyn Sink) -> Self {
        Stream {
            sink,
            after: After::Other,
            is_closed: false,
            is_limited: true,
            next_look: 0,
            size: Size::default(),
        }
    }

    /// For the copy of an input, or of a tree that was held to the limit when it was built.
    pub(crate) fn unlimited(sink: &'a mut dyn Sink) -> Self {
        Stream { is_limited: false, ..Stream::new(sink) }
    }

    #[inline(always)]
    fn count(&mut self, forest: &mut Forest, nodes: usize, bytes: usize) {
        self.size = self.size.plus(nodes, bytes);
        if self.size.weight > self.next_look {
            self.look(forest);
        }
    }

    #[cold]
    fn look(&mut self, forest: &mut Forest) {
        self.is_closed = self.sink.is_closed();
        self.next_look = self.size.weight + BYTES_BETWEEN_LOOKS;
        if self.is_limited {
            self.size = self.size.grown(forest, 0, 0);
            self.next_look = self.next_look.min(forest.limits.get(Limit::ResultSize));
        }
    }
}

impl Target for Stream<'_> {
    #[inline]
    fn start_element(&mut self, forest: &mut Forest, name: Name) {
        self.count(forest, 1, 0);
        self.after = After::StartTag;
        self.sink.start_element(name);
    }

    fn namespace(&mut self, _: &mut Forest, prefix: Name, uri: &Text) {
        if self.after == After::StartTag {
            self.sink.namespace(&prefix.spelling().local, uri);
        }
    }

    fn attribute(&mut self, forest: &mut Forest, name: Name, value: &Text) {
        if self.after == After::StartTag {
            self.count(forest, 1, value.len());
            self.sink.attribute(name, value);
        }
    }

    #[inline]
    fn text(&mut self, forest: &mut Forest, text: &Text, raw: bool) {
        if text.is_empty() {
            return;
        }
        self.count(forest, usize::from(self.after != After::Text), text.len());
        self.after = After::Text;
        if raw { self.sink.raw_text(text) } else { self.sink.shared_text(text) }
    }

    fn comment(&mut self, forest: &mut Forest, text: &Text) {
        self.count(forest, 1, text.len());
        self.after = After::Other;
        self.sink.comment(text);
    }

    fn processing_instruction(&mut self, forest: &mut Forest, target: Name, data: &Text) {
        self.count(forest, 1, data.len());
        self.after = After::Other;
        self.sink.processing_instruction(target, data);
    }

    fn end_element(&mut self, _: &mut Forest) {
        self.after = After::Other;
        self.sink.end_element();
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.is_closed
    }
}

impl Forest {
    /// Copies a node with all that is below it.
    pub(crate) fn copy(&mut self, top: NodeId, target: &mut impl Target) {
        let mut walk = Copying::new(top);
        while walk.step(self, target, true) && !target.is_closed() {}
    }

    /// Gives the element just started the namespaces that are in scope on `element`.
    #[inline(always)]
    pub(crate) fn copy_namespaces(&mut self, element: NodeId, target: &mut impl Target) {
        self.settle_attributes(element);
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
pub(crate) struct Copying {
    top: NodeId,
    /// The node copied last.
    at: Option<NodeId>,
}

impl Copying {
    pub(crate) fn new(top: NodeId) -> Self {
        Copying { top, at: None }
    }

    /// Copies one more node, ending the elements before it; false at the end.
    /// `wholly` promises that the copy will be taken to its end, so nothing need be built piecemeal.
    pub(crate) fn step(&mut self, forest: &mut Forest, target: &mut impl Target, wholly: bool) -> bool {
        let next = match self.at {
            None => Some(self.top),
            Some(node) => forest.first_child(node).or_else(|| self.leave(forest, node, target)),
        };
        let Some(node) = next else { return false };
        self.at = next;
        if wholly {
            forest.finish(node);
        }
        forest.copy_shallow(node, target);
        if forest.kind(node) != NodeKind::Element {
            return !forest.has_failed();
        }
        forest.settle_attributes(node);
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
