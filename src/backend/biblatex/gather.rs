//! Finds the entries of a section: those that are cited, and all that they refer to.

use std::borrow::Cow;

use ahash::AHashSet;

use super::context::Context;
use super::control::{DataType, FieldId, Section};
use super::entry::{Entries, Entry, EntryId, EntryReader, Reading, Value, XdataReference};
use super::fields_read::FieldsRead;
use super::library::{Library, Shelf};
use super::mapping::Mapper;
use super::text::{compose, decompose};
use super::version::Version;
use crate::bib::{EditableEntry, IndexedEntry};
use crate::diagnostic::{Code, Diagnostic, Level};
use crate::field::{FieldText, entry_language, resolve_groups};
use crate::lang::Language;

/// After this many warnings, no more time goes into looking for the key that was meant.
const MOST_SUGGESTIONS: usize = 20;

struct Gatherer<'a, 'index, 'c> {
    section: &'a Section,
    shelves: Vec<Shelf<'index>>,
    library: &'a mut Library<'index>,
    context: &'a mut Context<'c>,
    mapper: Mapper<'a>,
    reader: EntryReader,
    fields_read: FieldsRead<'c>,
    entries: Entries,
    /// The keys to list, in order. Some may have no entry.
    wanted: Vec<String>,
    /// The keys that were found in a database, even if no entry came of them.
    found: AHashSet<String>,
    used: &'a mut Vec<IndexedEntry<'index>>,
}

/// The entries of `section`, with the cited ones listed. Each that is taken from a database is added to `used`.
pub(super) fn gather<'index>(
    section: &Section,
    reading: Reading,
    library: &mut Library<'index>,
    used: &mut Vec<IndexedEntry<'index>>,
    context: &mut Context<'index>,
) -> Result<Entries, Diagnostic> {
    let mut gatherer = Gatherer {
        section,
        shelves: library.shelves(section),
        library,
        mapper: Mapper::new(section),
        reader: EntryReader::new(reading, context),
        fields_read: FieldsRead::new(context.control),
        context,
        entries: Entries::default(),
        wanted: Vec::new(),
        found: AHashSet::new(),
        used,
    };
    let cited = section.keys.iter().filter(|key| !section.sets.contains_key(*key)).cloned();
    if section.everything.is_some() {
        gatherer.take_everything()?;
    } else {
        gatherer.wanted.clone_from(&section.keys);
        gatherer.fetch(cited.clone().collect())?;
    }
    gatherer.report_missing(cited);
    gatherer.add_dynamic_sets();
    gatherer.fetch_references()?;

    let Gatherer { mut entries, wanted, context, .. } = gatherer;
    // An entry that is cited only by an alias comes after the others.
    let (real, aliases): (Vec<_>, Vec<_>) =
        wanted.iter().partition(|key| !entries.aliases.contains_key(*key));
    for id in real.into_iter().chain(aliases).filter_map(|key| entries.find(key)).collect::<Vec<_>>() {
        entries.list(id);
    }
    if reading == Reading::Typed {
        entries.ids().for_each(|id| settle_references(id, &mut entries, context));
    }
    Ok(entries)
}

impl<'index> Gatherer<'_, 'index, 'index> {
    fn take_everything(&mut self) -> Result<(), Diagnostic> {
        for (at, shelf) in self.shelves.clone().into_iter().enumerate() {
            let Some(file) = self.library.open(shelf, &self.shelves, self.context)? else { continue };
            let mut keys = Vec::new();
            for entry in self.context.index.entries_of(file) {
                if self.take(entry)? {
                    keys.push(entry.key().into_owned());
                }
            }
            // The entries that maps have made are wanted already, and so come first.
            self.wanted.append(&mut keys);
            if at == 0 {
                self.wanted.extend(self.section.sets.keys().cloned());
            }
        }
        self.entries.aliases.clone_from(&self.library.aliases);
        Ok(())
    }

