//! CSL's variables, and the fields that each is made of.

use std::sync::LazyLock;

use ahash::AHashMap;

use super::types::Family::{self, Article, Book, Chapter, Other, Report, Thesis};
use crate::engine::tree::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::backend::csl) enum VariableKind {
    Text,
    Title,
    Number,
    Names,
    Date,
    /// Text that is worked out, and has no field of its own.
    Computed,
}

const NAMES: [(VariableKind, &str); 6] = [
    (
        VariableKind::Text,
        "abstract annote archive archive_collection archive_location archive-place authority call-number dimensions \
         division DOI event-place genre ISBN ISSN jurisdiction keyword medium note original-publisher \
         original-publisher-place PMCID PMID publisher publisher-place references reviewed-genre scale source status \
         URL version",
    ),
    (
        VariableKind::Title,
        "collection-title collection-title-short container-title container-title-short event event-title \
         original-title part-title reviewed-title title title-short volume-title volume-title-short",
    ),
    (
        VariableKind::Number,
        "chapter-number citation-number collection-number edition first-reference-note-number issue locator number \
         number-of-pages number-of-volumes page part part-number printing printing-number section supplement \
         supplement-number volume",
    ),
    (
        VariableKind::Names,
        "author chair collection-editor compiler composer container-author contributor curator director editor \
         editorial-director editor-translator executive-producer guest host illustrator interviewer narrator organizer \
         original-author performer producer recipient reviewed-author script-writer series-creator translator",
    ),
    (VariableKind::Date, "accessed available-date container event-date issued original-date submitted"),
    (VariableKind::Computed, "citation-key citation-label language page-first year-suffix"),
];

const ANY: &[Family] = &[Article, Book, Chapter, Thesis, Report, Other];

/// For a variable in some families of types: its fields in the order of printing. Of those with a bar between them,
/// the first that the entry has counts. The first row that finds any field is used. An item from CSL-JSON puts the
/// variable into the field with a star.
const FIELDS: &[(&str, &[Family], &str)] = &[
    ("title", &[Book], "maintitle mainsubtitle maintitleaddon"),
    ("title", ANY, "*title subtitle titleaddon"),
    ("title-short", ANY, "*shorttitle"),
    ("container-title", &[Article], "journaltitle|*journal journalsubtitle"),
    ("container-title", &[Chapter], "maintitle mainsubtitle maintitleaddon"),
    ("container-title", &[Chapter, Thesis, Report, Other], "*booktitle booksubtitle booktitleaddon"),
    ("container-title", ANY, "journaltitle|journal journalsubtitle"),
    ("container-title-short", ANY, "*shortjournal"),
    ("collection-title", ANY, "*series"),
    ("collection-title-short", ANY, "*shortseries"),
    ("original-title", ANY, "*origtitle"),
    ("event", ANY, "*eventtitle"),
    ("event-title", ANY, "*eventtitle"),
    ("event-place", ANY, "*venue"),
    ("publisher", &[Thesis], "*school|institution organization howpublished publisher"),
    ("publisher", &[Report], "school *institution organization howpublished publisher"),
    ("publisher", ANY, "school institution organization howpublished *publisher"),
    ("publisher-place", ANY, "location|*address"),
    ("original-publisher", ANY, "*origpublisher"),
    ("original-publisher-place", ANY, "*origlocation"),
    ("genre", ANY, "*type"),
    ("note", ANY, "*note addendum"),
    ("annote", ANY, "annotation|*annote"),
    ("abstract", ANY, "*abstract"),
    ("keyword", ANY, "*keywords"),
    ("status", ANY, "*pubstate"),
    ("version", ANY, "*version"),
    ("call-number", ANY, "*library"),
    ("DOI", ANY, "*doi"),
    ("URL", ANY, "*url"),
    ("ISBN", ANY, "*isbn"),
    ("ISSN", ANY, "*issn"),
    ("PMID", ANY, "*pmid"),
    ("PMCID", ANY, "*pmcid"),
    ("issue", &[Article], "*number issue"),
    ("collection-number", &[Book, Chapter], "*number"),
    ("number", &[Thesis, Report, Other], "*number"),
    ("volume", ANY, "*volume part"),
    ("edition", ANY, "*edition"),
    ("chapter-number", ANY, "*chapter"),
    ("page", ANY, "*pages"),
    ("number-of-pages", ANY, "*pagetotal"),
    ("number-of-volumes", ANY, "*volumes"),
    ("author", ANY, "*author"),
    ("editor", ANY, "*editor"),
    ("translator", ANY, "*translator"),
    ("container-author", ANY, "*bookauthor"),
    ("issued", ANY, "*date"),
    ("issued", ANY, "year month day"),
    ("accessed", ANY, "*urldate"),
    ("event-date", ANY, "*eventdate"),
    ("original-date", ANY, "*origdate|origyear"),
    ("citation-label", ANY, "*shorthand"),
    ("language", ANY, "*langid|hyphenation|language"),
];

