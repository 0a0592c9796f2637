//! Code under construction, and the operands that stand for the top of the stack.

use smallvec::SmallVec;

use super::Compiler;
use crate::bst::code::Op;
use crate::bst::style::{Slot, Symbol};
use crate::bst::value::Value;

/// Each branch copies the operands, so they are kept few.
const MOST_OPERANDS: usize = 12;

/// A value that the style has pushed, but the machine has not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Any(Slot),
    Integer(Slot),
    Quoted(Symbol),
}

impl Operand {
    pub(super) fn is_in(self, slot: Slot) -> bool {
        matches!(self, Operand::Any(own) | Operand::Integer(own) if own == slot)
    }
}

#[derive(Default)]
pub(super) struct Draft {
    /// Each with the place of its token.
    pub(super) ops: Vec<(Op, u32)>,
    /// The top comes last. Whatever lies below them is on the machine's stack.
    pub(super) operands: SmallVec<[Operand; 6]>,
    /// The instructions before this index may be jumped over, so they can no longer be changed.
    pub(super) joined: usize,
}

impl Compiler<'_> {
    pub(super) fn emit(&mut self, op: Op) {
        self.draft.ops.push((op, self.at));
    }

    pub(super) fn push(&mut self, operand: Operand) {
        self.keep_only(MOST_OPERANDS);
        self.draft.operands.push(operand);
    }

    pub(super) fn pop(&mut self) -> Operand {
        self.draft.operands.pop().unwrap_or_else(|| {
            let to = self.temporary();
            self.emit(Op::Pop { to });
            Operand::Any(to)
        })
    }

    /// The top `N`, in the order in which they were pushed.
    pub(super) fn pop_operands<const N: usize>(&mut self) -> [Operand; N] {
        let mut operands = std::array::from_fn(|_| self.pop());
        operands.reverse();
        operands
    }

    pub(super) fn pop_slots<const N: usize>(&mut self) -> [Slot; N] {
        self.pop_operands().map(|operand| self.slot(operand))
    }

    pub(super) fn slot(&mut self, operand: Operand) -> Slot {
        match operand {
            Operand::Any(slot) | Operand::Integer(slot) => slot,
            Operand::Quoted(symbol) => {
                self.want(symbol);
                self.constant(Value::function(symbol))
            }
        }
    }

    /// Leaves all but the top `count` operands to the machine's stack.
    pub(super) fn keep_only(&mut self, count: usize) {
        while self.draft.operands.len() > count {
            let lowest = self.draft.operands.remove(0);
            let slot = self.slot(lowest);
            self.emit(Op::Push(slot));
        }
    }

    pub(super) fn flush(&mut self) {
        self.keep_only(0);
    }

    /// The last instruction, if it computes `slot` for one use only, and so may be rewritten for that use.
    pub(super) fn maker_of(&mut self, slot: Slot) -> Option<&mut Op> {
        let Draft { ops, operands, joined } = &mut self.draft;
        let (op, _) = ops[*joined..].last_mut()?;
        let is_private = slot as usize >= self.style.variables.len()
            && !operands.iter().any(|operand| operand.is_in(slot));
        (is_private && op.result_mut().is_some_and(|to| *to == slot)).then_some(op)
    }

    /// Gets the value of `from`, which is no longer among the operands, into `to`.
    pub(super) fn deliver(&mut self, from: Slot, to: Slot) {
        match self.maker_of(from).and_then(Op::result_mut) {
            Some(result) => *result = to,
            None => self.emit(Op::Move { to, from }),
        }
    }

    /// Keeps the present value of `variable` for the operands that stand for it.
    pub(super) fn before_changing(&mut self, variable: Slot) {
        if !self.draft.operands.iter().any(|operand| operand.is_in(variable)) {
            return;
        }
        let to = self.temporary();
        self.emit(Op::Move { to, from: variable });
        for operand in &mut self.draft.operands {
            if let Operand::Any(slot) | Operand::Integer(slot) = operand
                && *slot == variable
            {
                *slot = to;
            }
        }
    }
}
