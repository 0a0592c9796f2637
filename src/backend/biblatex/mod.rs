//! biber's job: the .bbl that biblatex reads, from its control file and the databases.
//!
//! A [`Control`] holds what the document asks for, with biber's own [`Settings`]. [`run()`] takes each of its sections
//! through these steps:
//!
//! 1. `gather` finds the cited entries and all that they refer to in the `library` of databases. Each is decoded by
//!    `text`, changed by the source maps in `mapping`, and read into an `entry` with typed values.
//! 2. `relations` copies related entries, and lets entries inherit from xdata, sets and crossrefs. `validate` then
//!    checks them against the data model.
//! 3. For each list of the section, `labels` works out what tells its entries apart, and `sort` puts them in order.
//! 4. `bbl` writes the lists. In tool mode, `tool` writes a .bib file instead.
//!
//! Order, labels and hashes are biber's even where they are odd, so that co-authors who use biber get the same pages.
//! Comments name such oddities where they are followed.

mod bbl;
mod context;
mod control;
mod entry;
mod fields_read;
mod gather;
mod labels;
mod library;
mod locale;
mod mapping;
mod output;
mod pattern;
mod relations;
mod run;
mod settings;
mod sort;
mod switches;
mod text;
mod tool;
mod validate;
mod version;

pub(crate) use control::{Control, DataSource, read_xml};
pub(crate) use library::DatabaseFiles;
pub(crate) use run::{BiblatexOptions, run};
pub(crate) use settings::{FileSettings, Settings};
pub(crate) use switches::{Switch, SwitchKind};
