//! From a `.sxt` file to a transducer, or to all of the file's faults.

use std::ops::Range;

use ahash::AHashMap;

use super::body::RuleBody;
use super::checker::{SxtChecker, misplaced};
use super::file::{self, FileAttribute, FileNode, NAMESPACE};
use super::loops;
use super::pattern::{NodeMatch, SxtPattern};
use super::rules::{Candidate, Direction, Movement, NodePosition, SxtRule, Transducer, TransducerMode};
use super::syntax::Declarations;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::xml;
use crate::limits::Limits;
use crate::source::Source;

impl Transducer {
    /// `saved` holds the bytes as they were saved. The faults come in the order of their lines.
    pub(crate) fn load(saved: &Source, limits: Limits) -> Result<Transducer, Vec<Diagnostic>> {
        let source = xml::decode(saved.name(), saved.bytes()).map_err(|fault| vec![fault])?;
        let root = file::read(&source, limits).map_err(|fault| vec![fault])?;
        let checker =
            SxtChecker { source: &source, declarations: Declarations::default(), faults: Vec::new() };
        let (modes, mode_indices, rules, rule_for_match, targets) = Default::default();
        let mut loader = SxtLoader { checker, modes, mode_indices, rules, rule_for_match, targets };
        let stripped = loader.root(&root);
        let SxtLoader { checker: SxtChecker { declarations, mut faults, .. }, modes, rules, .. } = loader;
        let transducer = Transducer { source, modes, rules, parameters: declarations.parameters, stripped };
        faults.extend(loops::find(&transducer));
        faults.sort_by_key(|fault| fault.0.place.as_ref().map(|place| (place.line, place.column)));
        if faults.is_empty() { Ok(transducer) } else { Err(faults) }
    }
}

struct SxtLoader<'a> {
    checker: SxtChecker<'a>,
    modes: Vec<TransducerMode>,
    /// Each mode's index, and whether a rule is in it.
    mode_indices: AHashMap<String, (usize, bool)>,
    rules: Vec<SxtRule>,
    /// The rule for each mode, position and pattern: there can be only one.
    rule_for_match: AHashMap<(usize, Option<NodePosition>, SxtPattern), usize>,
    /// The modes that must have rules, and where they are named.
    targets: Vec<(usize, Range<usize>)>,
}

