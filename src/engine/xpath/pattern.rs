//! XSLT's patterns. Each splits into a test of the node's name and a closure for all else, so that rules can
//! be filed by name (Hufflen, "Implementing a variant of XSLT in Scheme", §2.2).

use super::axis::Predicate;
use super::syntax::{self, Axis, NodeTest, Start, Syntax};
use super::{Compiler, Fault, Focus, Test};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Forest, Name, NodeId, NodeKind};

/// The default priority of any pattern that is more than one step without predicates (XSLT 1.0 §5.5).
const COMPLEX_PRIORITY: f64 = 0.5;

/// All that a pattern asks of a node besides its kind and name.
type Constraint<E> = Box<dyn Fn(&mut Forest, &E, NodeId) -> bool>;

/// One alternative of a pattern.
pub(crate) struct Pattern<E> {
    pub(crate) test: Test,
    /// The name of the parent element, in a pattern such as `book/title`.
    pub(crate) parent: Option<Name>,
    pub(crate) constraint: Option<Constraint<E>>,
    pub(crate) default_priority: f64,
    /// The depth of every node that matches, if the pattern fixes it, as `/a/b` does.
    pub(crate) depth: Option<u32>,
}

impl<E> Pattern<E> {
    /// The pattern `/`.
    pub(crate) fn root() -> Self {
        Pattern {
            test: Test::Kind(NodeKind::Root),
            parent: None,
            constraint: None,
            default_priority: COMPLEX_PRIORITY,
            depth: Some(0),
        }
    }

    #[inline(always)]
    pub(crate) fn matches(&self, forest: &mut Forest, env: &E, node: NodeId) -> bool {
        self.test.admits(forest, node) && self.matches_candidate(forest, env, node)
    }

    /// Like [`Pattern::matches`], for a node that is known to have the right kind and, if one is named, that name.
    #[inline(always)]
    pub(crate) fn matches_candidate(&self, forest: &mut Forest, env: &E, node: NodeId) -> bool {
        if let Some(name) = self.parent
            && !forest.parent(node).is_some_and(|parent| forest.is_element(parent, name))
        {
            return false;
        }
        (!matches!(self.test, Test::InNamespace(..)) || self.test.admits(forest, node))
            && self.constraint.as_ref().is_none_or(|holds| holds(forest, env, node))
    }
}

fn not_a_pattern() -> Fault {
    Diagnostic::error(Code::XpathPattern, "this is an expression, but not a pattern")
        .with_hint("a pattern is made of child and attribute steps, which may follow `/`, `id()` or `key()`")
}

impl<E: 'static> Compiler<'_, E> {
    /// `is_fixed` promises that whether a node matches never changes, as it could through a local variable.
    pub(crate) fn patterns(&mut self, syntax: &Syntax<'_>, is_fixed: bool) -> Result<Vec<Pattern<E>>, Fault> {
        let alternatives =
            if let Syntax::Union(parts) = syntax { parts } else { std::slice::from_ref(syntax) };
        alternatives.iter().map(|alternative| self.pattern(alternative, is_fixed)).collect()
    }

