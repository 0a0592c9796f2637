//! A multilingual bibliography processor and a drop-in replacement for `bibtex` and `biber`.
//!
//! | to | use |
//! |---|---|
//! | do what the `polybib` program does, for BibTeX's documents and biblatex's | [`Job`] |
//! | read the entries of .bib files | [`Database`] |
//! | run nbst, XSLT 1.0 or transducers over a database or XML, and read the result lazily | [`Style`], [`Transform`], [`Tree`] |
//!
//! Nothing here prints or panics on bad input: each fault is a [`Diagnostic`] with a stable code and a place.
//!
//! ```
//! use polybib::{Format, Job};
//!
//! let outcome = Job::new("bib/sample.bib").language("german")?.format(Format::Text).run();
//!
//! let list = String::from_utf8_lossy(outcome.text().unwrap_or_default());
//! assert!(list.contains("3. Auflage, 1997"));
//! # Ok::<(), polybib::Diagnostic>(())
//! ```

mod api;
mod backend;
mod bib;
mod diagnostic;
mod engine;
mod field;
mod job;
mod lang;
mod limits;
mod render;
mod setup;
mod source;
mod tex;
mod workbench;

pub use api::transform::{Node, NodeKind, Style, Transform, Tree};
pub use api::{Database, Entry, Job};
pub use diagnostic::{Diagnostic, Level};
pub use engine::LanguageMode;
pub use job::{Outcome, Status};
pub use render::Format;

/// For the two programs only; no part of the interface.
#[doc(hidden)]
pub mod cli;
