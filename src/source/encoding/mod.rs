//! Files as they were saved, turned into UTF-8; and text in a document's legacy encoding.

mod charset;
mod code_page;
mod compose;
mod decode;
mod guess;

pub(crate) use charset::Encoding;
pub(crate) use compose::composed;
pub(crate) use decode::{Hints, Kind, decode, native_encoding, without_mark};
