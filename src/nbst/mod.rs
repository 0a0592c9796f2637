//! The nbst and XSLT 1.0 engine. `syntax` reads a style, `compile` turns it into rules and bytecode, `vm`
//! runs those on demand, and a `pipeline` chains styles over one input.

mod bibliographic;
mod bundled;
mod compile;
mod fields;
mod input;
mod pipeline;
mod select;
mod settings;
mod stylesheet;
pub(crate) mod syntax;
pub(crate) mod vm;

pub(crate) use bundled::Bundled;
pub(crate) use compile::{expressions_in, find_cycle, language_named, outside_literals};
pub(crate) use fields::FieldsRead;
pub(crate) use input::Input;
pub(crate) use pipeline::{Pipeline, Step};
pub(crate) use select::Query;
pub use settings::LanguageMode;
pub(crate) use settings::Settings;
pub(crate) use stylesheet::{Detail, Stylesheet};
pub(crate) use syntax::{Finder, Origin};
