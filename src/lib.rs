//! A multilingual bibliography processor and a drop-in replacement for `bibtex`.

mod bib;
mod bst;
mod diagnostic;
mod encoding;
mod job;
mod lang;
mod limits;
mod nbst;
mod output;
mod sxt;
mod tex;
mod transform;
mod tree;
mod workbench;
mod xml;
mod xpath;

pub use diagnostic::{Diagnostic, Level};
pub use job::{Database, Entry, Job, Outcome, Status};
pub use nbst::LanguageMode;
pub use output::Format;
pub use transform::{Node, NodeKind, Style, Transform, Tree};

#[doc(hidden)]
pub mod cli;
