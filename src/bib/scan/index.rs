//! An index of all entries of some files, from which each is parsed when it is wanted.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use ahash::{AHashMap, RandomState};

use super::cursor::BibCursor;
use super::errors::undefined_string;
use super::fast::{self, FastEntry};
use super::file_scan::{FileScan, ScanPath, ScanRules};
use super::files::{BibFiles, ExpansionBudget};
use super::scanner::{EntryVisitor, Interruption, Scanner};
use super::simd::next_candidate;
use super::value::{BareWords, RawValue, ValuePart};
use crate::bib::editable::{EditableEntry, EditableField};
use crate::bib::span::Span;
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::limits::Limits;
use crate::source::Source;
use crate::tex::split_group;

/// In an entry with more fields than this, repeated names are found with a map rather than by comparing all pairs.
const MOST_FIELDS_COMPARED: usize = 64;
const USUAL_FIELDS: usize = 16;

/// The key, type and place of every entry of some files, by biber's rules: keys are case-sensitive, and a command
/// after `%` or inside `@comment{...}` does not count.
///
/// Build one for all the files of a job. Any number of bibliographies and threads can share it.
pub(crate) struct BibIndex {
    files: BibFiles,
    /// The entries, in reading order.
    records: Vec<IndexRecord>,
    /// The hash of each entry's key with the index of its record, sorted.
    by_hash: Vec<(u64, usize)>,
    hasher: RandomState,
    budget: Mutex<ExpansionBudget>,
    path: ScanPath,
}

struct IndexRecord {
    /// From the `@` to the closing delimiter, or to where the entry breaks off.
    text: Span,
    entry_type: Span,
    key: Span,
    /// The delimiter that closes the entry.
    close: u8,
    is_broken: bool,
    /// Whether the entry's strings have been checked, which is done when it is first parsed.
    is_checked: AtomicBool,
}

impl BibIndex {
    /// Scans `sources`, in which `strings` are predefined. It fails only at a limit. A syntax error goes to
    /// `report` with its line, and the scan goes on with the next entry.
    pub(crate) fn build(
        sources: &[Arc<Source>],
        strings: &[(&str, &str)],
        limits: Limits,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        BibIndex::build_by(ScanPath::Fast, sources, strings, limits, report)
    }

    pub(in crate::bib) fn build_by(
        path: ScanPath,
        sources: &[Arc<Source>],
        strings: &[(&str, &str)],
        limits: Limits,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let mut files = BibFiles::new(sources, None);
        for (name, text) in strings {
            files.strings.define(name.as_bytes(), (*text).into(), None);
        }
        let rules = ScanRules { classic: false, reads_commented: false, limits, path };
        let (mut scanner, mut builder) = (Scanner::new(files, rules, report), IndexBuilder(Vec::new()));
        for index in 0..sources.len() {
            scanner.check_size(index)?;
            scanner.scan_file(&mut FileScan::new(sources, index, rules), &mut builder)?;
        }
        let (files, budget) = scanner.finish();
        let (records, hasher) = (builder.0, RandomState::new());
        let mut by_hash: Vec<_> =
            records.iter().map(|record| hasher.hash_one(files.bytes(record.key))).zip(0..).collect();
        by_hash.sort_unstable();
        Ok(BibIndex { files, records, by_hash, hasher, budget: Mutex::new(budget), path })
    }

