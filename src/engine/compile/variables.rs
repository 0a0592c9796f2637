//! Variables and parameters: their slots, and the closures that compute them.

use std::rc::Rc;

use super::grammar::{repeated, structure};
use super::unit::{Binding, Unit};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{Argument, Definition};
use crate::engine::syntax::{Child, Element};
use crate::engine::tree::{Name, Text};
use crate::engine::vm::{Capturing, Env, Local, capture, global, global_node, temporary_tree};
use crate::engine::xpath::{Expr, Fault, Fragment, Fun, Nodes, fun};
use crate::limits::{Deep, with_stack};

const PREDEFINED: [&str; 2] = ["document-language", "language-mode"];

impl Unit<'_> {
    /// Brings a `variable` or a `param` into scope.
    pub(super) fn declare(&mut self, element: &Rc<Element>) {
        let definition = self.definition(element);
        if let Some(name) = self.shared.name(element, "name") {
            let innermost = self.frames.len() - 1;
            self.bind(element, name, self.frames[innermost], definition);
            self.frames[innermost] += 1;
        }
    }

    pub(super) fn definition(&mut self, element: &Rc<Element>) -> Definition<Env> {
        match self.bound_value(element) {
            Expr::Nodes(Nodes::Path(path)) if element.is("variable") => Definition::Path(path),
            other => Definition::Value(other.value()),
        }
    }

    /// Declares a template's parameters in its first slots, and gives their names.
    pub(super) fn declare_parameters(&mut self, elements: &[&Rc<Element>]) -> Box<[Name]> {
        // Variables inside a default value take the slots after all the parameters.
        self.frames[0] = elements.len();
        let declare = |(slot, &element): (usize, &&Rc<Element>)| {
            self.shared.check_attributes(element);
            let definition = Definition::Value(self.bound_value(element).value());
            let name = self.shared.name(element, "name").unwrap_or(element.name);
            self.bind(element, name, slot, definition);
            name
        };
        elements.iter().enumerate().map(declare).collect()
    }

    fn bind(&mut self, element: &Rc<Element>, name: Name, slot: usize, definition: Definition<Env>) {
        if let Some(earlier) = self.binding(name).filter(|_| !element.setting.is_forwards) {
            self.shared.fault(repeated(&format!("`${name}`"), element, &earlier.source));
        }
        let (frame, source) = (self.frames.len() - 1, Rc::clone(element));
        self.latest_bindings.insert(name, self.bindings.len());
        self.bindings.push(Binding { name, frame, slot, definition: Rc::new(Deep::new(definition)), source });
    }

    fn binding(&self, name: Name) -> Option<&Binding> {
        let latest = self.latest_bindings.get(&name)?;
        self.bindings.iter().take(latest + 1).rfind(|binding| binding.name == name)
    }

    pub(super) fn variable(&mut self, name: Name) -> Result<Expr<Env>, Fault> {
        if let Some(binding) = self.binding(name) {
            let hops = self.frames.len() - 1 - binding.frame;
            return Ok(
                Local { hops, slot: binding.slot, definition: Rc::clone(&binding.definition) }.expression()
            );
        }
        if let Some(&(index, is_path)) = self.shared.globals.get(&name) {
            self.globals_read.push(index);
            return Ok(if is_path {
                Expr::Nodes(Nodes::Kept {
                    all: fun(move |forest, env, _| global(forest, env, index).nodes(forest)),
                    nth: Box::new(move |forest, env, nth| global_node(forest, env, index, nth)),
                })
            } else {
                Expr::Any(fun(move |forest, env, _| global(forest, env, index)))
            });
        }
        match name.qualified() {
            "document-language" => {
                Ok(Expr::String(fun(|_, env: &Env, _| env.stage.document_language.clone())))
            }
            "language-mode" => Ok(Expr::String(fun(|_, env: &Env, _| env.stage.language_mode.clone()))),
            typed => {
                let known =
                    self.bindings.iter().map(|binding| &binding.name).chain(self.shared.globals.keys());
                let fault = Diagnostic::error(
                    Code::NbstUnknownVariable,
                    format!("no variable `${name}` is in scope"),
                );
                Err(self.shared.with_nearest(
                    fault,
                    typed,
                    known.map(|name| name.qualified()).chain(PREDEFINED),
                ))
            }
        }
    }

    /// The value of a `variable`, a `param` or a `with-param`.
    fn bound_value(&mut self, element: &Rc<Element>) -> Expr<Env> {
        if let Some(selected) = self.optional(element, "select") {
            if element
                .children
                .iter()
                .any(|child| !matches!(child, Child::Text(text) if text.trim().is_empty()))
            {
                self.shared.fault(
                    structure(format!("`{}` has both `select` and content", element.name))
                        .at(element.place()),
                );
            }
            return selected;
        }
        if element.children.is_empty() {
            return Expr::Literal(Text::default());
        }
        if self.is_plain_text(element) {
            let text = self.plain_text(element).string();
            return Expr::Any(fun(move |forest, env, focus| Fragment::value(text(forest, env, focus))));
        }
        let body = self.content(element);
        Expr::Any(fun(move |forest, env, _| temporary_tree(forest, env, &body)))
    }

    pub(super) fn arguments(&mut self, call: &Rc<Element>) -> Box<[Argument<Env>]> {
        let mut arguments: Vec<(Argument<Env>, &Rc<Element>)> = Vec::new();
        for element in call.elements().filter(|child| child.is("with-param")) {
            let value = self.bound_value(element).value();
            let Some(name) = self.shared.name(element, "name") else { continue };
            if let Some((_, earlier)) = arguments.iter().find(|(argument, _)| argument.name == name) {
                self.shared.fault(repeated(&format!("the parameter `{name}`"), element, earlier));
            }
            arguments.push((Argument { name, value }, element));
        }
        arguments.into_iter().map(|(argument, _)| argument).collect()
    }

    /// The text that an element's content makes.
    pub(super) fn content_text(&mut self, element: &Rc<Element>, wanted: Capturing) -> Fun<Env, Text> {
        if self.is_plain_text(element) {
            return self.plain_text(element).string();
        }
        let body = self.content(element);
        fun(move |forest, env, _| capture(forest, env, &body, wanted))
    }

    /// Whether the content can make only text, and call nothing: then an expression can stand for it.
    fn is_plain_text(&self, parent: &Element) -> bool {
        parent.elements().all(|element| match element.instruction() {
            Some("text" | "value-of" | "number") => element.get("disable-output-escaping").is_none(),
            Some("if") => !self.shared.has_probes() && self.is_plain_text(element),
            Some("choose") => {
                !self.shared.has_probes() && element.elements().all(|branch| self.is_plain_text(branch))
            }
            _ => false,
        })
    }

    fn plain_text(&mut self, parent: &Rc<Element>) -> Expr<Env> {
        let part = |child: &Child| match child {
            Child::Text(text) => Expr::Literal(text.clone()),
            Child::Element(element) => {
                self.shared.check_attributes(element);
                if element.is("if") || element.is("choose") {
                    with_stack(|| self.chosen_text(element))
                } else {
                    self.text_value(element)
                }
            }
        };
        Expr::concat(parent.children.iter().map(part).collect())
    }

    fn chosen_text(&mut self, element: &Rc<Element>) -> Expr<Env> {
        let branches = self.shared.branches(element);
        let compile =
            |branch| (self.optional(branch, "test").map(Expr::boolean), self.plain_text(branch).string());
        let branches: Vec<_> = branches.into_iter().map(compile).collect();
        Expr::String(fun(move |forest, env, focus| {
            let chosen =
                branches.iter().find(|(test, _)| test.as_ref().is_none_or(|test| test(forest, env, focus)));
            chosen.map(|(_, text)| text(forest, env, focus)).unwrap_or_default()
        }))
    }
}
