//! The grammar of what a transducer writes in attributes: names, patterns and values.
//! All of it but `$list` as a name test is a small part of XPath.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till, take_while1};
use nom::character::complete::{char, multispace0};
use nom::combinator::{all_consuming, cut, map_opt, opt, value};
use nom::error::Error;
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{IResult, Parser};

use super::input::InputKind;
use super::pattern::{Condition, NodeMatch, StringRelation, SxtPattern, SxtValue};
use crate::engine::tree::{Name, is_qname, is_qname_part};
use crate::engine::xml::NamespaceScope;

/// The prefixes and parameters that are declared where an attribute stands.
#[derive(Default)]
pub(super) struct Declarations {
    pub(super) scope: NamespaceScope,
    /// Each parameter's name and default value.
    pub(super) parameters: Vec<(String, String)>,
}

/// The error says what is wrong with the text.
type SyntaxResult<T> = Result<T, String>;

impl Declarations {
    pub(super) fn patterns(&self, text: &str) -> SyntaxResult<Vec<SxtPattern>> {
        let conditions =
            many0(preceded(symbol("["), cut(terminated(|rest| self.condition(rest), symbol("]")))));
        let pattern =
            (|rest| self.test(rest), conditions).map(|(test, conditions)| SxtPattern { test, conditions });
        self.parse_all(text, separated_list1(symbol("|"), cut(pattern)))
    }

    pub(super) fn tests(&self, text: &str) -> SyntaxResult<Vec<NodeMatch>> {
        self.parse_all(text, many0(|rest| self.test(rest)))
    }

    pub(super) fn selection(&self, text: &str) -> SyntaxResult<SxtValue> {
        self.parse_all(text, |rest| self.value(rest))
    }

    /// Text with values in braces, as XSLT's attribute value templates.
    pub(super) fn template(&self, text: &str) -> SyntaxResult<Vec<SxtValue>> {
        let literal = alt((value("{", tag("{{")), value("}", tag("}}")), is_not("{}")));
        let computed =
            preceded(char('{'), cut(terminated(|rest| self.value(rest), preceded(multispace0, char('}')))));
        self.parse_all(
            text,
            many0(alt((literal.map(|text: &str| SxtValue::Literal(text.to_owned())), computed))),
        )
    }

    pub(super) fn attribute_names(&self, text: &str) -> SyntaxResult<Vec<Name>> {
        text.split_whitespace().map(|name| self.attribute_name(name)).collect()
    }

    pub(super) fn attribute_name(&self, text: &str) -> SyntaxResult<Name> {
        self.parse_all(text, map_opt(word, |word| self.name(word, "")))
    }

    /// The name of a result element, which takes the default namespace.
    pub(super) fn element_name(&self, text: &str) -> SyntaxResult<Name> {
        self.parse_all(text, map_opt(word, |word| self.name(word, self.scope.uri("")?)))
    }

