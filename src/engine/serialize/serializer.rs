//! XSLT's xml, html and text output methods, as a sink that writes while the tree is still being made.

use std::io::{self, Write};

use super::buffer::OutputBuffer;
use super::escape::{Cdata, EscapeContext, escape, write_comment};
use super::html::{self, HtmlContent};
use super::prolog;
use super::tag::StartTag;
use crate::engine::tree::{Method, Name, OutputOptions, Sink, is_space};

/// How many comments and pieces of white space are held while waiting for the element that decides the method.
const MAX_HELD: usize = 1 << 16;

const INDENT_WIDTH: usize = 2;

/// What came before the method was known.
enum HeldNode {
    Space(String),
    Comment(String),
    Instruction(Name, String),
}

/// The root, or an element whose start tag is written.
#[derive(Clone, Copy, Default)]
struct Parent {
    /// `None` for the root, and for an element that is left out.
    name: Option<Name>,
    /// `None` unless it is written as HTML.
    html: Option<html::HtmlElement>,
    /// The mark of the namespace scope before its start tag.
    mark: usize,
    /// Where its content starts in the result.
    start: usize,
    /// Whether white space can be added between its children. That ends when one of them is text.
    indents: bool,
    is_cdata: bool,
}

pub(crate) struct Serializer<W> {
    /// If the style names no method, the first element or text decides it.
    options: OutputOptions,
    out: OutputBuffer<W>,
    held: Vec<HeldNode>,
    tag: StartTag,
    parent: Parent,
    ancestors: Vec<Parent>,
    cdata: Cdata,
    has_element: bool,
    /// The last thing outside all elements is markup, so the result can end with a line end.
    ends_in_markup: bool,
}

impl<W: Write> Serializer<W> {
    /// `writer` need not be buffered. The LaTeX method is written as text.
    pub(crate) fn new(options: OutputOptions, writer: W) -> Self {
        let out = OutputBuffer::new(options.encoding.as_deref(), writer);
        let (held, tag, parent, ancestors, cdata) = Default::default();
        let mut serializer = Serializer {
            options,
            out,
            held,
            tag,
            parent,
            ancestors,
            cdata,
            has_element: false,
            ends_in_markup: false,
        };
        if let Some(method) = serializer.options.method {
            serializer.begin(method);
        }
        serializer
    }

    /// Writes what is still held. Fails if any write did, or if the encoding lacks a character of a name,
    /// a comment, a script or plain text.
    pub(crate) fn finish(mut self) -> io::Result<W> {
        if self.options.method.is_none() {
            self.begin(Method::Xml);
        }
        if self.ends_in_markup {
            self.out.push(["\n"]);
        }
        self.out.finish()
    }

    #[cold]
    fn begin(&mut self, method: Method) {
        self.options.method = Some(if method == Method::Latex { Method::Text } else { method });
        self.parent.indents = self.options.indent.unwrap_or(method == Method::Html);
        if method == Method::Xml {
            self.out.repertoire.is_xml_1_1 = prolog::is_xml_1_1(&self.options);
            self.out.push([&prolog::declaration(&self.options, &self.out.label)]);
        }
        self.parent.start = self.out.position();
        for held in std::mem::take(&mut self.held) {
            match held {
                HeldNode::Space(text) => self.text(&text),
                HeldNode::Comment(text) => self.comment(&text),
                HeldNode::Instruction(target, data) => self.processing_instruction(target, &data),
            }
        }
    }

    fn hold(&mut self, held: HeldNode) {
        self.held.push(held);
        if self.held.len() > MAX_HELD {
            self.begin(Method::Xml);
        }
    }

    fn is(&self, method: Method) -> bool {
        self.options.method == Some(method)
    }

    /// Ends whatever must end before another child of the open element can start.
    #[inline]
    fn before_markup(&mut self) {
        self.cdata.close(&mut self.out.text);
        self.before_text();
    }

    #[inline]
    fn before_text(&mut self) {
        if let Some(name) = self.tag.name.take() {
            self.open(name, false);
        }
        self.out.write_if_full();
    }

