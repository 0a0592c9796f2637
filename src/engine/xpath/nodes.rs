//! Compiled expressions that yield nodes, and find no more of them than the caller needs.

use smallvec::SmallVec;

use super::axis::{CompiledStep, Predicate};
use super::fast_path::FastPath;
use super::syntax::Axis;
use super::walk::{NodeCollector, NodeOrder, PathSteps};
use super::{Focus, Fun, Level, NodeSet, Test, fun};
use crate::engine::tree::{Forest, NodeId};
use crate::limits::{Deep, with_stack};

/// A callback that is given one node after another, until it returns true.
pub(crate) type NodeVisitor<'a> = &'a mut dyn FnMut(&mut Forest, NodeId) -> bool;

type Each<E> = Box<dyn Fn(&mut Forest, &E, Focus, NodeVisitor<'_>) -> bool>;

type Nth<E> = Box<dyn Fn(&mut Forest, &E, usize) -> Option<NodeId>>;

pub(crate) enum Nodes<E> {
    Context,
    Root,
    Path(Box<Path<E>>),
    Union(Vec<Nodes<E>>),
    /// Nodes that are found all at once.
    Set(Fun<E, NodeSet>),
    /// Nodes that are visited one at a time, in document order.
    Each(Each<E>),
    /// Nodes that the host stores, such as a variable's. It finds only those asked for: all, or the one at an index.
    Kept {
        all: Fun<E, NodeSet>,
        nth: Nth<E>,
    },
}

impl<E> Nodes<E> {
    pub(crate) fn fast_path(&self) -> Option<FastPath> {
        match self {
            Nodes::Context => Some(FastPath::CONTEXT),
            Nodes::Path(path) => path.fast_path,
            _ => None,
        }
    }
}

impl<E: 'static> Nodes<E> {
    /// Whether `visit` returns true for some node. It sees them in any order, perhaps twice.
    #[inline]
    pub(crate) fn any(&self, forest: &mut Forest, env: &E, focus: Focus, visit: NodeVisitor<'_>) -> bool {
        match self {
            Nodes::Path(path) => path.any(forest, env, focus, visit),
            Nodes::Union(parts) => parts.iter().any(|part| part.any(forest, env, focus, visit)),
            _ => self.each(forest, env, focus, visit),
        }
    }

    /// Like `any`, but each node is seen once, in document order.
    pub(crate) fn each(&self, forest: &mut Forest, env: &E, focus: Focus, visit: NodeVisitor<'_>) -> bool {
        match self {
            Nodes::Path(path) => path.each(forest, env, focus, visit),
            Nodes::Each(each) => each(forest, env, focus, visit),
            Nodes::Kept { nth, .. } => {
                let mut visited =
                    (0..).map_while(|index| nth(forest, env, index).map(|node| visit(forest, node)));
                visited.any(|stops| stops)
            }
            _ => self.set(forest, env, focus).iter().any(|&node| visit(forest, node)),
        }
    }

    #[inline(always)]
    pub(super) fn exists(&self, forest: &mut Forest, env: &E, focus: Focus) -> bool {
        match self.first_by_fast_path(forest, focus) {
            Some(first) => first.is_some(),
            None => self.any(forest, env, focus, &mut |_, _| true),
        }
    }

    #[inline(always)]
    pub(crate) fn first(&self, forest: &mut Forest, env: &E, focus: Focus) -> Option<NodeId> {
        match self.first_by_fast_path(forest, focus) {
            Some(first) => first,
            None => self.seek_first(forest, env, focus),
        }
    }

    #[inline(always)]
    fn first_by_fast_path(&self, forest: &mut Forest, focus: Focus) -> Option<Option<NodeId>> {
        match self {
            Nodes::Context => Some(Some(focus.node)),
            Nodes::Path(path) => path.first_by_fast_path(forest, focus.node),
            _ => None,
        }
    }

    /// `Some` of the only node, or of none, if there cannot be a second one. `None` if there may be more.
    #[inline(always)]
    pub(crate) fn only(&self, forest: &mut Forest, env: &E, focus: Focus) -> Option<Option<NodeId>> {
        match self {
            Nodes::Context => Some(Some(focus.node)),
            Nodes::Path(path) => path.only(forest, env, focus.node),
            _ => None,
        }
    }

    fn seek_first(&self, forest: &mut Forest, env: &E, focus: Focus) -> Option<NodeId> {
        let mut first = None;
        let mut take = |_: &mut Forest, node: NodeId| {
            first = Some(node);
            true
        };
        match self {
            Nodes::Path(path) => path.each(forest, env, focus, take),
            Nodes::Union(parts) => {
                let firsts: SmallVec<[NodeId; 4]> =
                    parts.iter().filter_map(|part| part.first(forest, env, focus)).collect();
                return firsts.into_iter().min_by(|&a, &b| forest.compare(a, b));
            }
            _ => self.each(forest, env, focus, &mut take),
        };
        first
    }

    #[inline(always)]
    pub(crate) fn set(&self, forest: &mut Forest, env: &E, focus: Focus) -> NodeSet {
        match self {
            Nodes::Context => NodeSet::one(focus.node),
            Nodes::Root => NodeSet::one(forest.root(focus.node)),
            Nodes::Set(set) | Nodes::Kept { all: set, .. } => set(forest, env, focus),
            Nodes::Path(path) => path.set(forest, env, focus),
            _ => self.gather(forest, env, focus),
        }
    }

    fn gather(&self, forest: &mut Forest, env: &E, focus: Focus) -> NodeSet {
        if let Nodes::Union(_) = self {
            let mut found = NodeCollector::default();
            self.any(forest, env, focus, &mut |_, node| found.add(node));
            return found.finish(forest);
        }
        let mut found = SmallVec::<[NodeId; 16]>::new();
        self.each(forest, env, focus, &mut |_, node| {
            found.push(node);
            false
        });
        NodeSet::from(&found[..])
    }

    /// The nodes of `axis` from the context node.
    pub(crate) fn along(axis: Axis) -> Self {
        Nodes::Context.then(CompiledStep { axis, test: Test::Any, predicates: Vec::new() })
    }

    /// The same nodes, as link number `link` in a chain of steps or predicates. Each link calls the one before, so
    /// every few links the stack is made to grow, lest a very long chain overflow it.
    pub(super) fn with_stack_guard(self, link: usize) -> Nodes<E> {
        const LINKS_PER_GUARD: usize = 64;
        if !(link + 1).is_multiple_of(LINKS_PER_GUARD) {
            return self;
        }
        let nodes = Deep::new(self);
        Nodes::Each(Box::new(move |forest, env, focus, visit| {
            with_stack(|| {
                nodes.each(forest, env, focus, &mut |forest, node| with_stack(|| visit(forest, node)))
            })
        }))
    }

    /// `(self)[predicate]`.
    pub(super) fn filtered(self, predicate: Predicate<E>) -> Nodes<E> {
        if predicate.needs_size {
            return Nodes::Set(fun(move |forest, env, focus| {
                let mut nodes = self.set(forest, env, focus).to_vec();
                predicate.filter(forest, env, &mut nodes);
                NodeSet::from(&nodes[..])
            }));
        }
        Nodes::Each(Box::new(move |forest, env, focus, visit| {
            // `$list[$i]` in a loop would be quadratic if it had to count up to its node each time.
            if let (Some(index), true) = (&predicate.last_position, predicate.is_index)
                && let position = index(forest, env, focus)
                && position.fract() == 0.0
                && position >= 1.0
            {
                let index = position as usize - 1;
                let found = match &self {
                    Nodes::Set(set) => Some(set(forest, env, focus).get(index).copied()),
                    Nodes::Kept { nth, .. } => Some(nth(forest, env, index)),
                    _ => None,
                };
                if let Some(found) = found {
                    return found.is_some_and(|node| visit(forest, node));
                }
            }
            let (mut position, mut stopped) = (0, false);
            self.each(forest, env, focus, &mut |forest, node| {
                position += 1;
                let focus = Focus { node, position, size: 0 };
                stopped = (predicate.holds)(forest, env, focus) && visit(forest, node);
                stopped || predicate.is_past_last(forest, env, focus)
            });
            stopped
        }))
    }

    /// These nodes followed by `step` and by further predicates that need the whole axis at once.
    pub(super) fn then_with_whole_axis(
        self,
        step: CompiledStep<E>,
        predicates: Vec<Predicate<E>>,
    ) -> Nodes<E> {
        Nodes::Set(fun(move |forest, env, focus| {
            let (mut found, mut candidates) = (NodeCollector::default(), Vec::new());
            for &origin in self.set(forest, env, focus).iter() {
                let mut level = Level::from(origin);
                candidates.extend(std::iter::from_fn(|| step.next(forest, env, &mut level)));
                for predicate in &predicates {
                    predicate.filter(forest, env, &mut candidates);
                }
                for node in candidates.drain(..) {
                    found.add(node);
                }
            }
            found.finish(forest)
        }))
    }

    /// These nodes followed by `step`.
    pub(super) fn then(self, step: CompiledStep<E>) -> Nodes<E> {
        let mut path = match self {
            // A path that may repeat nodes is extended only by a step that cannot multiply the repeats. Otherwise
            // it becomes the start of a new path, which removes them.
            Nodes::Path(path)
                if path.walk.order != NodeOrder::Unknown
                    || matches!(step.axis, Axis::Child | Axis::Attribute) =>
            {
                path
            }
            start => Box::new(Path { start, walk: PathSteps::new(), fast_path: None }),
        };
        path.walk.push(step);
        path.fast_path = FastPath::of(&path.walk.steps).filter(|_| matches!(path.start, Nodes::Context));
        Nodes::Path(path)
    }
}

