//! Rings of `sxt:self` movements, the only way in which a transducer could fail to end.

use ahash::{AHashMap, AHashSet};

use super::input::InputKind;
use super::pattern::{Pattern, Test};
use super::rules::{Movement, Position, Transducer};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::Name;

/// The rings that a node falls into whatever its attributes and the parameters are. A run finds the others.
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
            let ring = ring(transducer, start, |mode| {
                visited
                    .insert((mode, kind, position))
                    .then(|| certain_rule(transducer, mode, kind, position))?
            });
            if ring.iter().filter(|&&rule| reported.insert(rule)).count() > 0 {
                faults.push(describe(transducer, &ring).at(transducer.place(ring[0])));
            }
        }
    }
    faults
}

/// Follows the rule that `choose` gives for each mode, and gives the rules of the ring that this ends in, if any.
pub(super) fn ring(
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

pub(super) fn describe(transducer: &Transducer, ring: &[usize]) -> Diagnostic {
    let modes =
        ring.last().into_iter().chain(ring).map(|&rule| &*transducer.modes[transducer.rules[rule].mode].name);
    let modes = modes.collect::<Vec<_>>().join(" -> ");
    let fault =
        Diagnostic::fatal(Code::SxtLoop, format!("`self` movements loop for ever, in the cycle {modes}"));
    ring.iter().fold(fault, |fault, &rule| fault.with_related(transducer.place(rule), "a rule of the cycle"))
}

/// Whether `rule`, of `mode`, leads to another rule for the same visit.
fn stays(transducer: &Transducer, mode: usize, rule: usize) -> bool {
    let rule = &transducer.rules[rule];
    rule.movement == Movement::Stay
        && transducer.modes[rule.mode].direction == transducer.modes[mode].direction
}

/// A node that passes `test`, and no narrower one.
fn sample(test: &Test) -> Option<InputKind> {
    match test {
        Test::Exactly(kind) => Some(*kind),
        Test::Listed(_) => None,
        Test::Namespace(uri) => Some(InputKind::Element(Name::in_namespace(uri, "*"))),
        Test::Element | Test::Node => Some(InputKind::Element(Name::new("*"))),
        Test::Instruction => Some(InputKind::Instruction(Name::new("*"))),
    }
}

fn certain_rule(transducer: &Transducer, mode: usize, kind: InputKind, position: Position) -> Option<usize> {
    let is_listed = |pattern: &Pattern| matches!(pattern.test, Test::Listed(_));
    let best = transducer.modes[mode]
        .find(kind, position, |pattern| is_listed(pattern) || pattern.test.accepts(kind, &[]))?;
    (best.pattern.conditions.is_empty() && !is_listed(&best.pattern)).then_some(best.rule)
}
