//! Runs a style's commands: the loop over the entries, and inside it the loop over the instructions.

use super::messages::ExpectedType;
use super::state::{BULK_DISCOUNT, Machine};
use crate::backend::bst::code::{Code, Offset, Op};
use crate::backend::bst::compile::compile;
use crate::backend::bst::entries::Entries;
use crate::backend::bst::input::size_refusal;
use crate::backend::bst::style::{Meaning, Pass, Symbol, Traversal, VariableClass};
use crate::backend::bst::text::Alphabet;
use crate::backend::bst::value::{UnpackedValue, Value};
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;

/// The stack stops growing when it takes more than the limit on size divided by this.
const STACK_SHARE: usize = 4;

/// Commands.
impl<'a> Machine<'a> {
    pub(crate) fn report(&mut self, message: Diagnostic) {
        self.report.push(message);
    }

    pub(crate) fn read(&mut self, defined: Symbol) -> Result<(), Diagnostic> {
        self.entries = Entries::read(self.style, defined, self.input, &mut self.heap, self.report)?;
        Ok(())
    }

    pub(crate) fn sort(&mut self) {
        self.entries.sort(self.alphabet);
    }

    /// Compiles and runs an `EXECUTE`, `ITERATE` or `REVERSE`.
    pub(crate) fn run_pass(&mut self, pass: &'a Pass) -> Result<(), Diagnostic> {
        let mut types: Vec<Symbol> =
            self.entries.types.iter().filter_map(|kind| kind.or(pass.default_type)).collect();
        types.sort_unstable();
        types.dedup();
        let mut code = compile(self.style, pass, &types, self.entries.order.len());
        let mut slots = [&self.variables[..], &code.slots].concat();
        (self.pass, self.places) = (Some(pass), std::mem::take(&mut code.places));
        let done = match pass.traversal {
            Traversal::Once => self.run_command(&code, &mut slots),
            Traversal::Forward => self.iterate(self.entries.order.clone(), &code, &mut slots),
            Traversal::Backward => {
                self.iterate(self.entries.order.iter().rev().copied().collect(), &code, &mut slots)
            }
        };
        done.map_err(|refusal| self.located(refusal))?;
        slots.truncate(self.variables.len());
        (self.variables, self.entry) = (slots, None);
        Ok(())
    }

    /// The text of the .bbl file.
    pub(crate) fn finish(mut self) -> Vec<u8> {
        let text = std::mem::take(&mut self.bbl).finish();
        if self.alphabet != Alphabet::Bytes {
            self.warn_of_split_letter(&text);
        }
        text
    }

    fn iterate(&mut self, order: Vec<usize>, code: &Code, slots: &mut [Value]) -> Result<(), Diagnostic> {
        let used = self.entries.used_variables(self.style, &code.uses);
        for index in order {
            self.entry = Some(index);
            self.entries.load(index, &used, slots, &mut self.heap);
            self.run_command(code, slots)?;
            if !self.entries.store(index, &used, slots, &self.heap) {
                return Err(size_refusal(&self.input.request.limits));
            }
        }
        Ok(())
    }

    /// Runs the command's function once, for the current entry if there is one.
    fn run_command(&mut self, code: &Code, slots: &mut [Value]) -> Result<(), Diagnostic> {
        self.steps_left =
            isize::try_from(self.input.request.limits.get(Limit::LoopSteps)).unwrap_or(isize::MAX);
        self.execute(code, slots)?;
        if !self.stack.is_empty() {
            self.complain_of_leftovers();
        }
        // Collecting a little early, while only the variables are in use, saves looking at all the other slots.
        if self.heap.needs_collection_soon() {
            self.collect(&mut slots[..self.variables.len()])?;
        }
        Ok(())
    }

