//! `=`, `!=`, `<`, `<=`, `>` and `>=`, which hold of a node-set if they hold of one of its nodes.

use ahash::AHashSet;

use super::syntax::Comparator;
use super::{Expr, Fun, Value, fun, parse_number};
use crate::engine::tree::{Forest, NodeId, Text};

impl Comparator {
    /// The relation with its sides exchanged.
    fn mirrored(self) -> Comparator {
        match self {
            Comparator::Less => Comparator::Greater,
            Comparator::LessOrEqual => Comparator::GreaterOrEqual,
            Comparator::Greater => Comparator::Less,
            Comparator::GreaterOrEqual => Comparator::LessOrEqual,
            symmetric => symmetric,
        }
    }

    fn is_equality(self) -> bool {
        matches!(self, Comparator::Equal | Comparator::NotEqual)
    }

    #[inline]
    fn of_numbers(self, left: f64, right: f64) -> bool {
        match self {
            Comparator::Equal => left == right,
            Comparator::NotEqual => left != right,
            Comparator::Less => left < right,
            Comparator::LessOrEqual => left <= right,
            Comparator::Greater => left > right,
            Comparator::GreaterOrEqual => left >= right,
        }
    }

    fn of_booleans(self, left: bool, right: bool) -> bool {
        self.of_numbers(u8::from(left).into(), u8::from(right).into())
    }

    #[inline]
    fn of_strings(self, left: &Text, right: &Text) -> bool {
        match self {
            Comparator::Equal => left == right,
            Comparator::NotEqual => left != right,
            _ => self.of_numbers(parse_number(left), parse_number(right)),
        }
    }

    pub(super) fn of_values(self, forest: &mut Forest, left: &Value, right: &Value) -> bool {
        match (left, right) {
            (Value::Number(left), Value::Number(right)) => self.of_numbers(*left, *right),
            (Value::Boolean(_), Value::Nodes(_) | Value::Fragment(_))
            | (Value::Nodes(_) | Value::Fragment(_), Value::Boolean(_)) => {
                self.of_booleans(left.boolean(), right.boolean())
            }
            (Value::Nodes(nodes), _) => {
                let mut other = RightSide::new(self, right);
                nodes.iter().any(|&node| other.is_met_by(forest, node))
            }
            (_, Value::Nodes(_)) => self.mirrored().of_values(forest, right, left),
            (Value::Boolean(_), _) | (_, Value::Boolean(_)) if self.is_equality() => {
                self.of_booleans(left.boolean(), right.boolean())
            }
            (Value::String(_) | Value::Fragment(_), Value::String(_) | Value::Fragment(_)) => {
                self.of_strings(&left.string(forest), &right.string(forest))
            }
            _ => self.of_numbers(left.number(forest), right.number(forest)),
        }
    }
}

/// The right side of a comparison whose left side is a node-set. It is never a boolean.
struct RightSide<'a> {
    relation: Comparator,
    value: &'a Value,
    nodes_tried: usize,
    strings: Option<AHashSet<Text>>,
}

impl<'a> RightSide<'a> {
    /// After this many nodes on the left, it is faster to put the right side's strings in a hash table.
    const NODES_BEFORE_TABLE: usize = 4;

    fn new(relation: Comparator, value: &'a Value) -> Self {
        RightSide { relation, value, nodes_tried: 0, strings: None }
    }

    #[inline]
    fn is_met_by(&mut self, forest: &mut Forest, node: NodeId) -> bool {
        let text = forest.string_value(node);
        self.nodes_tried += 1;
        match self.value {
            Value::String(other) => self.relation.of_strings(&text, other),
            Value::Number(number) => self.relation.of_numbers(parse_number(&text), *number),
            Value::Nodes(nodes)
                if self.relation == Comparator::Equal && self.nodes_tried > Self::NODES_BEFORE_TABLE =>
            {
                let strings = || nodes.iter().map(|&other| forest.string_value(other)).collect();
                self.strings.get_or_insert_with(strings).contains(&text)
            }
            Value::Nodes(nodes) => {
                nodes.iter().any(|&other| self.relation.of_strings(&text, &forest.string_value(other)))
            }
            other => self.relation.of_strings(&text, &other.string(forest)),
        }
    }
}

pub(super) fn compile<E: 'static>(relation: Comparator, left: Expr<E>, right: Expr<E>) -> Fun<E, bool> {
    match (left, right) {
        (Expr::Number(left), Expr::Number(right)) => fun(move |forest, env, focus| {
            relation.of_numbers(left(forest, env, focus), right(forest, env, focus))
        }),
        (Expr::String(left), Expr::Literal(right)) => {
            fun(move |forest, env, focus| relation.of_strings(&left(forest, env, focus), &right))
        }
        (Expr::Nodes(nodes), Expr::Literal(right)) => fun(move |forest, env, focus| {
            let mut holds =
                |forest: &mut Forest, node| relation.of_strings(&forest.string_value(node), &right);
            match nodes.only(forest, env, focus) {
                Some(only) => only.is_some_and(|node| holds(forest, node)),
                None => nodes.any(forest, env, focus, &mut holds),
            }
        }),
        (Expr::Nodes(nodes), right) => {
            let right = right.value();
            fun(move |forest, env, focus| match right(forest, env, focus) {
                Value::Boolean(truth) => relation.of_booleans(nodes.exists(forest, env, focus), truth),
                value => {
                    let mut other = RightSide::new(relation, &value);
                    nodes.any(forest, env, focus, &mut |forest, node| other.is_met_by(forest, node))
                }
            })
        }
        (left, right @ Expr::Nodes(_)) => compile(relation.mirrored(), right, left),
        (left, right) => {
            let (left, right) = (left.value(), right.value());
            fun(move |forest, env, focus| {
                let (left, right) = (left(forest, env, focus), right(forest, env, focus));
                relation.of_values(forest, &left, &right)
            })
        }
    }
}
