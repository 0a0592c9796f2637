//! `number`: counting nodes.

use std::rc::Rc;

use super::expressions::is_fixed;
use super::numerals::Format;
use super::unit::Unit;
use crate::engine::syntax::Element;
use crate::engine::tree::{Forest, NodeId};
use crate::engine::vm::Env;
use crate::engine::xpath::{Expr, Pattern, fun, number_to_text, parse_number, round};

struct Counter {
    level: &'static str,
    /// The patterns of `count`. Without them, nodes of the same kind and name as the current one count.
    count: Option<Vec<Pattern<Env>>>,
    from: Vec<Pattern<Env>>,
    /// Whether a node always gets the same number. A later count can then stop at a node that was already counted.
    is_fixed: bool,
}

impl Unit<'_> {
    pub(super) fn number(&mut self, element: &Rc<Element>) -> Expr<Env> {
        let value = self.optional(element, "value").map(Expr::number);
        // A counter compares nodes with the current one.
        self.needs_frame |= value.is_none();
        let counter = Box::new(Counter {
            level: self.shared.keyword(element, "level", &["single", "multiple", "any"]).unwrap_or("single"),
            count: self.patterns(element, "count"),
            from: self.patterns(element, "from").unwrap_or_default(),
            is_fixed: ["count", "from"]
                .into_iter()
                .filter_map(|name| element.get(name))
                .all(|pattern| is_fixed(pattern)),
        });
        let format = self.converted(element, "format", Rc::new(Format::parse("1")), |text| {
            Ok(Rc::new(Format::parse(text)))
        });
        let is_alphabetic = self.switch(element, "letter-value", ["traditional", "alphabetic"]);
        let separator = self.converted(element, "grouping-separator", None, |text| Ok(Some(text.clone())));
        let size = self.converted(element, "grouping-size", 0, |text| Ok(parse_number(text) as usize));
        Expr::String(fun(move |forest, env, focus| {
            let numbers = match value.as_ref().map(|value| round(value(forest, env, focus))) {
                Some(number) if !(1.0..1e18).contains(&number) => return number_to_text(number),
                Some(number) => vec![number as u64],
                None => counter.numbers(forest, env, focus.node),
            };
            let (separator, size) = (separator(forest, env, focus), size(forest, env, focus));
            let grouping = separator.as_deref().map(|separator| (separator, size));
            format(forest, env, focus).apply(&numbers, is_alphabetic(forest, env, focus), grouping).into()
        }))
    }
}

impl Counter {
    fn counts(&self, forest: &mut Forest, env: &Env, node: NodeId) -> bool {
        let identity = |node: NodeId| (forest.kind(node), forest.name(node));
        match &self.count {
            None => identity(node) == identity(env.focus.node),
            Some(patterns) => patterns.iter().any(|pattern| pattern.matches(forest, env, node)),
        }
    }

    fn starts_anew(&self, forest: &mut Forest, env: &Env, node: NodeId) -> bool {
        self.from.iter().any(|pattern| pattern.matches(forest, env, node))
    }

    fn numbers(&self, forest: &mut Forest, env: &Env, node: NodeId) -> Vec<u64> {
        if self.level == "any" {
            return vec![self.count_back(forest, env, node)];
        }
        let (mut numbers, mut at) = (Vec::new(), Some(node));
        while let Some(current) = at.filter(|_| self.level == "multiple" || numbers.is_empty()) {
            if self.counts(forest, env, current) {
                numbers.push(self.count_back(forest, env, current));
            }
            at = forest.parent(current).filter(|&parent| !self.starts_anew(forest, env, parent));
        }
        numbers.reverse();
        numbers
    }

    /// How many nodes count, from `node` back through its siblings or through the document.
    fn count_back(&self, forest: &mut Forest, env: &Env, node: NodeId) -> u64 {
        let is_anywhere = self.level == "any";
        // Each of the first few depths has its own tally. Addresses inside this counter serve as their unique keys.
        let tally = std::ptr::from_ref(self) as usize
            + if is_anywhere { 0 } else { forest.depth(node) as usize % size_of::<Self>() };
        let known = forest.tallies.get(&tally).copied().filter(|_| self.is_fixed);
        let (mut count, mut at) = (0, Some(node));
        while let Some(current) = at {
            let counts = self.counts(forest, env, current);
            if let Some((_, before)) =
                known.filter(|known| known.0 == current && (counts || self.count.is_some()))
            {
                count += before;
                break;
            }
            count += u32::from(counts);
            at = match is_anywhere {
                true if self.starts_anew(forest, env, current) => None,
                true => forest.previous_in_order(current),
                false => forest.previous_sibling(current),
            };
        }
        forest.tallies.insert(tally, (node, count));
        count.into()
    }
}
