//! XML 1.0 with namespaces, read as a stream of events.
//!
//! An [`XmlReader`] checks that a document is well formed while it sends it to a [`Sink`](super::tree::Sink). Bytes
//! are decoded in chunks (`decode`, by their [`Charset`]) into a `window` that holds at least the next piece of markup.
//! The reader parses that with a `cursor`. Start tags go through `tag`, which applies the DTD's defaults and resolves
//! prefixes in a [`NamespaceScope`]. `dtd` reads the declarations, `entities` expands references within a limit, and
//! `local` reads the files that a DTD names. An [`XmlFile`] holds a whole small document for code that is no style.
//! `fast_element` is its fast path. It is built on `fast_tokens`, which also reads the bundled styles.

mod charset;
mod cursor;
mod decode;
mod dtd;
mod element;
mod entities;
mod fast_element;
mod fast_tokens;
mod file;
mod local;
mod markup_end;
mod reader;
mod scope;
mod tag;
#[cfg(test)]
pub(crate) mod tests;
mod window;

pub(crate) use charset::Charset;
pub(crate) use decode::decode;
pub(crate) use element::XmlElement;
pub(crate) use fast_tokens::{FastAttribute, FastTokens};
pub(crate) use file::XmlFile;
pub(crate) use local::local_path;
pub(crate) use reader::XmlReader;
pub(crate) use scope::{NamespaceScope, same_uri};
