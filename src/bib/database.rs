//! The cited entries of some .bib files, and views of an entry and of a field.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::macros::Macros;
use super::names::Names;
use super::value::{self, RawValue};
use crate::diagnostic::Place;
use crate::source::Source;

/// Some bytes of one of the files. Spans compare in reading order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub(super) file: u32,
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Span {
    pub(super) fn new(file: u32, range: Range<usize>) -> Self {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FieldRecord {
    pub(super) name: u32,
    pub(super) name_start: u32,
    pub(super) value: RawValue,
}

#[derive(Debug)]
pub(super) struct EntryRecord {
    /// As cited, or else as typed.
    pub(super) key: Box<[u8]>,
    pub(super) typed_key: Span,
    pub(super) kind: u32,
    /// From the `@` to the closing delimiter, or to the end of the last sound field.
    pub(super) text: Span,
    /// The closing delimiter that `text` lacks, if the entry is broken.
    pub(super) unclosed: Option<u8>,
    /// In [`Database::fields`].
    pub(super) fields: Range<usize>,
    /// The index of the entry that the `crossref` field names, while it has that field.
    pub(super) parent: Option<usize>,
    /// The key that `crossref` names, as cited, where BibTeX takes another entry for that absent one.
    pub(super) mistaken_key: Option<Box<[u8]>>,
    /// Whether it stands before all the entries that refer to it, where BibTeX does not look.
    pub(super) is_early_parent: bool,
}

/// The number of the field `crossref`.
pub(super) const CROSSREF: u32 = 0;

#[derive(Debug, Default)]
pub(crate) struct Database {
    pub(super) sources: Vec<Arc<Source>>,
    pub(super) field_names: Names,
    pub(super) kinds: Names,
    pub(super) macros: Macros,
    pub(super) fields: Vec<FieldRecord>,
    /// All that were read, unlisted parents too.
    pub(super) records: Vec<EntryRecord>,
    /// The indices of the records that make the bibliography.
    pub(super) listed: Vec<usize>,
    /// Each `@preamble` command, and its value.
    pub(super) preambles: Vec<(Span, RawValue)>,
    /// Comments and odd spaces inside commands that were read, in reading order. BibTeX stumbles over them.
    pub(super) asides: Vec<Span>,
}

impl Database {
    /// How many entries the bibliography has.
    pub(crate) fn len(&self) -> usize {
        self.listed.len()
    }

    /// By its place in the order of citation.
    pub(crate) fn entry(&self, index: usize) -> Entry<'_> {
        Entry { database: self, record: &self.records[self.listed[index]] }
    }

    pub(crate) fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        (0..self.len()).map(|index| self.entry(index))
    }

    /// The types of the entries that were read, each once and in lower case.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = &str> {
        self.kinds.spellings()
    }

    /// The names of the fields that were read, in lower case and in the order of their numbers.
    pub(crate) fn field_names(&self) -> impl Iterator<Item = &str> {
        self.field_names.spellings()
    }

    /// The values of all `@preamble` commands, joined.
    pub(crate) fn preamble(&self) -> Vec<u8> {
        let mut text = Vec::new();
        self.preambles.iter().for_each(|(_, value)| value::expand(self, value, &mut text));
        text
    }

    /// What the string `name` stands for after the last file.
    pub(crate) fn string(&self, name: &str) -> Option<&[u8]> {
        let end = Span { file: u32::MAX, ..Span::default() };
        Some(&self.macros.definitions[self.macros.find(name.as_bytes(), end)?].text)
    }

    pub(super) fn bytes(&self, span: Span) -> &[u8] {
        &self.sources[span.file as usize].bytes()[span.range()]
    }

    pub(super) fn place(&self, span: Span) -> Place {
        self.sources[span.file as usize].place(span.range())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub(super) database: &'a Database,
    pub(super) record: &'a EntryRecord,
}

impl<'a> Entry<'a> {
    /// Spelt as it is cited.
    pub(crate) fn key_bytes(self) -> &'a [u8] {
        &self.record.key
    }

    pub(crate) fn key(self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.key_bytes())
    }

    /// Its type, in lower case.
    pub(crate) fn kind(self) -> &'a str {
        self.database.kinds.spelling(self.record.kind)
    }

    pub(crate) fn kind_bytes(self) -> &'a [u8] {
        self.database.kinds.bytes(self.record.kind)
    }

    pub(crate) fn database(self) -> &'a Database {
        self.database
    }

    /// Of its head, from the `@` to the key.
    pub(crate) fn place(self) -> Place {
        self.database.place(Span { end: self.record.typed_key.end, ..self.record.text })
    }

    /// Each once: its own in the order typed, then the inherited ones.
    pub(crate) fn fields(self) -> impl ExactSizeIterator<Item = Field<'a>> {
        self.database.fields[self.record.fields.clone()]
            .iter()
            .map(move |record| Field { entry: self, record })
    }

    /// `name` is in lower case.
    pub(crate) fn field(self, name: &str) -> Option<Field<'a>> {
        self.fields().find(|field| field.name() == name)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    entry: Entry<'a>,
    pub(super) record: &'a FieldRecord,
}

impl<'a> Field<'a> {
    /// In lower case.
    pub(crate) fn name(self) -> &'a str {
        self.entry.database.field_names.spelling(self.record.name)
    }

    /// Small, and the same for all fields of one name.
    pub(crate) fn number(self) -> usize {
        self.record.name as usize
    }

    /// From its name to the end of its value.
    pub(crate) fn place(self) -> Place {
        self.entry.database.place(Span { start: self.record.name_start, ..self.record.value.span })
    }

    /// Appends the value: strings expanded, parts joined, white space trimmed and made single.
    pub(crate) fn write(self, out: &mut Vec<u8>) {
        match self.parent_key() {
            Some(key) => out.extend_from_slice(key),
            None => value::expand_trimmed(self.entry.database, &self.record.value, out),
        }
    }

    /// Whether [`Field::write`] would append nothing.
    pub(crate) fn is_empty(self) -> bool {
        self.parent_key().is_none() && value::is_blank(self.entry.database, &self.record.value)
    }

    /// What [`Field::write`] appends, borrowed where the file has it so.
    pub(crate) fn value(self) -> Cow<'a, str> {
        if let Some(bytes) =
            self.parent_key().or_else(|| value::verbatim(self.entry.database, &self.record.value))
        {
            return std::str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed);
        }
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
            .into()
    }

    /// A style passes `crossref` to `\cite`, so it must be spelt as the parent's `\bibitem` is.
    fn parent_key(self) -> Option<&'a [u8]> {
        let parent = self.entry.record.parent.filter(|_| self.record.name == CROSSREF)?;
        Some(self.entry.record.mistaken_key.as_ref().unwrap_or(&self.entry.database.records[parent].key))
    }
}
