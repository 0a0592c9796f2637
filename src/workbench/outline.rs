//! A compiled style as its author sees it: templates, rules and elements, with the words that were typed.

use std::rc::Rc;

use crate::backend::csl;
use crate::engine::outside_literals;
use crate::engine::program::{Program, Rank, Rule, Template};
use crate::engine::syntax::Element;
use crate::engine::tree::Name;
use crate::engine::vm::Env;
use crate::lang::Language;

/// One alternative of a template's `match`.
pub(super) struct Alternative {
    pub(super) rule: Rc<Rule<Env>>,
    pub(super) pattern: String,
}

impl Alternative {
    pub(super) fn template(&self) -> &Rc<Template<Env>> {
        &self.rule.template
    }

    pub(super) fn element(&self) -> &Rc<Element> {
        &self.rule.template.declaration.element
    }

    /// How strong this alternative is in `language`, or `None` if it is for another language.
    pub(super) fn rank(&self, language: Language) -> Option<Rank> {
        Rank::of(&self.rule.template, self.rule.priority, language)
    }

    /// Describes the alternative, as in `match="book/title" mode="sort"`.
    pub(super) fn label(&self) -> String {
        let mode = self.rule.mode.map(|mode| format!(" mode=\"{mode}\"")).unwrap_or_default();
        format!("match=\"{}\"{mode}{}", self.pattern, language_attribute(self.template()))
    }
}

pub(super) fn templates(program: &Program<Env>) -> impl Iterator<Item = &Rc<Template<Env>>> {
    program.modules().flat_map(|module| &module.all)
}

pub(super) fn alternatives(program: &Program<Env>) -> Vec<Alternative> {
    let by_template = program
        .modules()
        .flat_map(|module| module.rules.chunk_by(|a, b| Rc::ptr_eq(&a.template, &b.template)));
    let of_template = |rules: &[Rc<Rule<Env>>]| {
        let whole = rules[0].template.declaration.element.get("match").map_or("/", |text| text);
        let patterns = split_union(whole).into_iter().chain(std::iter::repeat(whole));
        let pair = |(rule, pattern)| Alternative { rule: Rc::clone(rule), pattern: on_one_line(pattern) };
        rules.iter().zip(patterns).map(pair).collect::<Vec<_>>()
    };
    by_template.flat_map(of_template).collect()
}

fn split_union(pattern: &str) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, byte) in outside_literals(pattern) {
        match byte {
            b'[' | b'(' => depth += 1,
            b']' | b')' => depth -= 1,
            b'|' if depth == 0 => parts.push(&pattern[std::mem::replace(&mut start, at + 1)..at]),
            _ => {}
        }
    }
    parts.push(&pattern[start..]);
    parts
}

pub(super) fn on_one_line(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

/// Describes a template, as in `name="term.and" language="french"`. One without a name shows its `match` and `mode`.
pub(super) fn label(template: &Template<Env>) -> String {
    let element = &template.declaration.element;
    let shown: &[&str] = if template.name.is_some() { &["name"] } else { &["match", "mode"] };
    let attributes =
        shown.iter().filter_map(|name| Some(format!("{name}=\"{}\"", on_one_line(element.get(name)?))));
    attributes.collect::<Vec<_>>().join(" ") + &language_attribute(template)
}

fn language_attribute(template: &Template<Env>) -> String {
    template.language.map(|language| format!(" language=\"{}\"", language.name())).unwrap_or_default()
}

/// Names a mode in a message: `mode sort`, or `the default mode`.
pub(super) fn mode_in_words(mode: Option<Name>) -> String {
    mode.map_or("the default mode".to_owned(), |mode| format!("mode {mode}"))
}

/// `element` and all the elements in it, in the order of the file.
pub(super) fn subtree(element: &Rc<Element>) -> impl Iterator<Item = &Rc<Element>> {
    let mut waiting = vec![element];
    std::iter::from_fn(move || {
        let next = waiting.pop()?;
        let start = waiting.len();
        waiting.extend(next.elements());
        waiting[start..].reverse();
        Some(next)
    })
}

/// Whether `element` is the work of whoever wrote the style with this `root`, and not merely imported by it
/// from the bundled styles.
pub(super) fn is_own(element: &Element, root: &Element) -> bool {
    root.origin().is_embedded() || !is_supplied(element)
}

/// Whether `element` is in a bundled file, or among the terms that were made for a CSL style.
pub(super) fn is_supplied(element: &Element) -> bool {
    element.origin().is_embedded() || csl::is_locale(element.origin())
}

/// Whether `element` was compiled from a CSL style.
pub(super) fn is_compiled(element: &Element) -> bool {
    element.setting.file.text.source_map.is_some()
}
