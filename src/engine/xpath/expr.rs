//! A compiled expression, with its type where the compiler knows it.

use super::value::not_nodes;
use super::{FastPath, Fault, Focus, Fun, Nodes, Value, fun, number_to_text, parse_number};
use crate::engine::tree::{Forest, Name, Text};

pub(crate) enum Expr<E> {
    Boolean(Fun<E, bool>),
    Number(Fun<E, f64>),
    String(Fun<E, Text>),
    Literal(Text),
    Nodes(Nodes<E>),
    Any(Fun<E, Value>),
}

/// An expression that is used as a test. Most tests ask for a child, which takes less time than calling a closure.
pub(crate) enum Condition<E> {
    HasChild(Name),
    Other(Fun<E, bool>),
}

impl<E> Condition<E> {
    #[inline(always)]
    pub(crate) fn holds(&self, forest: &mut Forest, env: &E, focus: Focus) -> bool {
        match self {
            Condition::HasChild(name) => forest.child_named(focus.node, *name).is_some(),
            Condition::Other(test) => test(forest, env, focus),
        }
    }
}

/// A closure that applies `convert` to the result of `inner`.
fn converted<E: 'static, A: 'static, B>(
    inner: Fun<E, A>,
    convert: impl Fn(A, &mut Forest) -> B + 'static,
) -> Fun<E, B> {
    fun(move |forest, env, focus| convert(inner(forest, env, focus), forest))
}

impl<E: 'static> Expr<E> {
    /// The parts' strings, one after another.
    pub(crate) fn concat(mut parts: Vec<Expr<E>>) -> Expr<E> {
        if parts.len() <= 1 {
            return match parts.pop().unwrap_or(Expr::Literal(Text::default())) {
                literal @ Expr::Literal(_) => literal,
                part => Expr::String(part.string()),
            };
        }
        let parts: Vec<_> = parts.into_iter().map(Expr::string).collect();
        Expr::String(fun(move |forest, env, focus| {
            forest.compose(|forest, out| {
                for part in &parts {
                    let text = part(forest, env, focus);
                    forest.append(out, &text);
                }
            })
        }))
    }

    pub(crate) fn condition(self) -> Condition<E> {
        match &self {
            Expr::Nodes(nodes) if let Some(name) = nodes.fast_path().and_then(FastPath::child_name) => {
                Condition::HasChild(name)
            }
            _ => Condition::Other(self.boolean()),
        }
    }

    pub(crate) fn negated(self) -> Fun<E, bool> {
        let condition = self.condition();
        fun(move |forest, env, focus| !condition.holds(forest, env, focus))
    }

    pub(crate) fn boolean(self) -> Fun<E, bool> {
        match self {
            Expr::Boolean(inner) => inner,
            Expr::Nodes(nodes) => match nodes.fast_path() {
                Some(path) => fun(move |forest, _, focus| path.first(forest, focus.node).is_some()),
                None => fun(move |forest, env, focus| nodes.exists(forest, env, focus)),
            },
            Expr::String(inner) => converted(inner, |text, _| !text.is_empty()),
            other => converted(other.value(), |value, _| value.boolean()),
        }
    }

    pub(crate) fn number(self) -> Fun<E, f64> {
        match self {
            Expr::Number(inner) => inner,
            Expr::Boolean(_) | Expr::Any(_) => converted(self.value(), |value, forest| value.number(forest)),
            other => converted(other.string(), |text, _| parse_number(&text)),
        }
    }

    pub(crate) fn string(self) -> Fun<E, Text> {
        match self {
            Expr::String(inner) => inner,
            Expr::Literal(text) => fun(move |_, _, _| text.clone()),
            Expr::Number(inner) => converted(inner, |number, _| number_to_text(number)),
            Expr::Nodes(Nodes::Context) => fun(|forest, _, focus| forest.string_value(focus.node)),
            Expr::Nodes(nodes) => fun(move |forest, env, focus| match nodes.first(forest, env, focus) {
                Some(node) => forest.string_value(node),
                None => Text::default(),
            }),
            other => converted(other.value(), |value, forest| match value {
                Value::String(text) => text,
                other => other.string(forest),
            }),
        }
    }

    pub(crate) fn value(self) -> Fun<E, Value> {
        match self {
            Expr::Any(inner) => inner,
            Expr::Boolean(inner) => converted(inner, |truth, _| Value::Boolean(truth)),
            Expr::Number(inner) => converted(inner, |number, _| Value::Number(number)),
            Expr::String(inner) => converted(inner, |text, _| Value::String(text)),
            Expr::Literal(text) => fun(move |_, _, _| Value::String(text.clone())),
            Expr::Nodes(nodes) => fun(move |forest, env, focus| Value::Nodes(nodes.set(forest, env, focus))),
        }
    }

    pub(crate) fn nodes(self) -> Result<Nodes<E>, Fault> {
        match self {
            Expr::Nodes(nodes) => Ok(nodes),
            Expr::Any(inner) => Ok(Nodes::Set(converted(inner, Value::nodes))),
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
