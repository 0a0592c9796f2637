//! The arena that holds every tree of a run, and navigation that builds nodes as it reaches them.

use std::rc::Rc;

use ahash::AHashMap;

use super::child_table::{ChildTable, TABLED_CHILDREN};
use super::details::InputDetails;
use super::name_filter::NamesInUse;
use super::node::{NO_TOKEN, NodeData};
use super::turn::Turn;
use super::{DocumentNames, Growth, Name, NodeId, NodeKind, Sink, Size, Text};
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};

/// How much of an unfinished node is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    Attributes,
    NextChild,
    /// All the remaining children, each with all that is below it.
    Everything,
}

/// Builds the unfinished nodes of a document.
pub(crate) trait Producer {
    /// Builds more of `node`. It is called again until the demand is met, the node is closed or the forest has failed.
    fn produce(&self, forest: &mut Forest, node: NodeId, demand: Demand);

    /// Sends the content of an unread `root` to `sink` without building it. Returns false if it cannot.
    fn stream(&self, _forest: &mut Forest, _root: NodeId, _sink: &mut dyn Sink) -> bool {
        false
    }
}

/// One tree of the forest.
pub(super) struct TreeData {
    pub(super) root: NodeId,
    pub(super) producer: Option<Rc<dyn Producer>>,
    /// Nodes are made in document order, so their ids compare as they do.
    pub(super) sequential: bool,
    pub(super) has_namespaces: bool,
    /// Boxed, because most documents are small temporary trees that have none.
    pub(super) details: Option<Box<InputDetails>>,
}

/// The trees of one run: sources, results and temporary trees.
///
/// Navigation may run a parser or a style, and so may fail. The first fault is kept here, and from then on
/// unfinished nodes look empty; whoever drives the run asks [`Forest::has_failed`]. That keeps a `Result`
/// out of every step of every path.
pub(crate) struct Forest {
    pub(super) nodes: Vec<NodeData>,
    pub(super) texts: Vec<Text>,
    pub(super) documents: Vec<TreeData>,
    /// Each element's first namespace node, once that axis has been asked for.
    pub(super) namespace_axes: AHashMap<NodeId, Option<NodeId>>,
    pub(super) names_in_use: NamesInUse,
    pub(super) child_table: ChildTable,
    /// For elements with many attributes, the later ones by name.
    pub(super) many_attributes: AHashMap<(NodeId, NodeKind, Name), NodeId>,
    /// The size of what no stage counts as its own: the roots of all trees, and the trees that hold only text.
    pub(super) shared_size: Size,
    /// The last node that each counter has numbered, so that numbering a row of siblings takes linear time.
    pub(crate) tallies: AHashMap<usize, (NodeId, u32)>,
    /// The trees that the host's functions have worked out from a node, each kept under a name.
    pub(super) derived: AHashMap<(NodeId, Name), Option<NodeId>>,
    /// The tokens of the unfinished elements of inputs in parts. A node stores only its index here, which is smaller.
    pub(super) part_tokens: Vec<u64>,
    pub(super) turn: Turn,
    pub(crate) limits: Limits,
    /// Owns the names that the run reads from its inputs or computes.
    pub(crate) names: DocumentNames,
    spare_strings: Vec<String>,
    fault: Option<Diagnostic>,
}

impl Forest {
    pub(crate) fn new(limits: Limits) -> Self {
        Forest {
            nodes: Vec::new(),
            texts: Vec::new(),
            documents: Vec::new(),
            namespace_axes: AHashMap::new(),
            names_in_use: NamesInUse::new(),
            child_table: ChildTable::default(),
            many_attributes: AHashMap::new(),
            shared_size: Size::default(),
            tallies: AHashMap::new(),
            derived: AHashMap::new(),
            part_tokens: Vec::new(),
            turn: Turn::Outside,
            limits,
            names: DocumentNames::default(),
            spare_strings: Vec::new(),
            fault: None,
        }
    }

    #[cold]
    pub(crate) fn fail(&mut self, fault: Diagnostic) {
        self.fault.get_or_insert(fault);
    }

    #[inline]
    pub(crate) fn has_failed(&self) -> bool {
        self.fault.is_some()
    }

    pub(crate) fn fault_mut(&mut self) -> Option<&mut Diagnostic> {
        self.fault.as_mut()
    }

