//! What one source says about a language.

use super::dates::DateFormat;
use crate::backend::csl::markup::{Reader, rich};
use crate::engine::xml::XmlElement;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::backend::csl) enum TermForm {
    #[default]
    Long,
    Short,
    Verb,
    VerbShort,
    Symbol,
}

impl TermForm {
    pub(in crate::backend::csl) fn named(name: Option<&str>) -> Self {
        let others = [TermForm::Short, TermForm::Verb, TermForm::VerbShort, TermForm::Symbol];
        others.into_iter().find(|form| name == Some(form.name())).unwrap_or_default()
    }

    pub(super) fn name(self) -> &'static str {
        ["long", "short", "verb", "verb-short", "symbol"][self as usize]
    }

    /// The form that serves where a term lacks this one.
    pub(super) fn fallback(self) -> Option<Self> {
        match self {
            TermForm::Long => None,
            TermForm::Short | TermForm::Verb => Some(TermForm::Long),
            TermForm::VerbShort => Some(TermForm::Verb),
            TermForm::Symbol => Some(TermForm::Short),
        }
    }
}

/// Its texts are TeX.
#[derive(Clone, Default)]
pub(super) struct Term {
    pub(super) name: String,
    pub(super) form: TermForm,
    pub(super) single: String,
    pub(super) multiple: String,
    /// The gender of a noun, or the one that an ordinal agrees with.
    pub(super) gender: Option<String>,
    /// Which digits of a number an ordinal's name stands for.
    pub(super) digits: Option<String>,
}

impl Term {
    pub(super) fn new(name: &str, form: TermForm, single: &str, multiple: &str) -> Self {
        Term { name: name.into(), form, single: single.into(), multiple: multiple.into(), ..Term::default() }
    }

    fn read(element: &XmlElement) -> Option<Self> {
        let text = |element: &XmlElement| {
            // White space that holds a line end only indents the file.
            let text = if element.text.contains('\n') { element.text.trim_ascii() } else { &element.text };
            rich(text, Reader::Renderer)
        };
        let single = text(element.first("single").unwrap_or(element));
        Some(Term {
            name: element.attribute("name")?.into(),
            form: TermForm::named(element.attribute("form")),
            multiple: element.first("multiple").map_or_else(|| single.clone(), text),
            single,
            gender: element.attribute("gender").or(element.attribute("gender-form")).map(String::from),
            digits: element.attribute("match").map(String::from),
        })
    }
}

#[derive(Clone, Default)]
pub(super) struct Locale {
    /// Empty if it is for every language.
    pub(super) tag: String,
    pub(super) terms: Vec<Term>,
    pub(super) dates: Vec<DateFormat>,
    pub(super) punctuation_in_quote: Option<bool>,
    /// Whether only the first day of a month is written as an ordinal.
    pub(super) only_first_day_is_ordinal: Option<bool>,
}

impl Locale {
    pub(super) fn read(element: &XmlElement) -> Self {
        let option =
            |name| element.all("style-options").find_map(|it| it.attribute(name)).map(|it| it == "true");
        Locale {
            tag: element.attribute("lang").unwrap_or_default().trim().into(),
            terms: element.all("terms").flat_map(|terms| terms.all("term")).filter_map(Term::read).collect(),
            dates: element.all("date").map(DateFormat::read).collect(),
            punctuation_in_quote: option("punctuation-in-quote"),
            only_first_day_is_ordinal: option("limit-day-ordinals-to-day-1"),
        }
    }
}
