//! Choosing a template, and setting up its frame.

use std::rc::Rc;

use super::cycles::link;
use super::machine::{Instruction, Machine, Output, Transfer};
use super::slot::Slot;
use super::stacks::{Callee, Switch};
use super::state::{Choice, CurrentRule, Env, Frame, own};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{Argument, Body, LanguageChoice, Mode, ModeRules, Rule, Template};
use crate::engine::tree::{Name, NodeId, NodeKind};
use crate::engine::xpath::{Focus, Pattern, Value};
use crate::lang::Language;

/// The slot of a parameter, or `None` if the template does not take it.
#[inline]
fn slot_of(template: &Template<Env>, name: Name) -> Option<usize> {
    template.procedure.parameters.iter().position(|&parameter| parameter == name)
}

/// A rule's pattern is tried in any frame of the current language. This gives one that calls `current()` a frame whose
/// current node is the one being tried.
pub(crate) fn with_own_frame(mut pattern: Pattern<Env>) -> Pattern<Env> {
    if let Some(holds) = pattern.constraint.take() {
        pattern.constraint = Some(Box::new(move |forest, env, node| {
            let frame = env.stage.frame(env, Focus::on(node), |_| {});
            let is_match = holds(forest, &frame, node);
            env.stage.recycle(frame);
            is_match
        }));
    }
    pattern
}

impl<'a, O: Output> Machine<'a, O> {
    #[inline]
    pub(super) fn call_named(
        &mut self,
        at: Instruction<'_>,
        name: Name,
        arguments: &[Argument<Env>],
        choice: &LanguageChoice<Env>,
    ) -> Transfer {
        let Instruction { env, focus, .. } = at;
        let language = Switch::evaluate(self.forest, env, choice).for_node(self.forest, env, focus.node);
        let Some(template) = self.named(name, language) else { return Transfer::Finish };
        let mut frame = self.stage.frame(env, focus, |frame| frame.language = language);
        let body = self.prepare_call(own(&mut frame), template, arguments, env);
        Transfer::Call(self.begin(env, body, frame, at.is_tail(), Choice::Named(template)))
    }

