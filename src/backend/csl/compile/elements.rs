//! CSL's rendering elements. Each becomes an element of a layout around the nbst that fetches its content.

use super::compiler::Compiler;
use super::prune::{CALL, MISSING};
use crate::backend::csl::data::{Variable, VariableKind};
use crate::backend::csl::locale::{DateFormat, TermForm, write_date};
use crate::backend::csl::markup::{Reader, rich};
use crate::backend::csl::writer::literal;
use crate::engine::xml::XmlElement;
use crate::limits::with_stack;

/// The fields of the entry that hold a variable.
pub(super) fn fields_of(variable: &str) -> String {
    format!("csl-variable(., {})", literal(variable))
}

pub(super) fn text_of(variable: &str) -> String {
    format!("csl-text(., {})", literal(variable))
}

impl Compiler<'_, '_> {
    pub(super) fn children(&mut self, parent: &XmlElement) {
        parent.children.iter().for_each(|child| with_stack(|| self.element(child)));
    }

    pub(super) fn element(&mut self, element: &XmlElement) {
        self.out.mark(&element.span);
        let variable = element.attribute("variable").unwrap_or_default().trim();
        match element.name {
            "text" => self.text(element),
            "number" => self.variable(element, variable),
            "label" => self.label(element, variable),
            "date" => self.date(element, variable),
            "names" => self.names(element, element),
            "choose" => self.choose(&element.children, &Self::children),
            "group" => {
                self.open_like("group", &[], element);
                self.children(element);
                self.out.close();
            }
            MISSING => self.out.empty("variable", &[]),
            CALL => self.call_macro(element.attribute("macro").unwrap_or_default()),
            _ => {}
        }
    }

    fn text(&mut self, element: &XmlElement) {
        if let Some(name) = element.attribute("variable") {
            return self.variable(element, name.trim());
        }
        if let Some(name) = element.attribute("macro") {
            // A macro, like a group, is left out if all its variables are empty.
            self.open_like("group", &[], element);
            self.call_macro(name);
        } else if let Some(name) = element.attribute("term") {
            self.open_like("text", &[("term", name)], element);
            self.call_term(name, element, (element.attribute("plural") == Some("true")).then_some("true()"));
        } else {
            self.open_like("text", &[], element);
            self.out.only_text(&rich(element.attribute("value").unwrap_or_default(), Reader::Renderer));
        }
        self.out.close();
    }

    /// `plural` is an expression.
    pub(super) fn call_term(&mut self, name: &str, element: &XmlElement, plural: Option<&str>) {
        let template = self.locales.term(name, TermForm::named(element.attribute("form")));
        match plural {
            Some(plural) => self.out.call_with(&template, "plural", plural),
            None => self.out.call(&template),
        }
    }

    fn variable(&mut self, element: &XmlElement, name: &str) {
        match name {
            "citation-number" => self.open_like("citation-number", &[], element),
            "year-suffix" => self.open_like("year-suffix", &[], element),
            "DOI" if let Some(before) = element.attribute("prefix").and_then(before_resolver) => {
                // The address of the resolver becomes part of the link.
                let mut attributes = element.attributes.clone();
                attributes.retain(|attribute| attribute.0 != "prefix");
                attributes.extend((!before.is_empty()).then(|| ("prefix", before.to_owned())));
                self.open_like(
                    "variable",
                    &[("name", name)],
                    &XmlElement { attributes, ..XmlElement::default() },
                );
                let resolver = &element.attribute("prefix").unwrap_or_default()[before.len()..];
                self.out.open("nbst:apply-templates", &[("select", &fields_of(name)), ("mode", "csl.doi")]);
                self.out.empty("nbst:with-param", &[("name", "resolver"), ("select", &literal(resolver))]);
                self.out.close();
            }
            _ => {
                self.open_like("variable", &[("name", name)], element);
                if let Some(variable) = Variable::named(name) {
                    self.value(variable, element);
                }
            }
        }
        self.out.close();
    }

    fn value(&mut self, variable: &Variable, element: &XmlElement) {
        let (name, form) = (variable.name, element.attribute("form"));
        let short = Variable::named(&format!("{name}-short")).filter(|_| form == Some("short"));
        let mode = match variable.kind {
            VariableKind::Computed => return self.out.value_of(&text_of(name)),
            _ if element.name == "number" && form == Some("roman") => {
                return self.out.value_of(&format!("roman-numerals({})", text_of(name)));
            }
            _ if element.name == "number" && matches!(form, Some("ordinal" | "long-ordinal")) => {
                let template = self.locales.ordinal(name, form == Some("long-ordinal"));
                return self.out.call_with(&template, "number", &text_of(name));
            }
            _ if name == "page" => "csl.pages",
            _ if name == "DOI" => "csl.doi",
            _ if name == "URL" => "csl.address",
            _ if name == "title-short" => "csl.short-title",
            VariableKind::Number => "csl.number",
            VariableKind::Title => "csl.title",
            _ => "csl.text",
        };
        let Some(short) = short else {
            return self.out.empty("nbst:apply-templates", &[("select", &fields_of(name)), ("mode", mode)]);
        };
        self.out.open("nbst:choose", &[]);
        self.out.open("nbst:when", &[("test", &fields_of(short.name))]);
        self.value(short, &XmlElement::default());
        self.out.close();
        self.out.open("nbst:otherwise", &[]);
        self.value(variable, &XmlElement::default());
        self.out.close();
        self.out.close();
    }

    fn label(&mut self, element: &XmlElement, variable: &str) {
        let text = text_of(variable);
        let contextual = match variable {
            "number-of-pages" | "number-of-volumes" => format!("{text} != '1'"),
            _ => format!("is-plural({text})"),
        };
        self.out.open("nbst:if", &[("test", &text)]);
        self.open_like("text", &[], element);
        self.call_term(variable, element, plural_of(element, &contextual));
        self.out.close();
        self.out.close();
    }

    fn date(&mut self, element: &XmlElement, variable: &str) {
        let format = DateFormat::read(element);
        self.open_like("date", &[("variable", variable)], element);
        let points = format!("date-points(., {})", literal(variable));
        if format.form.is_some() {
            self.out.call_with(&self.locales.date(format), "points", &points);
        } else {
            write_date(&format.parts, &points, &mut self.out);
        }
        self.out.close();
    }
}

/// The expression that tells whether a label is plural. None if it never is.
pub(super) fn plural_of<'a>(label: &XmlElement, contextual: &'a str) -> Option<&'a str> {
    match label.attribute("plural") {
        Some("always") => Some("true()"),
        Some("never") => None,
        _ => Some(contextual),
    }
}

/// What a prefix has before an address such as `https://doi.org/`, if it ends with one.
fn before_resolver(prefix: &str) -> Option<&str> {
    let start = prefix.rfind("http")?;
    (prefix.ends_with("doi.org/") && !prefix[start..].contains(' ')).then(|| &prefix[..start])
}
