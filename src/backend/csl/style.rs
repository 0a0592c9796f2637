//! A CSL style as it was read, and the checks that come before compiling it.

use ahash::AHashMap;

use super::data::Variable;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::xml::{XmlElement, XmlFile};
use crate::limits::{Limit, Limits, with_stack};
use crate::source::Source;

pub(super) const AFFIXES: &[&str] = &["prefix", "suffix", "delimiter"];

/// The attributes that `render` acts on in any element of a layout, beside the affixes.
pub(super) const LOOKS: &[&str] = &[
    "display",
    "quotes",
    "strip-periods",
    "text-case",
    "font-style",
    "font-variant",
    "font-weight",
    "text-decoration",
    "vertical-align",
];

/// The options of `name` that `style`, `citation` and `bibliography` may set for all the names in them.
pub(super) const NAME_OPTIONS: &[&str] = &[
    "and",
    "delimiter-precedes-et-al",
    "delimiter-precedes-last",
    "et-al-min",
    "et-al-use-first",
    "et-al-use-last",
    "et-al-subsequent-min",
    "et-al-subsequent-use-first",
    "initialize",
    "initialize-with",
    "name-as-sort-order",
    "sort-separator",
    "name-form",
    "name-delimiter",
    "names-delimiter",
    "initialize-with-hyphen",
    "demote-non-dropping-particle",
];

pub(super) const TESTS: &[&str] =
    &["type", "variable", "is-numeric", "is-uncertain-date", "disambiguate", "position", "locator"];

const RENDERING: &[&str] = &["text", "number", "date", "names", "label", "group", "choose"];

/// The elements that `parent` may hold.
fn children_of(parent: &str) -> &'static [&'static str] {
    match parent {
        "style" => &["info", "locale", "macro", "citation", "bibliography"],
        "citation" | "bibliography" => &["sort", "layout"],
        "sort" => &["key"],
        "macro" | "layout" | "group" | "if" | "else-if" | "else" | "substitute" => RENDERING,
        "choose" => &["if", "else-if", "else"],
        "names" => &["name", "et-al", "label", "substitute"],
        "name" => &["name-part"],
        "date" => &["date-part"],
        _ => &[],
    }
}

/// The attributes that an element may have. None for the elements that hold options, whose extensions are many.
fn attributes_of(element: &str) -> Option<[&'static [&'static str]; 4]> {
    let with_looks = |own| [own, AFFIXES, LOOKS, &[]];
    Some(match element {
        "text" => with_looks(&["variable", "macro", "term", "value", "form", "plural"]),
        "number" | "label" => with_looks(&["variable", "form", "plural"]),
        "date" => with_looks(&["variable", "form", "date-parts"]),
        "date-part" | "name-part" => with_looks(&["name", "form", "range-delimiter"]),
        "names" => [&["variable"], AFFIXES, LOOKS, NAME_OPTIONS],
        "name" => [&["form"], AFFIXES, LOOKS, NAME_OPTIONS],
        "et-al" => with_looks(&["term"]),
        "group" | "layout" => with_looks(&["locale"]),
        "if" | "else-if" => [TESTS, &["match"], &[], &[]],
        _ => return None,
    })
}

pub(super) struct Style<'f> {
    pub(super) root: &'f XmlElement,
    pub(super) bibliography: &'f XmlElement,
    pub(super) citation: Option<&'f XmlElement>,
    /// By name. Of two with one name, the later counts.
    pub(super) macros: AHashMap<&'f str, &'f XmlElement>,
}

impl<'f> Style<'f> {
    /// None if it has no layout for a bibliography.
    pub(super) fn of(root: &'f XmlElement) -> Option<Self> {
        let bibliography = root.first("bibliography").filter(|it| it.first("layout").is_some())?;
        let macros = root.all("macro").filter_map(|it| Some((it.attribute("name")?, it))).collect();
        Some(Style { root, bibliography, citation: root.first("citation"), macros })
    }

    /// Faults go to `report`. The error is one that leaves nothing to compile.
    pub(super) fn read(file: &'f XmlFile, limits: Limits, report: &mut Report) -> Result<Self, Diagnostic> {
        let root = &file.root;
        let style = Style::of(root).ok_or_else(|| {
            Diagnostic::error(Code::CslStructure, "the style has no layout for a bibliography")
                .with_hint("a style that only formats citations or notes cannot make a list of references")
                .at(file.place(root.first("bibliography").unwrap_or(root)))
        })?;
        let mut checker = Checker { file, style: &style, report, sizes: AHashMap::new(), trail: Vec::new() };
        checker.check(root);
        for part in root.children.iter().filter(|it| matches!(it.name, "macro" | "citation" | "bibliography"))
        {
            if checker.expanded_size(part)? > limits.get(Limit::Expansion) {
                let refusal =
                    limits.refusal(Limit::Expansion, "the macros that this calls add up to too much");
                return Err(refusal.at(file.place(part)));
            }
        }
        Ok(style)
    }

    /// Whether any element of the style passes `test`.
    pub(super) fn has(&self, test: impl Fn(&XmlElement) -> bool) -> bool {
        let mut waiting = vec![self.root];
        while let Some(element) = waiting.pop() {
            if test(element) {
                return true;
            }
            waiting.extend(&element.children);
        }
        false
    }

