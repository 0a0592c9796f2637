//! `apply-templates`, `for-each` and lazy copies: loops that find their nodes one at a time.

use std::rc::Rc;

use super::cycles::link;
use super::machine::{Instruction, Machine, Output, Transfer};
use super::slot::Slot;
use super::sort;
use super::stacks::{Bound, Callee, Control, Cursor, Loop, NodeSource, Switch};
use super::state::Env;
use crate::engine::program::{Op, Selection};
use crate::engine::tree::Demand;
use crate::engine::xpath::{Focus, Fun, Nodes, Value};

impl<O: Output> Machine<'_, O> {
    /// Puts the loop of the instruction `at` on the stack.
    pub(super) fn enter_loop(&mut self, controls: &mut Vec<Control<Env>>, at: Bound<Env>) {
        let (env, arguments) = (&at.frame, self.arguments.len());
        let (selection, needs_size) = match &at.body.ops[at.pc] {
            Op::Apply { selection, mode, arguments, .. } => {
                self.pass(env, env.focus, arguments);
                (selection, self.stage.program.sizes.is_asked_in(mode.resolve(env.rule.mode)))
            }
            Op::ForEach { selection, needs_size, .. } => (selection, *needs_size),
            Op::CopyNodes(selection) => (selection, false),
            _ => return,
        };
        let language = Switch::evaluate(self.forest, env, &selection.language);
        let cursor = self.open_cursor(env, env.focus, selection, needs_size, language);
        if self.forest.has_failed() {
            self.blame(&at.body, at.pc);
        }
        controls.push(Control::Loop(Loop { at, cursor, language, arguments }));
    }

    #[inline]
    pub(super) fn open_cursor(
        &mut self,
        env: &Env,
        focus: Focus,
        selection: &Selection<Env>,
        needs_size: bool,
        language: Switch,
    ) -> Cursor {
        let base = self.levels.len();
        Cursor::new(match &selection.nodes {
            nodes if !selection.sort.is_empty() => {
                let nodes = nodes.set(self.forest, env, focus);
                NodeSource::Listed(sort::sorted(self.forest, env, nodes, &selection.sort, language))
            }
            Nodes::Path(path) if !needs_size => match path.begin(self.forest, env, focus, self.levels) {
                Ok(()) => NodeSource::Walk(base),
                Err(nodes) => NodeSource::Listed(nodes),
            },
            Nodes::Kept { .. } if !needs_size => NodeSource::Kept,
            nodes => NodeSource::Listed(nodes.set(self.forest, env, focus)),
        })
    }

    /// What runs next, now that a frame has ended: the next turn of a loop, or a caller.
    #[inline(always)]
    pub(super) fn unwind(&mut self, controls: &mut Vec<Control<Env>>) -> Option<Bound<Env>> {
        loop {
            let mut turn = None;
            if let Control::Loop(current) = controls.last_mut()? {
                let pc = current.start();
                turn = self.next_turn(current).map(|Callee { body, frame }| Bound { body, pc, frame });
                if self.forest.has_failed() {
                    self.blame(&current.at.body, current.at.pc);
                    return None;
                }
                if turn.is_some() && !current.is_in_tail() {
                    return turn;
                }
            }
            let spent = match controls.pop()? {
                Control::Resume(at) => return Some(at),
                Control::Loop(spent) => spent,
            };
            self.arguments.truncate(spent.arguments);
            let pc = spent.end();
            if !matches!(spent.at.body.ops[pc], Op::Return) {
                return Some(Bound { pc, ..spent.at });
            }
            self.stage.recycle(spent.at.frame);
            if turn.is_some() {
                return turn;
            }
        }
    }

    /// The code for the next node that has any.
    #[inline(never)]
    fn next_turn(&mut self, current: &mut Loop<Env>) -> Option<Callee<Env>> {
        loop {
            let focus = current.next(self.forest, self.levels)?;
            if let Some(turn) = self.turn(current, focus, current.is_in_tail()) {
                return Some(turn);
            }
        }
    }

    /// The code to run for one node, or `None` if the node has already been handled.
    #[inline(always)]
    fn turn(&mut self, current: &Loop<Env>, focus: Focus, is_tail: bool) -> Option<Callee<Env>> {
        let Bound { body, pc, frame: env } = &current.at;
        let language = current.language.for_node(self.forest, env, focus.node);
        match &body.ops[*pc] {
            Op::Apply { mode, .. } => {
                self.apply(env, focus, mode.resolve(env.rule.mode), language, current.arguments, is_tail)
            }
            Op::ForEach { slots, .. } => Some(Callee {
                body: Rc::clone(body),
                frame: self.stage.inner_frame(env, focus, language, *slots),
            }),
            _ => {
                let mut frame = self.stage.frame(env, focus, |_| {});
                link(self.stage, self.forest, env, &mut frame, false);
                Some(Callee { body: Rc::clone(&self.stage.builtins.copy), frame })
            }
        }
    }

    pub(super) fn copy_nodes(&mut self, at: Instruction<'_>, selection: &Selection<Env>) -> Transfer {
        if self.demand != Demand::Everything {
            return Transfer::Loop;
        }
        self.announce_writer(at.env);
        let output = &mut *self.output;
        selection.nodes.each(self.forest, at.env, at.focus, &mut |forest, node| {
            forest.copy(node, output);
            output.is_closed()
        });
        Transfer::Next
    }

    pub(super) fn copy_value(&mut self, at: Instruction<'_>, value: &Fun<Env, Value>) -> Transfer {
        let env = at.env;
        match value(self.forest, env, env.focus) {
            nodes @ Value::Nodes(_) => {
                let frame = self.stage.frame(env, env.focus, |frame| frame.slots.push(Slot::passed(nodes)));
                Transfer::Call(Callee { body: Rc::clone(&self.stage.builtins.copy_argument), frame })
            }
            other => {
                let text = other.string(self.forest);
                self.write(env, &text, false)
            }
        }
    }
}
