//! Compiled expressions that yield nodes, as few of them as their reader needs.

use smallvec::SmallVec;

use super::axis::{Predicate, Step};
use super::path::Gathering;
use super::syntax::Axis;
use super::{Focus, Fun, Level, NodeSet, Path, Test, fun};
use crate::engine::tree::{Forest, NodeId};
use crate::limits::{Deep, with_stack};

/// Is shown nodes until it returns true.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(&mut Forest, NodeId) -> bool;

type Each<E> = Box<dyn Fn(&mut Forest, &E, Focus, Visit<'_>) -> bool>;

type Nth<E> = Box<dyn Fn(&mut Forest, &E, usize) -> Option<NodeId>>;

pub(crate) enum Nodes<E> {
    Context,
    Root,
    Path(Box<Path<E>>),
    Union(Vec<Nodes<E>>),
    /// Found all at once.
    Set(Fun<E, NodeSet>),
    /// Visited in document order.
    Each(Each<E>),
    /// Kept by the host, who finds them as far as they are asked for: all, or the one at an index.
    Kept {
        all: Fun<E, NodeSet>,
        nth: Nth<E>,
    },
}

impl<E: 'static> Nodes<E> {
    /// Whether `visit` returns true for some node. It sees them in any order, perhaps twice.
    #[inline]
    pub(crate) fn any(&self, forest: &mut Forest, env: &E, focus: Focus, visit: Visit<'_>) -> bool {
        match self {
            Nodes::Path(path) => path.any(forest, env, focus, visit),
            Nodes::Union(parts) => parts.iter().any(|part| part.any(forest, env, focus, visit)),
            _ => self.each(forest, env, focus, visit),
        }
    }

    /// As `any`, but each node is seen once, in document order.
    pub(crate) fn each(&self, forest: &mut Forest, env: &E, focus: Focus, visit: Visit<'_>) -> bool {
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
        match self.first_at_once(forest, focus) {
            Some(first) => first.is_some(),
            None => self.any(forest, env, focus, &mut |_, _| true),
        }
    }

    #[inline(always)]
    pub(crate) fn first(&self, forest: &mut Forest, env: &E, focus: Focus) -> Option<NodeId> {
        self.first_at_once(forest, focus).unwrap_or_else(|| self.seek_first(forest, env, focus))
    }

    #[inline(always)]
    fn first_at_once(&self, forest: &mut Forest, focus: Focus) -> Option<Option<NodeId>> {
        match self {
            Nodes::Context => Some(Some(focus.node)),
            Nodes::Path(path) => path.first_at_once(forest, focus.node),
            _ => None,
        }
    }

    /// The only node or none; nothing if there may be more.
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
        let mut take = |_: &mut Forest, node: NodeId| first.insert(node) == &node;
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
            let mut found = Gathering::default();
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
        Nodes::Context.then(Step { axis, test: Test::Any, predicates: Vec::new() })
    }

    /// The same nodes, as the `link`th in a chain of steps or predicates each of which calls the one before.
    pub(super) fn guarded(self, link: usize) -> Nodes<E> {
        const LINKS_UNGUARDED: usize = 64;
        if !(link + 1).is_multiple_of(LINKS_UNGUARDED) {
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
            if let (Some(index), true) = (&predicate.last_chance, predicate.is_index)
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
                stopped || predicate.is_spent(forest, env, focus)
            });
            stopped
        }))
    }

    /// These nodes followed by `step` and by further predicates that need the whole axis at once.
    pub(super) fn then_wholly(self, step: Step<E>, predicates: Vec<Predicate<E>>) -> Nodes<E> {
        Nodes::Set(fun(move |forest, env, focus| {
            let (mut found, mut candidates) = (Gathering::default(), Vec::new());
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
}
