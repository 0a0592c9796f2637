//! The reader: one event at a time, in memory bounded by the document's depth and its longest tag.

use std::io::Read;
use std::ops::Range;
use std::path::PathBuf;

use super::cursor::{XmlCursor, XmlReference, malformed};
use super::dtd;
use super::entities::Entities;
use super::tag::TagReader;
use super::window::InputWindow;
use crate::diagnostic::{Diagnostic, Place};
use crate::engine::tree::{DocumentNames, Name, Sink, Text};
use crate::limits::{Limit, Limits};

/// [`XmlReader::read_ahead`] sends one event for each this many bytes read so far, up to the maximum below.
const BYTES_PER_EVENT_AHEAD: usize = 1024;
const MAX_EVENTS_AHEAD: usize = 256;

/// How far the document has got.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum DocumentPart {
    Start,
    BeforeDoctype,
    BeforeRoot,
    InRoot,
    AfterRoot,
}

struct OpenElement {
    name: Name,
    /// The mark of the namespace scope before its start tag.
    mark: usize,
    /// Where its start tag lies in the document.
    position: usize,
}

/// An entity whose replacement text is being read.
struct Expansion {
    name: Text,
    text: Text,
    at: usize,
    /// How many elements were open at its start. The same number must be open at its end.
    depth: usize,
}

/// Checks that a document is well formed while it sends it to a [`Sink`].
pub(crate) struct XmlReader {
    window: InputWindow,
    base: PathBuf,
    entities: Entities,
    expansions: Vec<Expansion>,
    tags: TagReader,
    open: Vec<OpenElement>,
    part: DocumentPart,
    /// The last tag was `<a/>`, whose end is still to be sent.
    is_end_pending: bool,
    span: Range<usize>,
    /// A fault met in reading ahead. It is reported only if that part of the document is asked for.
    fault_ahead: Option<Diagnostic>,
}

impl XmlReader {
    /// `name` is the file's name in messages; a DTD is looked for from the folder `base`.
    pub(crate) fn new(
        name: impl Into<String>,
        input: Box<dyn Read>,
        base: impl Into<PathBuf>,
        limits: Limits,
    ) -> Self {
        XmlReader::with_window(InputWindow::streaming(name.into(), input), base.into(), limits)
    }

    /// For text that is decoded already, as by [`decode`](super::decode()). Its text nodes are not copied.
    pub(crate) fn from_text(
        name: impl Into<String>,
        text: impl Into<Text>,
        base: impl Into<PathBuf>,
        limits: Limits,
    ) -> Self {
        XmlReader::with_window(InputWindow::whole(name.into(), text.into()), base.into(), limits)
    }

    fn with_window(window: InputWindow, base: PathBuf, limits: Limits) -> Self {
        let (expansions, tags, open) = Default::default();
        let entities = Entities::new(limits);
        XmlReader {
            window,
            base,
            entities,
            expansions,
            tags,
            open,
            part: DocumentPart::Start,
            is_end_pending: false,
            span: 0..0,
            fault_ahead: None,
        }
    }

    /// Lets the document bring in local files as entities, as a stylesheet may and an input may not.
    pub(crate) fn with_external_entities(mut self) -> Self {
        self.entities.allow_external = true;
        self
    }

    /// Makes the names that are read from now on belong to `owner`. Without this they are permanent, as a style's are.
    pub(crate) fn keep_names_in(&mut self, owner: &DocumentNames) {
        self.tags.names.owner = Some(owner.clone());
    }

    /// Sends the next event: a start tag with its namespaces and attributes, an end tag, a comment, a
    /// processing instruction or a piece of text. False at the end of the document.
    pub(crate) fn advance(&mut self, sink: &mut dyn Sink) -> Result<bool, Diagnostic> {
        if let Some(fault) = &self.fault_ahead {
            return Err(fault.clone());
        }
        if std::mem::take(&mut self.is_end_pending) {
            self.end_element(sink);
            return Ok(true);
        }
        loop {
            let sent = if self.expansions.is_empty() {
                if !self.window.complete_token(&self.entities.limits)? {
                    return self.end_document().map(|()| false);
                }
                self.step_in_document(sink)?
            } else {
                self.step_in_entity(sink)?
            };
            if sent {
                return Ok(true);
            }
        }
    }

    /// Sends a few more events. The more has been read, the more it sends, as the caller is then likely to read on.
    pub(crate) fn read_ahead(&mut self, sink: &mut dyn Sink) {
        for _ in 0..(self.window.position() / BYTES_PER_EVENT_AHEAD).min(MAX_EVENTS_AHEAD) {
            match self.advance(sink) {
                Ok(true) => {}
                Ok(false) => return,
                Err(fault) => return self.fault_ahead = Some(fault),
            }
        }
    }

    /// Sends the rest of the document, or as much as `sink` wants.
    pub(crate) fn read_to_end(&mut self, sink: &mut dyn Sink) -> Result<(), Diagnostic> {
        while !sink.is_closed() && self.advance(sink)? {}
        Ok(())
    }

