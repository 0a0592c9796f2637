//! A compiled style.

use std::cell::{LazyCell, OnceCell};
use std::rc::Rc;

use ahash::{AHashMap, AHashSet};

use super::rules::RuleTable;
use super::{Body, Definition, Env};
use crate::engine::host::Extensions;
use crate::engine::syntax::Declaration;
use crate::engine::tree::{Name, Stripper};
use crate::engine::xpath::{Fun, Pattern, Value};
use crate::lang::Language;

/// Compiled when a run first needs it.
pub(crate) type Later<T> = LazyCell<T, Box<dyn FnOnce() -> T>>;

/// Code with the shape of the frame that it runs in.
pub(crate) struct Procedure {
    pub(crate) body: Rc<Body>,
    /// They have the first slots.
    pub(crate) parameters: Box<[Name]>,
    pub(crate) slots: usize,
}

pub(crate) struct Template {
    pub(crate) declaration: Declaration,
    pub(crate) name: Option<Name>,
    pub(crate) language: Option<Language>,
    pub(crate) procedure: Later<Procedure>,
}

/// One alternative of a template's `match`.
pub(crate) struct Rule {
    pub(crate) template: Rc<Template>,
    pub(crate) pattern: Pattern<Env>,
    pub(crate) mode: Option<Name>,
    pub(crate) priority: f64,
}

#[derive(Default)]
pub(crate) struct Templates {
    pub(crate) all: Vec<Rc<Template>>,
    pub(crate) rules: Vec<Rc<Rule>>,
}

pub(crate) struct Global {
    pub(crate) name: Name,
    pub(crate) declaration: Declaration,
    pub(crate) definition: Definition,
    pub(crate) slots: usize,
}

pub(crate) struct Key {
    pub(crate) patterns: Vec<Pattern<Env>>,
    pub(crate) value: Fun<Env, Value>,
}

/// Where `last()` may be asked, so that a loop must find all its nodes before it takes the first.
#[derive(Default)]
pub(crate) struct Sizes {
    pub(crate) in_every_mode: bool,
    pub(crate) in_modes: AHashSet<Option<Name>>,
}

pub(crate) struct Program {
    pub(crate) extensions: &'static Extensions,
    pub(crate) templates: Templates,
    pub(crate) languages: Vec<(Language, Later<Templates>)>,
    pub(crate) globals: Vec<Global>,
    pub(crate) keys: AHashMap<Name, Vec<Key>>,
    pub(crate) attribute_sets: AHashMap<Name, Rc<Template>>,
    pub(crate) stripper: Option<Stripper>,
    pub(crate) sizes: Sizes,
    /// Whether the built-in rules choose among alternatives.
    pub(crate) is_nbst: bool,
    /// By language.
    tables: Box<[OnceCell<Box<RuleTable>>]>,
}

impl Template {
    /// The template as a person would name it: `format.date`, or `match="title"`.
    pub(crate) fn label(&self) -> String {
        let element = &self.declaration.element;
        match (self.name, element.get("match")) {
            (Some(name), _) => name.to_string(),
            (None, pattern) => format!("match=\"{}\"", pattern.map_or("/", |pattern| pattern)),
        }
    }
}

impl Program {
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
            // Every language has a name, so there are no more of them than that.
            tables: Language::names().map(|_| OnceCell::new()).collect(),
        }
    }

    #[inline]
    pub(super) fn table(&self, language: Language) -> &RuleTable {
        self.tables[language.index()].get_or_init(|| {
            let root = language.root();
            let modules =
                self.languages.iter().filter(|(own, _)| own.root() == root).map(|(_, module)| &**module);
            Box::new(RuleTable::new(language, &modules.chain([&self.templates]).collect::<Vec<_>>()))
        })
    }

    /// Every module's templates, which reads the languages that were left for later.
    pub(crate) fn modules(&self) -> impl Iterator<Item = &Templates> {
        std::iter::once(&self.templates).chain(self.languages.iter().map(|(_, module)| &**module))
    }

    /// Whether some template is for `language` or for the one that it falls back to.
    pub(crate) fn has_language(&self, language: Language) -> bool {
        self.table(language).has_own_templates
    }

    #[inline]
    pub(super) fn needs_size(&self, mode: Option<Name>) -> bool {
        self.sizes.in_every_mode || (!self.sizes.in_modes.is_empty() && self.sizes.in_modes.contains(&mode))
    }
}
