//! biblatex's fields and types in BibTeX's terms.

use super::date::Date;

/// Each of BibTeX's fields that one of biblatex's can stand in for, with that field.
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

/// What `field`, which an entry of (mapped) type `kind` lacks, gets from the value of its stand-in.
pub(crate) fn derive(field: &str, kind: &str, stand_in: &str) -> Option<Derived> {
    match field {
        "year" => Some(Date::parse(stand_in).map_or(Derived::Same, |date| Derived::Text(date.year()))),
        "month" => Date::parse(stand_in)?.month().map(Derived::Month),
        "school" => kind.ends_with("thesis").then_some(Derived::Same),
        _ => Some(Derived::Same),
    }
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

/// BibTeX has only this type for any thesis below a doctor's.
fn is_masters(type_field: &str) -> bool {
    let letters = type_field.to_lowercase().replace(['.', '{', '}'], "");
    let first_word = letters.split(|sign: char| !sign.is_alphabetic()).next().unwrap_or_default();
    letters.contains("master")
        || letters.contains("bachelor")
        || matches!(first_word, "mathesis" | "bathesis" | "ma" | "ms" | "msc" | "mphil" | "meng")
}

/// Whether a `type` field is only biblatex's key for what the entry's (mapped) type says, and no text to print.
pub(crate) fn is_type_key(kind: &str, type_field: &str) -> bool {
    matches!(
        (kind, type_field),
        ("phdthesis", "phdthesis" | "phd" | "candthesis")
            | ("mastersthesis", "mathesis" | "mastersthesis" | "masters")
            | ("techreport", "techreport")
    )
}