    /// The bytes of the last event in the decoded text, whose lines end in LF. For an event out of an
    /// entity, those of the reference.
    pub(crate) fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// [`XmlReader::span`] without the white space that text may start with.
    pub(crate) fn visible_span(&self) -> Range<usize> {
        let bytes =
            &self.window.text.as_bytes()[self.span.start.saturating_sub(self.window.offset)..self.window.at];
        self.span.end - bytes.trim_ascii_start().len()..self.span.end
    }

    /// The span of `name="value"` for an attribute of the last start tag. `index` skips namespace declarations.
    pub(crate) fn attribute_span(&self, index: usize) -> Range<usize> {
        let span = self.tags.attribute_span(index).filter(|_| self.expansions.is_empty());
        span.map_or_else(
            || self.span(),
            |span| span.start + self.window.offset..span.end + self.window.offset,
        )
    }

    /// The place of a recent event's span, for a message.
    pub(crate) fn place(&self, span: Range<usize>) -> Place {
        self.window.place(span)
    }

    /// The name and URI of each unparsed entity. The list is complete once the root element has started.
    pub(crate) fn unparsed_entities(&self) -> &[(String, String)] {
        &self.entities.unparsed
    }

    fn step_in_document(&mut self, sink: &mut dyn Sink) -> Result<bool, Diagnostic> {
        let (text, offset) = (self.window.text.clone(), self.window.offset);
        let mut cursor = XmlCursor::new(&text, self.window.at);
        self.span.start = self.window.position();
        self.entities.position = self.span.start;
        let sent = self.step(&text, &mut cursor, sink).map_err(|fault| {
            let fault_span = cursor.fault_span();
            self.locate(fault, fault_span.start + offset..fault_span.end + offset)
        })?;
        self.window.at = cursor.at;
        self.span.end = self.window.position();
        Ok(sent)
    }

    #[inline(never)]
    fn step_in_entity(&mut self, sink: &mut dyn Sink) -> Result<bool, Diagnostic> {
        let index = self.expansions.len() - 1;
        let Expansion { text, at, depth, .. } = &self.expansions[index];
        let outcome = if *at < text.len() {
            let text = text.clone();
            let mut cursor = XmlCursor::new(&text, *at);
            let outcome = self.step(&text, &mut cursor, sink);
            self.expansions[index].at = cursor.at;
            outcome
        } else if let Some(element) = self.open.get(*depth) {
            Err(malformed(format!("`<{}>` is not closed", element.name)))
        } else {
            self.expansions.pop();
            Ok(false)
        };
        outcome.map_err(|mut fault| {
            fault.0.message =
                format!("in the entity `{}`: {}", &*self.expansions[index].name, fault.0.message);
            self.locate(fault, self.span())
        })
    }

    #[cold]
    fn locate(&self, fault: Diagnostic, span: Range<usize>) -> Diagnostic {
        if fault.0.place.is_some() { fault } else { fault.at(self.place(span)) }
    }

    /// Reads one token of `text`. Gives true if that sent an event.
    #[inline]
    fn step(
        &mut self,
        text: &Text,
        cursor: &mut XmlCursor<'_>,
        sink: &mut dyn Sink,
    ) -> Result<bool, Diagnostic> {
        match cursor.rest() {
            _ if self.part == DocumentPart::Start => {
                self.part = DocumentPart::BeforeDoctype;
                return cursor.declaration().map(|()| false);
            }
            [b'<', b'/', ..] => self.end_tag(cursor, sink)?,
            [b'<', b'!' | b'?', ..] => return self.other_markup(text, cursor, sink),
            [b'<', ..] => self.start_tag(cursor, sink)?,
            _ if self.part != DocumentPart::InRoot && cursor.skip_space() => return Ok(false),
            _ if self.part != DocumentPart::InRoot => {
                return Err(malformed("there is text outside the root element"));
            }
            [b'&', ..] => return self.reference(text, cursor, sink),
            _ => sink.shared_text(&text.share(character_data(cursor)?)),
        }
        Ok(true)
    }

    fn start_tag(&mut self, cursor: &mut XmlCursor<'_>, sink: &mut dyn Sink) -> Result<(), Diagnostic> {
        if self.part == DocumentPart::AfterRoot {
            return Err(malformed("a document has only one root element"));
        }
        if self.open.len() >= self.entities.limits.get(Limit::ElementDepth) {
            return Err(self.entities.limits.refusal(Limit::ElementDepth, "elements are nested too deeply"));
        }
        cursor.at += 1;
        let mark = self.tags.scope.mark();
        let name = self.tags.read(cursor, &mut self.entities, !self.expansions.is_empty())?;
        self.is_end_pending = cursor.eat("/");
        cursor.at += 1;
        self.part = DocumentPart::InRoot;
        self.open.push(OpenElement { name, mark, position: self.span.start });
        sink.start_element(name);
        self.tags.send(mark, sink);
        Ok(())
    }

