//! What a rule can ask of a node: its kind, its name and its attributes.

use super::input::{Input, InputKind};
use crate::engine::tree::Name;

/// The values of a transducer's parameters in one run, in the order declared.
pub(super) type Arguments = [String];

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Test {
    /// An element with this name, a processing instruction with this target, any text or any comment.
    Exactly(InputKind),
    /// `$kinds`: an element whose name is in the list that this parameter holds.
    Listed(usize),
    /// `prefix:*`
    Namespace(String),
    Element,
    Instruction,
    Node,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    Literal(String),
    Attribute(Name),
    Parameter(usize),
    Name,
    LocalName,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    Equal,
    Unequal,
    StartsWith,
    Contains,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Condition {
    pub(super) is_negated: bool,
    pub(super) value: Operand,
    /// Without one, an attribute must be there, and any other value must not be empty.
    pub(super) comparison: Option<(Relation, Operand)>,
}

/// One of the alternatives of a `match`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    pub(super) test: Test,
    pub(super) conditions: Vec<Condition>,
}

impl Test {
    #[inline]
    pub(super) fn accepts(&self, kind: InputKind, arguments: &Arguments) -> bool {
        match (self, kind) {
            (Test::Exactly(wanted), _) => *wanted == kind,
            (Test::Listed(parameter), InputKind::Element(name)) => arguments[*parameter]
                .split([' ', ',', '|'])
                .any(|listed| *listed == *name.spelling().qualified || listed == "*"),
            (Test::Namespace(uri), InputKind::Element(name)) => **uri == *name.spelling().uri,
            (Test::Element, InputKind::Element(_))
            | (Test::Instruction, InputKind::Instruction(_))
            | (Test::Node, _) => true,
            _ => false,
        }
    }

    pub(super) fn may_accept_elements(&self) -> bool {
        !matches!(
            self,
            Test::Exactly(InputKind::Text | InputKind::Comment | InputKind::Instruction(_))
                | Test::Instruction
        )
    }
}

impl Operand {
    /// `None` for an attribute that the current node lacks.
    pub(super) fn get<'a>(&'a self, input: &'a Input, arguments: &'a Arguments) -> Option<&'a str> {
        match self {
            Operand::Literal(text) => Some(text),
            Operand::Attribute(name) => input.attribute(*name),
            Operand::Parameter(index) => Some(&arguments[*index]),
            Operand::Name => Some(input.name().map_or("", |name| &name.qualified)),
            Operand::LocalName => Some(input.name().map_or("", |name| &name.local)),
        }
    }
}

impl Condition {
    /// As the same predicate holds in XPath.
    fn holds(&self, input: &Input, arguments: &Arguments) -> bool {
        let value = self.value.get(input, arguments);
        let holds = match &self.comparison {
            None => value.is_some_and(|text| !text.is_empty() || matches!(self.value, Operand::Attribute(_))),
            Some((relation, other)) => match (relation, value, other.get(input, arguments)) {
                (Relation::Equal, Some(left), Some(right)) => left == right,
                (Relation::Unequal, Some(left), Some(right)) => left != right,
                (Relation::Equal | Relation::Unequal, ..) => false,
                (Relation::StartsWith, whole, part) => whole.unwrap_or("").starts_with(part.unwrap_or("")),
                (Relation::Contains, whole, part) => whole.unwrap_or("").contains(part.unwrap_or("")),
            },
        };
        holds != self.is_negated
    }
}

impl Pattern {
    #[inline]
    pub(super) fn matches(&self, input: &Input, arguments: &Arguments) -> bool {
        self.test.accepts(input.kind(), arguments)
            && self.conditions.iter().all(|condition| condition.holds(input, arguments))
    }

    /// Lower for the more particular pattern, which wins.
    pub(super) fn rank(&self) -> (bool, u8) {
        let breadth = match self.test {
            Test::Exactly(_) => 0,
            Test::Listed(_) => 1,
            Test::Namespace(_) => 2,
            Test::Element | Test::Instruction => 3,
            Test::Node => 4,
        };
        (self.conditions.is_empty(), breadth)
    }
}
