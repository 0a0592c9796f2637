//! `uniquelist`: shows more names before "et al." where two lists would otherwise look the same.
//!
//! The lists are put in a trie, so that the time is linear however many of them begin alike.

use ahash::AHashMap;

use super::ladder::{Rung, TextId};
use super::rules::UniqueList;
use super::unique_names::{Candidate, Distinct, Uniqueness};

/// A beginning of one or more lists, by its position in [`Trie::nodes`].
type NodeId = usize;
const ROOT: NodeId = 0;

#[derive(Clone, Default)]
struct Node {
    /// How many works' lists begin so.
    works: usize,
    /// How many of those end here.
    ending: usize,
    /// Whether one that ends here has `uniquelist=minyear`. biber counts such a list twice.
    ends_within_year: bool,
    /// In how many ways they go on.
    branches: usize,
}

struct Trie {
    nodes: Vec<Node>,
    children: AHashMap<(NodeId, TextId), NodeId>,
    /// For `minyear`: the ways in which the lists of a year go on from a node.
    branches_by_year: Distinct<(NodeId, TextId), NodeId>,
    /// For `minyear`: the whole lists of a year that are cut to the same beginning.
    lists_by_year: Distinct<(NodeId, Option<TextId>), NodeId>,
}

impl Trie {
    /// Adds a work's list, and returns the node of each of its beginnings.
    fn add(&mut self, candidate: &Candidate, state: &Uniqueness) -> Vec<NodeId> {
        let names = state.ladders.iter().zip(&state.compared);
        let within_year = candidate.list_mode == UniqueList::WithinYear;
        let (mut path, mut node) = (Vec::new(), ROOT);
        for form in names.filter_map(|(ladder, rung)| ladder.form(rung.unwrap_or(Rung::Base))) {
            let parent = node;
            node = *self.children.entry((parent, form)).or_insert(self.nodes.len());
            if node == self.nodes.len() {
                self.nodes.push(Node::default());
                self.nodes[parent].branches += 1;
            }
            self.nodes[node].works += 1;
            if let Some(year) = candidate.year.filter(|_| within_year) {
                self.branches_by_year.add((parent, year), node);
            }
            path.push(node);
        }
        self.nodes[node].ending += 1;
        self.nodes[node].ends_within_year |= within_year;
        let cut = candidate.work.rules.citation;
        if within_year && path.len() > cut.most && cut.least > 0 {
            self.lists_by_year.add((path[cut.least.min(path.len()) - 1], candidate.year), node);
        }
        path
    }

    /// The shortest beginning of a list that no other work has, or else all of it. `None` if its year is enough.
    fn unique_beginning<'p>(&self, candidate: &Candidate, path: &'p [NodeId]) -> Option<&'p [NodeId]> {
        let cut = candidate.work.rules.citation;
        let is_by_year = candidate.list_mode == UniqueList::WithinYear && path.len() > cut.most;
        for (at, &node) in path.iter().enumerate() {
            if is_by_year && at < cut.least && self.lists_by_year.has_one(&(node, candidate.year)) {
                return None;
            }
            if self.nodes[node].works == 1 {
                return Some(&path[..=at]);
            }
        }
        Some(path)
    }

    /// How many names to show of a list with this unique `beginning`. `None` if the usual number will do.
    fn length_to_show(&self, candidate: &Candidate, beginning: &[NodeId]) -> Option<usize> {
        let (cut, count, length) =
            (candidate.work.rules.citation, candidate.list.names.len(), beginning.len());
        if length <= 1 || count <= cut.most || (length <= cut.least && cut.least != count) {
            return None;
        }
        let (parent, last) = (beginning[length - 2], beginning[length - 1]);
        let Node { ending, ends_within_year, .. } = self.nodes[last];
        if ending > 1 || ends_within_year {
            // Works with the very same list need only differ from the others.
            let shared = beginning.iter().rposition(|&node| self.nodes[node].works > ending)?;
            return Some(length.min(shared + 2));
        }
        let has_rival = match candidate.list_mode {
            UniqueList::WithinYear => {
                candidate.year.is_some_and(|year| self.branches_by_year.has_other_than(&(parent, year), last))
            }
            _ => self.nodes[parent].branches > 1,
        };
        // If the other lists end a name earlier, "et al." in that name's place tells them apart.
        Some(if count > length && !has_rival { length - 1 } else { length })
    }
}

/// Sets how many names each list shows. Returns whether the names must be looked at again.
pub(super) fn disambiguate(candidates: &[Candidate], states: &mut [Uniqueness]) -> bool {
    let mut trie = Trie {
        nodes: vec![Node::default()],
        children: AHashMap::new(),
        branches_by_year: Distinct::default(),
        lists_by_year: Distinct::default(),
    };
    let taking_part = candidates.iter().filter(|candidate| candidate.list_mode != UniqueList::Off);
    let paths: Vec<_> = taking_part.map(|it| (it, trie.add(it, &states[it.list.id]))).collect();
    let mut has_changed = false;
    for (candidate, path) in paths {
        let Some(beginning) = trie.unique_beginning(candidate, &path) else { continue };
        let length = &mut states[candidate.list.id].length;
        let shown = trie.length_to_show(candidate, beginning).or(*length);
        has_changed |= shown != *length && *length != Some(beginning.len());
        *length = shown;
    }
    has_changed
}
