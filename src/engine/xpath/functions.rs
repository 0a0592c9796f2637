//! XPath's core function library.

use std::ops::RangeInclusive;

use super::{Expr, Fault, Fun, NodeSet, Nodes, Value, fun, parse_number, strings};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Forest, Name, NodeId, Spelling, Text, XML_NAMESPACE, is_space};

/// Each function's name, and how many arguments it takes.
pub(crate) const CORE_FUNCTIONS: [(&str, RangeInclusive<usize>); 27] = [
    ("last", 0..=0),
    ("position", 0..=0),
    ("count", 1..=1),
    ("id", 1..=1),
    ("local-name", 0..=1),
    ("namespace-uri", 0..=1),
    ("name", 0..=1),
    ("string", 0..=1),
    ("concat", 2..=usize::MAX),
    ("starts-with", 2..=2),
    ("contains", 2..=2),
    ("substring-before", 2..=2),
    ("substring-after", 2..=2),
    ("substring", 2..=3),
    ("string-length", 0..=1),
    ("normalize-space", 0..=1),
    ("translate", 3..=3),
    ("boolean", 1..=1),
    ("not", 1..=1),
    ("true", 0..=0),
    ("false", 0..=0),
    ("lang", 1..=1),
    ("number", 0..=1),
    ("sum", 1..=1),
    ("floor", 1..=1),
    ("ceiling", 1..=1),
    ("round", 1..=1),
];

pub(super) fn arity(name: &str) -> Option<RangeInclusive<usize>> {
    CORE_FUNCTIONS.into_iter().find(|function| function.0 == name).map(|function| function.1)
}

pub(crate) fn check_arity(name: &str, arity: &RangeInclusive<usize>, given: usize) -> Result<(), Fault> {
    let wanted = match (*arity.start(), *arity.end()) {
        _ if arity.contains(&given) => return Ok(()),
        (1, 1) => "1 argument".to_owned(),
        (least, usize::MAX) => format!("{least} or more arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) => format!("{least} to {most} arguments"),
    };
    Err(Diagnostic::error(Code::XpathArguments, format!("`{name}()` takes {wanted}, not {given}")))
}

pub(super) fn compile<E: 'static>(
    name: &str,
    arity: RangeInclusive<usize>,
    arguments: Vec<Expr<E>>,
) -> Result<Expr<E>, Fault> {
    let given = arguments.len();
    check_arity(name, &arity, given)?;
    let mut arguments = arguments.into_iter();
    // Wherever a first argument may be left out, it is the context node.
    let mut next = || arguments.next().unwrap_or(Expr::Nodes(Nodes::Context));
    Ok(match name {
        "last" => Expr::Number(fun(|_, _, focus| focus.size.into())),
        "position" => Expr::Number(fun(|_, _, focus| focus.position.into())),
        "count" => Expr::Number(total(next().nodes()?, true)),
        "sum" => Expr::Number(total(next().nodes()?, false)),
        "id" => Expr::Nodes(Nodes::Set(id(next().value()))),
        "local-name" => name_part(next().nodes()?, |name| &name.local),
        "namespace-uri" => name_part(next().nodes()?, |name| &name.uri),
        "name" => name_part(next().nodes()?, |name| &name.qualified),
        "string" => Expr::String(next().string()),
        "concat" => Expr::concat((0..given).map(|_| next()).collect()),
        "starts-with" => Expr::Boolean(of_two_strings(next(), next(), |text, start| text.starts_with(start))),
        "contains" => Expr::Boolean(of_two_strings(next(), next(), |text, part| text.contains(part))),
        "substring-before" => Expr::String(of_two_strings(next(), next(), strings::before)),
        "substring-after" => Expr::String(of_two_strings(next(), next(), strings::after)),
        "substring" => substring(next().string(), next().number(), (given == 3).then(|| next().number())),
        "string-length" => Expr::Number(unary(next().string(), |text| text.chars().count() as f64)),
        "normalize-space" => Expr::String(unary(next().string(), strings::normalize_space)),
        "translate" => translate(next().string(), next().string(), next().string()),
        "boolean" => Expr::Boolean(next().boolean()),
        "not" => Expr::Boolean(next().negated()),
        "true" => Expr::Boolean(fun(|_, _, _| true)),
        "false" => Expr::Boolean(fun(|_, _, _| false)),
        "lang" => lang(next().string()),
        "floor" => Expr::Number(unary(next().number(), f64::floor)),
        "ceiling" => Expr::Number(unary(next().number(), f64::ceil)),
        "round" => Expr::Number(unary(next().number(), strings::round)),
        _ => Expr::Number(next().number()),
    })
}