pub(super) struct FieldRule {
    families: &'static [Family],
    /// For each place, the fields that can take it.
    pub(super) places: Vec<Vec<Name>>,
    exported: Option<&'static str>,
}

pub(in crate::backend::csl) struct Variable {
    pub(in crate::backend::csl) name: &'static str,
    pub(in crate::backend::csl) kind: VariableKind,
    /// The field `csl-NAME`.
    pub(in crate::backend::csl) own_field: Name,
    pub(super) rules: Vec<FieldRule>,
}

impl FieldRule {
    pub(super) fn is_for(&self, family: Family) -> bool {
        self.families.contains(&family)
    }

    pub(super) fn is_for_any_type(&self) -> bool {
        self.families.len() == ANY.len()
    }
}

static VARIABLES: LazyLock<AHashMap<&str, Variable>> = LazyLock::new(|| {
    let rule = |&(_, families, fields): &(&str, &'static [Family], &'static str)| FieldRule {
        families,
        places: fields
            .split(' ')
            .map(|it| it.split('|').map(|it| Name::new(it.trim_start_matches('*'))).collect())
            .collect(),
        exported: fields.split([' ', '|']).find_map(|field| field.strip_prefix('*')),
    };
    let variable = |name: &'static str, kind| {
        let own = if name == "event" { "event-title" } else { name };
        let rules = FIELDS.iter().filter(|row| row.0 == name).map(rule).collect();
        (name, Variable { name, kind, own_field: Name::new(&format!("csl-{}", own.to_lowercase())), rules })
    };
    NAMES.iter().flat_map(|&(kind, names)| names.split(' ').map(move |name| variable(name, kind))).collect()
});

/// The fields that most CSL styles print.
pub(crate) fn usual_fields() -> impl Iterator<Item = Name> {
    let printed = Variable::all().filter(|it| !matches!(it.name, "abstract" | "annote" | "keyword" | "note"));
    printed.flat_map(Variable::mapped_fields)
}

impl Variable {
    pub(in crate::backend::csl) fn named(name: &str) -> Option<&'static Variable> {
        VARIABLES.get(name)
    }

    pub(super) fn all() -> impl Iterator<Item = &'static Variable> {
        VARIABLES.values()
    }

    pub(in crate::backend::csl) fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().flat_map(|(_, names)| names.split(' '))
    }

    pub(super) fn mapped_fields(&self) -> impl Iterator<Item = Name> {
        self.rules.iter().flat_map(|rule| rule.places.iter().flatten().copied())
    }

    /// The fields that hold it in any type of entry.
    pub(super) fn all_fields(&self) -> impl Iterator<Item = Name> {
        self.mapped_fields().chain([self.own_field])
    }

    /// The field of BibTeX's or biblatex's that holds this variable and no other.
    pub(in crate::backend::csl) fn usual_field(&self, family: Family) -> Option<&'static str> {
        self.rules.iter().filter(|rule| rule.is_for(family)).find_map(|rule| rule.exported)
    }

    pub(in crate::backend::csl) fn own_field(&self) -> &'static str {
        self.own_field.local()
    }
}
