//! XML 1.0 with namespaces, read as a stream of events.

mod charset;
mod cursor;
mod decode;
mod dtd;
mod entities;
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
pub(crate) use local::local_path;
pub(crate) use reader::XmlReader;
pub(crate) use scope::{NamespaceScope, same_uri};
