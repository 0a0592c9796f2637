//! The fast path of the machine, for code whose whole result is wanted at once.
//!
//! Such code never stops halfway, so its calls can wait on the native stack, and a template that keeps nothing in a
//! frame runs without one. Code that is deep enough for its calls to be watched for cycles goes back to the plain
//! loop in `machine`. Both run the same bytecode and give the same result.

use std::rc::Rc;

use super::cycles::FIRST_ANCHOR;
use super::machine::{Instruction, Machine, Output, Transfer};
use super::stacks::{Bound, Callee, Cursor, NodeSource, Switch};
use super::state::{CurrentRule, Env, Frame, own};
use crate::engine::program::{
    Argument, Body, LanguageChoice, ModeRules, NameOf, Op, Rule, RuleTable, Selection, Template,
};
use crate::engine::settings::LongLoop;
use crate::engine::tree::{Demand, Name, NodeId, NodeKind};
use crate::engine::xpath::{FastPath, Focus, NodeSet};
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
    #[inline]
    fn of(env: &'c Env) -> Self {
        Context { env, table: env.stage.program.table(env.language), focus: env.focus, rule: env.rule }
    }
}

/// An `apply-templates` under way.
struct Applying<'a> {
    rules: &'a ModeRules<Env>,
    mode: Option<Name>,
    /// Where its parameters start on the stack.
    arguments: usize,
    /// The depth of the rules that it calls.
    depth: u32,
}

/// Whether a template that is this many calls deep makes only calls that are not watched.
#[inline(always)]
fn is_shallow(depth: u32) -> bool {
    depth + 1 < FIRST_ANCHOR
}

/// The code of `template`, if a call at this depth can do without a frame.
#[inline(always)]
fn frameless(template: &Template<Env>, depth: u32) -> Option<&Rc<Body<Env>>> {
    let procedure = &*template.procedure;
    (!procedure.needs_frame && is_shallow(depth)).then_some(&procedure.body)
}

