//! Templates, modes, variables and parameters that nothing reaches: most often a misspelt override.

use ahash::{AHashMap, AHashSet};

use super::survey::{Survey, Target, name_in};
use crate::diagnostic::{Code, Diagnostic, nearest};
use crate::engine::syntax::Element;
use crate::engine::tree::Name;
use crate::engine::xpath::resolve_name;
use crate::engine::xpath::syntax::Syntax;
use crate::limits::with_stack;
use crate::workbench::outline::{is_compiled, subtree, templates};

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
    for element in survey.style.declarations.iter().filter(|it| it.origin() == survey.style.root.origin()) {
        let name = name_in(element, "name").filter(|name| is_compiled(element) && !called.contains(name));
        if let Some(name) = name.and_then(|name| name.qualified().strip_prefix("macro.")) {
            let message = format!("nothing calls the macro `{name}`");
            found.push(Diagnostic::warning(Code::LintUnused, message).at(element.place()));
        }
    }
    let parameters = parameters(survey);
    for call in survey.own_declarations().flat_map(subtree) {
        let Some(target) = Target::of(call) else { continue };
        match (parameters.get(&target), target) {
            (Some(taken), _) => found.extend(unwanted_arguments(call, taken)),
            (None, Target::Mode(Some(mode))) => {
                let message = format!("no template has the mode `{mode}`, so only the built-in rules apply");
                found.push(warning(message, mode, &modes).at(call.place_of("mode")));
            }
            _ => {}
        }
    }
    found
}

fn warning(message: String, typed: Name, known: &Names) -> Diagnostic {
    Diagnostic::warning(Code::LintUnused, message)
        .with_nearest(typed.qualified(), known.iter().map(|it| it.qualified()))
}

/// Reports what nothing reaches. An imported module may offer more than this style uses, so only two kinds are
/// reported there, and only in nbst: a name that is close to one in use, and a language's template that overrides
/// nothing.
fn unused(
    survey: &Survey,
    element: &Element,
    attribute: &str,
    used: &Names,
    what: &str,
) -> Option<Diagnostic> {
    let name = name_in(element, attribute).filter(|name| !used.contains(name))?;
    let is_main = element.origin() == survey.style.root.origin()
        && survey.rules.iter().any(|it| it.rule.mode.is_none());
    let is_near_miss = || nearest(name.qualified(), used.iter().map(|it| it.qualified())).is_some();
    let has_language = || {
        templates(&survey.style.program)
            .any(|it| std::ptr::eq(&*it.declaration.element, element) && it.language.is_some())
    };
    (is_main || (element.setting.is_nbst && (is_near_miss() || has_language())))
        .then(|| warning(format!("{what}{name}`"), name, used).at(element.place_of(attribute)))
}

/// Returns the outer variables that `element` reads. Adds a warning to `found` for each of its own that it never
/// reads.
fn free_variables(survey: &Survey, element: &Element, found: &mut Vec<Diagnostic>) -> Names {
    let mut read = Names::new();
    for child in element.elements().collect::<Vec<_>>().into_iter().rev() {
        if let Some(name) = name_in(child, "name").filter(|_| child.is("variable") || child.is("param"))
            && !read.remove(&name)
            && child.is("variable")
            && survey.is_own(child)
        {
            let message = format!("nothing reads `${name}`");
            found.push(Diagnostic::warning(Code::LintUnused, message).at(child.place_of("name")));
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

/// The parameters of all the templates that each call can reach.
fn parameters(survey: &Survey) -> AHashMap<Target, Names> {
    let mut taken: AHashMap<Target, Names> = AHashMap::new();
    for template in survey.style.declarations.iter().filter(|it| it.is("template")) {
        let as_rule = template.get("match").map(|_| Target::Mode(name_in(template, "mode")));
        for target in name_in(template, "name").map(Target::Named).into_iter().chain(as_rule) {
            let parameters = template.elements().filter(|child| child.is("param"));
            taken.entry(target).or_default().extend(parameters.filter_map(|it| name_in(it, "name")));
        }
    }
    taken
}

fn unwanted_arguments<'a>(call: &'a Element, taken: &'a Names) -> impl Iterator<Item = Diagnostic> {
    call.elements().filter(|child| child.is("with-param")).filter_map(|argument| {
        let name = name_in(argument, "name").filter(|name| !taken.contains(name))?;
        let message = format!("no template that this can reach has a parameter `{name}`");
        Some(warning(message, name, taken).at(argument.place_of("name")))
    })
}