    /// Gives `value`, or the fault if the forest has failed.
    pub(crate) fn checked<T>(&self, value: T) -> Result<T, Diagnostic> {
        self.fault.clone().map_or(Ok(value), Err)
    }

    /// Builds a text in a buffer that is used again, so that the text is the only allocation.
    pub(crate) fn compose(&mut self, write: impl FnOnce(&mut Forest, &mut String)) -> Text {
        let mut buffer = self.spare_strings.pop().unwrap_or_default();
        write(self, &mut buffer);
        let text = Text::from(buffer.as_str());
        buffer.clear();
        self.spare_strings.push(buffer);
        text
    }

    #[inline]
    pub(super) fn node(&self, id: NodeId) -> &NodeData {
        &self.nodes[id.index()]
    }

    #[inline]
    pub(super) fn node_mut(&mut self, id: NodeId) -> &mut NodeData {
        &mut self.nodes[id.index()]
    }

    #[inline]
    pub(super) fn allocate(&mut self, node: NodeData) -> NodeId {
        let id = self.next_id();
        self.nodes.push(node);
        id
    }

    /// How many nodes all the trees have.
    #[inline(always)]
    pub(crate) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The id that the next new node gets.
    #[inline(always)]
    pub(super) fn next_id(&self) -> NodeId {
        NodeId::at(self.nodes.len())
    }

    #[inline]
    pub(crate) fn kind(&self, id: NodeId) -> NodeKind {
        self.node(id).kind
    }

    #[inline]
    pub(crate) fn name(&self, id: NodeId) -> Option<Name> {
        self.node(id).name
    }

    #[inline]
    pub(crate) fn is_element(&self, id: NodeId, name: Name) -> bool {
        self.kind(id) == NodeKind::Element && self.name(id) == Some(name)
    }

    /// Whether the node is an attribute or a namespace: it has a parent but is not its child.
    #[inline]
    pub(crate) fn is_attached(&self, id: NodeId) -> bool {
        matches!(self.kind(id), NodeKind::Attribute | NodeKind::Namespace)
    }

    #[inline]
    pub(crate) fn is_container(&self, id: NodeId) -> bool {
        matches!(self.kind(id), NodeKind::Root | NodeKind::Element)
    }

