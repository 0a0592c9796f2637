//! The fast path for the commonest XPath paths, whose nodes are found without a walk.

use super::Test;
use super::axis::CompiledStep;
use super::syntax::Axis;
use crate::engine::tree::{Forest, Name, NodeId, NodeKind};

/// Some `..` steps from the context node, perhaps a step to the children of one name, and then one plain step.
#[derive(Clone, Copy)]
pub(crate) struct FastPath {
    parent_steps: u32,
    /// The `author` of `author/*`.
    through: Option<Name>,
    last: PlainStep,
}

#[derive(Clone, Copy)]
enum PlainStep {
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
    /// `@*`
    Attributes,
}

impl FastPath {
    pub(super) const CONTEXT: FastPath =
        FastPath { parent_steps: 0, through: None, last: PlainStep::Context };

    pub(super) fn of<E>(steps: &[CompiledStep<E>]) -> Option<FastPath> {
        if steps.iter().any(|step| !step.predicates.is_empty()) {
            return None;
        }
        let is_up = |step: &&CompiledStep<E>| matches!((step.axis, &step.test), (Axis::Parent, Test::Any));
        let parent_steps = steps.iter().take_while(is_up).count();
        let (through, last) = match &steps[parent_steps..] {
            [last] => (None, PlainStep::of(last)?),
            [first, last] if last.axis != Axis::Itself => {
                (Some(PlainStep::of(first)?.child_name()?), PlainStep::of(last)?)
            }
            _ => return None,
        };
        Some(FastPath { parent_steps: parent_steps as u32, through, last })
    }

    /// The name, if the path is one such as `title`.
    pub(super) fn child_name(self) -> Option<Name> {
        self.last.child_name().filter(|_| self.parent_steps == 0 && self.through.is_none())
    }

    /// Whether the path is `node()`.
    #[inline(always)]
    pub(crate) fn is_all_children(self) -> bool {
        matches!(self, FastPath { parent_steps: 0, through: None, last: PlainStep::Children })
    }

    #[inline(always)]
    pub(crate) fn first(&self, forest: &mut Forest, mut node: NodeId) -> Option<NodeId> {
        for _ in 0..self.parent_steps {
            node = forest.parent(node)?;
        }
        let Some(name) = self.through else { return self.last.first(forest, node) };
        let child = forest.child_named(node, name)?;
        self.first_through(forest, child, name)
    }

    /// The first node from `child` or from a later sibling of its name.
    #[inline(never)]
    fn first_through(&self, forest: &mut Forest, mut child: NodeId, name: Name) -> Option<NodeId> {
        loop {
            if let Some(found) = self.last.first(forest, child) {
                return Some(found);
            }
            child = PlainStep::Child(name).next(forest, child)?;
        }
    }

    /// The node that comes after `node`.
    #[inline(always)]
    pub(crate) fn next(&self, forest: &mut Forest, node: NodeId) -> Option<NodeId> {
        let next = self.last.next(forest, node);
        let (None, Some(name)) = (next, self.through) else { return next };
        let child = PlainStep::Child(name).next(forest, forest.parent(node)?)?;
        self.first_through(forest, child, name)
    }

    /// Whether it can be seen, without building anything, that no node comes after `first`.
    #[inline(always)]
    pub(super) fn is_last(&self, forest: &mut Forest, first: NodeId) -> bool {
        self.last.is_last(forest, first)
            && self.through.is_none_or(|name| {
                forest.parent(first).is_some_and(|child| PlainStep::Child(name).is_last(forest, child))
            })
    }
}

impl PlainStep {
    fn of<E>(step: &CompiledStep<E>) -> Option<Self> {
        Some(match (step.axis, &step.test) {
            (Axis::Child, &Test::Named(NodeKind::Element, name)) => PlainStep::Child(name),
            (Axis::Attribute, &Test::Named(NodeKind::Attribute, name)) => PlainStep::Attribute(name),
            (Axis::Itself, &Test::Named(NodeKind::Element, name)) => PlainStep::Itself(name),
            (Axis::Child, Test::Any) => PlainStep::Children,
            (Axis::Child, Test::Kind(NodeKind::Element)) => PlainStep::Elements,
            (Axis::Attribute, Test::Kind(NodeKind::Attribute)) => PlainStep::Attributes,
            _ => return None,
        })
    }

    fn child_name(self) -> Option<Name> {
        if let PlainStep::Child(name) = self { Some(name) } else { None }
    }

    #[inline(always)]
    fn first(self, forest: &mut Forest, origin: NodeId) -> Option<NodeId> {
        match self {
            PlainStep::Child(name) => forest.child_named(origin, name),
            PlainStep::Attribute(name) => forest.attribute_node(origin, name),
            PlainStep::Itself(name) => forest.is_element(origin, name).then_some(origin),
            PlainStep::Context => Some(origin),
            PlainStep::Children => forest.first_child(origin),
            PlainStep::Elements => forest.first_element(origin),
            PlainStep::Attributes => forest.first_attribute(origin),
        }
    }

    #[inline(always)]
    fn next(self, forest: &mut Forest, node: NodeId) -> Option<NodeId> {
        match self {
            PlainStep::Attribute(_) | PlainStep::Itself(_) | PlainStep::Context => None,
            PlainStep::Children => forest.next_sibling(node),
            PlainStep::Attributes => forest.next_attribute(node),
            // An XML document has one top-level element. Looking for a second would read the whole input.
            PlainStep::Child(_) | PlainStep::Elements if forest.is_document_element(node) => None,
            PlainStep::Child(name) => forest.sibling_named(node, name),
            PlainStep::Elements => forest.next_sibling(node).and_then(|next| forest.element_from(next)),
        }
    }

    #[inline(always)]
    fn is_last(self, forest: &mut Forest, node: NodeId) -> bool {
        let is_closed = |forest: &Forest| forest.parent(node).is_some_and(|parent| forest.is_closed(parent));
        match self {
            PlainStep::Attribute(_) | PlainStep::Itself(_) | PlainStep::Context => true,
            PlainStep::Attributes => forest.next_attribute(node).is_none(),
            PlainStep::Child(name) => is_closed(forest) && forest.sibling_named(node, name).is_none(),
            PlainStep::Children | PlainStep::Elements => {
                is_closed(forest) && forest.next_sibling(node).is_none()
            }
        }
    }
}
