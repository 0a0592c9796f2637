//! A rule's content, flattened into the actions that come before its one movement.

use super::checker::{SxtChecker, misplaced};
use super::file::FileNode;
use super::input::InputKind;
use super::pattern::SxtValue;
use super::rules::{Action, Movement};
use super::syntax::Declarations;
use crate::engine::tree::Name;

const MOVEMENTS: [(&str, Movement); 7] = [
    ("down", Movement::Down),
    ("self", Movement::Stay),
    ("right", Movement::Right),
    ("up", Movement::Up),
    ("deep-copy", Movement::DeepCopy),
    ("skip", Movement::Skip),
    ("stop", Movement::Stop),
];
const OTHER_INSTRUCTIONS: [&str; 6] = ["attribute", "close", "copy", "open", "text", "value-of"];

pub(super) struct RuleBody<'n> {
    pub(super) actions: Vec<Action>,
    /// The rule's movement, once it has been read. The result elements around it stay open.
    pub(super) movement: Option<(Movement, &'n FileNode)>,
    /// The rule matches nothing but elements, so that a copy can take attributes.
    has_element: bool,
}

impl<'n> RuleBody<'n> {
    pub(super) fn read(rule: &'n FileNode, has_element: bool, checker: &mut SxtChecker<'_>) -> Self {
        let mut body = RuleBody { actions: Vec::new(), movement: None, has_element };
        body.children(rule, checker);
        body
    }

    fn children(&mut self, parent: &'n FileNode, checker: &mut SxtChecker<'_>) {
        for node in &parent.children {
            match (node.kind, self.movement) {
                (_, Some((_, movement))) if node.is_content() => {
                    let fault =
                        misplaced(format!("nothing can follow the rule's movement, `{}`", movement.kind));
                    checker.report(
                        &node.span,
                        fault.with_hint("write this in the rule that the movement leads to"),
                    );
                }
                (_, Some(_)) => {}
                (InputKind::Element(name), None) => {
                    let mark = checker.enter(node);
                    self.element(name, node, parent, checker);
                    checker.declarations.scope.restore(mark);
                }
                (InputKind::Text, None) if !node.is_content() => {}
                (InputKind::Text, None) => {
                    self.actions.push(Action::Text(SxtValue::Literal(node.text.clone())))
                }
                (kind, None) => self.actions.push(Action::CommentOrInstruction(kind, node.text.clone())),
            }
        }
    }

    fn element(&mut self, name: Name, node: &'n FileNode, parent: &FileNode, checker: &mut SxtChecker<'_>) {
        match node.instruction() {
            None => self.literal(name, node, checker),
            Some("copy") => self.copy(node, checker),
            Some("text") => self.text(node, checker),
            Some(instruction) => {
                if matches!(instruction, "open" | "close") && parent.instruction() != Some("rule") {
                    checker.report(
                        &node.span,
                        misplaced(format!("`{name}` cannot stand inside `{}`", parent.kind)),
                    );
                }
                let action = self.empty_instruction(instruction, node, checker);
                self.actions.extend(action);
            }
        }
    }

    fn literal(&mut self, name: Name, node: &'n FileNode, checker: &mut SxtChecker<'_>) {
        self.actions.push(Action::Open(name));
        for attribute in &node.attributes {
            let template = checker.parse(Some(attribute), Declarations::template);
            self.actions.extend(template.map(|template| Action::Attribute(attribute.name, template)));
        }
        self.content(node, Action::Close(None, node.span.clone()), checker);
    }

    fn copy(&mut self, node: &'n FileNode, checker: &mut SxtChecker<'_>) {
        checker.allow(node, &["attributes"]);
        self.actions
            .push(Action::Copy(checker.parse(node.attribute("attributes"), Declarations::attribute_names)));
        self.content(node, Action::EndCopy, checker);
    }

    fn content(&mut self, node: &'n FileNode, end: Action, checker: &mut SxtChecker<'_>) {
        self.children(node, checker);
        if self.movement.is_none() {
            self.actions.push(end);
        }
    }

    fn text(&mut self, node: &FileNode, checker: &mut SxtChecker<'_>) {
        checker.allow(node, &[]);
        for child in &node.children {
            match child.kind {
                InputKind::Text => self.actions.push(Action::Text(SxtValue::Literal(child.text.clone()))),
                InputKind::Element(_) => {
                    checker.report(&child.span, misplaced(format!("`{}` holds only text", node.kind)))
                }
                InputKind::Comment | InputKind::Instruction(_) => {}
            }
        }
    }

    fn empty_instruction(
        &mut self,
        instruction: &str,
        node: &'n FileNode,
        checker: &mut SxtChecker<'_>,
    ) -> Option<Action> {
        let movement = MOVEMENTS.iter().find(|(name, _)| *name == instruction).map(|&(_, movement)| movement);
        if movement.is_none() && !OTHER_INSTRUCTIONS.contains(&instruction) {
            let known = MOVEMENTS.iter().map(|&(name, _)| name).chain(OTHER_INSTRUCTIONS);
            let fault =
                misplaced(format!("`{}` is not an instruction", node.kind)).with_nearest(instruction, known);
            checker.report(&node.span, fault);
            return None;
        }
        checker.require_empty(node);
        match instruction {
            "attribute" => self.attribute(node, checker),
            "open" => {
                checker.allow(node, &["name"]);
                let name = checker.require(node, "name");
                checker.parse(name, Declarations::element_name).map(Action::Open)
            }
            "close" => {
                checker.allow(node, &["name"]);
                Some(Action::Close(
                    checker.parse(node.attribute("name"), Declarations::element_name),
                    node.span.clone(),
                ))
            }
            "value-of" => {
                checker.allow(node, &["select"]);
                let select = checker.require(node, "select");
                checker.parse(select, Declarations::selection).map(Action::Text)
            }
            _ => {
                checker.allow(node, if movement == Some(Movement::Stop) { &[] } else { &["mode"] });
                self.movement = movement.map(|movement| (movement, node));
                None
            }
        }
    }

    fn attribute(&self, node: &FileNode, checker: &mut SxtChecker<'_>) -> Option<Action> {
        checker.allow(node, &["name", "value"]);
        match self.actions.last() {
            Some(Action::Open(_) | Action::Attribute(..)) => {}
            Some(Action::Copy(_)) if self.has_element => {}
            _ => checker
                .report(&node.span, misplaced(format!("`{}` must come first in an element", node.kind))),
        }
        let (name, value) = (checker.require(node, "name"), checker.require(node, "value"));
        let (name, value) =
            (checker.parse(name, Declarations::attribute_name), checker.parse(value, Declarations::template));
        Some(Action::Attribute(name?, value?))
    }
}
