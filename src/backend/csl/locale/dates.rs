//! The format of a date, and the nbst that writes a date in it.

use crate::backend::csl::markup::plain;
use crate::backend::csl::style::LOOKS;
use crate::backend::csl::writer::NbstWriter;
use crate::engine::xml::XmlElement;

/// Each part with the forms that `styles/csl/dates.nbst` has a template for. The first is its default.
const FORMS: [(&str, &[&str]); 3] = [
    ("year", &["long", "short"]),
    ("month", &["long", "short", "numeric", "numeric-leading-zeros"]),
    ("day", &["numeric", "numeric-leading-zeros", "ordinal"]),
];

#[derive(Clone, PartialEq, Eq)]
pub(in crate::backend::csl) struct DatePart {
    /// Its place in [`FORMS`].
    part: usize,
    /// Of two with one name, the later counts. The values are TeX.
    attributes: Vec<(&'static str, String)>,
}

impl DatePart {
    pub(super) fn new(name: &str, attributes: Vec<(&'static str, String)>) -> Option<Self> {
        Some(DatePart { part: FORMS.iter().position(|row| row.0 == name)?, attributes })
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().rfind(|attribute| attribute.0 == name).map(|attribute| attribute.1.as_str())
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(in crate::backend::csl) struct DateFormat {
    /// `text` or `numeric`, for a format that is a language's.
    pub(in crate::backend::csl) form: Option<&'static str>,
    pub(in crate::backend::csl) parts: Vec<DatePart>,
    pub(super) delimiter: String,
    /// How many of the day and the month a style leaves out of a language's format.
    pub(super) omitted: usize,
}

impl DateFormat {
    pub(in crate::backend::csl) fn read(date: &XmlElement) -> Self {
        let part = |element: &XmlElement| {
            let attributes = element.attributes.iter().map(|(name, value)| (*name, plain(value)));
            DatePart::new(element.attribute("name")?, attributes.collect())
        };
        DateFormat {
            form: date.attribute("form").map(|form| if form == "numeric" { "numeric" } else { "text" }),
            parts: date.all("date-part").filter_map(part).collect(),
            delimiter: plain(date.attribute("delimiter").unwrap_or_default()),
            omitted: match date.attribute("date-parts") {
                Some("year") => 2,
                Some("year-month") => 1,
                _ => 0,
            },
        }
    }

    /// Such as `text.year-month`.
    pub(super) fn name(&self) -> String {
        format!("{}{}", self.form.unwrap_or_default(), ["", ".year-month", ".year"][self.omitted])
    }

    /// The parts of a language's format as `request` changes them. Their affixes stay the language's.
    pub(super) fn parts_for(&self, request: &DateFormat) -> Vec<DatePart> {
        let mut parts = self.parts.clone();
        parts.retain(|it| it.part + request.omitted < FORMS.len());
        for own in &mut parts {
            let changes = request.parts.iter().filter(|it| it.part == own.part).flat_map(|it| &it.attributes);
            own.attributes.extend(changes.filter(|it| !matches!(it.0, "prefix" | "suffix")).cloned());
        }
        parts
    }
}

/// Writes the content of a `date`. `points` is an expression for what `date-points()` gives.
pub(in crate::backend::csl) fn write_date(parts: &[DatePart], points: &str, out: &mut NbstWriter) {
    out.open("nbst:for-each", &[("select", points)]);
    out.open("date-point", &[]);
    for part in parts {
        let (name, forms) = FORMS[part.part];
        out.open("date-part", &[("name", name), ("value", &format!("{{@{name}}}"))]);
        for attribute in ["prefix", "suffix", "range-delimiter"].iter().chain(LOOKS) {
            part.get(attribute).into_iter().for_each(|value| out.fixed_attribute(attribute, value));
        }
        let form = part.get("form").filter(|form| forms.contains(form)).unwrap_or(forms[0]);
        out.call(&format!("csl.{name}.{form}"));
        out.close();
    }
    out.close();
    out.close();
}
