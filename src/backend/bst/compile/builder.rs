//! Code under construction, and the operands that stand for the top of the style's stack.

use ahash::AHashMap;
use smallvec::SmallVec;

use crate::backend::bst::code::{Code, Offset, Op};
use crate::backend::bst::style::{BstStyle, Slot, Symbol};
use crate::backend::bst::value::Value;

/// Further operands go to the machine's stack. Each branch of an `if$` copies the list, so it is kept short.
const MOST_OPERANDS: usize = 12;

/// A value that the style has pushed, but that is kept in a slot and not on the machine's stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    /// A value of unknown type.
    Any(Slot),
    /// A value that is known to be an integer, and so needs no check.
    Integer(Slot),
    /// `'name` or a block. It gets a slot only if it is used as a value.
    Quoted(Symbol),
}

impl Operand {
    fn is_in(self, slot: Slot) -> bool {
        matches!(self, Operand::Any(own) | Operand::Integer(own) if own == slot)
    }
}

/// The instructions of one routine or branch, and the operands that they leave.
#[derive(Default)]
pub(super) struct Draft {
    /// Each instruction, with where its token is in the file.
    pub(super) ops: Vec<(Op, u32)>,
    /// The top of the style's stack, topmost last. The rest of it is on the machine's stack.
    pub(super) operands: SmallVec<[Operand; 6]>,
    /// The instructions before this index may be jumped over, so they can no longer be changed.
    pub(super) last_jump_target: usize,
}

/// Collects the instructions of one command, and gives out their slots.
pub(super) struct CodeBuilder {
    /// The routines that are complete.
    pub(super) code: Code,
    /// The routine, or the branch of an `if$`, that is being written.
    pub(super) draft: Draft,
    /// Where the current token is in the file.
    pub(super) at: u32,
    /// The symbols that still need a routine.
    pub(super) wanted: Vec<Symbol>,
    /// For each symbol, whether it has ever been among the `wanted`.
    is_wanted: Vec<bool>,
    constants: AHashMap<Value, Slot>,
    /// How many slots the style's variables take. Constants and temporary slots come after them.
    variable_count: usize,
}

/// Slots and routines.
impl CodeBuilder {
    pub(super) fn new(style: &BstStyle) -> Self {
        let (symbol_count, variable_count) = (style.symbols.len(), style.variables.len());
        CodeBuilder {
            code: Code {
                routines: vec![0; symbol_count],
                uses: vec![false; variable_count],
                ..Code::default()
            },
            draft: Draft::default(),
            at: 0,
            wanted: Vec::new(),
            is_wanted: vec![false; symbol_count],
            constants: AHashMap::new(),
            variable_count,
        }
    }

    pub(super) fn finish(mut self) -> Code {
        shorten_jumps(&mut self.code.ops);
        self.code
    }

    /// Notes that `symbol` can be called at run time, so that a routine is compiled for it.
    pub(super) fn require_routine(&mut self, symbol: Symbol) {
        if !std::mem::replace(&mut self.is_wanted[symbol as usize], true) {
            self.wanted.push(symbol);
        }
    }

    pub(super) fn constant(&mut self, value: Value) -> Slot {
        *self.constants.entry(value).or_insert_with(|| {
            self.code.slots.push(value);
            (self.variable_count + self.code.slots.len() - 1) as Slot
        })
    }

    /// A new slot for one result. No such slot is in use across a call, so routines may recurse.
    pub(super) fn temporary(&mut self) -> Slot {
        self.code.slots.push(Value::NOTHING);
        (self.variable_count + self.code.slots.len() - 1) as Slot
    }

    /// The integer constant that `slot` holds, if it holds one.
    fn constant_in(&self, slot: Slot) -> Option<i32> {
        self.code.slots[(slot as usize).checked_sub(self.variable_count)?].integer()
    }

    pub(super) fn end_routine(&mut self) {
        self.flush();
        self.emit(Op::Return);
        self.code.ops.extend(self.draft.ops.iter().map(|&(op, _)| op));
        self.code.places.extend(self.draft.ops.drain(..).map(|(_, at)| at));
        self.draft.last_jump_target = 0;
    }
}

/// Operands.
impl CodeBuilder {
    pub(super) fn emit(&mut self, op: Op) {
        self.draft.ops.push((op, self.at));
    }

    pub(super) fn push(&mut self, operand: Operand) {
        self.spill_all_but(MOST_OPERANDS);
        self.draft.operands.push(operand);
    }

    pub(super) fn pop(&mut self) -> Operand {
        self.draft.operands.pop().unwrap_or_else(|| {
            let to = self.temporary();
            self.emit(Op::Pop { to });
            Operand::Any(to)
        })
    }

