//! A result that is built as it is navigated.

use std::cell::RefCell;
use std::fmt;
use std::io::Write;

use elsa::FrozenMap;

use super::write_result;
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::Pipeline;
use crate::engine::tree::{self, Forest, Name, NodeId, SpellingRef};

/// The result of a [`Transform`](crate::Transform). Each node is computed when it is first asked for, and
/// only so much of the earlier stages and of the input as that takes. So the result may be infinite:
///
/// ```
/// use polybib::{Style, Transform};
///
/// let squares = Style::parse(
///     r#"<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
///          <xsl:template match="/" name="from">
///            <xsl:param name="n" select="1"/>
///            <square><xsl:value-of select="$n * $n"/></square>
///            <xsl:call-template name="from"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template>
///          </xsl:template>
///        </xsl:stylesheet>"#,
/// )
/// .unwrap();
/// let result = Transform::new(&squares).apply_to_xml("<start/>");
/// let twelfth = result.root().children().nth(11).unwrap()?;
/// assert_eq!((twelfth.name(), twelfth.text()?.as_str()), (Some("square"), "144"));
/// # Ok::<(), polybib::Diagnostic>(())
/// ```
///
/// Any step may meet a fault in a style or in the input. From then on every step gives that fault.
pub struct Tree {
    pipeline: RefCell<Pipeline>,
    /// The messages from reading the input.
    report: RefCell<Report>,
    /// Copies of the temporary names that [`Node::name`] has lent.
    lent_names: FrozenMap<Box<str>, Box<str>>,
}

/// A node of a [`Tree`]. Attributes are no nodes here; see [`Node::attribute`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    id: NodeId,
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// The node above the top-level elements.
    Root,
    /// An element.
    Element,
    /// All the text between two other nodes.
    Text,
    /// A comment.
    Comment,
    /// A processing instruction.
    ProcessingInstruction,
}

impl Tree {
    pub(super) fn new(pipeline: Pipeline, report: Report) -> Self {
        Tree { pipeline: RefCell::new(pipeline), report: RefCell::new(report), lent_names: FrozenMap::new() }
    }

    /// The node above the top-level elements.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, id: self.pipeline.borrow_mut().root() }
    }

    /// Writes the whole result as the last style's `output` asks. Where nothing has been navigated yet, the last
    /// stage streams and builds no tree.
    ///
    /// # Errors
    /// A fault in a style, in the input or in writing.
    pub fn write_to(&self, out: impl Write) -> Result<(), Diagnostic> {
        write_result(&mut self.pipeline.borrow_mut(), None, out)
    }

    /// The warnings and messages since the last call. Parts of the result that were not yet computed have sent none.
    pub fn take_messages(&self) -> Vec<Diagnostic> {
        let mut report = self.report.take();
        self.pipeline.borrow().take_messages(&mut report);
        report.messages().cloned().collect()
    }
}

impl<'t> Node<'t> {
    fn read<T>(self, reading: impl FnOnce(&mut Forest) -> T) -> Result<T, Diagnostic> {
        let pipeline = &mut *self.tree.pipeline.borrow_mut();
        let value = reading(&mut pipeline.forest);
        pipeline.checked(value)
    }

    fn at(self, id: Option<NodeId>) -> Option<Node<'t>> {
        id.map(|id| Node { id, ..self })
    }

    /// What it is.
    pub fn kind(self) -> NodeKind {
        match self.tree.pipeline.borrow().forest.kind(self.id) {
            tree::NodeKind::Root => NodeKind::Root,
            tree::NodeKind::Element => NodeKind::Element,
            tree::NodeKind::Comment => NodeKind::Comment,
            tree::NodeKind::ProcessingInstruction => NodeKind::ProcessingInstruction,
            tree::NodeKind::Text | tree::NodeKind::Attribute | tree::NodeKind::Namespace => NodeKind::Text,
        }
    }

    /// An element's name with its prefix, or a processing instruction's target.
    pub fn name(self) -> Option<&'t str> {
        Some(match self.tree.pipeline.borrow().forest.name(self.id)?.spelling() {
            SpellingRef::Permanent(name) => &name.qualified,
            SpellingRef::Temporary(name) => {
                self.tree.lent_names.insert(name.qualified.clone(), name.qualified.clone())
            }
        })
    }

    /// None for the root.
    pub fn parent(self) -> Option<Node<'t>> {
        self.at(self.tree.pipeline.borrow().forest.parent(self.id))
    }

    /// Computes the first child, but not its content.
    pub fn first_child(self) -> Result<Option<Node<'t>>, Diagnostic> {
        self.read(|forest| self.at(forest.first_child(self.id)))
    }

    /// Computes the next sibling, but neither its content nor this node's.
    pub fn next_sibling(self) -> Result<Option<Node<'t>>, Diagnostic> {
        self.read(|forest| self.at(forest.next_sibling(self.id)))
    }

    /// The children, each computed when the iterator is asked for it. It ends after a fault.
    pub fn children(self) -> impl Iterator<Item = Result<Node<'t>, Diagnostic>> {
        let mut last: Option<Option<Node<'t>>> = None;
        std::iter::from_fn(move || {
            let next = match last {
                None => self.first_child(),
                Some(node) => node?.next_sibling(),
            };
            last = Some(next.as_ref().ok().copied().flatten());
            next.transpose()
        })
    }

    /// The value of an element's attribute, by its name with any prefix.
    pub fn attribute(self, name: &str) -> Result<Option<String>, Diagnostic> {
        self.read(|forest| {
            let mut attributes =
                std::iter::successors(forest.first_attribute(self.id), |&at| forest.next_attribute(at));
            let is_wanted = |own: Name| *own.spelling().qualified == *name;
            let found = attributes.find(|&at| forest.name(at).is_some_and(is_wanted));
            found.map(|at| forest.text(at).to_string())
        })
    }

    /// XPath's string value: for the root or an element, all the text below it.
    pub fn text(self) -> Result<String, Diagnostic> {
        self.read(|forest| forest.string_value(self.id).to_string())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.tree.pipeline.borrow().forest.path_to(self.id))
    }
}
