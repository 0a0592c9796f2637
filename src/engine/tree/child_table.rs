//! Finds a child by its name without a search. A style asks one record for many of its fields in a row, so the
//! children of the last such record are kept in a table.

use super::node::NodeData;
use super::{Name, NameMap, NodeId, NodeKind};

/// A parent with fewer children is searched sooner than its table is filled. The upper bound keeps the cost low for
/// a style that takes turns between two parents.
pub(super) const TABLED_CHILDREN: std::ops::RangeInclusive<u8> = 5..=64;

#[derive(Clone, Copy)]
struct Row {
    parent: NodeId,
    first: NodeId,
    last: NodeId,
}

#[derive(Default)]
pub(super) struct ChildTable {
    /// The parent whose children were added last. All of them are in the table.
    parent: Option<NodeId>,
    /// The children of each name. A row may be left over from an earlier parent.
    rows: NameMap<Row>,
}

impl ChildTable {
    #[inline(always)]
    pub(super) fn is_for(&self, parent: NodeId) -> bool {
        self.parent == Some(parent)
    }

    /// The first child of this name, for the parent that the table [is for](Self::is_for).
    #[inline(always)]
    pub(super) fn first(&self, name: Name) -> Option<NodeId> {
        self.row(name).filter(|row| self.is_for(row.parent)).map(|row| row.first)
    }

    /// Whether `child` is known to have no later sibling of this name.
    #[inline(always)]
    pub(super) fn is_last(&self, child: NodeId, name: Name) -> bool {
        self.row(name).is_some_and(|row| row.last == child)
    }

    #[inline(always)]
    fn row(&self, name: Name) -> Option<Row> {
        self.rows.get(name).copied()
    }

    /// Forgets all nodes, whose ids may be given to others.
    pub(super) fn clear(&mut self) {
        self.parent = None;
        self.rows.clear();
    }

    /// `parent` must have all its children.
    pub(super) fn fill(&mut self, parent: NodeId, nodes: &[NodeData]) {
        self.parent = Some(parent);
        let mut next = nodes[parent.index()].first_child;
        while let Some(child) = next {
            let node = &nodes[child.index()];
            next = node.next;
            let (NodeKind::Element, Some(name)) = (node.kind, node.name) else { continue };
            let only = Row { parent, first: child, last: child };
            let row = self.rows.get_or_insert_with(name, || only);
            *row = if row.parent == parent && row.first < child { Row { last: child, ..*row } } else { only };
        }
    }
}
