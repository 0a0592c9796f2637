//! The virtual machine: runs a compiled style as far as its result is read.

mod builtin;
mod calls;
mod capture;
mod code;
mod cycles;
mod frame;
mod lookups;
mod loops;
mod machine;
mod messages;
mod program;
mod rules;
mod sort;
mod stage;

pub(super) use capture::{Capturing, capture};
pub(super) use code::{Argument, LanguageChoice, Mode, Selection};
pub(crate) use code::{Body, NameOf, Op};
pub(crate) use frame::Env;
pub(super) use frame::{Definition, Local};
pub(super) use lookups::variable_cycle;
pub(super) use messages::{Message, Remark};
pub(super) use program::{Global, Key, Later, Procedure, Sizes, Templates};
pub(crate) use program::{Program, Rule, Template};
pub(crate) use rules::Rank;
pub(super) use sort::{SortKey, SortOrder};
pub(crate) use stage::{Choice, Observer, Stage, Transformation, weight};
