//! Attributes that hold expressions, patterns, value templates and languages.

use std::rc::Rc;

use super::unit::Unit;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::syntax::Element;
use crate::engine::tree::{Name, Text, is_ncname};
use crate::engine::vm::{Env, LanguageChoice};
use crate::engine::xpath::{
    self, Compiler, Expr, Fault, Fun, NodeSet, Nodes, Pattern, Prefixes, Scope, Value, fun,
};
use crate::lang::Language;

/// A place in a style, as XPath's compiler sees it.
pub(super) struct Site<'a, 's> {
    pub(super) unit: &'a mut Unit<'s>,
    pub(super) element: &'a Rc<Element>,
    pub(super) attribute: &'a str,
}

impl Prefixes for Site<'_, '_> {
    fn uri(&self, prefix: &str) -> Option<&'static str> {
        self.element.setting.uri(prefix)
    }
}

impl Scope<Env> for Site<'_, '_> {
    fn variable(&mut self, name: Name) -> Result<Expr<Env>, Fault> {
        self.unit.variable(name)
    }

    fn function(&mut self, name: Name, arguments: Vec<Expr<Env>>) -> Result<Expr<Env>, Fault> {
        self.call(name, arguments)
    }

    fn recover(&mut self, fault: Fault) -> Result<Expr<Env>, Fault> {
        Ok(self.stand_in(fault))
    }
}

impl Site<'_, '_> {
    fn stand_in(&self, fault: Fault) -> Expr<Env> {
        if !self.element.setting.is_forwards || fault.is(Code::NbstUnknownVariable) {
            self.unit.shared.fault(fault.clone().at(self.element.place_of(self.attribute)));
        }
        failing(fault)
    }
}

/// An expression that is a fault only if it is evaluated.
pub(super) fn failing(fault: Fault) -> Expr<Env> {
    Expr::Any(fun(move |forest, _, _| {
        forest.fail(fault.clone());
        Value::Nodes(NodeSet::EMPTY)
    }))
}

pub(crate) fn language_named(name: &str) -> Result<Language, Diagnostic> {
    Language::find(name.trim()).ok_or_else(|| {
        Diagnostic::error(Code::NbstUnknownLanguage, format!("`{name}` is not a known language"))
            .with_nearest(name, Language::names())
    })
}

impl Unit<'_> {
    fn compile(&mut self, element: &Rc<Element>, attribute: &str, text: &str) -> Expr<Env> {
        let syntax = xpath::parse(text, &self.shared.limits);
        let mut site = Site { unit: self, element, attribute };
        let compiled = syntax.and_then(|syntax| Compiler { scope: &mut site }.expression(&syntax));
        compiled.unwrap_or_else(|fault| site.stand_in(fault))
    }

    pub(super) fn optional(&mut self, element: &Rc<Element>, attribute: &str) -> Option<Expr<Env>> {
        element.get(attribute).map(|text| self.compile(element, attribute, text))
    }

    /// The context node if the attribute is absent; where that is a fault, the grammar has said so.
    pub(super) fn expression(&mut self, element: &Rc<Element>, attribute: &str) -> Expr<Env> {
        self.optional(element, attribute).unwrap_or(Expr::Nodes(Nodes::Context))
    }

    pub(super) fn nodes(&mut self, element: &Rc<Element>, attribute: &str) -> Nodes<Env> {
        let nodes = self.expression(element, attribute).nodes();
        self.shared.accept(element, attribute, nodes).unwrap_or(Nodes::Context)
    }

    pub(super) fn patterns(&mut self, element: &Rc<Element>, attribute: &str) -> Option<Vec<Pattern<Env>>> {
        let text = element.get(attribute)?;
        let compiled = xpath::parse(text, &self.shared.limits).and_then(|syntax| {
            Compiler { scope: &mut Site { unit: self, element, attribute } }.patterns(&syntax, is_fixed(text))
        });
        Some(self.shared.accept(element, attribute, compiled).unwrap_or_default())
    }

    /// An attribute value template.
    pub(super) fn value_template(&mut self, element: &Rc<Element>, attribute: &str) -> Option<Expr<Env>> {
        let value = element.get(attribute)?;
        if !value.contains(['{', '}']) {
            return Some(Expr::Literal(value.clone()));
        }
        let pieces = self.shared.accept(element, attribute, pieces(value)).unwrap_or_default();
        let parts = pieces.into_iter().map(|piece| match piece {
            Piece::Text(text) => Expr::Literal(value.share(text)),
            Piece::Expression(text) => self.compile(element, attribute, text),
        });
        Some(Expr::concat(parts.collect()))
    }

    /// What `convert` makes of a value template: once, if that is constant.
    pub(super) fn converted<T: Clone + 'static>(
        &mut self,
        element: &Rc<Element>,
        attribute: &str,
        default: T,
        convert: impl Fn(&Text) -> Result<T, Fault> + 'static,
    ) -> Fun<Env, T> {
        let constant = match self.value_template(element, attribute) {
            None => default,
            Some(Expr::Literal(text)) if element.setting.is_forwards => convert(&text).unwrap_or(default),
            Some(Expr::Literal(text)) => {
                self.shared.accept(element, attribute, convert(&text)).unwrap_or(default)
            }
            Some(computed) => {
                let text = computed.string();
                return fun(move |forest, env, focus| {
                    convert(&text(forest, env, focus)).unwrap_or_else(|fault| {
                        forest.fail(fault);
                        default.clone()
                    })
                });
            }
        };
        fun(move |_, _, _| constant.clone())
    }

    /// `*self*`, a language, a value template or an expression.
    pub(super) fn language_choice(&mut self, element: &Rc<Element>, attribute: &str) -> LanguageChoice {
        match element.get(attribute).map(|value| value.trim()) {
            None => LanguageChoice::Inherited,
            Some("*self*") => LanguageChoice::OfNode,
            Some(name) if is_ncname(name) => {
                let language = self.shared.accept(element, attribute, language_named(name));
                language.map_or(LanguageChoice::Inherited, LanguageChoice::Constant)
            }
            Some(value) => {
                let name = if value.contains('{') {
                    self.value_template(element, attribute)
                } else {
                    self.optional(element, attribute)
                };
                name.map_or(LanguageChoice::Inherited, |name| LanguageChoice::Computed(name.string()))
            }
        }
    }
}

