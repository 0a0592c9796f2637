//! Selecting by BibTeX's rules: whether an entry is wanted, and which of its fields are kept.

use std::ops::Range;
use std::sync::Arc;

use ahash::AHashMap;

use super::citations::Citations;
use super::table::{CROSSREF, EntryRecord, EntryTable, FieldOwners, FieldRecord};
use crate::bib::request::{Dialect, Request};
use crate::bib::scan::{
    BareWords, BibFiles, EntryVisitor, ExpansionBudget, FastEntry, FileScan, Interruption, ScanPath,
    ScanRules, Scanner, ValueContext, slot_for,
};
use crate::bib::span::Span;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::Source;

/// Exported databases often repeat these fields, and no bundled style prints them. So that causes no warning.
const OFTEN_REPEATED: [&str; 5] = ["abstract", "annote", "file", "keyword", "keywords"];
/// How many fields are searched for the first of a repeated name. The bound keeps the time linear.
const MOST_FIELDS_SEARCHED: usize = 1000;
/// After so many entries, the size of the tables is estimated. By then unread fields are usually passed over.
const ENTRIES_SAMPLED: usize = 640;

/// The wanted entries, before they inherit anything.
pub(crate) struct Selected<'a> {
    pub(crate) files: BibFiles,
    pub(crate) table: EntryTable,
    pub(crate) citations: Citations<'a>,
    pub(crate) skipped: Vec<SkippedEntry>,
    pub(crate) budget: ExpansionBudget,
    has_missed_omission: bool,
}

impl Selected<'_> {
    /// Whether the whole files might give another result than the abridged ones have given.
    fn lacks_omitted_text(&self) -> bool {
        let has_parents = self.citations.slots.iter().any(|slot| slot.referrers.is_some());
        let is_wanted = |key: Span| self.citations.find(self.files.bytes(key)).is_some();
        self.has_missed_omission || (has_parents && self.files.omitted_keys().any(is_wanted))
    }
}

/// An entry that was not wanted when the scan came to it.
pub(crate) struct SkippedEntry {
    /// The position of its `@`.
    start: u32,
    pub(crate) key: Span,
}

/// Scans `sources`, and keeps the entries that `request` cites and those that they refer to.
/// Abridged sources must have been made for the same citations. If they lack something, they are read again whole.
pub(crate) fn select<'a>(
    sources: &[Arc<Source>],
    request: &'a Request<'a>,
    path: ScanPath,
    report: &mut Report,
) -> Result<Selected<'a>, Diagnostic> {
    if sources.iter().any(|source| !source.omissions().is_empty()) {
        let mut messages = Report::default();
        if let Ok(selected) = select_from(sources, request, path, &mut messages)
            && !selected.lacks_omitted_text()
        {
            report.append(messages);
            return Ok(selected);
        }
    }
    let sources = sources.iter().map(|source| source.whole(report)).collect::<Result<Vec<_>, _>>()?;
    select_from(&sources, request, path, report)
}

fn select_from<'a>(
    sources: &[Arc<Source>],
    request: &'a Request<'a>,
    path: ScanPath,
    report: &mut Report,
) -> Result<Selected<'a>, Diagnostic> {
    let rules = ScanRules { classic: request.classic, reads_commented: true, limits: request.limits, path };
    let mut scanner = Scanner::new(files_with_predefined_strings(sources, request), rules, report);
    let mut selector = Selector::new(request);
    for (index, source) in sources.iter().enumerate() {
        scanner.check_size(index)?;
        scanner.report.progress(format!("Database file #{}: {}\n", index + 1, source.name()));
        scanner.scan_file(&mut FileScan::new(sources, index, rules), &mut selector)?;
    }
    if !request.classic {
        selector.read_early_parents(&mut scanner, sources)?;
    }
    let has_missed_omission = scanner.has_missed_omission;
    let (files, budget) = scanner.finish();
    let Selector { table, citations, skipped, .. } = selector;
    Ok(Selected { files, table, citations, skipped, budget, has_missed_omission })
}

