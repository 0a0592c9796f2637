//! The fast path for the commonest XPath paths, whose first node is found without a walk.

use super::Test;
use super::axis::CompiledStep;
use super::syntax::Axis;
use crate::engine::tree::{Forest, Name, NodeId, NodeKind};

/// Some `..` steps from the context node, and then one plain step.
#[derive(Clone, Copy)]
pub(crate) struct FastPath {
    parent_steps: u32,
    last: LastStep,
}

#[derive(Clone, Copy)]
enum LastStep {
    /// `title`
    Child(Name),
    /// `@id`
    Attribute(Name),
    /// `self::book`
    Itself(Name),
    /// `.`
    Context,
    /// `node()`
    Children,
    /// `*`
    Elements,
}

impl FastPath {
    pub(super) const CONTEXT: FastPath = FastPath { parent_steps: 0, last: LastStep::Context };

    pub(super) fn of<E>(steps: &[CompiledStep<E>]) -> Option<FastPath> {
        let (last, before) = steps.split_last()?;
        let is_up = |step: &CompiledStep<E>| matches!((step.axis, &step.test), (Axis::Parent, Test::Any));
        if !before.iter().all(is_up) || steps.iter().any(|step| !step.predicates.is_empty()) {
            return None;
        }
        let last = match (last.axis, &last.test) {
            (Axis::Child, &Test::Named(NodeKind::Element, name)) => LastStep::Child(name),
            (Axis::Attribute, &Test::Named(NodeKind::Attribute, name)) => LastStep::Attribute(name),
            (Axis::Itself, &Test::Named(NodeKind::Element, name)) => LastStep::Itself(name),
            (Axis::Child, Test::Any) => LastStep::Children,
            (Axis::Child, Test::Kind(NodeKind::Element)) => LastStep::Elements,
            _ => return None,
        };
        Some(FastPath { parent_steps: before.len() as u32, last })
    }

    /// The name, if the path is one such as `title`.
    pub(super) fn child_name(self) -> Option<Name> {
        match self.last {
            LastStep::Child(name) if self.parent_steps == 0 => Some(name),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn first(&self, forest: &mut Forest, mut node: NodeId) -> Option<NodeId> {
        for _ in 0..self.parent_steps {
            node = forest.parent(node)?;
        }
        match self.last {
            LastStep::Child(name) => forest.child_named(node, name),
            LastStep::Attribute(name) => forest.attribute_node(node, name),
            LastStep::Itself(name) => forest.is_element(node, name).then_some(node),
            LastStep::Context => Some(node),
            LastStep::Children => forest.first_child(node),
            LastStep::Elements => forest.first_child(node).and_then(|child| element_from(forest, child)),
        }
    }

    /// The node that comes after `node`.
    #[inline]
    pub(crate) fn next(&self, forest: &mut Forest, node: NodeId) -> Option<NodeId> {
        match self.last {
            LastStep::Children => forest.next_sibling(node),
            LastStep::Attribute(_) | LastStep::Itself(_) | LastStep::Context => None,
            // An XML document has one top-level element. Looking for a second would read the whole input.
            _ if forest.is_document_element(node) => None,
            LastStep::Child(name) => forest.sibling_named(node, name),
            LastStep::Elements => forest.next_sibling(node).and_then(|next| element_from(forest, next)),
        }
    }

    /// Whether it can be seen, without building anything, that no node comes after `first`.
    #[inline(always)]
    pub(crate) fn is_last(&self, forest: &mut Forest, first: NodeId) -> bool {
        let is_closed = |forest: &Forest| forest.parent(first).is_some_and(|parent| forest.is_closed(parent));
        match self.last {
            LastStep::Attribute(_) | LastStep::Itself(_) | LastStep::Context => true,
            LastStep::Child(name) => is_closed(forest) && forest.sibling_named(first, name).is_none(),
            LastStep::Children | LastStep::Elements => {
                is_closed(forest) && forest.next_sibling(first).is_none()
            }
        }
    }
}

fn element_from(forest: &mut Forest, mut node: NodeId) -> Option<NodeId> {
    while forest.kind(node) != NodeKind::Element {
        node = forest.next_sibling(node)?;
    }
    Some(node)
}
