//! The grammar of XPath 1.0.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{char, digit1, satisfy};
use nom::combinator::{cut, not, opt, recognize, value};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{many0, many0_count};
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use super::Fault;
use super::syntax::{ArithmeticOperator, Axis, Comparator, NodeTest, Start, Step, Syntax};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{is_name_part, is_name_start, is_space};
use crate::limits::{Limit, Limits, with_stack};

/// How much of the rest of the expression a message quotes.
const QUOTED_BYTES: usize = 24;

/// Where parsing stopped, and what was expected there. `wanted` is `None` if the expression is nested too deeply.
struct XpathError<'a> {
    rest: &'a str,
    wanted: Option<&'static str>,
}

impl<'a> ParseError<&'a str> for XpathError<'a> {
    fn from_error_kind(rest: &'a str, _: ErrorKind) -> Self {
        XpathError { rest, wanted: Some("an expression") }
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

type XpathResult<'a, T> = IResult<&'a str, T, XpathError<'a>>;

pub(crate) fn parse<'a>(text: &'a str, limits: &Limits) -> Result<Syntax<'a>, Fault> {
    let stop = match expression(text, limits.get(Limit::ExpressionDepth)) {
        Ok((rest, syntax)) if skip_space(rest).is_empty() => return Ok(syntax),
        Ok((rest, _)) => XpathError { rest, wanted: Some("an operator or the end") },
        Err(nom::Err::Error(stop) | nom::Err::Failure(stop)) => stop,
        Err(nom::Err::Incomplete(_)) => XpathError { rest: "", wanted: Some("more") },
    };
    let Some(wanted) = stop.wanted else {
        return Err(limits.refusal(Limit::ExpressionDepth, "the expression is nested too deeply"));
    };
    let found = match skip_space(stop.rest) {
        "" => "at the end".to_owned(),
        rest => format!("at `{}`", &rest[..rest.floor_char_boundary(QUOTED_BYTES)]),
    };
    Err(Diagnostic::error(Code::XpathSyntax, format!("expected {wanted} {found}")))
}

fn skip_space(input: &str) -> &str {
    &input[input.bytes().take_while(|&byte| is_space(byte.into())).count()..]
}

fn ncname(input: &str) -> XpathResult<'_, &str> {
    recognize((satisfy(is_name_start), take_while(is_name_part))).parse(input)
}

fn qname(input: &str) -> XpathResult<'_, &str> {
    recognize((ncname, opt((char(':'), ncname)))).parse(input)
}

fn symbol<'a>(text: &'static str) -> impl Fn(&'a str) -> XpathResult<'a, &'a str> {
    move |input| tag(text).parse(skip_space(input))
}

/// An operator that is a word, such as `div`. It does not match the start of a name such as `division`.
fn word<'a>(text: &'static str) -> impl Fn(&'a str) -> XpathResult<'a, &'a str> {
    move |input| terminated(symbol(text), not(satisfy(is_name_start))).parse(input)
}

fn required<'a, T>(
    wanted: &'static str,
    mut parser: impl Parser<&'a str, Output = T, Error = XpathError<'a>>,
) -> impl FnMut(&'a str) -> XpathResult<'a, T> {
    move |input| match parser.parse(input) {
        Err(nom::Err::Error(_)) => Err(nom::Err::Failure(XpathError { rest: input, wanted: Some(wanted) })),
        other => other,
    }
}

/// `depth_left` is how many more levels of brackets are allowed.
fn expression(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    let Some(depth_left) = depth_left.checked_sub(1) else {
        return Err(nom::Err::Failure(XpathError { rest: input, wanted: None }));
    };
    let conjunction = |input| list(input, word("and"), |input| equality(input, depth_left), Syntax::And);
    list(input, word("or"), conjunction, Syntax::Or)
}

fn nested(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    with_stack(|| cut(|input| expression(input, depth_left)).parse(input))
}

/// Operands with operators between them; a lone operand stands for itself.
fn chain<'a, O>(
    input: &'a str,
    operator: impl Parser<&'a str, Output = O, Error = XpathError<'a>>,
    operand: impl Fn(&'a str) -> XpathResult<'a, Syntax<'a>>,
    join: impl FnOnce(Box<Syntax<'a>>, Vec<(O, Syntax<'a>)>) -> Syntax<'a>,
) -> XpathResult<'a, Syntax<'a>> {
    let (mut input, first) = operand(input)?;
    let is_at_end = |input: &str| matches!(input.as_bytes(), [] | [b')' | b']' | b',', ..]);
    if is_at_end(input) {
        return Ok((input, first));
    }
    let (mut link, mut rest) = (opt((operator, cut(&operand))), Vec::new());
    while !is_at_end(input)
        && let (after, Some(found)) = link.parse(input)?
    {
        rest.push(found);
        input = after;
    }
    Ok((input, if rest.is_empty() { first } else { join(Box::new(first), rest) }))
}

