//! Reading an entry: whether it is wanted, and where its fields are.

use std::ops::Range;

use super::database::{CROSSREF, Entry, EntryRecord, FieldRecord, Span};
use super::file::File;
use super::lines::LogLines;
use super::names::spread;
use super::reader::{Reader, Stop, Use};
use super::value::{self, BareWords};
use crate::diagnostic::{Code, Diagnostic};

/// After this many undefined strings, no more time goes into looking for what was meant.
const MOST_SUGGESTIONS: usize = 50;

/// Exports repeat these, and no bundled style prints them.
const OFTEN_REPEATED: [&str; 5] = ["abstract", "annote", "file", "keyword", "keywords"];

#[derive(Clone, Copy)]
struct KnownField {
    number: u32,
    bare_words: BareWords,
    /// Whether BibTeX would not look at it.
    is_unheard: bool,
}

impl KnownField {
    fn purpose(self) -> Use {
        Use {
            defining: None,
            field: Some(self.number),
            bare_words: self.bare_words,
            is_unheard: self.is_unheard,
        }
    }
}

/// What the short field names met lately stand for, by their spelling. A database has few, many times over.
pub(super) struct RecentFields([(u128, Option<KnownField>); 128]);

impl Default for RecentFields {
    fn default() -> Self {
        RecentFields([(0, None); 128])
    }
}

impl RecentFields {
    /// The slot for a name, and its bytes as one number.
    #[inline]
    fn place(&self, bytes: &[u8], name: Range<usize>) -> Option<(usize, u128)> {
        let unused = size_of::<u128>().checked_sub(name.len())?;
        let spelling = u128::from_le_bytes(*bytes[name.start..].first_chunk()?) & u128::MAX >> (8 * unused);
        Some((spread(spelling as u64 ^ (spelling >> 64) as u64, self.0.len()), spelling))
    }
}

