//! Reads one file of a style into elements.

use std::path::Path;
use std::rc::Rc;

use super::element::{Attribute, File, Setting};
use super::{Child, Element, NBST_NAMESPACE, XSLT_NAMESPACE};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::host::{Origin, StyleText};
use crate::engine::tree::{Name, Sink, Text, XML_NAMESPACE, is_space};
use crate::engine::xml::XmlReader;
use crate::engine::xpath::Prefixes;
use crate::limits::{Limit, Limits};

/// The latest version of nbst that this engine knows.
const NBST_VERSION: f64 = 1.3;

/// The root element of the file. Faults that leave the rest readable go to `report`.
pub(super) fn read(
    origin: Origin,
    file: StyleText,
    limits: &Limits,
    report: &mut Report,
) -> Result<Rc<Element>, Diagnostic> {
    let source = &file.source;
    let text = Text::from(simdutf8::basic::from_utf8(source.bytes()).expect("it has been decoded"));
    let folder = origin.path().and_then(Path::parent).unwrap_or(Path::new(""));
    let mut reader =
        XmlReader::from_text(source.name(), text.clone(), folder, *limits).with_external_entities();
    let outermost = Setting {
        file: Rc::new(File { origin, text: file }),
        bindings: Vec::new(),
        excluded: Vec::new(),
        extensions: Vec::new(),
        is_nbst: false,
        is_forwards: false,
        keeps_space: false,
    };
    let mut tree = Tree {
        whole: text,
        outermost: Rc::new(outermost),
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
            adopt_controls(&mut element, report);
            tree.open.push(element);
        }
        if std::mem::take(&mut tree.has_ended) {
            tree.close(reader.span().end);
        }
    }
    tree.root.ok_or_else(|| {
        Diagnostic::error(Code::NbstStructure, "the style is empty").at(tree.outermost.file.text.place(0..0))
    })
}

/// Applies the attributes that govern an element's whole subtree.
fn adopt_controls(element: &mut Element, report: &mut Report) {
    if element.instruction().is_some_and(|name| !matches!(name, "stylesheet" | "transform" | "bst")) {
        return;
    }
    if let Some(version) = element.control("version") {
        let version: f64 = version.value.trim().parse().unwrap_or(f64::NAN);
        let setting = Rc::make_mut(&mut element.setting);
        setting.is_forwards = if setting.is_nbst { version > NBST_VERSION } else { version != 1.0 };
    }
    for (control, are_extensions) in
        [("exclude-result-prefixes", false), ("extension-element-prefixes", true)]
    {
        let Some((name, list)) = element.control(control).map(|found| (found.name, found.value.clone()))
        else {
            continue;
        };
        for prefix in list.split_ascii_whitespace() {
            let Some(uri) = element.setting.uri(if prefix == "#default" { "" } else { prefix }) else {
                if !element.setting.is_forwards {
                    let message = format!("the prefix `{prefix}` is not declared");
                    report.push(
                        Diagnostic::error(Code::XpathPrefix, message).at(element.place_of(name.qualified())),
                    );
                }
                continue;
            };
            let setting = Rc::make_mut(&mut element.setting);
            setting.excluded.push(uri);
            setting.extensions.extend(are_extensions.then_some(uri));
        }
    }
}

struct Tree {
    whole: Text,
    outermost: Rc<Setting>,
    open: Vec<Element>,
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
        if let Some(parent) = self.open.last_mut()
            && (!text.chars().all(is_space) || parent.setting.keeps_space || parent.is("text"))
        {
            parent.children.push(Child::Text(text));
        }
    }

    fn close(&mut self, end: usize) {
        self.flush();
        let Some(element) = self.open.pop().map(|element| Rc::new(Element { end, ..element })) else {
            return;
        };
        match self.open.last_mut() {
            Some(parent) => parent.children.push(Child::Element(element)),
            None => self.root = Some(element),
        }
    }
}

impl Sink for Tree {
    fn start_element(&mut self, name: Name) {
        self.flush();
        let setting = Rc::clone(self.open.last().map_or(&self.outermost, |parent| &parent.setting));
        self.started =
            Some(Element { name, attributes: Vec::new(), children: Vec::new(), setting, span: 0..0, end: 0 });
    }

    fn namespace(&mut self, prefix: &str, uri: &str) {
        let Some(element) = &mut self.started else { return };
        let interned = Name::in_namespace(uri, prefix);
        let setting = Rc::make_mut(&mut element.setting);
        setting.bindings.retain(|binding| binding.0 != prefix);
        setting.bindings.push((interned.local(), interned.uri()));
        setting.is_nbst |=
            self.open.is_empty() && uri == NBST_NAMESPACE && element.name.uri() != XSLT_NAMESPACE;
    }

    fn attribute(&mut self, name: Name, value: &str) {
        let Some(element) = &mut self.started else { return };
        if name.local() == "space" && name.uri() == XML_NAMESPACE {
            Rc::make_mut(&mut element.setting).keeps_space = value == "preserve";
        }
        element.attributes.push(Attribute { name, value: self.whole.share(value), span: 0..0 });
    }

    fn text(&mut self, text: &str) {
        self.text.extend((!text.is_empty()).then(|| self.whole.share(text)));
    }

    fn end_element(&mut self) {
        self.has_ended = true;
    }
}
