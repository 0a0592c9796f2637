//! `if$` and `while$` as jumps.

use super::Compiler;
use super::draft::{Draft, Operand};
use crate::bst::code::{Offset, Op};
use crate::bst::style::{Slot, Symbol};

impl Compiler<'_> {
    pub(super) fn choice(&mut self) {
        match self.pop_operands() {
            [Operand::Integer(test), Operand::Quoted(yes), Operand::Quoted(no)] => {
                self.branch(test, [yes, no])
            }
            [Operand::Any(test), Operand::Quoted(yes), Operand::Quoted(no)] => {
                // With a test of the wrong type neither branch runs, and only the real stack suits all three ways.
                self.flush();
                let guard = self.jump(Op::ExpectInteger { of: test, by: 0 });
                self.branch(test, [yes, no]);
                self.flush();
                self.land(guard);
            }
            operands => {
                let of = operands.map(|operand| self.slot(operand));
                self.flush();
                self.emit(Op::Choose { of });
            }
        }
    }

    pub(super) fn repetition(&mut self) {
        match self.pop_operands() {
            [Operand::Quoted(test), Operand::Quoted(body)] => {
                self.repeat(|compiler| compiler.call(test), |compiler| compiler.call(body));
            }
            operands => {
                let of = operands.map(|operand| self.slot(operand));
                self.flush();
                let guard = self.jump(Op::BeginLoop { of, by: 0 });
                let part = |part| move |compiler: &mut Self| compiler.emit(Op::CallLoopPart(part));
                self.repeat(part(0), part(1));
                self.emit(Op::EndLoop);
                self.land(guard);
            }
        }
    }

    fn repeat(&mut self, test: impl FnOnce(&mut Self), body: impl FnOnce(&mut Self)) {
        self.flush();
        let head = self.draft.ops.len();
        self.draft.joined = head;
        test(self);
        let verdict = self.pop();
        let of = self.slot(verdict);
        let guard = (verdict != Operand::Integer(of)).then(|| {
            self.flush();
            self.jump(Op::ExpectInteger { of, by: 0 })
        });
        let leave = self.test(of, false);
        self.flush();
        let leave = self.jump(leave);
        body(self);
        self.flush();
        self.emit(Op::Repeat(head as Offset - self.draft.ops.len() as Offset - 1));
        guard.into_iter().chain([leave]).for_each(|jump| self.land(jump));
    }

    fn branch(&mut self, test: Slot, functions: [Symbol; 2]) {
        let mut arms = functions.map(|function| {
            let mut arm = Draft { operands: self.draft.operands.clone(), ..Draft::default() };
            self.within(&mut arm, |compiler| compiler.call(function));
            arm
        });
        if !self.select(test, &arms) {
            let operands = self.reconcile(&mut arms);
            self.lay_out(test, arms);
            self.draft.operands = operands.into();
        }
    }

    fn within<T>(&mut self, arm: &mut Draft, work: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(&mut self.draft, arm);
        let result = work(self);
        std::mem::swap(&mut self.draft, arm);
        result
    }

    /// Does without a jump where the arms differ only in the top operand, as those of `not`, `and` and `or` do.
    fn select(&mut self, test: Slot, [yes, no]: &[Draft; 2]) -> bool {
        let (Some((&first, below)), Some((&second, others))) =
            (yes.operands.split_last(), no.operands.split_last())
        else {
            return false;
        };
        if !yes.ops.is_empty() || !no.ops.is_empty() || below != others {
            return false;
        }
        let (to, yes, no) = (self.temporary(), self.slot(first), self.slot(second));
        self.emit(Op::Select { to, test, yes, no });
        self.draft.operands = below.into();
        self.push(either(first, second, to));
        true
    }

    /// Makes both arms end with the same operands, and returns those.
    fn reconcile(&mut self, arms: &mut [Draft; 2]) -> Vec<Operand> {
        let count = arms[0].operands.len().min(arms[1].operands.len());
        arms.iter_mut().for_each(|arm| self.within(arm, |compiler| compiler.keep_only(count)));
        let mut shared: Vec<Operand> = arms[0].operands.to_vec();
        // From the top, which is what an arm's last instruction is likely to have made.
        for index in (0..count).rev() {
            let pair = [arms[0].operands[index], arms[1].operands[index]];
            if pair[0] == pair[1] {
                continue;
            }
            let to = self.temporary();
            shared[index] = either(pair[0], pair[1], to);
            for (arm, operand) in arms.iter_mut().zip(pair) {
                arm.operands.remove(index);
                self.within(arm, |compiler| {
                    let from = compiler.slot(operand);
                    compiler.deliver(from, to);
                });
            }
        }
        shared
    }

    fn lay_out(&mut self, test: Slot, [yes, no]: [Draft; 2]) {
        let (first, second, when) = if yes.ops.is_empty() { (no, yes, true) } else { (yes, no, false) };
        let test = self.test(test, when);
        let mut pending = self.jump(test);
        self.draft.ops.extend(first.ops);
        if !second.ops.is_empty() {
            let over = self.jump(Op::Jump(0));
            self.land(std::mem::replace(&mut pending, over));
            self.draft.ops.extend(second.ops);
        }
        self.land(pending);
    }

    /// The instruction that jumps if the truth of `slot` is `when`. It takes in the comparison that made `slot`.
    fn test(&mut self, slot: Slot, when: bool) -> Op {
        let by = 0;
        let fused = match self.maker_of(slot).copied() {
            Some(Op::Empty { of, .. }) => Op::IfEmpty { of, when, by },
            Some(Op::Equal { of, .. }) => Op::IfEqual { of, when, by },
            Some(Op::Less { of, .. }) => Op::IfLess { of, when, by },
            Some(Op::Greater { of, .. }) => Op::IfGreater { of, when, by },
            Some(Op::Select { test, yes, no, .. })
                if [yes, no].map(|it| self.constant_in(it)) == [Some(0), Some(1)] =>
            {
                self.draft.ops.pop();
                return self.test(test, !when);
            }
            _ => return Op::IfPositive { of: slot, when, by },
        };
        // A complaint is about the comparison.
        self.at = self.draft.ops.pop().map_or(self.at, |(_, at)| at);
        fused
    }

    /// Emits a jump that has yet to land, and returns its index.
    fn jump(&mut self, op: Op) -> usize {
        self.emit(op);
        self.draft.ops.len() - 1
    }

    fn land(&mut self, jump: usize) {
        let here = self.draft.ops.len();
        self.draft.joined = here;
        if let Some(by) = self.draft.ops[jump].0.offset_mut() {
            *by = (here - jump - 1) as Offset;
        }
    }
}

/// What is known of `slot`, which holds one of two operands.
fn either(first: Operand, second: Operand, slot: Slot) -> Operand {
    match (first, second) {
        (Operand::Integer(_), Operand::Integer(_)) => Operand::Integer(slot),
        _ => Operand::Any(slot),
    }
}
