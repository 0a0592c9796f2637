//! What the machine holds while a style runs.

use crate::backend::bst::bbl::Bbl;
use crate::backend::bst::entries::Entries;
use crate::backend::bst::heap::Heap;
use crate::backend::bst::input::{Input, size_refusal};
use crate::backend::bst::style::{BstStyle, ENTRY_MAX, GLOBAL_MAX, Pass, Slot, Symbol};
use crate::backend::bst::text::{Alphabet, CaseChanger, NameFault, NameList, NameParts};
use crate::backend::bst::value::{Text, Value};
use crate::bib::Entry;
use crate::diagnostic::{Diagnostic, Report};
use crate::limits::Limit;

/// Work on this many bytes of text counts as one step, so that an endless loop meets the limit on steps in about
/// the same time however slow each turn is.
const BYTES_PER_STEP: usize = 16;
/// Work that only copies or compares bytes is charged this many times less than work that looks at each.
pub(super) const BULK_DISCOUNT: usize = 4;
/// The heap may hold this many strings of the greatest size: the two that are joined, and their result.
const LARGEST_STRINGS: usize = 3;

pub(crate) struct Machine<'a> {
    pub(super) style: &'a BstStyle<'a>,
    pub(super) input: &'a Input<'a>,
    pub(super) report: &'a mut Report,
    pub(super) alphabet: Alphabet,
    pub(super) entries: Entries,
    pub(super) bbl: Bbl,

    /// The values of the style's variables, between commands.
    pub(super) variables: Vec<Value>,
    pub(super) stack: Vec<Value>,
    pub(super) heap: Heap,
    /// Where a string is built from others, before it goes to the heap.
    pub(super) scratch: Vec<u8>,
    pub(super) case_changer: CaseChanger,
    pub(super) names: NameCache,

    /// The command that is running.
    pub(super) pass: Option<&'a Pass>,
    /// For each of its instructions, where its token is in the file.
    pub(super) places: Vec<u32>,
    /// The index of the current instruction.
    pub(super) address: usize,
    /// The index of the current entry. There is none under `EXECUTE`.
    pub(super) entry: Option<usize>,
    /// The addresses to return to.
    pub(super) calls: Vec<usize>,
    /// The two functions of each running `while$` that was not compiled to jumps.
    pub(super) loops: Vec<[Symbol; 2]>,
    /// What the limit on steps still allows for the current entry. The run ends once this is negative.
    pub(super) steps_left: isize,
    /// The most bytes that a string or the result may have.
    pub(super) size_limit: usize,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(style: &'a BstStyle<'a>, input: &'a Input<'a>, report: &'a mut Report) -> Self {
        let alphabet = if input.request.classic {
            Alphabet::Bytes
        } else if style.is_japanese {
            Alphabet::Japanese
        } else {
            Alphabet::Unicode
        };
        let mut variables: Vec<Value> =
            (0..style.variables.len()).map(|slot| style.initial_value(slot as Slot)).collect();
        variables[ENTRY_MAX as usize] = (input.sizes.entry as i32).into();
        variables[GLOBAL_MAX as usize] = (input.sizes.global as i32).into();
        Machine {
            style,
            input,
            report,
            alphabet,
            entries: Entries::default(),
            bbl: Bbl::new(style.is_japanese),
            variables,
            stack: Vec::new(),
            heap: Heap::new(style.source.bytes()),
            scratch: Vec::new(),
            case_changer: CaseChanger::new(alphabet),
            names: NameCache::new(alphabet),
            pass: None,
            places: Vec::new(),
            address: 0,
            entry: None,
            calls: Vec::new(),
            loops: Vec::new(),
            steps_left: 0,
            size_limit: input.request.limits.get(Limit::ResultSize).min(Text::LONGEST),
        }
    }

    pub(super) fn check_memory(&self) -> Result<(), Diagnostic> {
        if self.heap.computed_size() / LARGEST_STRINGS <= self.size_limit {
            Ok(())
        } else {
            Err(size_refusal(&self.input.request.limits))
        }
    }

    /// Counts work on `bytes` of text against the limit on steps.
    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) {
        self.steps_left -= (bytes / BYTES_PER_STEP) as isize;
    }

    pub(super) fn current_entry(&self) -> Option<Entry<'_>> {
        self.entry.map(|index| self.entries.database.entry(index))
    }
}

/// The list and the name that were split last. A style asks about the same ones many times in a row.
pub(super) struct NameCache {
    pub(super) list: NameList,
    pub(super) parts: NameParts,
    /// The string that was split into `list`.
    pub(super) cached_list: Option<Text>,
    /// The number of the name in `parts`. A faulty name is not cached, because each use must report it again.
    pub(super) cached_name: Option<usize>,
    pub(super) faults: Vec<NameFault>,
}

impl NameCache {
    fn new(alphabet: Alphabet) -> Self {
        NameCache {
            list: NameList::default(),
            parts: NameParts::new(alphabet),
            cached_list: None,
            cached_name: None,
            faults: Vec::new(),
        }
    }

    /// Must be called after a collection, when the cached range may belong to another string.
    pub(super) fn clear(&mut self) {
        self.cached_list = None;
    }
}
