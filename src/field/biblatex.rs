//! biblatex's fields and types in BibTeX's terms.

use super::date::{Date, DateBound, parse_loosely};

/// Pairs of a BibTeX field and its stand-in: the biblatex field that is used when an entry lacks it.
pub(crate) const STAND_INS: [(&str, &str); 5] = [
    ("year", "date"),
    ("month", "date"),
    ("journal", "journaltitle"),
    ("address", "location"),
    ("school", "institution"),
];

/// What a field gets from its stand-in.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Derived {
    /// The stand-in's value as it is.
    Same,
    Text(String),
    /// An index into `MONTH_MACROS`.
    Month(usize),
}

/// What `field`, which an entry lacks, gets from the value of its stand-in. `kind` is the entry's BibTeX type.
pub(crate) fn derive(field: &str, kind: &str, stand_in: &str) -> Option<Derived> {
    match field {
        "year" => Some(parse_loosely(stand_in).map_or(Derived::Same, |date| Derived::Text(year_text(&date)))),
        "month" => month_index(&parse_loosely(stand_in)?).map(Derived::Month),
        "school" => kind.ends_with("thesis").then_some(Derived::Same),
        _ => Some(Derived::Same),
    }
}

/// The years of a date as they would be typed in a `year` field: `1988--1992`, `ca.~1492`, `199?`.
fn year_text(date: &Date<'_>) -> String {
    let text = |bound: DateBound<'_>| {
        let Some(point) = bound.point() else { return String::new() };
        let circa = if point.is_circa { "ca.~" } else { "" };
        let sign = if point.typed_year.starts_with('-') { "-" } else { "" };
        let digits = point.typed_year.trim_start_matches(['-', '0']).replace('X', "?");
        let doubt = if point.is_uncertain && !point.is_circa { "?" } else { "" };
        format!("{circa}{sign}{digits}{doubt}")
    };
    match date.end {
        Some(end) if end.typed_year() != date.start.typed_year() => {
            format!("{}--{}", text(date.start), text(end))
        }
        _ => text(date.start),
    }
}

/// The month of a date, from 0. A range over several years has none.
fn month_index(date: &Date<'_>) -> Option<usize> {
    if date.end.is_some_and(|end| end.typed_year() != date.start.typed_year()) {
        return None;
    }
    Some(usize::from(date.start.point()?.month?) - 1)
}

/// BibTeX's type for biblatex's `kind`, where they differ. `type_field` is empty if the entry has none.
pub(crate) fn standard_type(kind: &str, type_field: &str) -> Option<&'static str> {
    match kind {
        "online" => Some("misc"),
        "report" => Some("techreport"),
        "thesis" if is_masters(type_field) => Some("mastersthesis"),
        "thesis" => Some("phdthesis"),
        _ => None,
    }
}

/// Whether a thesis is below a doctor's. BibTeX has only `mastersthesis` for all of those.
fn is_masters(type_field: &str) -> bool {
    let letters = type_field.to_lowercase().replace(['.', '{', '}'], "");
    let first_word = letters.split(|sign: char| !sign.is_alphabetic()).next().unwrap_or_default();
    letters.contains("master")
        || letters.contains("bachelor")
        || matches!(first_word, "mathesis" | "bathesis" | "ma" | "ms" | "msc" | "mphil" | "meng")
}

/// Whether a `type` field is a key of biblatex's that only repeats the BibTeX type `kind`, and so is not printed.
pub(crate) fn is_type_key(kind: &str, type_field: &str) -> bool {
    matches!(
        (kind, type_field),
        ("phdthesis", "phdthesis" | "phd" | "candthesis")
            | ("mastersthesis", "mathesis" | "mastersthesis" | "masters")
            | ("techreport", "techreport")
    )
}