    /// Is called at each call and each turn of a loop. Every string in use is then in a slot or on the stack, so
    /// the heap can be collected.
    #[inline]
    fn count_step(&mut self, slots: &mut [Value]) -> Result<(), Diagnostic> {
        self.steps_left -= 1;
        if self.steps_left < 0 || self.heap.needs_collection() {
            self.check_steps_and_collect(slots)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn check_steps_and_collect(&mut self, slots: &mut [Value]) -> Result<(), Diagnostic> {
        if self.steps_left < 0 {
            return Err(self.input.request.limits.refusal(Limit::LoopSteps, "a loop does not end"));
        }
        self.collect(slots)
    }

    fn collect(&mut self, slots: &mut [Value]) -> Result<(), Diagnostic> {
        let size = self.heap.collect(slots.iter_mut().chain(&mut self.stack));
        self.charge(size / BULK_DISCOUNT + self.stack.len());
        self.names.clear();
        self.check_memory()
    }
}

/// Instructions.
impl Machine<'_> {
    /// Runs `code` from its first instruction until that routine returns. Fails only if a limit is passed.
    fn execute(&mut self, code: &Code, slots: &mut [Value]) -> Result<(), Diagnostic> {
        macro_rules! slot {
            ($slot:expr) => {
                slots[$slot as usize]
            };
        }
        macro_rules! pair {
            ($of:expr) => {
                [slot!($of[0]), slot!($of[1])]
            };
        }
        let (ops, mut next) = (&code.ops[..], 0);
        loop {
            self.address = next;
            let op = &ops[next];
            next += 1;
            let mut jump_if = |condition: bool, by: Offset| {
                if condition {
                    next = next.wrapping_add_signed(by as isize);
                }
            };
            match *op {
                Op::Move { to, from } => slot!(to) = slot!(from),
                Op::Push(from) => self.push(slot!(from))?,
                Op::Pop { to } => {
                    slot!(to) = self.stack.pop().unwrap_or_else(|| self.complain_of_empty_stack())
                }
                Op::Select { to, test, yes, no } => {
                    slot!(to) = slot!(if slot!(test).is_positive() { yes } else { no })
                }

                Op::StoreInteger { to, from } => self.store_integer(slot!(from), &mut slot!(to)),
                Op::StoreGlobalText { to, from } => self.store_global_text(slot!(from), &mut slot!(to)),
                Op::StoreEntryText { to, from } => self.store_entry_text(slot!(from), &mut slot!(to)),
                Op::Assign { from, target } => self.assign(slot!(from), slot!(target), slots),

                Op::Empty { to, of } => slot!(to) = self.is_empty(slot!(of)).into(),
                Op::Equal { to, of } => slot!(to) = self.are_equal(pair!(of)).into(),
                Op::Less { to, of } => slot!(to) = self.compare(pair!(of), i32::lt).into(),
                Op::Greater { to, of } => slot!(to) = self.compare(pair!(of), i32::gt).into(),
                Op::Add { to, of } => slot!(to) = self.calculate(pair!(of), i32::wrapping_add),
                Op::Subtract { to, of } => slot!(to) = self.calculate(pair!(of), i32::wrapping_sub),
                Op::Join { to, of } => slot!(to) = self.join(pair!(of))?,
                Op::Substring { to, of } => {
                    slot!(to) = self.substring(slot!(of[0]), [slot!(of[1]), slot!(of[2])])
                }
                Op::ChrToInt { to, of } => slot!(to) = self.chr_to_int(slot!(of)).unwrap_or(0).into(),
                Op::Missing { to, of } => slot!(to) = self.is_missing(slot!(of)).into(),
                Op::Apply { builtin, to, of } => {
                    slot!(to) = self.apply(builtin, slot!(of[0]), slot!(of[1]), slot!(of[2]))?
                }
                Op::Write(text) => self.write(slot!(text))?,
                Op::NoEntry => self.complain_of_no_entry(),

                Op::Jump(by) => jump_if(true, by),
                Op::IfPositive { of, when, by } => jump_if(slot!(of).is_positive() == when, by),
                Op::IfEmpty { of, when, by } => jump_if(self.is_empty(slot!(of)) == when, by),
                Op::IfEqual { of, when, by } => jump_if(self.are_equal(pair!(of)) == when, by),
                Op::IfLess { of, when, by } => jump_if(self.compare(pair!(of), i32::lt) == when, by),
                Op::IfGreater { of, when, by } => jump_if(self.compare(pair!(of), i32::gt) == when, by),
                Op::ExpectInteger { of, by } => jump_if(self.integer(slot!(of)).is_none(), by),
                Op::Repeat(by) => {
                    jump_if(true, by);
                    self.count_step(slots)?;
                }

                Op::Call(symbol) => next = self.call(Some(symbol), next, code, slots)?,
                Op::CallType => next = self.call(self.type_function(), next, code, slots)?,
                Op::Return => match self.calls.pop() {
                    Some(address) => next = address,
                    None => return Ok(()),
                },
                Op::Choose { of } => {
                    let chosen = self.choose(slot!(of[0]), [slot!(of[1]), slot!(of[2])]);
                    next = self.call(chosen, next, code, slots)?;
                }
                Op::BeginLoop { of, by } => {
                    let parts = self.functions(pair!(of));
                    self.loops.extend(parts);
                    jump_if(parts.is_none(), by);
                }
                Op::CallLoopPart(part) => {
                    next =
                        self.call(self.loops.last().map(|parts| parts[part as usize]), next, code, slots)?;
                }
                Op::EndLoop => drop(self.loops.pop()),
            }
        }
    }

    #[inline]
    fn push(&mut self, value: Value) -> Result<(), Diagnostic> {
        if self.stack.len() == self.stack.capacity()
            && size_of_val(&self.stack[..]) > self.size_limit / STACK_SHARE
        {
            return Err(size_refusal(&self.input.request.limits));
        }
        self.stack.push(value);
        Ok(())
    }

    /// Enters `function`, if there is one. Returns the address of the instruction to run next.
    #[inline]
    fn call(
        &mut self,
        function: Option<Symbol>,
        next: usize,
        code: &Code,
        slots: &mut [Value],
    ) -> Result<usize, Diagnostic> {
        let Some(function) = function else { return Ok(next) };
        let limits = &self.input.request.limits;
        if self.calls.len() >= limits.get(Limit::TemplateDepth) {
            return Err(limits.refusal(Limit::TemplateDepth, "functions call one another too deeply"));
        }
        self.calls.push(next);
        self.count_step(slots)?;
        Ok(code.routines[function as usize] as usize)
    }

    /// The function that `call.type$` calls for the current entry.
    fn type_function(&self) -> Option<Symbol> {
        self.entries.types[self.entry?].or(self.pass?.default_type)
    }

    fn function(&mut self, value: Value) -> Option<Symbol> {
        let symbol = if let UnpackedValue::Function(symbol) = value.unpack() { Some(symbol) } else { None };
        self.expect(symbol, value, ExpectedType::Function)
    }

    /// Checks the second value first: of several wrong arguments, BibTeX always reports only the topmost.
    fn functions(&mut self, [first, second]: [Value; 2]) -> Option<[Symbol; 2]> {
        let second = self.function(second)?;
        Some([self.function(first)?, second])
    }

    fn choose(&mut self, test: Value, arms: [Value; 2]) -> Option<Symbol> {
        let [yes, no] = self.functions(arms)?;
        Some(if self.integer(test)? > 0 { yes } else { no })
    }

    fn assign(&mut self, value: Value, target: Value, slots: &mut [Value]) {
        let Some(symbol) = self.function(target) else { return };
        match self.style.meaning(symbol) {
            Meaning::Variable(VariableClass::EntryInteger | VariableClass::EntryText, _)
                if self.entry.is_none() =>
            {
                self.complain_of_no_entry()
            }
            Meaning::Variable(VariableClass::GlobalText, slot) => {
                self.store_global_text(value, &mut slots[slot as usize])
            }
            Meaning::Variable(VariableClass::EntryText, slot) => {
                self.store_entry_text(value, &mut slots[slot as usize])
            }
            Meaning::Variable(class, slot) if class.is_integer() => {
                self.store_integer(value, &mut slots[slot as usize])
            }
            _ => self.complain_of_target(symbol),
        }
    }
}
