//! What a pipeline reads, and the stages that stream, each as a source of events.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::engine::host::HostDocument;
use crate::engine::sxt::Run;
use crate::engine::tree::{Events, Forest, Sink};
use crate::engine::xml::XmlReader;

pub(crate) enum Input {
    Host(Rc<dyn HostDocument>),
    /// An XML document, with the path from which `document()` resolves its references.
    Xml(Box<XmlReader>, Option<PathBuf>),
}

impl Events for XmlReader {
    fn advance(&mut self, sink: &mut dyn Sink) -> Result<bool, Diagnostic> {
        XmlReader::advance(self, sink).inspect(|_| self.read_ahead(sink))
    }

    fn unparsed_entities(&self) -> Vec<(String, String)> {
        XmlReader::unparsed_entities(self).to_vec()
    }
}

pub(super) enum Upstream {
    /// The reader itself, so that a transducer can name the line of a fault in the input.
    XmlReader(Rc<RefCell<XmlReader>>),
    Events(Rc<RefCell<dyn Events>>),
}

impl Upstream {
    pub(super) fn events(self) -> Rc<RefCell<dyn Events>> {
        match self {
            Upstream::XmlReader(reader) => reader,
            Upstream::Events(events) => events,
        }
    }
}

pub(super) struct Transduced {
    pub(super) upstream: Upstream,
    pub(super) run: Run,
}

impl Events for Transduced {
    fn prepare(&mut self, forest: &mut Forest) {
        if let Upstream::Events(events) = &self.upstream {
            events.borrow_mut().prepare(forest);
        }
    }

    fn advance(&mut self, sink: &mut dyn Sink) -> Result<bool, Diagnostic> {
        match &self.upstream {
            Upstream::XmlReader(reader) => self.run.read(&mut reader.borrow_mut(), sink),
            Upstream::Events(events) => {
                let has_more = events.borrow_mut().advance(&mut self.run.feed(sink))?;
                if has_more && !self.run.is_stopped() {
                    Ok(true)
                } else {
                    self.run.finish(sink).map(|()| false)
                }
            }
        }
    }
}
