//! Languages: their names, fallback, scripts, order of sorting and case.
//!
//! A [`Language`] is a row of the table in `table`, found by any babel or polyglossia name or by a BCP 47 tag.
//! It is a small number, so styles can index their rules by it. [`choose`] picks among texts in several
//! languages, `case` maps letters, and [`Script`] tells writing systems apart. A [`Collator`] makes sort keys,
//! most of them by the fast paths in `latin_keys`. A [`NameIndex`] finds a language or a TeX command by its name.

mod case;
mod choice;
mod collate;
mod identity;
mod latin_keys;
mod name_index;
mod script;
mod table;

pub(crate) use case::{capitalize, has_dotless_i, into_lowercase, lowercase, uppercase};
pub(crate) use choice::{choose, choose_or_default};
pub(crate) use collate::Collator;
pub(crate) use identity::Language;
pub(crate) use name_index::NameIndex;
pub(crate) use script::Script;
