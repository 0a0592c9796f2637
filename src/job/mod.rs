//! One run: the .aux file, the document's preamble, file search, the log, and writing the results.

mod auxfile;
mod builder;
mod database;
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
mod paths;
mod recoding;
mod run;
mod search;
mod style;
mod write;

pub use builder::Job;
pub use database::{Database, Entry};
pub(crate) use form::Form;
pub(crate) use format::Formatting;
pub(crate) use inputs::{Inputs, Shared, cannot_read};
pub(crate) use install::install_tex_files;
pub use log::Status;
pub(crate) use log::{Parts, closing_line, write_transcript};
pub(crate) use options::{Destination, MIN_CROSSREFS, Options, Settings};
pub(crate) use paths::{has_extension, is_same_file};
pub use run::Outcome;
pub(crate) use run::run_all;
pub(crate) use search::Wanted;
pub(crate) use style::{LoadedStyle, Style};
pub(crate) use write::{cannot_write, write_file, write_stdout, written};
