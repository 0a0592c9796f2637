//! The top level of a compiled style. `styles/csl/list.nbst` calls the templates that are written here.

use super::compiler::Compiler;
use super::prune::prune;
use super::traits::StyleTraits;
use crate::backend::csl::data::{Inventory, Variable, VariableKind};
use crate::backend::csl::locale::{LOCALE_SCHEME, Locales};
use crate::backend::csl::style::{AFFIXES, LOOKS, NAME_OPTIONS, Style};
use crate::backend::csl::writer::{NbstWriter, literal};
use crate::engine::xml::XmlElement;

/// The top-level variable that holds the style's `default-locale`.
pub(in crate::backend::csl) const DEFAULT_LOCALE: &str = "csl.default-locale";

const MODULES: [&str; 4] = ["list", "text", "names", "dates"];

const LIST_OPTIONS: &[&str] = &[
    "second-field-align",
    "subsequent-author-substitute",
    "subsequent-author-substitute-rule",
    "hanging-indent",
    "entry-spacing",
];

fn start_module(name: &str, root: &XmlElement) -> NbstWriter {
    let mut out = NbstWriter::new(&format!("Compiled from {name}."));
    out.mark(&root.span);
    out
}

fn write_default_locale(root: &XmlElement, out: &mut NbstWriter) {
    if let Some(tag) = root.attribute("default-locale") {
        out.empty("nbst:variable", &[("name", DEFAULT_LOCALE), ("select", &literal(tag.trim()))]);
    }
}

/// A dependent style is its parent, perhaps in another language.
pub(in crate::backend::csl) fn compile_dependent(
    name: &str,
    root: &XmlElement,
    link: &XmlElement,
    parent: &str,
) -> NbstWriter {
    let mut out = start_module(name, root);
    out.mark(&link.span);
    out.empty("nbst:import", &[("href", parent)]);
    out.mark(&root.span);
    write_default_locale(root, &mut out);
    out
}

/// With an `inventory`, the result is only for those entries, and its templates cannot be overridden.
pub(in crate::backend::csl) fn compile(
    name: &str,
    whole: &Style<'_>,
    inventory: Option<&Inventory<'_>>,
    locales: &mut Locales,
) -> NbstWriter {
    let pruned_root = inventory.map(|inventory| prune(whole, inventory));
    let pruned = pruned_root.as_ref().and_then(Style::of);
    let style = pruned.as_ref().unwrap_or(whole);
    let mut compiler =
        Compiler::new(style, StyleTraits::of(whole, inventory), locales, start_module(name, style.root));
    compiler.imports();
    compiler.settings();
    compiler.entry();
    compiler.citation();
    compiler.order();
    for element in style.root.all("macro") {
        compiler.macro_template(element);
    }
    compiler.out
}

