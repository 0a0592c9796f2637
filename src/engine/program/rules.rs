//! The rules and named templates of one language, filed so that a lookup scans only true candidates.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::templates::{Rule, Template, Templates};
use crate::engine::tree::{Name, NodeKind};
use crate::engine::xpath::Test;
use crate::lang::Language;

const KINDS: [NodeKind; 7] = [
    NodeKind::Root,
    NodeKind::Namespace,
    NodeKind::Attribute,
    NodeKind::Element,
    NodeKind::Text,
    NodeKind::Comment,
    NodeKind::ProcessingInstruction,
];

/// How strong a template's claim is. The fields are compared in this order, and the greater wins.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Rank {
    /// 0 for a template without a language, 1 for the language fallen back to, 2 for the current one.
    pub(crate) language: u8,
    pub(crate) precedence: u32,
    /// False for `language="*"`, which gives way to a template of its own file for one language.
    pub(crate) names_its_language: bool,
    pub(crate) priority: f64,
    pub(crate) position: u32,
}

impl Rank {
    /// The rank of `template` in the given language, or `None` if it is for another language.
    pub(crate) fn of<E>(template: &Template<E>, priority: f64, current: Language) -> Option<Rank> {
        let language = match template.language.map(Language::index) {
            None if template.is_for_each_language => 2,
            None => 0,
            Some(own) if own == current.index() => 2,
            Some(own) if own == current.root().index() => 1,
            Some(_) => return None,
        };
        let declaration = &template.declaration;
        Some(Rank {
            language,
            precedence: declaration.precedence,
            names_its_language: template.language.is_some(),
            priority,
            position: declaration.position,
        })
    }
}

/// A rule with its place among all the rules, the strongest first.
type Placed<E> = (usize, Rc<Rule<E>>);

/// The rules of one mode whose patterns end in no name.
struct Wildcards<E> {
    all: Vec<Placed<E>>,
    by_kind: [Vec<Rc<Rule<E>>>; KINDS.len()],
}

impl<E> Default for Wildcards<E> {
    fn default() -> Self {
        Self { all: Vec::new(), by_kind: Default::default() }
    }
}

/// The rules of one mode whose patterns end in one name.
struct ForName<E> {
    mode: Option<Name>,
    own: Vec<Placed<E>>,
    /// These rules merged with the mode's wildcards. This is worked out when the first node of this name comes.
    merged: OnceCell<Vec<Rc<Rule<E>>>>,
}

pub(crate) struct RuleTable<E> {
    /// By the id of the node's name.
    for_names: Vec<Vec<ForName<E>>>,
    default_mode: Wildcards<E>,
    /// By the id of the mode's name.
    modes: Vec<Option<Box<Wildcards<E>>>>,
    /// By the id of the template's name.
    named: Vec<Option<Rc<Template<E>>>>,
    pub(crate) has_own_templates: bool,
}

/// The place for `name` in a table that grows to hold it.
fn entry<T: Default>(table: &mut Vec<T>, name: Name) -> &mut T {
    if table.len() <= name.id() {
        table.resize_with(name.id() + 1, T::default);
    }
    &mut table[name.id()]
}

fn strongest_first<T>(mut ranked: Vec<(Rank, T)>) -> impl Iterator<Item = T> {
    // A module that is read later gives all its templates one position. A stable sort, then reversed, lets the last
    // of them win.
    ranked.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
    ranked.into_iter().rev().map(|(_, item)| item)
}

impl<E> RuleTable<E> {
    pub(crate) fn new(language: Language, modules: &[&Templates<E>]) -> Self {
        let mut table = RuleTable {
            for_names: Vec::new(),
            default_mode: Wildcards::default(),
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
        let ranked = rules.filter_map(|it| Some((Rank::of(&it.template, it.priority, language)?, it)));
        strongest_first(ranked.collect()).cloned().enumerate().for_each(|placed| table.add(placed));
        table
    }

    fn add(&mut self, placed: Placed<E>) {
        let (mode, test) = (placed.1.mode, &placed.1.pattern.test);
        if let Test::Named(_, name) = *test {
            let lists = entry(&mut self.for_names, name);
            return match lists.iter_mut().find(|list| list.mode == mode) {
                Some(list) => list.own.push(placed),
                None => lists.push(ForName { mode, own: vec![placed], merged: OnceCell::new() }),
            };
        }
        let wildcards = match mode {
            None => &mut self.default_mode,
            Some(mode) => entry(&mut self.modes, mode).get_or_insert_default(),
        };
        for kind in KINDS.into_iter().filter(|&kind| test.may_admit(kind)) {
            wildcards.by_kind[kind as usize].push(Rc::clone(&placed.1));
        }
        wildcards.all.push(placed);
    }

    #[inline]
    pub(crate) fn named(&self, name: Name) -> Option<&Rc<Template<E>>> {
        self.named.get(name.id())?.as_ref()
    }

    /// The rules that may match a node, the strongest first.
    #[inline]
    pub(crate) fn candidates(
        &self,
        mode: Option<Name>,
        kind: NodeKind,
        name: Option<Name>,
    ) -> &[Rc<Rule<E>>] {
        let lists = name.and_then(|name| self.for_names.get(name.id()));
        match lists.and_then(|lists| lists.iter().find(|list| list.mode == mode)) {
            Some(list) => list.merged.get_or_init(|| self.merge(list)),
            None => self.wildcards(mode).map_or(&[], |wildcards| &wildcards.by_kind[kind as usize]),
        }
    }

    #[inline]
    fn wildcards(&self, mode: Option<Name>) -> Option<&Wildcards<E>> {
        mode.map_or(Some(&self.default_mode), |mode| self.modes.get(mode.id())?.as_deref())
    }

    fn merge(&self, list: &ForName<E>) -> Vec<Rc<Rule<E>>> {
        let wildcards = self.wildcards(list.mode).map_or(&[][..], |wildcards| &wildcards.all);
        let mut placed: Vec<&Placed<E>> = list.own.iter().chain(wildcards).collect();
        placed.sort_by_key(|placed| placed.0);
        placed.into_iter().map(|placed| Rc::clone(&placed.1)).collect()
    }
}
