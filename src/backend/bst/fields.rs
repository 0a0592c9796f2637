//! The entries' fields as plain BibTeX text.
//!
//! They are expanded once, into the heap: a style makes several passes, in an order that is not the file's.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::heap::Heap;
use super::input::{Input, size_refusal};
use super::style::{BstStyle, Meaning, Slot, TokenKind, VariableClass};
use super::text::japanese::{NAME_SEPARATORS, has_kanji};
use super::value::{Text, Value};
use crate::bib::{Database, Entry, Field};
use crate::diagnostic::{Diagnostic, Report};
use crate::field::biblatex::{self, Derived, STAND_INS};
use crate::field::{LANGUAGE_FIELDS, MONTH_MACROS, entry_language, is_plain, name_advice, plain_value};
use crate::lang::Language;

/// Packing saves a quarter of the largest table that a run has.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
pub(super) struct FieldValue {
    pub(super) slot: Slot,
    pub(super) value: Value,
}

/// The values of the fields that the style reads, for all entries.
#[derive(Default)]
pub(super) struct Fields {
    /// The fields of each entry, one entry after another. If an entry has two for one slot, the later one counts.
    values: Vec<FieldValue>,
    /// Where each entry starts in `values`, followed by the end of the last entry.
    bounds: Vec<usize>,
}

impl Fields {
    pub(super) fn expand(
        database: &Database,
        style: &BstStyle,
        input: &Input,
        heap: &mut Heap,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        // For each field of the database: its slot, if the style ever reads it, and whether it is a list of names.
        let is_read = variables_in_use(style);
        let uses: Vec<(Option<Slot>, bool)> = (style.slots_of(VariableClass::Field))
            .map(|slot| {
                (
                    is_read[slot as usize].then_some(slot),
                    matches!(&*style.variable_name(slot), b"author" | b"editor"),
                )
            })
            .collect();
        let mut expander = FieldExpander { style, input, heap, values: Vec::new() };
        let mut bounds = vec![0];
        for entry in database.entries() {
            for field in entry.fields() {
                let Some(&(Some(slot), lists_names)) = uses.get(field.number()) else { continue };
                expander.add(slot, entry, field)?;
                if lists_names && !input.request.classic {
                    let mut names = field.value();
                    if style.is_japanese {
                        names = NAME_SEPARATORS
                            .iter()
                            .fold(names, |names, comma| names.replace(comma, " and ").into());
                    }
                    let note = name_advice(field.name(), &names, &input.request.limits);
                    report.extend(note.map(|note| note.at(field.place()).with_key(entry.key())));
                }
            }
            if input.biblatex_fields {
                expander.add_stand_ins(entry)?;
            }
            bounds.push(expander.values.len());
        }
        expander.heap.make_permanent();
        Ok(Fields { values: expander.values, bounds })
    }

    /// The fields of the entry with this index.
    pub(super) fn of(&self, entry: usize) -> &[FieldValue] {
        &self.values[self.bounds[entry]..self.bounds[entry + 1]]
    }
}

/// For each slot, whether any function of the style mentions its variable.
fn variables_in_use(style: &BstStyle) -> Vec<bool> {
    let mut in_use = vec![false; style.variables.len()];
    for token in &style.tokens {
        if let TokenKind::Call(symbol) | TokenKind::Quote(symbol) = token.kind
            && let Meaning::Variable(_, slot) = style.meaning(symbol)
        {
            in_use[slot as usize] = true;
        }
    }
    in_use
}

/// Copies fields to the heap, and notes the slot and value of each.
struct FieldExpander<'a> {
    style: &'a BstStyle<'a>,
    input: &'a Input<'a>,
    heap: &'a mut Heap,
    values: Vec<FieldValue>,
}

impl FieldExpander<'_> {
    #[inline(always)]
    fn add(&mut self, slot: Slot, entry: Entry, field: Field) -> Result<(), Diagnostic> {
        let start = self.heap.bytes.len();
        field.write(&mut self.heap.bytes);
        if !self.input.request.classic && !stays_as_typed(&self.heap.bytes[start..], self.style) {
            self.make_plain(start, entry, field)?;
        }
        let (bytes, limits) = (&self.heap.bytes, &self.input.request.limits);
        if bytes.len() - start > Text::LONGEST || bytes.len() > Heap::MOST_PERMANENT {
            return Err(size_refusal(limits).at(field.place()));
        }
        self.values.push(FieldValue { slot, value: Value::original(Text::new(start..bytes.len())) });
        Ok(())
    }

    /// Converts the field's value, which is on the heap from `start`.
    #[cold]
    fn make_plain(&mut self, start: usize, entry: Entry, field: Field) -> Result<(), Diagnostic> {
        if field.name() == "crossref" {
            return Ok(());
        }
        let (typed, cached_language) = (field.value(), OnceCell::new());
        let language = || *cached_language.get_or_init(|| language_of(entry));
        let plain =
            plain_value(field.name(), &typed, self.input.language, &language, &self.input.request.limits);
        self.heap.bytes.truncate(start);
        self.heap.add(plain.map_err(|refusal| refusal.at(field.place()))?.as_bytes());
        Ok(())
    }

    fn add_text(&mut self, slot: Slot, text: &[u8]) {
        self.values.push(FieldValue { slot, value: Value::original(self.heap.add(text)) });
    }

    /// Adds the fields that the entry has only under biblatex's names, such as `year` from `date`.
    fn add_stand_ins(&mut self, entry: Entry) -> Result<(), Diagnostic> {
        let type_field = type_field(entry);
        let kind = biblatex::standard_type(entry.kind(), &type_field).unwrap_or(entry.kind());
        if let Some(slot) = self.style.field("type")
            && biblatex::is_type_key(kind, &type_field)
        {
            self.values.push(FieldValue { slot, value: Value::missing(slot) });
        }
        for (name, other) in STAND_INS {
            let (Some(slot), None, Some(stand_in)) =
                (self.style.field(name), entry.field(name), entry.field(other))
            else {
                continue;
            };
            match biblatex::derive(name, kind, &stand_in.value()) {
                None => {}
                Some(Derived::Same) => self.add(slot, entry, stand_in)?,
                Some(Derived::Text(text)) => self.add_text(slot, text.as_bytes()),
                Some(Derived::Month(month)) => {
                    let defined = entry.database().string(MONTH_MACROS[month]);
                    self.add_text(slot, defined.unwrap_or((month + 1).to_string().as_bytes()));
                }
            }
        }
        Ok(())
    }
}

/// Whether a value needs no conversion to plain BibTeX text.
#[inline]
fn stays_as_typed(value: &[u8], style: &BstStyle) -> bool {
    // upTeX sets the hyphens and spaces of Japanese text itself, so they stay.
    // Only polybib's extensions are converted there.
    is_plain(value)
        || (style.is_japanese && has_kanji(value) && value.split(|byte| !byte.is_ascii()).all(is_plain))
}

/// The entry's `type` field, or an empty string if it has none.
pub(super) fn type_field(entry: Entry<'_>) -> Cow<'_, str> {
    entry.field("type").map(Field::value).unwrap_or_default()
}

fn language_of(entry: Entry) -> Language {
    let stated =
        LANGUAGE_FIELDS.into_iter().find_map(|name| entry_language(&entry.field(name)?.value()).ok());
    stated.unwrap_or(Language::ENGLISH)
}
