//! Labels of varying width, which take only as many letters as tell them apart.

use std::collections::{BTreeMap, BTreeSet};

use ahash::AHashMap;

use crate::backend::biblatex::text::{Side, clusters, cut};

pub(super) fn first_letters(text: &str, count: usize) -> &str {
    cut(text, count, Side::Left)
}

/// For each text, as many of its first letters as tell it from all the others, but no more than `most`.
///
/// Each text comes with its position in its list of names. With a `threshold`, all texts of a position get the
/// greatest width that so many of them need.
pub(super) fn shortest_forms(
    texts: &BTreeMap<String, usize>,
    most: Option<usize>,
    threshold: Option<usize>,
) -> AHashMap<String, String> {
    // In sorted order, a text shares the most with one of its neighbours.
    let mut sorted: Vec<Vec<&str>> = texts.keys().map(|text| clusters(text).collect()).collect();
    sorted.sort_unstable();
    let shared = |at: usize| {
        sorted
            .get(at.wrapping_sub(1))
            .zip(sorted.get(at))
            .map_or(0, |(one, other)| one.iter().zip(other).take_while(|(one, other)| one == other).count())
    };
    let width = |at: usize| {
        (shared(at).max(shared(at + 1)) + 1).min(sorted[at].len()).min(most.unwrap_or(usize::MAX))
    };
    let widths: Vec<(String, usize)> = (0..sorted.len()).map(|at| (sorted[at].concat(), width(at))).collect();

    let mut needs: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    widths.iter().for_each(|(text, width)| *needs.entry((texts[text], *width)).or_default() += 1);
    needs.retain(|&(_, width), count| width > 1 && threshold.is_some_and(|threshold| *count >= threshold));
    let common: AHashMap<usize, usize> = needs.into_keys().collect();
    let form = |(text, width): (String, usize)| {
        let form = first_letters(&text, common.get(&texts[&text]).copied().unwrap_or(width)).to_owned();
        (text, form)
    };
    widths.into_iter().map(form).collect()
}

/// The lists that are abbreviated alike at present.
#[derive(Default)]
struct Group<'a> {
    members: BTreeSet<usize>,
    /// How many members have each list, and each name at each position.
    lists: AHashMap<&'a [String], usize>,
    names: AHashMap<(usize, &'a str), usize>,
}

impl<'a> Group<'a> {
    fn count(&mut self, list: &'a [String], change: isize) {
        let names = list.iter().enumerate().map(|(at, name)| (at, name.as_str()));
        names.for_each(|name| adjust(self.names.entry(name).or_default(), change));
        adjust(self.lists.entry(list).or_default(), change);
    }
}

fn adjust(count: &mut usize, change: isize) {
    *count = count.saturating_add_signed(change);
}

/// For each list of names, how many letters of each name tell the list from the other lists.
///
/// In each round, the first list of every group that looks alike gets one more letter, in the first name that it does
/// not share with the group's other lists.
pub(super) fn widths_by_list(lists: &[Vec<String>]) -> Vec<Vec<usize>> {
    let mut widths: Vec<Vec<usize>> = lists.iter().map(|list| vec![1; list.len()]).collect();
    let mut groups: BTreeMap<String, Group> = BTreeMap::new();
    let mut moved: Vec<usize> = (0..lists.len()).collect();
    while !(moved.is_empty() && groups.is_empty()) {
        for member in moved.drain(..) {
            let label = lists[member]
                .iter()
                .zip(&widths[member])
                .map(|(name, &width)| first_letters(name, width))
                .collect();
            let group = groups.entry(label).or_default();
            group.members.insert(member);
            group.count(&lists[member], 1);
        }
        groups.retain(|_, group| group.members.len() > 1);
        for group in groups.values_mut() {
            let size = group.members.len();
            let Some(first) = group.members.pop_first() else { continue };
            let (list, copies) = (&lists[first], group.lists[&lists[first][..]]);
            let differing =
                (0..list.len()).find(|&at| group.names[&(at, list[at].as_str())] == copies).unwrap_or(0);
            group.count(list, -1);
            if copies == size {
                widths[first].fill(1);
            } else if list
                .get(differing)
                .is_some_and(|name| first_letters(name, widths[first][differing]) != name)
            {
                widths[first][differing] += 1;
                moved.push(first);
            }
        }
    }
    widths
}
