//! A dash in place of names that the entry before has too.

use std::ops::Range;

use super::line::{Line, RunKind};

/// Where the first names of an entry stand in its line.
pub(super) struct LeadingNames {
    /// Whole lists, with "and" and "et al.". What stands in for missing names counts as one list of one name.
    pub(super) lists: Vec<Range<usize>>,
    pub(super) names: Vec<Range<usize>>,
}

/// The first names of the entry before, as text.
#[derive(Default)]
pub(super) struct PreviousNames {
    lists: Vec<String>,
    names: Vec<String>,
    /// In full, since two people may be printed alike.
    given_names: Vec<String>,
}

impl PreviousNames {
    /// Replaces the names that are repeated with `dash`, and keeps them all for the next entry.
    pub(super) fn replace(
        &mut self,
        line: &mut Line,
        leading: &LeadingNames,
        given_names: Vec<String>,
        dash: &str,
        rule: Option<&str>,
    ) {
        let texts = |ranges: &[Range<usize>]| ranges.iter().map(|runs| line.joined(runs.clone())).collect();
        let current =
            PreviousNames { lists: texts(&leading.lists), names: texts(&leading.names), given_names };
        let is_same = |&index: &usize| {
            current.names.get(index) == self.names.get(index)
                && current.given_names.get(index) == self.given_names.get(index)
        };
        let shared = (0..current.names.len()).take_while(is_same).count();
        let repeated = match rule {
            Some("partial-each") => &leading.names[..shared],
            Some("partial-first") => &leading.names[..shared.min(1)],
            _ if current.lists != self.lists || shared < current.names.len() => &[],
            Some("complete-each") => &leading.names,
            _ => &leading.lists,
        };
        for runs in repeated.iter().rev().filter(|runs| !runs.is_empty()) {
            let run = line.run(RunKind::Data, line.runs[runs.start].style, dash);
            line.runs.splice(runs.clone(), (!dash.is_empty()).then_some(run));
        }
        *self = current;
    }
}
