//! The entries of one bibliography, and views of an entry and of a field.

use std::borrow::Cow;
use std::sync::Arc;

use super::request::Request;
use super::resolve::resolve;
use super::scan::{BibFiles, ScanPath};
use super::select::{CROSSREF, EntryRecord, EntryTable, FieldRecord, select};
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::source::Source;

/// The entries of one bibliography, chosen and completed by BibTeX's rules. Values stay in the files, and are
/// expanded when they are read.
#[derive(Debug, Default)]
pub(crate) struct Database {
    pub(super) files: BibFiles,
    /// All entries that were read, including parents that are not listed.
    pub(super) table: EntryTable,
    /// The indices of the records that make the bibliography, in the order of citation.
    pub(super) listed: Vec<usize>,
}

impl Database {
    /// Reads what `request` asks for. It fails only at a limit; all other problems go to `report`.
    pub(crate) fn read(
        sources: &[Arc<Source>],
        request: &Request,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        Database::read_by(ScanPath::Fast, sources, request, report)
    }

    pub(super) fn read_by(
        path: ScanPath,
        sources: &[Arc<Source>],
        request: &Request,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let mut selected = select(sources, request, path, report)?;
        let listed = resolve(&mut selected, request, report)?;
        Ok(Database { files: selected.files, table: selected.table, listed })
    }

    /// How many entries the bibliography has.
    pub(crate) fn len(&self) -> usize {
        self.listed.len()
    }

    /// The entry at this position in the order of citation.
    pub(crate) fn entry(&self, index: usize) -> Entry<'_> {
        Entry { database: self, record: &self.table.records[self.listed[index]] }
    }

    pub(crate) fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        (0..self.len()).map(|index| self.entry(index))
    }

    /// The types of the entries that were read, each once and in lower case.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = &str> {
        self.table.types.spellings()
    }

    /// The names of the fields that were read, in lower case and in the order of their numbers.
    pub(crate) fn field_names(&self) -> impl Iterator<Item = &str> {
        self.table.field_names.spellings()
    }

    /// The values of all `@preamble` commands, joined.
    pub(crate) fn preamble(&self) -> Vec<u8> {
        let mut text = Vec::new();
        for (_, value) in &self.files.preambles {
            self.files.expand(value, &mut text);
        }
        text
    }

    /// What the string `name` stands for after the last file.
    pub(crate) fn string(&self, name: &str) -> Option<&[u8]> {
        self.files.strings.last_text(name.as_bytes())
    }
}

/// One entry of a [`Database`].
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    database: &'a Database,
    record: &'a EntryRecord,
}

impl<'a> Entry<'a> {
    /// The key, spelt as it is cited.
    pub(crate) fn key_bytes(self) -> &'a [u8] {
        &self.record.key
    }

    pub(crate) fn key(self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.key_bytes())
    }

    /// The entry's type, in lower case.
    pub(crate) fn kind(self) -> &'a str {
        self.database.table.types.spelling(self.record.entry_type)
    }

    pub(crate) fn kind_bytes(self) -> &'a [u8] {
        self.database.table.types.bytes(self.record.entry_type)
    }

    pub(crate) fn database(self) -> &'a Database {
        self.database
    }

    /// Where the entry starts: from the `@` to the end of the key.
    pub(crate) fn place(self) -> Place {
        self.database.files.place(self.record.heading())
    }

    /// The entry's own fields in the order typed, then the inherited ones. No name comes twice.
    pub(crate) fn fields(self) -> impl ExactSizeIterator<Item = Field<'a>> {
        self.database.table.fields_of(self.record).iter().map(move |record| Field { entry: self, record })
    }

    /// The field with this name, which must be in lower case.
    pub(crate) fn field(self, name: &str) -> Option<Field<'a>> {
        self.fields().find(|field| field.name() == name)
    }
}

/// One field of an [`Entry`].
#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    entry: Entry<'a>,
    record: &'a FieldRecord,
}

impl<'a> Field<'a> {
    /// The field's name, in lower case.
    pub(crate) fn name(self) -> &'a str {
        self.entry.database.table.field_names.spelling(self.record.name)
    }

    /// The position of the field's name in [`Database::field_names`].
    pub(crate) fn number(self) -> usize {
        self.record.name as usize
    }

    /// Where the field stands: from its name to the end of its value.
    pub(crate) fn place(self) -> Place {
        self.entry.database.files.place(self.record.span())
    }

    /// Appends the value: strings expanded, parts joined, white space trimmed and made single.
    #[inline(always)]
    pub(crate) fn write(self, out: &mut Vec<u8>) {
        match self.parent_key() {
            Some(key) => out.extend_from_slice(key),
            None => self.entry.database.files.expand_trimmed(&self.record.value, out),
        }
    }

    /// Whether [`Field::write`] would append nothing.
    pub(crate) fn is_empty(self) -> bool {
        self.parent_key().is_none() && self.entry.database.files.is_blank(&self.record.value)
    }

    /// Whether `test` holds for a text or a string in the value, with its white space as typed.
    pub(crate) fn any_part(self, test: impl Fn(&[u8]) -> bool) -> bool {
        self.entry.database.files.any_part(&self.record.value, test)
    }

    /// The text that [`Field::write`] appends. It is borrowed if the file has exactly that text.
    pub(crate) fn value(self) -> Cow<'a, str> {
        if let Some(bytes) =
            self.parent_key().or_else(|| self.entry.database.files.verbatim(&self.record.value))
        {
            return std::str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed);
        }
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
            .into()
    }

    /// The value of a `crossref` field. A style passes it to `\cite`, so it must be spelt as the parent's `\bibitem` is.
    fn parent_key(self) -> Option<&'a [u8]> {
        let parent = self.entry.record.parent.filter(|_| self.record.name == CROSSREF)?;
        Some(
            self.entry.record.mistaken_key.as_ref().unwrap_or(&self.entry.database.table.records[parent].key),
        )
    }
}