    fn pattern(&mut self, syntax: &Syntax<'_>, is_fixed: bool) -> Result<Pattern<E>, Fault> {
        let (start, steps) = match syntax {
            Syntax::Path(Start::Context, steps) => (None, &steps[..]),
            Syntax::Path(Start::Root, steps) => (Some(Pattern::root()), &steps[..]),
            Syntax::Path(Start::Nodes(call), steps) => (Some(self.lookup(call)?), &steps[..]),
            call => return self.lookup(call),
        };
        let (start_depth, mut segment, mut segments) =
            (start.as_ref().and_then(|it| it.depth), Vec::from_iter(start), Vec::new());
        for step in steps {
            if !step.is_all_of(Axis::DescendantOrSelf) {
                segment.push(self.pattern_step(step, is_fixed)?);
            } else if !segment.is_empty() {
                segments.push(Segment(std::mem::take(&mut segment)));
            }
        }
        if segments.is_empty() && segment.len() == 1 {
            return Ok(segment.remove(0));
        }
        let test = segment.last().ok_or_else(not_a_pattern)?.test.clone();
        let depth = start_depth.filter(|_| segments.is_empty()).map(|depth| depth + steps.len() as u32);
        let parent = match segment.iter().nth_back(1).map(|step| &step.test) {
            Some(&Test::Named(NodeKind::Element, name)) => Some(name),
            _ => None,
        };
        let has_only_names = segment.iter().all(|step| step.constraint.is_none());
        if parent.is_some() && has_only_names && segments.is_empty() && segment.len() == 2 {
            return Ok(Pattern { test, parent, constraint: None, default_priority: COMPLEX_PRIORITY, depth });
        }
        let last = Segment(segment);
        let constraint = move |forest: &mut Forest, env: &E, node: NodeId| {
            let top = last.top(forest, env, node);
            top.and_then(|top| {
                segments.iter().try_rfold(top, |top, segment| segment.nearest_above(forest, env, top))
            })
            .is_some()
        };
        Ok(Pattern {
            test,
            parent,
            constraint: Some(Box::new(constraint)),
            default_priority: COMPLEX_PRIORITY,
            depth,
        })
    }

    /// `id(…)` or `key(…)`.
    fn lookup(&mut self, call: &Syntax<'_>) -> Result<Pattern<E>, Fault> {
        let Syntax::Call("id" | "key", _) = call else { return Err(not_a_pattern()) };
        let nodes = self.expression(call)?.nodes()?;
        let is_among = move |forest: &mut Forest, env: &E, node: NodeId| {
            nodes
                .set(forest, env, Focus::on(node))
                .binary_search_by(|&other| forest.compare(other, node))
                .is_ok()
        };
        Ok(Pattern {
            test: Test::Any,
            parent: None,
            constraint: Some(Box::new(is_among)),
            default_priority: COMPLEX_PRIORITY,
            depth: None,
        })
    }

    fn pattern_step(&mut self, step: &syntax::Step<'_>, is_fixed: bool) -> Result<Pattern<E>, Fault> {
        if !matches!(step.axis, Axis::Child | Axis::Attribute) {
            return Err(not_a_pattern());
        }
        let test = self.exact_test(step)?;
        let default_priority = match step.test {
            _ if !step.predicates.is_empty() => COMPLEX_PRIORITY,
            NodeTest::Name(_) | NodeTest::ProcessingInstruction(Some(_)) => 0.0,
            NodeTest::Wildcard(Some(_)) => -0.25,
            _ => -0.5,
        };
        let mut predicates = self.predicates(&step.predicates)?;
        let constraint: Option<Constraint<E>> = match &predicates[..] {
            [] => None,
            [only] if !only.needs_position => {
                let holds = predicates.remove(0).holds;
                Some(Box::new(move |forest, env, node| holds(forest, env, Focus::on(node))))
            }
            all => {
                let (count, filter) =
                    (all.len(), StepPredicates { test: test.clone(), predicates, is_fixed });
                Some(Box::new(move |forest, env, node| filter.keeps(forest, env, node, count)))
            }
        };
        Ok(Pattern { test, parent: None, constraint, default_priority, depth: None })
    }
}

/// The steps of a pattern between two `//`, outermost first.
struct Segment<E>(Vec<Pattern<E>>);

impl<E> Segment<E> {
    /// If the last step matches `node` and the others match its ancestors, gives the node that the first step
    /// matches. All names are tested before any predicate.
    #[inline]
    fn top(&self, forest: &mut Forest, env: &E, node: NodeId) -> Option<NodeId> {
        let (mut at, mut top) = (Some(node), node);
        for step in self.0.iter().rev() {
            top = at.filter(|&at| step.test.admits(forest, at))?;
            at = forest.parent(top);
        }
        let mut at = node;
        for step in self.0.iter().rev() {
            if step.constraint.as_ref().is_some_and(|holds| !holds(forest, env, at)) {
                return None;
            }
            at = forest.parent(at).unwrap_or(at);
        }
        Some(top)
    }

