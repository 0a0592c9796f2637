//! The first step: finding the commands of .bib files and checking their syntax.
//!
//! A [`Scanner`] goes through the files, with a [`FileScan`] for its position in each. It reports syntax errors,
//! keeps `@string` and `@preamble` commands in [`BibFiles`], and hands each entry to an [`EntryVisitor`]: the
//! selecting step, or the builder of a [`BibIndex`]. A value is only noted, as a [`RawValue`], and [`BibFiles`]
//! expands it on demand. `copy` writes commands out again, for `--extract`.
//!
//! Text in the usual form takes the fast path (`fast`, `field_cache`, `simd`). All else takes the slow path
//! (`cursor`), which alone knows the whole syntax. [`ScanPath`] lets the tests force the slow one.
//!
//! Before all that, an [`Abridger`] can leave the uncited entries out of a large file.

mod abridge;
mod commands;
mod copy;
mod cursor;
mod errors;
mod fast;
mod field_cache;
mod file_scan;
mod files;
mod index;
mod log_lines;
mod names;
mod scanner;
mod simd;
mod strings;
mod value;

pub(super) use abridge::{Abridger, WantedKeys};
pub(super) use commands::BibCommand;
pub(crate) use commands::line_end;
pub(super) use cursor::UNUSUAL_SPACES;
pub(crate) use cursor::is_identifier_byte;
pub(super) use fast::FastEntry;
pub(super) use file_scan::{FileScan, ScanPath, ScanRules};
pub(super) use files::{BibFiles, ExpansionBudget};
pub(crate) use index::{BibIndex, IndexedEntry};
pub(crate) use log_lines::LogLines;
pub(super) use names::{NameTable, slot_for, with_lowercase};
pub(super) use scanner::{EntryVisitor, Interruption, Scanner, ValueContext};
pub(crate) use simd::is_white;
pub(super) use value::{BareWords, RawValue};
