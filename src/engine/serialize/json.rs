//! A tree as JSON: an element is `{"name", "attributes", "children"}`, and a text node is a string.

use std::io::{self, Write};

use super::buffer::OutputBuffer;
use super::tag::Attributes;
use crate::engine::tree::{Name, Sink};

/// Leaves out comments and processing instructions. Several nodes at the top go on a line each.
pub(crate) struct JsonWriter<W> {
    out: OutputBuffer<W>,
    /// The element whose attributes are still coming.
    pending: Option<Name>,
    attributes: Attributes,
    /// The pieces of the text node so far.
    text: String,
    depth: usize,
    has_sibling: bool,
}

impl<W: Write> JsonWriter<W> {
    /// `writer` need not be buffered.
    pub(crate) fn new(writer: W) -> Self {
        let (attributes, text) = Default::default();
        JsonWriter {
            out: OutputBuffer::new(None, writer),
            pending: None,
            attributes,
            text,
            depth: 0,
            has_sibling: false,
        }
    }

    pub(crate) fn finish(mut self) -> io::Result<W> {
        self.write_gathered();
        self.out.push(["\n"]);
        self.out.finish()
    }

    fn write_gathered(&mut self) {
        if let Some(name) = self.pending.take() {
            self.separate();
            self.out.push(["{\"name\":", &string(&name.spelling().qualified), ",\"attributes\":{"]);
            for (index, (name, value)) in self.attributes.iter().enumerate() {
                self.out.push([
                    if index > 0 { "," } else { "" },
                    &string(&name.spelling().qualified),
                    ":",
                    &string(value),
                ]);
            }
            self.out.push(["},\"children\":["]);
            (self.depth, self.has_sibling) = (self.depth + 1, false);
        }
        if !self.text.is_empty() {
            self.separate();
            self.out.push([&string(&self.text)]);
            self.text.clear();
        }
        self.out.write_if_full();
    }

    fn separate(&mut self) {
        if std::mem::replace(&mut self.has_sibling, true) {
            self.out.push([if self.depth > 0 { "," } else { "\n" }]);
        }
    }
}

fn string(text: &str) -> String {
    serde_json::to_string(text).unwrap_or_default()
}

impl<W: Write> Sink for JsonWriter<W> {
    fn start_element(&mut self, name: Name) {
        self.write_gathered();
        self.pending = Some(name);
        self.attributes.clear();
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.attributes.set(name, value);
    }

    fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn end_element(&mut self) {
        self.write_gathered();
        self.out.push(["]}"]);
        (self.depth, self.has_sibling) = (self.depth.saturating_sub(1), true);
    }

    fn is_closed(&self) -> bool {
        self.out.has_failed()
    }
}
