//! Choosing a template, and setting up its frame.

use std::rc::Rc;

use super::cycles::link;
use super::machine::{Machine, Output, Transfer};
use super::slot::Slot;
use super::stacks::{Bound, Callee, Switch};
use super::state::{Choice, CurrentRule, Env, own};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{Argument, Body, LanguageChoice, Mode, Op, Rule, Template};
use crate::engine::tree::{Name, NodeId, NodeKind};
use crate::engine::xpath::{Focus, Value};
use crate::lang::Language;

/// The slot of a parameter, or `None` if the template does not take it.
#[inline]
fn slot_of(template: &Template<Env>, name: Name) -> Option<usize> {
    template.procedure.parameters.iter().position(|&parameter| parameter == name)
}

fn is_tail(at: &Bound<Env>) -> bool {
    matches!(at.body.ops[at.pc + 1], Op::Return)
}

impl<O: Output> Machine<'_, O> {
    #[inline]
    pub(super) fn call_named(
        &mut self,
        at: &Bound<Env>,
        name: Name,
        arguments: &[Argument<Env>],
        choice: &LanguageChoice<Env>,
    ) -> Transfer {
        let (stage, env) = (self.stage, &at.frame);
        let language = Switch::evaluate(self.forest, env, choice).for_node(self.forest, env, env.focus.node);
        let Some(template) = stage.program.table(language).named(name) else {
            let message =
                format!("no template `{name}` is for {}, and none is without a language", language.name());
            self.forest.fail(Diagnostic::error(Code::NbstUnknownTemplate, message));
            return Transfer::Finish;
        };
        let mut frame = stage.frame(env, env.focus, |frame| frame.language = language);
        let body = own(&mut frame).take_on(template);
        for argument in arguments {
            if let Some(slot) = slot_of(template, argument.name) {
                own(&mut frame).slots[slot] = Slot::passed((argument.value)(self.forest, env, env.focus));
            }
        }
        Transfer::Call(self.begin(env, body, frame, is_tail(at), Choice::Named(template)))
    }

    pub(super) fn call_attribute_set(&mut self, at: &Bound<Env>, name: Name) -> Transfer {
        let Some(template) = self.stage.program.attribute_sets.get(&name) else { return Transfer::Next };
        let mut frame = self.stage.frame(&at.frame, at.frame.focus, |_| {});
        let body = own(&mut frame).take_on(template);
        link(self.stage, self.forest, &at.frame, &mut frame, false);
        Transfer::Call(Callee { body, frame })
    }

    #[inline(always)]
    fn begin(
        &mut self,
        caller: &Env,
        body: Rc<Body<Env>>,
        mut frame: Env,
        is_tail: bool,
        choice: Choice<'_>,
    ) -> Callee<Env> {
        link(self.stage, self.forest, caller, &mut frame, is_tail);
        if let Some(observer) = &self.stage.observer {
            observer.chose(self.forest, &frame, choice);
        }
        Callee { body, frame }
    }

    /// Puts the parameters of an `apply-templates` on their stack.
    #[inline(always)]
    pub(super) fn pass(&mut self, env: &Env, arguments: &[Argument<Env>]) {
        for argument in arguments {
            let value = (argument.value)(self.forest, env, env.focus);
            self.arguments.push((argument.name, value));
        }
    }

    /// Applies templates without a loop if the selection has one node, as most do.
    #[inline(never)]
    pub(super) fn apply_to_one(
        &mut self,
        at: &Bound<Env>,
        node: NodeId,
        choice: &LanguageChoice<Env>,
        mode: Mode,
        arguments: &[Argument<Env>],
    ) -> Option<Callee<Env>> {
        let (env, base) = (&at.frame, self.arguments.len());
        self.pass(env, arguments);
        let language = Switch::evaluate(self.forest, env, choice).for_node(self.forest, env, node);
        let callee =
            self.apply(env, Focus::on(node), mode.resolve(env.rule.mode), language, base, is_tail(at));
        self.arguments.truncate(base);
        callee
    }

    /// The call of the best rule for a node, with the parameters on the stack from `arguments` on.
    /// Returns `None` if a built-in rule has already done all the work.
    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        env: &Env,
        focus: Focus,
        mode: Option<Name>,
        language: Language,
        arguments: usize,
        is_tail: bool,
    ) -> Option<Callee<Env>> {
        let (stage, node) = (self.stage, focus.node);
        let table = stage.program.table(language);
        let candidates = table.candidates(mode, self.forest.kind(node), self.forest.name(node));
        if candidates.is_empty() {
            if !self.forest.is_container(node) {
                return self.copy_text(env, node);
            }
            if let Some(text) =
                self.lone_text(node).filter(|_| table.candidates(mode, NodeKind::Text, None).is_empty())
            {
                return self.copy_text(env, text);
            }
        }
        let frame = stage.frame(env, focus, |frame| frame.language = language);
        let mut rest = candidates;
        while let [rule, weaker @ ..] = rest
            && !rule.pattern.matches(self.forest, &frame, node)
        {
            rest = weaker;
        }
        self.invoke(env, frame, mode, rest.first(), arguments, is_tail)
    }

    /// A shortcut for the built-in rule: the only text node below `node`. It is not taken while an observer watches.
    #[inline]
    fn lone_text(&mut self, node: NodeId) -> Option<NodeId> {
        if self.stage.observer.is_some() || self.stage.builtins.chooses_in(self.forest, node) {
            return None;
        }
        let child = self.forest.first_child(node)?;
        let is_lone = self.forest.is_closed(node) && self.forest.next_sibling(child).is_none();
        (is_lone && self.forest.kind(child) == NodeKind::Text).then_some(child)
    }

    pub(super) fn apply_imports(&mut self, at: &Bound<Env>) -> Transfer {
        let (stage, env, node) = (self.stage, &at.frame, at.frame.focus.node);
        let Some((lowest, own)) = env.rule.imports else {
            self.forest.fail(Diagnostic::error(
                Code::NbstStructure,
                "`apply-imports` needs a current rule, and a `for-each` has none",
            ));
            return Transfer::Finish;
        };
        let candidates = stage.program.table(env.language).candidates(
            env.rule.mode,
            self.forest.kind(node),
            self.forest.name(node),
        );
        let mut imported =
            candidates.iter().filter(|rule| (lowest..own).contains(&rule.template.declaration.precedence));
        let rule = imported.find(|rule| rule.pattern.matches(self.forest, env, node));
        let frame = stage.frame(env, env.focus, |_| {});
        self.invoke(env, frame, env.rule.mode, rule, self.arguments.len(), is_tail(at))
            .map_or(Transfer::Next, Transfer::Call)
    }

    #[inline(always)]
    fn invoke(
        &mut self,
        caller: &Env,
        mut env: Env,
        mode: Option<Name>,
        rule: Option<&Rc<Rule<Env>>>,
        arguments: usize,
        is_tail: bool,
    ) -> Option<Callee<Env>> {
        let frame = own(&mut env);
        let node = frame.focus.node;
        let declaration = rule.map(|rule| &rule.template.declaration);
        frame.rule =
            CurrentRule { mode, imports: declaration.map(|own| (own.lowest_import, own.precedence)) };
        let body = match rule {
            Some(rule) => {
                let body = frame.take_on(&rule.template);
                for (name, value) in &self.arguments[arguments..] {
                    if let Some(slot) = slot_of(&rule.template, *name) {
                        frame.slots[slot] = Slot::passed(Value::clone(value));
                    }
                }
                body
            }
            None if self.forest.is_container(node) => {
                Rc::clone(self.stage.builtins.rule_for(self.forest, node, mode))
            }
            None => {
                self.stage.recycle(env);
                return self.copy_text(caller, node);
            }
        };
        Some(self.begin(caller, body, env, is_tail, Choice::Rule { mode, rule }))
    }

    /// The built-in rule for leaves.
    #[inline]
    fn copy_text(&mut self, env: &Env, node: NodeId) -> Option<Callee<Env>> {
        if matches!(self.forest.kind(node), NodeKind::Text | NodeKind::Attribute) {
            let text = self.forest.text(node).clone();
            self.write(env, &text, false);
        }
        None
    }
}