impl SxtLoader<'_> {
    /// Loads the root element and all in it. Gives the tests of its `strip-space`.
    fn root(&mut self, root: &FileNode) -> Vec<NodeMatch> {
        if root.instruction() != Some("sxt") {
            let fault = misplaced(format!("a transducer's root is `sxt` in the namespace {NAMESPACE}"));
            self.checker.report(&root.span, fault);
            return Vec::new();
        }
        self.checker.enter(root);
        self.checker.allow(root, &["start-mode", "strip-space"]);
        self.start_mode(root);
        for node in root.children.iter().filter(|node| node.instruction() == Some("param")) {
            self.parameter(node);
        }
        for node in root.children.iter().filter(|node| node.is_content()) {
            let mark = self.checker.enter(node);
            match node.instruction() {
                Some("rule") => self.rule(node),
                Some("param") => {}
                _ => self.checker.report(
                    &node.span,
                    misplaced(format!("expected a rule or a param, not `{}`", node.kind)),
                ),
            }
            self.checker.declarations.scope.restore(mark);
        }
        self.check_targets();
        for mode in &mut self.modes {
            for candidates in mode.named.values_mut().chain([&mut mode.general]) {
                candidates.sort_by_key(Candidate::rank);
            }
        }
        self.checker.parse(root.attribute("strip-space"), Declarations::tests).unwrap_or_default()
    }

    fn start_mode(&mut self, root: &FileNode) {
        let Some(attribute) = self.checker.require(root, "start-mode") else { return };
        let Some(mode) = self.mode(attribute) else { return };
        if self.modes[mode].direction == Direction::Up {
            self.checker.report(
                &attribute.span,
                Diagnostic::error(Code::SxtMode, "the start mode must be a down mode"),
            );
        } else {
            self.targets.push((mode, attribute.span.clone()));
        }
    }

    fn parameter(&mut self, node: &FileNode) {
        self.checker.allow(node, &["name", "default"]);
        self.checker.require_empty(node);
        let Some(FileAttribute { value: name, span, .. }) = self.checker.require(node, "name") else {
            return;
        };
        if self.checker.declarations.parameter(name).is_some() {
            self.checker.report(span, misplaced(format!("the parameter `{name}` is declared twice")));
        }
        let default = node.attribute("default").map(|default| default.value.clone());
        self.checker.declarations.parameters.push((name.clone(), default.unwrap_or_default()));
    }

    fn mode(&mut self, attribute: &FileAttribute) -> Option<usize> {
        let name = attribute.value.trim();
        let direction = match name.as_bytes() {
            [b'd' | b'D', ..] => Direction::Down,
            [b'u' | b'U', ..] => Direction::Up,
            _ => {
                let message =
                    format!("the mode `{name}` must start with `d`, for a down mode, or `u`, for an up mode");
                self.checker.report(&attribute.span, Diagnostic::error(Code::SxtMode, message));
                return None;
            }
        };
        let (index, _) = *self.mode_indices.entry(name.to_owned()).or_insert((self.modes.len(), false));
        if index == self.modes.len() {
            self.modes.push(TransducerMode {
                name: name.to_owned(),
                direction,
                named: AHashMap::new(),
                general: Vec::new(),
            });
        }
        Some(index)
    }

    fn rule(&mut self, node: &FileNode) {
        self.checker.allow(node, &["match", "mode", "pos"]);
        let patterns = self.checker.require(node, "match");
        let patterns = self.checker.parse(patterns, Declarations::patterns).unwrap_or_default();
        let mode = self.checker.require(node, "mode").and_then(|attribute| self.mode(attribute));
        let only_elements = patterns
            .iter()
            .all(|pattern| pattern.test.may_accept_elements() && pattern.test != NodeMatch::Node);
        let faults = self.checker.faults.len();
        let RuleBody { actions, movement, .. } = RuleBody::read(node, only_elements, &mut self.checker);
        if movement.is_none() && self.checker.faults.len() == faults {
            let fault = Diagnostic::error(Code::SxtMovement, "this rule has no movement");
            self.checker.report(
                &node.span,
                fault.with_hint("end it with down, self, right, up, deep-copy, skip or stop"),
            );
        }
        let target = movement.and_then(|(movement, node)| self.target(movement, node));
        let Some(mode) = mode else { return };
        self.mode_indices.insert(self.modes[mode].name.clone(), (mode, true));
        let direction = self.modes[mode].direction;
        let Some(position) = self.position(node, direction) else { return };
        let always_leaf = !patterns.iter().any(|pattern| pattern.test.may_accept_elements());
        let known = position.or((always_leaf && direction == Direction::Down).then_some(NodePosition::Leaf));
        let (movement, next) = match (movement, target) {
            (Some((movement, node)), Some(target)) => {
                if let Some(need) = movement_problem(movement, direction, known, self.modes[target].direction)
                {
                    self.checker.report(
                        &node.span,
                        Diagnostic::error(Code::SxtMovement, format!("`{}` {need}", node.kind)),
                    );
                }
                (movement, target)
            }
            _ => (Movement::Stop, mode),
        };
        self.rules.push(SxtRule { span: node.span.clone(), actions, movement, mode: next });
        for pattern in patterns {
            self.add(mode, Candidate { pattern, position, rule: self.rules.len() - 1 });
        }
    }

    /// The mode that a movement leads to.
    fn target(&mut self, movement: Movement, node: &FileNode) -> Option<usize> {
        if movement == Movement::Stop {
            return None;
        }
        let attribute = self.checker.require(node, "mode")?;
        let mode = self.mode(attribute)?;
        // Going up from the root element ends the run, in whatever mode.
        if movement != Movement::Up {
            self.targets.push((mode, attribute.span.clone()));
        }
        Some(mode)
    }

    /// `None` after a fault, and `Some(None)` for a rule without `pos`.
    fn position(&mut self, rule: &FileNode, direction: Direction) -> Option<Option<NodePosition>> {
        let Some(FileAttribute { value, span, .. }) = rule.attribute("pos") else { return Some(None) };
        let position = direction.positions().into_iter().find(|position| position.word() == value.trim());
        if position.is_none() {
            let ([one, other], direction) = (direction.positions().map(NodePosition::word), direction.word());
            let message = format!("going {direction}, pos is `{one}` or `{other}`, not `{value}`");
            self.checker.report(span, Diagnostic::error(Code::SxtMode, message));
        }
        position.map(Some)
    }

    fn add(&mut self, mode: usize, candidate: Candidate) {
        let key = (mode, candidate.position, candidate.pattern.clone());
        let first = *self.rule_for_match.entry(key).or_insert(candidate.rule);
        if first != candidate.rule {
            let fault = Diagnostic::error(Code::SxtAmbiguous, "two rules have the same match, mode and pos")
                .with_related(self.checker.source.place(self.rules[first].span.clone()), "the other one");
            return self.checker.report(&self.rules[candidate.rule].span, fault);
        }
        match candidate.pattern.test {
            NodeMatch::Exactly(kind) => self.modes[mode].named.entry(kind).or_default().push(candidate),
            _ => self.modes[mode].general.push(candidate),
        }
    }

    fn check_targets(&mut self) {
        for (mode, span) in &self.targets {
            let name = &self.modes[*mode].name;
            if !self.mode_indices[name].1 {
                let known = self
                    .mode_indices
                    .iter()
                    .filter(|(_, (_, has_rules))| *has_rules)
                    .map(|(name, _)| name.as_str());
                let fault = Diagnostic::error(Code::SxtMode, format!("no rule has the mode `{name}`"));
                self.checker.report(span, fault.with_nearest(name, known));
            }
        }
    }
}

/// Why a movement would break the order in which nodes are visited, if it would.
fn movement_problem(
    movement: Movement,
    from: Direction,
    position: Option<NodePosition>,
    to: Direction,
) -> Option<&'static str> {
    use Direction::{Down, Up};
    Some(match (movement, from, to) {
        (Movement::Down, ..) if position != Some(NodePosition::NotLeaf) => {
            "needs a down-mode rule with pos=\"not-leaf\""
        }
        (Movement::Right, ..) if position != Some(NodePosition::NotLast) => {
            "needs an up-mode rule with pos=\"not-last\""
        }
        (Movement::Up, ..) if position != Some(NodePosition::Last) => {
            "needs an up-mode rule with pos=\"last\""
        }
        (Movement::DeepCopy | Movement::Skip, Up, _) => "needs a down-mode rule",
        (Movement::Down | Movement::Right, _, Up) => "must name a down mode",
        (Movement::Up | Movement::DeepCopy | Movement::Skip, _, Down) => "must name an up mode",
        (Movement::Stay, Up, Down) => "cannot go from an up mode to a down mode",
        (Movement::Stay, Down, Up) if position != Some(NodePosition::Leaf) => {
            "can go from a down mode to an up mode only in a rule with pos=\"leaf\""
        }
        _ => return None,
    })
}
