//! An entry of the tree as CSL sees it.
//!
//! An [`Item`] has one of CSL's `types`, and finds the fields for each [`Variable`] by the table in `variables`.
//! A field called `csl-NAME` overrules the table, which is how an item from CSL-JSON keeps what .bib has no field
//! for. `dates` reads the fields of a date as its `DatePoints`. An [`Inventory`] tells which types and variables
//! a whole list can have.

mod dates;
mod inventory;
mod item;
mod types;
mod variables;

pub(crate) use inventory::Inventory;
pub(super) use item::Item;
pub(super) use types::{Family, entry_type_for};
pub(crate) use variables::usual_fields;
pub(super) use variables::{Variable, VariableKind};
