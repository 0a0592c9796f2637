//! Trees whose nodes are built on demand, and the events that build or write a tree.
//!
//! A [`Forest`] holds all the trees of one run, and a [`NodeId`] names a node in it. A node may be unfinished: when
//! navigation reaches it, the forest calls the tree's [`Producer`] (a style or an input), which adds nodes through a
//! [`Builder`]. An input is either a stream of [`Events`] or a set of [`Parts`] that can be written in any order.
//! Outside a forest, a tree travels as calls to a [`Sink`]. Code that writes while it reads the forest calls a
//! [`Target`] instead: a `Builder` for a new tree, or a [`Stream`] that passes each event to a sink. [`Replay`] turns a
//! tree back into events, and a [`Recording`] carries events to another thread. Names are interned as [`Name`]s, and
//! strings are shared as [`Text`]s. In a long loop, `scratch` frees the nodes that each turn has built.

mod builder;
mod characters;
mod child_table;
mod copy;
mod details;
mod forest;
mod name;
mod name_filter;
mod name_map;
mod namespaces;
mod node;
mod options;
mod order;
mod recording;
mod replay;
mod scratch;
mod sink;
mod size;
mod source;
mod target;
mod text;
mod turn;

pub(crate) use builder::Builder;
pub(crate) use characters::{
    is_name_part, is_name_start, is_ncname, is_qname, is_qname_part, is_space, is_xml_character, split_prefix,
};
pub(crate) use details::Stripper;
pub(crate) use forest::{Demand, Forest, Producer};
pub(crate) use name::{DocumentNames, Name, Spelling, SpellingRef, XML_NAMESPACE};
pub(crate) use name_map::NameMap;
pub(crate) use node::{Growth, NodeId, NodeKind};
pub(crate) use options::{Method, OutputOptions};
pub(crate) use recording::{Recording, RecordingPosition};
pub(crate) use replay::Replay;
pub(crate) use scratch::NODES_KEPT;
pub(crate) use sink::{Discard, Outline, Sink};
pub(crate) use size::Size;
pub(crate) use source::{Events, Parts};
pub(crate) use target::{Stream, Target};
pub(crate) use text::Text;
