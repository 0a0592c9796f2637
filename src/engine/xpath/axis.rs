//! One step of a path: the nodes of an axis that pass a test and some predicates, one at a time.

use super::syntax::Axis;
use super::{Focus, Fun};
use crate::engine::tree::{Forest, Name, NodeId, NodeKind};

/// How many predicates of one step can count positions while the step is walked.
pub(super) const MAX_COUNTERS: usize = 2;

/// A compiled node test: what a step asks of a node's kind and name.
#[derive(Clone, Debug)]
pub(crate) enum Test {
    Any,
    /// Any node but an attribute, a namespace or a root: `child::node()` in a union or a pattern.
    AnyChild,
    Kind(NodeKind),
    Named(NodeKind, Name),
    InNamespace(NodeKind, &'static str),
    /// Passes if one of the tests does. A nested `Either` is always empty, so it never passes.
    Either(Vec<Test>),
}

impl Test {
    #[inline(always)]
    pub(crate) fn admits(&self, forest: &Forest, node: NodeId) -> bool {
        self.admits_such(forest.kind(node), forest.name(node))
    }

    /// Whether some node of this kind could pass.
    pub(crate) fn may_admit(&self, kind: NodeKind) -> bool {
        matches!(*self, Test::Named(wanted, _) | Test::InNamespace(wanted, _) if wanted == kind)
            || self.admits_such(kind, None)
    }

    /// Whether a node of this kind and name would pass.
    #[inline(always)]
    pub(crate) fn admits_such(&self, kind: NodeKind, name: Option<Name>) -> bool {
        match self {
            Test::Either(tests) => tests.iter().any(|test| test.admits_single(kind, name)),
            test => test.admits_single(kind, name),
        }
    }

    #[inline(always)]
    fn admits_single(&self, kind: NodeKind, name: Option<Name>) -> bool {
        match *self {
            Test::Any => true,
            Test::AnyChild => kind >= NodeKind::Element,
            Test::Kind(wanted) => kind == wanted,
            Test::Named(wanted, named) => kind == wanted && name == Some(named),
            Test::InNamespace(wanted, uri) => {
                kind == wanted && name.is_some_and(|name| *name.spelling().uri == *uri)
            }
            Test::Either(_) => false,
        }
    }
}

pub(super) struct Predicate<E> {
    pub(super) holds: Fun<E, bool>,
    pub(super) needs_position: bool,
    pub(super) needs_size: bool,
    /// The last position at which it can hold, where that is known without looking at the nodes.
    pub(super) last_position: Option<Fun<E, f64>>,
    /// If `last_position` is finite, the predicate holds at that position and at no other, as `[3]` does.
    pub(super) is_index: bool,
    /// Whether the predicate holds at one position at most.
    pub(super) picks_one: bool,
}

impl<E> Predicate<E> {
    /// Whether it cannot hold at any position after that of `focus`.
    #[inline]
    pub(super) fn is_past_last(&self, forest: &mut Forest, env: &E, focus: Focus) -> bool {
        self.last_position
            .as_ref()
            .is_some_and(|last| f64::from(focus.position) + 1.0 > last(forest, env, focus))
    }

    /// Keeps the nodes for which it holds. `nodes` must be in the order in which positions count.
    pub(super) fn filter(&self, forest: &mut Forest, env: &E, nodes: &mut Vec<NodeId>) {
        let (size, mut position) = (nodes.len() as u32, 0);
        nodes.retain(|&node| {
            position += 1;
            (self.holds)(forest, env, Focus { node, position, size })
        });
    }
}

/// How far one step has got from one node.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    origin: NodeId,
    at: Option<NodeId>,
    /// On the preceding axis, the ancestor that comes next and must be passed over.
    ancestor: Option<NodeId>,
    /// How many nodes each of the counting predicates has been tried on.
    positions: [u32; MAX_COUNTERS],
    is_done: bool,
}

impl Level {
    #[inline]
    pub(super) fn from(origin: NodeId) -> Self {
        Level { origin, at: None, ancestor: None, positions: [0; MAX_COUNTERS], is_done: false }
    }

    /// The next node of `axis`, nearest first.
    #[inline(always)]
    fn advance(&mut self, forest: &mut Forest, axis: Axis) -> Option<NodeId> {
        self.at = match (axis, self.at) {
            (Axis::Child, None) => forest.first_child(self.origin),
            (Axis::Child | Axis::FollowingSibling, Some(at)) => forest.next_sibling(at),
            (Axis::Attribute, None) => forest.first_attribute(self.origin),
            (Axis::Attribute, Some(at)) => forest.next_attribute(at),
            (Axis::Content, None) => {
                forest.first_attribute(self.origin).or_else(|| forest.first_child(self.origin))
            }
            (Axis::Content, Some(at)) if forest.is_attached(at) => {
                forest.next_attribute(at).or_else(|| forest.first_child(self.origin))
            }
            (Axis::Content, Some(at)) => forest.next_sibling(at),
            _ => self.advance_on_rare_axis(forest, axis),
        };
        self.at
    }