impl<O: Output> Machine<'_, O> {
    #[inline]
    pub(super) fn may_run_directly(&self, frame: &Frame) -> bool {
        self.demand == Demand::Everything && self.stage.has_fast_path && is_shallow(frame.lineage.calls)
    }

    /// Runs the code at `at` to its end, in its own frame.
    pub(super) fn run_directly(&mut self, at: &Bound<Env>) -> Transfer {
        let returned = self.run_code(&at.body, at.pc, &Context::of(&at.frame), at.frame.lineage.calls);
        if returned { Transfer::Return } else { Transfer::Finish }
    }

    /// Runs instructions up to a `Return`. Like the functions below, it gives false if the machine is to stop.
    fn run_code<'c>(
        &mut self,
        mut body: &'c Rc<Body<Env>>,
        mut pc: usize,
        context: &Context<'c>,
        mut depth: u32,
    ) -> bool {
        let mut ops = &body.ops[..];
        loop {
            let mut next = pc + 1;
            let goes_on = match &ops[pc] {
                Op::Return => return true,
                Op::EndAttributes => true,
                Op::Jump(to) => {
                    next = *to;
                    true
                }
                Op::JumpUnless { test, to } => {
                    if !test.holds(self.forest, context.env, context.focus) {
                        next = *to;
                    }
                    true
                }
                Op::Text { text, raw } => {
                    self.output.text(self.forest, text, *raw);
                    true
                }
                Op::ValueOf { value, raw } => {
                    let text = value(self.forest, context.env, context.focus);
                    self.output.text(self.forest, &text, *raw);
                    true
                }
                Op::Element { name: NameOf::Constant(name), namespaces, end } if namespaces.is_empty() => {
                    self.output.start_element(self.forest, *name);
                    if *end == next {
                        self.output.end_element(self.forest);
                        next += 1;
                    } else {
                        self.open += 1;
                    }
                    true
                }
                Op::Attribute { name: NameOf::Constant(name), value } => {
                    let value = value(self.forest, context.env, context.focus);
                    self.output.attribute(self.forest, *name, &value);
                    true
                }
                Op::EndElement => matches!(self.end_element(), Transfer::Next),
                Op::Call { name, arguments, language } => {
                    let template = context.table.named(*name).filter(|_| language.is_inherited());
                    match template.and_then(|template| frameless(template, depth + 1)) {
                        Some(callee) if matches!(ops[next], Op::Return) => {
                            (body, ops, next, depth) = (callee, &callee.ops, 0, depth + 1);
                            true
                        }
                        Some(callee) => {
                            self.run_code(callee, 0, context, depth + 1) && !self.output.is_closed()
                        }
                        None => self.call_with_frame(context, *name, arguments, language, depth + 1),
                    }
                }
                Op::Apply { selection, mode, arguments, fast_path } => {
                    let mode = mode.resolve(context.rule.mode);
                    match fast_path {
                        Some(path) => self.apply_along(path, context, mode, depth + 1),
                        None => self.apply_to_selection(context, selection, mode, arguments, depth + 1),
                    }
                }
                _ => self.run_other(body, pc, context).map(|address| next = address).is_some(),
            };
            if !goes_on || self.forest.has_failed() {
                self.blame(body, pc);
                return false;
            }
            pc = next;
        }
    }

    /// Runs one of the rarer instructions, and gives the address of the next.
    #[inline(never)]
    fn run_other(&mut self, body: &Rc<Body<Env>>, pc: usize, context: &Context<'_>) -> Option<usize> {
        let at = Instruction { body, pc, env: context.env, focus: context.focus };
        if let Op::ForEach { selection, slots, needs_size, end } = &body.ops[pc] {
            return with_stack(|| self.loop_directly(at, selection, *slots, *needs_size)).then_some(*end);
        }
        match self.execute(at) {
            Transfer::Next => Some(pc + 1),
            Transfer::Jump(to) | Transfer::Made(to) => Some(to),
            Transfer::Call(callee) => self.run_callee(callee).then_some(pc + 1),
            Transfer::Finish | Transfer::Return | Transfer::Loop => None,
        }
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
        let mut goes_on = true;
        while goes_on && let Some(focus) = cursor.next(&selection.nodes, self.forest, at.env, self.levels) {
            // A variable from outside the loop would keep the nodes that it gets in this turn.
            let is_scratch = self.is_long(focus) && at.env.is_settled() && self.begin_scratch();
            let language = language.for_node(self.forest, at.env, focus.node);
            let frame = self.stage.inner_frame(at.env, focus, language, slots);
            goes_on = self.run_code(at.body, at.pc + 1, &Context::of(&frame), frame.lineage.calls)
                && !self.output.is_closed();
            self.stage.recycle(frame);
            if is_scratch {
                self.forest.end_scratch();
            }
        }
        goes_on
    }

    /// Whether a loop that has come to `focus` should free the nodes of each turn.
    #[inline(always)]
    fn is_long(&self, focus: Focus) -> bool {
        let LongLoop { turns, nodes } = self.stage.settings.long_loop;
        focus.position > turns && self.forest.node_count() > nodes
    }

    fn begin_scratch(&mut self) -> bool {
        self.forest.begin_scratch(self.output.open_node())
    }

    /// Runs a call that has a frame, on whichever path its depth allows.
    fn run_callee(&mut self, Callee { body, frame }: Callee<Env>) -> bool {
        if self.forest.has_failed() || self.output.is_closed() {
            return false;
        }
        if !is_shallow(frame.lineage.calls) {
            let mut stacks = self.stage.stacks(self.forest, Bound { body, pc: 0, frame });
            self.run(&mut stacks.controls);
            self.stage.spare(self.forest, stacks);
            return !self.forest.has_failed() && !self.output.is_closed();
        }
        let goes_on = self.run_code(&body, 0, &Context::of(&frame), frame.lineage.calls);
        self.stage.recycle(frame);
        goes_on
    }

    /// A frame that holds what `context` says.
    #[inline]
    fn frame_for(&self, context: &Context<'_>, language: Language, depth: u32) -> Env {
        self.stage.frame(context.env, context.focus, |frame| {
            (frame.language, frame.rule, frame.lineage.calls) = (language, context.rule, depth);
        })
    }

    #[inline(never)]
    fn call_with_frame(
        &mut self,
        context: &Context<'_>,
        name: Name,
        arguments: &[Argument<Env>],
        choice: &LanguageChoice<Env>,
        depth: u32,
    ) -> bool {
        let Context { env, focus, .. } = *context;
        let language = Switch::evaluate(self.forest, env, choice).for_node(self.forest, env, focus.node);
        let Some(template) = self.named(name, language) else { return false };
        let mut frame = self.frame_for(context, language, depth);
        let body = self.prepare_call(own(&mut frame), template, arguments, env);
        self.run_callee(Callee { body, frame })
    }

    /// Most such calls find no node, or only a text to copy.
    #[inline(always)]
    fn apply_along(
        &mut self,
        path: &FastPath,
        context: &Context<'_>,
        mode: Option<Name>,
        depth: u32,
    ) -> bool {
        let origin = context.focus.node;
        if path.is_all_children()
            && self.forest.holds_text(origin)
            && !context.table.rules(mode).has_any_for_text()
        {
            self.output.text_of(self.forest, origin);
            return true;
        }
        path.first(self.forest, origin).is_none_or(|first| self.apply_from(first, path, context, mode, depth))
    }

    /// Applies rules to `node`, and to the nodes that follow it on `path`.
    #[inline(never)]
    fn apply_from(
        &mut self,
        node: NodeId,
        path: &FastPath,
        context: &Context<'_>,
        mode: Option<Name>,
        depth: u32,
    ) -> bool {
        let applying =
            Applying { rules: context.table.rules(mode), mode, arguments: self.arguments.len(), depth };
        let mut focus = Focus::on(node);
        while self.apply_to(context, focus, &applying) {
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
        depth: u32,
    ) -> bool {
        let Context { env, focus, .. } = *context;
        let only = selection.nodes.only(self.forest, env, focus);
        if only == Some(None) {
            return true;
        }
        let applying =
            Applying { rules: context.table.rules(mode), mode, arguments: self.arguments.len(), depth };
        self.pass(env, focus, arguments);
        let language = Switch::evaluate(self.forest, env, &selection.language);
        let mut cursor = match only {
            Some(node) => Cursor::new(NodeSource::Listed(NodeSet::AtMostOne(node))),
            None => {
                self.open_cursor(env, focus, selection, self.stage.program.sizes.is_asked_in(mode), language)
            }
        };
        let mut goes_on = true;
        while goes_on && let Some(focus) = cursor.next(&selection.nodes, self.forest, env, self.levels) {
            goes_on = match language.for_node(self.forest, env, focus.node) {
                same if same == env.language => self.apply_to(context, focus, &applying),
                other => self.apply_in_language(other, context, focus, &applying),
            };
        }
        self.arguments.truncate(applying.arguments);
        goes_on
    }

    #[cold]
    fn apply_in_language(
        &mut self,
        language: Language,
        caller: &Context<'_>,
        focus: Focus,
        applying: &Applying<'_>,
    ) -> bool {
        let frame = self.frame_for(caller, language, applying.depth);
        let context = Context::of(&frame);
        let goes_on = self.apply_to(
            &context,
            focus,
            &Applying { rules: context.table.rules(applying.mode), ..*applying },
        );
        self.stage.recycle(frame);
        goes_on
    }

    #[inline(always)]
    fn apply_to(&mut self, caller: &Context<'_>, focus: Focus, applying: &Applying<'_>) -> bool {
        if self.is_long(focus) {
            self.apply_in_long_loop(caller, focus, applying)
        } else {
            self.run_best_rule(caller, focus, applying)
        }
    }

    #[inline(never)]
    fn apply_in_long_loop(&mut self, caller: &Context<'_>, focus: Focus, applying: &Applying<'_>) -> bool {
        let is_scratch = self.begin_scratch();
        let goes_on = self.run_best_rule(caller, focus, applying);
        if is_scratch {
            self.forest.end_scratch();
        }
        goes_on
    }

    #[inline(always)]
    fn run_best_rule(&mut self, caller: &Context<'_>, focus: Focus, applying: &Applying<'_>) -> bool {
        let (Context { env, table, .. }, node) = (*caller, focus.node);
        let (rule, depth) = (applying.rules.best_for(self.forest, env, node), applying.depth);
        if self.forest.has_failed() || self.output.is_closed() {
            return false;
        }
        let frameless_body = match rule {
            Some(rule) => frameless(&rule.template, depth),
            None if self.write_if_only_text(env, applying.rules, node) => return true,
            None => {
                let is_plain = self.forest.kind(node) == NodeKind::Element
                    && !self.stage.builtins.chooses_in(self.forest, node);
                (is_plain && is_shallow(depth)).then_some(&self.stage.builtins.children)
            }
        };
        let context = Context { env, table, focus, rule: CurrentRule::of(applying.mode, rule) };
        if let Some(body) = frameless_body {
            return self.run_code(body, 0, &context, depth);
        }
        self.apply_with_frame(&context, rule, applying)
    }

    #[inline(never)]
    fn apply_with_frame(
        &mut self,
        context: &Context<'_>,
        rule: Option<&Rc<Rule<Env>>>,
        applying: &Applying<'_>,
    ) -> bool {
        let mut frame = self.frame_for(context, context.env.language, applying.depth);
        let body = self.prepare_rule(own(&mut frame), rule, applying.arguments);
        self.run_callee(Callee { body, frame })
    }
}
