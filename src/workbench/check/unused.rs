//! Templates, modes, variables and parameters that nothing reaches: most often a misspelt override.

use std::rc::Rc;

use ahash::AHashSet;

use super::survey::{Survey, name_in};
use crate::diagnostic::{Diagnostic, nearest};
use crate::limits::with_stack;
use crate::nbst::syntax::Element;
use crate::tree::Name;
use crate::workbench::outline::{subtree, templates};
use crate::xpath::resolve_name;
use crate::xpath::syntax::Syntax;

type Names = AHashSet<Name>;

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let names = |instruction: &str, attribute: &str| -> Names {
        survey.elements().filter(|it| it.is(instruction)).filter_map(|it| name_in(it, attribute)).collect()
    };
    let (called, applied, modes) =
        (names("call-template", "name"), names("apply-templates", "mode"), names("template", "mode"));
    let (mut found, mut read) = (Vec::new(), Names::new());
    for declaration in survey.style.declarations.iter() {
        read.extend(free_variables(survey, declaration, &mut found));
    }
    for element in survey.own_declarations() {
        let unused = |attribute, used, what: &str| unused(survey, element, attribute, used, what);
        found.extend(match (element.instruction(), element.get("name"), element.get("match")) {
            (Some("template"), Some(_), None) => unused("name", &called, "nothing calls the template `"),
            (Some("template"), None, _) => {
                unused("mode", &applied, "nothing applies templates in the mode `")
            }
            (Some("variable" | "param"), ..) => unused("name", &read, "nothing reads `$"),
            _ => None,
        });
    }
    for call in survey.own_declarations().flat_map(subtree) {
        if let Some(mode) =
            name_in(call, "mode").filter(|it| call.is("apply-templates") && !modes.contains(it))
        {
            let message = format!("no template has the mode `{mode}`, so only the built-in rules apply");
            found.push(warning(message, mode, &modes).at(call.place_of("mode")));
        } else if call.elements().any(|child| child.is("with-param")) {
            found.extend(unwanted_arguments(survey, call));
        }
    }
    found
}

fn warning(message: String, typed: Name, known: &Names) -> Diagnostic {
    Diagnostic::warning("lint-unused", message)
        .with_nearest(typed.qualified(), known.iter().map(|it| it.qualified()))
}

/// A module may offer more than one style takes. So outside the main file only a near miss counts, and a
/// language's template, which is of no use unless it stands in for another.
fn unused(
    survey: &Survey,
    element: &Element,
    attribute: &str,
    used: &Names,
    what: &str,
) -> Option<Diagnostic> {
    let name = name_in(element, attribute).filter(|name| !used.contains(name))?;
    let root = &survey.style.root;
    let is_main = element.origin() == root.origin() && survey.rules.iter().any(|it| it.rule.mode.is_none());
    let is_near_miss = nearest(name.qualified(), used.iter().map(|it| it.qualified())).is_some();
    let mut all = templates(&survey.style.program);
    let has_language = all.any(|it| std::ptr::eq(&*it.declaration.element, element) && it.language.is_some());
    (is_main || is_near_miss || has_language)
        .then(|| warning(format!("{what}{name}`"), name, used).at(element.place_of(attribute)))
}

/// The variables that `element` reads from outside it. Its own that it does not read go to `found`.
fn free_variables(survey: &Survey, element: &Element, found: &mut Vec<Diagnostic>) -> Names {
    let mut read = Names::new();
    for child in element.elements().collect::<Vec<_>>().into_iter().rev() {
        if let Some(name) = name_in(child, "name").filter(|_| child.is("variable") || child.is("param"))
            && !read.remove(&name)
            && child.is("variable")
            && survey.is_own(child)
        {
            let message = format!("nothing reads `${name}`");
            found.push(Diagnostic::warning("lint-unused", message).at(child.place_of("name")));
        }
        read.extend(with_stack(|| free_variables(survey, child, found)));
    }
    survey.visit(element, |_, part| {
        if let Syntax::Variable(name) = part {
            read.extend(resolve_name(name, &*element.setting).ok());
        }
    });
    read
}

fn unwanted_arguments(survey: &Survey, call: &Element) -> Vec<Diagnostic> {
    let is_target = |template: &&Rc<Element>| match name_in(call, "name") {
        Some(name) => name_in(template, "name") == Some(name),
        None => template.get("match").is_some() && name_in(template, "mode") == name_in(call, "mode"),
    };
    let targets: Vec<_> =
        survey.style.declarations.iter().filter(|it| it.is("template")).filter(is_target).collect();
    let parameters =
        targets.iter().flat_map(|template| template.elements()).filter(|child| child.is("param"));
    let taken: Names = parameters.filter_map(|parameter| name_in(parameter, "name")).collect();
    let unwanted = |argument: &Rc<Element>| {
        let name = name_in(argument, "name").filter(|name| !targets.is_empty() && !taken.contains(name))?;
        let message = format!("no template that this can reach has a parameter `{name}`");
        Some(warning(message, name, &taken).at(argument.place_of("name")))
    };
    call.elements().filter(|child| child.is("with-param")).filter_map(unwanted).collect()
}
