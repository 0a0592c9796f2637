//! Adds nodes to a tree.

use std::cell::Cell;

use super::node::{NO_TOKEN, NodeData};
use super::{Forest, Growth, Name, NodeId, NodeKind, Size, Target, Text, XML_NAMESPACE, is_space};

/// An element's attributes are searched in turn up to this many; the others are looked up in a table.
const ATTRIBUTES_SEARCHED: usize = 16;

impl Forest {
    /// Finds an attribute or a namespace of an element that a style is building.
    fn find_attached(&self, element: NodeId, kind: NodeKind, name: Name) -> Option<NodeId> {
        for (index, node) in self.chain(self.node(element).first_attribute).enumerate() {
            if index == ATTRIBUTES_SEARCHED {
                return self.many_attributes.get(&(element, kind, name)).copied();
            }
            if self.kind(node) == kind && self.name(node) == Some(name) {
                return Some(node);
            }
        }
        None
    }

    /// An attribute or a namespace of `parent`, which is not yet linked to it.
    #[inline]
    pub(super) fn new_leaf(
        &mut self,
        parent: NodeId,
        kind: NodeKind,
        name: Option<Name>,
        text: Text,
    ) -> NodeId {
        let payload = self.keep_text(text);
        self.allocate(NodeData::below(parent, self.node(parent), kind, name, payload))
    }

    /// Stores the text of a leaf, and gives the leaf's payload.
    #[inline(always)]
    pub(super) fn keep_text(&mut self, text: Text) -> u32 {
        self.texts.push(text);
        self.texts.len() as u32 - 1
    }

    #[inline(always)]
    fn append_child(&mut self, parent: NodeId, kind: NodeKind, name: Option<Name>, payload: u32) -> NodeId {
        let child = self.next_id();
        let parent_node = self.node_mut(parent);
        let previous = parent_node.last_child.replace(child);
        parent_node.first_child.get_or_insert(child);
        parent_node.growth = Growth::Open;
        parent_node.child_count = parent_node.child_count.saturating_add(1);
        let node = NodeData { previous, ..NodeData::below(parent, parent_node, kind, name, payload) };
        self.nodes.push(node);
        if let Some(previous) = previous {
            self.node_mut(previous).next = Some(child);
        }
        child
    }

    /// Makes the child of a node that [holds its text](Growth::HoldsText).
    pub(super) fn give_text_a_node(&mut self, parent: NodeId) {
        self.note_growth(parent);
        self.append_child(parent, NodeKind::Text, None, self.node(parent).payload);
        self.set_growth(parent, Growth::Closed);
    }

    /// The root of a new tree that holds only `text`.
    pub(crate) fn text_document(&mut self, text: &Text) -> NodeId {
        let (root, size) = (self.new_document(None), Cell::new(self.shared_size));
        let mut builder = Builder::new(root, Some(&size));
        builder.text(self, text, false);
        builder.end_element(self);
        self.shared_size = size.get();
        root
    }
}

