//! A compiled expression, with its type where the compiler knows it.

use super::value::not_nodes;
use super::{Fault, Nodes, Value, number_to_text, parse_number};
use crate::engine::tree::{Forest, NodeId, Text};

/// The context node with its place in the current list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Focus {
    pub(crate) node: NodeId,
    pub(crate) position: u32,
    /// 0 where nothing can ask for it, so that the list need not be read to its end.
    pub(crate) size: u32,
}

impl Focus {
    pub(crate) fn on(node: NodeId) -> Self {
        Focus { node, position: 1, size: 1 }
    }
}

pub(crate) type Fun<E, T> = Box<dyn Fn(&mut Forest, &E, Focus) -> T>;

/// Boxes a closure; it is here so that the closure's argument types are inferred.
pub(crate) fn fun<E, T>(closure: impl Fn(&mut Forest, &E, Focus) -> T + 'static) -> Fun<E, T> {
    Box::new(closure)
}

pub(crate) enum Expr<E> {
    Boolean(Fun<E, bool>),
    Number(Fun<E, f64>),
    String(Fun<E, Text>),
    Literal(Text),
    Nodes(Nodes<E>),
    Any(Fun<E, Value>),
}

/// `convert` applied to what `inner` gives.
fn then<E: 'static, A: 'static, B>(
    inner: Fun<E, A>,
    convert: impl Fn(A, &mut Forest) -> B + 'static,
) -> Fun<E, B> {
    fun(move |forest, env, focus| convert(inner(forest, env, focus), forest))
}

impl<E: 'static> Expr<E> {
    pub(crate) fn boolean(self) -> Fun<E, bool> {
        match self {
            Expr::Boolean(inner) => inner,
            Expr::Nodes(nodes) => fun(move |forest, env, focus| nodes.exists(forest, env, focus)),
            Expr::String(inner) => then(inner, |text, _| !text.is_empty()),
            other => then(other.value(), |value, _| value.boolean()),
        }
    }

    pub(crate) fn number(self) -> Fun<E, f64> {
        match self {
            Expr::Number(inner) => inner,
            Expr::Boolean(_) | Expr::Any(_) => then(self.value(), |value, forest| value.number(forest)),
            other => then(other.string(), |text, _| parse_number(&text)),
        }
    }

    pub(crate) fn string(self) -> Fun<E, Text> {
        match self {
            Expr::String(inner) => inner,
            Expr::Literal(text) => fun(move |_, _, _| text.clone()),
            Expr::Number(inner) => then(inner, |number, _| number_to_text(number)),
            Expr::Nodes(Nodes::Context) => fun(|forest, _, focus| forest.string_value(focus.node)),
            Expr::Nodes(nodes) => fun(move |forest, env, focus| {
                nodes.first(forest, env, focus).map(|node| forest.string_value(node)).unwrap_or_default()
            }),
            other => then(other.value(), |value, forest| match value {
                Value::String(text) => text,
                other => other.string(forest),
            }),
        }
    }

    pub(crate) fn value(self) -> Fun<E, Value> {
        match self {
            Expr::Any(inner) => inner,
            Expr::Boolean(inner) => then(inner, |truth, _| Value::Boolean(truth)),
            Expr::Number(inner) => then(inner, |number, _| Value::Number(number)),
            Expr::String(inner) => then(inner, |text, _| Value::String(text)),
            Expr::Literal(text) => fun(move |_, _, _| Value::String(text.clone())),
            Expr::Nodes(nodes) => fun(move |forest, env, focus| Value::Nodes(nodes.set(forest, env, focus))),
        }
    }

    pub(crate) fn nodes(self) -> Result<Nodes<E>, Fault> {
        match self {
            Expr::Nodes(nodes) => Ok(nodes),
            Expr::Any(inner) => Ok(Nodes::Set(then(inner, Value::nodes))),
            Expr::Boolean(_) => Err(not_nodes("boolean")),
            Expr::Number(_) => Err(not_nodes("number")),
            Expr::String(_) | Expr::Literal(_) => Err(not_nodes("string")),
        }
    }

    /// Whether, as a predicate, it may stand for a position.
    pub(super) fn may_be_number(&self) -> bool {
        matches!(self, Expr::Number(_) | Expr::Any(_))
    }
}
