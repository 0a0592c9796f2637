//! CSL styles and CSL-JSON databases. Neither has a back end of its own: a style becomes nbst, and a database .bib.
//!
//! The [`Translator`] serves the nbst host. It has `find` look for a file, `style` read and check it, and `compile`
//! write it as nbst, on top of the modules in `styles/csl`. What the style needs of a language is noted on the way,
//! and `locale` makes a module of it when a run first reaches that language. While the style runs, its [`functions`]
//! read an entry as CSL's variables through `data`, and the `layout` elements that it builds go to `render`.
//! [`as_database`] has `json` convert CSL-JSON. `markup` turns the text of styles and items into TeX.

mod compile;
mod data;
mod find;
pub(crate) mod functions;
mod json;
mod locale;
mod markup;
mod style;
mod translator;
mod writer;

pub(crate) use data::{Inventory, usual_fields};
pub(crate) use find::find_style;
pub(crate) use json::as_database;
pub(crate) use locale::BundledLanguage;
pub(crate) use translator::{Translator, default_language, is_compiled, is_locale, is_style};
