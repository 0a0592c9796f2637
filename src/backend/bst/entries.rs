//! The entries as a style sees them: their types, fields, variables and order.

use std::borrow::Cow;
use std::sync::Arc;

use super::fields::{FieldValue, Fields, type_field};
use super::heap::Heap;
use super::input::Input;
use super::jis;
use super::style::{BstStyle, Meaning, SORT_KEY, Slot, Symbol, VariableClass};
use super::text::{Alphabet, sort_key};
use super::value::{Text, Value};
use crate::bib::{BstDialect, Database, Dialect, Request};
use crate::diagnostic::{Diagnostic, Report};
use crate::field::biblatex;

/// The entries that `READ` has listed. They are numbered from 0, in the order of citation.
#[derive(Default)]
pub(super) struct Entries {
    pub(super) database: Database,
    /// For each entry, the style's function for its type, if there is one.
    pub(super) types: Vec<Option<Symbol>>,
    /// The entries' indices, as last sorted.
    pub(super) order: Vec<usize>,
    fields: Fields,
    /// One column for each entry variable that the style declares.
    columns: Vec<Column>,
}

/// The values that one entry variable has in all the entries.
struct Column {
    slot: Slot,
    /// One for each entry. A string here is a range of `texts`, not of the heap.
    values: Vec<Value>,
    texts: Vec<u8>,
}

/// The fields and entry variables that one command uses. Only these are loaded for each entry.
pub(super) struct UsedVariables {
    fields: Vec<Slot>,
    columns: Vec<usize>,
}

impl Entries {
    /// Runs `READ`. Only the symbols below `defined` exist at that point, so only they can be entry types.
    pub(super) fn read(
        style: &BstStyle,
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
        let stand_in_function = |entry_type: &str, type_field: &str| {
            if !input.biblatex_fields {
                return None;
            }
            function(biblatex::standard_type(entry_type, type_field)?.as_bytes())
        };
        let names: Vec<Cow<[u8]>> =
            style.slots_of(VariableClass::Field).map(|slot| style.variable_name(slot)).collect();
        let dialect = BstDialect {
            fields: &names.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
            strings: &style.macros,
            is_type: &|name| {
                function(name).or_else(|| stand_in_function(&String::from_utf8_lossy(name), "")).is_some()
            },
        };
        let mut sources = input.sources.to_vec();
        if style.is_japanese {
            for source in &mut sources {
                *source = source.whole(report)?;
                if let Some(decoded) = jis::decoded(source) {
                    *source = Arc::new(decoded);
                }
            }
        }
        let database =
            Database::read(&sources, &Request { dialect: Dialect::Bst(dialect), ..input.request }, report)?;
        let types = database.entries().map(|entry| {
            function(entry.kind_bytes()).or_else(|| stand_in_function(entry.kind(), &type_field(entry)))
        });
        let column = |slot| Column {
            slot,
            values: vec![style.initial_value(slot); database.len()],
            texts: Vec::new(),
        };
        Ok(Entries {
            types: types.collect(),
            order: (0..database.len()).collect(),
            fields: Fields::expand(&database, style, input, heap, report)?,
            columns: style
                .slots_of(VariableClass::EntryText)
                .chain(style.slots_of(VariableClass::EntryInteger))
                .map(column)
                .collect(),
            database,
        })
    }

    /// `uses` says for each slot whether the command uses it.
    pub(super) fn used_variables(&self, style: &BstStyle, uses: &[bool]) -> UsedVariables {
        UsedVariables {
            fields: style.slots_of(VariableClass::Field).filter(|&slot| uses[slot as usize]).collect(),
            columns: (0..self.columns.len())
                .filter(|&index| uses[self.columns[index].slot as usize])
                .collect(),
        }
    }

    /// Puts the fields and variables of one entry in their slots.
    pub(super) fn load(&self, entry: usize, used: &UsedVariables, slots: &mut [Value], heap: &mut Heap) {
        if !used.fields.is_empty() {
            for &slot in &used.fields {
                slots[slot as usize] = Value::missing(slot);
            }
            for &FieldValue { slot, value } in self.fields.of(entry) {
                slots[slot as usize] = value;
            }
        }
        for Column { slot, values, texts } in used.columns.iter().map(|&index| &self.columns[index]) {
            let copy = values[entry].text().map(|text| heap.add(&texts[text.range()]).into());
            slots[*slot as usize] = copy.unwrap_or(values[entry]);
        }
    }

    /// Copies an entry's variables back from their slots. Returns false if their strings have grown too large.
    pub(super) fn store(&mut self, entry: usize, used: &UsedVariables, slots: &[Value], heap: &Heap) -> bool {
        used.columns.iter().all(|&index| {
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
            texts.len() <= Heap::MOST_PERMANENT
        })
    }

    /// Runs `SORT`. Entries with equal keys come in the order of citation, whatever an earlier sort did.
    pub(super) fn sort(&mut self, alphabet: Alphabet) {
        let Some(Column { values, texts, .. }) = self.columns.iter().find(|column| column.slot == SORT_KEY)
        else {
            return;
        };
        let keys =
            values.iter().map(|key| sort_key(&texts[key.text().unwrap_or_default().range()], alphabet));
        // Comparing the first eight bytes as one number settles most comparisons.
        let first_bytes =
            |key: &[u8]| u64::from_be_bytes(std::array::from_fn(|at| key.get(at).copied().unwrap_or(0)));
        let mut keys: Vec<_> = keys.zip(0..).map(|(key, index)| (first_bytes(&key), key, index)).collect();
        keys.sort_unstable();
        self.order = keys.into_iter().map(|(.., index)| index).collect();
    }
}
