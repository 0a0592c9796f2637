//! Elements and attributes of a result that no writer knows. Writers pass over them, so they would silently do nothing.

use ahash::AHashSet;

use super::survey::Survey;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::is_nbst_element;
use crate::engine::syntax::Element;
use crate::engine::tree::Method;
use crate::engine::xpath::syntax::{NodeTest, Syntax};
use crate::limits::with_stack;
use crate::render::layout::layout_elements;
use crate::render::{neutral_attributes, unknown_element};
use crate::workbench::outline::subtree;

struct Results<'e> {
    /// The names that the style's paths ask for. Such an element may be on its way to a temporary tree.
    sought: AHashSet<&'e str>,
    has_layouts: bool,
    found: Vec<Diagnostic>,
}

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let has_layouts = survey.elements().any(|element| element.name.qualified() == "layout");
    let mut results = Results { sought: AHashSet::new(), has_layouts, found: Vec::new() };
    for element in survey.elements() {
        survey.visit(element, |_, part| {
            let Syntax::Path(_, steps) = part else { return };
            let names = steps
                .iter()
                .filter_map(|step| if let NodeTest::Name(name) = step.test { Some(name) } else { None });
            results.sought.extend(names);
        });
    }
    let is_neutral = survey.style.output.method == Some(Method::Latex);
    for declaration in survey.own_declarations().filter(|element| element.setting.is_nbst) {
        results.element(declaration, is_neutral);
    }
    results.found
}

/// Whether the style has an instruction that was typed without its prefix.
pub(super) fn lacks_a_prefix(survey: &Survey) -> bool {
    survey.own_declarations().flat_map(subtree).any(|element| lacks_prefix(element))
}

/// Data may be called `number` or `key` too, so only an instruction's own attributes and longer names give it away.
fn lacks_prefix(element: &Element) -> bool {
    let name = element.name.qualified();
    element.setting.is_nbst
        && element.name.uri().is_empty()
        && is_nbst_element(name)
        && (name.contains('-') || element.get("select").or(element.get("test")).is_some())
}

impl Results<'_> {
    /// `is_written` says that what the element builds goes to a writer.
    fn element(&mut self, element: &Element, is_written: bool) {
        let name = element.name.qualified();
        let is_literal = is_written && element.name.uri().is_empty();
        let is_provided_for =
            || self.sought.contains(name) || (self.has_layouts && layout_elements().any(|it| it == name));
        match neutral_attributes(name) {
            Some(known) if is_literal => self.attributes(element, known),
            None if lacks_prefix(element) || (is_literal && !is_provided_for()) => {
                self.found.push(unknown_element(Code::LintResultElement, name).at(element.place()));
            }
            _ => {}
        }
        // A variable or parameter may hold data of any shape.
        let is_written =
            is_written && !matches!(element.instruction(), Some("variable" | "param" | "with-param"));
        element.elements().for_each(|child| with_stack(|| self.element(child, is_written)));
    }

    fn attributes(&mut self, element: &Element, known: &[&str]) {
        let names =
            element.attributes.iter().filter(|it| it.name.uri().is_empty()).map(|it| it.name.qualified());
        for name in names.filter(|name| !known.contains(name)) {
            let message = format!("`{}` has no attribute `{name}`, so it is passed over", element.name);
            let hint = if known.is_empty() {
                "it has none".to_owned()
            } else {
                format!("it has `{}`", known.join("`, `"))
            };
            self.found.push(
                Diagnostic::warning(Code::LintResultElement, message)
                    .at(element.place_of(name))
                    .with_hint(hint),
            );
        }
    }
}
