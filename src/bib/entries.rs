//! Reading an entry: whether it is wanted, and where its fields are.

use std::ops::Range;

use super::content::{MONTH_MACROS, month_by_name};
use super::database::{CROSSREF, Entry, EntryRecord, FieldRecord, Span};
use super::lines::LogLines;
use super::reader::{File, MOST_SUGGESTIONS, Reader, Stop, Use};
use super::value::{self, BareWords};
use crate::diagnostic::Diagnostic;

/// Exports repeat these, and no bundled style prints them.
const OFTEN_REPEATED: [&str; 5] = ["abstract", "annote", "file", "keyword", "keywords"];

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
        let first_field = self.database.fields.len();
        self.database.records.push(EntryRecord {
            key: if seat.referrers.is_some() { spelling.into() } else { std::mem::take(&mut seat.key) },
            typed_key,
            kind: self.database.kinds.number(&file.cursor.bytes[kind.clone()]),
            text: Span { start: file.start as u32, ..typed_key },
            unclosed: Some(close),
            fields: first_field..first_field,
            parent: None,
            is_early_parent: false,
        });
        self.check_kind(file, index, kind);
        while let Some(name) = file.cursor.field_name(close)? {
            self.read_field(file, index, name, close)?;
        }
        let record = &mut self.database.records[index];
        (record.text.end, record.unclosed) = (file.cursor.at as u32, None);
        Ok(())
    }

    fn check_kind(&mut self, file: &mut File, index: usize, kind: Range<usize>) {
        let Some(vocabulary) = self.request.vocabulary else { return };
        if super::names::with_folded(&file.cursor.bytes[kind.clone()], vocabulary.is_type) {
            return;
        }
        let entry = Entry { database: &self.database, record: &self.database.records[index] };
        let mut warning =
            Diagnostic::warning("bib-unknown-type", format!("the style has no type `@{}`", entry.kind()));
        if super::content::biblatex::standard_type(entry.kind(), "").is_some() {
            warning = warning.with_hint("this is one of biblatex's types: run with --biblatex-fields");
        }
        let (key, line) = (self.database.bytes(entry.record.typed_key), file.lines.reference(file.cursor.at));
        let log = [b"Warning--entry type for \"", key, b"\" isn't style-file defined\n", &line].concat();
        self.report
            .push(warning.at(self.database.place(file.span(kind))).with_key(entry.key()).with_log(log));
    }

    #[inline]
    fn read_field(
        &mut self,
        file: &mut File,
        index: usize,
        name: Range<usize>,
        close: u8,
    ) -> Result<(), Stop> {
        file.lines.fold(&name);
        file.cursor.equals()?;
        let spelling = &file.cursor.bytes[name.clone()];
        let (number, is_unheard) = match self.request.vocabulary {
            None => (self.database.field_names.number(spelling), false),
            Some(vocabulary) => match self.database.field_names.find(spelling) {
                Some(number) => (number, number as usize >= vocabulary.fields.len()),
                None => return Ok(file.cursor.value(close, |_| ()).map(drop)?),
            },
        };
        let value = self.read_value(
            file,
            close,
            Use { defining: None, bare_words: self.bare_words(number), is_unheard },
        )?;
        let field = FieldRecord { name: number, name_start: name.start as u32, value };
        if !self.claim_field(number, index + 1) {
            if !is_unheard {
                self.warn_of_repeated_field(file, index, &field);
            }
            return Ok(());
        }
        self.database.fields.push(field);
        let record = &mut self.database.records[index];
        (record.fields.end, record.text.end) = (self.database.fields.len(), value.span.end);
        if number == CROSSREF && !self.roster.takes_all {
            let mut parent = Vec::new();
            value::expand_trimmed(&self.database, &value, &mut parent);
            self.roster.refer_to(&parent);
        }
        Ok(())
    }

    /// Whether `owner` did not have the field yet.
    #[inline]
    pub(super) fn claim_field(&mut self, number: u32, owner: usize) -> bool {
        if self.field_owners.len() <= number as usize {
            self.field_owners.resize(number as usize + 1, 0);
        }
        std::mem::replace(&mut self.field_owners[number as usize], owner) != owner
    }

    #[inline]
    fn bare_words(&self, field: u32) -> BareWords {
        match self.database.field_names.spelling(field) {
            "language" | "langid" if !self.request.classic => BareWords::Languages,
            // BibTeX only warns of `month = June`, so a .bst style must get what it gets from BibTeX.
            "month" if self.request.vocabulary.is_none() => BareWords::Months,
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
            "bib-repeated-key",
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
        if self.request.vocabulary.is_none() && OFTEN_REPEATED.contains(&name) {
            return;
        }
        let spelling =
            self.request.vocabulary.map_or(name.as_bytes(), |words| words.fields[field.name as usize]);
        let line = file.lines.reference(file.cursor.at);
        let log =
            [b"Warning--I'm ignoring ", entry.key_bytes(), b"'s extra \"", spelling, b"\" field\n", &line]
                .concat();
        let warning = Diagnostic::warning("bib-repeated-field", format!("a second `{name}` is ignored"))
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
        key: Option<&[u8]>,
        lines: &mut LogLines,
    ) {
        let folded = self.database.bytes(name).to_ascii_lowercase();
        let shown = String::from_utf8_lossy(self.database.bytes(name));
        let (words, mut warning) = if is_circular {
            let message = format!("the string `{shown}` is used in its own definition, where it is empty");
            ("used in its own definition\n", Diagnostic::warning("bib-circular-string", message))
        } else {
            let warning =
                Diagnostic::warning("bib-undefined-string", format!("no @string defines `{shown}`"));
            ("undefined\n", warning.with_hint(format!("if it is meant as text, write `{{{shown}}}`")))
        };
        self.suggestions += 1;
        if !is_circular && self.suggestions <= MOST_SUGGESTIONS {
            warning = match month_by_name(&shown).map(|month| MONTH_MACROS[month]) {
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
        self.report.push(key.map(String::from_utf8_lossy).into_iter().fold(warning, Diagnostic::with_key));
    }
}
