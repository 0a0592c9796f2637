//! The entries as a style sees them: their types, fields, variables and order.

use std::borrow::Cow;
use std::sync::Arc;

use super::fields::{Fields, type_field};
use super::heap::Heap;
use super::style::{Class, Meaning, SORT_KEY, Slot, Style, Symbol};
use super::text::{Alphabet, sort_key};
use super::value::{Text, Value};
use super::{Input, jis};
use crate::bib::content::{OWN_FIELDS, biblatex};
use crate::bib::{Database, Request, Vocabulary};
use crate::diagnostic::{Diagnostic, Report};

#[derive(Default)]
pub(super) struct Entries {
    pub(super) database: Database,
    /// For each entry, the function of its type.
    pub(super) types: Vec<Option<Symbol>>,
    /// The entries' indices, as last sorted.
    pub(super) order: Vec<usize>,
    fields: Fields,
    /// One for each entry variable.
    columns: Vec<Column>,
}

/// One variable of all the entries.
struct Column {
    slot: Slot,
    /// A text is a range of `texts`.
    values: Vec<Value>,
    texts: Vec<u8>,
}

/// What one command uses of each entry.
pub(super) struct Needs {
    fields: Vec<Slot>,
    columns: Vec<usize>,
}

impl Entries {
    /// `READ`, when the style has defined the symbols before `defined`.
    pub(super) fn read(
        style: &Style,
        defined: Symbol,
        input: &Input,
        heap: &mut Heap,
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
        let names: Vec<Cow<[u8]>> =
            style.slots_of(Class::Field).map(|slot| style.variable_name(slot)).collect();
        let vocabulary = Vocabulary {
            fields: &names.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
            unheard_fields: if input.request.classic { &[] } else { &OWN_FIELDS.map(str::as_bytes) },
            macros: &style.macros,
            is_type: &|kind| function(kind).or_else(|| mapped(&String::from_utf8_lossy(kind), "")).is_some(),
        };
        let mut sources = input.sources.to_vec();
        if style.is_japanese {
            for source in &mut sources {
                if let Some(decoded) = jis::decoded(source) {
                    *source = Arc::new(decoded);
                }
            }
        }
        let database =
            Database::read(&sources, &Request { vocabulary: Some(vocabulary), ..input.request }, report)?;
        let types = database
            .entries()
            .map(|entry| function(entry.kind_bytes()).or_else(|| mapped(entry.kind(), &type_field(entry))));
        let column =
            |slot| Column { slot, values: vec![style.first_value(slot); database.len()], texts: Vec::new() };
        Ok(Entries {
            types: types.collect(),
            order: (0..database.len()).collect(),
            fields: Fields::expand(&database, style, input, heap, report)?,
            columns: style
                .slots_of(Class::EntryText)
                .chain(style.slots_of(Class::EntryInteger))
                .map(column)
                .collect(),
            database,
        })
    }

    /// `uses` says by slot which variables the command uses.
    pub(super) fn needs(&self, style: &Style, uses: &[bool]) -> Needs {
        Needs {
            fields: style.slots_of(Class::Field).filter(|&slot| uses[slot as usize]).collect(),
            columns: (0..self.columns.len())
                .filter(|&index| uses[self.columns[index].slot as usize])
                .collect(),
        }
    }

    /// Puts the fields and variables of one entry in their slots.
    pub(super) fn load(&self, entry: usize, needs: &Needs, slots: &mut [Value], heap: &mut Heap) {
        if !needs.fields.is_empty() {
            needs.fields.iter().for_each(|&slot| slots[slot as usize] = Value::missing(slot));
            self.fields.of(entry).iter().for_each(|&(slot, value)| slots[slot as usize] = value);
        }
        for Column { slot, values, texts } in needs.columns.iter().map(|&index| &self.columns[index]) {
            let copy = values[entry].text().map(|text| heap.add(&texts[text.range()]).into());
            slots[*slot as usize] = copy.unwrap_or(values[entry]);
        }
    }

    /// Takes an entry's variables back from their slots. False if there is no room for them.
    pub(super) fn store(&mut self, entry: usize, needs: &Needs, slots: &[Value], heap: &Heap) -> bool {
        needs.columns.iter().all(|&index| {
            let Column { slot, values, texts } = &mut self.columns[index];
            let (new, kept) = (slots[*slot as usize], &mut values[entry]);
            match new.text().map(|text| heap.get(text)) {
                None => *kept = new,
                Some(bytes) if kept.text().is_some_and(|text| texts[text.range()] == *bytes) => {}
                Some(bytes) => {
                    *kept = Text::new(texts.len()..texts.len() + bytes.len()).into();
                    texts.extend_from_slice(bytes);
                }
            }
            texts.len() <= Heap::MOST_KEPT
        })
    }

    /// Entries with equal keys come in the order of citation, whatever an earlier sort did.
    pub(super) fn sort(&mut self, alphabet: Alphabet) {
        let Some(Column { values, texts, .. }) = self.columns.iter().find(|column| column.slot == SORT_KEY)
        else {
            return;
        };
        let keys =
            values.iter().map(|key| sort_key(&texts[key.text().unwrap_or_default().range()], alphabet));
        // The first bytes as a number settle most comparisons.
        let opening =
            |key: &[u8]| u64::from_be_bytes(std::array::from_fn(|at| key.get(at).copied().unwrap_or(0)));
        let mut keys: Vec<_> = keys.zip(0..).map(|(key, index)| (opening(&key), key, index)).collect();
        keys.sort_unstable();
        self.order = keys.into_iter().map(|(.., index)| index).collect();
    }
}
