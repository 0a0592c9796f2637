//! The fast path of the machine, for code whose whole result is wanted at once.
//!
//! Such code never stops halfway, so its calls can wait on the native stack, and a template that keeps nothing in a
//! frame runs without one. A call that is deep enough to be watched for cycles goes back to the plain loop in
//! `machine`. Both run the same bytecode and give the same result.

use std::rc::Rc;

use super::cycles::{FIRST_ANCHOR, watch_if_deep};
use super::machine::{Instruction, Machine, Output, Transfer};
use super::stacks::{Bound, Callee, Cursor, NodeSource, Switch};
use super::state::{CurrentRule, Depth, Env, Frame, own};
use crate::engine::program::{Argument, Body, LanguageChoice, Op, RuleTable, Selection, Template};
use crate::engine::tree::{Demand, Name};
use crate::engine::xpath::{Focus, NodeSet};
use crate::lang::Language;
use crate::limits::with_stack;

/// What a running template would read from its frame.
#[derive(Clone, Copy)]
struct Context<'c> {
    /// The template's own frame, or else any frame that has the same language.
    env: &'c Env,
    /// The templates of that language.
    table: &'c RuleTable<Env>,
    focus: Focus,
    rule: CurrentRule,
}

impl<'c> Context<'c> {
    fn of(env: &'c Env) -> Self {
        Context { env, table: env.stage.program.table(env.language), focus: env.focus, rule: env.rule }
    }
}

