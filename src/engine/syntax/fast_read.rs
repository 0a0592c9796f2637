//! The fast path for reading a style's file, for text that the host vouches for.
//!
//! It checks nothing, and leaves the content of each template unread until that is needed, since a run uses few of
//! a large style's templates. It knows only elements, attributes, text, comments and XML's five entities.

use std::ops::Range;
use std::rc::Rc;
use std::sync::LazyLock;

use memchr::memmem::Finder;
use memchr::{memchr, memchr_iter, memchr3};

use super::element::{Attribute, Children, Setting};
use super::{Child, Element};
use crate::engine::tree::{Name, Text, split_prefix};
use crate::engine::xpath::Prefixes;

const ENTITIES: [(&str, char); 5] =
    [("&lt;", '<'), ("&gt;", '>'), ("&amp;", '&'), ("&quot;", '"'), ("&apos;", '\'')];

static COMMENT_END: LazyLock<Finder> = LazyLock::new(|| Finder::new("-->"));

/// The root element of the file in `outermost`, or `None` if the file has markup that this reader does not know.
pub(super) fn read(outermost: &Rc<Setting>) -> Option<Rc<Element>> {
    let bytes = outermost.file.text.source.bytes();
    if !has_only_known_markup(bytes) {
        return None;
    }
    let mut reader = FastReader::new(bytes, 0..bytes.len());
    reader.pending_children(outermost, None);
    reader.children.into_iter().find_map(|child| match child {
        Child::Element(root) => Some(root),
        Child::Text(_) => None,
    })
}

fn has_only_known_markup(bytes: &[u8]) -> bool {
    let is_entity = |at: usize| ENTITIES.iter().any(|entity| bytes[at..].starts_with(entity.0.as_bytes()));
    let is_known = |at: usize| at == 0 || bytes[at - 1] != b'<' || bytes[at..].starts_with(b"!--");
    memchr_iter(b'&', bytes).all(is_entity) && memchr::memchr2_iter(b'!', b'?', bytes).all(is_known)
}

struct FastReader<'a> {
    /// The text that is still to be read.
    rest: &'a str,
    /// Where that text ends in the file.
    end: usize,
    /// The children of all open elements. Each element takes its own off when it ends.
    children: Vec<Child>,
    attributes: Vec<(&'a str, &'a str, Range<usize>)>,
}

impl<'a> FastReader<'a> {
    fn new(bytes: &'a [u8], part: Range<usize>) -> Self {
        let rest = simdutf8::basic::from_utf8(&bytes[part.clone()]).expect("it has been decoded");
        FastReader { rest, end: part.end, children: Vec::new(), attributes: Vec::new() }
    }

