//! Trees whose children are filled on demand, and the events that build or write one.

mod name;
mod options;
mod sink;
mod text;

pub(crate) use name::{Name, XML_NAMESPACE};
pub(crate) use options::{Method, OutputOptions};
pub(crate) use sink::{Outline, Sink};
pub(crate) use text::Text;
