//! The instruction loop. It keeps its calls on a stack of its own, so it can stop after any node and go on later.

use std::rc::Rc;

use super::messages;
use super::stacks::{Bound, Callee, Control};
use super::state::{Env, Stage};
use crate::engine::program::{Body, NameOf, Op};
use crate::engine::tree::{Demand, Forest, Name, NodeId, NodeKind, Stream, Target, Text};
use crate::engine::xpath::{Focus, Level, Value};

/// A target as the machine needs it.
pub(super) trait Output: Target {
    /// Whether this output is the style's final result, on its way to a writer.
    const IS_FINAL: bool = false;

    /// The node that is being appended to, if the output is a tree.
    fn open_node(&self) -> Option<NodeId> {
        None
    }

    /// Leaves the element just started for `content` to fill later. Only asked of a tree.
    fn leave_unstarted(&mut self, _stage: &Stage, _forest: &mut Forest, _content: Bound<Env>) {}
}

impl Output for Stream<'_> {
    const IS_FINAL: bool = true;
}

/// Why a stretch of instructions ended.
pub(super) enum Transfer {
    /// To the next instruction.
    Next,
    Jump(usize),
    /// A node is complete enough to be read. The machine goes on at this instruction.
    Made(usize),
    Call(Callee<Env>),
    /// A loop is on the stack, and takes over.
    Loop,
    Return,
    /// The content that this machine was started for has ended, or the run has failed.
    Finish,
}

/// The place of the instruction that is running, with what its expressions are evaluated in.
#[derive(Clone, Copy)]
pub(super) struct Instruction<'a> {
    pub(super) body: &'a Rc<Body<Env>>,
    pub(super) pc: usize,
    pub(super) env: &'a Env,
    pub(super) focus: Focus,
}

impl Instruction<'_> {
    /// Whether its template has nothing more to do after it.
    #[inline(always)]
    pub(super) fn is_tail(self) -> bool {
        matches!(self.body.ops[self.pc + 1], Op::Return)
    }
}

pub(super) struct Machine<'a, O> {
    pub(super) stage: &'a Stage,
    pub(super) forest: &'a mut Forest,
    pub(super) output: &'a mut O,
    pub(super) levels: &'a mut Vec<Level>,
    pub(super) arguments: &'a mut Vec<(Name, Value)>,
    pub(super) demand: Demand,
    /// Elements started in this run and not yet ended.
    pub(super) open: usize,
}

