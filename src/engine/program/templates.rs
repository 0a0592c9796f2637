//! Templates, and the rules that their patterns make.

use std::cell::LazyCell;
use std::rc::Rc;

use super::code::{Body, Op};
use crate::engine::syntax::Declaration;
use crate::engine::tree::{Name, Text};
use crate::engine::xpath::Pattern;
use crate::lang::Language;

/// Code that is compiled when a run first needs it.
pub(crate) type CompiledOnUse<T> = LazyCell<T, Box<dyn FnOnce() -> T>>;

/// Code with the shape of the frame that it runs in.
pub(crate) struct Procedure<E> {
    pub(crate) body: Rc<Body<E>>,
    /// The names of the parameters, which have the first slots of the frame.
    pub(crate) parameters: Box<[Name]>,
    pub(crate) slots: usize,
    /// False if the code reads nothing from its frame but the stage and the language, and so can borrow a caller's.
    pub(crate) needs_frame: bool,
}

pub(crate) struct Template<E> {
    pub(crate) declaration: Declaration,
    pub(crate) name: Option<Name>,
    pub(crate) language: Option<Language>,
    /// Whether it has `language="*"`, and so counts as written for whichever language is current.
    pub(crate) is_for_each_language: bool,
    pub(crate) procedure: CompiledOnUse<Procedure<E>>,
}

/// One alternative of a template's `match`.
pub(crate) struct Rule<E> {
    pub(crate) template: Rc<Template<E>>,
    pub(crate) pattern: Pattern<E>,
    pub(crate) mode: Option<Name>,
    pub(crate) priority: f64,
}

/// The templates of the whole style, or of one language's module.
pub(crate) struct Templates<E> {
    pub(crate) all: Vec<Rc<Template<E>>>,
    pub(crate) rules: Vec<Rc<Rule<E>>>,
}

impl<E> Default for Templates<E> {
    fn default() -> Self {
        Self { all: Vec::new(), rules: Vec::new() }
    }
}

impl<E> Procedure<E> {
    /// The text that it writes, if that is all it does, as with most terms of a language.
    #[inline]
    pub(crate) fn constant_text(&self) -> Option<&Text> {
        match &self.body.ops[..] {
            [Op::Text { text, raw: false }, Op::Return] if self.parameters.is_empty() => Some(text),
            _ => None,
        }
    }
}

impl<E> Template<E> {
    /// The template as a person would name it: `format.date`, or `match="title"`.
    pub(crate) fn label(&self) -> String {
        let element = &self.declaration.element;
        match (self.name, element.get("match")) {
            (Some(name), _) => name.to_string(),
            (None, pattern) => format!("match=\"{}\"", pattern.map_or("/", |pattern| pattern)),
        }
    }
}
