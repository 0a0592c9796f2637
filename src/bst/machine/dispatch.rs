//! The loop over the instructions.

use super::Machine;
use super::complaints::Type;
use crate::bst::code::{Code, Offset, Op};
use crate::bst::style::{Class, Meaning, Symbol};
use crate::bst::too_long;
use crate::bst::value::{Kind, Value};
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;

impl Machine<'_> {
    /// The error is a limit's refusal.
    pub(super) fn run(&mut self, code: &Code, slots: &mut [Value]) -> Result<(), Diagnostic> {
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
                    self.step(slots)?;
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
        if self.stack.len() == self.stack.capacity() && size_of_val(&self.stack[..]) > self.longest / 4 {
            return Err(too_long(&self.input.request.limits));
        }
        self.stack.push(value);
        Ok(())
    }

    /// Returns the address to go on at.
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
        self.step(slots)?;
        Ok(code.routines[function as usize] as usize)
    }

    fn type_function(&self) -> Option<Symbol> {
        self.entries.types[self.entry?].or(self.pass?.default_type)
    }

    fn function(&mut self, value: Value) -> Option<Symbol> {
        let symbol = if let Kind::Function(symbol) = value.kind() { Some(symbol) } else { None };
        self.expect(symbol, value, Type::Function)
    }

    /// Here and elsewhere, BibTeX complains only of the wrong argument that is nearest to the top.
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
            Meaning::Variable(Class::EntryInteger | Class::EntryText, _) if self.entry.is_none() => {
                self.complain_of_no_entry()
            }
            Meaning::Variable(Class::GlobalText, slot) => {
                self.store_global_text(value, &mut slots[slot as usize])
            }
            Meaning::Variable(Class::EntryText, slot) => {
                self.store_entry_text(value, &mut slots[slot as usize])
            }
            Meaning::Variable(class, slot) if class.is_integer() => {
                self.store_integer(value, &mut slots[slot as usize])
            }
            _ => self.complain_of_target(symbol),
        }
    }
}
