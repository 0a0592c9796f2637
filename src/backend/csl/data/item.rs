//! An entry's type and variables.

use std::sync::LazyLock;

use smallvec::{SmallVec, smallvec};

use super::dates::DatePoints;
use super::types::{Family, csl_type_of};
use super::variables::{Variable, VariableKind};
use crate::backend::csl::markup::plain;
use crate::engine::tree::{Forest, Name, NodeId, Text};
use crate::tex;

type Fields = SmallVec<[NodeId; 4]>;

/// The names that are looked up for most tests, interned once.
struct CommonNames {
    csl_type: Name,
    entrysubtype: Name,
    biblatex: Name,
    lastpage: Name,
    /// biblatex's lists of editors, each with the field that tells their role.
    editors: [(Name, Name); 4],
}

static NAMES: LazyLock<CommonNames> = LazyLock::new(|| CommonNames {
    csl_type: Name::new("csl-type"),
    entrysubtype: Name::new("entrysubtype"),
    biblatex: Name::new("biblatex"),
    lastpage: Name::new("lastpage"),
    editors: ["editor", "editora", "editorb", "editorc"]
        .map(|it| (Name::new(it), Name::new(&format!("{it}type")))),
});

/// biblatex's roles of editors that are variables in CSL.
const EDITOR_ROLES: [&str; 4] = ["director", "compiler", "organizer", "producer"];

/// How many letters each author gives to a label, by the number of authors.
const LABEL_LETTERS: [&[usize]; 4] = [&[4], &[2, 2], &[2, 1, 1], &[1, 1, 1, 1]];

enum ItemType {
    /// In the field `csl-type`, as for every item from CSL-JSON. Nothing is then guessed from other fields.
    Stated(Text),
    Mapped(&'static str),
}

pub(in crate::backend::csl) struct Item<'a> {
    forest: &'a mut Forest,
    entry: NodeId,
    /// Worked out when it is first needed. Most variables are in the same fields under every type.
    item_type: Option<ItemType>,
}

/// The fields that [`Item::fields`] can give, beside those called `csl-NAME`.
pub(super) fn printable_fields() -> impl Iterator<Item = &'static str> {
    let editors = NAMES.editors.map(|(list, _)| list);
    Variable::all().flat_map(Variable::mapped_fields).chain(editors).map(Name::local).chain(["eprint"])
}

/// Whether [`Item::fields`] may find the variable in a field that the table does not give for it.
pub(super) fn may_be_implied(
    variable: &str,
    has_field: impl Fn(&str) -> bool,
    may_be_thesis: impl Fn() -> bool,
) -> bool {
    let has = |name: Name| has_field(name.local());
    match variable {
        "genre" => may_be_thesis(),
        "volume-title" => has_field("maintitle"),
        "title-short" => has_field("title"),
        "URL" => has_field("eprint"),
        "editor" => NAMES.editors.iter().any(|&(list, _)| has(list)),
        _ => EDITOR_ROLES.contains(&variable) && NAMES.editors.iter().any(|&(_, role)| has(role)),
    }
}

impl<'a> Item<'a> {
    pub(in crate::backend::csl) fn new(forest: &'a mut Forest, entry: NodeId) -> Self {
        Item { forest, entry, item_type: None }
    }

    fn item_type(&mut self) -> &ItemType {
        let known = self.item_type.take().unwrap_or_else(|| match self.field_text(NAMES.csl_type) {
            Some(stated) => ItemType::Stated(stated),
            None => ItemType::Mapped(self.mapped_type()),
        });
        self.item_type.insert(known)
    }

    fn is_mapped(&mut self) -> bool {
        matches!(self.item_type(), ItemType::Mapped(_))
    }

