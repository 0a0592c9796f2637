//! An element of an `XmlFile`.

use std::ops::Range;

/// An element. Names are local ones, without prefix or namespace.
#[derive(Debug, Default)]
pub(crate) struct XmlElement {
    pub(crate) name: &'static str,
    pub(crate) attributes: Vec<(&'static str, String)>,
    pub(crate) children: Vec<XmlElement>,
    /// The text of an element without children.
    pub(crate) text: String,
    /// The bytes of the start tag.
    pub(crate) span: Range<usize>,
}

impl XmlElement {
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(other, _)| *other == name).map(|(_, value)| value.as_str())
    }

    /// The children that have this name.
    pub(crate) fn all<'a>(&'a self, name: &'a str) -> impl DoubleEndedIterator<Item = &'a XmlElement> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(crate) fn first(&self, name: &str) -> Option<&XmlElement> {
        self.children.iter().find(|child| child.name == name)
    }
}