fn files_with_predefined_strings(sources: &[Arc<Source>], request: &Request) -> BibFiles {
    let mut files = BibFiles::new(sources, Some(request.conventions));
    match request.dialect {
        Dialect::Bst(bst) => {
            for (name, text) in bst.strings {
                files.strings.define(name, text.clone(), None);
            }
        }
        Dialect::Nbst(nbst) => {
            for (name, text) in nbst.strings {
                files.strings.define(name.as_bytes(), (*text).into(), None);
            }
        }
    }
    files
}

/// How the fields of one name are kept.
#[derive(Clone, Copy)]
struct KeptField {
    /// The number of the name.
    number: u32,
    bare_words: BareWords,
    /// Whether the .bst style does not declare the field, which is kept only for polybib's own use.
    is_skipped_by_bibtex: bool,
}

/// Remembers what was decided for the short field names seen lately. A database has few names, many times over.
struct RecentNames([(u128, Option<KeptField>); RecentNames::COUNT]);

impl RecentNames {
    const COUNT: usize = 128;
    const EMPTY: Self = RecentNames([(0, None); RecentNames::COUNT]);

    /// The slot for a name of up to 16 bytes, and those bytes as one number.
    #[inline]
    fn locate(bytes: &[u8], name: Range<usize>) -> Option<(usize, u128)> {
        let unused = size_of::<u128>().checked_sub(name.len())?;
        let spelling = u128::from_le_bytes(*bytes[name.start..].first_chunk()?) & u128::MAX >> (8 * unused);
        Some((slot_for(spelling as u64 ^ (spelling >> 64) as u64, RecentNames::COUNT), spelling))
    }
}

struct Selector<'a> {
    request: &'a Request<'a>,
    table: EntryTable,
    citations: Citations<'a>,
    skipped: Vec<SkippedEntry>,
    /// The indices of the entries that were found in comments, in ascending order.
    commented: Vec<usize>,
    field_owners: FieldOwners,
    /// For each field name that has been asked about, whether an nbst style may read it.
    may_be_read: Vec<bool>,
    /// For each entry type so far, whether the .bst style has a function for it.
    defined_types: Vec<bool>,
    recent_names: RecentNames,
}

impl EntryVisitor for Selector<'_> {
    fn may_skip(&self) -> bool {
        !self.citations.takes_all
    }

    #[inline]
    fn skip_entry(&mut self, file: &FileScan, entry: &FastEntry) -> bool {
        let is_unwanted = self.citations.find(&file.cursor.bytes[entry.key.clone()]).is_none();
        if is_unwanted {
            self.skipped
                .push(SkippedEntry { start: entry.text.start as u32, key: file.span(entry.key.clone()) });
        }
        is_unwanted
    }

    fn read_entry(
        &mut self,
        scanner: &mut Scanner,
        file: &mut FileScan,
        entry_type: Range<usize>,
        key: Range<usize>,
        close: u8,
    ) -> Result<(), Interruption> {
        let Some(slot) = self.citations.slot_for_entry(&file.cursor.bytes[key.clone()]) else {
            self.skipped.push(SkippedEntry { start: file.start as u32, key: file.span(key) });
            return Ok(file.cursor.skip_fields(close)?);
        };
        // If an entry has a copy in a comment, the copy gives way without an error, whichever comes first.
        if let Some(earlier) = self.citations.slots[slot].record
            && self.commented.binary_search(&earlier).is_err()
        {
            if file.is_commented() {
                return Ok(file.cursor.skip_fields(close)?);
            }
            return Err(Interruption::RepeatedKey(self.repeated_key(&scanner.files, file, earlier)));
        }
        let index = self.add_record(file, slot, entry_type.clone(), key, close);
        self.check_type(scanner, file, index, entry_type);
        while self.read_field(scanner, file, index, close)? {}
        let record = &mut self.table.records[index];
        (record.text.end, record.missing_delimiter) = (file.cursor.at as u32, None);
        Ok(())
    }

    fn forget_from(&mut self, position: Span) {
        let EntryTable { records, fields, .. } = &mut self.table;
        let Some(record) = records.last_mut().filter(|record| record.text.reaches_into(position)) else {
            return;
        };
        while fields.pop_if(|field| field.value.span.reaches_into(position)).is_some() {}
        record.fields.end = fields.len();
        let last = fields[record.fields.clone()].last();
        record.text.end = last.map_or(record.typed_key.end, |field| field.value.span.end);
    }
}

