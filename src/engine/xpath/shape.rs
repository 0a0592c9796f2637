//! The commonest paths, whose first node is found without a walk.

use super::Test;
use super::axis::Step;
use super::syntax::Axis;
use crate::engine::tree::{Forest, Name, NodeId, NodeKind};

/// Some `..` steps from the context node, and then one plain step.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    ups: usize,
    last: Last,
}

#[derive(Clone, Copy)]
enum Last {
    /// `title`
    Child(Name),
    /// `@id`
    Attribute(Name),
    /// `self::book`
    Itself(Name),
    /// `node()`
    Children,
    /// `*`
    Elements,
}

impl Shape {
    pub(super) fn of<E>(steps: &[Step<E>]) -> Option<Shape> {
        let (last, before) = steps.split_last()?;
        let is_up = |step: &Step<E>| matches!((step.axis, &step.test), (Axis::Parent, Test::Any));
        if !before.iter().all(is_up) || steps.iter().any(|step| !step.predicates.is_empty()) {
            return None;
        }
        let last = match (last.axis, &last.test) {
            (Axis::Child, &Test::Named(NodeKind::Element, name)) => Last::Child(name),
            (Axis::Attribute, &Test::Named(NodeKind::Attribute, name)) => Last::Attribute(name),
            (Axis::Itself, &Test::Named(NodeKind::Element, name)) => Last::Itself(name),
            (Axis::Child, Test::Any) => Last::Children,
            (Axis::Child, Test::Kind(NodeKind::Element)) => Last::Elements,
            _ => return None,
        };
        Some(Shape { ups: before.len(), last })
    }

    #[inline(always)]
    pub(super) fn first(&self, forest: &mut Forest, mut node: NodeId) -> Option<NodeId> {
        for _ in 0..self.ups {
            node = forest.parent(node)?;
        }
        match self.last {
            Last::Child(name) => forest.child_named(node, name),
            Last::Attribute(name) => forest.attribute_node(node, name),
            Last::Itself(name) => forest.is_element(node, name).then_some(node),
            Last::Children => forest.first_child(node),
            Last::Elements => forest.first_child(node).and_then(|child| element_from(forest, child)),
        }
    }

    /// Whether it can be seen, without building anything, that no node comes after `first`.
    #[inline(always)]
    pub(super) fn ends_with(&self, forest: &mut Forest, first: NodeId) -> bool {
        let is_closed = forest.parent(first).is_some_and(|parent| forest.is_closed(parent));
        match self.last {
            Last::Attribute(_) | Last::Itself(_) => true,
            Last::Child(name) => is_closed && forest.sibling_named(first, name).is_none(),
            Last::Children | Last::Elements => is_closed && forest.next_sibling(first).is_none(),
        }
    }
}

fn element_from(forest: &mut Forest, mut node: NodeId) -> Option<NodeId> {
    while forest.kind(node) != NodeKind::Element {
        node = forest.next_sibling(node)?;
    }
    Some(node)
}
