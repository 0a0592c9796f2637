//! XPath's four types, and the conversions between them.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Forest, NodeId, Text, is_space};

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Boolean(bool),
    Number(f64),
    String(Text),
    Nodes(NodeSet),
    Fragment(Rc<Fragment>),
}

/// Nodes in document order, without repeats. Up to one needs no allocation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NodeSet {
    AtMostOne(Option<NodeId>),
    Many(Rc<[NodeId]>),
}

/// A temporary tree that holds only text. It gets nodes only if a path enters it.
#[derive(Debug)]
pub(crate) struct Fragment {
    text: Text,
    root: Cell<Option<NodeId>>,
}

impl NodeSet {
    pub(crate) const EMPTY: NodeSet = NodeSet::AtMostOne(None);

    pub(crate) fn one(node: NodeId) -> Self {
        NodeSet::AtMostOne(Some(node))
    }

    /// `nodes` may be in any order, and may repeat.
    pub(crate) fn sorted(forest: &Forest, mut nodes: Vec<NodeId>) -> Self {
        forest.sort(&mut nodes);
        NodeSet::from(&nodes[..])
    }
}

impl Default for NodeSet {
    fn default() -> Self {
        NodeSet::EMPTY
    }
}

impl From<&[NodeId]> for NodeSet {
    fn from(nodes: &[NodeId]) -> Self {
        match nodes {
            [] | [_] => NodeSet::AtMostOne(nodes.first().copied()),
            _ => NodeSet::Many(nodes.into()),
        }
    }
}

impl Deref for NodeSet {
    type Target = [NodeId];

    #[inline]
    fn deref(&self) -> &[NodeId] {
        match self {
            NodeSet::AtMostOne(node) => node.as_slice(),
            NodeSet::Many(nodes) => nodes,
        }
    }
}

impl Fragment {
    pub(crate) fn value(text: Text) -> Value {
        Value::Fragment(Rc::new(Fragment { text, root: Cell::new(None) }))
    }

    fn root(&self, forest: &mut Forest) -> NodeId {
        let root = self.root.get().unwrap_or_else(|| {
            forest.keep_scratch();
            forest.text_document(&self.text)
        });
        self.root.set(Some(root));
        root
    }
}

impl Value {
    pub(crate) fn boolean(&self) -> bool {
        match self {
            Value::Boolean(truth) => *truth,
            Value::Number(number) => *number != 0.0 && !number.is_nan(),
            Value::String(text) => !text.is_empty(),
            Value::Nodes(nodes) => !nodes.is_empty(),
            Value::Fragment(_) => true,
        }
    }

    pub(crate) fn number(&self, forest: &mut Forest) -> f64 {
        match self {
            Value::Boolean(truth) => f64::from(u8::from(*truth)),
            Value::Number(number) => *number,
            _ => parse_number(&self.string(forest)),
        }
    }

    pub(crate) fn string(&self, forest: &mut Forest) -> Text {
        match self {
            Value::Boolean(truth) => if *truth { "true" } else { "false" }.into(),
            Value::Number(number) => number_to_text(*number),
            Value::String(text) => text.clone(),
            Value::Nodes(nodes) => nodes.first().map(|&node| forest.string_value(node)).unwrap_or_default(),
            Value::Fragment(fragment) => fragment.text.clone(),
        }
    }

    /// The string of each node, or else the one string of the value.
    pub(crate) fn strings(&self, forest: &mut Forest) -> SmallVec<[Text; 1]> {
        match self {
            Value::Nodes(nodes) if nodes.len() != 1 => {
                nodes.iter().map(|&node| forest.string_value(node)).collect()
            }
            other => SmallVec::from_buf([other.string(forest)]),
        }
    }

    /// Fails the forest if the value is of another type.
    pub(crate) fn nodes(self, forest: &mut Forest) -> NodeSet {
        match self {
            Value::Nodes(nodes) => nodes,
            Value::Fragment(fragment) => NodeSet::one(fragment.root(forest)),
            other => {
                forest.fail(not_nodes(other.type_name()));
                NodeSet::EMPTY
            }
        }
    }

    pub(crate) fn type_name(&self) -> &'static str {
        match self {
            Value::Boolean(_) => "boolean",
            Value::Number(_) => "number",
            Value::String(_) => "string",
            Value::Nodes(_) | Value::Fragment(_) => "node-set",
        }
    }

    /// Whether no style could tell the two values apart. Unlike `=`, it builds no nodes.
    pub(crate) fn is_same(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Boolean(a), Value::Boolean(b)) => a == b,
            (Value::Number(a), Value::Number(b)) => a.to_bits() == b.to_bits(),
            (Value::String(a), Value::String(b)) => a == b,
            (Value::Nodes(a), Value::Nodes(b)) => a == b,
            (Value::Fragment(a), Value::Fragment(b)) => a.text == b.text,
            _ => false,
        }
    }

    /// The bytes that this value alone keeps alive.
    pub(crate) fn owned_bytes(&self) -> usize {
        match self {
            Value::String(text) => text.owned_bytes(),
            Value::Fragment(fragment) if Rc::strong_count(fragment) == 1 => fragment.text.owned_bytes(),
            Value::Nodes(NodeSet::Many(nodes)) if Rc::strong_count(nodes) == 1 => size_of_val(&**nodes),
            _ => 0,
        }
    }
}

pub(super) fn not_nodes(found: &str) -> Diagnostic {
    Diagnostic::error(Code::XpathType, format!("a node-set is needed here, but this is a {found}"))
}

/// NaN for anything but digits with an optional sign and point.
pub(crate) fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches(is_space);
    let digits = text.strip_prefix('-').unwrap_or(text);
    if digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        text.parse().unwrap_or(f64::NAN)
    } else {
        f64::NAN
    }
}

pub(crate) fn number_to_text(number: f64) -> Text {
    /// Every integer below this is exact as an `f64`.
    const EXACT_INTEGERS: f64 = 1e15;
    // Writing an integer is several times faster, and turns -0 into 0.
    if number.fract() == 0.0 && number.abs() < EXACT_INTEGERS {
        (number as i64).to_string().into()
    } else if number.is_infinite() {
        if number > 0.0 { "Infinity" } else { "-Infinity" }.into()
    } else {
        number.to_string().into()
    }
}