impl<'a> Selector<'a> {
    fn new(request: &'a Request<'a>) -> Self {
        let mut table = EntryTable::default();
        table.field_names.number(b"crossref");
        if let Dialect::Bst(bst) = request.dialect {
            let own_fields = if request.classic { &[] } else { request.conventions.own_fields };
            for name in bst.fields.iter().copied().chain(own_fields.iter().map(|name| name.as_bytes())) {
                table.field_names.number(name);
            }
        }
        Selector {
            request,
            table,
            citations: Citations::new(request.citations),
            skipped: Vec::new(),
            commented: Vec::new(),
            field_owners: FieldOwners::default(),
            may_be_read: Vec::new(),
            defined_types: Vec::new(),
            recent_names: RecentNames::EMPTY,
        }
    }

    /// Goes back for the parents that stand before all the entries that refer to them.
    fn read_early_parents(
        &mut self,
        scanner: &mut Scanner,
        sources: &[Arc<Source>],
    ) -> Result<(), Diagnostic> {
        if !self.citations.slots.iter().any(|slot| slot.is_missing_parent()) {
            return Ok(());
        }
        // In reverse, so that the first entry with a key stays in the map.
        let skipped: AHashMap<Vec<u8>, (u32, u32)> = (self.skipped.iter().rev())
            .map(|entry| (scanner.files.bytes(entry.key).to_ascii_lowercase(), (entry.key.file, entry.start)))
            .collect();
        let mut files: Vec<_> =
            (0..sources.len()).map(|index| FileScan::new(sources, index, scanner.rules)).collect();
        // Reading a parent may add a slot for its own parent.
        let mut next = 0;
        while let Some(slot) = self.citations.slots.get(next) {
            next += 1;
            if slot.is_missing_parent()
                && let Some(&(file, start)) = skipped.get(&slot.key.to_ascii_lowercase())
            {
                let file = &mut files[file as usize];
                file.cursor.at = start as usize;
                // The entry's syntax errors were reported when it was skipped.
                if let Err(Interruption::Limit(error)) = scanner.read_command(file, self) {
                    return Err(error);
                }
                if let Some(parent) = self.table.records.last_mut() {
                    parent.is_early_parent = true;
                }
            }
        }
        Ok(())
    }

    /// Starts the record of the entry that fills `slot`, and returns its index.
    #[inline]
    fn add_record(
        &mut self,
        file: &FileScan,
        slot: usize,
        entry_type: Range<usize>,
        key: Range<usize>,
        close: u8,
    ) -> usize {
        if self.citations.takes_all && self.table.records.len() == ENTRIES_SAMPLED {
            self.reserve_for_rest(file);
        }
        let (slot, index) = (&mut self.citations.slots[slot], self.table.records.len());
        slot.record = Some(index);
        if file.is_commented() {
            self.commented.push(index);
        }
        if matches!(self.request.dialect, Dialect::Nbst(nbst) if nbst.entries_kept_whole == index) {
            // From this entry on fewer fields are kept, so the earlier decisions no longer hold.
            self.recent_names = RecentNames::EMPTY;
        }
        let (typed_key, first_field) = (file.span(key.clone()), self.table.fields.len());
        let is_cited = slot.referrers.is_none();
        self.table.records.push(EntryRecord {
            key: if is_cited { std::mem::take(&mut slot.key) } else { file.cursor.bytes[key].into() },
            typed_key,
            entry_type: self.table.types.number(&file.cursor.bytes[entry_type]),
            text: Span { start: file.start as u32, ..typed_key },
            missing_delimiter: Some(close),
            fields: first_field..first_field,
            parent: None,
            mistaken_key: None,
            is_early_parent: false,
        });
        index
    }

