//! A transducer at work. Each visit waits for one more event, which tells whether the node has a child, or
//! a sibling to its right.

use std::ops::Range;
use std::rc::Rc;

use super::ignored::Ignored;
use super::input::{InputKind, InputPath};
use super::loops;
use super::rules::{Movement, NodePosition, Transducer};
use super::writer::ResultWriter;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Name, Sink, is_space};
use crate::engine::xml::XmlReader;

#[derive(Clone, Copy, PartialEq, Eq)]
enum RunState {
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
    transducer: Rc<Transducer>,
    arguments: Vec<String>,
    state: RunState,
    input: InputPath,
    writer: ResultWriter,
    ignored: Ignored,
    /// Whether the latest event changed the current node.
    has_moved: bool,
    mode: usize,
    /// Where the current node starts or ends, if a reader drives the run.
    span: Range<usize>,
    fault: Option<Diagnostic>,
}

impl Run {
    pub(crate) fn new(transducer: Rc<Transducer>) -> Self {
        let arguments = transducer.parameters.iter().map(|(_, default)| default.clone()).collect();
        let (ignored, state) = (Ignored::new(&transducer), RunState::Moving);
        let (input, writer, has_moved, mode, span, fault) = Default::default();
        Run { transducer, arguments, state, input, writer, ignored, has_moved, mode, span, fault }
    }

    /// Does nothing if the transducer has no such parameter.
    pub(crate) fn set_parameter(&mut self, name: &str, value: &str) {
        if let Some(index) = self.transducer.parameters.iter().position(|(declared, _)| declared == name) {
            value.clone_into(&mut self.arguments[index]);
        }
    }

    /// The sink for the input, which sends the result on to `next`. A fault is kept until [`Run::finish`].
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
        self.end_input(next);
        self.fault.take().map_or(Ok(false), |fault| Err(fault.at(reader.place(self.span.clone()))))
    }

    /// Makes the visits that waited for the end of the input, and closes what is open in the result.
    pub(crate) fn finish(&mut self, next: &mut dyn Sink) -> Result<(), Diagnostic> {
        self.end_input(next);
        let Some(mut fault) = self.fault.take() else { return Ok(()) };
        fault.0.place = fault.0.related.pop().map(|(place, _)| place);
        Err(fault)
    }

    /// Whether a rule has said `stop`, or a fault has come up, so that no more input is wanted.
    pub(crate) fn is_stopped(&self) -> bool {
        self.state == RunState::Stopped
    }

    /// How many nodes the result has so far, not counting attributes.
    pub(crate) fn nodes(&self) -> usize {
        self.writer.nodes
    }

    fn end_input(&mut self, next: &mut dyn Sink) {
        self.make_waiting_visits(false, next);
        self.state = RunState::Stopped;
        if self.fault.is_none() {
            self.writer.close_all(next);
        }
    }

    /// Makes the visits that waited to learn whether `more` comes: a node, rather than an end tag.
    #[inline]
    fn make_waiting_visits(&mut self, more: bool, next: &mut dyn Sink) {
        if self.state == RunState::Entered {
            let is_element = matches!(self.input.kind(), InputKind::Element(_));
            self.state = match self
                .visit(if more && is_element { NodePosition::NotLeaf } else { NodePosition::Leaf }, next)
            {
                Movement::Stop => RunState::Stopped,
                Movement::DeepCopy => self.start_deep_copy(is_element, next),
                Movement::Skip if is_element => RunState::Passing { depth: 1, copies: false },
                _ if is_element => RunState::Moving,
                _ => RunState::Left,
            };
        }
        if self.state == RunState::Left {
            let movement = self.visit(if more { NodePosition::NotLast } else { NodePosition::Last }, next);
            self.state = if movement == Movement::Stop { RunState::Stopped } else { RunState::Moving };
            self.input.leave();
        }
    }

    fn start_deep_copy(&mut self, is_element: bool, next: &mut dyn Sink) -> RunState {
        self.input.copy(None, next);
        self.writer.nodes += 1;
        if !is_element {
            return RunState::Left;
        }
        for (kind, text) in self.ignored.held() {
            kind.send(text, next);
            self.writer.nodes += 1;
        }
        RunState::Passing { depth: 1, copies: true }
    }

    /// Applies rules until one leaves the current node or changes direction. Gives its movement, or `Stop` after a fault.
    fn visit(&mut self, position: NodePosition, next: &mut dyn Sink) -> Movement {
        self.apply_rules(position, next).unwrap_or_else(|fault| {
            self.fault = Some(fault);
            Movement::Stop
        })
    }

    #[inline]
    fn apply_rules(&mut self, position: NodePosition, next: &mut dyn Sink) -> Result<Movement, Diagnostic> {
        let transducer = &*self.transducer;
        let direction = transducer.modes[self.mode].direction;
        // Only the mode changes during a visit, so a visit with more rules than there are modes is in a cycle.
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
            &loops::cycle(transducer, self.mode, |mode| self.choose(mode, position)),
        ))
    }

    #[inline]
    fn choose(&self, mode: usize, position: NodePosition) -> Option<usize> {
        let mode = &self.transducer.modes[mode];
        Some(
            mode.find(self.input.kind(), position, |pattern| pattern.matches(&self.input, &self.arguments))?
                .rule,
        )
    }

    #[cold]
    fn no_rule(&self, position: NodePosition) -> Diagnostic {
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

/// Turns events into the nodes that a run visits: it joins pieces of text, and passes over ignored nodes.
struct Feed<'a> {
    run: &'a mut Run,
    next: &'a mut dyn Sink,
}

impl Feed<'_> {
    /// Takes an element's start, a comment, a processing instruction or a piece of text.
    #[inline]
    fn node(&mut self, kind: InputKind, text: &str) {
        if matches!(self.run.state, RunState::Moving | RunState::Entered | RunState::Left) {
            if kind == InputKind::Text
                && self.run.state == RunState::Entered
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
            self.run.make_waiting_visits(true, self.next);
        }
        match &mut self.run.state {
            RunState::Passing { depth, copies } => {
                *depth += usize::from(matches!(kind, InputKind::Element(_)));
                if *copies {
                    kind.send(text, self.next);
                    self.run.writer.nodes += 1;
                }
            }
            RunState::Stopped => {}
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
        (self.run.state, self.run.has_moved) = (RunState::Entered, true);
    }

    fn is_in_start_tag(&self) -> bool {
        self.run.state == RunState::Entered && matches!(self.run.input.kind(), InputKind::Element(_))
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
        matches!(self.run.state, RunState::Passing { copies: true, .. })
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
        self.run.make_waiting_visits(false, self.next);
        self.run.ignored.clear();
        if self.is_copying() {
            self.next.end_element();
        }
        match &mut self.run.state {
            RunState::Passing { depth: depth @ 2.., .. } => *depth -= 1,
            RunState::Stopped => {}
            _ => (self.run.state, self.run.has_moved) = (RunState::Left, true),
        }
    }

    fn is_closed(&self) -> bool {
        self.run.is_stopped() || self.next.is_closed()
    }
}
