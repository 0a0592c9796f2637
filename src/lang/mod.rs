//! Languages: their names and fallback, the choice among alternatives, collation and case.

mod case;
mod choice;
mod collate;
mod identity;
mod script;
mod table;

pub(crate) use case::{capitalize, into_lowercase, lowercase, uppercase};
pub(crate) use choice::{choose, choose_or_default};
pub(crate) use collate::Collator;
pub(crate) use identity::Language;
pub(crate) use script::Script;
