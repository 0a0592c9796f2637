//! A compiled style.

use std::cell::OnceCell;
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

use super::code::Definition;
use super::rules::RuleTable;
use super::templates::{CompiledOnUse, Template, Templates};
use crate::engine::host::Extensions;
use crate::engine::syntax::Declaration;
use crate::engine::tree::{Name, Stripper};
use crate::engine::xpath::{Fun, Pattern, Value};
use crate::lang::Language;

pub(crate) struct Global<E> {
    pub(crate) name: Name,
    pub(crate) declaration: Declaration,
    pub(crate) definition: Definition<E>,
    pub(crate) slots: usize,
}

pub(crate) struct Key<E> {
    pub(crate) patterns: Vec<Pattern<E>>,
    pub(crate) value: Fun<E, Value>,
}

/// Where `last()` may be asked, so that a loop must find all its nodes before it takes the first.
#[derive(Clone, Default)]
pub(crate) struct Sizes {
    pub(crate) in_every_mode: bool,
    pub(crate) in_modes: AHashSet<Option<Name>>,
}

impl Sizes {
    #[inline]
    pub(crate) fn is_asked_in(&self, mode: Option<Name>) -> bool {
        self.is_asked_at_all() && (self.in_every_mode || self.in_modes.contains(&mode))
    }

    #[inline]
    pub(crate) fn is_asked_at_all(&self) -> bool {
        self.in_every_mode || !self.in_modes.is_empty()
    }
}

pub(crate) struct Program<E> {
    pub(crate) extensions: &'static Extensions,
    pub(crate) templates: Templates<E>,
    pub(crate) languages: Vec<(Language, CompiledOnUse<Templates<E>>)>,
    pub(crate) globals: Vec<Global<E>>,
    pub(crate) keys: AHashMap<Name, Vec<Key<E>>>,
    pub(crate) attribute_sets: AHashMap<Name, Rc<Template<E>>>,
    pub(crate) stripper: Option<Stripper>,
    pub(crate) sizes: Sizes,
    /// Whether the built-in rules choose among alternatives.
    pub(crate) is_nbst: bool,
    /// The rule table of each language, built when it is first needed.
    tables: Box<[OnceCell<Box<RuleTable<E>>>]>,
}

impl<E> Program<E> {
    pub(crate) fn new(extensions: &'static Extensions, is_nbst: bool) -> Self {
        Program {
            extensions,
            templates: Templates::default(),
            languages: Vec::new(),
            globals: Vec::new(),
            keys: AHashMap::new(),
            attribute_sets: AHashMap::new(),
            stripper: None,
            sizes: Sizes::default(),
            is_nbst,
            tables: (0..Language::count()).map(|_| OnceCell::new()).collect(),
        }
    }

    #[inline]
    pub(crate) fn table(&self, language: Language) -> &RuleTable<E> {
        self.tables[language.index()].get_or_init(|| {
            let wanted = [language.index(), language.root().index()];
            let modules = self
                .languages
                .iter()
                .filter(|(own, _)| wanted.contains(&own.index()))
                .map(|(_, module)| &**module);
            Box::new(RuleTable::new(language, &modules.chain([&self.templates]).collect::<Vec<_>>()))
        })
    }

    /// The templates of every module. This reads the language modules that have not been read yet.
    pub(crate) fn modules(&self) -> impl Iterator<Item = &Templates<E>> {
        std::iter::once(&self.templates).chain(self.languages.iter().map(|(_, module)| &**module))
    }

    /// Whether some template is for `language` or for the one that it falls back to.
    pub(crate) fn has_language(&self, language: Language) -> bool {
        self.table(language).has_own_templates
    }
}