    /// Makes room for the file's other entries, judging by those so far. Growing by doubling would leave the old
    /// copies in memory.
    #[cold]
    fn reserve_for_rest(&mut self, file: &FileScan) {
        let EntryTable { records, fields, .. } = &mut self.table;
        let sample = &records[ENTRIES_SAMPLED / 2..];
        let bytes: usize = sample.iter().map(|record| record.text.range().len()).sum();
        let (rest, sampled_fields) =
            (file.cursor.bytes.len() - file.cursor.at, fields.len() - sample[0].fields.start);
        let scaled = |count: usize| (rest / bytes.max(1) + 1).saturating_mul(count);
        let entries = scaled(sample.len());
        // A failure only costs time.
        let _ = (fields.try_reserve(scaled(sampled_fields)), records.try_reserve(entries));
        self.citations.reserve(entries);
    }

    /// Warns if a .bst style has no function for the entry's type.
    fn check_type(&mut self, scanner: &mut Scanner, file: &FileScan, index: usize, typed: Range<usize>) {
        let Dialect::Bst(bst) = self.request.dialect else { return };
        let record = &self.table.records[index];
        if self.defined_types.len() == record.entry_type as usize {
            self.defined_types.push((bst.is_type)(self.table.types.bytes(record.entry_type)));
        }
        if self.defined_types[record.entry_type as usize] {
            return;
        }
        let name = self.table.types.spelling(record.entry_type);
        let mut warning =
            Diagnostic::warning(Code::BibUnknownType, format!("the style has no type `@{name}`"));
        if (self.request.conventions.is_biblatex_type)(name) {
            warning = warning.with_hint("this is one of biblatex's types: run with --biblatex-fields");
        }
        let (key, line) = (scanner.files.bytes(record.typed_key), file.lines.reference(file.cursor.at));
        let log = [b"Warning--entry type for \"", key, b"\" isn't style-file defined\n", &line].concat();
        let place = scanner.files.place(file.span(typed));
        scanner.report.push(warning.at(place).with_key(record.shown_key()).with_log(log));
    }

    /// Reads the next field of the entry `index`. Returns false at the end of the entry.
    #[inline]
    fn read_field(
        &mut self,
        scanner: &mut Scanner,
        file: &mut FileScan,
        index: usize,
        close: u8,
    ) -> Result<bool, Interruption> {
        let fast = file.fast_field(close);
        let name = match &fast {
            Some(field) => Some(field.name.clone()),
            None => file.cursor.field_name(close)?,
        };
        let Some(name) = name else { return Ok(false) };
        file.lines.note_lowercased(&name);
        if fast.is_none() {
            file.cursor.equals()?;
        }
        let Some(kept) = self.kept_field(file.cursor.bytes, name.clone()) else {
            if fast.is_none() {
                file.cursor.value(close, |_| ())?;
            }
            return Ok(true);
        };
        let context = ValueContext {
            defining: None,
            bare_words: kept.bare_words,
            is_skipped_by_bibtex: kept.is_skipped_by_bibtex,
            may_be_read: &|| self.request.may_be_read(self.table.field_names.spelling(kept.number)),
        };
        let value = match fast {
            Some(field) => scanner.check_fast_value(file, field, &context)?,
            None => scanner.read_value(file, close, &context)?,
        };
        let field = FieldRecord { name: kept.number, name_start: name.start as u32, value };
        if self.field_owners.claim(field.name, index) {
            self.add_field(&scanner.files, index, field);
        } else if !kept.is_skipped_by_bibtex {
            self.warn_of_repeated_field(scanner, file, index, &field);
        }
        Ok(true)
    }

