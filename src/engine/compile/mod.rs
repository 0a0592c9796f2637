//! From a style's elements to rules and bytecode.

mod constructors;
mod control;
mod declarations;
mod expressions;
mod format_number;
mod functions;
mod grammar;
mod number;
mod numerals;
mod output;
mod sizes;
mod templates;
mod unit;
mod variables;

pub(super) use declarations::compile;
pub(crate) use declarations::find_cycle;
pub(crate) use expressions::{expressions_in, language_named, outside_literals};
#[cfg(test)]
pub(crate) use sizes::asks_size;