    /// Starts a new line for a child that `is_block`. Any other child shows that the open element holds running text,
    /// so that element's indentation is taken back.
    #[inline]
    fn indent_child(&mut self, is_block: bool) {
        if !self.parent.indents {
            return;
        }
        if !is_block {
            self.parent.indents = false;
            self.out.remove_breaks(self.parent.start);
        } else if !self.ancestors.is_empty() || self.ends_in_markup {
            self.break_line(self.ancestors.len());
        }
    }

    fn break_line(&mut self, depth: usize) {
        self.out.break_line(if self.is(Method::Html) { 0 } else { INDENT_WIDTH * depth });
    }

    /// Writes the gathered start tag. An XML element that `is_empty` ends with it.
    fn open(&mut self, name: Name, is_empty: bool) {
        let name = self.tag.declare_names(name);
        let html = if self.is(Method::Html) { html::element(name) } else { None };
        let in_head = self.parent.html.is_some_and(|parent| parent.content == HtmlContent::Head);
        if in_head && self.names_encoding(name) {
            return self.enter(Parent { mark: self.tag.mark, ..Parent::default() });
        }
        let is_block = !self.is(Method::Html) || in_head || html.is_some_and(|element| element.is_block);
        self.indent_child(is_block);
        if !std::mem::replace(&mut self.has_element, true) {
            self.out.push([&prolog::doctype(
                &self.options,
                &name.spelling().qualified,
                self.is(Method::Html),
            )]);
        }
        self.out.push(["<", &name.spelling().qualified]);
        self.write_attributes(html.is_some());
        let is_whole = is_empty && html.is_none();
        self.out.text.push_str(if is_whole { "/>" } else { ">" });
        let content = html.map(|element| element.content);
        self.enter(Parent {
            name: (!is_whole).then_some(name),
            html,
            mark: self.tag.mark,
            start: self.out.position(),
            indents: self.parent.indents
                && content != Some(HtmlContent::Preformatted)
                && !self.preserves_space(),
            is_cdata: self.is(Method::Xml) && self.options.cdata_section_elements.contains(&name),
        });
        if content == Some(HtmlContent::Head) {
            self.write_meta();
        }
    }

    fn enter(&mut self, element: Parent) {
        self.ancestors.push(std::mem::replace(&mut self.parent, element));
    }

    fn write_attributes(&mut self, is_html: bool) {
        let (out, repertoire) = (&mut self.out.text, self.out.repertoire);
        for (prefix, uri) in self.tag.scope.since(self.tag.mark) {
            out.extend([if prefix.is_empty() { " xmlns" } else { " xmlns:" }, prefix, "=\""]);
            escape(uri, EscapeContext::Attribute, repertoire, out);
            out.push('"');
        }
        for (name, value) in self.tag.attributes.iter() {
            out.push(' ');
            out.push_str(&name.spelling().qualified);
            let context = match is_html {
                false => EscapeContext::Attribute,
                true if html::is_minimized(name, value) => continue,
                true if html::holds_uri(name) => EscapeContext::Uri,
                true => EscapeContext::HtmlAttribute,
            };
            out.push_str("=\"");
            escape(value, context, repertoire, out);
            out.push('"');
        }
    }

    fn preserves_space(&self) -> bool {
        self.tag
            .attributes
            .iter()
            .any(|(name, value)| value == "preserve" && &*name.spelling().qualified == "xml:space")
    }

    /// Whether this is a style's own `meta` for the encoding, which might contradict the one written for it.
    fn names_encoding(&self, element: Name) -> bool {
        html::is_named(element, "meta")
            && self.tag.attributes.iter().any(|(name, value)| {
                html::is_named(name, "charset")
                    || (html::is_named(name, "http-equiv") && value.eq_ignore_ascii_case("content-type"))
            })
    }

    fn write_meta(&mut self) {
        self.indent_child(true);
        let content = format!(
            "{}; charset={}",
            self.options.media_type.as_deref().unwrap_or("text/html"),
            self.out.label
        );
        self.out.push(["<meta http-equiv=\"Content-Type\" content=\""]);
        escape(&content, EscapeContext::HtmlAttribute, self.out.repertoire, &mut self.out.text);
        self.out.push(["\">"]);
    }

