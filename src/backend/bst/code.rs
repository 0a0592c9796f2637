//! The instructions that a command compiles to.
//!
//! An instruction names the slots of its operands. The style's stack is used only for values that outlive a call
//! or a turn of a loop, so constants, variables, `duplicate$`, `swap$` and `pop$` cost nothing at run time.

use super::builtin::Builtin;
use super::style::{Slot, Symbol};
use super::value::Value;

/// The length of a jump, counted from the instruction after it.
pub(super) type Offset = i32;

/// One instruction. `to` is the slot for its result, and `of` has its arguments in the order the style pushed them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(super) enum Op {
    Move { to: Slot, from: Slot },
    Push(Slot),
    Pop { to: Slot },
    /// Copies `yes` if `test` is positive, and otherwise `no`. `test` is known to be an integer.
    Select { to: Slot, test: Slot, yes: Slot, no: Slot },

    /// `:=` to an integer variable, of a value that may be of another type.
    StoreInteger { to: Slot, from: Slot },
    StoreGlobalText { to: Slot, from: Slot },
    StoreEntryText { to: Slot, from: Slot },
    /// `:=` to a variable that is not known until it runs.
    Assign { from: Slot, target: Slot },

    // The built-in functions that styles spend their time in.
    Empty { to: Slot, of: Slot },
    Equal { to: Slot, of: [Slot; 2] },
    Less { to: Slot, of: [Slot; 2] },
    Greater { to: Slot, of: [Slot; 2] },
    Add { to: Slot, of: [Slot; 2] },
    Subtract { to: Slot, of: [Slot; 2] },
    Join { to: Slot, of: [Slot; 2] },
    Substring { to: Slot, of: [Slot; 3] },
    ChrToInt { to: Slot, of: Slot },
    Missing { to: Slot, of: Slot },
    Write(Slot),
    /// Any other built-in function that neither calls a function nor rearranges the stack.
    Apply { builtin: Builtin, to: Slot, of: [Slot; 3] },
    /// Reports that the style uses an entry under `EXECUTE`, where there is none.
    NoEntry,

    Jump(Offset),
    // Each of the next five jumps if the result of its test equals `when`.
    IfPositive { of: Slot, when: bool, by: Offset },
    IfEmpty { of: Slot, when: bool, by: Offset },
    IfEqual { of: [Slot; 2], when: bool, by: Offset },
    IfLess { of: [Slot; 2], when: bool, by: Offset },
    IfGreater { of: [Slot; 2], when: bool, by: Offset },
    /// Complains and jumps unless the slot holds an integer.
    ExpectInteger { of: Slot, by: Offset },
    /// Jumps back for another turn of a loop.
    Repeat(Offset),

    Call(Symbol),
    CallType,
    Return,
    /// `if$` with functions that are not known until it runs.
    Choose { of: [Slot; 3] },
    /// Starts a `while$` whose functions are not known until it runs. After a wrong argument, it jumps.
    BeginLoop { of: [Slot; 2], by: Offset },
    /// Calls the test (0) or the body (1) of the loop that the last `BeginLoop` started.
    CallLoopPart(u8),
    EndLoop,
}

impl Op {
    /// The slot for the result, if this instruction always writes one.
    pub(super) fn result_mut(&mut self) -> Option<&mut Slot> {
        match self {
            Op::Move { to, .. }
            | Op::Pop { to }
            | Op::Select { to, .. }
            | Op::Empty { to, .. }
            | Op::Equal { to, .. }
            | Op::Less { to, .. }
            | Op::Greater { to, .. }
            | Op::Add { to, .. }
            | Op::Subtract { to, .. }
            | Op::Join { to, .. }
            | Op::Substring { to, .. }
            | Op::ChrToInt { to, .. }
            | Op::Missing { to, .. }
            | Op::Apply { to, .. } => Some(to),
            _ => None,
        }
    }

    /// The length of the jump, if this instruction can jump forward.
    pub(super) fn offset_mut(&mut self) -> Option<&mut Offset> {
        match self {
            Op::Jump(by)
            | Op::IfPositive { by, .. }
            | Op::IfEmpty { by, .. }
            | Op::IfEqual { by, .. }
            | Op::IfLess { by, .. }
            | Op::IfGreater { by, .. }
            | Op::ExpectInteger { by, .. }
            | Op::BeginLoop { by, .. } => Some(by),
            _ => None,
        }
    }
}

/// One command, compiled with all the functions that it can reach. It starts at the first instruction.
#[derive(Default)]
pub(crate) struct Code {
    pub(super) ops: Vec<Op>,
    /// For each instruction, where its token is in the file.
    pub(super) places: Vec<u32>,
    /// For each symbol that the code can call, the address of its first instruction.
    pub(super) routines: Vec<u32>,
    /// The initial values of the slots that follow the style's variables: constants, and room for results.
    pub(super) slots: Vec<Value>,
    /// For the slot of each variable and field, whether the code uses it.
    pub(super) uses: Vec<bool>,
}
