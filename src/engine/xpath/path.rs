//! A run of steps, walked one node at a time.

use smallvec::SmallVec;

use super::axis::Step;
use super::shape::Shape;
use super::syntax::Axis;
use super::{Focus, Level, NodeSet, Nodes, Visit};
use crate::engine::tree::{Forest, NodeId};

/// What is known of the order in which a path yields nodes from one starting node. Later is worse.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Order {
    Single,
    /// In document order, and none is below another.
    Flat,
    Nested,
    /// In any order, perhaps with repeats.
    Unknown,
}

impl Order {
    fn after<E>(self, step: &Step<E>) -> Order {
        use Axis::*;
        match (self, step.axis) {
            (Order::Single, _) if step.is_single() => Order::Single,
            (Order::Single, FollowingSibling) => Order::Flat,
            (Order::Single, Following) => Order::Nested,
            (Order::Single | Order::Flat, Child | Content) => Order::Flat,
            (Order::Single | Order::Flat, Descendant | DescendantOrSelf) => Order::Nested,
            (Order::Single | Order::Flat | Order::Nested, Attribute | Namespace) => Order::Flat,
            (_, Itself) => self,
            _ => Order::Unknown,
        }
    }
}

pub(crate) struct Path<E> {
    start: Nodes<E>,
    steps: Vec<Step<E>>,
    order: Order,
    shape: Option<Shape>,
}

impl<E: 'static> Nodes<E> {
    /// These nodes followed by `step`.
    pub(super) fn then(self, step: Step<E>) -> Nodes<E> {
        let mut path = match self {
            // Repeats must go before a step that could multiply them.
            Nodes::Path(path)
                if path.order != Order::Unknown || matches!(step.axis, Axis::Child | Axis::Attribute) =>
            {
                path
            }
            start => Box::new(Path { start, steps: Vec::new(), order: Order::Single, shape: None }),
        };
        path.order = path.order.after(&step);
        path.steps.push(step);
        path.shape = Shape::of(&path.steps).filter(|_| matches!(path.start, Nodes::Context));
        Nodes::Path(path)
    }
}

impl<E: 'static> Path<E> {
    /// The first node, if the path has a shape that gives it at once.
    #[inline(always)]
    pub(super) fn first_at_once(&self, forest: &mut Forest, origin: NodeId) -> Option<Option<NodeId>> {
        self.shape.as_ref().map(|shape| shape.first(forest, origin))
    }

    /// The only node or none, if it can be seen that there is no second one without building it.
    #[inline(always)]
    pub(crate) fn only(&self, forest: &mut Forest, env: &E, origin: NodeId) -> Option<Option<NodeId>> {
        if let Some(shape) = &self.shape {
            let first = shape.first(forest, origin);
            return first.is_none_or(|first| shape.ends_with(forest, first)).then_some(first);
        }
        let is_single = self.order == Order::Single && matches!(self.start, Nodes::Context);
        if is_single { Some(self.first_from(forest, env, origin)) } else { None }
    }

    /// Begins a walk on top of `levels`, for [`Path::next`]. Where the nodes cannot be had one at a time in
    /// document order, or there is one at most, it gives them all instead.
    #[inline]
    pub(crate) fn begin(
        &self,
        forest: &mut Forest,
        env: &E,
        focus: Focus,
        levels: &mut Vec<Level>,
    ) -> Result<(), NodeSet> {
        match *self.start.set(forest, env, focus) {
            [origin] if self.order == Order::Single => {
                Err(NodeSet::AtMostOne(self.first_from(forest, env, origin)))
            }
            [origin] if self.order != Order::Unknown => {
                levels.push(Level::from(origin));
                Ok(())
            }
            ref origins => Err(self.collect(forest, env, origins)),
        }
    }

    /// The next node of the walk whose levels start at `base`. At its end they are gone.
    #[inline]
    pub(crate) fn next(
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

    #[inline]
    fn any_from(
        &self,
        forest: &mut Forest,
        env: &E,
        origin: NodeId,
        mut visit: impl FnMut(&mut Forest, NodeId) -> bool,
    ) -> bool {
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

    fn first_from(&self, forest: &mut Forest, env: &E, origin: NodeId) -> Option<NodeId> {
        let mut first = None;
        self.any_from(forest, env, origin, |_, node| first.insert(node) == &node);
        first
    }

    /// Visits in any order, perhaps twice.
    #[inline]
    pub(super) fn any(&self, forest: &mut Forest, env: &E, focus: Focus, visit: Visit<'_>) -> bool {
        match &self.start {
            Nodes::Context => self.any_from(forest, env, focus.node, visit),
            Nodes::Path(start) if start.order == Order::Unknown => {
                let origins = self.start.set(forest, env, focus);
                origins.iter().any(|&origin| self.any_from(forest, env, origin, &mut *visit))
            }
            start => start.any(forest, env, focus, &mut |forest, origin| {
                self.any_from(forest, env, origin, &mut *visit)
            }),
        }
    }

    #[inline]
    pub(super) fn each(
        &self,
        forest: &mut Forest,
        env: &E,
        focus: Focus,
        mut visit: impl FnMut(&mut Forest, NodeId) -> bool,
    ) -> bool {
        match *self.start.set(forest, env, focus) {
            [origin] if self.order != Order::Unknown => self.any_from(forest, env, origin, visit),
            ref origins => self.collect(forest, env, origins).iter().any(|&node| visit(forest, node)),
        }
    }

    /// Visits all the nodes, in document order.
    #[inline]
    pub(super) fn every(
        &self,
        forest: &mut Forest,
        env: &E,
        focus: Focus,
        mut visit: impl FnMut(&mut Forest, NodeId),
    ) {
        match *self.start.set(forest, env, focus) {
            [origin] if self.order != Order::Unknown => {
                // A tree that will be read whole is quicker built whole.
                if self.steps[0].reads_all_below() {
                    forest.finish(origin);
                }
                self.any_from(forest, env, origin, |forest, node| {
                    visit(forest, node);
                    false
                });
            }
            ref origins => self.collect(forest, env, origins).iter().for_each(|&node| visit(forest, node)),
        }
    }

    pub(crate) fn set(&self, forest: &mut Forest, env: &E, focus: Focus) -> NodeSet {
        if let Some(only) = self.only(forest, env, focus.node) {
            return NodeSet::AtMostOne(only);
        }
        let mut found = SmallVec::<[NodeId; 16]>::new();
        self.every(forest, env, focus, |_, node| found.push(node));
        NodeSet::from(&found[..])
    }

    fn collect(&self, forest: &mut Forest, env: &E, origins: &[NodeId]) -> NodeSet {
        let mut found = Gathering::default();
        for &origin in origins {
            self.any_from(forest, env, origin, |_, node| found.add(node));
        }
        found.finish(forest)
    }
}

/// Nodes that come in any order. Repeats are thinned out on the way, or `//a/following::b` would take
/// quadratic memory.
#[derive(Default)]
pub(super) struct Gathering {
    nodes: Vec<NodeId>,
    thinned_at: usize,
}

impl Gathering {
    /// Always false, as a visitor that wants more.
    pub(super) fn add(&mut self, node: NodeId) -> bool {
        self.nodes.push(node);
        if self.nodes.len() > 4 * self.thinned_at + (1 << 16) {
            self.nodes.sort_unstable();
            self.nodes.dedup();
            self.thinned_at = self.nodes.len();
        }
        false
    }

    pub(super) fn finish(self, forest: &Forest) -> NodeSet {
        NodeSet::sorted(forest, self.nodes)
    }
}

/// A stack of levels: a machine's own, for a walk that may be suspended, or a local one.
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
