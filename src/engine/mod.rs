//! The engine for nbst and XSLT 1.0. All that is particular to an application comes from its `host`.
//!
//! Loading a [`Stylesheet`] has two steps: `syntax` reads its files into elements, and `compile` turns those into a
//! `program` of rules and bytecode, with `xpath` for the expressions. A [`Pipeline`] chains stylesheets and `sxt`
//! transducers, its [`Step`]s, over one [`Input`], which comes from `xml` or from the host. `vm` runs a program
//! only as far as its result is read. Every input and result is a `tree`, or a stream of events, which `serialize`
//! can write.

mod compile;
pub(crate) mod host;
mod input;
mod pipeline;
pub(crate) mod program;
mod query;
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
pub(crate) use compile::{Detail, find_cycle, is_nbst_element, roman};
pub(crate) use host::Origin;
pub(crate) use input::Input;
pub(crate) use pipeline::{Pipeline, Step};
pub(crate) use query::Query;
pub use settings::LanguageMode;
pub(crate) use settings::Settings;
pub(crate) use stylesheet::Stylesheet;
pub(crate) use syntax::{expressions_in, language_named, outside_literals};
