//! Document order, and what is found by walking in it: a node's string value and its path.

use std::cmp::Ordering;

use super::{Forest, Name, NodeId, NodeKind, Text};
use crate::limits::Limit;

impl Forest {
    /// Compares by document order. Lazy trees are built in any order, but siblings always from left to right, so
    /// the ids of siblings can be compared.
    pub(crate) fn compare(&self, a: NodeId, b: NodeId) -> Ordering {
        let (first, second) = (self.node(a), self.node(b));
        if first.document != second.document {
            return first.document.cmp(&second.document);
        }
        if self.document(a).sequential
            && first.kind != NodeKind::Namespace
            && second.kind != NodeKind::Namespace
        {
            return a.cmp(&b);
        }
        let ancestor =
            |node: NodeId, levels: u32| self.ancestors_or_self(node).nth(levels as usize).unwrap_or(node);
        let mut left = ancestor(a, first.depth.saturating_sub(second.depth));
        let mut right = ancestor(b, second.depth.saturating_sub(first.depth));
        if left == right {
            return first.depth.cmp(&second.depth);
        }
        while let (Some(above_left), Some(above_right)) = (self.parent(left), self.parent(right))
            && above_left != above_right
        {
            (left, right) = (above_left, above_right);
        }
        let rank = |node: NodeId| (self.kind(node).min(NodeKind::Element), node);
        rank(left).cmp(&rank(right))
    }

    /// Puts nodes in document order and drops repeats.
    pub(crate) fn sort(&self, nodes: &mut Vec<NodeId>) {
        nodes.sort_by(|&a, &b| self.compare(a, b));
        nodes.dedup();
    }

    /// The node after `node` in document order, if it is below `top`. Attributes do not count.
    #[inline]
    pub(crate) fn next_below(&mut self, node: NodeId, top: NodeId) -> Option<NodeId> {
        self.first_child(node).or_else(|| self.next_after(node, top))
    }

    /// Like `next_below`, for the next element of this name.
    pub(crate) fn next_named_below(&mut self, mut node: NodeId, top: NodeId, name: Name) -> Option<NodeId> {
        loop {
            node =
                if self.holds_text(node) { self.next_after(node, top) } else { self.next_below(node, top) }?;
            if self.is_element(node, name) {
                return Some(node);
            }
        }
    }

    /// Like `next_below`, but skips the descendants of `node`.
    #[inline]
    pub(crate) fn next_after(&mut self, mut node: NodeId, top: NodeId) -> Option<NodeId> {
        while node != top {
            if let Some(sibling) = self.next_sibling(node) {
                return Some(sibling);
            }
            node = self.parent(node)?;
        }
        None
    }

    /// The node before `node` in document order, which may be its parent. Attributes do not count.
    pub(crate) fn previous_in_order(&mut self, node: NodeId) -> Option<NodeId> {
        let Some(mut found) = self.previous_sibling(node) else { return self.parent(node) };
        while let Some(child) = self.last_child(found) {
            found = child;
        }
        Some(found)
    }

    /// XPath's string value. It is shared, not copied, where one text node holds it all.
    #[inline(always)]
    pub(crate) fn string_value(&mut self, node: NodeId) -> Text {
        let has_text = self.holds_text(node) || !self.is_container(node);
        if has_text { self.text(node).clone() } else { self.text_below(node) }
    }

    fn text_below(&mut self, node: NodeId) -> Text {
        self.finish(node);
        match self.lone_text(node) {
            Some(holder) => self.text(holder).clone(),
            None if self.node(node).child_count == 0 => Text::default(),
            None => self.compose(|forest, out| forest.write_text_below(node, out)),
        }
    }

    fn write_text_below(&mut self, top: NodeId, out: &mut String) {
        let mut next = self.first_child(top);
        while let Some(node) = next {
            self.finish(node);
            next = if self.kind(node) == NodeKind::Text || self.holds_text(node) {
                out.push_str(self.text(node));
                self.next_after(node, top)
            } else {
                self.next_below(node, top)
            };
        }
    }

    /// Adds `text` to a string under construction, or fails if that would pass the limit.
    #[inline]
    pub(crate) fn append(&mut self, out: &mut String, text: &str) {
        if out.len() + text.len() > self.limits.get(Limit::ResultSize) {
            return self.fail(self.limits.refusal(Limit::ResultSize, "a string grows too long"));
        }
        out.push_str(text);
    }

    /// Where a node is, as a path such as `/mlbiblio/book[2]/title`; of a very long path, only the end.
    pub(crate) fn path_to(&self, node: NodeId) -> String {
        const MAX_STEPS: usize = 12;
        let below_root = self.ancestors_or_self(node).filter(|&step| self.kind(step) != NodeKind::Root);
        let mut steps: Vec<String> = below_root.take(MAX_STEPS).map(|step| self.step_to(step)).collect();
        steps.push(if self.node(node).depth as usize > MAX_STEPS { "…".into() } else { String::new() });
        steps.reverse();
        if steps.len() == 1 { "/".into() } else { steps.join("/") }
    }

    fn step_to(&self, node: NodeId) -> String {
        let name = self.name(node).map(|name| name.to_string()).unwrap_or_default();
        let test = match self.kind(node) {
            NodeKind::Attribute => return format!("@{name}"),
            NodeKind::Namespace => return format!("namespace::{name}"),
            NodeKind::Root | NodeKind::Element => &name,
            NodeKind::Text => "text()",
            NodeKind::Comment => "comment()",
            NodeKind::ProcessingInstruction => "processing-instruction()",
        };
        let is_alike =
            |&other: &NodeId| (self.kind(other), self.name(other)) == (self.kind(node), self.name(node));
        match std::iter::successors(Some(node), |&at| self.previous_sibling(at)).filter(is_alike).count() {
            1 => test.to_owned(),
            position => format!("{test}[{position}]"),
        }
    }
}