/// Some steps, taken from each of the nodes of `start`.
pub(crate) struct Path<E> {
    start: Nodes<E>,
    walk: PathSteps<E>,
    /// The fast path, if the steps are simple enough for it.
    fast_path: Option<FastPath>,
}

impl<E: 'static> Path<E> {
    /// The first node by the fast path. `None` if the path has no fast path.
    #[inline(always)]
    pub(super) fn first_by_fast_path(&self, forest: &mut Forest, origin: NodeId) -> Option<Option<NodeId>> {
        Some(self.fast_path.as_ref()?.first(forest, origin))
    }

    /// Like [`Nodes::only`]. It builds no node to find out whether there is a second one.
    #[inline(always)]
    pub(crate) fn only(&self, forest: &mut Forest, env: &E, origin: NodeId) -> Option<Option<NodeId>> {
        if let Some(fast_path) = &self.fast_path {
            let first = fast_path.first(forest, origin);
            return first.is_none_or(|first| fast_path.is_last(forest, first)).then_some(first);
        }
        let is_single = self.walk.order == NodeOrder::Single && matches!(self.start, Nodes::Context);
        if is_single { Some(self.walk.first_from(forest, env, origin)) } else { None }
    }

    /// Begins a walk on top of `levels`, for [`Path::next`]. Where the nodes cannot be had one at a time in
    /// document order, or there is one at most, it gives them all as `Err` instead.
    #[inline]
    pub(crate) fn begin(
        &self,
        forest: &mut Forest,
        env: &E,
        focus: Focus,
        levels: &mut Vec<Level>,
    ) -> Result<(), NodeSet> {
        match *self.start.set(forest, env, focus) {
            [origin] if self.walk.order == NodeOrder::Single => {
                Err(NodeSet::AtMostOne(self.walk.first_from(forest, env, origin)))
            }
            [origin] if self.walk.order != NodeOrder::Unknown => {
                levels.push(Level::from(origin));
                Ok(())
            }
            ref origins => Err(self.walk.collect(forest, env, origins)),
        }
    }

    /// The next node of the walk that [`Path::begin`] began at `base` in `levels`.
    #[inline]
    pub(crate) fn next(
        &self,
        forest: &mut Forest,
        env: &E,
        levels: &mut Vec<Level>,
        base: usize,
    ) -> Option<NodeId> {
        self.walk.next(forest, env, levels, base)
    }

    /// Like [`Nodes::any`].
    #[inline]
    pub(super) fn any(&self, forest: &mut Forest, env: &E, focus: Focus, visit: NodeVisitor<'_>) -> bool {
        match &self.start {
            Nodes::Context => self.walk.any_from(forest, env, focus.node, visit),
            Nodes::Path(start) if start.walk.order == NodeOrder::Unknown => {
                let origins = self.start.set(forest, env, focus);
                origins.iter().any(|&origin| self.walk.any_from(forest, env, origin, &mut *visit))
            }
            start => start.any(forest, env, focus, &mut |forest, origin| {
                self.walk.any_from(forest, env, origin, &mut *visit)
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
            [origin] if self.walk.order != NodeOrder::Unknown => {
                self.walk.any_from(forest, env, origin, visit)
            }
            ref origins => self.walk.collect(forest, env, origins).iter().any(|&node| visit(forest, node)),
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
            [origin] if self.walk.order != NodeOrder::Unknown => {
                // A tree that will be read whole is quicker built whole.
                if self.walk.steps[0].reads_all_below() {
                    forest.finish(origin);
                }
                self.walk.any_from(forest, env, origin, |forest, node| {
                    visit(forest, node);
                    false
                });
            }
            ref origins => {
                self.walk.collect(forest, env, origins).iter().for_each(|&node| visit(forest, node))
            }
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
}
