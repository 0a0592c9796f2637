//! A tree as XML, HTML or plain text (XSLT 1.0 §16), or as JSON.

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
