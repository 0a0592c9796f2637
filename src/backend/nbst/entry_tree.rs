//! The tree of a database. An entry's fields, and a field's content, are read when a style first asks for them.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

use ahash::{AHashMap, AHashSet};

use super::field_nodes;
use super::prefetch::{Ahead, FEWEST_ENTRIES};
use super::tree_names::NAMES;
use crate::bib::{Database, Entry, Field};
use crate::diagnostic::{Diagnostic, Level, Place, Report, Seen};
use crate::engine::tree::{Discard, Name, Outline, Parts, Recording, Sink};
use crate::field::biblatex::{self, Derived, STAND_INS};
use crate::field::{FieldKind, entry_language};
use crate::lang::Language;
use crate::limits::Limits;

/// An element whose content is left for later. They compare in document order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Token {
    entry: u32,
    /// `None` for the entry itself.
    field: Option<u32>,
}

impl Token {
    fn pack(self) -> u64 {
        u64::from(self.entry) << 32 | u64::from(self.field.map_or(0, |field| field + 1))
    }

    fn unpack(token: u64) -> Self {
        Token { entry: (token >> 32) as u32, field: (token as u32).checked_sub(1) }
    }
}

/// What a field's name says, worked out once for all the fields of that name.
#[derive(Clone, Copy)]
struct Meaning {
    element: Name,
    kind: FieldKind,
    role: Role,
    /// Whether it is worth working out before a style asks.
    is_likely_read: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Ordinary,
    Langid,
    Language,
    Type,
    StandIn,
}

impl Meaning {
    fn of(name: &str, likely_read: &AHashSet<Name>) -> Self {
        let role = match name {
            "langid" => Role::Langid,
            "language" => Role::Language,
            "type" => Role::Type,
            _ if STAND_INS.iter().any(|pair| pair.1 == name) => Role::StandIn,
            _ => Role::Ordinary,
        };
        let element = element_name(name);
        Meaning { element, kind: FieldKind::of(name), role, is_likely_read: likely_read.contains(&element) }
    }
}

pub(crate) struct EntryTree {
    database: Arc<Database>,
    limits: Limits,
    likely_read: AHashSet<Name>,
    ahead: Option<RefCell<Ahead>>,
    /// By the number of a field's name.
    meanings: Vec<OnceCell<Meaning>>,
    by_key: OnceCell<AHashMap<String, usize>>,
    /// The parts that had something to report. Reading them again takes less than keeping their messages.
    troubled: RefCell<Vec<Token>>,
    buffer: RefCell<String>,
    entries_parsed: Cell<usize>,
    fields_parsed: Cell<usize>,
}

impl Parts for EntryTree {
    fn write(&self, token: Option<u64>, out: &mut dyn Outline) -> Result<(), Diagnostic> {
        match token.map(Token::unpack) {
            None => self.write_root(out),
            Some(Token { entry, field: None }) => self.write_fields(entry, out),
            Some(Token { entry, field: Some(field) }) => return self.write_field(entry, field, out),
        }
        Ok(())
    }
}

impl EntryTree {
    pub(crate) fn new(database: Arc<Database>, limits: Limits) -> Self {
        EntryTree {
            meanings: database.field_names().map(|_| OnceCell::new()).collect(),
            database,
            limits,
            likely_read: AHashSet::new(),
            ahead: None,
            by_key: OnceCell::new(),
            troubled: RefCell::default(),
            buffer: RefCell::default(),
            entries_parsed: Cell::new(0),
            fields_parsed: Cell::new(0),
        }
    }

    /// For a style that will read all the entries: if they are many, a second thread works out these fields.
    pub(crate) fn reading_ahead(self, likely_read: impl FnOnce() -> AHashSet<Name>) -> Self {
        if self.database.len() < FEWEST_ENTRIES || !crate::limits::may_use_threads() {
            return self;
        }
        let (database, limits, likely_read) = (Arc::clone(&self.database), self.limits, likely_read());
        let ahead = Ahead::start(database.len(), move || {
            let tree = EntryTree { likely_read, ..EntryTree::new(database, limits) };
            move |entry, out: &mut Recording| tree.record_fields(entry, out)
        });
        EntryTree { ahead: ahead.map(RefCell::new), ..self }
    }

    /// Where an entry's field, or the one that stands in for it, was typed; else where the entry was.
    pub(crate) fn place(&self, key: &str, field: Option<&str>) -> Option<Place> {
        let keys = || self.database.entries().map(|entry| entry.key().into_owned()).zip(0..).collect();
        let entry = self.database.entry(*self.by_key.get_or_init(keys).get(key)?);
        let stand_in = |name| entry.field(STAND_INS.iter().find(|pair| pair.0 == name)?.1);
        let field = field.and_then(|name| entry.field(name).or_else(|| stand_in(name)));
        Some(field.map_or_else(|| entry.place(), Field::place))
    }

    /// Reports what came up in the parts read so far, in document order whatever the order of reading.
    pub(crate) fn take_messages(&self, report: &mut Report) {
        let mut tokens = self.troubled.take();
        tokens.sort_unstable();
        // An inherited field is read once for each child.
        let mut seen = Seen::default();
        for token in tokens {
            let entry = self.database.entry(token.entry as usize);
            let messages = match token.field {
                None => self.language(entry).err().into_iter().collect(),
                Some(position) => self.write_content(entry, position, &mut Discard),
            };
            let is_new = |it: &Diagnostic| seen.is_new((it.file(), it.line(), it.column(), it.message()));
            // A fatal one has ended the run, and is reported as its cause.
            report.extend(messages.into_iter().filter(|it| it.level() < Level::Fatal).filter(is_new));
        }
    }

