//! An entry whose fields have the types that the data model gives them.
//!
//! An [`EntryReader`] makes an [`Entry`] from the text that the source maps leave. `names`, `dates`, `annotations`
//! and `xdata` each read one kind of value. [`Entries`] holds those of a section.

mod annotations;
mod dates;
mod entries;
mod initials;
mod isbn;
mod names;
mod read;
mod record;
mod xdata;

pub(super) use annotations::{Annotation, AnnotationScope, annotated_field};
pub(super) use entries::{Entries, EntryId};
pub(super) use isbn::parse_isbn;
pub(super) use names::{Name, NameList, NamePart, NameReader, PartWidths};
pub(super) use read::{EntryReader, Reading};
pub(super) use record::{Entry, Field, Value};
pub(super) use xdata::XdataReference;
