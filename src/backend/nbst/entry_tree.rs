//! The tree of a database. An entry's fields, and a field's content, are read when a style first asks for them.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

use ahash::{AHashMap, AHashSet};

use super::field_nodes;
use super::prefetch::{FEWEST_ENTRIES, Prefetcher};
use super::tree_names::NAMES;
use crate::bib::{Database, Entry, Field};
use crate::diagnostic::{Diagnostic, Level, Place, Report, Seen};
use crate::engine::tree::{Discard, DocumentNames, Name, Outline, Parts, Recording, Sink};
use crate::field::biblatex::{self, Derived, STAND_INS};
use crate::field::{FieldKind, LANGUAGE_FIELDS, entry_language};
use crate::lang::Language;
use crate::limits::Limits;

/// Names an entry or field whose content is left for later. The engine holds it as a packed `u64`, its token.
/// Sorting these gives document order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PartId {
    entry: u32,
    /// The position of the field in the entry, or `None` for the entry itself.
    field: Option<u32>,
}

impl PartId {
    fn pack(self) -> u64 {
        u64::from(self.entry) << 32 | u64::from(self.field.map_or(0, |field| field + 1))
    }

    fn unpack(token: u64) -> Self {
        PartId { entry: (token >> 32) as u32, field: (token as u32).checked_sub(1) }
    }
}

/// What follows from a field's name, worked out once for all the fields of that name.
#[derive(Clone, Copy)]
struct FieldInfo {
    element: Name,
    kind: FieldKind,
    role: FieldRole,
    /// Whether the style names the field, so that it is worth parsing before the style asks.
    is_likely_read: bool,
}

/// What a field does for its entry, beside having an element.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FieldRole {
    Ordinary,
    /// It names the entry's language. Of several such fields, the one with the lowest rank counts.
    Language {
        rank: usize,
    },
    Type,
    /// A biblatex field that gives a missing BibTeX field, as `date` gives `year`.
    StandIn,
}

impl FieldInfo {
    fn of(name: &str, names: &DocumentNames, likely_read: &AHashSet<Name>) -> Self {
        let role = match name {
            _ if let Some(rank) = LANGUAGE_FIELDS.iter().position(|&it| it == name) => {
                FieldRole::Language { rank }
            }
            "type" => FieldRole::Type,
            _ if STAND_INS.iter().any(|pair| pair.1 == name) => FieldRole::StandIn,
            _ => FieldRole::Ordinary,
        };
        let element = element_name(name, names);
        FieldInfo { element, kind: FieldKind::of(name), role, is_likely_read: likely_read.contains(&element) }
    }
}

/// A database as the tree that nbst styles read: `mlbiblio`, an element for each entry, and one for each field.
pub(crate) struct EntryTree {
    database: Arc<Database>,
    limits: Limits,
    /// Owns the element names of the database's entry types and fields.
    names: DocumentNames,
    /// The fields to parse as soon as their entry is read.
    likely_read: AHashSet<Name>,
    prefetcher: Option<RefCell<Prefetcher>>,
    /// Indexed by the number that the database gives each field name.
    field_infos: Vec<OnceCell<FieldInfo>>,
    /// The index of each entry, built when a message first needs it.
    by_key: OnceCell<AHashMap<String, usize>>,
    /// These parts are read again to report their messages, which takes less memory than keeping the messages.
    parts_with_messages: RefCell<Vec<PartId>>,
    /// Scratch space for parsing fields.
    buffer: RefCell<String>,
    entries_parsed: Cell<usize>,
    fields_parsed: Cell<usize>,
}

impl Parts for EntryTree {
    fn write(&self, token: Option<u64>, out: &mut dyn Outline) -> Result<(), Diagnostic> {
        match token.map(PartId::unpack) {
            None => self.write_root(out),
            Some(PartId { entry, field: None }) => self.write_entry(entry, out),
            Some(PartId { entry, field: Some(field) }) => return self.write_field(entry, field, out),
        }
        Ok(())
    }

    fn records(&self) -> usize {
        self.database.len()
    }
}

impl EntryTree {
    pub(crate) fn new(database: Arc<Database>, limits: Limits) -> Self {
        EntryTree {
            field_infos: database.field_names().map(|_| OnceCell::new()).collect(),
            database,
            limits,
            names: DocumentNames::default(),
            likely_read: AHashSet::new(),
            prefetcher: None,
            by_key: OnceCell::new(),
            parts_with_messages: RefCell::default(),
            buffer: RefCell::default(),
            entries_parsed: Cell::new(0),
            fields_parsed: Cell::new(0),
        }
    }

