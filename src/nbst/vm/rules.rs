//! The rules and named templates of one language, filed so that a lookup scans only true candidates.

use std::cmp::Ordering;
use std::rc::Rc;

use super::{Rule, Template, Templates};
use crate::lang::Language;
use crate::tree::{Kind, Name};
use crate::xpath::Test;

const KINDS: [Kind; 7] = [
    Kind::Root,
    Kind::Namespace,
    Kind::Attribute,
    Kind::Element,
    Kind::Text,
    Kind::Comment,
    Kind::ProcessingInstruction,
];

/// How strong a template's claim is. The fields are compared in this order, and the greater wins.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Rank {
    /// 0 for a template without a language, 1 for the language fallen back to, 2 for the current one.
    pub(crate) language: u8,
    pub(crate) precedence: u32,
    pub(crate) priority: f64,
    pub(crate) position: u32,
}

impl Rank {
    /// None if the template is for another language.
    pub(crate) fn of(template: &Template, priority: f64, current: Language) -> Option<Rank> {
        let language = match template.language.map(Language::index) {
            None => 0,
            Some(own) if own == current.index() => 2,
            Some(own) if own == current.root().index() => 1,
            Some(_) => return None,
        };
        let declaration = &template.declaration;
        Some(Rank { language, precedence: declaration.precedence, priority, position: declaration.position })
    }
}

/// The rules of one mode, the strongest first in each list.
#[derive(Default)]
struct ModeRules {
    /// By the id of a name that some pattern ends in, with the wildcard rules merged in.
    named: Vec<Vec<Rc<Rule>>>,
    /// For all other nodes.
    by_kind: [Vec<Rc<Rule>>; KINDS.len()],
    wildcards: Vec<Rc<Rule>>,
}

pub(super) struct RuleTable {
    default_mode: ModeRules,
    /// By the id of the mode's name.
    modes: Vec<Option<Box<ModeRules>>>,
    /// By the id of the template's name.
    named: Vec<Option<Rc<Template>>>,
    pub(super) has_own_templates: bool,
}

/// The place for `name` in a table that grows to hold it.
fn entry<T: Default>(table: &mut Vec<T>, name: Name) -> &mut T {
    if table.len() <= name.id() {
        table.resize_with(name.id() + 1, T::default);
    }
    &mut table[name.id()]
}

fn strongest_first<T>(mut ranked: Vec<(Rank, T)>) -> impl Iterator<Item = T> {
    // Stable, and then reversed: a deferred module's templates share the position of its `include`.
    ranked.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
    ranked.into_iter().rev().map(|(_, item)| item)
}

impl RuleTable {
    pub(super) fn new(language: Language, modules: &[&Templates]) -> Self {
        let mut table = RuleTable {
            default_mode: ModeRules::default(),
            modes: Vec::new(),
            named: Vec::new(),
            has_own_templates: false,
        };
        let templates = modules.iter().flat_map(|module| &module.all);
        for template in
            strongest_first(templates.filter_map(|it| Some((Rank::of(it, 0.0, language)?, it))).collect())
        {
            table.has_own_templates |= template.language.is_some();
            if let Some(name) = template.name {
                entry(&mut table.named, name).get_or_insert_with(|| Rc::clone(template));
            }
        }
        let rules = modules.iter().flat_map(|module| &module.rules);
        for rule in strongest_first(
            rules.filter_map(|it| Some((Rank::of(&it.template, it.priority, language)?, it))).collect(),
        ) {
            match rule.mode {
                None => table.default_mode.add(rule),
                Some(mode) => entry(&mut table.modes, mode).get_or_insert_default().add(rule),
            }
        }
        table
    }

    #[inline]
    pub(super) fn named(&self, name: Name) -> Option<&Rc<Template>> {
        self.named.get(name.id())?.as_ref()
    }

    #[inline]
    pub(super) fn candidates(&self, mode: Option<Name>, kind: Kind, name: Option<Name>) -> &[Rc<Rule>] {
        let rules = match mode.map(|mode| self.modes.get(mode.id())) {
            None => &self.default_mode,
            Some(Some(Some(rules))) => rules,
            Some(_) => return &[],
        };
        let named = name.and_then(|name| rules.named.get(name.id())).filter(|list| !list.is_empty());
        named.unwrap_or(&rules.by_kind[kind as usize])
    }
}

impl ModeRules {
    /// Rules must come strongest first.
    fn add(&mut self, rule: &Rc<Rule>) {
        let test = &rule.pattern.test;
        if let Test::Named(_, name) = *test {
            let list = entry(&mut self.named, name);
            if list.is_empty() {
                list.clone_from(&self.wildcards);
            }
            return list.push(Rc::clone(rule));
        }
        self.wildcards.push(Rc::clone(rule));
        for kind in KINDS.into_iter().filter(|&kind| test.may_admit(kind)) {
            self.by_kind[kind as usize].push(Rc::clone(rule));
        }
        for list in self.named.iter_mut().filter(|list| !list.is_empty()) {
            list.push(Rc::clone(rule));
        }
    }
}
