//! A `.sxt` file as a plain tree that knows where each part was typed.

use std::ops::Range;
use std::path::Path;

use super::input::InputKind;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Name, Sink, is_space};
use crate::engine::xml::XmlReader;
use crate::limits::{Limit, Limits};
use crate::source::Source;

pub(super) const NAMESPACE: &str = "http://blackmesatech.com/2012/sxt/";

pub(super) struct FileNode {
    pub(super) kind: InputKind,
    pub(super) span: Range<usize>,
    /// Empty for an element.
    pub(super) text: String,
    pub(super) namespaces: Vec<(String, String)>,
    pub(super) attributes: Vec<FileAttribute>,
    pub(super) children: Vec<FileNode>,
}

pub(super) struct FileAttribute {
    pub(super) name: Name,
    pub(super) value: String,
    pub(super) span: Range<usize>,
}

impl FileNode {
    /// The local name of an element in the transducers' namespace.
    pub(super) fn instruction(&self) -> Option<&'static str> {
        match self.kind {
            InputKind::Element(name) if name.uri() == NAMESPACE => Some(name.local()),
            _ => None,
        }
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&FileAttribute> {
        self.attributes.iter().find(|attribute| attribute.name.qualified() == name)
    }

    /// Whether it is an element, or text that is more than white space.
    pub(super) fn is_content(&self) -> bool {
        matches!(self.kind, InputKind::Element(_))
            || (self.kind == InputKind::Text && !self.text.chars().all(is_space))
    }
}

/// The root element of `source`, which has been decoded.
pub(super) fn read(source: &Source, limits: Limits) -> Result<FileNode, Diagnostic> {
    let base = Path::new(source.name()).parent().unwrap_or(Path::new(""));
    let text = String::from_utf8_lossy(source.bytes());
    let mut reader = XmlReader::from_text(source.name(), &*text, base, limits).with_external_entities();
    let (mut open, mut root) = (Vec::<FileNode>::new(), None);
    let mut event = StartedNode(None);
    while reader.advance(&mut event)? {
        let node = match event.0.take() {
            Some(node) => located(node, &reader),
            None if open.len() == 1 => {
                root = open.pop();
                continue;
            }
            None => {
                if let (Some(ended), Some(parent)) = (open.pop(), open.last_mut()) {
                    parent.children.push(ended);
                }
                continue;
            }
        };
        match (node.kind, open.len(), open.last_mut()) {
            (InputKind::Element(_), depth, _) if depth >= limits.get(Limit::ExpressionDepth) => {
                let refusal =
                    limits.refusal(Limit::ExpressionDepth, "the transducer's elements are nested too deeply");
                return Err(refusal.at(source.place(node.span)));
            }
            (InputKind::Element(_), ..) => open.push(node),
            (_, _, Some(parent)) => match parent.children.last_mut() {
                Some(last) if last.kind == InputKind::Text && node.kind == InputKind::Text => {
                    last.text.push_str(&node.text)
                }
                _ => parent.children.push(node),
            },
            (_, _, None) => {}
        }
    }
    root.ok_or_else(|| Diagnostic::fatal(Code::SxtStructure, "the file has no root element"))
}

fn located(mut node: FileNode, reader: &XmlReader) -> FileNode {
    node.span = reader.visible_span();
    for (index, attribute) in node.attributes.iter_mut().enumerate() {
        attribute.span = reader.attribute_span(index);
    }
    node
}

/// The node that one step of the reader starts; `None` for an end tag.
struct StartedNode(Option<FileNode>);

impl StartedNode {
    fn start(&mut self, kind: InputKind, text: &str) {
        let (span, namespaces, attributes, children) = Default::default();
        self.0 = Some(FileNode { kind, span, text: text.to_owned(), namespaces, attributes, children });
    }
}

impl Sink for StartedNode {
    fn start_element(&mut self, name: Name) {
        self.start(InputKind::Element(name), "");
    }

    fn namespace(&mut self, prefix: &str, uri: &str) {
        if let Some(node) = &mut self.0 {
            node.namespaces.push((prefix.to_owned(), uri.to_owned()));
        }
    }

    fn attribute(&mut self, name: Name, value: &str) {
        if let Some(node) = &mut self.0 {
            node.attributes.push(FileAttribute { name, value: value.to_owned(), span: 0..0 });
        }
    }

    fn text(&mut self, text: &str) {
        self.start(InputKind::Text, text);
    }

    fn comment(&mut self, text: &str) {
        self.start(InputKind::Comment, text);
    }

    fn processing_instruction(&mut self, target: Name, data: &str) {
        self.start(InputKind::Instruction(target), data);
    }

    fn end_element(&mut self) {}
}
