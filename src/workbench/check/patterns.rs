//! How two patterns relate, judged by their form alone. Each question is answered with no unless yes is certain.

use super::survey::Survey;
use crate::engine::xpath::syntax::{Axis, NodeTest, Start, Step, Syntax};
use crate::workbench::outline::Alternative;

/// A rule whose pattern is a path.
pub(super) struct Shape<'a> {
    pub(super) of: &'a Alternative,
    start: Start<'a>,
    steps: Vec<Step<'a>>,
}

pub(super) fn shapes<'a>(survey: &'a Survey) -> Vec<Shape<'a>> {
    let shape = |of: &'a Alternative| {
        Some(match survey.parse(&of.pattern)? {
            Syntax::Path(start, steps) => Shape { of, start, steps },
            lookup => Shape { of, start: Start::Nodes(Box::new(lookup)), steps: Vec::new() },
        })
    };
    // Skip a template whose language is misspelt: the compiler treats it as having no language.
    let is_sound =
        |rule: &&Alternative| rule.template().language.is_some() || rule.element().get("language").is_none();
    survey.rules.iter().filter(is_sound).filter_map(shape).collect()
}

impl Shape<'_> {
    /// Whether it matches every node that `other` does.
    pub(super) fn covers(&self, other: &Shape<'_>) -> bool {
        let mut theirs = other.steps.iter().rev().peekable();
        for (index, step) in self.steps.iter().enumerate().rev() {
            if !is_gap(step) {
                if !theirs.next().is_some_and(|their| step_covers(step, their)) {
                    return false;
                }
            } else if index == 0 && self.start == Start::Root {
                return self.reads_like(other);
            } else {
                theirs.next_if(|their| is_gap(their));
            }
        }
        (self.start == Start::Context || (self.start == other.start && theirs.next().is_none()))
            && self.reads_like(other)
    }

    /// Whether some nodes are bound to match both: `book/title` and `title[emph]`, but not `title[1]` and `title[2]`.
    pub(super) fn overlaps(&self, other: &Shape<'_>) -> bool {
        let is_plain = |shape: &Shape<'_>| shape.start == Start::Context && !shape.steps.iter().any(is_gap);
        let has_predicates = |shape: &Shape<'_>| shape.steps.iter().any(|step| !step.predicates.is_empty());
        let asks_names = |shape: &Shape<'_>| ["::", "name("].iter().any(|it| shape.of.pattern.contains(it));
        let pairs = || self.steps.iter().rev().zip(other.steps.iter().rev());
        self.covers(other)
            || other.covers(self)
            || (pairs().next().is_some_and(|(one, other)| one.test == other.test)
                && pairs().all(|(one, other)| tests_meet(one, other))
                && [self, other].into_iter().all(|shape| is_plain(shape) && !asks_names(shape))
                && !(has_predicates(self) && has_predicates(other))
                && self.reads_like(other))
    }

    /// Whether their last steps rule out that a node matches both.
    pub(super) fn excludes(&self, other: &Shape<'_>) -> bool {
        self.steps.last().zip(other.steps.last()).is_some_and(|(one, other)| !tests_meet(one, other))
    }

    /// Whether a prefix means the same in both.
    fn reads_like(&self, other: &Shape<'_>) -> bool {
        let [ours, theirs] = [self.of, other.of].map(|rule| &rule.element().setting.bindings);
        ours.iter().all(|our| our.0.is_empty() || theirs.iter().all(|their| our.0 != their.0 || our == their))
    }
}

/// Whether the step is the `//` between two others.
fn is_gap(step: &Step<'_>) -> bool {
    step.is_all_of(Axis::DescendantOrSelf)
}

fn step_covers(general: &Step<'_>, special: &Step<'_>) -> bool {
    // A predicate such as `[1]` counts among the nodes that the step's test selects, so it depends on that test.
    let asks_no_more = general.predicates.is_empty()
        || (general.test == special.test && special.predicates.starts_with(&general.predicates));
    test_covers(general, special) && asks_no_more
}

fn test_covers(general: &Step<'_>, special: &Step<'_>) -> bool {
    use NodeTest::*;
    general.axis == special.axis
        && match (general.test, special.test) {
            (Node, _) | (Wildcard(None), Name(_) | Wildcard(_)) => true,
            (ProcessingInstruction(None), ProcessingInstruction(_)) => true,
            (Wildcard(Some(prefix)), Name(name)) => name.split_once(':').is_some_and(|it| it.0 == prefix),
            (general, special) => general == special,
        }
}

fn tests_meet(one: &Step<'_>, other: &Step<'_>) -> bool {
    test_covers(one, other) || test_covers(other, one)
}