    /// Pops the top `N` operands, and returns them in the order in which they were pushed.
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
                self.require_routine(symbol);
                self.constant(Value::function(symbol))
            }
        }
    }

    /// Pushes all but the top `count` operands on the machine's stack.
    fn spill_all_but(&mut self, count: usize) {
        while self.draft.operands.len() > count {
            let lowest = self.draft.operands.remove(0);
            let slot = self.slot(lowest);
            self.emit(Op::Push(slot));
        }
    }

    /// Pushes all the operands on the machine's stack, where other routines and later turns of a loop find them.
    pub(super) fn flush(&mut self) {
        self.spill_all_but(0);
    }

    /// The last instruction, if it computes `slot` and nothing else needs that slot. It may then be rewritten.
    fn producer_of(&mut self, slot: Slot) -> Option<&mut Op> {
        let Draft { ops, operands, last_jump_target } = &mut self.draft;
        let (op, _) = ops[*last_jump_target..].last_mut()?;
        let is_private =
            slot as usize >= self.variable_count && !operands.iter().any(|operand| operand.is_in(slot));
        (is_private && op.result_mut().is_some_and(|to| *to == slot)).then_some(op)
    }

    /// Moves the value of `from`, which has been popped, to `to`. If possible, it is computed there in the first place.
    pub(super) fn move_into(&mut self, from: Slot, to: Slot) {
        match self.producer_of(from).and_then(Op::result_mut) {
            Some(result) => *result = to,
            None => self.emit(Op::Move { to, from }),
        }
    }

    /// Before `variable` is assigned to, copies its value for the operands that still refer to it.
    pub(super) fn save_old_value(&mut self, variable: Slot) {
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

/// Branches and jumps.
impl CodeBuilder {
    /// Emits a `Select` in place of jumps, if the arms differ only in their top operand, as in the usual `not`, `and`
    /// and `or`. Returns whether it did.
    pub(super) fn try_select(&mut self, test: Slot, [yes, no]: &[Draft; 2]) -> bool {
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
        self.push(merged_operand(first, second, to));
        true
    }

    /// Makes both arms end with the same operands, and returns those.
    pub(super) fn reconcile(&mut self, arms: &mut [Draft; 2]) -> Vec<Operand> {
        let count = arms[0].operands.len().min(arms[1].operands.len());
        for arm in arms.iter_mut() {
            self.within(arm, |builder| builder.spill_all_but(count));
        }
        let mut shared: Vec<Operand> = arms[0].operands.to_vec();
        // Start at the top: an arm's last instruction probably computed it, and can be redirected without a move.
        for index in (0..count).rev() {
            let pair = [arms[0].operands[index], arms[1].operands[index]];
            if pair[0] == pair[1] {
                continue;
            }
            let to = self.temporary();
            shared[index] = merged_operand(pair[0], pair[1], to);
            for (arm, operand) in arms.iter_mut().zip(pair) {
                arm.operands.remove(index);
                self.within(arm, |builder| {
                    let from = builder.slot(operand);
                    builder.move_into(from, to);
                });
            }
        }
        shared
    }

    /// Emits the test and the two arms of an `if$`. An empty arm costs no jump.
    pub(super) fn emit_branches(&mut self, test: Slot, [yes, no]: [Draft; 2]) {
        let (first, second, when) = if yes.ops.is_empty() { (no, yes, true) } else { (yes, no, false) };
        let test = self.conditional_jump(test, when);
        let mut pending = self.emit_jump(test);
        self.draft.ops.extend(first.ops);
        if !second.ops.is_empty() {
            let over = self.emit_jump(Op::Jump(0));
            self.land_jump(std::mem::replace(&mut pending, over));
            self.draft.ops.extend(second.ops);
        }
        self.land_jump(pending);
    }

    /// The instruction that jumps if the truth of `slot` equals `when`. If the last instruction is the comparison
    /// that computed `slot`, the two become one.
    pub(super) fn conditional_jump(&mut self, slot: Slot, when: bool) -> Op {
        let by = 0;
        let fused = match self.producer_of(slot).copied() {
            Some(Op::Empty { of, .. }) => Op::IfEmpty { of, when, by },
            Some(Op::Equal { of, .. }) => Op::IfEqual { of, when, by },
            Some(Op::Less { of, .. }) => Op::IfLess { of, when, by },
            Some(Op::Greater { of, .. }) => Op::IfGreater { of, when, by },
            // This is the usual `not`, so test its argument the other way round.
            Some(Op::Select { test, yes, no, .. })
                if [yes, no].map(|it| self.constant_in(it)) == [Some(0), Some(1)] =>
            {
                self.draft.ops.pop();
                return self.conditional_jump(test, !when);
            }
            _ => return Op::IfPositive { of: slot, when, by },
        };
        // A wrong argument is to be reported at the comparison, so the jump takes over its place in the file.
        self.at = self.draft.ops.pop().map_or(self.at, |(_, at)| at);
        fused
    }

    /// Emits a forward jump whose target is not known yet. Returns its index, for `land_jump`.
    pub(super) fn emit_jump(&mut self, op: Op) -> usize {
        self.emit(op);
        self.draft.ops.len() - 1
    }

    /// Makes the jump at index `jump` go to the next instruction that is emitted.
    pub(super) fn land_jump(&mut self, jump: usize) {
        let here = self.draft.ops.len();
        self.draft.last_jump_target = here;
        if let Some(by) = self.draft.ops[jump].0.offset_mut() {
            *by = (here - jump - 1) as Offset;
        }
    }

    /// Does `work` with `arm` as the current draft.
    fn within<T>(&mut self, arm: &mut Draft, work: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(&mut self.draft, arm);
        let result = work(self);
        std::mem::swap(&mut self.draft, arm);
        result
    }
}

/// The operand for `slot`, which holds either `first` or `second`. It is an integer only if both are.
fn merged_operand(first: Operand, second: Operand, slot: Slot) -> Operand {
    match (first, second) {
        (Operand::Integer(_), Operand::Integer(_)) => Operand::Integer(slot),
        _ => Operand::Any(slot),
    }
}

/// Sends a jump that lands on another jump straight to the final target. Working backwards resolves whole chains.
fn shorten_jumps(ops: &mut [Op]) {
    for address in (0..ops.len()).rev() {
        let Some(&mut by) = ops[address].offset_mut() else { continue };
        match (ops[address], ops[address + 1 + by as usize]) {
            (Op::Jump(_), Op::Return) => ops[address] = Op::Return,
            (Op::Jump(_), Op::Repeat(back)) => ops[address] = Op::Repeat(by + 1 + back),
            (_, Op::Jump(further)) => {
                if let Some(by) = ops[address].offset_mut() {
                    *by += 1 + further;
                }
            }
            _ => {}
        }
    }
}
