//! The compiler: from the declarations of a style to a `Program`.
//!
//! `declarations` first collects the names that code may use into a `Shared`, which also gathers the faults.
//! Then each template, global variable and key gets a `Unit`, which walks its elements and emits bytecode.
//! `unit` dispatches on the element; `constructors`, `control`, `number`, `variables` and `expressions` each add
//! the methods for one family of elements. Expressions become closures, with the functions of `functions`.
//! `grammar` says which elements and attributes exist.

mod constructors;
mod context;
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

pub(crate) use context::Detail;
pub(super) use declarations::compile;
pub(crate) use declarations::find_cycle;
pub(crate) use grammar::is_nbst_element;
pub(crate) use numerals::roman;
#[cfg(test)]
pub(crate) use sizes::asks_size;