fn list<'a>(
    input: &'a str,
    separator: impl Fn(&'a str) -> XpathResult<'a, &'a str>,
    operand: impl Fn(&'a str) -> XpathResult<'a, Syntax<'a>>,
    join: fn(Vec<Syntax<'a>>) -> Syntax<'a>,
) -> XpathResult<'a, Syntax<'a>> {
    chain(input, separator, operand, |first, rest| {
        join(std::iter::once(*first).chain(rest.into_iter().map(|link| link.1)).collect())
    })
}

fn equality(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    let relation = alt((value(Comparator::Equal, symbol("=")), value(Comparator::NotEqual, symbol("!="))));
    chain(input, relation, |input| ordering(input, depth_left), Syntax::Comparison)
}

fn ordering(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    let relation = alt((
        value(Comparator::LessOrEqual, symbol("<=")),
        value(Comparator::Less, symbol("<")),
        value(Comparator::GreaterOrEqual, symbol(">=")),
        value(Comparator::Greater, symbol(">")),
    ));
    chain(input, relation, |input| sum(input, depth_left), Syntax::Comparison)
}

fn sum(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    let operator =
        alt((value(ArithmeticOperator::Add, symbol("+")), value(ArithmeticOperator::Subtract, symbol("-"))));
    chain(input, operator, |input| product(input, depth_left), Syntax::Arithmetic)
}

fn product(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    let operator = alt((
        value(ArithmeticOperator::Multiply, symbol("*")),
        value(ArithmeticOperator::Divide, word("div")),
        value(ArithmeticOperator::Modulo, word("mod")),
    ));
    chain(input, operator, |input| signed(input, depth_left), Syntax::Arithmetic)
}

fn signed(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    let (input, signs) = many0_count(symbol("-")).parse(input)?;
    let (input, union) = list(input, symbol("|"), |input| path(input, depth_left), Syntax::Union)?;
    Ok((input, if signs == 0 { union } else { Syntax::Signed(signs % 2 == 1, Box::new(union)) }))
}

fn path(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    let input = skip_space(input);
    if let Some((rest, name)) = plain_name(input) {
        let (rest, predicates) = predicates(rest, depth_left)?;
        let first = Step { axis: Axis::Child, test: NodeTest::Name(name), predicates };
        let (rest, steps) = further_steps(rest, vec![first], depth_left)?;
        return Ok((rest, Syntax::Path(Start::Context, steps)));
    }
    if let (input, Some(head)) = opt(|input| primary(input, depth_left)).parse(input)? {
        let (input, filters) = predicates(input, depth_left)?;
        let head = if filters.is_empty() { head } else { Syntax::Filter(Box::new(head), filters) };
        let (input, steps) = further_steps(input, Vec::new(), depth_left)?;
        return Ok((
            input,
            if steps.is_empty() { head } else { Syntax::Path(Start::Nodes(Box::new(head)), steps) },
        ));
    }
    let (input, start, first) = match input.strip_prefix('/') {
        Some(rest) if rest.starts_with('/') => (input, Start::Root, Vec::new()),
        Some(rest) => match opt(|input| step(input, depth_left)).parse(rest)? {
            (rest, Some(first)) => (rest, Start::Root, vec![first]),
            (rest, None) => return Ok((rest, Syntax::Path(Start::Root, Vec::new()))),
        },
        None => step(input, depth_left).map(|(rest, first)| (rest, Start::Context, vec![first]))?,
    };
    further_steps(input, first, depth_left).map(|(rest, steps)| (rest, Syntax::Path(start, steps)))
}

/// A fast path for the commonest start of a path: a name that is no prefix, axis or function.
fn plain_name(input: &str) -> Option<(&str, &str)> {
    let (rest, name) = ncname(input).ok()?;
    (!skip_space(rest).starts_with([':', '('])).then_some((rest, name))
}

fn further_steps<'a>(
    mut input: &'a str,
    mut steps: Vec<Step<'a>>,
    depth_left: usize,
) -> XpathResult<'a, Vec<Step<'a>>> {
    while let (rest, Some(slashes)) = opt(alt((symbol("//"), symbol("/")))).parse(input)? {
        if slashes == "//" {
            steps.push(Step::along(Axis::DescendantOrSelf));
        }
        let (rest, next) = required("a step", |input| step(input, depth_left))(rest)?;
        steps.push(next);
        input = rest;
    }
    Ok((input, steps))
}

fn step(input: &str, depth_left: usize) -> XpathResult<'_, Step<'_>> {
    let abbreviation = alt((value(Axis::Parent, symbol("..")), value(Axis::Itself, symbol("."))));
    if let (rest, Some(axis)) = opt(abbreviation).parse(input)? {
        return Ok((rest, Step::along(axis)));
    }
    let (input, (axis, test)) = match opt(alt((value(Axis::Attribute, symbol("@")), axis)))
        .parse(skip_space(input))?
    {
        (rest, Some(axis)) => required("a name or a node test", node_test.map(|test| (axis, test)))(rest)?,
        (rest, None) => node_test.map(|test| (Axis::Child, test)).parse(rest)?,
    };
    predicates(input, depth_left).map(|(rest, predicates)| (rest, Step { axis, test, predicates }))
}

fn axis(input: &str) -> XpathResult<'_, Axis> {
    let (rest, name) = terminated(ncname, symbol("::")).parse(input)?;
    let axis = match name {
        "ancestor" => Axis::Ancestor,
        "ancestor-or-self" => Axis::AncestorOrSelf,
        "attribute" => Axis::Attribute,
        "child" => Axis::Child,
        "descendant" => Axis::Descendant,
        "descendant-or-self" => Axis::DescendantOrSelf,
        "following" => Axis::Following,
        "following-sibling" => Axis::FollowingSibling,
        "namespace" => Axis::Namespace,
        "parent" => Axis::Parent,
        "preceding" => Axis::Preceding,
        "preceding-sibling" => Axis::PrecedingSibling,
        "self" => Axis::Itself,
        _ => return Err(nom::Err::Failure(XpathError { rest: input, wanted: Some("the name of an axis") })),
    };
    Ok((rest, axis))
}

