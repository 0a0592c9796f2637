//! A job of biber's: a biblatex document, or databases in tool mode.
//!
//! `files` finds the control file, biber.conf and the databases. `run` hands them to the biblatex back end, and
//! delivers the result with a log in biber's form.

mod files;
mod run;

pub(super) use files::control_file_of;
pub(super) use run::{BiberJob, run};
