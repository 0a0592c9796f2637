//! Frees the nodes that one turn of a long loop has built, so that memory does not grow with every turn.
//!
//! A turn builds temporary trees, and makes an input build the parts that it reads. All these nodes are at the end
//! of the arena, and usually nothing refers to them once the turn is over. They are then cut off, and the input's
//! nodes become unfinished again. Any code that stores a node for longer than a turn must call
//! [`Forest::keep_scratch`].

use super::turn::{Scratch, Turn};
use super::{Forest, Growth, Name, NodeId, NodeKind};

/// Up to this many nodes, none is freed. They take about 7 MB, and are enough for 3,500 entries of a bibliography.
pub(crate) const NODES_KEPT: usize = 90_000;

/// A turn that builds more is probably searching the whole input. The next turn would have to build it all again.
const MOST_NODES_FREED: usize = 1000;

impl Forest {
    /// Makes room for the nodes of so many records. Growing by doubling would leave the old copies in memory.
    pub(super) fn reserve_for(&mut self, records: usize) {
        /// A usual record, with the trees that a style builds from it.
        const WHOLE: usize = 64;
        /// The record's own node and its attributes, which are built before any loop begins.
        const OWN: usize = 3;
        /// The card that a record is sorted by, which no turn frees.
        const CARD: usize = 2;
        let in_long_loop = NODES_KEPT.max(records * OWN) + records * CARD + MOST_NODES_FREED;
        let nodes = in_long_loop.min(records * WHOLE);
        // A failure only costs time. At most four nodes in five have a text.
        let _ = (self.nodes.try_reserve(nodes), self.texts.try_reserve(nodes / 5 * 4));
    }

    /// Begins a turn, unless one is under way. The children that the turn adds to `result` will stay.
    pub(crate) fn begin_scratch(&mut self, result: Option<NodeId>) -> bool {
        let elder = result.and_then(|node| self.node(node).last_child);
        // An element without children could still get attributes.
        if !matches!(self.turn, Turn::Outside) || result.is_some() && elder.is_none() {
            return false;
        }
        self.turn = Turn::Scratch(Scratch {
            first_node: self.next_id(),
            texts: self.texts.len(),
            documents: self.documents.len(),
            part_tokens: self.part_tokens.len(),
            grown: Vec::new(),
            derived: Vec::new(),
            result: result.zip(elder),
        });
        true
    }

    /// Makes the nodes of the current turn stay, if a turn is under way.
    #[inline]
    pub(crate) fn keep_scratch(&mut self) {
        if let Turn::Scratch(_) = self.turn {
            self.turn = Turn::Kept;
        }
    }

    /// For a producer that is about to work on `node`, and could not do the same work again.
    #[inline]
    pub(crate) fn keep_scratch_if_older(&mut self, node: NodeId) {
        if matches!(&self.turn, Turn::Scratch(scratch) if node < scratch.first_node) {
            self.turn = Turn::Kept;
        }
    }

    /// For code that is about to give `node` its children, and can do so again.
    #[inline]
    pub(super) fn note_growth(&mut self, node: NodeId) {
        let Turn::Scratch(scratch) = &mut self.turn else { return };
        let document = |node: NodeId| self.nodes[node.index()].document;
        if scratch.result.is_some_and(|(parent, _)| document(parent) == document(node)) {
            // The turn reads its own result, whose links must not be put back.
            self.turn = Turn::Kept;
        } else if node < scratch.first_node {
            scratch.grown.push((node, self.nodes[node.index()].clone()));
        }
    }

    /// The tree that `derive` works out from a node. It is kept under `key` for the next time.
    pub(crate) fn derived(
        &mut self,
        key: (NodeId, Name),
        derive: impl FnOnce(&mut Forest) -> Option<NodeId>,
    ) -> Option<NodeId> {
        if let Some(&known) = self.derived.get(&key) {
            return known;
        }
        let tree = derive(self);
        self.derived.insert(key, tree);
        if let Turn::Scratch(scratch) = &mut self.turn {
            scratch.derived.push(key);
        }
        tree
    }

    /// Ends the turn, and frees its nodes if nothing needs them.
    pub(crate) fn end_scratch(&mut self) {
        let Turn::Scratch(scratch) = std::mem::take(&mut self.turn) else { return };
        let is_large = self.nodes.len() - scratch.first_node.index() > MOST_NODES_FREED;
        let is_counted = self.tallies.values().any(|&(node, _)| node >= scratch.first_node);
        if is_large || is_counted || self.has_failed() {
            return;
        }
        match scratch.result {
            Some(result) => self.free_all_but_result(&scratch, result),
            None => {
                self.nodes.truncate(scratch.first_node.index());
                self.texts.truncate(scratch.texts);
            }
        }
        self.documents.truncate(scratch.documents);
        self.part_tokens.truncate(scratch.part_tokens);
        for (node, before) in scratch.grown.into_iter().rev() {
            *self.node_mut(node) = before;
        }
        for key in &scratch.derived {
            self.derived.remove(key);
        }
        self.child_table.clear();
    }

    /// Moves the result's new nodes down to where the turn began, and frees the others.
    fn free_all_but_result(&mut self, scratch: &Scratch, (parent, elder): (NodeId, NodeId)) {
        let (first, document) = (scratch.first_node.index(), self.node(parent).document);
        let (nodes, texts) = (self.nodes.split_off(first), self.texts.split_off(scratch.texts));
        let staying: Vec<usize> = (0..nodes.len()).filter(|&at| nodes[at].document == document).collect();
        let relink = |link: &mut Option<NodeId>| {
            if let Some(offset) = link.and_then(|node| node.index().checked_sub(first)) {
                *link = Some(NodeId::at(first + staying.partition_point(|&at| at < offset)));
            }
        };
        for &at in &staying {
            let mut node = nodes[at].clone();
            node.links_mut().into_iter().for_each(relink);
            let has_text =
                node.growth == Growth::HoldsText || !matches!(node.kind, NodeKind::Root | NodeKind::Element);
            if has_text && let Some(offset) = (node.payload as usize).checked_sub(scratch.texts) {
                node.payload = self.keep_text(texts[offset].clone());
            }
            self.nodes.push(node);
        }
        relink(&mut self.node_mut(parent).last_child);
        relink(&mut self.node_mut(elder).next);
    }
}