/// Whether a pattern gives one answer for a node wherever it is asked from.
pub(super) fn is_fixed(pattern: &str) -> bool {
    !pattern.contains('$') && !pattern.contains("current")
}

/// The expressions and patterns in the attributes of `element`, each with its attribute's name.
pub(crate) fn expressions_in(element: &Element) -> impl Iterator<Item = (&'static str, &str)> {
    element.attributes.iter().flat_map(|attribute| {
        let (name, value) = (attribute.name.qualified(), &*attribute.value);
        let is_expression = element.instruction().is_some()
            && match name {
                "select" | "test" | "match" | "use" | "count" | "from" | "value" => true,
                "use-language" | "language" => {
                    !(is_ncname(value.trim()) || value.trim() == "*self*" || value.contains('{'))
                }
                _ => false,
            };
        let template = if !is_expression && value.contains('{') { pieces(value).ok() } else { None };
        let in_template = template.into_iter().flatten().filter_map(|piece| match piece {
            Piece::Expression(text) => Some(text),
            Piece::Text(_) => None,
        });
        is_expression.then_some(value).into_iter().chain(in_template).map(move |text| (name, text))
    })
}

enum Piece<'a> {
    Text(&'a str),
    Expression(&'a str),
}

fn pieces(mut rest: &str) -> Result<Vec<Piece<'_>>, Fault> {
    let unbalanced = |brace: &str| {
        Diagnostic::error(Code::XpathSyntax, format!("this `{brace}` has no partner"))
            .with_hint(format!("write `{brace}{brace}` for the brace itself"))
    };
    let mut found = Vec::new();
    while let Some(at) = rest.find(['{', '}']) {
        let (brace, after) = rest[at..].split_at(1);
        if let Some(after) = after.strip_prefix(brace) {
            found.push(Piece::Text(&rest[..=at]));
            rest = after;
            continue;
        }
        let end = outside_literals(after)
            .find(|&(_, byte)| byte == b'}')
            .filter(|_| brace == "{")
            .ok_or_else(|| unbalanced(brace))?
            .0;
        found.extend((at > 0).then(|| Piece::Text(&rest[..at])));
        found.push(Piece::Expression(&after[..end]));
        rest = &after[end + 1..];
    }
    found.extend((!rest.is_empty()).then_some(Piece::Text(rest)));
    Ok(found)
}

/// The bytes of an expression that are in no string literal, with their offsets.
pub(crate) fn outside_literals(expression: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut quote = None;
    expression.bytes().enumerate().filter(move |&(_, byte)| {
        let was_outside = quote.is_none();
        quote = match quote {
            None => matches!(byte, b'"' | b'\'').then_some(byte),
            Some(open) => (byte != open).then_some(open),
        };
        was_outside && quote.is_none()
    })
}
