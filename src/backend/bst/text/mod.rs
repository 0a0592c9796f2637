//! What the built-in functions do to text. Bytes go in and bytes come out; nothing here knows of the machine.
//!
//! BibTeX treats a group that opens with a backslash, such as `{\'E}`, as one letter, and calls it a *special
//! character*. An [`Alphabet`] says how to treat what is beyond ASCII: as bytes, as the same letters in TeX's
//! spelling, or by upBibTeX's rules. Names pass through three stages: a [`NameList`] finds each name, [`NameParts`]
//! splits one into First, von, Last and Jr, and [`format_name`] writes those. These rules are not shared with the
//! rest of the crate, because they must match BibTeX's byte for byte.

mod alphabet;
mod bytes;
mod case;
pub(super) mod japanese;
mod measure;
mod name_format;
mod names;
mod order;
mod purify;
mod special;

pub(super) use alphabet::{Alphabet, decode};
pub(super) use bytes::is_white;
pub(super) use case::{Case, CaseChanger};
pub(super) use measure::{length, prefix, width};
pub(super) use name_format::format_name;
pub(super) use names::{NameFault, NameList, NameParts};
pub(super) use order::sort_key;
pub(super) use purify::purify;