impl Reader<'_> {
    /// From the end of `kind`, the entry's type.
    pub(super) fn read_entry(&mut self, file: &mut File, kind: Range<usize>) -> Result<(), Stop> {
        let close = file.cursor.opening()?;
        let key = file.cursor.key(close)?;
        file.key = Some(key.clone());
        let (typed_key, spelling) = (file.span(key.clone()), &file.cursor.bytes[key]);
        let Some(seat) = self.roster.admit(spelling) else {
            self.passed.push((file.start as u32, typed_key));
            return Ok(file.cursor.pass_fields(close)?);
        };
        let (seat, index) = (&mut self.roster.seats[seat], self.database.records.len());
        match seat.record {
            // Of an entry and its copy in a remark, the entry is meant.
            Some(earlier) if file.is_commented() && self.in_remarks.binary_search(&earlier).is_err() => {
                return Ok(file.cursor.pass_fields(close)?);
            }
            Some(earlier) if self.in_remarks.binary_search(&earlier).is_err() => {
                return Err(Stop::Repeated(earlier));
            }
            _ => seat.record = Some(index),
        }
        self.in_remarks.extend(file.is_commented().then_some(index));
        if index == self.request.nbst().entries_kept_whole {
            self.recent_fields = RecentFields::default();
        }
        let first_field = self.database.fields.len();
        self.database.records.push(EntryRecord {
            key: if seat.referrers.is_some() { spelling.into() } else { std::mem::take(&mut seat.key) },
            typed_key,
            kind: self.database.kinds.number(&file.cursor.bytes[kind.clone()]),
            text: Span { start: file.start as u32, ..typed_key },
            unclosed: Some(close),
            fields: first_field..first_field,
            parent: None,
            mistaken_key: None,
            is_early_parent: false,
        });
        self.check_kind(file, index, kind);
        while self.read_field(file, index, close)? {}
        let record = &mut self.database.records[index];
        (record.text.end, record.unclosed) = (file.cursor.at as u32, None);
        Ok(())
    }

    fn check_kind(&mut self, file: &mut File, index: usize, kind: Range<usize>) {
        let Some(vocabulary) = self.request.vocabulary() else { return };
        if super::names::with_folded(&file.cursor.bytes[kind.clone()], vocabulary.is_type) {
            return;
        }
        let entry = Entry { database: &self.database, record: &self.database.records[index] };
        let mut warning =
            Diagnostic::warning(Code::BibUnknownType, format!("the style has no type `@{}`", entry.kind()));
        if (self.request.conventions.is_biblatex_type)(entry.kind()) {
            warning = warning.with_hint("this is one of biblatex's types: run with --biblatex-fields");
        }
        let (key, line) = (self.database.bytes(entry.record.typed_key), file.lines.reference(file.cursor.at));
        let log = [b"Warning--entry type for \"", key, b"\" isn't style-file defined\n", &line].concat();
        self.report
            .push(warning.at(self.database.place(file.span(kind))).with_key(entry.key()).with_log(log));
    }

    /// False at the end of the entry.
    #[inline]
    fn read_field(&mut self, file: &mut File, index: usize, close: u8) -> Result<bool, Stop> {
        let plain = file.cursor.plain_field(close, &mut self.heads);
        let name = match &plain {
            Some(field) => Some(field.name.clone()),
            None => file.cursor.field_name(close)?,
        };
        let Some(name) = name else { return Ok(false) };
        file.lines.note_lowercased(&name);
        if plain.is_none() {
            file.cursor.equals()?;
        }
        let value = match (self.field_named(file.cursor.bytes, name.clone()), plain) {
            (None, Some(_)) => None,
            (None, None) => file.cursor.value(close, |_| ()).map(|_| None)?,
            (Some(known), Some(field)) => Some((known, self.take_value(file, field, known.purpose())?)),
            (Some(known), None) => Some((known, self.read_value(file, close, known.purpose())?)),
        };
        if let Some((known, value)) = value {
            let field = FieldRecord { name: known.number, name_start: name.start as u32, value };
            self.add_field(file, index, field, known.is_unheard);
        }
        Ok(true)
    }

    /// None for a field that the style has no use for.
    #[inline]
    fn field_named(&mut self, bytes: &[u8], name: Range<usize>) -> Option<KnownField> {
        let place = self.recent_fields.place(bytes, name.clone());
        if let Some((slot, _)) = place.filter(|&(slot, spelling)| self.recent_fields.0[slot].0 == spelling) {
            return self.recent_fields.0[slot].1;
        }
        let (number, declared) = match self.request.vocabulary() {
            None => (self.wanted_field(&bytes[name]), usize::MAX),
            Some(vocabulary) => (self.database.field_names.find(&bytes[name]), vocabulary.fields.len()),
        };
        let known = number.map(|number| KnownField {
            number,
            bare_words: self.bare_words(number),
            is_unheard: number as usize >= declared,
        });
        if let Some((slot, spelling)) = place {
            self.recent_fields.0[slot] = (spelling, known);
        }
        known
    }

    /// The number of a field, if it is kept for an nbst style.
    fn wanted_field(&mut self, name: &[u8]) -> Option<u32> {
        let number = self.database.field_names.number(name);
        if self.database.records.len() <= self.request.nbst().entries_kept_whole {
            return Some(number);
        }
        for new in self.is_wanted.len() as u32..=number {
            self.is_wanted.push(self.may_be_read(new));
        }
        self.is_wanted[number as usize].then_some(number)
    }

    pub(super) fn may_be_read(&self, field: u32) -> bool {
        let name = self.database.field_names.spelling(field);
        field == CROSSREF
            || self.request.conventions.own_fields.contains(&name)
            || (self.request.nbst().may_be_read)(name)
    }

    #[inline]
    fn add_field(&mut self, file: &mut File, index: usize, field: FieldRecord, is_unheard: bool) {
        let FieldRecord { name: number, value, .. } = field;
        if !self.claim_field(number, index + 1) {
            if !is_unheard {
                self.warn_of_repeated_field(file, index, &field);
            }
            return;
        }
        self.database.fields.push(field);
        let record = &mut self.database.records[index];
        (record.fields.end, record.text.end) = (self.database.fields.len(), value.span.end);
        if number == CROSSREF && !self.roster.takes_all {
            let mut parent = Vec::new();
            value::expand_trimmed(&self.database, &value, &mut parent);
            self.roster.refer_to(&parent);
        }
    }

    /// Whether `owner` did not have the field yet.
    #[inline]
    pub(super) fn claim_field(&mut self, number: u32, owner: usize) -> bool {
        if self.field_owners.len() <= number as usize {
            self.field_owners.resize(number as usize + 1, 0);
        }
        std::mem::replace(&mut self.field_owners[number as usize], owner) != owner
    }

    fn bare_words(&self, field: u32) -> BareWords {
        match self.database.field_names.spelling(field) {
            "language" | "langid" if !self.request.classic => BareWords::Languages,
            // BibTeX only warns of `month = June`, so a .bst style must get what it gets from BibTeX.
            "month" if self.request.vocabulary().is_none() => BareWords::Months,
            _ => BareWords::None,
        }
    }

    /// Drops what a broken command has taken from the text at `head` and beyond.
    pub(super) fn forget_from(&mut self, head: Span) {
        let overruns = |span: Span| span.file == head.file && span.end > head.start;
        let database = &mut self.database;
        database.preambles.pop_if(|(span, _)| overruns(*span));
        let Some(record) = database.records.last_mut().filter(|record| overruns(record.text)) else { return };
        while database.fields.pop_if(|field| overruns(field.value.span)).is_some() {}
        record.fields.end = database.fields.len();
        let last = database.fields[record.fields.clone()].last();
        record.text.end = last.map_or(record.typed_key.end, |field| field.value.span.end);
    }

    #[cold]
    pub(super) fn repeated_entry(&self, file: &File, earlier: usize) -> Diagnostic {
        let earlier = Entry { database: &self.database, record: &self.database.records[earlier] };
        Diagnostic::error(
            Code::BibRepeatedKey,
            format!("the key `{}` is used twice; this entry is ignored", earlier.key()),
        )
        .at(self.database.place(file.span(file.start..file.cursor.at)))
        .with_related(earlier.place(), "the first entry with this key")
        .with_hint("remove one of the two, or give it another key")
    }

    #[cold]
    fn warn_of_repeated_field(&mut self, file: &mut File, index: usize, field: &FieldRecord) {
        let entry = Entry { database: &self.database, record: &self.database.records[index] };
        let name = self.database.field_names.spelling(field.name);
        if self.request.vocabulary().is_none() && OFTEN_REPEATED.contains(&name)
            || !self.may_be_read(field.name)
        {
            return;
        }
        let spelling =
            self.request.vocabulary().map_or(name.as_bytes(), |words| words.fields[field.name as usize]);
        let line = file.lines.reference(file.cursor.at);
        let log =
            [b"Warning--I'm ignoring ", entry.key_bytes(), b"'s extra \"", spelling, b"\" field\n", &line]
                .concat();
        let warning = Diagnostic::warning(Code::BibRepeatedField, format!("a second `{name}` is ignored"))
            .at(self.database.place(Span { start: field.name_start, ..field.value.span }))
            .with_key(entry.key())
            .with_log(log);
        let first = entry.fields().take(1000).find(|first| first.record.name == field.name);
        self.report.push(
            first
                .into_iter()
                .fold(warning, |warning, first| warning.with_related(first.place(), "this one counts")),
        );
    }

    #[cold]
    pub(super) fn warn_of_string(
        &mut self,
        name: Span,
        is_circular: bool,
        key: Option<Span>,
        lines: &LogLines,
    ) {
        let folded = self.database.bytes(name).to_ascii_lowercase();
        let shown = String::from_utf8_lossy(self.database.bytes(name));
        let (words, mut warning) = if is_circular {
            let message = format!("the string `{shown}` is used in its own definition, where it is empty");
            ("used in its own definition\n", Diagnostic::warning(Code::BibCircularString, message))
        } else {
            let warning =
                Diagnostic::warning(Code::BibUndefinedString, format!("no @string defines `{shown}`"));
            ("undefined\n", warning.with_hint(format!("if it is meant as text, write `{{{shown}}}`")))
        };
        self.undefined_strings += 1;
        if !is_circular && self.undefined_strings <= MOST_SUGGESTIONS {
            warning = match (self.request.conventions.month_string)(&shown) {
                Some(month) if !shown.eq_ignore_ascii_case(month) => {
                    warning.with_hint(format!("for the month, write `{month}`"))
                }
                _ => warning.with_nearest(&shown, self.database.macros.names.spellings()),
            };
        }
        let log = [
            b"Warning--string name \"",
            &folded[..],
            b"\" is ",
            words.as_bytes(),
            &lines.reference(name.start as usize),
        ];
        let warning = warning.at(self.database.place(name)).with_log(log.concat());
        self.report.push(
            key.map(|key| String::from_utf8_lossy(self.database.bytes(key)))
                .into_iter()
                .fold(warning, Diagnostic::with_key),
        );
    }
}
