//! From events to the nodes that a transducer visits: pieces of text are joined, and what the transducer has no
//! interest in is passed over.

use std::ops::Range;

use super::input::InputKind;
use super::pattern::Test;
use super::rules::Transducer;
use super::run::{Run, State};
use crate::engine::tree::{Name, Sink, is_space};

/// What is not visited, and so does not count for `leaf` and `last`.
pub(super) struct Ignored {
    space: bool,
    comments: bool,
    instructions: bool,
    /// What has been passed over since the last node. White space may yet prove to start a text, and a deep
    /// copy wants it all.
    held: Vec<(InputKind, Range<usize>)>,
    strings: String,
}

impl Ignored {
    pub(super) fn new(transducer: &Transducer) -> Self {
        Ignored {
            space: !transducer.has_test(|test| *test == Test::Exactly(InputKind::Text)),
            comments: !transducer.has_test(|test| *test == Test::Exactly(InputKind::Comment)),
            instructions: !transducer.has_test(|test| {
                matches!(test, Test::Instruction | Test::Exactly(InputKind::Instruction(_)))
            }),
            held: Vec::new(),
            strings: String::new(),
        }
    }

    pub(super) fn held(&self) -> impl Iterator<Item = (InputKind, &str)> {
        self.held.iter().map(|(kind, range)| (*kind, &self.strings[range.clone()]))
    }

    fn hold(&mut self, kind: InputKind, text: &str) {
        self.held.push((kind, self.strings.len()..self.strings.len() + text.len()));
        self.strings.push_str(text);
    }

    fn clear(&mut self) {
        self.held.clear();
        self.strings.clear();
    }
}

pub(super) struct Feed<'a> {
    pub(super) run: &'a mut Run,
    pub(super) next: &'a mut dyn Sink,
}

impl Feed<'_> {
    /// Takes an element's start, a comment, a processing instruction or a piece of text.
    #[inline]
    fn node(&mut self, kind: InputKind, text: &str) {
        if matches!(self.run.state, State::Moving | State::Entered | State::Left) {
            if kind == InputKind::Text
                && self.run.state == State::Entered
                && self.run.input.kind() == InputKind::Text
            {
                self.run.input.append(text);
                return;
            }
            if self.ignores(kind, text) {
                if kind == InputKind::Text || self.is_in_start_tag() {
                    self.run.ignored.hold(kind, text);
                }
                return;
            }
            self.run.settle(true, self.next);
        }
        match &mut self.run.state {
            State::Passing { depth, copies } => {
                *depth += usize::from(matches!(kind, InputKind::Element(_)));
                if *copies {
                    kind.send(text, self.next);
                    self.run.writer.nodes += 1;
                }
            }
            State::Stopped => {}
            _ => self.enter(kind, text),
        }
        self.run.ignored.clear();
    }

    fn enter(&mut self, kind: InputKind, text: &str) {
        let Run { input, ignored, .. } = self.run;
        input.enter(kind);
        for (_, space) in
            ignored.held().filter(|&(held, _)| held == InputKind::Text && kind == InputKind::Text)
        {
            input.append(space);
        }
        input.append(text);
        (self.run.state, self.run.has_moved) = (State::Entered, true);
    }

    fn is_in_start_tag(&self) -> bool {
        self.run.state == State::Entered && matches!(self.run.input.kind(), InputKind::Element(_))
    }

    #[inline]
    fn ignores(&self, kind: InputKind, text: &str) -> bool {
        let Run { input, ignored, transducer, arguments, .. } = &*self.run;
        let parent = || input.ancestor(usize::from(!self.is_in_start_tag()));
        let strips = |parent| transducer.stripped.iter().any(|test| test.accepts(parent, arguments));
        match kind {
            InputKind::Element(_) => false,
            InputKind::Text => {
                text.is_empty()
                    || (text.chars().all(is_space) && (ignored.space || parent().is_none_or(strips)))
            }
            InputKind::Comment => ignored.comments || parent().is_none(),
            InputKind::Instruction(_) => ignored.instructions || parent().is_none(),
        }
    }

    fn is_copying(&self) -> bool {
        matches!(self.run.state, State::Passing { copies: true, .. })
    }
}

impl Sink for Feed<'_> {
    fn start_element(&mut self, name: Name) {
        self.node(InputKind::Element(name), "");
    }

    fn namespace(&mut self, prefix: &str, uri: &str) {
        if self.is_copying() {
            self.next.namespace(prefix, uri);
        } else if self.is_in_start_tag() {
            self.run.input.add_namespace(prefix, uri);
        }
    }

    fn attribute(&mut self, name: Name, value: &str) {
        if self.is_copying() {
            self.next.attribute(name, value);
        } else if self.is_in_start_tag() {
            self.run.input.add_attribute(name, value, false);
        }
    }

    fn id_attribute(&mut self, name: Name, value: &str) {
        if self.is_copying() {
            self.next.id_attribute(name, value);
        } else if self.is_in_start_tag() {
            self.run.input.add_attribute(name, value, true);
        }
    }

    fn text(&mut self, text: &str) {
        self.node(InputKind::Text, text);
    }

    fn comment(&mut self, text: &str) {
        self.node(InputKind::Comment, text);
    }

    fn processing_instruction(&mut self, target: Name, data: &str) {
        self.node(InputKind::Instruction(target), data);
    }

    fn end_element(&mut self) {
        self.run.settle(false, self.next);
        self.run.ignored.clear();
        if self.is_copying() {
            self.next.end_element();
        }
        match &mut self.run.state {
            State::Passing { depth: depth @ 2.., .. } => *depth -= 1,
            State::Stopped => {}
            _ => (self.run.state, self.run.has_moved) = (State::Left, true),
        }
    }

    fn is_closed(&self) -> bool {
        self.run.is_stopped() || self.next.is_closed()
    }
}