    /// Matches at the nearest ancestor possible. That leaves the most room for the segments before this one, so there
    /// is no need to backtrack.
    fn nearest_above(&self, forest: &mut Forest, env: &E, mut node: NodeId) -> Option<NodeId> {
        loop {
            node = forest.parent(node)?;
            if let Some(top) = self.top(forest, env, node) {
                return Some(top);
            }
        }
    }
}

/// The predicates of one step of a pattern, tested from the node outwards.
struct StepPredicates<E> {
    test: Test,
    predicates: Vec<Predicate<E>>,
    is_fixed: bool,
}

impl<E> StepPredicates<E> {
    /// Whether the first `count` predicates hold.
    fn keeps(&self, forest: &mut Forest, env: &E, node: NodeId, count: usize) -> bool {
        self.predicates[..count].iter().enumerate().all(|(index, predicate)| {
            let position = if predicate.needs_position { self.position(forest, env, node, index) } else { 0 };
            let size = if predicate.needs_size { self.size(forest, env, node, index) } else { 0 };
            (predicate.holds)(forest, env, Focus { node, position, size })
        })
    }

    /// 1 if `node` counts towards the positions of predicate `index`, else 0.
    fn counts(&self, forest: &mut Forest, env: &E, node: NodeId, index: usize) -> u32 {
        u32::from(self.test.admits(forest, node) && self.keeps(forest, env, node, index))
    }

    /// The key in `Forest::tallies` under which predicate `index` remembers a position. One more is its key for a size.
    fn tally_key(&self, index: usize) -> usize {
        std::ptr::from_ref(&self.predicates[index]) as usize
    }

    fn position(&self, forest: &mut Forest, env: &E, node: NodeId, index: usize) -> u32 {
        if forest.is_attached(node) {
            return self.count_in_row(forest, env, node, index, Some(node));
        }
        let known = forest.tallies.get(&self.tally_key(index)).copied().filter(|_| self.is_fixed);
        let (mut at, mut position) = (Some(node), 0);
        while let Some(sibling) = at {
            if let Some((_, before)) = known.filter(|known| known.0 == sibling) {
                position += before;
                break;
            }
            position += if sibling == node { 1 } else { self.counts(forest, env, sibling, index) };
            at = forest.previous_sibling(sibling);
        }
        forest.tallies.insert(self.tally_key(index), (node, position));
        position
    }

    fn size(&self, forest: &mut Forest, env: &E, node: NodeId, index: usize) -> u32 {
        let (key, parent) = (self.tally_key(index) + 1, forest.parent(node).unwrap_or(node));
        let size = match forest.tallies.get(&key) {
            Some(&(known, size)) if known == parent && self.is_fixed => size,
            _ => self.count_in_row(forest, env, node, index, None),
        };
        forest.tallies.insert(key, (parent, size));
        size
    }

    /// Counts the siblings or fellow attributes of `node` from the first, up to `last` or to the end.
    fn count_in_row(
        &self,
        forest: &mut Forest,
        env: &E,
        node: NodeId,
        index: usize,
        last: Option<NodeId>,
    ) -> u32 {
        let (is_attribute, parent) = (forest.is_attached(node), forest.parent(node).unwrap_or(node));
        let mut at = if is_attribute { forest.first_attribute(parent) } else { forest.first_child(parent) };
        let mut count = 0;
        while let Some(other) = at {
            count += self.counts(forest, env, other, index);
            if at == last {
                break;
            }
            at = if is_attribute { forest.next_attribute(other) } else { forest.next_sibling(other) };
        }
        count
    }
}
