//! Which elements there are, where they stand, and what attributes they take.

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::syntax::Element;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Instruction,
    Declaration,
    /// At the top level or in a template, as `variable` may be.
    Either,
    /// Part of some other element.
    Part,
}

struct Form {
    name: &'static str,
    role: Role,
    required: &'static str,
    optional: &'static str,
}

const fn form(name: &'static str, role: Role, required: &'static str, optional: &'static str) -> Form {
    Form { name, role, required, optional }
}

const ROOT: &str = "version id extension-element-prefixes exclude-result-prefixes";

const FORMS: &[Form] = {
    use Role::*;
    &[
        form("template", Declaration, "", "match name priority mode language"),
        form("apply-templates", Instruction, "", "select mode use-language"),
        form("call-template", Instruction, "name", "use-language"),
        form("text", Instruction, "", "disable-output-escaping"),
        form("value-of", Instruction, "select", "disable-output-escaping"),
        form("if", Instruction, "test", ""),
        form("choose", Instruction, "", ""),
        form("when", Part, "test", ""),
        form("otherwise", Part, "", ""),
        form("variable", Either, "name", "select"),
        form("param", Declaration, "name", "select"),
        form("with-param", Part, "name", "select"),
        form("for-each", Instruction, "select", "use-language"),
        form("sort", Part, "", "select lang language data-type order case-order collation"),
        form("apply-imports", Instruction, "", ""),
        form("attribute", Instruction, "name", "namespace"),
        form("comment", Instruction, "", ""),
        form("copy", Instruction, "", "use-attribute-sets"),
        form("copy-of", Instruction, "select", ""),
        form("element", Instruction, "name", "namespace use-attribute-sets"),
        form("fallback", Instruction, "", ""),
        form("message", Instruction, "", "terminate"),
        form(
            "number",
            Instruction,
            "",
            "level count from value format lang letter-value grouping-separator grouping-size",
        ),
        form("processing-instruction", Instruction, "name", ""),
        form("warning", Instruction, "", "code select"),
        form("attribute-set", Declaration, "name", "use-attribute-sets"),
        form(
            "decimal-format",
            Declaration,
            "",
            "name decimal-separator grouping-separator infinity minus-sign NaN percent per-mille zero-digit digit pattern-separator",
        ),
        form("import", Declaration, "href", ""),
        form("include", Declaration, "href", "language"),
        form("key", Declaration, "name match use", ""),
        form("namespace-alias", Declaration, "stylesheet-prefix result-prefix", ""),
        form(
            "output",
            Declaration,
            "",
            "method version encoding omit-xml-declaration standalone doctype-public doctype-system cdata-section-elements indent media-type",
        ),
        form("preserve-space", Declaration, "elements", ""),
        form("strip-space", Declaration, "elements", ""),
        form("bst", Part, "", ROOT),
        form("stylesheet", Part, "", ROOT),
        form("transform", Part, "", ROOT),
    ]
};

fn form_of(name: &str) -> Option<&'static Form> {
    FORMS.iter().find(|form| form.name == name)
}

/// Whether nbst has an element of this local name.
pub(crate) fn is_nbst_element(name: &str) -> bool {
    form_of(name).is_some()
}

pub(super) fn may_be(name: &str, role: Role) -> bool {
    form_of(name).is_some_and(|form| form.role == role || form.role == Role::Either)
}

pub(super) fn structure(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::NbstStructure, message)
}

/// The fault of an element that is unknown, or does not belong where it stands.
pub(super) fn misplaced(element: &Element) -> Diagnostic {
    let name = element.name;
    let fault = match element.instruction() {
        Some(local) if form_of(local).is_none() => {
            Diagnostic::error(Code::NbstUnknownElement, format!("there is no `{name}`"))
                .with_nearest(local, FORMS.iter().map(|form| form.name))
        }
        _ => structure(format!("`{name}` cannot stand here")),
    };
    fault.at(element.place())
}

/// The faults in the attributes of one of the language's own elements.
pub(super) fn attribute_faults(element: &Element) -> Vec<Diagnostic> {
    let Some(form) = form_of(element.name.local()) else { return Vec::new() };
    let known = || form.required.split_ascii_whitespace().chain(form.optional.split_ascii_whitespace());
    let missing = form.required.split_ascii_whitespace().filter(|name| element.get(name).is_none());
    let missing = missing.map(|name| {
        structure(format!("`{}` needs the attribute `{name}`", element.name)).at(element.place())
    });
    let typed =
        element.attributes.iter().map(|attribute| attribute.name).filter(|name| name.uri().is_empty());
    let unknown = typed
        .filter(|name| !element.setting.is_forwards && !known().any(|known| known == name.local()))
        .map(|name| {
            Diagnostic::error(
                Code::NbstUnknownAttribute,
                format!("`{}` has no attribute `{name}`", element.name),
            )
            .with_nearest(name.local(), known())
            .at(element.place_of(name.local()))
        });
    missing.chain(unknown).collect()
}

/// The fault of `value`, which is none of `allowed`.
pub(super) fn not_one_of(attribute: &str, value: &str, allowed: &[&str]) -> Diagnostic {
    Diagnostic::error(
        Code::NbstValue,
        format!("`{attribute}` cannot be `{value}`; it is one of {}", allowed.join(", ")),
    )
}

/// The fault of a second definition of `what`.
pub(super) fn repeated(what: &str, element: &Element, earlier: &Element) -> Diagnostic {
    Diagnostic::error(Code::NbstRepeated, format!("{what} is defined twice"))
        .at(element.place())
        .with_related(earlier.place(), "first here")
}
