//! Each built-in function as instructions, with what it takes from the stack and leaves there.

use super::Compiler;
use super::draft::Operand;
use crate::bst::builtin::Builtin;
use crate::bst::code::Op;
use crate::bst::style::{Class, Meaning, Slot};

impl Compiler<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin) {
        use Operand::{Any, Integer};
        match builtin {
            Builtin::Cite | Builtin::Type | Builtin::CallType if !self.has_entry => self.emit(Op::NoEntry),
            Builtin::Missing if !self.has_entry => {
                self.pop();
                self.emit(Op::NoEntry);
            }
            Builtin::Skip => {}
            Builtin::Pop => drop(self.pop()),
            Builtin::Duplicate => [self.pop(); 2].into_iter().for_each(|operand| self.push(operand)),
            Builtin::Swap => [self.pop(), self.pop()].into_iter().for_each(|operand| self.push(operand)),
            Builtin::Assign => self.assign(),
            Builtin::If => self.choice(),
            Builtin::While => self.repetition(),
            Builtin::CallType => {
                self.types.iter().for_each(|&symbol| self.want(symbol));
                self.flush();
                self.emit(Op::CallType);
            }

            Builtin::Empty => self.compute(Integer, |to, [of]| Op::Empty { to, of }),
            Builtin::Equal => self.compute(Integer, |to, of| Op::Equal { to, of }),
            Builtin::Less => self.compute(Integer, |to, of| Op::Less { to, of }),
            Builtin::Greater => self.compute(Integer, |to, of| Op::Greater { to, of }),
            Builtin::Add => self.compute(Integer, |to, of| Op::Add { to, of }),
            Builtin::Subtract => self.compute(Integer, |to, of| Op::Subtract { to, of }),
            Builtin::Join => self.compute(Any, |to, of| Op::Join { to, of }),
            Builtin::Substring if self.style.is_japanese => self.apply::<3>(builtin, Some(Any)),
            Builtin::Substring => self.compute(Any, |to, of| Op::Substring { to, of }),

            Builtin::ChrToInt
            | Builtin::IsKanjiStr
            | Builtin::Missing
            | Builtin::NumNames
            | Builtin::Width => {
                self.apply::<1>(builtin, Some(Integer));
            }
            Builtin::Cite | Builtin::Preamble | Builtin::Quote | Builtin::Type => {
                self.apply::<0>(builtin, Some(Any))
            }
            Builtin::TextLength if self.style.lengths_in_bytes.contains(&self.at) => {
                self.builtin(Builtin::TextLengthInBytes)
            }
            // After a wrong argument, even `text.length$` leaves a string.
            Builtin::AddPeriod
            | Builtin::IntToChr
            | Builtin::IntToStr
            | Builtin::Purify
            | Builtin::TextLength
            | Builtin::TextLengthInBytes => {
                self.apply::<1>(builtin, Some(Any));
            }
            Builtin::ChangeCase | Builtin::TextPrefix => self.apply::<2>(builtin, Some(Any)),
            Builtin::FormatName => self.apply::<3>(builtin, Some(Any)),
            Builtin::Write => {
                let [text] = self.pop_slots();
                self.emit(Op::Write(text));
            }
            Builtin::Top | Builtin::Warning => self.apply::<1>(builtin, None),
            Builtin::Newline => self.apply::<0>(builtin, None),
            Builtin::Stack => {
                self.flush();
                self.apply::<0>(builtin, None);
            }
        }
    }

    fn compute<const N: usize>(
        &mut self,
        result: fn(Slot) -> Operand,
        op: impl FnOnce(Slot, [Slot; N]) -> Op,
    ) {
        let (of, to) = (self.pop_slots(), self.temporary());
        self.emit(op(to, of));
        self.push(result(to));
    }

    fn apply<const N: usize>(&mut self, builtin: Builtin, result: Option<fn(Slot) -> Operand>) {
        let mut of = [0; 3];
        of[..N].copy_from_slice(&self.pop_slots::<N>());
        let to = self.temporary();
        self.emit(Op::Apply { builtin, to, of });
        result.into_iter().for_each(|operand| self.push(operand(to)));
    }

    fn assign(&mut self) {
        let [value, target] = self.pop_operands();
        let from = self.slot(value);
        let Some((class, to)) = self.variable(target) else {
            let target = self.slot(target);
            self.flush();
            return self.emit(Op::Assign { from, target });
        };
        self.code.uses[to as usize] = true;
        self.before_changing(to);
        match (class, value) {
            (Class::GlobalText, _) => self.emit(Op::StoreGlobalText { to, from }),
            (Class::EntryText, _) => self.emit(Op::StoreEntryText { to, from }),
            (_, Operand::Integer(_)) => self.deliver(from, to),
            _ => self.emit(Op::StoreInteger { to, from }),
        }
    }

    /// The variable that `target` is known to name, if it can be assigned to.
    fn variable(&self, target: Operand) -> Option<(Class, Slot)> {
        let Operand::Quoted(symbol) = target else { return None };
        let Meaning::Variable(class, slot) = self.style.meaning(symbol) else { return None };
        (class != Class::Field && (self.has_entry || !class.needs_entry())).then_some((class, slot))
    }
}