    /// The template of this name for `language`. The run fails if there is none.
    #[inline]
    pub(super) fn named(&mut self, name: Name, language: Language) -> Option<&'a Rc<Template<Env>>> {
        let template = self.stage.program.table(language).named(name);
        if template.is_none() {
            let message =
                format!("no template `{name}` is for {}, and none is without a language", language.name());
            self.forest.fail(Diagnostic::error(Code::NbstUnknownTemplate, message));
        }
        template
    }

    /// Makes `frame` that of a call of a named template, and gives its code.
    #[inline(always)]
    pub(super) fn prepare_call(
        &mut self,
        frame: &mut Frame,
        template: &Rc<Template<Env>>,
        arguments: &[Argument<Env>],
        caller: &Env,
    ) -> Rc<Body<Env>> {
        let body = frame.take_on(template);
        for argument in arguments {
            if let Some(slot) = slot_of(template, argument.name) {
                frame.slots[slot] = Slot::passed((argument.value)(self.forest, caller, frame.focus));
            }
        }
        body
    }

    pub(super) fn call_attribute_set(&mut self, at: Instruction<'_>, name: Name) -> Transfer {
        let Some(template) = self.stage.program.attribute_sets.get(&name) else { return Transfer::Next };
        let mut frame = self.stage.frame(at.env, at.focus, |_| {});
        let body = own(&mut frame).take_on(template);
        link(self.stage, self.forest, at.env, &mut frame, false);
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
    pub(super) fn pass(&mut self, env: &Env, focus: Focus, arguments: &[Argument<Env>]) {
        for argument in arguments {
            let value = (argument.value)(self.forest, env, focus);
            self.arguments.push((argument.name, value));
        }
    }

    /// Applies templates without a loop if the selection has one node, as most do.
    #[inline(never)]
    pub(super) fn apply_to_one(
        &mut self,
        at: Instruction<'_>,
        node: NodeId,
        choice: &LanguageChoice<Env>,
        mode: Mode,
        arguments: &[Argument<Env>],
    ) -> Option<Callee<Env>> {
        let (env, base) = (at.env, self.arguments.len());
        self.pass(env, at.focus, arguments);
        let language = Switch::evaluate(self.forest, env, choice).for_node(self.forest, env, node);
        let callee =
            self.apply(env, Focus::on(node), mode.resolve(env.rule.mode), language, base, at.is_tail());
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
        let rules = stage.program.table(language).rules(mode);
        if rules.candidates(self.forest.kind(node), self.forest.name(node)).is_empty()
            && self.write_if_only_text(env, rules, node)
        {
            return None;
        }
        let frame = stage.frame(env, focus, |frame| frame.language = language);
        let rule = rules.best_for(self.forest, &frame, node);
        self.invoke(env, frame, mode, rule, arguments, is_tail)
    }

    /// Does the work of the built-in rule if all it comes to is copying one text, and says whether it did.
    #[inline(always)]
    pub(super) fn write_if_only_text(&mut self, env: &Env, rules: &ModeRules<Env>, mut node: NodeId) -> bool {
        if self.forest.is_container(node) {
            // An observer must see the rule at work.
            if self.stage.observer.is_some() || self.stage.builtins.chooses_in(self.forest, node) {
                return false;
            }
            match self.forest.lone_text(node) {
                Some(text) if !rules.has_any_for_text() => node = text,
                _ => return false,
            }
        }
        self.copy_text(env, node);
        true
    }

    pub(super) fn apply_imports(&mut self, at: Instruction<'_>) -> Transfer {
        let (stage, env, node) = (self.stage, at.env, at.focus.node);
        let Some((lowest, own)) = env.rule.imports else {
            self.forest.fail(Diagnostic::error(
                Code::NbstStructure,
                "`apply-imports` needs a current rule, and a `for-each` has none",
            ));
            return Transfer::Finish;
        };
        let candidates = stage
            .program
            .table(env.language)
            .rules(env.rule.mode)
            .candidates(self.forest.kind(node), self.forest.name(node));
        let mut imported =
            candidates.iter().filter(|rule| (lowest..own).contains(&rule.template.declaration.precedence));
        let rule = imported.find(|rule| rule.pattern.matches(self.forest, env, node));
        let frame = stage.frame(env, env.focus, |_| {});
        self.invoke(env, frame, env.rule.mode, rule, self.arguments.len(), at.is_tail())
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
        if rule.is_none() && !self.forest.is_container(node) {
            self.stage.recycle(env);
            self.copy_text(caller, node);
            return None;
        }
        frame.rule = CurrentRule::of(mode, rule);
        let body = self.prepare_rule(frame, rule, arguments);
        Some(self.begin(caller, body, env, is_tail, Choice::Rule { mode, rule }))
    }

    /// Makes `frame` that of a call of `rule`, and gives its code. `None` is the built-in rule of a root or an element.
    #[inline(always)]
    pub(super) fn prepare_rule(
        &self,
        frame: &mut Frame,
        rule: Option<&Rc<Rule<Env>>>,
        arguments: usize,
    ) -> Rc<Body<Env>> {
        let Some(rule) = rule else {
            return Rc::clone(self.stage.builtins.rule_for(self.forest, frame.focus.node, frame.rule.mode));
        };
        let body = frame.take_on(&rule.template);
        for (name, value) in &self.arguments[arguments..] {
            if let Some(slot) = slot_of(&rule.template, *name) {
                frame.slots[slot] = Slot::passed(Value::clone(value));
            }
        }
        body
    }

    /// The built-in rule for leaves, and for an element that holds its text.
    #[inline(always)]
    fn copy_text(&mut self, env: &Env, node: NodeId) {
        if self.forest.holds_text(node)
            || matches!(self.forest.kind(node), NodeKind::Text | NodeKind::Attribute)
        {
            self.announce_writer(env);
            self.output.text_of(self.forest, node);
        }
    }
}