fn node_type(name: &str) -> Option<NodeTest<'static>> {
    match name {
        "node" => Some(NodeTest::Node),
        "text" => Some(NodeTest::Text),
        "comment" => Some(NodeTest::Comment),
        "processing-instruction" => Some(NodeTest::ProcessingInstruction(None)),
        _ => None,
    }
}

fn node_test(input: &str) -> XpathResult<'_, NodeTest<'_>> {
    let input = skip_space(input);
    if let (rest, Some(prefix)) =
        opt(terminated(opt(terminated(ncname, char(':'))), char('*'))).parse(input)?
    {
        return Ok((rest, NodeTest::Wildcard(prefix)));
    }
    let (rest, name) = qname(input)?;
    let (inside, test) = match (node_type(name), skip_space(rest).strip_prefix('(')) {
        (Some(NodeTest::ProcessingInstruction(_)), Some(inside)) => {
            opt(literal).map(NodeTest::ProcessingInstruction).parse(skip_space(inside))?
        }
        (Some(test), Some(inside)) => (inside, test),
        _ => return Ok((rest, NodeTest::Name(name))),
    };
    value(test, required("`)`", symbol(")"))).parse(inside)
}

fn predicates(input: &str, depth_left: usize) -> XpathResult<'_, Vec<Syntax<'_>>> {
    if !skip_space(input).starts_with('[') {
        return Ok((input, Vec::new()));
    }
    many0(delimited(symbol("["), |input| nested(input, depth_left), required("`]`", symbol("]"))))
        .parse(input)
}

fn primary(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    alt((
        preceded(char('$'), required("a variable's name", qname)).map(Syntax::Variable),
        delimited(char('('), |input| nested(input, depth_left), required("`)`", symbol(")"))),
        literal.map(Syntax::Literal),
        number.map(Syntax::Number),
        |input| call(input, depth_left),
    ))
    .parse(input)
}

fn literal(input: &str) -> XpathResult<'_, &str> {
    let (input, quote) = satisfy(|character| matches!(character, '"' | '\'')).parse(input)?;
    terminated(take_till(|character| character == quote), required("a closing quote", char(quote)))
        .parse(input)
}

fn number(input: &str) -> XpathResult<'_, f64> {
    let digits = alt((recognize((digit1, opt((char('.'), opt(digit1))))), recognize((char('.'), digit1))));
    digits.map(super::parse_number).parse(input)
}

fn call(input: &str, depth_left: usize) -> XpathResult<'_, Syntax<'_>> {
    let function = qname.map_opt(|name| node_type(name).is_none().then_some(name));
    let (input, name) = terminated(function, symbol("(")).parse(input)?;
    if let Ok((rest, _)) = symbol(")")(input) {
        return Ok((rest, Syntax::Call(name, Vec::new())));
    }
    let (input, first) = nested(input, depth_left)?;
    let others = many0(preceded(symbol(","), |input| nested(input, depth_left)));
    let (rest, mut arguments) = terminated(others, required("`,` or `)`", symbol(")"))).parse(input)?;
    arguments.insert(0, first);
    Ok((rest, Syntax::Call(name, arguments)))
}