    fn entry_type(&self) -> &'static str {
        self.forest.name(self.entry).map_or("", Name::local)
    }

    fn mapped_type(&mut self) -> &'static str {
        match csl_type_of(self.entry_type()) {
            "article-journal" => match self.field_text(NAMES.entrysubtype).as_deref() {
                Some("magazine") => "article-magazine",
                Some("newspaper") => "article-newspaper",
                _ => "article-journal",
            },
            "manuscript"
                if ["eventtitle", "eventdate", "venue"].iter().any(|it| self.field(it).is_some()) =>
            {
                "speech"
            }
            "document" => {
                self.forest.attribute(self.entry, NAMES.biblatex).map_or("document", |it| csl_type_of(it))
            }
            mapped => mapped,
        }
    }

    pub(in crate::backend::csl) fn csl_type(&mut self) -> &str {
        match self.item_type() {
            ItemType::Stated(name) => name,
            ItemType::Mapped(name) => name,
        }
    }

    fn field(&mut self, name: &str) -> Option<NodeId> {
        self.forest.child_named(self.entry, Name::new(name))
    }

    fn field_text(&mut self, name: Name) -> Option<Text> {
        self.forest.child_named(self.entry, name).map(|field| self.forest.string_value(field))
    }

    /// The fields that hold `variable`, in the order of printing. The entry itself stands for the kind of a thesis.
    pub(in crate::backend::csl) fn fields(&mut self, variable: &Variable) -> Fields {
        if let Some(own) = self.forest.child_named(self.entry, variable.own_field) {
            return smallvec![own];
        }
        let is_editor = || variable.name == "editor" || EDITOR_ROLES.contains(&variable.name);
        if variable.kind == VariableKind::Names && is_editor() && self.is_mapped() {
            return self.editors(variable.name).into_iter().collect();
        }
        for rule in &variable.rules {
            if !rule.is_for_any_type() && !rule.is_for(self.family_for(variable)) {
                continue;
            }
            let mut fields = Fields::new();
            for names in &rule.places {
                if let Some(field) = names.iter().find_map(|&name| self.forest.child_named(self.entry, name))
                {
                    fields.push(field);
                }
            }
            if !fields.is_empty() {
                return fields;
            }
        }
        if self.is_mapped() { self.implied(variable.name).into_iter().collect() } else { Fields::new() }
    }

    fn family_for(&mut self, variable: &Variable) -> Family {
        // A manual is a book, but its number is not that in a series.
        let is_manual = variable.kind == VariableKind::Number && self.entry_type() == "manual";
        if is_manual { Family::Other } else { Family::of(self.csl_type()) }
    }

    fn editors(&mut self, role: &str) -> Option<NodeId> {
        NAMES.editors.into_iter().find_map(|(list, role_field)| {
            let field = self.forest.child_named(self.entry, list)?;
            let stated = self.field_text(role_field);
            (stated.as_deref().filter(|it| EDITOR_ROLES.contains(it)).unwrap_or("editor") == role)
                .then_some(field)
        })
    }

    /// The field that gives a variable for which a .bib entry has none.
    fn implied(&mut self, variable: &str) -> Option<NodeId> {
        match variable {
            "genre" => (self.csl_type() == "thesis").then_some(self.entry),
            "volume-title" => self.field("maintitle").and_then(|_| match Family::of(self.csl_type()) {
                Family::Book => self.field("title"),
                _ => self.field("booktitle"),
            }),
            "title-short" => {
                let title = self.field("title")?;
                (self.field("subtitle").is_some() || self.forest.string_value(title).contains(": "))
                    .then_some(title)
            }
            "URL" => {
                let archive = self.field("eprinttype").or_else(|| self.field("archiveprefix"))?;
                let archive = self.forest.string_value(archive).to_lowercase();
                self.field("eprint")
                    .filter(|_| matches!(&*archive, "arxiv" | "jstor" | "pubmed" | "googlebooks" | "hdl"))
            }
            _ => None,
        }
    }

    fn fields_named(&mut self, variable: &str) -> Fields {
        Variable::named(variable).map(|variable| self.fields(variable)).unwrap_or_default()
    }

    /// The variable as TeX, without its fonts.
    pub(in crate::backend::csl) fn text(&mut self, variable: &Variable) -> Text {
        match (&self.fields(variable)[..], variable.name) {
            ([], "citation-key") => {
                let key = self.forest.attribute(self.entry, Name::new("id")).cloned().unwrap_or_default();
                plain(&key).into()
            }
            ([], "citation-label") => self.label().into(),
            ([], "page-first") => {
                let pages = self.fields_named("page").first().map(|&it| self.text_of(it)).unwrap_or_default();
                pages.share(pages.split(['–', '-', ',', '&']).next().unwrap_or_default().trim())
            }
            ([], _) => Text::default(),
            ([field], _) if *field == self.entry => self.entry_type().into(),
            ([field], _) => self.text_of(*field),
            (fields, name) => {
                let texts: Vec<String> =
                    fields.iter().map(|&field| self.text_of(field).to_string()).collect();
                texts.join(if name == "volume" { "." } else { ", " }).into()
            }
        }
    }

    fn text_of(&mut self, field: NodeId) -> Text {
        let text = self.forest.string_value(field);
        // The tree has no dash between the two ends of a range of pages.
        let Some(last) = self.forest.child_named(field, NAMES.lastpage) else { return text };
        let last = self.forest.string_value(last);
        self.forest.compose(|_, range| range.extend([text.strip_suffix(&*last).unwrap_or(&text), "–", &last]))
    }

    pub(in crate::backend::csl) fn date(&mut self, variable: &Variable) -> Option<DatePoints> {
        let fields = self.fields(variable);
        DatePoints::read(self.forest, &fields)
    }

    /// Letters of the family names and two digits of the year: Berg04, BeDa04.
    fn label(&mut self) -> String {
        let list = ["author", "editor", "translator"]
            .into_iter()
            .find_map(|it| self.fields_named(it).first().copied());
        let (mut families, name) = (Vec::new(), Name::new("name"));
        let mut next = list.and_then(|list| self.forest.child_named(list, name));
        while let Some(current) = next.filter(|_| families.len() < LABEL_LETTERS.len()) {
            let person = self.forest.first_child(current).unwrap_or(current);
            families.push(self.forest.child_named(person, Name::new("last")).unwrap_or(person));
            next = self.forest.sibling_named(current, name);
        }
        if families.is_empty() {
            families.extend(self.fields_named("title").first());
        }
        let mut label = String::new();
        for (&family, &count) in families.iter().zip(LABEL_LETTERS[families.len().saturating_sub(1)]) {
            let family = self.forest.string_value(family);
            label.extend(tex::plain_text(&family).chars().filter(|it| it.is_alphanumeric()).take(count));
        }
        let year = Variable::named("issued").and_then(|issued| self.date(issued)?.year());
        label + &year.map(|year| format!("{:02}", year.abs() % 100)).unwrap_or_default()
    }
}