impl<O: Output> Machine<'_, O> {
    /// Runs from the top of the stack until the reader has what it asked for. Returns true if it reached the end.
    pub(super) fn run(&mut self, controls: &mut Vec<Control<Env>>) -> bool {
        let mut next = None;
        while !self.output.is_closed()
            && let Some(mut at) = next.take().or_else(|| self.unwind(controls))
        {
            let is_direct = self.may_run_directly(&at.frame);
            match if is_direct { self.run_directly(&at) } else { self.stretch(&mut at) } {
                Transfer::Call(callee) => {
                    self.put_aside(controls, at);
                    next = Some(callee.into());
                }
                Transfer::Loop => self.enter_loop(controls, at),
                Transfer::Made(_) => {
                    self.put_aside(controls, at);
                    return self.has_ended(controls);
                }
                Transfer::Finish => {
                    self.stage.recycle(at.frame);
                    return true;
                }
                _ => self.stage.recycle(at.frame),
            }
        }
        true
    }

    #[inline(always)]
    fn put_aside(&self, controls: &mut Vec<Control<Env>>, at: Bound<Env>) {
        if matches!(at.body.ops[at.pc], Op::Return) {
            self.stage.recycle(at.frame)
        } else {
            controls.push(Control::Resume(at))
        }
    }

    /// Ends the run if only its end is left, so that the reader need not resume the machine just to learn that.
    #[inline]
    fn has_ended(&self, controls: &mut Vec<Control<Env>>) -> bool {
        let is_end = |at: &Bound<Env>| match at.body.ops[at.pc] {
            Op::EndElement => true,
            Op::EndCopy => self.forest.kind(at.frame.focus.node) == NodeKind::Element,
            _ => false,
        };
        if matches!(&controls[..], [Control::Resume(at)] if is_end(at))
            && let Some(Control::Resume(at)) = controls.pop()
        {
            self.stage.recycle(at.frame);
        }
        controls.is_empty()
    }

    /// Runs instructions while they stay in one frame, and leaves `at` on the one that comes next.
    #[inline(always)]
    fn stretch(&mut self, at: &mut Bound<Env>) -> Transfer {
        loop {
            let transfer = self.execute(Instruction {
                body: &at.body,
                pc: at.pc,
                env: &at.frame,
                focus: at.frame.focus,
            });
            if self.forest.has_failed() {
                self.blame(&at.body, at.pc);
                return Transfer::Finish;
            }
            match transfer {
                Transfer::Next => at.pc += 1,
                Transfer::Jump(to) => at.pc = to,
                Transfer::Made(to) if self.demand == Demand::Everything => at.pc = to,
                Transfer::Made(to) => {
                    at.pc = to;
                    return transfer;
                }
                Transfer::Call(_) => {
                    at.pc += 1;
                    return transfer;
                }
                _ => return transfer,
            }
        }
    }

    /// If the run's fault has no place yet, gives it the place of an instruction.
    #[cold]
    pub(super) fn blame(&mut self, body: &Body<Env>, pc: usize) {
        if let (Some(fault), Some(source)) = (self.forest.fault_mut(), body.sources.get(pc)) {
            *fault = fault.clone().or_at(|| source.place());
        }
    }

    #[inline(always)]
    pub(super) fn execute(&mut self, at: Instruction<'_>) -> Transfer {
        let Instruction { env, focus, .. } = at;
        match &at.body.ops[at.pc] {
            Op::Text { text, raw } => self.write(env, text, *raw),
            Op::ValueOf { value, raw } => {
                let text = value(self.forest, env, focus);
                self.write(env, &text, *raw)
            }
            Op::Element { name, namespaces, end } => self.element(at, name, namespaces, *end),
            Op::Copy { end } => self.copy(at, *end),
            Op::CopyNamespaces => {
                self.forest.copy_namespaces(focus.node, self.output);
                Transfer::Next
            }
            Op::EndCopy if self.forest.kind(focus.node) != NodeKind::Element => Transfer::Next,
            Op::EndElement | Op::EndCopy => self.end_element(),
            Op::CopyOf(value) => self.copy_value(at, value),
            Op::CopyNodes(selection) => self.copy_nodes(at, selection),
            Op::Attribute { name, value } => {
                if let Some(name) = self.name(at, name) {
                    let value = value(self.forest, env, focus);
                    self.output.attribute(self.forest, name, &value);
                }
                Transfer::Next
            }
            Op::EndAttributes if self.demand == Demand::Attributes => Transfer::Made(at.pc + 1),
            Op::EndAttributes => Transfer::Next,
            Op::AttributeSet(name) => self.call_attribute_set(at, *name),
            Op::Comment(text) => {
                let text = text(self.forest, env, focus);
                self.output.comment(self.forest, &text);
                Transfer::Made(at.pc + 1)
            }
            Op::ProcessingInstruction { target, data } => {
                let Some(target) = self.name(at, target) else { return Transfer::Next };
                let data = data(self.forest, env, focus);
                self.output.processing_instruction(self.forest, target, &data);
                Transfer::Made(at.pc + 1)
            }
            Op::Jump(to) => Transfer::Jump(*to),
            Op::JumpUnless { test, .. } if test.holds(self.forest, env, focus) => Transfer::Next,
            Op::JumpUnless { to, .. } => Transfer::Jump(*to),
            Op::Call { name, arguments, language } => self.call_named(at, *name, arguments, language),
            Op::Apply { selection, mode, arguments, .. } => {
                match selection.nodes.only(self.forest, env, focus) {
                    Some(None) => Transfer::Next,
                    Some(Some(node)) => self
                        .apply_to_one(at, node, &selection.language, *mode, arguments)
                        .map_or(Transfer::Next, Transfer::Call),
                    None => Transfer::Loop,
                }
            }
            Op::ForEach { .. } => Transfer::Loop,
            Op::ApplyImports => self.apply_imports(at),
            Op::Return => Transfer::Return,
            rare => self.execute_rare(at, rare),
        }
    }

    #[cold]
    fn execute_rare(&mut self, at: Instruction<'_>, op: &Op<Env>) -> Transfer {
        match (op, &self.stage.observer) {
            (Op::Message(message), _) => {
                messages::send(message, self.forest, at.env, at.focus, &at.body.sources[at.pc])
            }
            (Op::Fail(fault), _) => self.forest.fail(fault.clone()),
            (_, Some(observer)) => observer.reached(&at.body.sources[at.pc]),
            _ => {}
        }
        Transfer::Next
    }

    #[inline(always)]
    pub(super) fn write(&mut self, env: &Env, text: &Text, raw: bool) -> Transfer {
        self.announce_writer(env);
        self.output.text(self.forest, text, raw);
        Transfer::Next
    }

    #[inline(always)]
    pub(super) fn announce_writer(&mut self, env: &Env) {
        if O::IS_FINAL
            && let Some(observer) = &self.stage.observer
        {
            observer.writes(self.forest, env);
        }
    }

    #[inline(always)]
    fn name(&mut self, at: Instruction<'_>, name: &NameOf<Env>) -> Option<Name> {
        match name {
            NameOf::Constant(name) => Some(*name),
            NameOf::Computed(name) => name(self.forest, at.env, at.focus),
        }
    }

    #[inline(always)]
    fn element(
        &mut self,
        at: Instruction<'_>,
        name: &NameOf<Env>,
        namespaces: &[(Name, Text)],
        end: usize,
    ) -> Transfer {
        let Some(name) = self.name(at, name) else { return Transfer::Jump(end + 1) };
        self.announce_writer(at.env);
        self.output.start_element(self.forest, name);
        for (prefix, uri) in namespaces {
            self.output.namespace(self.forest, *prefix, uri);
        }
        self.fill(at, end)
    }

    #[inline(always)]
    fn copy(&mut self, at: Instruction<'_>, end: usize) -> Transfer {
        let node = at.focus.node;
        self.forest.copy_shallow(node, self.output);
        match self.forest.kind(node) {
            NodeKind::Root => Transfer::Next,
            NodeKind::Element => self.fill(at, end),
            NodeKind::Comment | NodeKind::ProcessingInstruction => Transfer::Made(end + 1),
            NodeKind::Text | NodeKind::Attribute | NodeKind::Namespace => Transfer::Jump(end + 1),
        }
    }

    /// Goes into the content of the element just started, or leaves it for when somebody reads it.
    #[inline(always)]
    fn fill(&mut self, at: Instruction<'_>, end: usize) -> Transfer {
        if end == at.pc + 1 {
            self.output.end_element(self.forest);
        } else if self.demand == Demand::Everything {
            self.open += 1;
            return Transfer::Next;
        } else {
            let content = Bound { body: Rc::clone(at.body), pc: at.pc + 1, frame: Rc::clone(at.env) };
            self.output.leave_unstarted(self.stage, self.forest, content);
        }
        Transfer::Made(end + 1)
    }

    #[inline(always)]
    pub(super) fn end_element(&mut self) -> Transfer {
        let Some(open) = self.open.checked_sub(1) else { return Transfer::Finish };
        self.open = open;
        self.output.end_element(self.forest);
        Transfer::Next
    }
}
