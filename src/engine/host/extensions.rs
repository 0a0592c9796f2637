//! What a host adds to the style language.

use std::ops::RangeInclusive;

use crate::diagnostic::Diagnostic;
use crate::engine::tree::{Forest, NodeId, Text};
use crate::engine::xpath::Value;
use crate::lang::Language;

pub(crate) struct Extensions {
    /// Styles call these without a prefix, or with nbst's.
    pub(crate) functions: &'static [ExtensionFunction],
    /// The ancestor of a set of translations whose language is chosen when the current one is not in the set.
    pub(crate) language_owner: fn(&Forest, NodeId) -> Option<NodeId>,
    /// Adds what the host knows to a style's warning about a node. Warnings that then have the same text and the
    /// same key are given once.
    pub(crate) complete_warning: fn(&mut Forest, NodeId, Diagnostic) -> Diagnostic,
}

impl Extensions {
    pub(crate) fn function(&self, name: &str) -> Option<&'static ExtensionFunction> {
        self.functions.iter().find(|function| function.name == name)
    }
}

pub(crate) struct ExtensionFunction {
    pub(crate) name: &'static str,
    /// How many arguments it takes. The compiler checks every call.
    pub(crate) arity: RangeInclusive<usize>,
    pub(crate) body: FunctionBody,
}

/// A function gets its arguments and the current language. Evaluation is lazy, so it must have no side effects.
#[derive(Clone, Copy)]
pub(crate) enum FunctionBody {
    /// Takes the string value of each argument.
    OfStrings(fn(&[Text], Language) -> Text),
    /// Takes and gives values of any type, nodes too. An error ends the run.
    OfValues(fn(&mut Forest, &[Value], Language) -> Result<Value, Diagnostic>),
    /// Takes a node and a word that says what to ask of it. A literal word is looked up once, when the call is compiled.
    AboutNode(fn(&str) -> NodeFunction),
}

/// It is given the first node of its argument, if there is any.
pub(crate) type NodeFunction = Box<dyn Fn(&mut Forest, Option<NodeId>) -> Value>;
