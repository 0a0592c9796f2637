//! Turns files as they were saved into UTF-8, and characters back into a document's legacy encoding.
//!
//! An [`Encoding`] is one of `encoding_rs`'s or a table in `code_page`. [`decode()`] finds a file's encoding from its
//! mark, its declaration and the [`Hints`], and failing those asks `guess`. `compose` then joins loose accents.

mod charset;
mod code_page;
mod compose;
mod decode;
mod guess;

pub(crate) use charset::Encoding;
pub(crate) use compose::composed;
pub(crate) use decode::{FileKind, Hints, Passable, decode, native_encoding, without_mark};
