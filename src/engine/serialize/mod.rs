//! A tree as XML, HTML or plain text (XSLT 1.0 §16), or as JSON.
//!
//! [`Serializer`] and [`JsonWriter`] are sinks: they write each event as it comes, and keep no tree. A start tag is
//! gathered in `tag` until its attributes and namespace declarations are known. Text passes through `escape` into a
//! `buffer`, which adds indentation, encodes the text and writes it in batches. `html` and `prolog` hold the rules for
//! HTML's elements and for the declarations at the top.

mod buffer;
mod escape;
mod html;
mod json;
mod prolog;
mod serializer;
mod tag;
#[cfg(test)]
mod tests;

pub(crate) use json::JsonWriter;
pub(crate) use serializer::Serializer;