    /// For a style that will read all entries. If there are many, the fields in `likely_read` are parsed with their
    /// entry, on a second thread if there is one.
    pub(crate) fn with_prefetching(mut self, likely_read: impl FnOnce() -> AHashSet<Name>) -> Self {
        if self.database.len() < FEWEST_ENTRIES {
            return self;
        }
        self.likely_read = likely_read();
        if !crate::limits::may_use_threads() {
            return self;
        }
        let (database, limits) = (Arc::clone(&self.database), self.limits);
        let (names, likely_read) = (self.names.clone(), self.likely_read.clone());
        let prefetcher = Prefetcher::start(database.len(), move || {
            let tree = EntryTree { likely_read, names, ..EntryTree::new(database, limits) };
            move |entry, out: &mut Recording| tree.write_fields(entry, out)
        });
        EntryTree { prefetcher: prefetcher.map(RefCell::new), ..self }
    }

    /// Where an entry's field, or its stand-in, was typed. Without such a field, where the entry was typed.
    pub(crate) fn place(&self, key: &str, field: Option<&str>) -> Option<Place> {
        let keys = || self.database.entries().map(|entry| entry.key().into_owned()).zip(0..).collect();
        let entry = self.database.entry(*self.by_key.get_or_init(keys).get(key)?);
        let stand_in = |name| entry.field(STAND_INS.iter().find(|pair| pair.0 == name)?.1);
        let field = field.and_then(|name| entry.field(name).or_else(|| stand_in(name)));
        Some(field.map_or_else(|| entry.place(), Field::place))
    }

    /// Reports the messages of the parts read so far. They come in document order, whatever the order of reading.
    pub(crate) fn take_messages(&self, report: &mut Report) {
        let mut tokens = self.parts_with_messages.take();
        tokens.sort_unstable();
        tokens.dedup();
        // An inherited field is read once for each entry that inherits it, but is reported only once.
        let mut seen = Seen::default();
        for token in tokens {
            let entry = self.database.entry(token.entry as usize);
            let messages = match token.field {
                None => self.language(entry).err().into_iter().collect(),
                Some(position) => self.write_content(entry, position, &mut Discard),
            };
            let is_new = |it: &Diagnostic| seen.is_new((it.file(), it.line(), it.column(), it.message()));
            // A fatal message has already been reported, as the reason why the run ended.
            report.extend(messages.into_iter().filter(|it| it.level() < Level::Fatal).filter(is_new));
        }
    }

    /// How many entries and fields have been parsed.
    pub(crate) fn parsed(&self) -> (usize, usize) {
        (self.entries_parsed.get(), self.fields_parsed.get())
    }

    fn info(&self, field: Field<'_>) -> FieldInfo {
        *self.field_infos[field.number()]
            .get_or_init(|| FieldInfo::of(field.name(), &self.names, &self.likely_read))
    }

    fn write_root(&self, out: &mut dyn Outline) {
        out.start_element(NAMES.mlbiblio);
        let preamble = self.database.preamble();
        if !preamble.is_empty() {
            out.attribute(NAMES.preamble, &String::from_utf8_lossy(&preamble));
        }
        let mut elements = AHashMap::new();
        let names_languages = self.database.field_names().any(|name| LANGUAGE_FIELDS.contains(&name));
        for (entry, index) in self.database.entries().zip(0..) {
            let (kind, token) = (standard_type(entry), PartId { entry: index, field: None });
            out.start_element(*elements.entry(kind).or_insert_with(|| element_name(kind, &self.names)));
            out.attribute(NAMES.id, &entry.key());
            let language = if names_languages { self.language(entry) } else { Ok(Language::ENGLISH) };
            let language = language.inspect_err(|_| self.parts_with_messages.borrow_mut().push(token));
            out.attribute(NAMES.language, language.unwrap_or(Language::ENGLISH).name());
            if kind != entry.kind() {
                out.attribute(NAMES.biblatex, entry.kind());
            }
            out.end_element_later(token.pack());
        }
        out.end_element();
    }

    /// The language of an entry. English is the default.
    fn language(&self, entry: Entry<'_>) -> Result<Language, Diagnostic> {
        let ranked = entry.fields().filter_map(|field| match self.info(field).role {
            FieldRole::Language { rank } if !field.is_empty() => Some((rank, field)),
            _ => None,
        });
        let Some((_, field)) = ranked.min_by_key(|&(rank, _)| rank) else { return Ok(Language::ENGLISH) };
        entry_language(&field.value()).map_err(|warning| warning.at(field.place()).with_key(entry.key()))
    }