    #[inline(never)]
    fn advance_on_rare_axis(&mut self, forest: &mut Forest, axis: Axis) -> Option<NodeId> {
        let origin = self.origin;
        match (axis, self.at) {
            (Axis::Itself | Axis::AncestorOrSelf | Axis::DescendantOrSelf, None) => Some(origin),
            (Axis::Parent, None) => forest.parent(origin),
            (Axis::Ancestor | Axis::AncestorOrSelf, at) => forest.parent(at.unwrap_or(origin)),
            (Axis::Descendant | Axis::DescendantOrSelf, at) => {
                forest.next_below(at.unwrap_or(origin), origin)
            }
            (Axis::FollowingSibling, None) if !forest.is_attached(origin) => forest.next_sibling(origin),
            (Axis::PrecedingSibling, at) => forest.previous_sibling(at.unwrap_or(origin)),
            (Axis::Following, None) if forest.is_attached(origin) => {
                forest.next_below(forest.parent(origin)?, forest.root(origin))
            }
            (Axis::Following, None) => forest.next_after(origin, forest.root(origin)),
            (Axis::Following, Some(at)) => forest.next_below(at, forest.root(origin)),
            (Axis::Preceding, _) => self.preceding(forest),
            (Axis::Namespace, None) => forest.first_namespace(origin),
            (Axis::Namespace, Some(at)) => forest.next_namespace(at),
            _ => None,
        }
    }

    fn preceding(&mut self, forest: &mut Forest) -> Option<NodeId> {
        let mut node = self.at.unwrap_or_else(|| {
            self.ancestor = forest.parent(self.origin);
            self.origin
        });
        loop {
            node = forest.previous_in_order(node)?;
            if Some(node) != self.ancestor {
                return Some(node);
            }
            self.ancestor = forest.parent(node);
        }
    }
}

/// At most [`MAX_COUNTERS`] of the predicates need a position, and none needs the size.
pub(super) struct CompiledStep<E> {
    pub(super) axis: Axis,
    pub(super) test: Test,
    pub(super) predicates: Vec<Predicate<E>>,
}

impl<E> CompiledStep<E> {
    /// Looks no further than it must: after `[1]` has held, the next sibling is never built.
    pub(super) fn next(&self, forest: &mut Forest, env: &E, level: &mut Level) -> Option<NodeId> {
        while !level.is_done {
            let node = self.next_admitted(forest, level)?;
            // An XML document has one top-level element. Looking for a second would read the whole input.
            level.is_done = self.axis == Axis::Child
                && forest.is_document_element(node)
                && matches!(self.test, Test::Named(..) | Test::Kind(_));
            if self.predicates.is_empty() || self.keeps(forest, env, node, level) {
                return Some(node);
            }
        }
        None
    }

    #[inline(always)]
    fn next_admitted(&self, forest: &mut Forest, level: &mut Level) -> Option<NodeId> {
        if let (Axis::Child, &Test::Named(NodeKind::Element, name)) = (self.axis, &self.test) {
            level.at = match level.at {
                None => forest.child_named(level.origin, name),
                Some(at) => forest.sibling_named(at, name),
            };
            return level.at;
        }
        if let (Axis::Descendant, &Test::Named(NodeKind::Element, name)) = (self.axis, &self.test) {
            level.at = forest.next_named_below(level.at.unwrap_or(level.origin), level.origin, name);
            return level.at;
        }
        loop {
            let node = level.advance(forest, self.axis)?;
            if self.test.admits(forest, node) {
                return Some(node);
            }
        }
    }

    #[inline(never)]
    fn keeps(&self, forest: &mut Forest, env: &E, node: NodeId, level: &mut Level) -> bool {
        let mut positions = level.positions.iter_mut();
        self.predicates.iter().all(|predicate| {
            let mut focus = Focus { node, position: 0, size: 0 };
            if predicate.needs_position
                && let Some(position) = positions.next()
            {
                *position += 1;
                focus.position = *position;
                level.is_done |= predicate.is_past_last(forest, env, focus);
            }
            (predicate.holds)(forest, env, focus)
        })
    }

    /// Whether it is plain at once that the step has no node from `origin`, as it is for an absent field.
    #[inline(always)]
    pub(super) fn finds_nothing(&self, forest: &mut Forest, origin: NodeId) -> bool {
        matches!((self.axis, &self.test), (Axis::Child, &Test::Named(NodeKind::Element, name))
            if forest.child_named(origin, name).is_none())
    }

    /// Whether the step is sure to visit every descendant.
    pub(super) fn reads_all_below(&self) -> bool {
        matches!(self.axis, Axis::Descendant | Axis::DescendantOrSelf)
            && self.predicates.iter().all(|predicate| predicate.last_position.is_none())
    }

    /// Whether it yields one node at most.
    pub(super) fn is_single(&self) -> bool {
        matches!(
            (self.axis, &self.test),
            (Axis::Itself | Axis::Parent, _) | (Axis::Attribute, Test::Named(..))
        ) || self.predicates.iter().any(|predicate| predicate.picks_one)
    }
}
