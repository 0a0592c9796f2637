//! The rules and named templates of one language, filed so that a lookup scans only true candidates.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::rc::Rc;

use super::templates::{Rule, Template, Templates};
use crate::engine::tree::{Forest, Name, NameMap, NodeId, NodeKind};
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

/// Rules, the strongest first.
type Candidates<E> = Vec<Rc<Rule<E>>>;

/// The rules of one mode whose patterns end in one name.
struct ForName<E> {
    own: Vec<Placed<E>>,
    /// For each kind of node, these rules merged with the mode's wildcards. A list is made when its first node comes.
    merged: [OnceCell<Candidates<E>>; KINDS.len()],
}

/// The rules of one mode.
pub(crate) struct ModeRules<E> {
    for_names: NameMap<Box<ForName<E>>>,
    /// The rules whose patterns end in no name: all of them, and those for each kind of node.
    wildcards: Vec<Placed<E>>,
    for_kinds: [Candidates<E>; KINDS.len()],
}

impl<E> Default for ModeRules<E> {
    fn default() -> Self {
        Self { for_names: NameMap::default(), wildcards: Vec::new(), for_kinds: Default::default() }
    }
}

pub(crate) struct RuleTable<E> {
    default_mode: ModeRules<E>,
    modes: NameMap<Box<ModeRules<E>>>,
    unused_mode: ModeRules<E>,
    named: NameMap<Rc<Template<E>>>,
    pub(crate) has_own_templates: bool,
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
            default_mode: ModeRules::default(),
            unused_mode: ModeRules::default(),
            modes: NameMap::default(),
            named: NameMap::default(),
            has_own_templates: false,
        };
        let templates = modules.iter().flat_map(|module| &module.all);
        for template in
            strongest_first(templates.filter_map(|it| Some((Rank::of(it, 0.0, language)?, it))).collect())
        {
            table.has_own_templates |= template.language.is_some();
            if let Some(name) = template.name {
                table.named.get_or_insert_with(name, || Rc::clone(template));
            }
        }
        let rules = modules.iter().flat_map(|module| &module.rules);
        let ranked = rules.filter_map(|it| Some((Rank::of(&it.template, it.priority, language)?, it)));
        strongest_first(ranked.collect()).cloned().enumerate().for_each(|placed| table.add(placed));
        table
    }

    fn add(&mut self, placed: Placed<E>) {
        match placed.1.mode {
            None => self.default_mode.add(placed),
            Some(mode) => self.modes.get_or_insert_with(mode, Box::default).add(placed),
        }
    }

    #[inline]
    pub(crate) fn named(&self, name: Name) -> Option<&Rc<Template<E>>> {
        self.named.get(name)
    }

    #[inline]
    pub(crate) fn rules(&self, mode: Option<Name>) -> &ModeRules<E> {
        let Some(mode) = mode else { return &self.default_mode };
        self.modes.get(mode).map_or(&self.unused_mode, |rules| rules)
    }
}

impl<E> ModeRules<E> {
    fn add(&mut self, placed: Placed<E>) {
        let test = &placed.1.pattern.test;
        if let Test::Named(_, name) = *test {
            let empty = || Box::new(ForName { own: Vec::new(), merged: Default::default() });
            return self.for_names.get_or_insert_with(name, empty).own.push(placed);
        }
        for kind in KINDS.into_iter().filter(|&kind| test.may_admit(kind)) {
            self.for_kinds[kind as usize].push(Rc::clone(&placed.1));
        }
        self.wildcards.push(placed);
    }

    /// The rules that may match a node, the strongest first.
    #[inline(always)]
    pub(crate) fn candidates(&self, kind: NodeKind, name: Option<Name>) -> &[Rc<Rule<E>>] {
        if let Some(name) = name
            && let Some(list) = self.for_names.get(name)
        {
            return list.merged[kind as usize].get_or_init(|| self.merge(list, kind, name));
        }
        &self.for_kinds[kind as usize]
    }

    /// The strongest rule that matches `node`.
    #[inline(always)]
    pub(crate) fn best_for(&self, forest: &mut Forest, env: &E, node: NodeId) -> Option<&Rc<Rule<E>>> {
        let mut candidates = self.candidates(forest.kind(node), forest.name(node));
        while let [rule, weaker @ ..] = candidates
            && !rule.pattern.matches_candidate(forest, env, node)
        {
            candidates = weaker;
        }
        candidates.first()
    }

    #[inline(always)]
    pub(crate) fn has_any_for_text(&self) -> bool {
        !self.for_kinds[NodeKind::Text as usize].is_empty()
    }

    fn merge(&self, list: &ForName<E>, kind: NodeKind, name: Name) -> Candidates<E> {
        let mut placed: Vec<&Placed<E>> = list.own.iter().chain(&self.wildcards).collect();
        placed.retain(|placed| placed.1.pattern.test.admits_such(kind, Some(name)));
        placed.sort_by_key(|placed| placed.0);
        placed.into_iter().map(|placed| Rc::clone(&placed.1)).collect()
    }
}
