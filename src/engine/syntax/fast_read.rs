//! The fast path for reading a style's file, for text that the host vouches for.
//!
//! It checks nothing, and leaves the content of each template unread until that is needed, since a run uses few of
//! a large style's templates.

use std::rc::Rc;

use super::element::{Attribute, Children, Setting};
use super::{Child, Element};
use crate::diagnostic::Diagnostic;
use crate::engine::tree::{Name, Text, split_prefix};
use crate::engine::xml::{FastAttribute, FastTokens};
use crate::engine::xpath::Prefixes;

/// The root element of the file in `outermost`, or `None` if the file has markup that the fast path does not know.
pub(super) fn read(outermost: &Rc<Setting>) -> Option<Rc<Element>> {
    let bytes = outermost.file.text.source.bytes();
    // Content that is left for later must hold no surprise, since the plain reader can then no longer take over.
    let is_known = |at: usize| !bytes[..at].ends_with(b"<") || bytes[at..].starts_with(b"!--");
    if !memchr::memchr2_iter(b'!', b'?', bytes).all(is_known) {
        return None;
    }
    let mut reader = FastReader::new(bytes, 0)?;
    reader.tokens.text()?;
    reader.element(outermost, true).map(Rc::new)
}

struct FastReader<'a> {
    tokens: FastTokens<'a>,
    /// Where the text of `tokens` starts in the file.
    offset: usize,
    /// The children of all open elements. Each element takes its own off when it ends.
    children: Vec<Child>,
    attributes: Vec<FastAttribute<'a>>,
}

impl<'a> FastReader<'a> {
    fn new(bytes: &'a [u8], offset: usize) -> Option<Self> {
        let tokens = FastTokens::new(simdutf8::basic::from_utf8(bytes).ok()?, 0);
        Some(FastReader { tokens, offset, children: Vec::new(), attributes: Vec::new() })
    }

    fn position(&self) -> usize {
        self.offset + self.tokens.at
    }

    fn element(&mut self, outer: &Rc<Setting>, is_root: bool) -> Option<Element> {
        let (mut element, is_empty) = self.start_tag(outer)?;
        element.adopt_controls(is_root, &mut Vec::<Diagnostic>::new());
        if !is_empty {
            element.children = match element.is("template") {
                true => self.unread_content(&element)?,
                false => self.content(&element.setting, element.name)?.into(),
            };
            self.tokens.end_tag(element.name.qualified())?;
            element.end = self.position();
        }
        Some(element)
    }

    /// Reads a start tag. It gives the element without content, and whether the tag ends in `/>`.
    fn start_tag(&mut self, outer: &Rc<Setting>) -> Option<(Element, bool)> {
        let (start, mut setting) = (self.position(), Rc::clone(outer));
        let (qualified, is_empty) = self.tokens.start_tag(|attribute| {
            match split_prefix(attribute.name) {
                (Some("xmlns"), prefix) => Rc::make_mut(&mut setting).bind(prefix, &attribute.value),
                (None, "xmlns") => Rc::make_mut(&mut setting).bind("", &attribute.value),
                _ => self.attributes.push(attribute),
            }
            Some(())
        })?;
        let resolve = |name: &str, default: &str| {
            let uri = split_prefix(name).0.map_or(Some(default), |prefix| setting.uri(prefix));
            Name::in_namespace(uri.unwrap_or_default(), name)
        };
        let attributes = self.attributes.drain(..).map(|FastAttribute { name, value, span }| Attribute {
            name: resolve(name, ""),
            value: Text::from(&*value),
            span: self.offset + span.start..self.offset + span.end,
        });
        let attributes = attributes.collect();
        let (name, end) = (resolve(qualified, setting.uri("").unwrap_or_default()), self.position());
        Some((
            Element { name, attributes, children: Vec::new().into(), setting, span: start..end, end },
            is_empty,
        ))
    }

    /// Reads the content of the element `parent`.
    fn content(&mut self, setting: &Rc<Setting>, parent: Name) -> Option<Vec<Child>> {
        let first = self.children.len();
        loop {
            let text = self.tokens.text()?;
            if !text.is_empty() && setting.keeps_text(parent, &text) {
                self.children.push(Child::Text(Text::from(&*text)));
            }
            if self.tokens.is_at_end() || self.tokens.is_at_end_tag() {
                return Some(self.children.drain(first..).collect());
            }
            let element = self.element(setting, false)?;
            self.children.push(Child::Element(Rc::new(element)));
        }
    }

    /// Passes over the content of a template, which cannot hold another.
    fn unread_content(&mut self, template: &Element) -> Option<Children> {
        let (start, name, setting) = (self.position(), template.name, Rc::clone(&template.setting));
        self.tokens.skip_to_end_tag(name.qualified())?;
        let end = self.position();
        Some(Children::unread(move || {
            let reader = FastReader::new(&setting.file.text.source.bytes()[start..end], start);
            reader
                .and_then(|mut reader| reader.content(&setting, name))
                .expect("the host vouches for the text")
        }))
    }
}
