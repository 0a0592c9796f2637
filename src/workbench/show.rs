//! `nbst show`: the source that is in force once a style's imports and overrides are settled.

use std::path::Path;
use std::rc::Rc;

use ahash::AHashSet;

use super::Console;
use super::outline::{is_supplied, on_one_line, templates};
use super::workspace::Workspace;
use crate::backend::{LoadedStyle, csl};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::program::{Rank, Template};
use crate::engine::syntax::{Element, NBST_NAMESPACE};
use crate::engine::vm::Env;
use crate::engine::{Detail, Stylesheet};
use crate::lang::Language;
use crate::limits::Limits;
use crate::source::InputCache;

/// A top-level element, with the language that it is for.
type Shown = (Rc<Element>, Option<Language>);

/// Prints the whole style, or the templates that have `wanted` as their name or as an alternative of their pattern.
/// Of the terms that polybib supplies, only those for `language` are printed.
pub(crate) fn show(
    style: &Path,
    wanted: Option<&str>,
    language: Option<Language>,
    limits: Limits,
    console: &mut Console,
) -> Result<(), Diagnostic> {
    let (mut shared, mut report) = (InputCache::new(false), Report::default());
    let style = Workspace::new(&mut shared, Path::new(""), limits).style(style, Detail::Needed, &mut report);
    console.say_all(&report);
    let LoadedStyle::Nbst(style) = style? else {
        return Err(Diagnostic::fatal(
            Code::Usage,
            "`show` takes an nbst or CSL style: a .bst style is one file",
        ));
    };
    let language = language.or_else(|| csl::default_language(&style)).unwrap_or(Language::ENGLISH);
    let all = in_force(&style, language);
    let Some(wanted) = wanted else {
        let body = written(&all, "  ");
        console.print(&format!(
            "<nbst:bst version=\"1.3\" xmlns:nbst=\"{NBST_NAMESPACE}\">\n\n{body}</nbst:bst>\n"
        ));
        return Ok(());
    };
    let found: Vec<Shown> =
        all.iter().filter(|it| names_of(&it.0).any(|name| name == wanted)).cloned().collect();
    if found.is_empty() {
        let fault = Diagnostic::fatal(
            Code::NbstUnknownTemplate,
            format!("no template is called or matches `{wanted}`"),
        );
        return Err(fault.with_nearest(wanted, all.iter().flat_map(|it| names_of(&it.0))));
    }
    console.print(&written(&found, ""));
    Ok(())
}

fn names_of(element: &Element) -> impl Iterator<Item = &str> {
    let patterns =
        element.get("match").into_iter().flat_map(|pattern| pattern.split('|').chain([&**pattern]));
    element.get("name").map(|name| &**name).into_iter().chain(patterns).map(str::trim)
}

/// The declarations that nothing overrides, those of the strongest file first.
fn in_force(style: &Stylesheet, language: Language) -> Vec<Shown> {
    let mut ranked: Vec<(Rank, &Rc<Template<Env>>)> = Vec::new();
    for template in templates(&style.program) {
        let is_own = !is_supplied(&template.declaration.element);
        let own_language = template.language.filter(|_| is_own);
        ranked.extend(Rank::of(template, 0.0, own_language.unwrap_or(language)).map(|rank| (rank, template)));
    }
    ranked.sort_by(|one, other| other.0.partial_cmp(&one.0).unwrap_or(std::cmp::Ordering::Equal));
    let mut seen = AHashSet::new();
    ranked.retain(|(_, template)| {
        let other_language = template.language.filter(|_| Rank::of(template, 0.0, language).is_none());
        seen.insert((identity(&template.declaration.element), other_language))
    });
    ranked.sort_by_key(|(_, it)| (std::cmp::Reverse(it.declaration.precedence), it.declaration.position));
    let others =
        style.declarations.iter().rev().filter(|it| it.instruction().is_some_and(|name| name != "template"));
    // Only variables and parameters override each other whole.
    let is_in_force =
        |it: &&Rc<Element>| !(it.is("variable") || it.is("param")) || seen.insert((identity(it), None));
    let mut shown: Vec<Shown> =
        others.filter(is_in_force).map(|element| (Rc::clone(element), None)).collect();
    shown.reverse();
    shown.extend(ranked.into_iter().map(|(_, it)| (Rc::clone(&it.declaration.element), it.language)));
    shown
}

/// What two declarations have in common if one overrides the other.
fn identity(element: &Element) -> String {
    let attributes =
        ["name", "match", "mode"].map(|name| element.get(name).map(|it| on_one_line(it)).unwrap_or_default());
    format!("{} {attributes:?}", element.is("template"))
}

/// Each element after its place. The first line of an element has lost its indent, which the others still have.
fn written(elements: &[Shown], indent: &str) -> String {
    let mut text = String::new();
    for (element, language) in elements {
        let language = language.map(|it| format!(", for {}", it.name())).unwrap_or_default();
        let source = element.source_text().replace("\n  ", &format!("\n{indent}"));
        text += &format!("{indent}<!-- {}{language} -->\n{indent}{source}\n\n", element.location());
    }
    text
}