    /// How many entries and fields have been parsed.
    pub(crate) fn parsed(&self) -> (usize, usize) {
        (self.entries_parsed.get(), self.fields_parsed.get())
    }

    fn meaning(&self, field: Field<'_>) -> Meaning {
        *self.meanings[field.number()].get_or_init(|| Meaning::of(field.name(), &self.likely_read))
    }

    fn write_root(&self, out: &mut dyn Outline) {
        out.start_element(NAMES.mlbiblio);
        let preamble = self.database.preamble();
        if !preamble.is_empty() {
            out.attribute(NAMES.preamble, &String::from_utf8_lossy(&preamble));
        }
        let mut elements = AHashMap::new();
        for (entry, index) in self.database.entries().zip(0..) {
            let (kind, token) = (standard_type(entry), Token { entry: index, field: None });
            out.start_element(*elements.entry(kind).or_insert_with(|| element_name(kind)));
            out.attribute(NAMES.id, &entry.key());
            let language = self.language(entry).inspect_err(|_| self.troubled.borrow_mut().push(token));
            out.attribute(NAMES.language, language.unwrap_or(Language::ENGLISH).name());
            if kind != entry.kind() {
                out.attribute(NAMES.biblatex, entry.kind());
            }
            out.end_element_later(token.pack());
        }
        out.end_element();
    }

    fn language(&self, entry: Entry<'_>) -> Result<Language, Diagnostic> {
        let says_language = |&field: &Field<'_>| {
            matches!(self.meaning(field).role, Role::Langid | Role::Language) && !field.is_empty()
        };
        let field =
            entry.fields().filter(says_language).min_by_key(|&it| self.meaning(it).role != Role::Langid);
        let Some(field) = field else { return Ok(Language::ENGLISH) };
        entry_language(&field.value()).map_err(|warning| warning.at(field.place()).with_key(entry.key()))
    }

    /// Those that have an element.
    fn fields(&self, index: u32) -> impl Iterator<Item = (Token, Field<'_>)> {
        let entry = self.database.entry(index as usize);
        let is_shown = move |&(_, field): &(Token, Field<'_>)| {
            let is_key = || biblatex::is_type_key(standard_type(entry), &field.value());
            !(field.is_empty() || self.meaning(field).role == Role::Type && is_key())
        };
        (0..)
            .map(move |position| Token { entry: index, field: Some(position) })
            .zip(entry.fields())
            .filter(is_shown)
    }

    fn start_field(&self, field: Field<'_>, out: &mut dyn Outline) {
        let Meaning { element, kind, .. } = self.meaning(field);
        out.start_element(element);
        field_nodes::write_attributes(kind, || field.value(), out);
    }

    fn write_fields(&self, entry: u32, out: &mut dyn Outline) {
        self.entries_parsed.update(|count| count + 1);
        if self.ahead.as_ref().and_then(|ahead| ahead.borrow_mut().take(entry, out)).is_some() {
            return;
        }
        for (token, field) in self.fields(entry) {
            self.start_field(field, out);
            out.end_element_later(token.pack());
            self.write_derived(field, token, out);
        }
    }

    /// With the content of each, unless that is unlikely to be read or has something to report.
    fn record_fields(&self, entry: u32, out: &mut Recording) {
        for (token, field) in self.fields(entry) {
            self.start_field(field, out);
            let (Meaning { kind, is_likely_read, .. }, start) = (self.meaning(field), out.mark());
            let mut write = || {
                field_nodes::write_content(
                    kind,
                    &field.value(),
                    out,
                    &self.limits,
                    &mut self.buffer.borrow_mut(),
                )
            };
            if is_likely_read && write().is_empty() {
                out.end_element();
            } else {
                out.rewind(start);
                out.end_element_later(token.pack());
            }
            self.write_derived(field, token, out);
        }
    }

    /// Writes the fields that the entry lacks and `stand_in` gives.
    fn write_derived(&self, stand_in: Field<'_>, token: Token, out: &mut dyn Outline) {
        if self.meaning(stand_in).role != Role::StandIn {
            return;
        }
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
                    field_nodes::write_content(
                        FieldKind::Year,
                        &year,
                        out,
                        &self.limits,
                        &mut self.buffer.borrow_mut(),
                    );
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
            self.troubled.borrow_mut().push(Token { entry: index, field: Some(position) });
        }
        messages.into_iter().find(|message| message.level() == Level::Fatal).map_or(Ok(()), Err)
    }

    /// Writes the children of one of the entry's fields, and gives the messages about them.
    fn write_content(&self, entry: Entry<'_>, position: u32, out: &mut dyn Sink) -> Vec<Diagnostic> {
        let Some(field) = entry.fields().nth(position as usize) else { return Vec::new() };
        let (kind, buffer) = (self.meaning(field).kind, &mut self.buffer.borrow_mut());
        let messages = field_nodes::write_content(kind, &field.value(), out, &self.limits, buffer);
        messages.into_iter().map(|message| message.at(field.place()).with_key(entry.key())).collect()
    }
}

fn standard_type<'a>(entry: Entry<'a>) -> &'a str {
    let type_field = (entry.kind() == "thesis").then(|| entry.field("type")).flatten().map(Field::value);
    biblatex::standard_type(entry.kind(), &type_field.unwrap_or_default()).unwrap_or(entry.kind())
}

/// BibTeX's identifiers may hold signs that XML's names may not.
pub(crate) fn element_name(identifier: &str) -> Name {
    let legal = |(position, sign): (usize, char)| {
        let is_legal = sign.is_ascii_alphabetic()
            || sign >= 'À' && sign.is_alphabetic()
            || position > 0 && matches!(sign, '0'..='9' | '-' | '.');
        if is_legal { sign } else { '_' }
    };
    Name::new(&identifier.chars().enumerate().map(legal).collect::<String>())
}
