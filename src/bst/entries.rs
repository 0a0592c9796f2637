//! The entries as a style sees them: their types, their fields as plain BibTeX text, their variables and order.

use std::borrow::Cow;
use std::cell::OnceCell;

use super::Input;
use super::heap::Heap;
use super::style::{Class, Meaning, SORT_KEY, Slot, Style, Symbol};
use super::text::{Alphabet, sort_key};
use super::value::{Text, Value};
use crate::bib::content::biblatex::{self, Derived, STAND_INS};
use crate::bib::content::{MONTH_MACROS, entry_language, is_plain, name_advice, plain_value};
use crate::bib::{Database, Entry, Field, Request, Vocabulary};
use crate::diagnostic::{Diagnostic, Report};
use crate::lang::Language;

/// What polybib itself may need of an entry, whether or not the style declares it.
const OWN_FIELDS: [&str; 7] =
    ["language", "langid", "type", "date", "journaltitle", "location", "institution"];

#[derive(Default)]
pub(super) struct Entries {
    pub(super) database: Database,
    /// For each entry, the function of its type.
    pub(super) types: Vec<Option<Symbol>>,
    /// The entries' indices, as last sorted.
    pub(super) order: Vec<usize>,
    /// By a field's number in the database.
    field_slots: Vec<Slot>,
    /// For each entry in turn, a value for each of `variables`. A text is a range of `texts`.
    values: Vec<Value>,
    variables: Vec<Slot>,
    texts: Vec<u8>,
}

/// The slots that one command needs filled for each entry.
pub(super) struct Needs<'a> {
    uses: &'a [bool],
    fields: Vec<Slot>,
    /// Indices into [`Entries::variables`].
    variables: Vec<usize>,
}

impl Entries {
    /// `READ`, when the style has defined the symbols before `defined`.
    pub(super) fn read(
        style: &Style,
        defined: Symbol,
        input: &Input,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let function = |name: &[u8]| {
            style
                .find(name)
                .filter(|&symbol| symbol < defined && matches!(style.meaning(symbol), Meaning::Function(_)))
        };
        let mapped = |kind: &str, type_field: &str| {
            function(biblatex::standard_type(kind, type_field).filter(|_| input.biblatex_fields)?.as_bytes())
        };
        let field_slots: Vec<Slot> = style.slots_of(Class::Field).collect();
        let names: Vec<Cow<[u8]>> = field_slots.iter().map(|&slot| style.variable_name(slot)).collect();
        let vocabulary = Vocabulary {
            fields: &names.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
            unheard_fields: if input.request.classic { &[] } else { &OWN_FIELDS.map(str::as_bytes) },
            macros: &style.macros,
            is_type: &|kind| function(kind).or_else(|| mapped(&String::from_utf8_lossy(kind), "")).is_some(),
        };
        let database = Database::read(
            input.sources,
            &Request { vocabulary: Some(vocabulary), ..input.request },
            report,
        )?;
        let types = database.entries().map(|entry| {
            function(entry.kind_bytes()).or_else(|| mapped(entry.kind(), &text_of(entry, "type")))
        });
        let types = types.collect();
        if !input.request.classic {
            report.extend(database.entries().flat_map(|entry| advice(entry, input)));
        }
        let variables: Vec<Slot> =
            style.slots_of(Class::EntryText).chain(style.slots_of(Class::EntryInteger)).collect();
        let first_values: Vec<Value> = variables.iter().map(|&slot| style.first_value(slot)).collect();
        let (order, values) = ((0..database.len()).collect(), first_values.repeat(database.len()));
        Ok(Entries { database, types, order, field_slots, values, variables, texts: Vec::new() })
    }