    /// Looks for `keys` in one database after another, as long as any is not found.
    fn fetch(&mut self, mut keys: Vec<String>) -> Result<(), Diagnostic> {
        for shelf in self.shelves.clone() {
            keys.retain(|key| !self.has_found(key));
            if keys.is_empty() {
                break;
            }
            let Some(file) = self.library.open(shelf, &self.shelves, self.context)? else { continue };
            for key in &keys {
                if let Some(entry) = self.library.find(file, key).or_else(|| self.by_alias(key)) {
                    self.take(entry)?;
                }
            }
        }
        Ok(())
    }

    fn has_found(&self, key: &str) -> bool {
        self.found.contains(key) || self.entries.find(key).is_some()
    }

    fn by_alias(&mut self, alias: &str) -> Option<IndexedEntry<'index>> {
        let key = self.library.aliases.get(alias)?;
        let entry = self.shelves.iter().find_map(|shelf| self.library.find(shelf.ok()?, key))?;
        self.entries.aliases.insert(alias.to_owned(), key.clone());
        Some(entry)
    }

    /// Decodes, maps and reads an entry. Returns false if one with its key was taken before.
    fn take(&mut self, indexed: IndexedEntry<'index>) -> Result<bool, Diagnostic> {
        if !self.found.insert(indexed.key().into_owned()) {
            return Ok(false);
        }
        self.used.push(indexed);
        let mut entry = indexed.parse(|name| self.fields_read.has(name), &mut self.context.report)?;
        decode(&mut entry, self.context)?;
        let source = self.library.name_of(indexed.file());
        let Some(made) = self.mapper.apply(&mut entry, source, self.context)? else { return Ok(true) };
        self.reader.read(entry, &mut self.entries, self.context)?;
        for made in made {
            if made.is_nocited || self.section.everything.is_some() {
                self.wanted.push(made.entry.key.clone());
            }
            if let Some(id) = self.reader.read(made.entry, &mut self.entries, self.context)? {
                self.entries[id].is_nocited_by_map = made.is_nocited;
            }
        }
        Ok(true)
    }

    fn report_missing(&mut self, cited: impl Iterator<Item = String>) {
        let missing: Vec<String> = cited.filter(|key| !self.has_found(key)).collect();
        for key in &missing {
            let log = format!("I didn't find a database entry for '{key}' (section {})", self.section.number);
            let mut warning =
                Diagnostic::warning(Code::BibMissingEntry, format!("no database has an entry `{key}`"));
            if self.context.report.count(Level::Warning) < MOST_SUGGESTIONS {
                let entries =
                    self.shelves.iter().flatten().flat_map(|&file| self.context.index.entries_of(file));
                let known: Vec<_> = entries.map(IndexedEntry::key).collect();
                warning = warning.with_nearest(key, known.iter().map(|key| &**key));
            }
            let file = self.context.control.file.as_ref();
            warning.0.place =
                file.zip(self.section.citations.get(key)).map(|(file, it)| file.place_at(it.span.clone()));
            self.context.report.push(warning.with_key(key).with_log(log));
        }
        // With `\nocite{*}`, biber does not tell biblatex of missing keys.
        if self.section.everything.is_none() {
            self.entries.missing.extend(missing);
        }
    }

    fn add_dynamic_sets(&mut self) {
        for (key, members) in &self.section.sets {
            let mut set = Entry::new(key.clone(), "set".to_owned(), Default::default());
            set.set(self.context.control.model.known.entryset, Value::Items(members.clone().into()));
            self.entries.add(set);
        }
    }

    /// Fetches what the entries refer to, and what those refer to in turn.
    fn fetch_references(&mut self) -> Result<(), Diagnostic> {
        let mut done = 0;
        while done < self.entries.ids().end {
            let new = done..self.entries.ids().end;
            done = new.end;
            let keys = new.flat_map(|id| references(&self.entries[id], self.context));
            self.fetch(keys.map(|key| compose(&key).into_owned()).collect())?;
        }
        Ok(())
    }
}

