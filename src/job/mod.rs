//! One run: the .aux file, the document's preamble, file search, the log, and writing the results.

mod auxfile;
mod deliver;
mod depfile;
mod document;
mod form;
mod format;
mod inputs;
mod install;
mod keys;
mod log;
mod openout;
mod options;
mod recoding;
mod run;
mod style;
mod write;

pub(crate) use form::Form;
pub(crate) use format::Formatting;
pub(crate) use inputs::{Inputs, Shared, cannot_read};
pub(crate) use install::install_tex_files;
pub use log::Status;
pub(crate) use log::{Parts, closing_line, write_transcript};
pub(crate) use options::{Destination, MIN_CROSSREFS, Options, Settings};
pub use run::Outcome;
pub(crate) use run::run_all;
pub(crate) use style::{LoadedStyle, Style};
pub(crate) use write::{cannot_write, write_file, write_stdout, written};
