//! The arena that holds every tree of a run, and navigation that fills it as it goes.

use std::num::NonZeroU32;
use std::rc::Rc;

use ahash::AHashMap;

use super::named::NamesInUse;
use super::{Document, DocumentNames, Name, Size, Text};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(NonZeroU32);

impl NodeId {
    /// Depends on the order in which nodes were asked for, so it must never reach output.
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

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
    Closed,
}

/// What a reader needs of an unfinished node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    Attributes,
    NextChild,
    /// All the remaining children, each with all that is below it.
    Everything,
}

/// Builds the unfinished nodes of a document.
pub(crate) trait Producer {
    /// Makes progress on `node`: is called again until the demand is met, the node is closed or the forest has failed.
    fn produce(&self, forest: &mut Forest, node: NodeId, demand: Demand);
}

pub(super) struct Node {
    pub(super) name: Option<Name>,
    pub(super) parent: Option<NodeId>,
    pub(super) previous: Option<NodeId>,
    pub(super) next: Option<NodeId>,
    pub(super) first_child: Option<NodeId>,
    pub(super) last_child: Option<NodeId>,
    /// The chain of an element's namespace declarations and attributes.
    pub(super) first_attribute: Option<NodeId>,
    /// For a leaf, its index in `Forest::texts`; for an unfinished node, its producer's token.
    pub(super) payload: u32,
    pub(super) document: u32,
    pub(super) depth: u32,
    pub(super) kind: NodeKind,
    pub(super) growth: Growth,
    /// For text, that escaping is disabled; for an element, that `xml:space="preserve"` is in force.
    pub(super) verbatim: bool,
}

/// The trees of one run: sources, results and temporary trees.
///
/// Navigation may run a parser or a style, and so may fail. The first fault is kept here, and from then on
/// unfinished nodes look empty; whoever drives the run asks [`Forest::has_failed`]. That keeps a `Result`
/// out of every step of every path.
pub(crate) struct Forest {
    pub(super) nodes: Vec<Node>,
    pub(super) texts: Vec<Text>,
    pub(super) documents: Vec<Document>,
    /// The head of each element's chain of namespace nodes, once that axis has been asked for.
    pub(super) namespace_axes: AHashMap<NodeId, Option<NodeId>>,
    pub(super) names_in_use: NamesInUse,
    pub(super) many_attributes: AHashMap<(NodeId, NodeKind, Name), NodeId>,
    /// What no stage counts: the roots of all trees, and the trees that hold only text.
    pub(super) roots: Size,
    /// The last node that each counter has numbered, so that numbering a row of siblings takes linear time.
    pub(crate) tallies: AHashMap<usize, (NodeId, u32)>,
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
            many_attributes: AHashMap::new(),
            roots: Size::default(),
            tallies: AHashMap::new(),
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

    /// `value`, unless the forest has failed.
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
    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    #[inline]
    pub(super) fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.index()]
    }

    #[inline]
    pub(super) fn allocate(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(NonZeroU32::new(self.nodes.len() as u32).expect("2^32 nodes do not fit in memory"))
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

    /// Whether the node is an attribute or a namespace: it has a parent but is no child.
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

    /// Whether all its children exist.
    #[inline]
    pub(crate) fn is_closed(&self, id: NodeId) -> bool {
        self.node(id).growth == Growth::Closed
    }

    /// 0 for a root.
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
        self.settle_attributes(id);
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

    #[inline]
    pub(super) fn chain(&self, first: Option<NodeId>) -> impl Iterator<Item = NodeId> {
        std::iter::successors(first, |&node| self.node(node).next)
    }

    #[inline]
    pub(crate) fn attribute_node(&mut self, element: NodeId, name: Name) -> Option<NodeId> {
        self.settle_attributes(element);
        let is_it = |&node: &NodeId| self.name(node) == Some(name) && self.kind(node) == NodeKind::Attribute;
        self.chain(self.node(element).first_attribute).find(is_it)
    }

    pub(crate) fn attribute(&mut self, element: NodeId, name: Name) -> Option<&Text> {
        self.attribute_node(element, name).map(|node| self.text(node))
    }

    /// The content of a node that is no root and no element.
    #[inline]
    pub(crate) fn text(&self, leaf: NodeId) -> &Text {
        &self.texts[self.node(leaf).payload as usize]
    }

    #[inline]
    pub(super) fn settle_attributes(&mut self, id: NodeId) {
        if self.node(id).growth == Growth::Unstarted {
            self.grow(id, Demand::Attributes, |forest| forest.node(id).growth != Growth::Unstarted);
        }
    }

    /// Builds the rest of a node without suspending. Children that exist already may still be unfinished.
    #[inline]
    pub(crate) fn finish(&mut self, id: NodeId) {
        if !self.is_closed(id) {
            self.grow(id, Demand::Everything, |_| false);
        }
    }

    /// For a node that is unfinished, and a demand that is not met yet.
    #[inline(never)]
    fn grow(&mut self, id: NodeId, demand: Demand, is_met: impl Fn(&Forest) -> bool) {
        let Some(producer) = self.document(id).producer.as_ref().map(Rc::clone) else { return };
        while !self.has_failed() {
            producer.produce(self, id, demand);
            if is_met(self) || self.is_closed(id) {
                return;
            }
        }
    }

    /// What the producer of an unfinished node needs to go on.
    pub(crate) fn token(&self, id: NodeId) -> u32 {
        self.node(id).payload
    }

    pub(crate) fn set_token(&mut self, id: NodeId, token: u32) {
        self.node_mut(id).payload = token;
    }

    pub(crate) fn set_growth(&mut self, id: NodeId, growth: Growth) {
        self.node_mut(id).growth = growth;
    }
}
