//! Runs content for its value: the text of an attribute, a comment or a message, or the tree of a variable.

use std::rc::Rc;

use super::machine::Output;
use super::run::{lazy_tree, run_whole};
use super::stacks::Bound;
use super::state::Env;
use crate::engine::program::{Body, LanguageChoice, Op};
use crate::engine::tree::{Forest, Name, Target, Text};
use crate::engine::xpath::{Fragment, NodeSet, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Capturing {
    /// Only the text nodes at the top count. Other nodes are dropped with their content, as XSLT allows.
    OwnText,
    AllText,
}

struct Capture<'a> {
    text: &'a mut String,
    wanted: Capturing,
    depth: usize,
}

pub(crate) fn capture(forest: &mut Forest, env: &Env, body: &Rc<Body<Env>>, wanted: Capturing) -> Text {
    if let Some(text) = constant_text(env, body) {
        return text.clone();
    }
    let start = Bound { body: Rc::clone(body), pc: 0, frame: Rc::clone(env) };
    forest
        .compose(|forest, text| run_whole(&env.stage, forest, &mut Capture { text, wanted, depth: 0 }, start))
}

/// The value of a variable whose content is `body`.
pub(crate) fn temporary_tree(forest: &mut Forest, env: &Env, body: &Rc<Body<Env>>) -> Value {
    match constant_text(env, body) {
        Some(text) => Fragment::value(text.clone()),
        None => Value::Nodes(NodeSet::one(lazy_tree(forest, env, body))),
    }
}

/// A fast path for content that only calls a template of constant text. It gives that text without running anything.
#[inline]
fn constant_text<'e>(env: &'e Env, content: &Body<Env>) -> Option<&'e Text> {
    match &content.ops[..] {
        [Op::Call { name, language: LanguageChoice::Inherited, .. }, Op::EndElement, Op::Return]
            if env.stage.has_fast_path =>
        {
            env.stage.program.table(env.language).named(*name)?.procedure.constant_text()
        }
        _ => None,
    }
}

impl Output for Capture<'_> {}

impl Target for Capture<'_> {
    fn start_element(&mut self, _: &mut Forest, _: Name) {
        self.depth += 1;
    }

    fn text(&mut self, forest: &mut Forest, text: &Text, _: bool) {
        if self.depth == 0 || self.wanted == Capturing::AllText {
            forest.append(self.text, text);
        }
    }

    fn end_element(&mut self, _: &mut Forest) {
        self.depth -= 1;
    }

    fn namespace(&mut self, _: &mut Forest, _: Name, _: &Text) {}

    fn attribute(&mut self, _: &mut Forest, _: Name, _: &Text) {}

    fn comment(&mut self, _: &mut Forest, _: &Text) {}

    fn processing_instruction(&mut self, _: &mut Forest, _: Name, _: &Text) {}
}
