//! The one .bib reader, for both kinds of style.
//!
//! One pass checks the syntax of every entry and notes where the cited ones keep their fields; a value is
//! expanded only when somebody reads it. What values mean is the business of [`content`].

mod crossref;
mod cursor;
mod database;
mod entries;
mod extract;
mod fault;
mod file;
mod glance;
mod heads;
mod lines;
mod macros;
mod missing;
mod names;
mod reader;
mod recover;
mod request;
mod roster;
mod skim;
mod spelling;
mod value;

pub(crate) use cursor::is_identifier_byte;
pub(crate) use database::{Database, Entry, Field};
pub(crate) use lines::LogLines;
pub(crate) use recover::line_end;
pub(crate) use request::{BstDialect, Conventions, Dialect, NbstDialect, Request};
pub(crate) use skim::is_white;
