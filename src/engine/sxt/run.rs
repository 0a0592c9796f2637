//! A transducer at work. Each visit waits for one more event, which tells whether the node has a child, or
//! a sibling to its right.

use std::ops::Range;
use std::rc::Rc;

use super::feed::{Feed, Ignored};
use super::input::{Input, InputKind};
use super::loops;
use super::rules::{Movement, Position, Transducer};
use super::writer::Writer;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::Sink;
use crate::engine::xml::XmlReader;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// Before the first node, or on the way to a node that is known to come.
    Moving,
    /// The current node has started, and waits for its visit going down.
    Entered,
    /// The current node has ended, and waits for its visit going up.
    Left,
    /// Inside an element that is copied or skipped whole, with `depth` end tags to go.
    Passing {
        depth: usize,
        copies: bool,
    },
    Stopped,
}

pub(crate) struct Run {
    pub(super) transducer: Rc<Transducer>,
    pub(super) arguments: Vec<String>,
    pub(super) state: State,
    pub(super) input: Input,
    pub(super) writer: Writer,
    pub(super) ignored: Ignored,
    /// Whether the latest event changed the current node.
    pub(super) has_moved: bool,
    mode: usize,
    /// Where the current node starts or ends, if a reader drives the run.
    span: Range<usize>,
    fault: Option<Diagnostic>,
}

impl Run {
    pub(crate) fn new(transducer: Rc<Transducer>) -> Self {
        let arguments = transducer.parameters.iter().map(|(_, default)| default.clone()).collect();
        let (ignored, state) = (Ignored::new(&transducer), State::Moving);
        let (input, writer, has_moved, mode, span, fault) = Default::default();
        Run { transducer, arguments, state, input, writer, ignored, has_moved, mode, span, fault }
    }

    /// Does nothing if the transducer has no such parameter.
    pub(crate) fn set_parameter(&mut self, name: &str, value: &str) {
        if let Some(index) = self.transducer.parameters.iter().position(|(declared, _)| declared == name) {
            value.clone_into(&mut self.arguments[index]);
        }
    }

    /// The sink for the input, which sends the result on to `next`. A fault waits for [`Run::finish`].
    pub(crate) fn feed<'a>(&'a mut self, next: &'a mut dyn Sink) -> impl Sink + 'a {
        Feed { run: self, next }
    }

    /// Takes one event from `reader`, so that a fault has its place in the input. False once the run is
    /// over; it has been finished then.
    pub(crate) fn read(&mut self, reader: &mut XmlReader, next: &mut dyn Sink) -> Result<bool, Diagnostic> {
        if reader.advance(&mut self.feed(next))? && !self.is_stopped() {
            if std::mem::take(&mut self.has_moved) {
                self.span = reader.visible_span();
            }
            return Ok(true);
        }
        self.conclude(next);
        self.fault.take().map_or(Ok(false), |fault| Err(fault.at(reader.place(self.span.clone()))))
    }

    /// Makes the visits that waited for the end of the input, and closes what is open in the result.
    pub(crate) fn finish(&mut self, next: &mut dyn Sink) -> Result<(), Diagnostic> {
        self.conclude(next);
        let Some(mut fault) = self.fault.take() else { return Ok(()) };
        fault.0.place = fault.0.related.pop().map(|(place, _)| place);
        Err(fault)
    }

    /// Whether a rule has said `stop`, or a fault has come up, so that no more input is wanted.
    pub(crate) fn is_stopped(&self) -> bool {
        self.state == State::Stopped
    }

    /// How many nodes the result has so far, attributes apart.
    pub(crate) fn nodes(&self) -> usize {
        self.writer.nodes
    }

    fn conclude(&mut self, next: &mut dyn Sink) {
        self.settle(false, next);
        self.state = State::Stopped;
        if self.fault.is_none() {
            self.writer.close_all(next);
        }
    }

    /// Makes the visits that waited to learn whether `more` comes: a node, rather than an end tag.
    #[inline]
    pub(super) fn settle(&mut self, more: bool, next: &mut dyn Sink) {
        if self.state == State::Entered {
            let is_element = matches!(self.input.kind(), InputKind::Element(_));
            self.state =
                match self.visit(if more && is_element { Position::NotLeaf } else { Position::Leaf }, next) {
                    Movement::Stop => State::Stopped,
                    Movement::DeepCopy => self.start_deep_copy(is_element, next),
                    Movement::Skip if is_element => State::Passing { depth: 1, copies: false },
                    _ if is_element => State::Moving,
                    _ => State::Left,
                };
        }
        if self.state == State::Left {
            let movement = self.visit(if more { Position::NotLast } else { Position::Last }, next);
            self.state = if movement == Movement::Stop { State::Stopped } else { State::Moving };
            self.input.leave();
        }
    }

    fn start_deep_copy(&mut self, is_element: bool, next: &mut dyn Sink) -> State {
        self.input.copy(None, next);
        self.writer.nodes += 1;
        if !is_element {
            return State::Left;
        }
        for (kind, text) in self.ignored.held() {
            kind.send(text, next);
            self.writer.nodes += 1;
        }
        State::Passing { depth: 1, copies: true }
    }

    /// Fires rules until one leaves the current node or turns round on it. After a fault, `Stop`.
    fn visit(&mut self, position: Position, next: &mut dyn Sink) -> Movement {
        self.fire(position, next).unwrap_or_else(|fault| {
            self.fault = Some(fault);
            Movement::Stop
        })
    }

    #[inline]
    fn fire(&mut self, position: Position, next: &mut dyn Sink) -> Result<Movement, Diagnostic> {
        let transducer = &*self.transducer;
        let direction = transducer.modes[self.mode].direction;
        // Nothing but the mode changes during a visit, so one that outlasts the modes has met one twice.
        for _ in 0..transducer.modes.len() {
            let rule =
                &transducer.rules[self.choose(self.mode, position).ok_or_else(|| self.no_rule(position))?];
            for action in &rule.actions {
                self.writer.perform(action, (&self.input, &self.arguments), &transducer.source, next)?;
            }
            self.mode = rule.mode;
            if rule.movement != Movement::Stay || transducer.modes[rule.mode].direction != direction {
                return Ok(rule.movement);
            }
        }
        Err(loops::describe(
            transducer,
            &loops::ring(transducer, self.mode, |mode| self.choose(mode, position)),
        ))
    }

    #[inline]
    fn choose(&self, mode: usize, position: Position) -> Option<usize> {
        let mode = &self.transducer.modes[mode];
        Some(
            mode.find(self.input.kind(), position, |pattern| pattern.matches(&self.input, &self.arguments))?
                .rule,
        )
    }

    #[cold]
    fn no_rule(&self, position: Position) -> Diagnostic {
        let (mode, kind, position) = (&self.transducer.modes[self.mode], self.input.kind(), position.word());
        let (file, name, path) = (self.transducer.source.name(), &mode.name, self.input.path());
        let fault = Diagnostic::fatal(
            Code::SxtNoRule,
            format!("no rule of {file} matches {path} in the mode `{name}`"),
        )
        .with_hint(format!("add a rule with match=\"{kind}\" mode=\"{name}\" pos=\"{position}\""));
        match mode.candidates().map(|candidate| candidate.rule).min() {
            Some(rule) => fault.with_related(self.transducer.place(rule), "the first rule of that mode"),
            None => fault,
        }
    }
}
