//! Trees that grow from an input: a stream of events read as far as needed, or an outline filled in by parts.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Builder, Demand, Forest, Growth, Name, NodeId, Outline, Producer, Sink, Target, Text};
use crate::diagnostic::Diagnostic;

/// An input that yields a document's events in order.
pub(crate) trait Events {
    /// Comes before each `advance`. An input that is itself a tree reads ahead here, since the sink of
    /// `advance` may be writing to the same forest.
    fn prepare(&mut self, _forest: &mut Forest) {}

    /// Sends the next few events. Gives false at the end.
    fn advance(&mut self, sink: &mut dyn Sink) -> Result<bool, Diagnostic>;

    /// The names and system identifiers of the unparsed entities declared so far.
    fn unparsed_entities(&self) -> Vec<(String, String)> {
        Vec::new()
    }
}

/// An input that can write the content of any of its elements on its own.
pub(crate) trait Parts {
    /// Writes the root's content, or that of the element which was left with `token`.
    /// It may be asked again for the same part, and must then write the same.
    fn write(&self, token: Option<u64>, out: &mut dyn Outline) -> Result<(), Diagnostic>;

    /// How many records it has. The forest makes room for their nodes.
    fn records(&self) -> usize {
        0
    }
}

impl Forest {
    /// The root of a tree that takes from `events` only as much as is read of it.
    pub(crate) fn read_events(&mut self, events: Rc<RefCell<dyn Events>>) -> NodeId {
        let root = self.new_document(None);
        let builder = RefCell::new(Builder::new(root, None));
        let document = self.document_mut(root);
        document.producer = Some(Rc::new(EventProducer { events, builder, root }));
        document.sequential = true;
        root
    }

    /// The root of a tree that asks `parts` for an element's content when it is first read.
    pub(crate) fn read_parts(&mut self, parts: Rc<dyn Parts>) -> NodeId {
        self.reserve_for(parts.records());
        self.new_document(Some(Rc::new(PartProducer { parts })))
    }

    /// Sends all that is left of `events` to `sink`.
    pub(crate) fn pump(&mut self, events: &mut dyn Events, sink: &mut dyn Sink) -> Result<(), Diagnostic> {
        loop {
            events.prepare(self);
            if self.has_failed() || !events.advance(sink)? || sink.is_closed() {
                return self.checked(());
            }
        }
    }

    /// How many nodes of the document of `root` exist.
    pub(crate) fn nodes_built(&self, root: NodeId) -> usize {
        let document = self.node(root).document;
        let nodes = self.nodes.iter().filter(|node| node.document == document);
        nodes.map(|node| if node.growth == Growth::HoldsText { 2 } else { 1 }).sum::<usize>() - 1
    }
}

struct EventProducer {
    events: Rc<RefCell<dyn Events>>,
    builder: RefCell<Builder<'static>>,
    root: NodeId,
}

impl Producer for EventProducer {
    fn produce(&self, forest: &mut Forest, node: NodeId, demand: Demand) {
        let (events, builder) = (&mut *self.events.borrow_mut(), &mut *self.builder.borrow_mut());
        forest.keep_scratch();
        loop {
            let in_prolog = builder.current() == self.root;
            events.prepare(forest);
            match events.advance(&mut BuilderSink { forest, builder }) {
                Ok(true) => {}
                Ok(false) => builder.end_element(forest),
                Err(fault) => forest.fail(fault),
            }
            if in_prolog {
                forest.details_mut(self.root).unparsed_entities = events.unparsed_entities();
            }
            if demand != Demand::Everything
                || forest.node(node).growth == Growth::Closed
                || forest.has_failed()
            {
                return;
            }
        }
    }
}

struct PartProducer {
    parts: Rc<dyn Parts>,
}

impl Producer for PartProducer {
    fn produce(&self, forest: &mut Forest, node: NodeId, _: Demand) {
        forest.note_growth(node);
        let token = forest.part_tokens.get(forest.token(node) as usize).copied();
        let mut builder = Builder::new(node, None);
        if let Err(fault) = self.parts.write(token, &mut BuilderSink { forest, builder: &mut builder }) {
            forest.fail(fault);
        }
        builder.end_element(forest);
    }
}

/// A builder together with its forest.
struct BuilderSink<'a> {
    forest: &'a mut Forest,
    builder: &'a mut Builder<'static>,
}

impl Sink for BuilderSink<'_> {
    fn start_element(&mut self, name: Name) {
        self.builder.start_element(self.forest, name);
    }

    fn namespace(&mut self, prefix: &str, uri: &str) {
        let prefix = self.forest.names.intern("", prefix);
        self.builder.namespace(self.forest, prefix, &uri.into());
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.builder.attribute(self.forest, name, &value.into());
    }

    fn id_attribute(&mut self, name: Name, value: &str) {
        let (element, value) = (self.builder.current(), Text::from(value));
        self.builder.attribute(self.forest, name, &value);
        self.forest.details_mut(element).ids.entry(value).or_insert(element);
    }

    fn text(&mut self, text: &str) {
        self.builder.copy_text(text);
    }

    fn shared_text(&mut self, text: &Text) {
        self.builder.text(self.forest, text, false);
    }

    fn comment(&mut self, text: &str) {
        self.builder.comment(self.forest, &text.into());
    }

    fn processing_instruction(&mut self, target: Name, data: &str) {
        self.builder.processing_instruction(self.forest, target, &data.into());
    }

    fn end_element(&mut self) {
        self.builder.end_element(self.forest);
    }
}

impl Outline for BuilderSink<'_> {
    fn end_element_later(&mut self, token: u64) {
        let index = self.forest.part_tokens.len() as u32;
        self.forest.part_tokens.push(token);
        self.builder.postpone(self.forest, Growth::Open, index);
    }

    fn end_element_with(&mut self, token: u64, content: &dyn Fn(&mut dyn Sink) -> bool) {
        let (element, first) = (self.builder.current(), self.forest.next_id());
        if content(self) {
            return self.end_element();
        }
        self.builder.remove_content(self.forest, element, first);
        self.end_element_later(token);
    }
}