    fn end_tag(&mut self, cursor: &mut XmlCursor<'_>, sink: &mut dyn Sink) -> Result<(), Diagnostic> {
        cursor.at += 2;
        let start = cursor.at;
        let outer_depth = self.expansions.last().map_or(0, |expansion| expansion.depth);
        let element = self.open[outer_depth..].last();
        if !element.is_some_and(|element| cursor.eat(&element.name.spelling().qualified) && cursor.eat(">")) {
            cursor.at = start;
            let name = cursor.name()?;
            if element.is_none_or(|element| *element.name.spelling().qualified != *name) {
                cursor.at = start;
                return Err(match element {
                    Some(element) => self.unclosed(element, &format!("found `</{name}>`")),
                    None => malformed(format!("`</{name}>` closes nothing")),
                });
            }
            cursor.skip_space();
            cursor.expect(">")?;
        }
        self.end_element(sink);
        Ok(())
    }

    fn end_element(&mut self, sink: &mut dyn Sink) {
        if let Some(element) = self.open.pop() {
            self.tags.scope.restore(element.mark);
        }
        if self.open.is_empty() {
            self.part = DocumentPart::AfterRoot;
        }
        sink.end_element();
    }

    #[inline(never)]
    fn other_markup(
        &mut self,
        text: &Text,
        cursor: &mut XmlCursor<'_>,
        sink: &mut dyn Sink,
    ) -> Result<bool, Diagnostic> {
        if cursor.eat("<!--") {
            sink.comment(cursor.comment()?);
        } else if cursor.eat("<?") {
            let (target, data) = cursor.instruction()?;
            sink.processing_instruction(self.tags.names.intern("", target), data);
        } else if self.part == DocumentPart::InRoot && cursor.eat("<![CDATA[") {
            match cursor.until("]]>", "CDATA section")? {
                "" => return Ok(false),
                content => sink.shared_text(&text.share(content)),
            }
        } else if self.part == DocumentPart::BeforeDoctype && cursor.eat("<!DOCTYPE") {
            self.part = DocumentPart::BeforeRoot;
            self.tags.lists = dtd::read(text, cursor, &self.base, &mut self.entities)?;
            return Ok(false);
        } else {
            return Err(malformed(match self.part {
                DocumentPart::InRoot => "expected `<!--` or `<![CDATA[`",
                DocumentPart::BeforeDoctype => "expected `<!--` or `<!DOCTYPE`",
                _ => "expected `<!--`",
            }));
        }
        Ok(true)
    }

    #[inline(never)]
    fn reference(
        &mut self,
        text: &Text,
        cursor: &mut XmlCursor<'_>,
        sink: &mut dyn Sink,
    ) -> Result<bool, Diagnostic> {
        let start = cursor.at;
        match cursor.reference()? {
            XmlReference::Character(character) | XmlReference::Predefined(character) => {
                sink.text(character.encode_utf8(&mut [0; 4]));
                Ok(true)
            }
            XmlReference::Entity(name) => {
                let nested = !self.expansions.is_empty();
                let replacement = self.entities.open(name, nested).inspect_err(|_| cursor.at = start + 1)?;
                self.expansions.push(Expansion {
                    name: text.share(name),
                    text: replacement,
                    at: 0,
                    depth: self.open.len(),
                });
                Ok(false)
            }
        }
    }

    #[cold]
    fn end_document(&self) -> Result<(), Diagnostic> {
        let fault = match self.open.last() {
            Some(element) => self.unclosed(element, "the file ends"),
            None if self.part < DocumentPart::InRoot => malformed("the file has no root element"),
            None => return Ok(()),
        };
        let end = self.window.offset + self.window.text.trim_end().len();
        Err(fault.at(self.place(end..end)))
    }

    #[cold]
    fn unclosed(&self, element: &OpenElement, instead: &str) -> Diagnostic {
        let OpenElement { name, position, .. } = *element;
        let fault = malformed(format!("expected `</{name}>`, but {instead}"));
        if position < self.window.offset {
            return fault;
        }
        fault.with_related(
            self.place(position..position + 1 + name.spelling().qualified.len()),
            "it is opened here",
        )
    }
}

/// Text up to the next markup or reference, or to the end of what is in memory.
#[inline]
fn character_data<'a>(cursor: &mut XmlCursor<'a>) -> Result<&'a str, Diagnostic> {
    let start = cursor.at;
    loop {
        cursor.at += memchr::memchr3(b'<', b'&', b'>', cursor.rest()).unwrap_or(cursor.rest().len());
        if !cursor.eat(">") {
            return Ok(&cursor.text[start..cursor.at]);
        }
        if cursor.text[..cursor.at].ends_with("]]>") {
            cursor.at -= 1;
            return Err(malformed("text cannot hold `]]>`").with_hint("write it as `]]&gt;`"));
        }
    }
}