    fn write_entry(&self, index: u32, out: &mut dyn Outline) {
        self.entries_parsed.update(|count| count + 1);
        let is_written =
            self.prefetcher.as_ref().is_some_and(|it| it.borrow_mut().write_if_ready(index, out));
        if !is_written {
            self.write_fields(index, out);
        }
    }

    /// Writes an element for each field. The content of a field is left for later if the style is unlikely to read
    /// it, or if it causes a message. Empty fields are left out, and so is a `type` that only repeats the entry's.
    fn write_fields(&self, index: u32, out: &mut dyn Outline) {
        let entry = self.database.entry(index as usize);
        for (position, field) in (0..).zip(entry.fields()) {
            let FieldInfo { element, kind, role, is_likely_read } = self.info(field);
            let value = is_likely_read.then(|| field.value());
            if value.as_ref().map_or_else(|| field.is_empty(), |value| value.is_empty())
                || role == FieldRole::Type && biblatex::is_type_key(standard_type(entry), &field.value())
            {
                continue;
            }
            let token = PartId { entry: index, field: Some(position) };
            out.start_element(element);
            field_nodes::write_attributes(
                kind,
                || value.as_deref().map_or_else(|| field.value(), Cow::from),
                out,
            );
            match &value {
                Some(value) => {
                    out.end_element_with(token.pack(), &|out| self.write_value(kind, value, out).is_empty())
                }
                None => out.end_element_later(token.pack()),
            }
            if role == FieldRole::StandIn {
                self.write_derived(field, token, out);
            }
        }
    }

    /// Writes the fields that the entry lacks and `stand_in` gives.
    fn write_derived(&self, stand_in: Field<'_>, token: PartId, out: &mut dyn Outline) {
        let entry = self.database.entry(token.entry as usize);
        let is_lacking = |name| entry.field(name).is_none_or(Field::is_empty);
        for (name, _) in STAND_INS.into_iter().filter(|pair| pair.1 == stand_in.name() && is_lacking(pair.0))
        {
            let Some(derived) = biblatex::derive(name, standard_type(entry), &stand_in.value()) else {
                continue;
            };
            out.start_element(Name::new(name));
            match derived {
                Derived::Same => {
                    out.end_element_later(token.pack());
                    continue;
                }
                Derived::Text(year) => {
                    field_nodes::write_attributes(FieldKind::Year, || Cow::from(&year), out);
                    self.write_value(FieldKind::Year, &year, out);
                }
                Derived::Month(month) => {
                    out.start_element(NAMES.months[month]);
                    out.end_element();
                }
            }
            out.end_element();
        }
    }

    fn write_field(&self, index: u32, position: u32, out: &mut dyn Outline) -> Result<(), Diagnostic> {
        self.fields_parsed.update(|count| count + 1);
        let messages = self.write_content(self.database.entry(index as usize), position, out);
        if !messages.is_empty() {
            self.parts_with_messages.borrow_mut().push(PartId { entry: index, field: Some(position) });
        }
        messages.into_iter().find(|message| message.level() == Level::Fatal).map_or(Ok(()), Err)
    }

    /// Writes the children of one of the entry's fields, and returns the messages about them.
    fn write_content(&self, entry: Entry<'_>, position: u32, out: &mut dyn Sink) -> Vec<Diagnostic> {
        let Some(field) = entry.fields().nth(position as usize) else { return Vec::new() };
        let messages = self.write_value(self.info(field).kind, &field.value(), out);
        messages.into_iter().map(|message| message.at(field.place()).with_key(entry.key())).collect()
    }

    fn write_value(&self, kind: FieldKind, value: &str, out: &mut dyn Sink) -> Vec<Diagnostic> {
        field_nodes::write_content(kind, value, out, &self.limits, &mut self.buffer.borrow_mut())
    }
}

/// The type of an entry, with biblatex's types mapped to BibTeX's.
fn standard_type<'a>(entry: Entry<'a>) -> &'a str {
    let type_field = (entry.kind() == "thesis").then(|| entry.field("type")).flatten().map(Field::value);
    biblatex::standard_type(entry.kind(), &type_field.unwrap_or_default()).unwrap_or(entry.kind())
}

/// The element for a field or entry type. Characters that XML does not allow in a name become `_`.
pub(crate) fn element_name(identifier: &str, names: &DocumentNames) -> Name {
    let legal = |(position, sign): (usize, char)| {
        let is_legal = sign.is_ascii_alphabetic()
            || sign >= 'À' && sign.is_alphabetic()
            || position > 0 && matches!(sign, '0'..='9' | '-' | '.');
        if is_legal { sign } else { '_' }
    };
    names.intern("", &identifier.chars().enumerate().map(legal).collect::<String>())
}
