//! A compiled style, as data: `compile` builds it and `vm` runs it.
//!
//! A [`Program`] holds the global variables, the keys and the [`Template`]s. Each template has a [`Body`] of
//! [`Op`]s, and one [`Rule`] for each alternative of its pattern. For each language that a run reaches, the program
//! files the rules in a table by [`Rank`]. As in `xpath`, the parameter `E` is the environment that expressions
//! are evaluated in; the machine supplies its frames there.

mod code;
mod compiled;
mod rules;
mod templates;

pub(crate) use code::{
    Argument, Body, Definition, LanguageChoice, Message, Mode, NameOf, Op, Remark, Selection, SortKey,
    SortOrder,
};
pub(crate) use compiled::{Global, Key, Program, Sizes};
pub(crate) use rules::{ModeRules, Rank, RuleTable};
pub(crate) use templates::{CompiledOnUse, Procedure, Rule, Template, Templates};
