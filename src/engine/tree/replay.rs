//! A tree read back as events, for a stage that streams.

use super::{Copying, Events, Forest, Name, NodeId, Sink, Target, Text};
use crate::diagnostic::Diagnostic;

enum Event {
    Start(Name),
    Namespace(Name, Text),
    Attribute(Name, Text),
    Text { text: Text, raw: bool },
    Comment(Text),
    ProcessingInstruction(Name, Text),
    End,
}

/// Reads its tree one node ahead of its sink.
pub(crate) struct Replay {
    walk: Copying,
    ahead: Vec<Event>,
    has_more: bool,
}

impl Replay {
    pub(crate) fn new(root: NodeId) -> Self {
        Replay { walk: Copying::new(root), ahead: Vec::new(), has_more: true }
    }
}

impl Events for Replay {
    fn prepare(&mut self, forest: &mut Forest) {
        self.has_more = self.has_more && self.walk.step(forest, &mut self.ahead, false);
    }

    fn advance(&mut self, sink: &mut dyn Sink) -> Result<bool, Diagnostic> {
        for event in self.ahead.drain(..) {
            match event {
                Event::Start(name) => sink.start_element(name),
                Event::Namespace(prefix, uri) => sink.namespace(&prefix.spelling().local, &uri),
                Event::Attribute(name, value) => sink.attribute(name, &value),
                Event::Text { text, raw: true } => sink.raw_text(&text),
                Event::Text { text, raw: false } => sink.shared_text(&text),
                Event::Comment(text) => sink.comment(&text),
                Event::ProcessingInstruction(target, data) => sink.processing_instruction(target, &data),
                Event::End => sink.end_element(),
            }
        }
        Ok(self.has_more)
    }
}

impl Target for Vec<Event> {
    fn start_element(&mut self, _: &mut Forest, name: Name) {
        self.push(Event::Start(name));
    }

    fn namespace(&mut self, _: &mut Forest, prefix: Name, uri: &Text) {
        self.push(Event::Namespace(prefix, uri.clone()));
    }

    fn attribute(&mut self, _: &mut Forest, name: Name, value: &Text) {
        self.push(Event::Attribute(name, value.clone()));
    }

    fn text(&mut self, _: &mut Forest, text: &Text, raw: bool) {
        self.push(Event::Text { text: text.clone(), raw });
    }

    fn comment(&mut self, _: &mut Forest, text: &Text) {
        self.push(Event::Comment(text.clone()));
    }

    fn processing_instruction(&mut self, _: &mut Forest, target: Name, data: &Text) {
        self.push(Event::ProcessingInstruction(target, data.clone()));
    }

    fn end_element(&mut self, _: &mut Forest) {
        self.push(Event::End);
    }
}
