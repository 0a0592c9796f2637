//! What the checks ask about a style: its elements, and the expressions in them.

use std::rc::Rc;

use crate::engine::syntax::Element;
use crate::engine::tree::Name;
use crate::engine::xpath::syntax::{Start, Syntax};
use crate::engine::xpath::{self, resolve_name};
use crate::engine::{Stylesheet, expressions_in};
use crate::limits::Limits;
use crate::workbench::outline::{Alternative, alternatives, is_compiled, is_own, subtree};

pub(super) struct Survey<'s> {
    pub(super) style: &'s Stylesheet,
    pub(super) rules: Vec<Alternative>,
    limits: Limits,
}

impl<'s> Survey<'s> {
    pub(super) fn new(style: &'s Stylesheet, limits: Limits) -> Self {
        Survey { style, rules: alternatives(&style.program), limits }
    }

    /// Whether the author typed `element`. A CSL style is checked as it is read, and not as it is compiled.
    pub(super) fn is_own(&self, element: &Element) -> bool {
        is_own(element, &self.style.root) && !is_compiled(element)
    }

    pub(super) fn own_declarations(&self) -> impl Iterator<Item = &'s Rc<Element>> {
        self.style.declarations.iter().filter(|element| self.is_own(element))
    }

    /// Every element of every file.
    pub(super) fn elements(&self) -> impl Iterator<Item = &'s Rc<Element>> {
        self.style.declarations.iter().flat_map(subtree)
    }

    /// Parses an expression. A broken one gives `None`; the compiler has already reported it.
    pub(super) fn parse<'t>(&self, text: &'t str) -> Option<Syntax<'t>> {
        xpath::parse(text, &self.limits).ok()
    }

    /// The expressions and patterns in the attributes of `element`, each with the attribute's name.
    pub(super) fn expressions<'e>(&self, element: &'e Element) -> Vec<(&'static str, Syntax<'e>)> {
        expressions_in(element).filter_map(|(attribute, text)| Some((attribute, self.parse(text)?))).collect()
    }

    /// Calls `visit` with every part of every expression of `element`, and the attribute that holds it.
    pub(super) fn visit<'e>(&self, element: &'e Element, mut visit: impl FnMut(&'static str, &Syntax<'e>)) {
        for (attribute, expression) in self.expressions(element) {
            parts(&expression).for_each(|part| visit(attribute, part));
        }
    }
}

/// `expression` and all the expressions in it, predicates too.
fn parts<'s, 't>(expression: &'s Syntax<'t>) -> impl Iterator<Item = &'s Syntax<'t>> {
    let mut waiting = vec![expression];
    std::iter::from_fn(move || {
        let next = waiting.pop()?;
        waiting.extend(next.operands());
        match next {
            Syntax::Filter(_, predicates) => waiting.extend(predicates),
            Syntax::Path(_, steps) => waiting.extend(steps.iter().flat_map(|step| &step.predicates)),
            _ => {}
        }
        Some(next)
    })
}

/// The name in an attribute such as `name` or `mode`.
pub(super) fn name_in(element: &Element, attribute: &str) -> Option<Name> {
    resolve_name(element.get(attribute)?.trim(), &*element.setting).ok()
}

/// Whether `expression` is the context node and nothing else.
pub(super) fn is_context(expression: &Syntax<'_>) -> bool {
    match expression {
        Syntax::Path(Start::Context, steps) => {
            steps.iter().all(|step| step.is_all_of(xpath::syntax::Axis::Itself))
        }
        other => matches!(other, Syntax::Call("current", _)),
    }
}

/// What a call asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Named(Name),
    Mode(Option<Name>),
}

impl Target {
    /// What `element` calls, or `None` if it is not a call.
    pub(super) fn of(element: &Element) -> Option<Self> {
        match element.instruction()? {
            "call-template" => name_in(element, "name").map(Target::Named),
            "apply-templates" => Some(Target::Mode(name_in(element, "mode"))),
            _ => None,
        }
    }
}
