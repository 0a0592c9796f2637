//! What a rule can ask of a node: its kind, its name and its attributes.

use super::input::{InputKind, InputPath};
use crate::engine::tree::Name;

/// The values of a transducer's parameters in one run, in the order declared.
pub(super) type ParameterValues = [String];

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum NodeMatch {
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
pub(super) enum SxtValue {
    Literal(String),
    Attribute(Name),
    Parameter(usize),
    Name,
    LocalName,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum StringRelation {
    Equal,
    Unequal,
    StartsWith,
    Contains,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Condition {
    pub(super) is_negated: bool,
    pub(super) value: SxtValue,
    /// Without a comparison, the condition is that an attribute exists, or that any other value is not empty.
    pub(super) comparison: Option<(StringRelation, SxtValue)>,
}

/// One of the alternatives of a `match`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct SxtPattern {
    pub(super) test: NodeMatch,
    pub(super) conditions: Vec<Condition>,
}

impl NodeMatch {
    #[inline]
    pub(super) fn accepts(&self, kind: InputKind, arguments: &ParameterValues) -> bool {
        match (self, kind) {
            (NodeMatch::Exactly(wanted), _) => *wanted == kind,
            (NodeMatch::Listed(parameter), InputKind::Element(name)) => arguments[*parameter]
                .split([' ', ',', '|'])
                .any(|listed| *listed == *name.spelling().qualified || listed == "*"),
            (NodeMatch::Namespace(uri), InputKind::Element(name)) => **uri == *name.spelling().uri,
            (NodeMatch::Element, InputKind::Element(_))
            | (NodeMatch::Instruction, InputKind::Instruction(_))
            | (NodeMatch::Node, _) => true,
            _ => false,
        }
    }

    pub(super) fn may_accept_elements(&self) -> bool {
        !matches!(
            self,
            NodeMatch::Exactly(InputKind::Text | InputKind::Comment | InputKind::Instruction(_))
                | NodeMatch::Instruction
        )
    }
}

impl SxtValue {
    /// `None` for an attribute that the current node lacks.
    pub(super) fn get<'a>(&'a self, input: &'a InputPath, arguments: &'a ParameterValues) -> Option<&'a str> {
        match self {
            SxtValue::Literal(text) => Some(text),
            SxtValue::Attribute(name) => input.attribute(*name),
            SxtValue::Parameter(index) => Some(&arguments[*index]),
            SxtValue::Name => Some(input.name().map_or("", |name| &name.qualified)),
            SxtValue::LocalName => Some(input.name().map_or("", |name| &name.local)),
        }
    }
}

impl Condition {
    /// Gives the same answer as the same predicate would in XPath.
    fn holds(&self, input: &InputPath, arguments: &ParameterValues) -> bool {
        let value = self.value.get(input, arguments);
        let holds = match &self.comparison {
            None => {
                value.is_some_and(|text| !text.is_empty() || matches!(self.value, SxtValue::Attribute(_)))
            }
            Some((relation, other)) => match (relation, value, other.get(input, arguments)) {
                (StringRelation::Equal, Some(left), Some(right)) => left == right,
                (StringRelation::Unequal, Some(left), Some(right)) => left != right,
                (StringRelation::Equal | StringRelation::Unequal, ..) => false,
                (StringRelation::StartsWith, whole, part) => {
                    whole.unwrap_or("").starts_with(part.unwrap_or(""))
                }
                (StringRelation::Contains, whole, part) => whole.unwrap_or("").contains(part.unwrap_or("")),
            },
        };
        holds != self.is_negated
    }
}

impl SxtPattern {
    #[inline]
    pub(super) fn matches(&self, input: &InputPath, arguments: &ParameterValues) -> bool {
        self.test.accepts(input.kind(), arguments)
            && self.conditions.iter().all(|condition| condition.holds(input, arguments))
    }

    /// Lower for the more specific pattern, which wins.
    pub(super) fn rank(&self) -> (bool, u8) {
        let breadth = match self.test {
            NodeMatch::Exactly(_) => 0,
            NodeMatch::Listed(_) => 1,
            NodeMatch::Namespace(_) => 2,
            NodeMatch::Element | NodeMatch::Instruction => 3,
            NodeMatch::Node => 4,
        };
        (self.conditions.is_empty(), breadth)
    }
}
