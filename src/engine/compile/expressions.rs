//! Attributes that hold expressions, patterns, value templates and languages.

use std::rc::Rc;

use super::functions::{CallSite, failing};
use super::unit::Unit;
use crate::diagnostic::Code;
use crate::engine::program::LanguageChoice;
use crate::engine::syntax::{Element, Piece, language_named, pieces};
use crate::engine::tree::{Name, Text, is_ncname};
use crate::engine::vm::Env;
use crate::engine::xpath::{self, Compiler, Expr, Fault, Fun, Nodes, Pattern, Prefixes, Scope, fun};

/// A place in a style, as XPath's compiler sees it.
struct Site<'a, 's> {
    unit: &'a mut Unit<'s>,
    element: &'a Rc<Element>,
    attribute: &'a str,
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
        self.unit.needs_frame |= name.local() == "current";
        CallSite { shared: self.unit.shared, element: self.element }.call(name, arguments)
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

    /// Compiles the expression in an attribute. An absent one means the context node; the grammar reports it if it is
    /// required.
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

    /// Compiles a value template and passes its text through `convert`. A constant template is converted only once.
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

    /// Compiles `use-language`, which may be `*self*`, a language, a value template or an expression.
    pub(super) fn language_choice(&mut self, element: &Rc<Element>, attribute: &str) -> LanguageChoice<Env> {
        match element.get(attribute).map(|value| value.trim()) {
            None => LanguageChoice::Inherited,
            Some("*self*") => LanguageChoice::OfNode,
            Some(name) if is_ncname(name) => {
                let language = self.shared.accept(element, attribute, language_named(name));
                language.map_or(LanguageChoice::Inherited, LanguageChoice::Constant)
            }
            Some(value) => {
                // A warning about an unknown language names the template.
                self.needs_frame = true;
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

/// Whether a pattern's answer for a node is independent of variables and of the current node.
pub(super) fn is_fixed(pattern: &str) -> bool {
    !pattern.contains('$') && !pattern.contains("current")
}