    /// Whether `element`, or a macro that it calls, has an element that passes `test`.
    pub(super) fn reaches(&self, element: &'f XmlElement, test: impl Fn(&XmlElement) -> bool) -> bool {
        let (mut waiting, mut called) = (vec![element], ahash::AHashSet::new());
        while let Some(element) = waiting.pop() {
            if test(element) {
                return true;
            }
            waiting.extend(&element.children);
            let name = element.attribute("macro").filter(|&name| called.insert(name));
            waiting.extend(name.and_then(|name| self.macros.get(name)));
        }
        false
    }
}

/// The XML of a style or a locale, from its decoded text.
pub(super) fn parse(source: &Source, limits: Limits) -> Result<XmlFile, Diagnostic> {
    XmlFile::parse(source.name(), simdutf8::basic::from_utf8(source.bytes()).unwrap_or_default(), limits)
}

/// The link of a dependent style to its parent.
pub(super) fn parent_link(root: &XmlElement) -> Option<&XmlElement> {
    let link =
        root.first("info")?.all("link").find(|link| link.attribute("rel") == Some("independent-parent"));
    link.filter(|_| root.first("bibliography").is_none())
}

struct Checker<'a, 'f> {
    file: &'f XmlFile,
    style: &'a Style<'f>,
    report: &'a mut Report,
    /// The expanded size of each macro that has been measured. None while it is being measured.
    sizes: AHashMap<&'f str, Option<usize>>,
    /// The macros being measured, outermost first.
    trail: Vec<&'f str>,
}

impl<'f> Checker<'_, 'f> {
    fn say(&mut self, message: Diagnostic, element: &XmlElement) {
        self.report.push(message.at(self.file.place(element)));
    }

    fn check(&mut self, element: &'f XmlElement) {
        self.check_attributes(element);
        self.check_names(element);
        let allowed = children_of(element.name);
        for child in &element.children {
            if !allowed.contains(&child.name) {
                let message = format!("`{}` cannot stand in `{}`", child.name, element.name);
                let fault = Diagnostic::error(Code::CslStructure, message);
                self.say(fault.with_nearest(child.name, allowed.iter().copied()), child);
            } else if !matches!(child.name, "info" | "locale") {
                with_stack(|| self.check(child));
            }
        }
    }

    fn check_attributes(&mut self, element: &XmlElement) {
        let needed: &[&str] = match element.name {
            "macro" | "date-part" | "name-part" => &["name"],
            "number" | "date" | "names" => &["variable"],
            "text" => &["variable", "macro", "term", "value"],
            "key" => &["variable", "macro"],
            _ => &[],
        };
        if !needed.is_empty() && needed.iter().all(|name| element.attribute(name).is_none()) {
            let message = format!("`{}` needs the attribute `{}`", element.name, needed.join("` or `"));
            self.say(Diagnostic::error(Code::CslStructure, message), element);
        }
        let Some(known) = attributes_of(element.name) else { return };
        let is_known = |name| known.iter().any(|names| names.contains(name));
        for (name, _) in element.attributes.iter().filter(|(name, _)| !is_known(name)) {
            let message = format!("`{}` has no attribute `{name}`, so it is passed over", element.name);
            self.say(
                Diagnostic::warning(Code::CslUnknownName, message)
                    .with_nearest(name, known.into_iter().flatten().copied()),
                element,
            );
        }
    }

    fn check_names(&mut self, element: &XmlElement) {
        if let Some(name) = element.attribute("macro").filter(|name| !self.style.macros.contains_key(name)) {
            let fault = Diagnostic::error(Code::CslUnknownMacro, format!("no macro is called `{name}`"));
            let known = self.style.root.all("macro").filter_map(|it| it.attribute("name"));
            self.say(fault.with_nearest(name, known), element);
        }
        let lists = ["variable", "is-numeric", "is-uncertain-date"]
            .into_iter()
            .filter_map(|it| element.attribute(it));
        for name in lists.flat_map(str::split_ascii_whitespace).filter(|name| Variable::named(name).is_none())
        {
            let message = format!("CSL has no variable `{name}`, so it is always empty");
            let warning = Diagnostic::warning(Code::CslUnknownName, message);
            self.say(warning.with_nearest(name, Variable::names()), element);
        }
    }

    /// The bytes of the tags that one entry can run through in `element`, with each macro written out in full.
    fn expanded_size(&mut self, element: &'f XmlElement) -> Result<usize, Diagnostic> {
        let mut inside = self.size_of_call(element)?;
        for child in &element.children {
            let size = with_stack(|| self.expanded_size(child))?;
            inside = if element.name == "choose" { inside.max(size) } else { inside.saturating_add(size) };
        }
        Ok(inside.saturating_add(element.span.len()))
    }

    fn size_of_call(&mut self, call: &'f XmlElement) -> Result<usize, Diagnostic> {
        let called = call.attribute("macro").and_then(|name| self.style.macros.get_key_value(name));
        let Some((&name, &body)) = called else { return Ok(0) };
        match self.sizes.get(name) {
            Some(Some(size)) => return Ok(*size),
            Some(None) => {
                let cycle: Vec<&str> =
                    self.trail.iter().copied().skip_while(|&it| it != name).chain([name]).collect();
                let message = format!("these macros call each other in a cycle: {}", cycle.join(" -> "));
                return Err(Diagnostic::error(Code::CslMacroCycle, message).at(self.file.place(call)));
            }
            None => {}
        }
        self.sizes.insert(name, None);
        self.trail.push(name);
        let size = with_stack(|| self.expanded_size(body))?;
        self.trail.pop();
        self.sizes.insert(name, Some(size));
        Ok(size)
    }
}
