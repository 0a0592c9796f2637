//! Tests of a language that can never hold, and calls that fail in most languages.

use ahash::AHashSet;

use super::survey::{Survey, name_in};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::language_named;
use crate::engine::syntax::Element;
use crate::engine::tree::Name;
use crate::engine::xpath::syntax::{Axis, NodeTest, Syntax};
use crate::lang::Language;
use crate::limits::with_stack;
use crate::workbench::outline::{subtree, templates};

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for element in survey.own_declarations().filter(|it| it.setting.is_nbst).flat_map(subtree) {
        survey.visit(element, |attribute, part| {
            found.extend(faults_of(part).into_iter().map(|fault| fault.at(element.place_of(attribute))));
        });
    }
    let all = || templates(&survey.style.program);
    let general: AHashSet<Name> = all().filter(|it| it.language.is_none()).filter_map(|it| it.name).collect();
    let partial = all().filter_map(|it| it.name).filter(|name| !general.contains(name)).collect();
    for template in all().filter(|it| it.language.is_none() && survey.is_own(&it.declaration.element)) {
        unguarded_calls(&template.declaration.element, &partial, &mut found);
    }
    found
}

fn faults_of(expression: &Syntax<'_>) -> Vec<Diagnostic> {
    match expression {
        Syntax::Call("language-is" | "has-language", arguments) => {
            arguments.iter().filter_map(unknown).collect()
        }
        Syntax::Call("lowercase" | "uppercase" | "firstcapitalize", arguments) => {
            arguments.iter().skip(1).filter_map(unknown).collect()
        }
        Syntax::Comparison(left, rest) if let [(_, right)] = &rest[..] => {
            never_equal(left, right).into_iter().chain(never_equal(right, left)).collect()
        }
        _ => Vec::new(),
    }
}

fn unknown(argument: &Syntax<'_>) -> Option<Diagnostic> {
    let Syntax::Literal(name) = argument else { return None };
    language_named(name).err().filter(|_| !name.is_empty())
}

/// Warns of a comparison with a language name that styles never see, since each language reaches them under one name.
fn never_equal(value: &Syntax<'_>, constant: &Syntax<'_>) -> Option<Diagnostic> {
    let Syntax::Literal(typed) = *constant else { return None };
    let never = |hint: String| {
        Diagnostic::warning(Code::LintNeverEqual, format!("this is never equal to `{typed}`")).with_hint(hint)
    };
    let is_language = match value {
        Syntax::Variable("language-mode") if !matches!(typed, "document" | "reference") => {
            return Some(never("the mode is `document` or `reference`".to_owned()));
        }
        Syntax::Variable("document-language") | Syntax::Call("current-language", _) => true,
        Syntax::Path(_, steps) => {
            steps.last().is_some_and(|it| (it.axis, it.test) == (Axis::Attribute, NodeTest::Name("language")))
        }
        _ => false,
    };
    if !is_language || typed.is_empty() {
        return None;
    }
    match Language::find(typed).map(Language::name) {
        None => Some(never("no language is called so".to_owned()).with_nearest(typed, Language::names())),
        Some(name) if name != typed => Some(never(format!("styles see that language as `{name}`"))),
        Some(_) => None,
    }
}

/// Finds calls of the `partial` templates, which only some languages have, that no test of the language guards.
fn unguarded_calls(element: &Element, partial: &AHashSet<Name>, found: &mut Vec<Diagnostic>) {
    let minds_language = |element: &Element| {
        element.get("test").is_some_and(|test| test.contains("language"))
            || element.get("use-language").is_some_and(|name| Language::find(name).is_some())
    };
    if minds_language(element) || (element.is("choose") && element.elements().any(|it| minds_language(it))) {
        return;
    }
    if let Some(name) =
        name_in(element, "name").filter(|it| element.is("call-template") && partial.contains(it))
    {
        let message = format!("only some languages have a template `{name}`; in any other, this call fails");
        let warning = Diagnostic::warning(Code::LintNoFallback, message).at(element.place_of("name"));
        found.push(warning.with_hint("write one without a `language` too"));
    }
    element.elements().for_each(|child| with_stack(|| unguarded_calls(child, partial, found)));
}