    fn write_text(&mut self, text: &str, context: EscapeContext) {
        match self.options.method {
            _ if text.is_empty() => return,
            None if text.chars().all(is_space) => return self.hold(HeldNode::Space(text.to_owned())),
            None => self.begin(Method::Xml),
            Some(_) => {}
        }
        self.before_text();
        self.indent_child(false);
        self.ends_in_markup = false;
        if self.is(Method::Text)
            || self.parent.html.is_some_and(|parent| parent.content == HtmlContent::Script)
        {
            self.out.text.push_str(text);
        } else if self.parent.is_cdata && context == EscapeContext::Text {
            self.cdata.write(text, self.out.repertoire, &mut self.out.text);
        } else {
            self.cdata.close(&mut self.out.text);
            escape(text, context, self.out.repertoire, &mut self.out.text);
        }
    }

    /// Prepares to write a comment or a processing instruction.
    fn before_comment_or_instruction(&mut self) {
        self.before_markup();
        self.indent_child(!self.is(Method::Html) || self.ancestors.is_empty());
        self.ends_in_markup = true;
    }
}

impl<W: Write> Sink for Serializer<W> {
    fn start_element(&mut self, name: Name) {
        match self.options.method {
            Some(Method::Text) => return,
            Some(_) => {}
            None => self.begin(if html::is_named(name, "html") { Method::Html } else { Method::Xml }),
        }
        self.before_markup();
        self.tag.start(name);
    }

    fn namespace(&mut self, prefix: &str, uri: &str) {
        self.tag.declare(prefix, uri);
    }

    fn attribute(&mut self, name: Name, value: &str) {
        let spelling = name.spelling();
        if self.tag.name.is_some() && (&*spelling.local != "xmlns" || !spelling.uri.is_empty()) {
            self.tag.attributes.set(name, value);
        }
    }

    fn text(&mut self, text: &str) {
        self.write_text(text, EscapeContext::Text);
    }

    fn raw_text(&mut self, text: &str) {
        self.write_text(text, EscapeContext::Raw);
    }

    fn comment(&mut self, text: &str) {
        match self.options.method {
            None => self.hold(HeldNode::Comment(text.to_owned())),
            Some(Method::Text) => {}
            Some(_) => {
                self.before_comment_or_instruction();
                write_comment(text, &mut self.out.text);
            }
        }
    }

    fn processing_instruction(&mut self, target: Name, data: &str) {
        match self.options.method {
            None => self.hold(HeldNode::Instruction(target, data.to_owned())),
            Some(Method::Text) => {}
            Some(method) => {
                self.before_comment_or_instruction();
                let gap = if data.is_empty() { "" } else { " " };
                let end = if method == Method::Html { ">" } else { "?>" };
                self.out.push(["<?", &target.spelling().qualified, gap, &data.replace("?>", "? >"), end]);
            }
        }
    }

    fn end_element(&mut self) {
        self.cdata.close(&mut self.out.text);
        if let Some(name) = self.tag.name.take() {
            self.open(name, true);
        }
        let Some(parent) = self.ancestors.pop() else { return };
        let element = std::mem::replace(&mut self.parent, parent);
        self.tag.scope.restore(element.mark);
        self.ends_in_markup = true;
        let is_empty = self.out.position() == element.start;
        let has_end_tag = match element.html.map(|html| html.content) {
            Some(HtmlContent::Void) => false,
            Some(HtmlContent::LaterVoid) => !is_empty,
            _ => true,
        };
        if let Some(name) = element.name.filter(|_| has_end_tag) {
            if element.indents && !is_empty {
                self.break_line(self.ancestors.len());
            }
            self.out.push(["</", &name.spelling().qualified, ">"]);
        }
        self.out.write_if_full();
    }

    fn is_closed(&self) -> bool {
        self.out.has_failed()
    }
}