impl<'f> Compiler<'_, 'f> {
    fn imports(&mut self) {
        for module in MODULES {
            self.out.empty("nbst:import", &[("href", &format!("bundled:csl/{module}.nbst"))]);
        }
        self.out
            .empty("nbst:include", &[("href", &format!("{LOCALE_SCHEME}{}", self.locales.english_tag()))]);
        for (language, tag) in self.locales.languages() {
            let href = format!("{LOCALE_SCHEME}{tag}");
            self.out.empty("nbst:include", &[("href", &href), ("language", language.name())]);
        }
    }

    fn settings(&mut self) {
        let root = self.style.root;
        write_default_locale(root, &mut self.out);
        let page_ranges = root.attribute("page-range-format").unwrap_or_default();
        for (name, value) in [
            ("csl.labels", self.traits.labels),
            ("csl.disambiguation", &self.traits.disambiguation),
            ("csl.page-range-format", page_ranges),
        ] {
            self.out.empty("nbst:variable", &[("name", name), ("select", &literal(value))]);
        }
    }

    fn open_template(&mut self, name: &str, source: &XmlElement) {
        self.out.mark(&source.span);
        self.out.open("nbst:template", &[("name", name)]);
    }

    /// Opens a `layout` with the options for names that hold in `part`.
    fn open_layout(&mut self, part: &XmlElement) {
        self.out.open("layout", &[]);
        let inherited: Vec<&str> =
            NAME_OPTIONS.iter().copied().filter(|name| part.attribute(name).is_none()).collect();
        self.copy_attributes(self.style.root, &inherited);
        self.copy_attributes(part, NAME_OPTIONS);
    }

    /// Ends the attributes of a layout that is to be printed, and writes its content.
    fn finish_layout(&mut self, layout: &'f XmlElement) {
        if !self.traits.places_year_suffix {
            self.out.attribute("suffix-follows-year", "true");
        }
        self.out.call("csl.layout-options");
        self.out.empty("nbst:copy-of", &[("select", "$card/@*")]);
        self.children(layout);
        self.out.close();
    }

    fn entry(&mut self) {
        let bibliography = self.style.bibliography;
        self.open_template("csl.entry", bibliography);
        self.out.empty("nbst:param", &[("name", "card")]);
        self.choose_layout(bibliography, |this, layout| {
            this.open_layout(bibliography);
            this.copy_attributes(bibliography, LIST_OPTIONS);
            this.copy_attributes(layout, &AFFIXES[..2]);
            this.copy_attributes(layout, LOOKS);
            if this.traits.labels == "label" {
                this.out.attribute("label", "{csl-text(., 'citation-label')}");
            }
            this.finish_layout(layout);
        });
        self.out.close();
    }

    /// LaTeX supplies the brackets and delimiters of a citation, so its layout's own are left out.
    fn citation(&mut self) {
        self.open_template("csl.citation", self.style.citation.unwrap_or(self.style.root));
        self.out.empty("nbst:param", &[("name", "card")]);
        match self.style.citation.filter(|citation| citation.first("layout").is_some()) {
            Some(citation) => self.choose_layout(citation, |this, layout| {
                this.open_layout(citation);
                this.finish_layout(layout);
            }),
            None => self.out.empty("layout", &[("id", "{$card/@id}"), ("number", "{$card/@number}")]),
        }
        self.out.close();
    }

    /// As in CSL-M, the layouts before the last may each be for the entries in some languages.
    fn choose_layout(&mut self, part: &'f XmlElement, write: impl Fn(&mut Self, &'f XmlElement)) {
        let layouts: Vec<&XmlElement> = part.all("layout").collect();
        let Some((&last, others)) = layouts.split_last() else { return };
        let tags =
            |layout: &'f XmlElement| layout.attribute("locale").unwrap_or_default().split_ascii_whitespace();
        let special: Vec<_> =
            others.iter().filter_map(|&layout| Some((layout, tags(layout).next()?))).collect();
        if special.is_empty() {
            self.out.mark(&last.span);
            return write(self, last);
        }
        self.out.open("nbst:choose", &[]);
        for (layout, first_tag) in special {
            let tests: Vec<_> =
                tags(layout).map(|tag| format!("language-is(@language, {})", literal(tag))).collect();
            self.out.mark(&layout.span);
            self.out.open("nbst:when", &[("test", &tests.join(" or "))]);
            self.out.open("nbst:for-each", &[("select", "."), ("use-language", &literal(first_tag))]);
            write(self, layout);
            self.out.close();
            self.out.close();
        }
        self.out.mark(&last.span);
        self.out.open("nbst:otherwise", &[]);
        write(self, last);
        self.out.close();
        self.out.close();
    }

    fn order(&mut self) {
        let bibliography = self.style.bibliography;
        let sort = bibliography.first("sort");
        let keys: Vec<&XmlElement> = sort.into_iter().flat_map(|sort| sort.all("key")).collect();
        self.open_template("csl.sort-keys", sort.unwrap_or(bibliography));
        keys.iter().for_each(|key| self.sort_key(key));
        self.out.close();

        self.open_template("csl.order", sort.unwrap_or(bibliography));
        self.out.open("nbst:for-each", &[("select", "$csl.keys/card")]);
        for (key, number) in keys.iter().zip(1..) {
            self.out.open("nbst:sort", &[("select", &format!("key[{number}]"))]);
            if key.attribute("sort") == Some("descending") {
                self.out.attribute("order", "descending");
            }
            self.out.close();
        }
        let number = if self.traits.is_sorted_by_number { "{@number}" } else { "{position()}" };
        self.out.empty("card", &[("id", "{@id}"), ("number", number)]);
        self.out.close();
        self.out.close();
    }

    fn sort_key(&mut self, key: &XmlElement) {
        let variable = key.attribute("variable").and_then(Variable::named);
        self.out.mark(&key.span);
        let may_reach =
            |test: fn(&XmlElement) -> bool| !self.traits.is_final || self.style.reaches(key, test);
        let has_names = may_reach(|it| it.name == "names");
        let has_number = may_reach(|it| it.attribute("variable").map(str::trim) == Some("citation-number"));
        if variable.is_some() {
            // A variable is sorted by all its names in full, whatever the style prints.
            self.out.open("layout", &[]);
            self.copy_attributes(self.style.root, &["demote-non-dropping-particle"]);
        } else if has_names {
            self.open_layout(self.style.bibliography);
        } else {
            self.out.open("layout", &[]);
        }
        self.copy_attributes(key, &["names-min", "names-use-first", "names-use-last"]);
        if has_number {
            self.out.attribute("number", "{position()}");
        }
        if key.attribute("sort") == Some("descending") {
            self.out.attribute("order", "descending");
        }
        match variable {
            Some(variable) => {
                let element = match variable.kind {
                    VariableKind::Names => "names",
                    VariableKind::Date => "date",
                    _ => "text",
                };
                let mut attributes = vec![("variable", variable.name.to_owned())];
                attributes.extend((element == "date").then(|| ("form", "numeric".to_owned())));
                self.element(&XmlElement {
                    name: element,
                    attributes,
                    span: key.span.clone(),
                    ..XmlElement::default()
                });
            }
            None => self.call_macro(key.attribute("macro").unwrap_or_default()),
        }
        self.out.close();
    }

    fn macro_template(&mut self, element: &XmlElement) {
        let name = element.attribute("name").unwrap_or_default();
        if self.style.macros.get(name).is_some_and(|&counted| std::ptr::eq(counted, element)) {
            self.open_template(&self.templates[name].clone(), element);
            self.children(element);
            self.out.close();
        }
    }
}