    fn parse_all<'a, T>(
        &self,
        text: &'a str,
        parser: impl Parser<&'a str, Output = T, Error = Error<&'a str>>,
    ) -> SyntaxResult<T> {
        match all_consuming(terminated(parser, multispace0)).parse(text) {
            Ok((_, parsed)) => Ok(parsed),
            Err(nom::Err::Error(error) | nom::Err::Failure(error)) if !error.input.is_empty() => Err(self
                .undeclared(text)
                .unwrap_or_else(|| format!("`{}` is not expected", error.input.trim()))),
            Err(_) => Err("it ends too soon".to_owned()),
        }
    }

    /// The first parameter or prefix in `text` that nothing declares.
    fn undeclared(&self, text: &str) -> Option<String> {
        text.split(|next: char| !is_qname_part(next) && next != '$').find_map(|word| {
            match word.strip_prefix('$') {
                Some(name) => {
                    self.parameter(name).is_none().then(|| format!("the parameter `{name}` is not declared"))
                }
                None if word.contains("::") => None,
                None => {
                    let (prefix, _) = word.split_once(':')?;
                    self.scope.uri(prefix).is_none().then(|| format!("the prefix `{prefix}` is not declared"))
                }
            }
        })
    }

    pub(super) fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|(declared, _)| declared == name)
    }

    fn name(&self, word: &str, default: &str) -> Option<Name> {
        let uri = word.split_once(':').map_or(Some(default), |(prefix, _)| self.scope.uri(prefix))?;
        is_qname(word).then(|| Name::in_namespace(uri, word))
    }

    fn test<'a>(&self, text: &'a str) -> IResult<&'a str, NodeMatch> {
        let target = |target: Option<&str>| {
            target.map_or(NodeMatch::Instruction, |target| {
                NodeMatch::Exactly(InputKind::Instruction(Name::new(target)))
            })
        };
        let namespace =
            |prefix: &str| Some(NodeMatch::Namespace(self.scope.uri(prefix.strip_suffix(':')?)?.to_owned()));
        alt((
            value(NodeMatch::Exactly(InputKind::Text), call("text", multispace0)),
            value(NodeMatch::Exactly(InputKind::Comment), call("comment", multispace0)),
            value(NodeMatch::Node, call("node", multispace0)),
            call("processing-instruction", opt(quoted)).map(target),
            value(NodeMatch::Element, symbol("*")),
            map_opt(preceded(symbol("$"), word), |name| self.parameter(name).map(NodeMatch::Listed)),
            map_opt(terminated(word, char('*')), namespace),
            map_opt(word, |word| Some(NodeMatch::Exactly(InputKind::Element(self.name(word, "")?)))),
        ))
        .parse(text)
    }

    fn condition<'a>(&self, text: &'a str) -> IResult<&'a str, Condition> {
        let negated = call("not", |rest| self.comparison(rest));
        alt((negated.map(|inner| Condition { is_negated: true, ..inner }), |rest| self.comparison(rest)))
            .parse(text)
    }

    fn comparison<'a>(&self, text: &'a str) -> IResult<&'a str, Condition> {
        let operand = |rest| self.value(rest);
        let function = |name, relation| {
            call(name, separated_pair(operand, symbol(","), operand))
                .map(move |(parse_all, part)| (parse_all, Some((relation, part))))
        };
        let operator =
            alt((value(StringRelation::Equal, symbol("=")), value(StringRelation::Unequal, symbol("!="))));
        alt((
            function("starts-with", StringRelation::StartsWith),
            function("contains", StringRelation::Contains),
            (operand, opt((operator, cut(operand)))),
        ))
        .map(|(value, comparison)| Condition { is_negated: false, value, comparison })
        .parse(text)
    }

    fn value<'a>(&self, text: &'a str) -> IResult<&'a str, SxtValue> {
        alt((
            map_opt(preceded(symbol("@"), word), |word| self.name(word, "").map(SxtValue::Attribute)),
            map_opt(preceded(symbol("$"), word), |name| self.parameter(name).map(SxtValue::Parameter)),
            value(SxtValue::Name, call("name", multispace0)),
            value(SxtValue::LocalName, call("local-name", multispace0)),
            quoted.map(|text| SxtValue::Literal(text.to_owned())),
        ))
        .parse(text)
    }
}

fn symbol<'a>(symbol: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = Error<&'a str>> {
    preceded(multispace0, tag(symbol))
}

fn call<'a, P: Parser<&'a str, Error = Error<&'a str>>>(
    function: &'static str,
    arguments: P,
) -> impl Parser<&'a str, Output = P::Output, Error = Error<&'a str>> {
    delimited((symbol(function), symbol("(")), arguments, symbol(")"))
}

fn word(text: &str) -> IResult<&str, &str> {
    preceded(multispace0, take_while1(is_qname_part)).parse(text)
}

fn quoted(text: &str) -> IResult<&str, &str> {
    let between = |quote| delimited(char(quote), take_till(move |next| next == quote), char(quote));
    preceded(multispace0, alt((between('\''), between('"')))).parse(text)
}