    /// How the field of this name is kept, or `None` if the style has no use for it.
    #[inline(always)]
    fn kept_field(&mut self, bytes: &[u8], name: Range<usize>) -> Option<KeptField> {
        let Some((slot, spelling)) = RecentNames::locate(bytes, name.clone()) else {
            return self.decide_on_field(&bytes[name]);
        };
        if self.recent_names.0[slot].0 != spelling {
            self.recent_names.0[slot] = (spelling, self.decide_on_field(&bytes[name]));
        }
        self.recent_names.0[slot].1
    }

    #[inline(never)]
    fn decide_on_field(&mut self, name: &[u8]) -> Option<KeptField> {
        let (number, is_skipped_by_bibtex) = match self.request.dialect {
            Dialect::Bst(bst) => {
                let number = self.table.field_names.find(name)?;
                (number, number as usize >= bst.fields.len())
            }
            Dialect::Nbst(nbst) => {
                let number = self.table.field_names.number(name);
                if self.table.records.len() > nbst.entries_kept_whole && !self.may_be_read(number) {
                    return None;
                }
                (number, false)
            }
        };
        let bare_words = match (self.table.field_names.spelling(number), self.request.dialect) {
            ("language" | "langid" | "hyphenation", _) if !self.request.classic => BareWords::Languages,
            // BibTeX only warns of `month = June`, so a .bst style must get what it gets from BibTeX.
            ("month", Dialect::Nbst(_)) => BareWords::Months,
            _ => BareWords::None,
        };
        Some(KeptField { number, bare_words, is_skipped_by_bibtex })
    }

    fn may_be_read(&mut self, field: u32) -> bool {
        for new in self.may_be_read.len() as u32..=field {
            self.may_be_read.push(self.request.may_be_read(self.table.field_names.spelling(new)));
        }
        self.may_be_read[field as usize]
    }

    #[inline]
    fn add_field(&mut self, files: &BibFiles, index: usize, field: FieldRecord) {
        self.table.fields.push(field);
        let record = &mut self.table.records[index];
        (record.fields.end, record.text.end) = (self.table.fields.len(), field.value.span.end);
        if field.name == CROSSREF && !self.citations.takes_all {
            let mut parent = Vec::new();
            files.expand_trimmed(&field.value, &mut parent);
            self.citations.refer_to(&parent);
        }
    }

    #[cold]
    fn repeated_key(&self, files: &BibFiles, file: &FileScan, earlier: usize) -> Diagnostic {
        let earlier = &self.table.records[earlier];
        let message = format!("the key `{}` is used twice; this entry is ignored", earlier.shown_key());
        Diagnostic::error(Code::BibRepeatedKey, message)
            .at(files.place(file.span(file.start..file.cursor.at)))
            .with_related(files.place(earlier.heading()), "the first entry with this key")
            .with_hint("remove one of the two, or give it another key")
    }

    #[cold]
    fn warn_of_repeated_field(
        &self,
        scanner: &mut Scanner,
        file: &FileScan,
        index: usize,
        field: &FieldRecord,
    ) {
        let (record, name) = (&self.table.records[index], self.table.field_names.spelling(field.name));
        let spelling = match self.request.dialect {
            Dialect::Bst(bst) => bst.fields[field.name as usize],
            Dialect::Nbst(_) if OFTEN_REPEATED.contains(&name) || !self.request.may_be_read(name) => return,
            Dialect::Nbst(_) => name.as_bytes(),
        };
        let line = file.lines.reference(file.cursor.at);
        let log = [b"Warning--I'm ignoring ", &*record.key, b"'s extra \"", spelling, b"\" field\n", &line];
        let mut warning =
            Diagnostic::warning(Code::BibRepeatedField, format!("a second `{name}` is ignored"))
                .at(scanner.files.place(field.span()))
                .with_key(record.shown_key())
                .with_log(log.concat());
        let mut earlier = self.table.fields_of(record).iter().take(MOST_FIELDS_SEARCHED);
        if let Some(first) = earlier.find(|first| first.name == field.name) {
            warning = warning.with_related(scanner.files.place(first.span()), "this one counts");
        }
        scanner.report.push(warning);
    }
}
