//! The machine that runs a style's commands.

mod complaints;
mod dispatch;
mod functions;
mod names;
mod strings;

use super::bbl::Bbl;
use super::code::Code;
use super::compile::compile;
use super::entries::Entries;
use super::heap::Heap;
use super::style::{ENTRY_MAX, GLOBAL_MAX, Pass, Scope, Slot, Style, Symbol};
use super::text::{Alphabet, CaseChanger};
use super::value::{Text, Value};
use super::{Input, too_long};
use crate::bib::Entry;
use crate::diagnostic::{Diagnostic, Report};
use crate::limits::Limit;

/// Work on text counts against the limit on steps, so that a slow endless loop ends as soon as a quick one.
const BYTES_PER_STEP: usize = 16;

pub(super) struct Machine<'a> {
    style: &'a Style<'a>,
    input: &'a Input<'a>,
    report: &'a mut Report,
    alphabet: Alphabet,
    entries: Entries,
    bbl: Bbl,

    /// The values of the style's variables, between commands.
    variables: Vec<Value>,
    stack: Vec<Value>,
    heap: Heap,
    /// Where a string is built from others, before it goes to the heap.
    scratch: Vec<u8>,
    case_changer: CaseChanger,
    names: names::Names,

    /// The running command, the places of its instructions, and the address of the current one.
    pass: Option<&'a Pass>,
    places: Vec<u32>,
    address: usize,
    entry: Option<usize>,
    /// The addresses to return to.
    calls: Vec<usize>,
    /// The two functions of each running `while$` that was not compiled to jumps.
    loops: Vec<[Symbol; 2]>,
    steps_left: isize,
    /// The most bytes of a string.
    longest: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn new(style: &'a Style<'a>, input: &'a Input<'a>, report: &'a mut Report) -> Self {
        let alphabet = if input.request.classic {
            Alphabet::Bytes
        } else if style.is_japanese {
            Alphabet::Japanese
        } else {
            Alphabet::Unicode
        };
        let mut variables: Vec<Value> =
            (0..style.variables.len()).map(|slot| style.first_value(slot as Slot)).collect();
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
            names: names::Names::new(alphabet),
            pass: None,
            places: Vec::new(),
            address: 0,
            entry: None,
            calls: Vec::new(),
            loops: Vec::new(),
            steps_left: 0,
            longest: input.request.limits.get(Limit::ResultSize).min(Text::LONGEST),
        }
    }

    pub(super) fn report(&mut self, message: Diagnostic) {
        self.report.push(message);
    }

    pub(super) fn read(&mut self, defined: Symbol) -> Result<(), Diagnostic> {
        self.entries = Entries::read(self.style, defined, self.input, &mut self.heap, self.report)?;
        Ok(())
    }

    pub(super) fn sort(&mut self) {
        self.entries.sort(self.alphabet);
    }

    /// `EXECUTE`, `ITERATE` or `REVERSE`.
    pub(super) fn pass(&mut self, pass: &'a Pass) -> Result<(), Diagnostic> {
        let mut types: Vec<Symbol> =
            self.entries.types.iter().filter_map(|kind| kind.or(pass.default_type)).collect();
        types.sort_unstable();
        types.dedup();
        let mut code = compile(self.style, pass, &types, self.entries.order.len());
        let mut slots = [&self.variables[..], &code.slots].concat();
        (self.pass, self.places) = (Some(pass), std::mem::take(&mut code.places));
        let done = match pass.scope {
            Scope::Once => self.run_command(&code, &mut slots),
            Scope::Forward => self.iterate(self.entries.order.clone(), &code, &mut slots),
            Scope::Backward => {
                self.iterate(self.entries.order.iter().rev().copied().collect(), &code, &mut slots)
            }
        };
        done.map_err(|refusal| self.located(refusal))?;
        slots.truncate(self.variables.len());
        (self.variables, self.entry) = (slots, None);
        Ok(())
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        let text = std::mem::take(&mut self.bbl).finish();
        if self.alphabet != Alphabet::Bytes {
            self.warn_of_split_letter(&text);
        }
        text
    }

    fn iterate(&mut self, order: Vec<usize>, code: &Code, slots: &mut [Value]) -> Result<(), Diagnostic> {
        let needs = self.entries.needs(self.style, &code.uses);
        for index in order {
            self.entry = Some(index);
            self.entries.load(index, &needs, slots, &mut self.heap);
            self.run_command(code, slots)?;
            if !self.entries.store(index, &needs, slots, &self.heap) {
                return Err(too_long(&self.input.request.limits));
            }
        }
        Ok(())
    }

    fn run_command(&mut self, code: &Code, slots: &mut [Value]) -> Result<(), Diagnostic> {
        self.steps_left =
            isize::try_from(self.input.request.limits.get(Limit::LoopSteps)).unwrap_or(isize::MAX);
        self.run(code, slots)?;
        if !self.stack.is_empty() {
            self.complain_of_leftovers();
        }
        // Collecting a little early, while only the variables are in use, saves looking at all the other slots.
        if self.heap.is_nearly_crowded() {
            self.collect(&mut slots[..self.variables.len()])?;
        }
        Ok(())
    }

    /// At each call and each turn of a loop, when every string in use is in a slot or on the stack.
    #[inline]
    fn step(&mut self, slots: &mut [Value]) -> Result<(), Diagnostic> {
        self.steps_left -= 1;
        if self.steps_left < 0 || self.heap.is_crowded() { self.pause(slots) } else { Ok(()) }
    }

    #[cold]
    fn pause(&mut self, slots: &mut [Value]) -> Result<(), Diagnostic> {
        if self.steps_left < 0 {
            return Err(self.input.request.limits.refusal(Limit::LoopSteps, "a loop does not end"));
        }
        self.collect(slots)
    }

    fn collect(&mut self, slots: &mut [Value]) -> Result<(), Diagnostic> {
        let size = self.heap.collect(slots.iter_mut().chain(&mut self.stack));
        self.charge(size / 4 + self.stack.len());
        self.names.forget();
        self.check_memory()
    }

    fn check_memory(&self) -> Result<(), Diagnostic> {
        if self.heap.computed() / 3 <= self.longest {
            Ok(())
        } else {
            Err(too_long(&self.input.request.limits))
        }
    }

    #[inline]
    fn charge(&mut self, bytes: usize) {
        self.steps_left -= (bytes / BYTES_PER_STEP) as isize;
    }

    fn current_entry(&self) -> Option<Entry<'_>> {
        self.entry.map(|index| self.entries.database.entry(index))
    }
}
