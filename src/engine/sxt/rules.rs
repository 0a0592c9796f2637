//! A loaded transducer: its rules, and the table that finds the one for a node.

use std::ops::Range;

use ahash::AHashMap;

use super::input::InputKind;
use super::pattern::{NodeMatch, SxtPattern, SxtValue};
use crate::diagnostic::Place;
use crate::engine::tree::Name;
use crate::source::Source;

/// A checked `.sxt` file, ready for any number of [`Run`](super::Run)s.
pub(crate) struct Transducer {
    pub(super) source: Source,
    /// The start mode is the first.
    pub(super) modes: Vec<TransducerMode>,
    pub(super) rules: Vec<SxtRule>,
    /// Each parameter's name and default value.
    pub(super) parameters: Vec<(String, String)>,
    /// The elements whose children that are only white space are passed over.
    pub(super) stripped: Vec<NodeMatch>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Down,
    Up,
}

/// What one event of lookahead tells: going down, whether a node has children; going up, whether it is the last.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum NodePosition {
    Leaf,
    NotLeaf,
    Last,
    NotLast,
}

pub(super) struct TransducerMode {
    pub(super) name: String,
    pub(super) direction: Direction,
    /// The rules that name their node, and those with a wildcard; each list is in the order of preference.
    pub(super) named: AHashMap<InputKind, Vec<Candidate>>,
    pub(super) general: Vec<Candidate>,
}

/// One alternative of a rule's `match`.
pub(super) struct Candidate {
    pub(super) pattern: SxtPattern,
    pub(super) position: Option<NodePosition>,
    pub(super) rule: usize,
}

pub(super) struct SxtRule {
    pub(super) span: Range<usize>,
    pub(super) actions: Vec<Action>,
    pub(super) movement: Movement,
    /// The mode after the movement.
    pub(super) mode: usize,
}

/// What a rule does to the result before it moves.
pub(super) enum Action {
    Open(Name),
    Attribute(Name, Vec<SxtValue>),
    Text(SxtValue),
    /// A comment or a processing instruction.
    CommentOrInstruction(InputKind, String),
    /// Copies the current node, with all its attributes or only these. An element stays open.
    Copy(Option<Vec<Name>>),
    /// Closes what `Copy` opened, if it did.
    EndCopy,
    /// Closes the open element. It has the name that the rule expects that element to have, and its own span.
    Close(Option<Name>, Range<usize>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Movement {
    Down,
    Right,
    Up,
    /// `sxt:self`
    Stay,
    DeepCopy,
    Skip,
    Stop,
}

impl Direction {
    pub(super) fn word(self) -> &'static str {
        match self {
            Direction::Down => "down",
            Direction::Up => "up",
        }
    }

    pub(super) fn positions(self) -> [NodePosition; 2] {
        match self {
            Direction::Down => [NodePosition::Leaf, NodePosition::NotLeaf],
            Direction::Up => [NodePosition::Last, NodePosition::NotLast],
        }
    }
}

impl NodePosition {
    pub(super) fn word(self) -> &'static str {
        match self {
            NodePosition::Leaf => "leaf",
            NodePosition::NotLeaf => "not-leaf",
            NodePosition::Last => "last",
            NodePosition::NotLast => "not-last",
        }
    }
}

impl Candidate {
    /// The lowest wins: the more specific pattern, then a rule with a `pos`, then the earlier rule.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        (self.pattern.rank(), self.position.is_none(), self.rule)
    }
}

impl TransducerMode {
    /// The best rule for a node among those whose pattern `fits`.
    #[inline]
    pub(super) fn find(
        &self,
        kind: InputKind,
        position: NodePosition,
        fits: impl Fn(&SxtPattern) -> bool,
    ) -> Option<&Candidate> {
        let applies = |candidate: &&Candidate| {
            candidate.position.is_none_or(|wanted| wanted == position) && fits(&candidate.pattern)
        };
        let named = self.named.get(&kind).and_then(|candidates| candidates.iter().find(applies));
        match (named, self.general.iter().find(applies)) {
            (Some(named), Some(general)) if general.rank() < named.rank() => Some(general),
            (named, general) => named.or(general),
        }
    }

    /// In no particular order.
    pub(super) fn candidates(&self) -> impl Iterator<Item = &Candidate> {
        self.named.values().flatten().chain(&self.general)
    }
}

impl Transducer {
    pub(super) fn place(&self, rule: usize) -> Place {
        self.source.place(self.rules[rule].span.clone())
    }

    /// Whether any rule's test is `node()` or `wanted`.
    pub(super) fn has_test(&self, wanted: impl Fn(&NodeMatch) -> bool) -> bool {
        let mut tests =
            self.modes.iter().flat_map(TransducerMode::candidates).map(|candidate| &candidate.pattern.test);
        tests.any(|test| *test == NodeMatch::Node || wanted(test))
    }
}