    /// How many entries all the files have.
    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    /// The entry at this position among those of all the files, counted from 0.
    pub(crate) fn entry(&self, number: usize) -> IndexedEntry<'_> {
        IndexedEntry { index: self, number }
    }

    /// The entries of one file, in reading order. `file` is its position among the sources.
    pub(crate) fn entries_of(&self, file: usize) -> impl ExactSizeIterator<Item = IndexedEntry<'_>> {
        let first_of = |file| self.records.partition_point(|record| (record.text.file as usize) < file);
        (first_of(file)..first_of(file + 1)).map(|number| self.entry(number))
    }

    /// All entries that have exactly this key, in reading order. The index does not report a repeated key.
    pub(crate) fn with_key(&self, key: &str) -> impl Iterator<Item = IndexedEntry<'_>> {
        let hash = self.hasher.hash_one(key.as_bytes());
        let first = self.by_hash.partition_point(|&(other, _)| other < hash);
        let candidates = self.by_hash[first..].iter().take_while(move |&&(other, _)| other == hash);
        candidates
            .map(|&(_, number)| self.entry(number))
            .filter(move |entry| self.files.bytes(entry.record().key) == key.as_bytes())
    }

    /// Each entry whose key an earlier one has, with the one just before it.
    pub(crate) fn repeated_keys(&self) -> Vec<(IndexedEntry<'_>, IndexedEntry<'_>)> {
        let neighbours = self.by_hash.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let pairs = neighbours.map(|pair| (self.entry(pair[1].1), self.entry(pair[0].1)));
        let mut repeats: Vec<_> = pairs.filter(|(later, earlier)| later.key() == earlier.key()).collect();
        repeats.sort_by_key(|(later, _)| later.number);
        repeats
    }

    /// All entries that have a field of this name, in reading order. Only those in whose text the word occurs are
    /// looked into, so this is quick for a rare field such as `ids`.
    pub(crate) fn with_field(&self, name: &str) -> Vec<IndexedEntry<'_>> {
        let name = name.as_bytes();
        let has_field = |record: &IndexRecord| {
            mentions(self.files.bytes(record.text), name)
                && self
                    .raw_fields(record)
                    .any(|(other, _)| self.files.bytes(other).eq_ignore_ascii_case(name))
        };
        (0..self.len()).map(|number| self.entry(number)).filter(|entry| has_field(entry.record())).collect()
    }

    /// The value of each `@preamble` command, with the position of its file among the sources.
    pub(crate) fn preambles(&self) -> impl Iterator<Item = (usize, String)> {
        self.files.preambles.iter().map(|(command, value)| (command.file as usize, self.text_of(value)))
    }

    /// The text in the braces of each `@comment` command.
    pub(crate) fn comments(&self) -> impl Iterator<Item = Cow<'_, str>> {
        self.files.comments.iter().map(|&body| String::from_utf8_lossy(self.files.bytes(body)))
    }

    /// What stands between the delimiters of the field at `span`, if that is its whole value and is on one line.
    pub(crate) fn text_as_typed(&self, span: Span) -> Option<&str> {
        let (_, value) = std::str::from_utf8(self.files.bytes(span)).ok()?.split_once('=')?;
        let value = value.trim_ascii_start();
        let text = match value.strip_prefix('"') {
            Some(rest) => rest.strip_suffix('"').filter(|text| !text.contains('"'))?,
            None => split_group(value).filter(|(_, rest)| rest.is_empty())?.0,
        };
        (!text.contains(['\n', '\r'])).then(|| text.trim_ascii())
    }

    /// A database of `entries` as they are typed, with the strings that they use and the preambles.
    pub(crate) fn extract(&self, entries: &[IndexedEntry<'_>]) -> Vec<u8> {
        let records = || entries.iter().map(|entry| entry.record());
        let values: Vec<_> = records().flat_map(|it| self.raw_fields(it)).map(|(_, value)| value).collect();
        let texts = records().map(|record| (record.text, record.is_broken.then_some(record.close)));
        self.files.joined(self.files.with_all_they_need(texts, values.iter()).0)
    }

    /// The name and text of each `@string` command, in reading order.
    pub(crate) fn strings(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let strings = &self.files.strings;
        let typed = strings.definitions.iter().filter(|definition| definition.typed.is_some());
        typed.map(|definition| {
            (strings.names.spelling(definition.name), String::from_utf8_lossy(&definition.text))
        })
    }

    /// The file and line of the span of an entry or field, for a message.
    pub(crate) fn place(&self, span: Span) -> Place {
        self.files.place(span)
    }

    /// The name and value of each field of an entry. A broken entry has those before its error.
    fn raw_fields(&self, record: &IndexRecord) -> impl Iterator<Item = (Span, RawValue)> {
        let IndexRecord { text, key, close, .. } = *record;
        // The byte after the text lets the cursor see that the last value of a broken entry has ended.
        let bytes = self.files.sources[text.file as usize].bytes();
        let bytes = &bytes[..bytes.len().min(text.end as usize + 1)];
        let mut cursor = BibCursor::new(bytes, key.end as usize, false, usize::MAX);
        let is_fast = close == b'}' && self.path == ScanPath::Fast;
        std::iter::from_fn(move || {
            let (name, value, shape);
            if is_fast && let Some(field) = fast::lone_field(bytes, cursor.at) {
                (name, value, shape, cursor.at) = (field.name, field.value, field.shape, field.next);
            } else {
                name = cursor.field_name(close).ok()??;
                cursor.equals().ok()?;
                (value, shape) = cursor.value(close, |_| ()).ok()?;
            }
            let value = RawValue { span: Span::new(text.file, value), shape, bare_words: BareWords::None };
            Some((Span::new(text.file, name), value))
        })
    }

    /// Warns of the undefined strings in a value of the entry `key`, and counts the others against the limit.
    fn check_strings(&self, value: &RawValue, key: &str, report: &mut Report) -> Result<(), Diagnostic> {
        let (files, mut expansion) = (&self.files, 0_usize);
        files.each_part(value, |part| {
            let ValuePart::Name(name) = part else { return };
            let name = Span::new(value.span.file, name);
            match files.strings.find(files.bytes(name), name) {
                Some(index) => {
                    expansion = expansion.saturating_add(files.strings.definitions[index].text.len())
                }
                None => {
                    let warning = undefined_string(&String::from_utf8_lossy(files.bytes(name)));
                    report.push(warning.at(files.place(name)).with_key(key));
                }
            }
        });
        if expansion == 0 {
            return Ok(());
        }
        self.budget
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .spend_on_strings(expansion, value.span, files)
    }

    fn text_of(&self, value: &RawValue) -> String {
        let mut bytes = Vec::new();
        self.files.expand_trimmed(value, &mut bytes);
        String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }
}

