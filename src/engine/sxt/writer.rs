//! Writes the result: it carries out a rule's actions, and knows which elements of the result are open.

use super::input::{InputKind, InputPath};
use super::pattern::ParameterValues;
use super::rules::Action;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Name, Sink};
use crate::source::Source;

#[derive(Default)]
pub(super) struct ResultWriter {
    open: Vec<Name>,
    value: String,
    /// How many elements, comments, processing instructions and texts have been written.
    pub(super) nodes: usize,
}

impl ResultWriter {
    /// `source` is the transducer's, for the place of a `close` that fails.
    #[inline]
    pub(super) fn perform(
        &mut self,
        action: &Action,
        (input, arguments): (&InputPath, &ParameterValues),
        source: &Source,
        sink: &mut dyn Sink,
    ) -> Result<(), Diagnostic> {
        match action {
            Action::Open(name) => {
                sink.start_element(*name);
                self.wrote(InputKind::Element(*name));
            }
            Action::Attribute(name, template) => {
                self.value.clear();
                self.value.extend(template.iter().filter_map(|part| part.get(input, arguments)));
                sink.attribute(*name, &self.value);
            }
            Action::Text(value) => {
                if let Some(text) = value.get(input, arguments).filter(|text| !text.is_empty()) {
                    sink.text(text);
                    self.wrote(InputKind::Text);
                }
            }
            Action::CommentOrInstruction(kind, text) => {
                kind.send(text, sink);
                self.wrote(*kind);
            }
            Action::Copy(only) => {
                input.copy(only.as_deref(), sink);
                self.wrote(input.kind());
            }
            Action::EndCopy if matches!(input.kind(), InputKind::Element(_)) => self.close(sink),
            Action::EndCopy => {}
            Action::Close(expected, span) => {
                if let Some(problem) = self.mismatch(*expected) {
                    let fault =
                        Diagnostic::fatal(Code::SxtClose, format!("at {}, a rule {problem}", input.path()));
                    return Err(fault.with_related(source.place(span.clone()), "this closes it"));
                }
                self.close(sink);
            }
        }
        Ok(())
    }

    pub(super) fn close_all(&mut self, sink: &mut dyn Sink) {
        self.open.drain(..).for_each(|_| sink.end_element());
    }

    fn wrote(&mut self, kind: InputKind) {
        self.nodes += 1;
        if let InputKind::Element(name) = kind {
            self.open.push(name);
        }
    }

    fn close(&mut self, sink: &mut dyn Sink) {
        self.open.pop();
        sink.end_element();
    }

    #[inline]
    fn mismatch(&self, expected: Option<Name>) -> Option<String> {
        match (self.open.last(), expected) {
            (None, None) => Some("closes an element, but none is open".to_owned()),
            (None, Some(expected)) => Some(format!("closes `{expected}`, but no element is open")),
            (Some(&open), Some(expected))
                if open != expected && *open.spelling().qualified != *expected.qualified() =>
            {
                Some(format!("closes `{expected}`, but the open element is `{open}`"))
            }
            (Some(_), _) => None,
        }
    }
}