/// Chooses among language groups, and turns TeX's commands into characters.
fn decode(entry: &mut EditableEntry, context: &Context) -> Result<(), Diagnostic> {
    let (control, decoder) = (context.control, context.decoder());
    for at in 0..entry.fields.len() {
        let field = &entry.fields[at];
        if field
            .value
            .bytes()
            .fold(true, |is_plain, byte| is_plain & byte.is_ascii() & (byte != b'\\') & (byte != b']'))
        {
            continue;
        }
        let spec = control.model.field(&field.name).map(|id| &control.model[id]);
        let mut value = Cow::from(&field.value);
        let is_verbatim = spec.is_some_and(|spec| spec.is_verbatim() && spec.is_written);
        // Tool mode passes the groups on to whoever reads its result.
        if !(is_verbatim || context.classic || control.settings.files.writes_database) && value.contains(']')
        {
            let is_names = spec.is_some_and(|spec| spec.data_type == DataType::Name);
            let text = FieldText::scan(&field.value, is_names, &control.limits)
                .map_err(|it| it.at(context.index.place(field.span)))?;
            let own_language = || {
                let typed =
                    ["langid", "hyphenation", "language"].into_iter().find_map(|name| entry.value(name));
                typed.and_then(|name| entry_language(name).ok()).unwrap_or(Language::ENGLISH)
            };
            if text.has_groups() {
                value = resolve_groups(&text, (context.language)(), &own_language).map_or(value, Cow::Owned);
            }
        }
        entry.fields[at].value =
            if is_verbatim { decompose(&value) } else { decoder.decode(&value) }.into_owned();
    }
    Ok(())
}

/// The fields of `entry` that hold keys of other entries.
fn reference_fields(entry: &Entry, context: &Context) -> impl Iterator<Item = FieldId> + use<> {
    let known = &context.control.model.known;
    [known.xdata, known.xref, known.crossref, known.related]
        .into_iter()
        .chain(entry.is_set().then_some(known.entryset))
}

fn keys_in(entry: &Entry, field: FieldId) -> impl Iterator<Item = &str> {
    entry.items(field).iter().map(String::as_str).chain(entry.filled(field))
}

fn references(entry: &Entry, context: &Context) -> Vec<String> {
    let mut keys: Vec<_> =
        reference_fields(entry, context).flat_map(|field| keys_in(entry, field)).map(str::to_owned).collect();
    let parse = |text: &str| XdataReference::parse(text, &context.control.settings.syntax).map(|it| it.key);
    for field in entry.fields().iter().filter(|_| entry.has_xdata_parts) {
        match &field.value {
            Value::Text(text) => keys.extend(parse(text)),
            Value::Items(items) => keys.extend(items.iter().filter_map(|item| parse(item))),
            Value::Names(list) => {
                keys.extend(list.names.iter().filter_map(|name| Some(name.xdata.as_ref()?.key.clone())))
            }
        }
    }
    keys
}

/// Replaces the aliases in an entry's references by the real keys, and removes the keys that no entry has.
fn settle_references(id: EntryId, entries: &mut Entries, context: &mut Context) {
    let control = context.control;
    for field in reference_fields(&entries[id], context) {
        let entry = &entries[id];
        let Some(is_list) = entry.field(field).map(|it| matches!(it.value, Value::Items(_))) else {
            continue;
        };
        let mut keys = Vec::new();
        for key in keys_in(entry, field) {
            match entries.find(key) {
                Some(target) => keys.push(entries[target].key.clone()),
                None => {
                    let message = format!(
                        "no database has the entry `{}` that `{}` names",
                        compose(key),
                        control.model[field].name
                    );
                    context.tell(
                        &entry.key,
                        entry.span_of(field),
                        Diagnostic::warning(Code::BibReferenceMissing, message),
                    );
                }
            }
        }
        let (entry, known) = (&mut entries[id], &control.model.known);
        if field == known.related && keys.is_empty() && control.version >= Version::V3_11 {
            entry.remove(known.relatedtype);
            entry.remove(known.relatedstring);
        }
        match keys.first() {
            _ if is_list => entry.set(field, Value::Items(keys.into())),
            Some(key) => entry.set(field, Value::Text(key.as_str().into())),
            None => entry.remove(field),
        }
    }
}