    fn position(&self) -> usize {
        self.end - self.rest.len()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length.min(self.rest.len()));
        taken
    }

    fn take_until(&mut self, byte: u8) -> &'a str {
        self.take(memchr(byte, self.rest.as_bytes()).unwrap_or(usize::MAX))
    }

    fn take_name(&mut self) -> &'a str {
        let is_end = |byte: u8| byte <= b' ' || matches!(byte, b'=' | b'/' | b'>');
        self.take(self.rest.bytes().position(is_end).unwrap_or(usize::MAX))
    }

    /// Reads content up to an end tag, onto `children`. `parent` is the name of the element that holds it.
    fn pending_children(&mut self, setting: &Rc<Setting>, parent: Option<Name>) {
        loop {
            let mut text = std::borrow::Cow::from(self.take_until(b'<'));
            while self.rest.starts_with("<!--") {
                let end = COMMENT_END.find(self.rest.as_bytes());
                self.take(end.map_or(usize::MAX, |end| end + "-->".len()));
                text += self.take_until(b'<');
            }
            if !text.is_empty() && parent.is_some_and(|parent| setting.keeps_text(parent, &text)) {
                self.children.push(Child::Text(unescaped(&text)));
            }
            if self.rest.is_empty() || self.rest.starts_with("</") {
                return;
            }
            let element = self.element(setting, parent.is_none());
            self.children.push(Child::Element(Rc::new(element)));
        }
    }

    fn content(&mut self, setting: &Rc<Setting>, parent: Name) -> Vec<Child> {
        let start = self.children.len();
        self.pending_children(setting, Some(parent));
        self.children.drain(start..).collect()
    }

    fn element(&mut self, setting: &Rc<Setting>, is_root: bool) -> Element {
        let mut element = self.start_tag(setting, is_root);
        if !setting.file.text.source.bytes()[..element.end].ends_with(b"/>") {
            element.children = match element.is("template") {
                true => self.unread_content(&element),
                false => self.content(&element.setting, element.name).into(),
            };
            self.take_until(b'>');
            self.take(1);
            element.end = self.position();
        }
        element
    }

    /// Passes over the content of a template, which cannot hold another.
    fn unread_content(&mut self, template: &Element) -> Children {
        let (start, name) = (self.position(), template.name);
        loop {
            self.take_until(b'<');
            let closes = self.rest.strip_prefix("</").is_some_and(|tag| tag.starts_with(name.qualified()));
            if closes || self.rest.is_empty() {
                break;
            }
            let comment = self.rest.starts_with("<!--").then(|| COMMENT_END.find(self.rest.as_bytes()));
            self.take(comment.flatten().unwrap_or(1));
        }
        let (part, setting) = (start..self.position(), Rc::clone(&template.setting));
        Children::unread(move || {
            FastReader::new(setting.file.text.source.bytes(), part).content(&setting, name)
        })
    }

    /// Reads a start tag, and gives its element without content.
    fn start_tag(&mut self, outer: &Rc<Setting>, is_root: bool) -> Element {
        let (start, mut setting) = (self.position(), Rc::clone(outer));
        self.take(1);
        let qualified = self.take_name();
        while let Some((name, value, span)) = self.attribute() {
            match split_prefix(name) {
                (Some("xmlns"), prefix) => Rc::make_mut(&mut setting).bind(prefix, &unescaped(value)),
                (None, "xmlns") => Rc::make_mut(&mut setting).bind("", &unescaped(value)),
                _ => self.attributes.push((name, value, span)),
            }
        }
        self.take_until(b'>');
        self.take(1);
        let resolve = |name: &str, default: &str| {
            let uri = split_prefix(name).0.map_or(Some(default), |prefix| setting.uri(prefix));
            Name::in_namespace(uri.unwrap_or_default(), name)
        };
        let attribute =
            |(name, value, span)| Attribute { name: resolve(name, ""), value: normalized(value), span };
        let attributes = self.attributes.drain(..).map(attribute).collect();
        let (name, end) = (resolve(qualified, setting.uri("").unwrap_or_default()), self.position());
        let mut element =
            Element { name, attributes, children: Vec::new().into(), setting, span: start..end, end };
        element.adopt_controls(is_root, &mut Vec::new());
        element
    }

    /// The name, the value as typed and the span of the start tag's next attribute.
    fn attribute(&mut self) -> Option<(&'a str, &'a str, Range<usize>)> {
        self.rest = self.rest.trim_ascii_start();
        let start = self.position();
        let name = Some(self.take_name()).filter(|name| !name.is_empty())?;
        self.take(self.rest.bytes().position(|byte| matches!(byte, b'"' | b'\''))?);
        let quote = self.take(1).as_bytes()[0];
        let value = self.take_until(quote);
        self.take(1);
        Some((name, value, start..self.position()))
    }
}

/// An attribute's value, in which XML reads a tab or the end of a line as a space.
fn normalized(typed: &str) -> Text {
    match memchr3(b'\t', b'\n', b'&', typed.as_bytes()) {
        Some(_) => unescaped(&typed.replace(['\t', '\n'], " ")),
        None => typed.into(),
    }
}

fn unescaped(mut typed: &str) -> Text {
    let mut text = String::new();
    while let Some(at) = memchr(b'&', typed.as_bytes())
        && let Some((entity, character)) = ENTITIES.iter().find(|entity| typed[at..].starts_with(entity.0))
    {
        text.push_str(&typed[..at]);
        text.push(*character);
        typed = &typed[at + entity.len()..];
    }
    if text.is_empty() { typed.into() } else { (text + typed).into() }
}