/// Whether `word` occurs in `text`, in any case.
fn mentions(text: &[u8], word: &[u8]) -> bool {
    let mut from = 0;
    while let Some(at) = next_candidate(text, from, word) {
        if text.get(at..at + word.len()).is_some_and(|found| found.eq_ignore_ascii_case(word)) {
            return true;
        }
        from = at + 1;
    }
    false
}

/// One entry of a [`BibIndex`], not yet parsed.
#[derive(Clone, Copy)]
pub(crate) struct IndexedEntry<'a> {
    index: &'a BibIndex,
    number: usize,
}

impl<'a> IndexedEntry<'a> {
    /// The position of the entry's file among the sources.
    pub(crate) fn file(self) -> usize {
        self.record().text.file as usize
    }

    pub(crate) fn key(self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.index.files.bytes(self.record().key))
    }

    /// The entry's type, in lower case.
    pub(crate) fn entry_type(self) -> String {
        String::from_utf8_lossy(self.index.files.bytes(self.record().entry_type)).to_ascii_lowercase()
    }

    /// Where the entry starts: from the `@` to the end of the key.
    pub(crate) fn span(self) -> Span {
        Span { end: self.record().key.end, ..self.record().text }
    }

    /// Reads the fields whose names, in lower case, `is_wanted` accepts. A broken entry has those before its error.
    /// It fails only at the limit on the expansion of strings. Undefined strings go to `report`, but only the first
    /// time that the entry is parsed.
    pub(crate) fn parse(
        self,
        is_wanted: impl Fn(&str) -> bool,
        report: &mut Report,
    ) -> Result<EditableEntry, Diagnostic> {
        let (index, record, key) = (self.index, self.record(), self.key().into_owned());
        let is_checked = record.is_checked.load(Ordering::Relaxed);
        let (mut fields, mut name) = (Vec::with_capacity(USUAL_FIELDS), String::new());
        // Checking all of the entry's UTF-8 at once is far quicker than checking each name and value.
        let whole = simdutf8::basic::from_utf8(index.files.bytes(record.text)).unwrap_or_default();
        let text_at = |span: Span| {
            whole.get((span.start - record.text.start) as usize..(span.end - record.text.start) as usize)
        };
        for (typed_name, value) in index.raw_fields(record) {
            if !is_checked {
                index.check_strings(&value, &key, report)?;
            }
            let lossy = || String::from_utf8_lossy(index.files.bytes(typed_name));
            name.clear();
            name.push_str(&text_at(typed_name).map_or_else(lossy, Cow::from));
            name.make_ascii_lowercase();
            if is_wanted(&name) {
                let span = Span { start: typed_name.start, ..value.span };
                let simple = index.files.simple_span(&value).and_then(text_at);
                let value = simple.map_or_else(|| index.text_of(&value), str::to_owned);
                fields.push(EditableField { name: name.clone(), value, span });
            }
        }
        record.is_checked.store(true, Ordering::Relaxed);
        keep_last_of_each_name(&mut fields);
        Ok(EditableEntry { key, entry_type: self.entry_type(), fields, span: self.span() })
    }

    fn record(self) -> &'a IndexRecord {
        &self.index.records[self.number]
    }
}

/// Of the fields that share a name, biber takes the last.
fn keep_last_of_each_name(fields: &mut Vec<EditableField>) {
    let is_repeated = |at: usize| fields[..at].iter().any(|earlier| earlier.name == fields[at].name);
    if fields.len() <= MOST_FIELDS_COMPARED && !(1..fields.len()).any(is_repeated) {
        return;
    }
    let last: AHashMap<String, Span> = fields.iter().map(|field| (field.name.clone(), field.span)).collect();
    fields.retain(|field| last[&field.name] == field.span);
}

struct IndexBuilder(Vec<IndexRecord>);

impl EntryVisitor for IndexBuilder {
    fn may_skip(&self) -> bool {
        true
    }

    fn skip_entry(&mut self, file: &FileScan, entry: &FastEntry) -> bool {
        self.0.push(IndexRecord {
            text: file.span(entry.text.clone()),
            entry_type: file.span(entry.entry_type.clone()),
            key: file.span(entry.key.clone()),
            close: b'}',
            is_broken: false,
            is_checked: AtomicBool::new(false),
        });
        true
    }

    fn read_entry(
        &mut self,
        _: &mut Scanner,
        file: &mut FileScan,
        entry_type: Range<usize>,
        key: Range<usize>,
        close: u8,
    ) -> Result<(), Interruption> {
        let outcome = file.cursor.skip_fields(close);
        self.0.push(IndexRecord {
            text: file.span(file.start..file.cursor.at),
            entry_type: file.span(entry_type),
            key: file.span(key),
            close,
            is_broken: outcome.is_err(),
            is_checked: AtomicBool::new(false),
        });
        Ok(outcome?)
    }

    fn forget_from(&mut self, position: Span) {
        // If even the key belongs to the next command, there was no entry.
        self.0.pop_if(|record| record.key.reaches_into(position));
        if let Some(record) = self.0.last_mut().filter(|record| record.text.reaches_into(position)) {
            record.text.end = position.start;
        }
    }
}
