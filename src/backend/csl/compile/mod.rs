//! Writes a CSL style as nbst.
//!
//! A `Compiler` walks the style once. `outline` writes the module's top level: a template for each macro, and those
//! for the entry, its citation and its order. `elements` writes what is in them, with the help of `names` and
//! `conditions`. Whatever depends on the language becomes a call of a template that the `Locales` promise to supply.
//! If the entries are known, `prune` first cuts the style down to what they need. `traits` are read from the whole.

mod compiler;
mod conditions;
mod elements;
mod names;
mod outline;
mod prune;
mod traits;

pub(super) use outline::{DEFAULT_LOCALE, compile, compile_dependent};
