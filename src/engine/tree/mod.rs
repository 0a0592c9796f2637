//! Trees whose children are filled on demand, and the events that build or write one.

mod builder;
mod characters;
mod document;
mod forest;
mod name;
mod named;
mod namespaces;
mod options;
mod order;
mod recording;
mod replay;
mod sink;
mod source;
mod target;
mod text;

pub(crate) use builder::Builder;
pub(crate) use characters::{
    is_name_part, is_name_start, is_ncname, is_qname, is_qname_part, is_space, is_xml_character,
};
use document::Document;
pub(crate) use document::Stripper;
pub(crate) use forest::{Demand, Forest, Growth, NodeId, NodeKind, Producer};
pub(crate) use name::{DocumentNames, Name, Spelling, SpellingRef, XML_NAMESPACE};
pub(crate) use options::{Method, OutputOptions};
pub(crate) use recording::{Recording, RecordingPosition};
pub(crate) use replay::Replay;
pub(crate) use sink::{Discard, Outline, Sink};
pub(crate) use source::{Events, Parts};
use target::Copying;
pub(crate) use target::{Size, Stream, Target};
pub(crate) use text::Text;