fn unary<E: 'static, A: 'static, T>(argument: Fun<E, A>, function: impl Fn(A) -> T + 'static) -> Fun<E, T> {
    fun(move |forest, env, focus| function(argument(forest, env, focus)))
}

fn of_two_strings<E: 'static, T>(
    first: Expr<E>,
    second: Expr<E>,
    function: impl Fn(&Text, &str) -> T + 'static,
) -> Fun<E, T> {
    let (first, second) = (first.string(), second.string());
    fun(move |forest, env, focus| function(&first(forest, env, focus), &second(forest, env, focus)))
}

/// How many nodes there are, or the sum of their numbers.
fn total<E: 'static>(nodes: Nodes<E>, counting: bool) -> Fun<E, f64> {
    match nodes {
        Nodes::Set(set) | Nodes::Kept { all: set, .. } if counting => unary(set, |nodes| nodes.len() as f64),
        nodes => fun(move |forest, env, focus| {
            let mut total = 0.0;
            let mut add = |forest: &mut Forest, node| {
                total += if counting { 1.0 } else { parse_number(&forest.string_value(node)) };
            };
            match &nodes {
                Nodes::Path(path) => path.every(forest, env, focus, add),
                _ => nodes.set(forest, env, focus).iter().for_each(|&node| add(forest, node)),
            }
            total
        }),
    }
}

fn id<E: 'static>(argument: Fun<E, Value>) -> Fun<E, NodeSet> {
    fun(move |forest, env, focus| {
        let lists = argument(forest, env, focus).strings(forest);
        let ids = lists.iter().flat_map(|list| list.split(is_space)).filter(|id| !id.is_empty());
        let found = ids.filter_map(|id| forest.element_by_id(focus.node, id)).collect();
        NodeSet::sorted(forest, found)
    })
}

fn name_part<E: 'static>(nodes: Nodes<E>, part: fn(&Spelling) -> &str) -> Expr<E> {
    Expr::String(fun(move |forest, env, focus| {
        let name = nodes.first(forest, env, focus).and_then(|node| forest.name(node));
        name.map(|name| part(&name.spelling()).into()).unwrap_or_default()
    }))
}

fn substring<E: 'static>(text: Fun<E, Text>, start: Fun<E, f64>, length: Option<Fun<E, f64>>) -> Expr<E> {
    Expr::String(fun(move |forest, env, focus| {
        let (text, start) = (text(forest, env, focus), start(forest, env, focus));
        strings::substring(&text, start, length.as_ref().map(|length| length(forest, env, focus)))
    }))
}

fn translate<E: 'static>(text: Fun<E, Text>, from: Fun<E, Text>, to: Fun<E, Text>) -> Expr<E> {
    Expr::String(fun(move |forest, env, focus| {
        let [text, from, to] = [&text, &from, &to].map(|argument| argument(forest, env, focus));
        forest.compose(|_, out| strings::translate(&text, &from, &to, out))
    }))
}

fn lang<E: 'static>(wanted: Fun<E, Text>) -> Expr<E> {
    let attribute = Name::in_namespace(XML_NAMESPACE, "xml:lang");
    Expr::Boolean(fun(move |forest, env, focus| {
        let wanted = wanted(forest, env, focus);
        inherited_attribute(forest, focus.node, attribute).is_some_and(|tag| {
            let (start, rest) = tag.split_at_checked(wanted.len()).unwrap_or_default();
            start.eq_ignore_ascii_case(&wanted) && (rest.is_empty() || rest.starts_with('-'))
        })
    }))
}

/// The attribute `name` of a node or of its nearest ancestor that has one.
pub(crate) fn inherited_attribute(forest: &mut Forest, mut node: NodeId, name: Name) -> Option<Text> {
    loop {
        if let Some(value) = forest.attribute(node, name) {
            return Some(value.clone());
        }
        node = forest.parent(node)?;
    }
}