    pub(super) fn needs<'a>(&self, uses: &'a [bool]) -> Needs<'a> {
        Needs {
            uses,
            fields: self.field_slots.iter().copied().filter(|&slot| uses[slot as usize]).collect(),
            variables: (0..self.variables.len())
                .filter(|&index| uses[self.variables[index] as usize])
                .collect(),
        }
    }

    /// Puts the fields and variables of one entry in their slots.
    pub(super) fn load(&self, index: usize, needs: &Needs, loader: &mut Loader) -> Result<(), Diagnostic> {
        let entry = self.database.entry(index);
        needs.fields.iter().for_each(|&slot| loader.slots[slot as usize] = Value::missing(slot));
        for field in entry.fields() {
            if let Some(&slot) =
                self.field_slots.get(field.number()).filter(|&&slot| needs.uses[slot as usize])
            {
                loader.slots[slot as usize] = loader.field(entry, field)?;
            }
        }
        if loader.input.biblatex_fields {
            loader.stand_ins(entry)?;
        }
        for &variable in &needs.variables {
            let value = self.values[index * self.variables.len() + variable];
            let copy = value.text().map(|text| loader.heap.add(&self.texts[text.range()]).into());
            loader.slots[self.variables[variable] as usize] = copy.unwrap_or(value);
        }
        Ok(())
    }

    /// Takes an entry's variables back from their slots. Returns how many bytes all entries' texts have.
    pub(super) fn store(&mut self, index: usize, needs: &Needs, slots: &[Value], heap: &Heap) -> usize {
        for &variable in &needs.variables {
            let (new, kept) = (
                slots[self.variables[variable] as usize],
                &mut self.values[index * self.variables.len() + variable],
            );
            match new.text().map(|text| heap.get(text)) {
                None => *kept = new,
                Some(bytes) if kept.text().is_some_and(|text| self.texts[text.range()] == *bytes) => {}
                Some(bytes) => {
                    *kept = Text::new(self.texts.len()..self.texts.len() + bytes.len()).into();
                    self.texts.extend_from_slice(bytes);
                }
            }
        }
        self.texts.len()
    }

    /// Entries with equal keys come in the order of citation, whatever an earlier sort did.
    pub(super) fn sort(&mut self, alphabet: Alphabet) {
        let Some(variable) = self.variables.iter().position(|&slot| slot == SORT_KEY) else { return };
        let values = self
            .values
            .chunks(self.variables.len())
            .map(|values| values[variable].text().unwrap_or_default());
        let mut keys: Vec<_> =
            values.map(|key| sort_key(&self.texts[key.range()], alphabet)).zip(0..).collect();
        keys.sort_unstable();
        self.order = keys.into_iter().map(|(_, index)| index).collect();
    }
}

/// Where an entry's fields go.
pub(super) struct Loader<'a> {
    pub(super) style: &'a Style<'a>,
    pub(super) input: &'a Input<'a>,
    pub(super) slots: &'a mut [Value],
    pub(super) heap: &'a mut Heap,
}

impl Loader<'_> {
    #[inline]
    fn field(&mut self, entry: Entry, field: Field) -> Result<Value, Diagnostic> {
        let mut text = self.heap.add_with(|bytes| field.write(bytes));
        if !self.input.request.classic && !is_plain(self.heap.get(text)) && field.name() != "crossref" {
            let (typed, own) = (field.value(), OnceCell::new());
            let language = || *own.get_or_init(|| language_of(entry));
            let plain =
                plain_value(field.name(), &typed, self.input.language, &language, &self.input.request.limits);
            text = self.heap.add(plain.map_err(|refusal| refusal.at(field.place()))?.as_bytes());
        }
        if self.heap.bytes.len() > Text::LONGEST {
            return Err(super::too_long(&self.input.request.limits).at(field.place()));
        }
        Ok(Value::given(text))
    }

    /// Fills the fields that the entry has only under biblatex's names.
    fn stand_ins(&mut self, entry: Entry) -> Result<(), Diagnostic> {
        let type_field = text_of(entry, "type");
        let kind = biblatex::standard_type(entry.kind(), &type_field).unwrap_or(entry.kind());
        if let Some(slot) = self.style.field("type").filter(|_| biblatex::is_type_key(kind, &type_field)) {
            self.slots[slot as usize] = Value::missing(slot);
        }
        for (name, other) in STAND_INS {
            let lacking = self.style.field(name).filter(|_| entry.field(name).is_none());
            let Some((slot, stand_in)) = lacking.zip(entry.field(other)) else { continue };
            self.slots[slot as usize] = match biblatex::derive(name, kind, &stand_in.value()) {
                None => continue,
                Some(Derived::Same) => self.field(entry, stand_in)?,
                Some(Derived::Text(text)) => Value::given(self.heap.add(text.as_bytes())),
                Some(Derived::Month(month)) => {
                    let defined = entry.database().string(MONTH_MACROS[month]);
                    Value::given(self.heap.add(defined.unwrap_or((month + 1).to_string().as_bytes())))
                }
            };
        }
        Ok(())
    }
}

fn text_of<'a>(entry: Entry<'a>, name: &str) -> Cow<'a, str> {
    entry.field(name).map(Field::value).unwrap_or_default()
}

fn language_of(entry: Entry) -> Language {
    let stated =
        ["langid", "language"].into_iter().find_map(|name| entry_language(&entry.field(name)?.value()).ok());
    stated.unwrap_or(Language::ENGLISH)
}

/// Notes on lists of names that seem to have the wrong separators.
fn advice<'a>(entry: Entry<'a>, input: &'a Input) -> impl Iterator<Item = Diagnostic> {
    entry.fields().filter(|field| matches!(field.name(), "author" | "editor")).filter_map(move |field| {
        let note = name_advice(field.name(), &field.value(), &input.request.limits)?;
        Some(note.at(field.place()).with_key(entry.key()))
    })
}
