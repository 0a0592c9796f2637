//! `use-language`: the language that a call or a turn of a loop runs in.

use super::stacks::Switch;
use super::state::Env;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::LanguageChoice;
use crate::engine::tree::{Forest, NodeId, Text};
use crate::engine::xpath::Fun;
use crate::lang::Language;

impl Switch {
    #[inline(always)]
    pub(super) fn evaluate(forest: &mut Forest, env: &Env, choice: &LanguageChoice<Env>) -> Switch {
        match choice {
            LanguageChoice::Inherited => Switch::To(env.language),
            LanguageChoice::OfNode => Switch::OfNode,
            LanguageChoice::Constant(language) => Switch::To(*language),
            LanguageChoice::Computed(name) => Switch::computed(forest, env, name),
        }
    }

    #[inline(never)]
    fn computed(forest: &mut Forest, env: &Env, name: &Fun<Env, Text>) -> Switch {
        match &*name(forest, env, env.focus) {
            "*self*" => Switch::OfNode,
            "" => Switch::To(env.language),
            name => Switch::To(env.stage.language_named(name).unwrap_or_else(|| unknown_language(name, env))),
        }
    }

    #[inline(always)]
    pub(super) fn for_node(self, forest: &mut Forest, env: &Env, node: NodeId) -> Language {
        match self {
            Switch::To(language) => language,
            Switch::OfNode => env.stage.language_of(forest, node).unwrap_or(env.language),
        }
    }
}

/// Warns of an unknown language, and returns the language to go on in.
#[cold]
fn unknown_language(name: &str, env: &Env) -> Language {
    let warning = Diagnostic::warning(Code::NbstUnknownLanguage, format!("`{name}` is not a known language"));
    let warning = warning.with_nearest(name, Language::names());
    env.stage.say_once(match env.owner() {
        Some(template) => warning.at(template.declaration.element.place()),
        None => warning,
    });
    env.language
}
