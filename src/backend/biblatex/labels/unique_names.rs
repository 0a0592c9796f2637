//! `uniquename`: shows initials or given names where two people would otherwise look the same.

use std::hash::Hash;

use ahash::AHashMap;

use super::ladder::{Ladder, Rung, TextId};
use super::rules::{UniqueList, UniqueName, UniqueScope};
use super::work::Work;
use crate::backend::biblatex::entry::NameList;

/// What is known of the uniqueness of one list of names.
#[derive(Clone, Default)]
pub(crate) struct Uniqueness {
    pub(crate) ladders: Vec<Ladder>,
    /// How far each name is shown.
    pub(crate) shown: Vec<Option<Rung>>,
    /// How far each would be shown if all names of all lists were visible. Lists are compared by this.
    pub(super) compared: Vec<Option<Rung>>,
    /// How many names must be shown to tell the list from others, if more than usual.
    pub(crate) length: Option<usize>,
}

/// A work whose label name takes part in disambiguation.
pub(super) struct Candidate<'a> {
    pub(super) work: &'a Work<'a>,
    pub(super) list: &'a NameList,
    pub(super) list_mode: UniqueList,
    pub(super) year: Option<TextId>,
}

/// For each key, whether it has been seen with one value or with several.
pub(super) struct Distinct<K, V>(AHashMap<K, (V, bool)>);

impl<K, V> Default for Distinct<K, V> {
    fn default() -> Self {
        Distinct(AHashMap::new())
    }
}

impl<K: Hash + Eq, V: PartialEq + Copy> Distinct<K, V> {
    pub(super) fn add(&mut self, key: K, value: V) {
        let (first, has_others) = self.0.entry(key).or_insert((value, false));
        *has_others |= *first != value;
    }

    pub(super) fn has_one(&self, key: &K) -> bool {
        self.0.get(key).is_some_and(|(_, has_others)| !has_others)
    }

    pub(super) fn has_other_than(&self, key: &K, value: V) -> bool {
        self.0.get(key).is_some_and(|&(first, has_others)| has_others || first != value)
    }
}

/// How one candidate's names count in a round.
struct Standing {
    /// Whether each name counts against those of other works.
    is_counted: Vec<bool>,
    /// Whether each name is made unique itself.
    is_shown: Vec<bool>,
    /// Under the `min` modes, the numbers of the list's family names and of its whole names.
    as_list: Option<(usize, usize)>,
}

impl Standing {
    /// `None` if a name has `uniquename=false`, which in biber holds for its whole list.
    fn of(
        candidate: &Candidate,
        state: &Uniqueness,
        sequences: &mut AHashMap<Vec<Option<TextId>>, usize>,
    ) -> Option<Self> {
        let (list, rules) = (candidate.list, &candidate.work.rules);
        let is_cut = !list.has_more && list.names.len() > rules.citation.most;
        let visible = if is_cut { rules.citation.least.max(state.length.unwrap_or(0)) } else { usize::MAX };
        let mut standing = Standing { is_counted: Vec::new(), is_shown: Vec::new(), as_list: None };
        let mut scope = UniqueScope::Visible;
        for (at, (_, mode)) in list.with_option("uniquename", &rules.unique_name).enumerate() {
            scope = UniqueName::parse(mode)?.scope;
            let is_shown = at < visible || scope == UniqueScope::All;
            standing.is_shown.push(is_shown);
            standing.is_counted.push(is_shown || scope == UniqueScope::SameListAndYear);
        }
        if matches!(scope, UniqueScope::SameList | UniqueScope::SameListAndYear) {
            let has_others = list.has_more || standing.is_counted.contains(&false);
            let end =
                [has_others.then_some(0), candidate.year.filter(|_| scope == UniqueScope::SameListAndYear)];
            let mut number = |text: fn(&Ladder) -> Option<TextId>| {
                let counted =
                    state.ladders.iter().zip(&standing.is_counted).filter(|(_, is_counted)| **is_counted);
                let next = sequences.len();
                *sequences.entry(counted.map(|(ladder, _)| text(ladder)).chain(end).collect()).or_insert(next)
            };
            standing.as_list =
                Some((number(|ladder| ladder.form(Rung::Base)), number(|ladder| Some(ladder.whole))));
        }
        Some(standing)
    }

    /// A form of a name, together with the names that it must differ from.
    fn key(&self, form: TextId) -> (TextId, Option<usize>) {
        (form, self.as_list.map(|(families, _)| families))
    }
}

/// Gives each name the first of its forms that no other person has. Returns whether anything changed.
pub(super) fn disambiguate(candidates: &[Candidate], states: &mut [Uniqueness]) -> bool {
    let mut sequences = AHashMap::new();
    let standings =
        candidates.iter().filter_map(|it| Some((it, Standing::of(it, &states[it.list.id], &mut sequences)?)));
    let standings: Vec<_> = standings.collect();
    let (mut among_visible, mut among_all) = (Distinct::default(), Distinct::default());
    for (candidate, standing) in &standings {
        for (ladder, &is_counted) in states[candidate.list.id].ladders.iter().zip(&standing.is_counted) {
            let person = standing.as_list.map_or(ladder.identity, |(_, people)| people);
            for &form in &ladder.forms {
                if is_counted {
                    among_visible.add(standing.key(form), person);
                }
                if candidate.list_mode != UniqueList::Off {
                    among_all.add(standing.key(form), person);
                }
            }
        }
    }

    let mut has_changed = false;
    for (candidate, standing) in &standings {
        let Uniqueness { ladders, shown, compared, .. } = &mut states[candidate.list.id];
        for (at, ladder) in ladders.iter().enumerate() {
            // Where no form is unique, the choice of an earlier round stays.
            let choice = |people: &Distinct<_, _>, earlier: Option<Rung>| {
                let unique = ladder.forms.iter().position(|&form| people.has_one(&standing.key(form)));
                unique.map_or(earlier, |at| ladder.rungs.get(at).copied()).or(ladder.rungs.first().copied())
            };
            if standing.is_shown[at] {
                let chosen = choice(&among_visible, shown[at]);
                has_changed |= std::mem::replace(&mut shown[at], chosen) != chosen;
            } else {
                shown[at] = Some(Rung::Base);
            }
            if candidate.list_mode != UniqueList::Off {
                compared[at] = choice(&among_all, compared[at]);
            }
        }
    }
    has_changed
}
