//! `num.names$` and `format.name$`. A style asks about one list, and one name in it, many times in a row.

use super::Machine;
use crate::bst::text::{self, Alphabet, NameFault, NameList, NameParts};
use crate::bst::value::{Text, Value};

pub(super) struct Names {
    list: NameList,
    parts: NameParts,
    /// The string that `list` is of, and the number of the name in `parts` if splitting that found no fault.
    listed: Option<Text>,
    parted: Option<usize>,
    faults: Vec<NameFault>,
}

impl Names {
    pub(super) fn new(alphabet: Alphabet) -> Self {
        Names {
            list: NameList::default(),
            parts: NameParts::new(alphabet),
            listed: None,
            parted: None,
            faults: Vec::new(),
        }
    }

    /// When strings have moved.
    pub(super) fn forget(&mut self) {
        self.listed = None;
    }
}

impl Machine<'_> {
    pub(super) fn num_names(&mut self, value: Value) -> Option<i32> {
        let list = self.split(value)?;
        self.warn_of_braces(list, self.names.list.name(usize::MAX).strays);
        Some(self.names.list.len() as i32)
    }

    pub(super) fn format_name(&mut self, list: Value, number: Value, format: Value) -> Option<Value> {
        let (format, number, list) =
            (self.text(format)?, self.integer(number)?.max(0) as usize, self.split(list)?);
        let name = self.names.list.name(number);
        self.warn_of_braces(list, name.strays);
        if number > self.names.list.len() {
            self.complain_of_no_name(list, number);
        }
        let Names { list: names, parts, parted, faults, .. } = &mut self.names;
        if *parted != Some(number) {
            parts.split(&names.text(self.heap.get(list))[name.range.clone()], name.open_braces, faults);
            *parted = faults.is_empty().then_some(number);
        }
        text::format_name(parts, self.heap.get(format), &mut self.scratch, faults);
        for fault in std::mem::take(faults) {
            self.complain_of_name(fault, list, number, format);
        }
        self.charge(name.range.len());
        Some(self.built(format))
    }

    fn split(&mut self, value: Value) -> Option<Text> {
        let list = self.text(value)?;
        if self.names.listed.replace(list) != Some(list) {
            self.names.list.split(self.heap.get(list), self.alphabet);
            self.names.parted = None;
            self.charge(list.length as usize / 4);
        }
        Some(list)
    }
}
