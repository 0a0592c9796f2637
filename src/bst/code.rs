//! The instructions that a command compiles to.
//!
//! They name their operands' slots. The style's stack is used only for what outlives a call or a turn of a
//! loop, so that constants, variables, `duplicate$`, `swap$` and `pop$` cost nothing when the style runs.

use super::builtin::Builtin;
use super::style::{Slot, Symbol};
use super::value::Value;

/// From the next instruction.
pub(super) type Offset = i32;

/// Operands are in the order in which the style pushed them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(super) enum Op {
    Move { to: Slot, from: Slot },
    Push(Slot),
    Pop { to: Slot },
    /// `test` is known to be an integer.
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
    Write(Slot),
    /// Any other that neither calls a function nor rearranges the stack.
    Apply { builtin: Builtin, to: Slot, of: [Slot; 3] },
    /// Complains of a use of the entry where there is none.
    NoEntry,

    Jump(Offset),
    /// Each of these jumps if its test comes out as `when`.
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
    /// The same for `while$`: notes its two functions, or complains and jumps.
    BeginLoop { of: [Slot; 2], by: Offset },
    /// Calls the test (0) or the body (1) of the innermost such loop.
    CallLoopPart(u8),
    EndLoop,
}

impl Op {
    /// The slot that it always writes.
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
            | Op::Apply { to, .. } => Some(to),
            _ => None,
        }
    }

    /// How far it may jump forward.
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

/// All that one command can reach. It starts at the first instruction.
#[derive(Default)]
pub(super) struct Code {
    pub(super) ops: Vec<Op>,
    /// For each instruction, where its token is in the file.
    pub(super) places: Vec<u32>,
    /// By symbol, the address of each that can be called.
    pub(super) routines: Vec<u32>,
    /// What the slots after the style's variables start with: constants, and room for results.
    pub(super) slots: Vec<Value>,
    /// By slot, whether a variable or field is used.
    pub(super) uses: Vec<bool>,
}
