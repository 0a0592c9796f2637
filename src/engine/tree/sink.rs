//! A tree as events in document order: what readers and styles produce, and builders and writers take.

use super::{Name, Text};

/// Takes a tree event by event.
///
/// Namespaces and attributes come straight after their `start_element`. An attribute may come twice, and
/// then the later value counts. A name's prefix need not have been declared. One text node may come in
/// several pieces.
pub(crate) trait Sink {
    fn start_element(&mut self, name: Name);

    /// Binds `prefix` (empty for the default namespace) on the open element.
    fn namespace(&mut self, _prefix: &str, _uri: &str) {}

    fn attribute(&mut self, name: Name, value: &str);

    /// An attribute that the DTD declares as an ID.
    fn id_attribute(&mut self, name: Name, value: &str) {
        self.attribute(name, value);
    }

    fn text(&mut self, text: &str);

    /// Text that a tree can keep without copying it.
    fn shared_text(&mut self, text: &Text) {
        self.text(text);
    }

    /// Text under `disable-output-escaping`.
    fn raw_text(&mut self, text: &str) {
        self.text(text);
    }

    fn comment(&mut self, _text: &str) {}

    fn processing_instruction(&mut self, _target: Name, _data: &str) {}

    fn end_element(&mut self);

    /// Whether the sink wants no more events, as after a failed write. Senders check this now and then, and stop.
    fn is_closed(&self) -> bool {
        false
    }
}

/// A sink that can leave an element's content for later.
pub(crate) trait Outline: Sink {
    /// Ends the open element, which has its attributes but no children. When somebody first asks for
    /// those, `token` goes back to whoever wrote the element.
    fn end_element_later(&mut self, token: u64);

    /// Ends the open element with the children that `content` writes. If that gives false, they are taken back, and
    /// the element is left for later instead.
    fn end_element_with(&mut self, token: u64, content: &dyn Fn(&mut dyn Sink) -> bool);
}

/// A sink that keeps nothing.
pub(crate) struct Discard;

impl Sink for Discard {
    fn start_element(&mut self, _: Name) {}

    fn attribute(&mut self, _: Name, _: &str) {}

    fn text(&mut self, _: &str) {}

    fn end_element(&mut self) {}
}
