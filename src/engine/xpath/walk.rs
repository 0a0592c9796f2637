//! The steps of a path, walked one node at a time.

use smallvec::SmallVec;

use super::axis::CompiledStep;
use super::syntax::Axis;
use super::{Level, NodeSet};
use crate::engine::tree::{Forest, NodeId};

/// What is known of the order in which a path yields nodes from one starting node. Each variant promises less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NodeOrder {
    /// One node at most.
    Single,
    /// In document order, and none is below another.
    Flat,
    /// In document order, but one may be below another.
    Nested,
    /// In any order, perhaps with repeats.
    Unknown,
}

impl NodeOrder {
    fn after<E>(self, step: &CompiledStep<E>) -> NodeOrder {
        use Axis::*;
        match (self, step.axis) {
            (NodeOrder::Single, _) if step.is_single() => NodeOrder::Single,
            (NodeOrder::Single, FollowingSibling) => NodeOrder::Flat,
            (NodeOrder::Single, Following) => NodeOrder::Nested,
            (NodeOrder::Single | NodeOrder::Flat, Child | Content) => NodeOrder::Flat,
            (NodeOrder::Single | NodeOrder::Flat, Descendant | DescendantOrSelf) => NodeOrder::Nested,
            (NodeOrder::Single | NodeOrder::Flat | NodeOrder::Nested, Attribute | Namespace) => {
                NodeOrder::Flat
            }
            (_, Itself) => self,
            _ => NodeOrder::Unknown,
        }
    }
}

/// The steps of a path, apart from where it starts.
pub(super) struct PathSteps<E> {
    pub(super) steps: Vec<CompiledStep<E>>,
    pub(super) order: NodeOrder,
}

impl<E: 'static> PathSteps<E> {
    pub(super) fn new() -> Self {
        PathSteps { steps: Vec::new(), order: NodeOrder::Single }
    }

    pub(super) fn push(&mut self, step: CompiledStep<E>) {
        self.order = self.order.after(&step);
        self.steps.push(step);
    }

    /// The next node of the walk whose levels start at `base`. When the walk ends, its levels have been removed.
    #[inline]
    pub(super) fn next(
        &self,
        forest: &mut Forest,
        env: &E,
        levels: &mut impl Levels,
        base: usize,
    ) -> Option<NodeId> {
        while let Some((level, above)) = levels.all()[base..].split_last_mut() {
            let depth = above.len();
            match self.steps[depth].next(forest, env, level) {
                Some(node) if depth + 1 == self.steps.len() => return Some(node),
                Some(node) => levels.enter(Level::from(node)),
                None => levels.leave(),
            }
        }
        None
    }

    /// Visits the nodes reached from `origin` until `visit` gives true, and says whether it did.
    #[inline]
    pub(super) fn any_from(
        &self,
        forest: &mut Forest,
        env: &E,
        origin: NodeId,
        mut visit: impl FnMut(&mut Forest, NodeId) -> bool,
    ) -> bool {
        if self.steps[0].finds_nothing(forest, origin) {
            return false;
        }
        if let [step] = &self.steps[..] {
            let mut level = Level::from(origin);
            while let Some(node) = step.next(forest, env, &mut level) {
                if visit(forest, node) {
                    return true;
                }
            }
            return false;
        }
        let mut levels = SmallVec::<[Level; 4]>::new();
        levels.push(Level::from(origin));
        while let Some(node) = self.next(forest, env, &mut levels, 0) {
            if visit(forest, node) {
                return true;
            }
        }
        false
    }

    pub(super) fn first_from(&self, forest: &mut Forest, env: &E, origin: NodeId) -> Option<NodeId> {
        let mut first = None;
        self.any_from(forest, env, origin, |_, node| {
            first = Some(node);
            true
        });
        first
    }

    pub(super) fn collect(&self, forest: &mut Forest, env: &E, origins: &[NodeId]) -> NodeSet {
        let mut found = NodeCollector::default();
        for &origin in origins {
            self.any_from(forest, env, origin, |_, node| found.add(node));
        }
        found.finish(forest)
    }
}

/// Collects nodes that come in any order. Repeats are removed from time to time, or `//a/following::b` would take
/// quadratic memory.
#[derive(Default)]
pub(super) struct NodeCollector {
    nodes: Vec<NodeId>,
    /// How many nodes were left when repeats were last removed.
    distinct: usize,
}

impl NodeCollector {
    /// Repeats are removed when the list has grown by this factor and by `SLACK` more nodes, so that sorting is rare.
    const GROWTH: usize = 4;
    const SLACK: usize = 1 << 16;

    /// Always gives false, so that it can serve as a visitor that wants more nodes.
    pub(super) fn add(&mut self, node: NodeId) -> bool {
        self.nodes.push(node);
        if self.nodes.len() > Self::GROWTH * self.distinct + Self::SLACK {
            self.nodes.sort_unstable();
            self.nodes.dedup();
            self.distinct = self.nodes.len();
        }
        false
    }

    pub(super) fn finish(self, forest: &Forest) -> NodeSet {
        NodeSet::sorted(forest, self.nodes)
    }
}

/// A stack with one level for each step begun: the VM's, for a walk that may be suspended, or a local one.
pub(crate) trait Levels {
    fn all(&mut self) -> &mut [Level];
    fn enter(&mut self, level: Level);
    fn leave(&mut self);
}

macro_rules! levels_in {
    ($($stack:ty),*) => {$(
        impl Levels for $stack {
            #[inline]
            fn all(&mut self) -> &mut [Level] {
                self
            }

            #[inline]
            fn enter(&mut self, level: Level) {
                self.push(level);
            }

            #[inline]
            fn leave(&mut self) {
                self.pop();
            }
        }
    )*};
}

levels_in!(Vec<Level>, SmallVec<[Level; 4]>);
