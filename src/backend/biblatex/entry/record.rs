//! One entry, and its values.

use std::rc::Rc;

use super::annotations::Annotation;
use super::dates::DateMarks;
use super::names::NameList;
use crate::backend::biblatex::control::{FieldId, LocalOptions, UniquenessTests};
use crate::bib::{EditableField, Span};

/// A field's value. Inheriting it shares it.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    Text(Rc<str>),
    /// The items of a list, or of a field with commas such as `keywords`.
    Items(Rc<[String]>),
    Names(Rc<NameList>),
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) id: FieldId,
    pub(crate) value: Value,
    /// Where it was typed, which may be in another entry.
    pub(crate) span: Span,
}

/// A set of fields that may also hold some that were never added. Templates mostly ask for fields that an entry
/// lacks, and this answers them without a search.
#[derive(Clone, Debug, Default)]
struct FieldFilter([u64; 4]);

impl FieldFilter {
    fn word_and_bit(&self, id: FieldId) -> (usize, u64) {
        (id.number() / 64 % self.0.len(), 1 << (id.number() % 64))
    }

    fn add(&mut self, id: FieldId) {
        let (word, bit) = self.word_and_bit(id);
        self.0[word] |= bit;
    }

    fn may_have(&self, id: FieldId) -> bool {
        let (word, bit) = self.word_and_bit(id);
        self.0[word] & bit != 0
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub(crate) key: String,
    /// In lower case.
    pub(crate) entry_type: String,
    pub(crate) span: Span,
    /// In the order of their ids.
    pub(super) fields: Vec<Field>,
    possible_fields: FieldFilter,
    /// The fields that the data model lacks. Only tool mode keeps them.
    pub(crate) other_fields: Vec<EditableField>,
    pub(crate) options: LocalOptions,
    /// What is known of a date beside its parts, with its position among the model's dates.
    pub(super) dates: Vec<(usize, DateMarks)>,
    pub(crate) annotations: Vec<Annotation>,
    /// Whether a field, an item or a name of it is taken from an `@xdata` entry.
    pub(crate) has_xdata_parts: bool,
    /// Inherited fields, each with the tests of uniqueness in which it does not count.
    pub(crate) uncounted_fields: Vec<(FieldId, UniquenessTests)>,
    /// The key of the entry that it is a copy of, if it stands in another entry's `related`.
    pub(crate) copy_of: Option<String>,
    /// Whether it is listed only because enough entries have it for their `crossref`.
    pub(crate) is_crossref_source: bool,
    pub(crate) is_xref_source: bool,
    /// Whether a source map has made it with `entrynocite`.
    pub(crate) is_nocited_by_map: bool,
}

impl Entry {
    pub(crate) fn new(key: String, entry_type: String, span: Span) -> Self {
        Entry { key, entry_type, span, ..Entry::default() }
    }

    pub(crate) fn fields(&self) -> &[Field] {
        &self.fields
    }

    fn position(&self, id: FieldId) -> Result<usize, usize> {
        self.fields.binary_search_by_key(&id, |field| field.id)
    }

    pub(crate) fn field(&self, id: FieldId) -> Option<&Field> {
        if !self.possible_fields.may_have(id) {
            return None;
        }
        self.position(id).ok().map(|at| &self.fields[at])
    }

    pub(crate) fn has(&self, id: FieldId) -> bool {
        self.field(id).is_some()
    }

    pub(crate) fn text(&self, id: FieldId) -> Option<&str> {
        if let Value::Text(text) = &self.field(id)?.value { Some(text) } else { None }
    }

    /// The text, unless it is empty or `0`. biber takes both for no value in most places.
    pub(crate) fn filled(&self, id: FieldId) -> Option<&str> {
        self.text(id).filter(|text| !matches!(*text, "" | "0"))
    }

    /// The items of a list. There are none if the entry lacks it.
    pub(crate) fn items(&self, id: FieldId) -> &[String] {
        if let Some(Field { value: Value::Items(items), .. }) = self.field(id) { items } else { &[] }
    }

    pub(crate) fn names(&self, id: FieldId) -> Option<&NameList> {
        if let Value::Names(names) = &self.field(id)?.value { Some(names) } else { None }
    }

    pub(crate) fn name_lists(&self) -> impl Iterator<Item = (FieldId, &NameList)> {
        self.fields.iter().filter_map(|field| {
            if let Value::Names(names) = &field.value { Some((field.id, &**names)) } else { None }
        })
    }

    /// Where messages about a field point: to the field if the entry has it, and else to the entry.
    pub(crate) fn span_of(&self, id: FieldId) -> Span {
        self.field(id).map_or(self.span, |field| field.span)
    }

    /// Adds a field, or replaces the one with its id.
    pub(crate) fn put(&mut self, field: Field) {
        self.possible_fields.add(field.id);
        match self.position(field.id) {
            Ok(at) => self.fields[at] = field,
            Err(at) => self.fields.insert(at, field),
        }
    }

    pub(crate) fn set(&mut self, id: FieldId, value: Value) {
        self.put(Field { id, value, span: self.span_of(id) });
    }

    pub(crate) fn remove(&mut self, id: FieldId) {
        self.fields.retain(|field| field.id != id);
    }

    pub(crate) fn is_set(&self) -> bool {
        self.entry_type == "set"
    }

    pub(crate) fn date_marks(&self, date: usize) -> DateMarks {
        self.dates.iter().find(|(other, _)| *other == date).map(|(_, marks)| *marks).unwrap_or_default()
    }

    /// The dates that have marks, in the model's order.
    pub(crate) fn dates(&self) -> &[(usize, DateMarks)] {
        &self.dates
    }

    pub(crate) fn date_marks_mut(&mut self, date: usize) -> &mut DateMarks {
        let at = self.dates.binary_search_by_key(&date, |(other, _)| *other).unwrap_or_else(|at| {
            self.dates.insert(at, (date, DateMarks::default()));
            at
        });
        &mut self.dates[at].1
    }
}
