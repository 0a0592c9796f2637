//! Which elements and attributes the tree of a database can hold, as docs/reference/tree.md describes it.

use std::collections::BTreeSet;

use crate::backend::nbst::element_name;
use crate::backend::nbst::elements::{
    IN_FIELDS, IN_NAME, IN_NAME_LIST, IN_PAGES, IN_PERSON, IN_TEXT, TYPES, is_in_fields,
};
use crate::bib::Database;
use crate::engine::tree::DocumentNames;
use crate::field::{FieldKind, MONTH_MACROS};

/// The well-known fields: BibTeX's, biblatex's, and those that exporters and common styles add.
const FIELDS: &str = "address annote author booktitle chapter crossref edition editor howpublished institution \
    journal key month note number organization pages publisher school series title type volume year \
    abstract addendum afterword annotation annotator bookauthor bookpagination booksubtitle booktitleaddon \
    commentator date doi editora editorb editorc editortype eid entrysubtype eprint eprintclass eprinttype \
    eventdate eventtitle file foreword holder hyphenation introduction isan isbn ismn isrn issn issue issuesubtitle \
    issuetitle iswc journalsubtitle journaltitle keywords label langid language library location mainsubtitle \
    maintitle nameaddon origdate origlanguage origlocation origpublisher origtitle pagetotal pagination part pdf \
    pubstate reprinttitle shortauthor shorteditor shorthand shortjournal shortseries shorttitle sortkey sortname \
    sorttitle sortyear subtitle titleaddon translator url urldate venue version volumes \
    archiveprefix articleno coden collaboration comment copyright day fjournal lccn mrclass mrnumber numpages \
    pmcid pmid primaryclass romanization translation yomi";

pub(super) const ATTRIBUTES: &str = "preamble id language biblatex emf bff scf shape asitis abbr sortingkey \
    origin number inexact year month day season endyear endmonth endday endseason";

/// Stands for the root node among the names of elements.
pub(super) const ROOT: &str = "/";
const LIST: &str = "mlbiblio";

pub(super) struct Schema {
    types: BTreeSet<&'static str>,
    fields: BTreeSet<&'static str>,
    /// Whether databases have shown which other types and fields there are.
    pub(super) is_complete: bool,
}

impl Schema {
    /// The well-known types and fields, and those of `database`.
    pub(super) fn with(database: &Database) -> Self {
        let owner = DocumentNames::default();
        let types = database.entries().map(|entry| element_name(entry.kind(), &owner).local());
        let fields = database
            .entries()
            .flat_map(|entry| entry.fields())
            .map(|it| element_name(it.name(), &owner).local());
        Schema {
            types: TYPES.split(' ').chain(types).collect(),
            fields: FIELDS.split(' ').chain(fields).collect(),
            is_complete: database.entries().len() > 0,
        }
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &'static str> {
        self.types.iter().chain(&self.fields).chain(IN_FIELDS.into_iter().flatten()).copied().chain([LIST])
    }

    pub(super) fn knows(&self, name: &str) -> bool {
        self.types.contains(name) || self.fields.contains(name) || is_in_fields(name) || name == LIST
    }

    /// If `parent` cannot hold the known element `child`, this says in words what it holds instead.
    pub(super) fn objection(&self, parent: &str, child: &str) -> Option<String> {
        let (is_possible, content) = match parent {
            LIST => (self.types.contains(child), "entries".to_owned()),
            // An entry may have a field of any name, even that of an entry type such as `software`.
            _ if self.types.contains(parent) => {
                (self.types.contains(child) || self.fields.contains(child), "fields".to_owned())
            }
            _ => {
                let children = self.children(parent)?;
                let words = if children.is_empty() { "no elements".to_owned() } else { children.join(", ") };
                (children.contains(&child), words)
            }
        };
        (!is_possible).then_some(content)
    }

    /// The elements that `parent` can hold, or `None` if it is unknown and so may be an entry type or a field.
    fn children(&self, parent: &str) -> Option<Vec<&'static str>> {
        let groups: &[&[&str]] = match parent {
            ROOT => &[&[LIST]],
            "name" => &[IN_NAME],
            "personname" => &[IN_PERSON],
            "nonemptyinformation" => &[&["group"]],
            _ if parent == "tex" || IN_NAME_LIST.contains(&parent) || MONTH_MACROS.contains(&parent) => &[],
            _ if !self.knows(parent) => return None,
            _ => match FieldKind::of(parent) {
                FieldKind::Names => &[IN_NAME_LIST],
                FieldKind::Month => &[&MONTH_MACROS, IN_TEXT],
                FieldKind::Pages => &[IN_PAGES, IN_TEXT],
                FieldKind::Link | FieldKind::Verbatim => &[],
                _ => &[IN_TEXT],
            },
        };
        Some(groups.concat())
    }
}