impl<O: Output> Machine<'_, O> {
    #[inline]
    pub(super) fn may_run_directly(&self, frame: &Frame) -> bool {
        self.demand == Demand::Everything
            && self.stage.has_fast_path
            && frame.lineage.depth.calls < FIRST_ANCHOR
    }

    /// Runs the code at `at` to its end, in its own frame.
    pub(super) fn run_directly(&mut self, at: &Bound<Env>) -> Transfer {
        let returned = self.run_code(&at.body, at.pc, &Context::of(&at.frame), at.frame.lineage.depth);
        if returned { Transfer::Return } else { Transfer::Finish }
    }

    /// Runs instructions up to a `Return`. Like the functions below, it gives false if the machine is to stop.
    fn run_code(&mut self, body: &Rc<Body<Env>>, mut pc: usize, context: &Context<'_>, depth: Depth) -> bool {
        let ops = &body.ops[..];
        loop {
            let at = Instruction { body, pc, env: context.env, focus: context.focus };
            let go_on = |goes_on| if goes_on { Transfer::Next } else { Transfer::Finish };
            let transfer = match &ops[pc] {
                Op::Call { name, arguments, language } => {
                    go_on(self.call_directly(context, *name, arguments, language, depth.below(at.is_tail())))
                }
                Op::Apply { selection, mode, arguments } => {
                    let mode = mode.resolve(context.rule.mode);
                    go_on(self.apply_directly(context, selection, mode, arguments, depth, at.is_tail()))
                }
                Op::Return => return true,
                op => self.execute(op, at),
            };
            if self.forest.has_failed() {
                self.blame(body, pc);
                return false;
            }
            pc = match transfer {
                Transfer::Next => pc + 1,
                Transfer::Jump(to) | Transfer::Made(to) => to,
                Transfer::Finish => return false,
                other => match self.follow(other, at) {
                    Some(next) => next,
                    None => return false,
                },
            };
        }
    }

    /// Runs the call or the `for-each` that an instruction has begun, and gives the next instruction's address.
    #[inline(never)]
    fn follow(&mut self, transfer: Transfer, at: Instruction<'_>) -> Option<usize> {
        let (goes_on, next) = match (transfer, &at.body.ops[at.pc]) {
            (Transfer::Call(callee), _) => (self.run_callee(callee), at.pc + 1),
            (_, Op::ForEach { selection, slots, needs_size, end }) => {
                (with_stack(|| self.loop_directly(at, selection, *slots, *needs_size)), *end)
            }
            _ => unreachable!("no other instruction begins a loop when everything is wanted"),
        };
        self.blame(at.body, at.pc);
        goes_on.then_some(next)
    }

    fn loop_directly(
        &mut self,
        at: Instruction<'_>,
        selection: &Selection<Env>,
        slots: usize,
        needs_size: bool,
    ) -> bool {
        let language = Switch::evaluate(self.forest, at.env, &selection.language);
        let mut cursor = self.open_cursor(at.env, at.focus, selection, needs_size, language);
        while let Some(focus) = cursor.next(&selection.nodes, self.forest, at.env, self.levels) {
            let language = language.for_node(self.forest, at.env, focus.node);
            let frame = self.stage.inner_frame(at.env, focus, language, slots);
            let goes_on = !self.output.is_closed()
                && self.run_code(at.body, at.pc + 1, &Context::of(&frame), frame.lineage.depth);
            self.stage.recycle(frame);
            if !goes_on {
                return false;
            }
        }
        !self.forest.has_failed()
    }

    /// Runs a call that has a frame, on whichever path its depth allows.
    fn run_callee(&mut self, Callee { body, frame }: Callee<Env>) -> bool {
        if frame.lineage.depth.calls >= FIRST_ANCHOR {
            let mut stacks = self.stage.stacks(self.forest, Bound { body, pc: 0, frame });
            self.run(&mut stacks.controls);
            self.stage.spare(self.forest, stacks);
            return !self.forest.has_failed() && !self.output.is_closed();
        }
        let goes_on = self.run_code(&body, 0, &Context::of(&frame), frame.lineage.depth);
        self.stage.recycle(frame);
        goes_on
    }

    /// A frame that holds what `context` says.
    #[inline]
    fn frame_for(&self, context: &Context<'_>, language: Language, depth: Depth) -> Env {
        self.stage.frame(context.env, context.focus, |frame| {
            (frame.language, frame.rule, frame.lineage.depth) = (language, context.rule, depth);
        })
    }

    #[inline(always)]
    fn call_directly(
        &mut self,
        context: &Context<'_>,
        name: Name,
        arguments: &[Argument<Env>],
        choice: &LanguageChoice<Env>,
        depth: Depth,
    ) -> bool {
        if let LanguageChoice::Inherited = choice
            && let Some(body) = context.table.named(name).and_then(|template| frameless(template, depth))
        {
            return !self.output.is_closed() && self.run_code(body, 0, context, depth);
        }
        self.call_with_frame(context, name, arguments, choice, depth)
    }

    #[inline(never)]
    fn call_with_frame(
        &mut self,
        context: &Context<'_>,
        name: Name,
        arguments: &[Argument<Env>],
        choice: &LanguageChoice<Env>,
        depth: Depth,
    ) -> bool {
        let Context { env, focus, .. } = *context;
        let language = Switch::evaluate(self.forest, env, choice).for_node(self.forest, env, focus.node);
        let Some(template) = self.named(name, language) else { return false };
        let mut frame = self.frame_for(context, language, depth);
        let body = self.prepare_call(own(&mut frame), template, arguments, env);
        self.begin_with_frame(context, Callee { body, frame })
    }

    fn begin_with_frame(&mut self, caller: &Context<'_>, mut callee: Callee<Env>) -> bool {
        watch_if_deep(self.stage, self.forest, caller.env, own(&mut callee.frame));
        !self.forest.has_failed() && !self.output.is_closed() && self.run_callee(callee)
    }

    #[inline(always)]
    fn apply_directly(
        &mut self,
        context: &Context<'_>,
        selection: &Selection<Env>,
        mode: Option<Name>,
        arguments: &[Argument<Env>],
        depth: Depth,
        is_tail: bool,
    ) -> bool {
        let simple_path = selection.simple_path.filter(|_| !self.stage.program.needs_size(mode));
        let (Some(path), []) = (simple_path, arguments) else {
            return self.apply_to_selection(context, selection, mode, arguments, depth, is_tail);
        };
        let Some(node) = path.first(self.forest, context.focus.node) else { return true };
        let (mut focus, no_arguments) = (Focus::on(node), self.arguments.len());
        if path.is_last(self.forest, node) {
            return self.apply_to(context, focus, mode, no_arguments, depth.below(is_tail));
        }
        while self.apply_to(context, focus, mode, no_arguments, depth.below(false)) {
            let Some(node) = path.next(self.forest, focus.node) else { return true };
            focus = Focus { node, position: focus.position + 1, size: 0 };
        }
        false
    }

    #[inline(never)]
    fn apply_to_selection(
        &mut self,
        context: &Context<'_>,
        selection: &Selection<Env>,
        mode: Option<Name>,
        arguments: &[Argument<Env>],
        depth: Depth,
        is_tail: bool,
    ) -> bool {
        let Context { env, focus, .. } = *context;
        let only = selection.nodes.only(self.forest, env, focus);
        if only == Some(None) {
            return true;
        }
        let base = self.arguments.len();
        self.pass(env, focus, arguments);
        let language = Switch::evaluate(self.forest, env, &selection.language);
        let mut cursor = match only {
            Some(node) => Cursor::new(NodeSource::Listed(NodeSet::AtMostOne(node))),
            None => self.open_cursor(env, focus, selection, self.stage.program.needs_size(mode), language),
        };
        let mut goes_on = true;
        while goes_on && let Some(focus) = cursor.next(&selection.nodes, self.forest, env, self.levels) {
            let depth = depth.below(is_tail && cursor.has_given_all());
            goes_on = match language.for_node(self.forest, env, focus.node) {
                same if same == env.language => self.apply_to(context, focus, mode, base, depth),
                other => {
                    let frame = self.frame_for(context, other, depth);
                    let goes_on = self.apply_to(&Context::of(&frame), focus, mode, base, depth);
                    self.stage.recycle(frame);
                    goes_on
                }
            };
        }
        self.arguments.truncate(base);
        goes_on
    }

    /// Runs the best rule for a node, with the parameters on the stack from `arguments` on.
    fn apply_to(
        &mut self,
        caller: &Context<'_>,
        focus: Focus,
        mode: Option<Name>,
        arguments: usize,
        depth: Depth,
    ) -> bool {
        let (Context { env, table, .. }, node) = (*caller, focus.node);
        let candidates = table.candidates(mode, self.forest.kind(node), self.forest.name(node));
        let rule = candidates.iter().find(|rule| rule.pattern.matches(self.forest, env, node));
        if self.forest.has_failed() || self.output.is_closed() {
            return false;
        }
        if rule.is_none() && self.write_if_only_text(env, table, mode, node) {
            return true;
        }
        let context = Context { env, table, focus, rule: CurrentRule::of(mode, rule) };
        let frameless_body = match rule {
            Some(rule) => frameless(&rule.template, depth),
            None if depth.calls < FIRST_ANCHOR => self.stage.builtins.frameless_rule_for(self.forest, node),
            None => None,
        };
        if let Some(body) = frameless_body {
            return self.run_code(body, 0, &context, depth);
        }
        let mut frame = self.frame_for(&context, env.language, depth);
        let body = self.prepare_rule(own(&mut frame), rule, arguments);
        self.begin_with_frame(caller, Callee { body, frame })
    }
}

/// The code of `template`, if a call at this depth can do without a frame.
#[inline(always)]
fn frameless(template: &Template<Env>, depth: Depth) -> Option<&Rc<Body<Env>>> {
    let procedure = &*template.procedure;
    (!procedure.needs_frame && depth.calls < FIRST_ANCHOR).then_some(&procedure.body)
}
