//! One element of a style.

use std::cell::LazyCell;
use std::ops::{Deref, Range};
use std::rc::Rc;

use crate::diagnostic::Place;
use crate::engine::host::{Origin, StyleText};
use crate::engine::tree::{Name, Text, XML_NAMESPACE, is_space};
use crate::engine::xpath::Prefixes;

pub(crate) const XSLT_NAMESPACE: &str = "http://www.w3.org/1999/XSL/Transform";
pub(crate) const NBST_NAMESPACE: &str = "http://lifc.univ-fcomte.fr/~hufflen/mlbibtex";

pub(crate) struct File {
    pub(crate) origin: Origin,
    pub(crate) text: StyleText,
}

/// What an element inherits from those around it.
#[derive(Clone)]
pub(crate) struct Setting {
    pub(crate) file: Rc<File>,
    /// Prefixes and their namespaces; the empty prefix is the default namespace's.
    pub(crate) bindings: Vec<(&'static str, &'static str)>,
    /// Namespaces that literal result elements do not carry along.
    pub(crate) excluded: Vec<&'static str>,
    pub(crate) extensions: Vec<&'static str>,
    /// The file's root is in nbst's namespace, which therefore holds instructions.
    pub(crate) is_nbst: bool,
    /// The style is written for a later version, so what is unknown is a fault only once it is reached.
    pub(crate) is_forwards: bool,
    pub(super) keeps_space: bool,
}

pub(crate) struct Attribute {
    pub(crate) name: Name,
    pub(crate) value: Text,
    pub(super) span: Range<usize>,
}

pub(crate) enum Child {
    Element(Rc<Element>),
    Text(Text),
}

type ReadChildren = Box<dyn FnOnce() -> Vec<Child>>;

/// An element's content.
pub(crate) enum Children {
    Read(Vec<Child>),
    /// The content is read when it is first asked for.
    Later(Box<LazyCell<Vec<Child>, ReadChildren>>),
}

impl Children {
    pub(super) fn unread(read: impl FnOnce() -> Vec<Child> + 'static) -> Self {
        Children::Later(Box::new(LazyCell::new(Box::new(read))))
    }
}

impl From<Vec<Child>> for Children {
    fn from(children: Vec<Child>) -> Self {
        Children::Read(children)
    }
}

impl Deref for Children {
    type Target = [Child];

    fn deref(&self) -> &[Child] {
        match self {
            Children::Read(children) => children,
            Children::Later(children) => children,
        }
    }
}

pub(crate) struct Element {
    pub(crate) name: Name,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) children: Children,
    pub(crate) setting: Rc<Setting>,
    /// The bytes of the start tag.
    pub(super) span: Range<usize>,
    /// The byte after the end tag.
    pub(super) end: usize,
}

impl Setting {
    /// What the root of `file` starts from.
    pub(super) fn outermost(file: File) -> Self {
        let (bindings, excluded, extensions, is_nbst, is_forwards, keeps_space) = Default::default();
        Setting { file: Rc::new(file), bindings, excluded, extensions, is_nbst, is_forwards, keeps_space }
    }

    pub(super) fn bind(&mut self, prefix: &str, uri: &str) {
        let interned = Name::in_namespace(uri, prefix);
        self.bindings.retain(|binding| binding.0 != prefix);
        self.bindings.push((interned.local(), interned.uri()));
    }

    /// Whether `text` counts as content of `parent`. White space alone mostly does not.
    pub(super) fn keeps_text(&self, parent: Name, text: &str) -> bool {
        !text.bytes().all(|byte| is_space(byte.into()))
            || self.keeps_space
            || parent.local() == "text" && self.holds_instructions(parent.uri())
    }

    pub(crate) fn holds_instructions(&self, uri: &str) -> bool {
        (self.is_nbst && uri == NBST_NAMESPACE) || uri == XSLT_NAMESPACE
    }
}

impl Prefixes for Setting {
    fn uri(&self, prefix: &str) -> Option<&'static str> {
        let declared = self.bindings.iter().find(|binding| binding.0 == prefix).map(|binding| binding.1);
        declared.or((prefix == "xml").then_some(XML_NAMESPACE))
    }
}

impl Element {
    /// Its local name, if it is one of XSLT's or nbst's own elements.
    pub(crate) fn instruction(&self) -> Option<&'static str> {
        self.setting.holds_instructions(self.name.uri()).then(|| self.name.local())
    }

    pub(crate) fn is(&self, instruction: &str) -> bool {
        self.name.local() == instruction && self.instruction().is_some()
    }

    /// The attribute of this name in no namespace.
    pub(crate) fn get(&self, name: &str) -> Option<&Text> {
        self.find(name).map(|attribute| &attribute.value)
    }

    fn find(&self, qualified: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name.qualified() == qualified)
    }

    /// An attribute that is bare on an instruction, and in XSLT's namespace on a literal result element.
    pub(crate) fn control(&self, local: &str) -> Option<&Attribute> {
        if self.instruction().is_some() {
            return self.find(local);
        }
        let is_it = |name: Name| name.local() == local && self.setting.holds_instructions(name.uri());
        self.attributes.iter().find(|attribute| is_it(attribute.name))
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = &Rc<Element>> {
        self.children.iter().filter_map(|child| match child {
            Child::Element(element) => Some(element),
            Child::Text(_) => None,
        })
    }

    /// Whether the host vouches that the element's file has no errors.
    pub(crate) fn is_trusted(&self) -> bool {
        self.setting.file.text.is_trusted
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.setting.file.origin
    }

    /// The element's nbst or XSLT text, from its start tag to its end tag. In a translated file, the translation.
    pub(crate) fn source_text(&self) -> &str {
        let bytes = self.setting.file.text.source.bytes().get(self.span.start..self.end);
        bytes.and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default()
    }

    pub(crate) fn place(&self) -> Place {
        self.setting.file.text.place(self.span.clone())
    }

    /// The place of an attribute, or of the element if it has none of this name.
    pub(crate) fn place_of(&self, qualified: &str) -> Place {
        self.setting
            .file
            .text
            .place(self.find(qualified).map_or(&self.span, |attribute| &attribute.span).clone())
    }

    /// `file:line`.
    pub(crate) fn location(&self) -> String {
        let place = self.place();
        format!("{}:{}", place.file, place.line)
    }
}