    #[inline]
    pub(crate) fn parent(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).parent
    }

    /// Whether all its children have their nodes.
    #[inline]
    pub(crate) fn is_closed(&self, id: NodeId) -> bool {
        self.node(id).growth == Growth::Closed
    }

    /// The number of ancestors.
    pub(crate) fn depth(&self, id: NodeId) -> u32 {
        self.node(id).depth
    }

    pub(crate) fn ancestors_or_self(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&node| self.parent(node))
    }

    #[inline]
    pub(crate) fn previous_sibling(&self, id: NodeId) -> Option<NodeId> {
        self.node(id).previous
    }

    #[inline(always)]
    pub(crate) fn first_child(&mut self, id: NodeId) -> Option<NodeId> {
        let node = self.node(id);
        if node.first_child.is_some() || node.growth == Growth::Closed {
            return node.first_child;
        }
        self.grow(id, Demand::NextChild, move |forest| forest.node(id).first_child.is_some());
        self.node(id).first_child
    }

    /// Whether the node's only child is a text that [`Forest::text`] gives for the node itself.
    #[inline(always)]
    pub(crate) fn holds_text(&self, id: NodeId) -> bool {
        self.node(id).growth == Growth::HoldsText
    }

    /// The node that has the text of `id`, if that text is its only child and no other can come.
    #[inline(always)]
    pub(crate) fn lone_text(&mut self, id: NodeId) -> Option<NodeId> {
        if self.holds_text(id) {
            return Some(id);
        }
        let child = self.first_child(id)?;
        let is_lone = self.is_closed(id) && self.node(id).child_count == 1;
        (is_lone && self.kind(child) == NodeKind::Text).then_some(child)
    }

    /// The first child that is an element.
    #[inline]
    pub(crate) fn first_element(&mut self, id: NodeId) -> Option<NodeId> {
        let first = if self.holds_text(id) { None } else { self.first_child(id) };
        self.element_from(first?)
    }

    /// `node` if it is an element, or else the next sibling that is one.
    #[inline]
    pub(crate) fn element_from(&mut self, mut node: NodeId) -> Option<NodeId> {
        while self.kind(node) != NodeKind::Element {
            node = self.next_sibling(node)?;
        }
        Some(node)
    }

    pub(crate) fn last_child(&mut self, id: NodeId) -> Option<NodeId> {
        if !self.is_closed(id) {
            self.grow(id, Demand::NextChild, |_| false);
        }
        self.node(id).last_child
    }

    /// Not for attributes and namespaces, which have no siblings.
    #[inline(always)]
    pub(crate) fn next_sibling(&mut self, id: NodeId) -> Option<NodeId> {
        let node = self.node(id);
        if node.next.is_some() {
            return node.next;
        }
        let parent = node.parent?;
        if self.is_closed(parent) {
            return None;
        }
        self.grow(parent, Demand::NextChild, move |forest| forest.node(id).next.is_some());
        self.node(id).next
    }

    #[inline]
    pub(crate) fn first_attribute(&mut self, id: NodeId) -> Option<NodeId> {
        self.build_attributes(id);
        self.attribute_from(self.node(id).first_attribute)
    }

    #[inline]
    pub(crate) fn next_attribute(&self, attribute: NodeId) -> Option<NodeId> {
        self.attribute_from(self.node(attribute).next)
    }

    #[inline]
    fn attribute_from(&self, link: Option<NodeId>) -> Option<NodeId> {
        self.chain(link).find(|&node| self.kind(node) == NodeKind::Attribute)
    }

    /// `first` and the siblings or attributes after it, as far as they exist already.
    #[inline]
    pub(super) fn chain(&self, first: Option<NodeId>) -> impl Iterator<Item = NodeId> {
        std::iter::successors(first, |&node| self.node(node).next)
    }

    #[inline]
    pub(crate) fn attribute_node(&mut self, element: NodeId, name: Name) -> Option<NodeId> {
        self.build_attributes(element);
        let mut at = self.node(element).first_attribute?;
        loop {
            let node = self.node(at);
            if node.name == Some(name) && node.kind == NodeKind::Attribute {
                return Some(at);
            }
            at = node.next?;
        }
    }

    pub(crate) fn attribute(&mut self, element: NodeId, name: Name) -> Option<&Text> {
        self.attribute_node(element, name).map(|node| self.text(node))
    }

    /// The content of a leaf, which is any node but a root or an element, or of a node that holds its text.
    #[inline]
    pub(crate) fn text(&self, leaf: NodeId) -> &Text {
        &self.texts[self.node(leaf).payload as usize]
    }

    /// Makes sure that the element's attributes exist.
    #[inline]
    pub(super) fn build_attributes(&mut self, id: NodeId) {
        if self.node(id).growth == Growth::Unstarted {
            self.grow(id, Demand::Attributes, |forest| forest.node(id).growth != Growth::Unstarted);
        }
    }

    /// Builds the rest of a node without suspending. Children that exist already may still be unfinished.
    #[inline]
    pub(crate) fn finish(&mut self, id: NodeId) {
        if !self.is_closed(id) && !self.holds_text(id) {
            self.grow(id, Demand::Everything, |_| false);
        }
    }

    /// Calls the producer of an unfinished node until `is_met` holds, the node is closed or the forest fails.
    #[inline(never)]
    fn grow(&mut self, id: NodeId, demand: Demand, is_met: impl Fn(&Forest) -> bool) {
        let producer = self.document(id).producer.clone();
        while let Some(producer) = producer.as_ref().filter(|_| !self.holds_text(id) && !self.has_failed()) {
            producer.produce(self, id, demand);
            if is_met(self) || self.is_closed(id) {
                return;
            }
        }
        if demand == Demand::NextChild && self.holds_text(id) {
            self.give_text_a_node(id);
        }
    }

    /// The number that the producer left in an unfinished node, to know where to go on.
    pub(crate) fn token(&self, id: NodeId) -> u32 {
        self.node(id).payload
    }

    pub(crate) fn set_token(&mut self, id: NodeId, token: u32) {
        self.node_mut(id).payload = token;
    }

    pub(crate) fn set_growth(&mut self, id: NodeId, growth: Growth) {
        self.node_mut(id).growth = growth;
    }

    /// Gives `size` back, and fails the forest if it is over the limit.
    #[inline]
    pub(crate) fn within_limit(&mut self, size: Size) -> Size {
        if size.weight > self.limits.get(Limit::ResultSize) {
            self.refuse_size();
        }
        size
    }

    #[cold]
    fn refuse_size(&mut self) {
        self.fail(self.limits.refusal(Limit::ResultSize, "the result grows too large"));
    }

    /// The first child element of this name.
    #[inline(always)]
    pub(crate) fn child_named(&mut self, parent: NodeId, name: Name) -> Option<NodeId> {
        if self.child_table.is_for(parent) {
            self.child_table.first(name)
        } else {
            self.seek_child(parent, name)
        }
    }

    #[inline(never)]
    fn seek_child(&mut self, parent: NodeId, name: Name) -> Option<NodeId> {
        if self.holds_text(parent) || !self.names_in_use.may_hold(name) && self.is_closed(parent) {
            return None;
        }
        let first = self.first_child(parent)?;
        if !self.is_closed(parent) || !TABLED_CHILDREN.contains(&self.node(parent).child_count) {
            return self.named_from(first, name);
        }
        self.child_table.fill(parent, &self.nodes);
        self.child_table.first(name)
    }

    /// The next sibling element of this name.
    #[inline(always)]
    pub(crate) fn sibling_named(&mut self, node: NodeId, name: Name) -> Option<NodeId> {
        if self.child_table.is_last(node, name) {
            return None;
        }
        let next = self.next_sibling(node)?;
        self.named_from(next, name)
    }

    #[inline(never)]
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

    /// The root of a new document, which `producer` fills. Without one it is for a `Builder` to fill.
    pub(crate) fn new_document(&mut self, producer: Option<Rc<dyn Producer>>) -> NodeId {
        self.shared_size = self.within_limit(self.shared_size.plus(1, size_of::<TreeData>()));
        let root = self.allocate(NodeData {
            name: None,
            parent: None,
            previous: None,
            next: None,
            first_child: None,
            last_child: None,
            first_attribute: None,
            payload: NO_TOKEN,
            document: self.documents.len() as u32,
            depth: 0,
            child_count: 0,
            kind: NodeKind::Root,
            growth: Growth::Open,
            verbatim: false,
        });
        self.documents.push(TreeData {
            root,
            producer,
            sequential: false,
            has_namespaces: false,
            details: None,
        });
        root
    }

    #[inline]
    pub(super) fn document(&self, node: NodeId) -> &TreeData {
        &self.documents[self.node(node).document as usize]
    }

    pub(super) fn document_mut(&mut self, node: NodeId) -> &mut TreeData {
        let index = self.node(node).document as usize;
        &mut self.documents[index]
    }

    #[inline]
    pub(crate) fn root(&self, node: NodeId) -> NodeId {
        self.document(node).root
    }

    pub(crate) fn details(&self, node: NodeId) -> Option<&InputDetails> {
        self.document(node).details.as_deref()
    }

    /// Whether this is the one top-level element of an XML input. Looking for its sibling would read the whole input.
    #[inline]
    pub(crate) fn is_document_element(&self, node: NodeId) -> bool {
        self.depth(node) == 1
            && self.kind(node) == NodeKind::Element
            && self.details(node).is_some_and(|details| details.is_well_formed)
    }

    pub(crate) fn details_mut(&mut self, node: NodeId) -> &mut InputDetails {
        self.document_mut(node).details.get_or_insert_default()
    }

    /// The element with this ID in the document of `node`, reading no further than to it.
    pub(crate) fn element_by_id(&mut self, node: NodeId, id: &str) -> Option<NodeId> {
        let root = self.root(node);
        let known = |forest: &Forest| forest.details(root)?.ids.get(id).copied();
        // Only an XML reader declares IDs. It reads on from where it stopped, whichever node is asked for.
        let reader = self.document(root).producer.clone().filter(|_| self.document(root).sequential);
        while let Some(reader) = &reader
            && known(self).is_none()
            && self.node(root).growth != Growth::Closed
            && !self.has_failed()
        {
            reader.produce(self, root, Demand::NextChild);
        }
        known(self)
    }
}
