//! Cycles of `sxt:self` movements, the only way in which a transducer could fail to end.

use ahash::{AHashMap, AHashSet};

use super::input::InputKind;
use super::pattern::{NodeMatch, SxtPattern};
use super::rules::{Movement, NodePosition, Transducer};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::Name;

/// Finds the cycles that do not depend on attributes or parameters. The others are found when a run meets them.
pub(super) fn find(transducer: &Transducer) -> Vec<Diagnostic> {
    let mut starts = Vec::new();
    for (index, mode) in transducer.modes.iter().enumerate() {
        for candidate in mode.candidates().filter(|candidate| stays(transducer, index, candidate.rule)) {
            starts.extend(sample(&candidate.pattern.test).map(|kind| (candidate.rule, index, kind)));
        }
    }
    starts.sort_by_cached_key(|&(rule, _, kind)| (rule, kind.to_string()));
    let (mut visited, mut reported, mut faults) = (AHashSet::new(), AHashSet::new(), Vec::new());
    for (_, start, kind) in starts {
        for position in transducer.modes[start].direction.positions() {
            let cycle = cycle(transducer, start, |mode| {
                let is_new = visited.insert((mode, kind, position));
                if is_new { certain_rule(transducer, mode, kind, position) } else { None }
            });
            if cycle.iter().any(|rule| !reported.contains(rule)) {
                reported.extend(cycle.iter().copied());
                faults.push(describe(transducer, &cycle).at(transducer.place(cycle[0])));
            }
        }
    }
    faults
}

/// Follows the rule that `choose` gives for each mode, and gives the rules of the cycle that this ends in, if any.
pub(super) fn cycle(
    transducer: &Transducer,
    mut mode: usize,
    mut choose: impl FnMut(usize) -> Option<usize>,
) -> Vec<usize> {
    let (mut rules, mut steps) = (Vec::new(), AHashMap::new());
    while let Some(rule) = choose(mode).filter(|&rule| stays(transducer, mode, rule)) {
        steps.insert(mode, rules.len());
        rules.push(rule);
        mode = transducer.rules[rule].mode;
        if let Some(&first) = steps.get(&mode) {
            return rules.split_off(first);
        }
    }
    Vec::new()
}

pub(super) fn describe(transducer: &Transducer, cycle: &[usize]) -> Diagnostic {
    let modes = cycle
        .last()
        .into_iter()
        .chain(cycle)
        .map(|&rule| &*transducer.modes[transducer.rules[rule].mode].name);
    let modes = modes.collect::<Vec<_>>().join(" -> ");
    let fault =
        Diagnostic::fatal(Code::SxtLoop, format!("`self` movements loop for ever, in the cycle {modes}"));
    cycle.iter().fold(fault, |fault, &rule| fault.with_related(transducer.place(rule), "a rule of the cycle"))
}

/// Whether `rule`, of `mode`, leads to another rule for the same visit.
fn stays(transducer: &Transducer, mode: usize, rule: usize) -> bool {
    let rule = &transducer.rules[rule];
    rule.movement == Movement::Stay
        && transducer.modes[rule.mode].direction == transducer.modes[mode].direction
}

/// An example of a node that passes `test` but no narrower test.
fn sample(test: &NodeMatch) -> Option<InputKind> {
    match test {
        NodeMatch::Exactly(kind) => Some(*kind),
        NodeMatch::Listed(_) => None,
        NodeMatch::Namespace(uri) => Some(InputKind::Element(Name::in_namespace(uri, "*"))),
        NodeMatch::Element | NodeMatch::Node => Some(InputKind::Element(Name::new("*"))),
        NodeMatch::Instruction => Some(InputKind::Instruction(Name::new("*"))),
    }
}

/// The rule that such a node gets whatever its attributes and the parameters are, if there is one.
fn certain_rule(
    transducer: &Transducer,
    mode: usize,
    kind: InputKind,
    position: NodePosition,
) -> Option<usize> {
    let is_listed = |pattern: &SxtPattern| matches!(pattern.test, NodeMatch::Listed(_));
    let best = transducer.modes[mode]
        .find(kind, position, |pattern| is_listed(pattern) || pattern.test.accepts(kind, &[]))?;
    (best.pattern.conditions.is_empty() && !is_listed(&best.pattern)).then_some(best.rule)
}
