//! A small XML file as plain nested structs, for readers of fixed formats such as biblatex's control file.

use std::ops::Range;

use super::element::XmlElement;
use super::fast_element;
use super::reader::XmlReader;
use crate::diagnostic::{Diagnostic, Place};
use crate::engine::tree::{Name, Sink};
use crate::limits::{Limit, Limits};
use crate::source::Source;

pub(crate) struct XmlFile {
    pub(crate) root: XmlElement,
    source: Source,
}

impl XmlFile {
    /// Reads `text`, which is decoded and whose lines end in LF. `name` is the file's name in messages.
    pub(crate) fn parse(name: &str, text: &str, limits: Limits) -> Result<Self, Diagnostic> {
        let limits_allow = [Limit::ExpressionDepth, Limit::ElementDepth]
            .iter()
            .all(|&it| limits.get(it) > fast_element::DEEPEST);
        let root = match limits_allow.then(|| fast_element::read(text)).flatten() {
            Some(root) => root,
            None => read_plainly(name, text, limits)?,
        };
        Ok(XmlFile { root, source: Source::new(name, text) })
    }

    pub(crate) fn place(&self, element: &XmlElement) -> Place {
        self.place_at(element.span.clone())
    }

    pub(crate) fn place_at(&self, span: Range<usize>) -> Place {
        self.source.place(span)
    }
}

/// The plain path, which reads all of XML.
pub(super) fn read_plainly(name: &str, text: &str, limits: Limits) -> Result<XmlElement, Diagnostic> {
    let mut reader = XmlReader::from_text(name, text.to_owned(), "", limits);
    let mut builder = ElementBuilder { open: vec![XmlElement::default()] };
    let mut depth = builder.open.len();
    while reader.advance(&mut builder)? {
        if builder.open.len() > depth {
            builder.current().span = reader.span();
        }
        depth = builder.open.len();
        if depth > limits.get(Limit::ExpressionDepth) {
            let refusal = limits.refusal(Limit::ExpressionDepth, "elements nest too deeply");
            return Err(refusal.at(reader.place(reader.span())));
        }
    }
    Ok(builder.current().children.pop().unwrap_or_default())
}

struct ElementBuilder {
    /// The elements that have not ended, after one that stands for the document.
    open: Vec<XmlElement>,
}

impl ElementBuilder {
    fn current(&mut self) -> &mut XmlElement {
        self.open.last_mut().expect("the document's own element never ends")
    }
}

impl Sink for ElementBuilder {
    fn start_element(&mut self, name: Name) {
        self.open.push(XmlElement { name: name.local(), ..XmlElement::default() });
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.current().attributes.push((name.local(), value.to_owned()));
    }

    fn text(&mut self, text: &str) {
        let element = self.current();
        if element.children.is_empty() {
            element.text.push_str(text);
        }
    }

    fn end_element(&mut self) {
        let mut element = self.open.pop().expect("the reader ends only what it has started");
        if !element.children.is_empty() {
            element.text = String::new();
        }
        self.current().children.push(element);
    }
}
