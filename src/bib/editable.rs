//! An entry that owns its text, so that a back end can change it or make a new one.

use super::span::Span;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct EditableEntry {
    /// The key, exactly as typed.
    pub(crate) key: String,
    /// The entry's type, in lower case.
    pub(crate) entry_type: String,
    /// The fields in the order typed, each name once. Empty ones are kept.
    pub(crate) fields: Vec<EditableField>,
    /// Where messages about the entry point: from the `@` to the end of the key.
    pub(crate) span: Span,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct EditableField {
    /// The field's name, in lower case.
    pub(crate) name: String,
    /// TeX text, with strings expanded, parts joined, and white space trimmed and made single.
    pub(crate) value: String,
    /// Where messages about the field point: from its name to the end of its value.
    pub(crate) span: Span,
}

impl EditableEntry {
    pub(crate) fn field(&self, name: &str) -> Option<&EditableField> {
        self.fields.iter().find(|field| field.name == name)
    }

    pub(crate) fn field_mut(&mut self, name: &str) -> Option<&mut EditableField> {
        self.fields.iter_mut().find(|field| field.name == name)
    }

    pub(crate) fn value(&self, name: &str) -> Option<&str> {
        self.field(name).map(|field| field.value.as_str())
    }

    /// Changes the value of a field, or adds the field. Messages about an added field point to the entry.
    pub(crate) fn set(&mut self, name: &str, value: impl Into<String>) {
        let value = value.into();
        match self.field_mut(name) {
            Some(field) => field.value = value,
            None => self.fields.push(EditableField { name: name.to_owned(), value, span: self.span }),
        }
    }

    pub(crate) fn remove(&mut self, name: &str) -> Option<EditableField> {
        let position = self.fields.iter().position(|field| field.name == name)?;
        Some(self.fields.remove(position))
    }
}
