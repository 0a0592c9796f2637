//! A tree read back as events, for a stage that streams.

use super::copy::DeepCopy;
use super::{Events, Forest, Name, NodeId, Sink, Target, Text};
use crate::diagnostic::Diagnostic;

enum PendingEvent {
    Start(Name),
    Namespace(Name, Text),
    Attribute(Name, Text),
    Text { text: Text, raw: bool },
    Comment(Text),
    ProcessingInstruction(Name, Text),
    End,
}

/// Reads one node from the forest in `prepare`, and sends that node's events in `advance`.
pub(crate) struct Replay {
    walk: DeepCopy,
    pending: Vec<PendingEvent>,
    has_more: bool,
}

impl Replay {
    pub(crate) fn new(root: NodeId) -> Self {
        Replay { walk: DeepCopy::new(root), pending: Vec::new(), has_more: true }
    }
}

impl Events for Replay {
    fn prepare(&mut self, forest: &mut Forest) {
        self.has_more = self.has_more && self.walk.step(forest, &mut self.pending, false);
    }

    fn advance(&mut self, sink: &mut dyn Sink) -> Result<bool, Diagnostic> {
        for event in self.pending.drain(..) {
            match event {
                PendingEvent::Start(name) => sink.start_element(name),
                PendingEvent::Namespace(prefix, uri) => sink.namespace(&prefix.spelling().local, &uri),
                PendingEvent::Attribute(name, value) => sink.attribute(name, &value),
                PendingEvent::Text { text, raw: true } => sink.raw_text(&text),
                PendingEvent::Text { text, raw: false } => sink.shared_text(&text),
                PendingEvent::Comment(text) => sink.comment(&text),
                PendingEvent::ProcessingInstruction(target, data) => {
                    sink.processing_instruction(target, &data)
                }
                PendingEvent::End => sink.end_element(),
            }
        }
        Ok(self.has_more)
    }
}

impl Target for Vec<PendingEvent> {
    fn start_element(&mut self, _: &mut Forest, name: Name) {
        self.push(PendingEvent::Start(name));
    }

    fn namespace(&mut self, _: &mut Forest, prefix: Name, uri: &Text) {
        self.push(PendingEvent::Namespace(prefix, uri.clone()));
    }

    fn attribute(&mut self, _: &mut Forest, name: Name, value: &Text) {
        self.push(PendingEvent::Attribute(name, value.clone()));
    }

    fn text(&mut self, _: &mut Forest, text: &Text, raw: bool) {
        self.push(PendingEvent::Text { text: text.clone(), raw });
    }

    fn comment(&mut self, _: &mut Forest, text: &Text) {
        self.push(PendingEvent::Comment(text.clone()));
    }

    fn processing_instruction(&mut self, _: &mut Forest, target: Name, data: &Text) {
        self.push(PendingEvent::ProcessingInstruction(target, data.clone()));
    }

    fn end_element(&mut self, _: &mut Forest) {
        self.push(PendingEvent::End);
    }
}
