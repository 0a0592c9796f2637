//! The nbst and XSLT 1.0 engine. `syntax` reads a style, `compile` turns it into rules and bytecode, `vm`
//! runs those on demand, and a `pipeline` chains styles over one input.

mod compile;
pub(crate) mod host;
mod input;
mod pipeline;
mod select;
pub(crate) mod serialize;
mod settings;
mod stylesheet;
pub(crate) mod sxt;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
pub(crate) mod vm;
pub(crate) mod xml;
pub(crate) mod xpath;

#[cfg(test)]
pub(crate) use compile::asks_size;
pub(crate) use compile::{expressions_in, find_cycle, language_named, outside_literals};
pub(crate) use host::Origin;
pub(crate) use input::Input;
pub(crate) use pipeline::{Pipeline, Step};
pub(crate) use select::Query;
pub use settings::LanguageMode;
pub(crate) use settings::Settings;
pub(crate) use stylesheet::{Detail, Stylesheet};
