//! What is known of a tree that was read from an input.

use std::path::PathBuf;
use std::rc::Rc;

use ahash::AHashMap;

use super::{Name, NodeId, Text};

/// Whether text that is all white space is dropped from an element of this name.
pub(crate) type Stripper = Rc<dyn Fn(Name) -> bool>;

#[derive(Default)]
pub(crate) struct InputDetails {
    /// The file that it was read from.
    pub(crate) path: Option<PathBuf>,
    /// It is XML, so nothing but comments and processing instructions can follow its first element.
    pub(crate) is_well_formed: bool,
    pub(crate) stripper: Option<Stripper>,
    /// The elements that have an ID, as far as they have been read.
    pub(crate) ids: AHashMap<Text, NodeId>,
    /// The name and URI of each unparsed entity of the DTD.
    pub(crate) unparsed_entities: Vec<(String, String)>,
}
