//! What is known of one tree as a whole.

use std::path::PathBuf;
use std::rc::Rc;

use ahash::AHashMap;

use super::forest::Node;
use super::{Forest, Growth, Name, NodeId, NodeKind, Producer, Text};

/// Whether text that is all white space is dropped from an element of this name.
pub(crate) type Stripper = Rc<dyn Fn(Name) -> bool>;

pub(crate) struct Document {
    pub(super) root: NodeId,
    pub(super) producer: Option<Rc<dyn Producer>>,
    /// Nodes are made in document order, so their ids compare as they do.
    pub(super) sequential: bool,
    pub(super) has_namespaces: bool,
    /// Boxed, because most documents are small temporary trees that have none.
    pub(super) details: Option<Box<Details>>,
}

#[derive(Default)]
pub(crate) struct Details {
    /// The file that it was read from.
    pub(crate) path: Option<PathBuf>,
    /// It is XML, so nothing but comments and processing instructions can follow its first element.
    pub(crate) is_well_formed: bool,
    pub(crate) stripper: Option<Stripper>,
    pub(crate) ids: AHashMap<Text, NodeId>,
    pub(crate) unparsed_entities: Vec<(String, String)>,
}

impl Forest {
    /// The root of a new document, which `producer` fills. Without one it is for a `Builder` to fill.
    pub(crate) fn new_document(&mut self, producer: Option<Rc<dyn Producer>>) -> NodeId {
        self.roots = self.roots.grown(self, 1, size_of::<Document>());
        let root = self.allocate(Node {
            name: None,
            parent: None,
            previous: None,
            next: None,
            first_child: None,
            last_child: None,
            first_attribute: None,
            payload: u32::MAX,
            document: self.documents.len() as u32,
            depth: 0,
            kind: NodeKind::Root,
            growth: Growth::Open,
            verbatim: false,
        });
        self.documents.push(Document {
            root,
            producer,
            sequential: false,
            has_namespaces: false,
            details: None,
        });
        root
    }

    #[inline]
    pub(super) fn document(&self, node: NodeId) -> &Document {
        &self.documents[self.node(node).document as usize]
    }

    pub(super) fn document_mut(&mut self, node: NodeId) -> &mut Document {
        let index = self.node(node).document as usize;
        &mut self.documents[index]
    }

    #[inline]
    pub(crate) fn root(&self, node: NodeId) -> NodeId {
        self.document(node).root
    }

    pub(crate) fn details(&self, node: NodeId) -> Option<&Details> {
        self.document(node).details.as_deref()
    }

    /// Whether this is the one top-level element of an XML input. To look for its sibling is to read all the rest.
    #[inline]
    pub(crate) fn is_document_element(&self, node: NodeId) -> bool {
        self.depth(node) == 1
            && self.kind(node) == NodeKind::Element
            && self.details(node).is_some_and(|details| details.is_well_formed)
    }

    pub(crate) fn details_mut(&mut self, node: NodeId) -> &mut Details {
        self.document_mut(node).details.get_or_insert_default()
    }

    /// The element with this ID in the document of `node`, reading no further than to it.
    pub(crate) fn element_by_id(&mut self, node: NodeId, id: &str) -> Option<NodeId> {
        let root = self.root(node);
        let known = |forest: &Forest| forest.details(root)?.ids.get(id).copied();
        // Only a reader declares IDs, and it goes on from wherever it is.
        let reader = self.document(root).producer.clone().filter(|_| self.document(root).sequential);
        while let Some(reader) = &reader
            && known(self).is_none()
            && self.node(root).growth != Growth::Closed
            && !self.has_failed()
        {
            reader.produce(self, root, super::Demand::NextChild);
        }
        known(self)
    }
}
