//! Nodes that each stand for many in the tree of any database, and the steps between them.

use smallvec::{SmallVec, smallvec};

use crate::backend::nbst::elements::{is_in_fields, is_known_type};
use crate::engine::xpath::syntax::{Axis, NodeTest};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Level {
    Root,
    /// `mlbiblio`
    List,
    Entry,
    Field,
    /// Any element or text inside a field.
    Content,
    /// Any node of a temporary tree or of another document.
    Elsewhere,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Node<'a> {
    pub(super) level: Level,
    /// The name of the entry type or field, if the path to this node names it.
    name: Option<&'a str>,
    /// Whether it stands for the attributes of such an element.
    is_attribute: bool,
}

pub(super) type Nodes<'a> = SmallVec<[Node<'a>; 2]>;

/// Whether the nodes that a [`Node`] stands for pass a test.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Never,
    Maybe,
    Always,
}

/// A step may come to a field that it does not name.
pub(super) struct AnyField;

pub(super) fn leads_to_attributes(axis: Axis) -> bool {
    matches!(axis, Axis::Attribute | Axis::Namespace)
}

/// Adds those of `more` that are new, and tells whether there were any.
pub(super) fn unite<'a>(nodes: &mut Nodes<'a>, more: impl IntoIterator<Item = Node<'a>>) -> bool {
    let before = nodes.len();
    for node in more {
        if !nodes.contains(&node) {
            nodes.push(node);
        }
    }
    nodes.len() > before
}

impl<'a> Node<'a> {
    pub(super) fn any(level: Level) -> Self {
        Node { level, name: None, is_attribute: false }
    }

    /// Whether its string value, or a copy of it, holds every field of an entry.
    pub(super) fn holds_fields(self) -> bool {
        !self.is_attribute && matches!(self.level, Level::Root | Level::List | Level::Entry)
    }

    pub(super) fn root(self) -> Self {
        Node::any(if self.level == Level::Elsewhere { self.level } else { Level::Root })
    }

    /// All that a pattern may match in a database, if its last step has this axis and test.
    pub(super) fn candidates(axis: Axis, test: NodeTest<'a>) -> [Self; 5] {
        let is_attribute = leads_to_attributes(axis);
        [Level::Root, Level::List, Level::Entry, Level::Field, Level::Content].map(|level| {
            let name = name_in(test).filter(|_| level == Level::Field && !is_attribute);
            Node { level, name, is_attribute }
        })
    }

    pub(super) fn is_any_field(self) -> bool {
        self.level == Level::Field && self.name.is_none()
    }

    pub(super) fn parents(self) -> Nodes<'a> {
        let levels: &[Level] = match self.level {
            _ if self.is_attribute => return smallvec![Node { is_attribute: false, ..self }],
            Level::Root => &[],
            Level::List => &[Level::Root],
            Level::Entry => &[Level::List],
            Level::Field => &[Level::Entry],
            Level::Content => &[Level::Field, Level::Content],
            Level::Elsewhere => &[Level::Elsewhere],
        };
        levels.iter().copied().map(Node::any).collect()
    }

    pub(super) fn ancestors_or_self(self) -> Nodes<'a> {
        let (mut nodes, mut done): (Nodes, _) = (smallvec![self], 0);
        while let Some(&node) = nodes.get(done) {
            unite(&mut nodes, node.parents());
            done += 1;
        }
        nodes
    }

    /// For one step of a pattern.
    pub(super) fn fit_in_pattern(self, axis: Axis, test: NodeTest<'_>) -> Fit {
        match self.level {
            Level::Elsewhere => Fit::Maybe,
            _ if self.is_attribute != leads_to_attributes(axis) => Fit::Never,
            Level::Root => Fit::Never,
            _ => self.fit(test),
        }
    }

    /// An entry of unknown name is taken to have a well-known type, or one that the style never names.
    fn fit(self, test: NodeTest<'_>) -> Fit {
        let (always_if, maybe_if) =
            (|is| if is { Fit::Always } else { Fit::Never }, |is| if is { Fit::Maybe } else { Fit::Never });
        match (self.level, test) {
            (_, NodeTest::Node) => Fit::Always,
            _ if self.is_attribute => Fit::Maybe,
            (Level::Content, NodeTest::Name(name)) => maybe_if(is_in_fields(name)),
            (Level::Content | Level::Elsewhere, _) => Fit::Maybe,
            (Level::Root, _) => Fit::Never,
            (_, NodeTest::Wildcard(None)) => Fit::Always,
            (Level::List, NodeTest::Name(name)) => always_if(name == "mlbiblio"),
            (_, NodeTest::Name(name)) if self.name.is_some() => always_if(self.name == Some(name)),
            (level, NodeTest::Name(name)) => maybe_if(level == Level::Field || is_known_type(name)),
            _ => Fit::Never,
        }
    }

    pub(super) fn step(self, axis: Axis, test: NodeTest<'a>) -> Result<Nodes<'a>, AnyField> {
        let passing =
            |nodes: Nodes<'a>| Ok(nodes.into_iter().filter(|it| it.fit(test) > Fit::Never).collect());
        match (axis, self.level) {
            (_, Level::Elsewhere) => Ok(smallvec![self]),
            (Axis::Itself, _) => passing(smallvec![self]),
            (Axis::Parent, _) => passing(self.parents()),
            (Axis::Ancestor, _) => {
                passing(self.parents().into_iter().flat_map(Node::ancestors_or_self).collect())
            }
            (Axis::AncestorOrSelf, _) => passing(self.ancestors_or_self()),
            (Axis::Attribute | Axis::Namespace, _) => Ok(smallvec![Node { is_attribute: true, ..self }]),
            (Axis::Child | Axis::FollowingSibling | Axis::PrecedingSibling, _) if self.is_attribute => {
                Ok(smallvec![])
            }
            (Axis::Child, Level::Root) => on_level(Level::List, test),
            (Axis::Child, Level::List) => on_level(Level::Entry, test),
            (Axis::Child, Level::Entry) => on_level(Level::Field, test),
            (Axis::Child | Axis::Descendant, Level::Field | Level::Content) => on_level(Level::Content, test),
            (Axis::DescendantOrSelf, Level::Field | Level::Content) => {
                passing(smallvec![self, Node::any(Level::Content)])
            }
            (Axis::FollowingSibling | Axis::PrecedingSibling, level) => on_level(level, test),
            _ => Err(AnyField),
        }
    }
}

fn name_in(test: NodeTest<'_>) -> Option<&str> {
    if let NodeTest::Name(name) = test { Some(name) } else { None }
}

fn on_level<'a>(level: Level, test: NodeTest<'a>) -> Result<Nodes<'a>, AnyField> {
    let name = name_in(test).filter(|_| matches!(level, Level::Entry | Level::Field));
    let node = Node { level, name, is_attribute: false };
    match node.fit(test) {
        Fit::Never => Ok(smallvec![]),
        _ if node.is_any_field() => Err(AnyField),
        _ => Ok(smallvec![node]),
    }
}
