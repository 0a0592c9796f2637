//! The types and variables that the entries of one list can have.

use ahash::AHashSet;
use memchr::memmem;

use super::item::{may_be_implied, printable_fields};
use super::types::csl_type_of;
use super::variables::{Variable, VariableKind};
use crate::bib::{Database, Entry};
use crate::field::biblatex::STAND_INS;

/// It is made from the names of the fields alone, so it may hold a type or a variable that no entry has. It never
/// lacks one.
pub(crate) struct Inventory<'a> {
    database: &'a Database,
    is_for_latex: bool,
    /// None if an entry's type is not known until its fields are parsed.
    types: Option<AHashSet<String>>,
    fields: AHashSet<String>,
}

impl<'a> Inventory<'a> {
    pub(crate) fn of(database: &'a Database, is_for_latex: bool) -> Self {
        // The tree spells a field's name with `_` for the characters that XML does not allow.
        let in_tree = |name: &str| name.replace(|it: char| !it.is_ascii_alphanumeric() && it != '-', "_");
        let mut fields: AHashSet<String> = database.field_names().map(in_tree).collect();
        for (derived, stand_in) in STAND_INS {
            if fields.contains(stand_in) {
                fields.insert(derived.to_owned());
            }
        }
        Inventory { database, is_for_latex, types: types_in(database, &fields), fields }
    }

    /// Whether anything can cite an entry by its names and year. Outside LaTeX, only a `\cite` in a field does.
    pub(in crate::backend::csl) fn needs_labels(&self) -> bool {
        let finder = memmem::Finder::new("cite");
        let may_cite = |text: &[u8]| finder.find(text).is_some();
        if self.is_for_latex || may_cite(&self.database.preamble()) {
            return true;
        }
        let printable: AHashSet<&str> = printable_fields().collect();
        let is_printable = |name: &str| name.starts_with("csl-") || printable.contains(name);
        let by_number: Vec<bool> = self.database.field_names().map(is_printable).collect();
        let mut fields = self.database.entries().flat_map(Entry::fields);
        fields.any(|field| by_number[field.number()] && field.any_part(may_cite))
    }

    /// Whether an entry's type is one of `types`, if the answer is the same for all entries.
    pub(in crate::backend::csl) fn has_type(&self, types: &str) -> Option<bool> {
        let own = self.types.as_ref()?;
        match own.iter().filter(|&own| types.split_ascii_whitespace().any(|name| name == own)).count() {
            0 => Some(false),
            listed => (listed == own.len()).then_some(true),
        }
    }

    /// Whether the variable is surely empty in every entry.
    pub(in crate::backend::csl) fn lacks(&self, variable: &str) -> bool {
        let Some(variable) = Variable::named(variable) else { return true };
        let has_field = |name: &str| self.fields.contains(name);
        let may_have = variable.kind == VariableKind::Computed
            || variable.name == "citation-number"
            || variable.all_fields().any(|field| has_field(field.local()))
            || may_be_implied(variable.name, has_field, || self.has_type("thesis") != Some(false));
        !may_have
    }
}

fn types_in(database: &Database, fields: &AHashSet<String>) -> Option<AHashSet<String>> {
    let (mut types, mut mapped) = (AHashSet::new(), AHashSet::new());
    let may_be_stated = fields.contains("csl-type");
    for entry in database.entries() {
        match may_be_stated.then(|| stated_type(entry)).flatten() {
            Some(stated) if is_plain_word(&stated) => drop(types.insert(stated)),
            Some(_) => return None,
            None => drop(mapped.insert(csl_type_of(entry.kind()))),
        }
    }
    // These follow from a field of the entry.
    if mapped.contains("article-journal") && fields.contains("entrysubtype") {
        mapped.extend(["article-magazine", "article-newspaper"]);
    }
    if mapped.contains("manuscript") {
        mapped.insert("speech");
    }
    types.extend(mapped.into_iter().map(String::from));
    Some(types)
}

fn stated_type(entry: Entry<'_>) -> Option<String> {
    entry.field("csl-type").filter(|field| !field.is_empty()).map(|field| field.value().into_owned())
}

/// Whether the tree holds `value` just as it was typed.
fn is_plain_word(value: &str) -> bool {
    value.split(['-', '_']).all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_lowercase()))
}
