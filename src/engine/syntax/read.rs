//! Reads one file of a style into elements.

use std::path::Path;
use std::rc::Rc;

use super::element::{Attribute, File, Setting};
use super::{Child, Element, fast_read};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::host::{Origin, StyleText};
use crate::engine::tree::{Name, Sink, Text};
use crate::engine::xml::XmlReader;
use crate::limits::{Limit, Limits};

/// The root element of the file. Faults that leave the rest readable go to `report`.
pub(super) fn read(
    origin: Origin,
    file: StyleText,
    limits: &Limits,
    report: &mut Report,
) -> Result<Rc<Element>, Diagnostic> {
    let outermost = Rc::new(Setting::outermost(File { origin, text: file }));
    let fast = outermost.file.text.is_trusted.then(|| fast_read::read(&outermost));
    fast.flatten().map_or_else(|| read_and_check(outermost, limits, report), Ok)
}

pub(super) fn read_and_check(
    outermost: Rc<Setting>,
    limits: &Limits,
    report: &mut Report,
) -> Result<Rc<Element>, Diagnostic> {
    let File { origin, text: StyleText { source, .. } } = &*outermost.file;
    let text = Text::from(simdutf8::basic::from_utf8(source.bytes()).expect("it has been decoded"));
    let folder = origin.path().and_then(Path::parent).unwrap_or(Path::new(""));
    let mut reader =
        XmlReader::from_text(source.name(), text.clone(), folder, *limits).with_external_entities();
    let mut tree = Tree {
        whole: text,
        outermost,
        open: Vec::new(),
        text: Vec::new(),
        root: None,
        started: None,
        has_ended: false,
    };
    while reader.advance(&mut tree)? {
        if let Some(mut element) = tree.started.take() {
            element.span = reader.span();
            for (index, attribute) in element.attributes.iter_mut().enumerate() {
                attribute.span = reader.attribute_span(index);
            }
            if tree.open.len() >= limits.get(Limit::ExpressionDepth) {
                return Err(limits
                    .refusal(Limit::ExpressionDepth, "the style's elements are nested too deeply")
                    .at(element.place()));
            }
            element.adopt_controls(tree.open.is_empty(), report);
            tree.open.push((element, Vec::new()));
        }
        if std::mem::take(&mut tree.has_ended) {
            tree.close(reader.span().end);
        }
    }
    tree.root.ok_or_else(|| {
        Diagnostic::error(Code::NbstStructure, "the style is empty").at(tree.outermost.file.text.place(0..0))
    })
}

struct Tree {
    whole: Text,
    outermost: Rc<Setting>,
    /// The open elements, each with its children so far.
    open: Vec<(Element, Vec<Child>)>,
    /// The text since the last tag. A comment does not split it.
    text: Vec<Text>,
    root: Option<Rc<Element>>,
    /// The start tag and the end tag just read, which wait for the reader to tell their places.
    started: Option<Element>,
    has_ended: bool,
}

impl Tree {
    fn flush(&mut self) {
        let text = match &self.text[..] {
            [] => return,
            [whole] => whole.clone(),
            pieces => pieces.iter().map(|piece| &**piece).collect::<String>().into(),
        };
        self.text.clear();
        if let Some((parent, children)) = self.open.last_mut()
            && parent.setting.keeps_text(parent.name, &text)
        {
            children.push(Child::Text(text));
        }
    }

    fn close(&mut self, end: usize) {
        self.flush();
        let Some((element, children)) = self.open.pop() else { return };
        let element = Rc::new(Element { end, children: children.into(), ..element });
        match self.open.last_mut() {
            Some((_, children)) => children.push(Child::Element(element)),
            None => self.root = Some(element),
        }
    }
}

impl Sink for Tree {
    fn start_element(&mut self, name: Name) {
        self.flush();
        let setting = Rc::clone(self.open.last().map_or(&self.outermost, |parent| &parent.0.setting));
        self.started = Some(Element {
            name,
            attributes: Vec::new(),
            children: Vec::new().into(),
            setting,
            span: 0..0,
            end: 0,
        });
    }

    fn namespace(&mut self, prefix: &str, uri: &str) {
        let Some(element) = &mut self.started else { return };
        Rc::make_mut(&mut element.setting).bind(prefix, uri);
    }

    fn attribute(&mut self, name: Name, value: &str) {
        let Some(element) = &mut self.started else { return };
        element.attributes.push(Attribute { name, value: self.whole.share(value), span: 0..0 });
    }

    fn text(&mut self, text: &str) {
        self.text.extend((!text.is_empty()).then(|| self.whole.share(text)));
    }

    fn end_element(&mut self) {
        self.has_ended = true;
    }
}