/// Appends to one open node and to the elements that it starts below it.
///
/// Text is held back until the next node or the end, so that no reader sees half a text node.
pub(crate) struct Builder<'a> {
    current: NodeId,
    last_attribute: Option<NodeId>,
    /// The first piece of the text held back. If a second piece comes, all are joined in `longer_text`.
    text: Text,
    longer_text: String,
    text_is_raw: bool,
    /// The size of the result so far. `None` for an input, whose size is not limited and whose attributes never repeat.
    size: Option<&'a Cell<Size>>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(parent: NodeId, size: Option<&'a Cell<Size>>) -> Self {
        let (text, longer_text) = Default::default();
        Builder { current: parent, last_attribute: None, text, longer_text, text_is_raw: false, size }
    }

    /// The node that is being appended to.
    pub(crate) fn current(&self) -> NodeId {
        self.current
    }

    /// Leaves the open element unfinished, for its document's producer to go on with `token`.
    #[inline]
    pub(crate) fn postpone(&mut self, forest: &mut Forest, growth: Growth, token: u32) {
        let node = forest.node_mut(self.current);
        (node.growth, node.payload) = (growth, token);
        self.current = node.parent.unwrap_or(self.current);
    }

    #[inline]
    fn count(&mut self, forest: &mut Forest, nodes: usize, bytes: usize) {
        if let Some(shared) = self.size {
            shared.set(forest.within_limit(shared.get().plus(nodes, bytes)));
        }
    }

    #[inline]
    fn has_held_text(&self) -> bool {
        !self.text.is_empty()
    }

    #[inline]
    fn flush(&mut self, forest: &mut Forest) {
        if self.has_held_text() {
            self.add_held_text(forest);
        }
    }

    fn add_held_text(&mut self, forest: &mut Forest) {
        if let Some(payload) = self.store_held_text(forest) {
            let node = forest.append_child(self.current, NodeKind::Text, None, payload);
            if self.text_is_raw {
                forest.node_mut(node).verbatim = true;
            }
        }
    }

    /// Moves the text held back to the forest, unless it is white space to strip, and gives its index there.
    #[inline(always)]
    fn store_held_text(&mut self, forest: &mut Forest) -> Option<u32> {
        let mut text = std::mem::take(&mut self.text);
        if !self.longer_text.is_empty() {
            text = self.longer_text.as_str().into();
            self.longer_text.clear();
        }
        if text.as_bytes()[0].is_ascii_whitespace() && self.is_stripped_space(forest, &text) {
            return None;
        }
        self.count(forest, 1, 0);
        Some(forest.keep_text(text))
    }

    /// Whether the text held back can stay in the open node, as its only child. Not so in a tree whose nodes must
    /// be made in document order.
    #[inline(always)]
    fn may_keep_text_in_parent(&self, forest: &Forest) -> bool {
        forest.node(self.current).child_count == 0
            && !self.text_is_raw
            && !forest.document(self.current).sequential
    }

    fn is_stripped_space(&self, forest: &Forest, text: &str) -> bool {
        let Some(stripper) = forest.details(self.current).and_then(|details| details.stripper.as_ref())
        else {
            return false;
        };
        let parent = forest.node(self.current);
        !parent.verbatim && text.chars().all(is_space) && parent.name.is_some_and(|name| stripper(name))
    }

    fn add_leaf(&mut self, forest: &mut Forest, kind: NodeKind, name: Option<Name>, text: &Text) {
        self.flush(forest);
        self.count(forest, 1, text.len());
        let payload = forest.keep_text(text.clone());
        forest.append_child(self.current, kind, name, payload);
    }

    /// Like [`Target::text`], for an input's text that is not shared.
    #[inline(always)]
    pub(super) fn copy_text(&mut self, text: &str) {
        if self.has_held_text() { self.hold_more(text) } else { self.text = text.into() }
    }

    fn hold_more(&mut self, text: &str) {
        if self.longer_text.is_empty() {
            self.longer_text.push_str(&self.text);
        }
        self.longer_text.push_str(text);
    }

    /// Takes back the content of the open `element`, which must be all that was built from the node `first` on.
    pub(super) fn remove_content(&mut self, forest: &mut Forest, element: NodeId, first: NodeId) {
        (self.current, self.text) = (element, Text::default());
        self.longer_text.clear();
        forest.nodes.truncate(first.index());
        let node = forest.node_mut(element);
        (node.first_child, node.last_child, node.child_count) = (None, None, 0);
    }

    fn attach(&mut self, forest: &mut Forest, kind: NodeKind, name: Name, value: &Text) {
        let element = forest.node(self.current);
        if element.kind != NodeKind::Element || element.first_child.is_some() || self.has_held_text() {
            return;
        }
        if self.size.is_some()
            && let Some(earlier) = forest.find_attached(self.current, kind, name)
        {
            let index = forest.node(earlier).payload as usize;
            forest.texts[index] = value.clone();
            return;
        }
        self.count(forest, 1, value.len());
        let node = forest.new_leaf(self.current, kind, Some(name), value.clone());
        let last = self.last_attribute.replace(node);
        if self.size.is_some()
            && forest.chain(forest.node(self.current).first_attribute).nth(ATTRIBUTES_SEARCHED - 1).is_some()
        {
            forest.keep_scratch();
            forest.many_attributes.insert((self.current, kind, name), node);
        }
        match last {
            Some(last) => forest.node_mut(last).next = Some(node),
            None => forest.node_mut(self.current).first_attribute = Some(node),
        }
    }
}

impl Target for Builder<'_> {
    #[inline]
    fn start_element(&mut self, forest: &mut Forest, name: Name) {
        self.flush(forest);
        self.count(forest, 1, 0);
        forest.names_in_use.insert(name);
        self.current = forest.append_child(self.current, NodeKind::Element, Some(name), NO_TOKEN);
        self.last_attribute = None;
    }

    fn namespace(&mut self, forest: &mut Forest, prefix: Name, uri: &Text) {
        forest.document_mut(self.current).has_namespaces = true;
        self.attach(forest, NodeKind::Namespace, prefix, uri);
    }

    fn attribute(&mut self, forest: &mut Forest, name: Name, value: &Text) {
        let spelling = name.spelling();
        if &*spelling.uri == XML_NAMESPACE && &*spelling.local == "space" {
            forest.node_mut(self.current).verbatim = &**value == "preserve";
        }
        self.attach(forest, NodeKind::Attribute, name, value);
    }

    #[inline]
    fn text(&mut self, forest: &mut Forest, text: &Text, raw: bool) {
        if text.is_empty() {
            return;
        }
        self.count(forest, 0, text.len());
        if raw != self.text_is_raw {
            self.flush(forest);
            self.text_is_raw = raw;
        }
        if self.has_held_text() { self.hold_more(text) } else { self.text = text.clone() }
    }

    fn comment(&mut self, forest: &mut Forest, text: &Text) {
        self.add_leaf(forest, NodeKind::Comment, None, text);
    }

    fn processing_instruction(&mut self, forest: &mut Forest, target: Name, data: &Text) {
        self.add_leaf(forest, NodeKind::ProcessingInstruction, Some(target), data);
    }

    /// Also closes the node that the builder began in, root or element.
    #[inline]
    fn end_element(&mut self, forest: &mut Forest) {
        if self.has_held_text()
            && self.may_keep_text_in_parent(forest)
            && let Some(payload) = self.store_held_text(forest)
        {
            return self.postpone(forest, Growth::HoldsText, payload);
        }
        self.flush(forest);
        self.postpone(forest, Growth::Closed, NO_TOKEN);
    }
}
