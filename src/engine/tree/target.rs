//! Where nodes go while a forest is being read: into a tree of the same forest, or out to a [`Sink`].

use super::{Forest, Name, NodeId, Sink, Size, Text};
use crate::limits::Limit;

/// How much a [`Stream`] writes between checks of the size limit and of whether its sink is closed.
const BYTES_BETWEEN_CHECKS: usize = 2048;

/// Like [`Sink`], but each call is given the forest. An attribute or namespace that comes after a child is dropped.
pub(crate) trait Target {
    fn start_element(&mut self, forest: &mut Forest, name: Name);
    fn namespace(&mut self, forest: &mut Forest, prefix: Name, uri: &Text);
    fn attribute(&mut self, forest: &mut Forest, name: Name, value: &Text);
    fn text(&mut self, forest: &mut Forest, text: &Text, raw: bool);
    fn comment(&mut self, forest: &mut Forest, text: &Text);
    fn processing_instruction(&mut self, forest: &mut Forest, target: Name, data: &Text);
    fn end_element(&mut self, forest: &mut Forest);

    /// Writes the [text of a node](Forest::text).
    #[inline]
    fn text_of(&mut self, forest: &mut Forest, node: NodeId) {
        let text = forest.text(node).clone();
        self.text(forest, &text, false);
    }

    /// Whether the target wants no more events.
    fn is_closed(&self) -> bool {
        false
    }
}

#[derive(PartialEq, Eq)]
enum LastEvent {
    StartTag,
    Text,
    Other,
}

/// A target that hands each event to a sink and keeps nothing.
pub(crate) struct Stream<'a> {
    sink: &'a mut dyn Sink,
    last: LastEvent,
    is_closed: bool,
    is_limited: bool,
    /// The size at which the limit and the sink are next checked.
    next_check: usize,
    pub(crate) size: Size,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(sink: &'a mut dyn Sink) -> Self {
        Stream {
            sink,
            last: LastEvent::Other,
            is_closed: false,
            is_limited: true,
            next_check: 0,
            size: Size::default(),
        }
    }

    /// A stream without a size limit: for copying an input, or a tree whose size was checked when it was built.
    pub(crate) fn unlimited(sink: &'a mut dyn Sink) -> Self {
        Stream { is_limited: false, ..Stream::new(sink) }
    }

    #[inline(always)]
    fn count(&mut self, forest: &mut Forest, nodes: usize, bytes: usize) {
        self.size = self.size.plus(nodes, bytes);
        if self.size.weight > self.next_check {
            self.check(forest);
        }
    }

    #[inline(always)]
    fn count_text(&mut self, forest: &mut Forest, bytes: usize) {
        self.count(forest, usize::from(self.last != LastEvent::Text), bytes);
        self.last = LastEvent::Text;
    }

    #[cold]
    fn check(&mut self, forest: &mut Forest) {
        self.is_closed = self.sink.is_closed();
        self.next_check = self.size.weight + BYTES_BETWEEN_CHECKS;
        if self.is_limited {
            forest.within_limit(self.size);
            self.next_check = self.next_check.min(forest.limits.get(Limit::ResultSize));
        }
    }
}

impl Target for Stream<'_> {
    #[inline]
    fn start_element(&mut self, forest: &mut Forest, name: Name) {
        self.count(forest, 1, 0);
        self.last = LastEvent::StartTag;
        self.sink.start_element(name);
    }

    fn namespace(&mut self, _: &mut Forest, prefix: Name, uri: &Text) {
        if self.last == LastEvent::StartTag {
            self.sink.namespace(&prefix.spelling().local, uri);
        }
    }

    fn attribute(&mut self, forest: &mut Forest, name: Name, value: &Text) {
        if self.last == LastEvent::StartTag {
            self.count(forest, 1, value.len());
            self.sink.attribute(name, value);
        }
    }

    #[inline]
    fn text(&mut self, forest: &mut Forest, text: &Text, raw: bool) {
        if text.is_empty() {
            return;
        }
        self.count_text(forest, text.len());
        if raw { self.sink.raw_text(text) } else { self.sink.shared_text(text) }
    }

    #[inline]
    fn text_of(&mut self, forest: &mut Forest, node: NodeId) {
        let text = forest.text(node);
        if !text.is_empty() {
            self.sink.shared_text(text);
            self.count_text(forest, text.len());
        }
    }

    fn comment(&mut self, forest: &mut Forest, text: &Text) {
        self.count(forest, 1, text.len());
        self.last = LastEvent::Other;
        self.sink.comment(text);
    }

    fn processing_instruction(&mut self, forest: &mut Forest, target: Name, data: &Text) {
        self.count(forest, 1, data.len());
        self.last = LastEvent::Other;
        self.sink.processing_instruction(target, data);
    }

    fn end_element(&mut self, _: &mut Forest) {
        self.last = LastEvent::Other;
        self.sink.end_element();
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.is_closed
    }
}
