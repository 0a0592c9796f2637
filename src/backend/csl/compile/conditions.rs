//! `choose`. Most tests are about the entry, and become XPath. The others are about how it is cited, which is known
//! only when its layout is arranged; they become `only` elements.

use super::compiler::Compiler;
use super::elements::{fields_of, text_of};
use crate::backend::csl::data::{Inventory, Variable, VariableKind};
use crate::backend::csl::writer::literal;
use crate::engine::xml::XmlElement;
use crate::limits::with_stack;

pub(super) struct Condition {
    /// `all`, `any` or `none`.
    quantifier: &'static str,
    expressions: Vec<String>,
    /// The tests that only the layout can answer.
    facts: Vec<&'static str>,
}

impl Condition {
    /// Whether the branch has a test that only the layout can answer.
    pub(super) fn is_for_layout(branch: &XmlElement) -> bool {
        let has_fact =
            |test, values: &str| values.split_ascii_whitespace().any(|it| fact(test, it).is_some());
        branch.attributes.iter().any(|(test, values)| has_fact(test, values))
    }

    fn of(branch: &XmlElement) -> Self {
        let mut condition =
            Condition { quantifier: quantifier(branch), expressions: Vec::new(), facts: Vec::new() };
        for (test, values) in &branch.attributes {
            if *test == "type" {
                // An entry has one type, so a list of them can only mean any.
                let types = values.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
                condition.expressions.push(format!("has-type(., {})", literal(&types)));
                continue;
            }
            values.split_ascii_whitespace().for_each(|value| condition.add(test, value));
        }
        condition
    }

    fn add(&mut self, test: &str, value: &str) {
        if let Some(fact) = fact(test, value) {
            return self.facts.push(fact);
        }
        let is_computed = || Variable::named(value).is_some_and(|it| it.kind == VariableKind::Computed);
        let expression = match (test, value) {
            ("position" | "locator", _) => "false()".to_owned(),
            ("variable" | "is-numeric", "citation-number") => "true()".to_owned(),
            ("variable", _) if is_computed() => text_of(value),
            ("variable", _) => fields_of(value),
            ("is-numeric", _) => format!("is-numeric({})", text_of(value)),
            ("is-uncertain-date", _) => format!("date-points(., {})/@uncertain", literal(value)),
            _ => return,
        };
        self.expressions.push(expression);
    }

    /// Whether all the expressions hold, or for the other quantifiers whether any does.
    fn joined(&self) -> String {
        match (&self.expressions[..], self.quantifier) {
            ([], "all") => "true()".to_owned(),
            ([], _) => "false()".to_owned(),
            (expressions, "all") => expressions.join(" and "),
            (expressions, _) => expressions.join(" or "),
        }
    }

    fn test(&self) -> String {
        if self.quantifier == "none" { format!("not({})", self.joined()) } else { self.joined() }
    }
}

fn quantifier(branch: &XmlElement) -> &'static str {
    ["any", "none"].into_iter().find(|&it| branch.attribute("match") == Some(it)).unwrap_or("all")
}

/// What an `only` element calls this test, if it is about how the entry is cited.
fn fact(test: &str, value: &str) -> Option<&'static str> {
    match (test, value) {
        ("disambiguate", _) => Some("ambiguous"),
        ("variable", "year-suffix") => Some("year-suffix"),
        // LaTeX has one label for all the citations of an entry, and most of them are not the first.
        ("position", "subsequent") => Some("citation"),
        _ => None,
    }
}

/// Whether the tests of a branch hold, if the answer is the same for all entries. They must be about the entry.
pub(super) fn decide(branch: &XmlElement, inventory: &Inventory<'_>) -> Option<bool> {
    let mut answers = Vec::new();
    for (test, values) in &branch.attributes {
        let each = values.split_ascii_whitespace();
        match *test {
            "type" => answers.push(inventory.has_type(values)),
            "position" | "locator" => answers.extend(each.map(|_| Some(false))),
            "variable" | "is-numeric" | "is-uncertain-date" => {
                answers.extend(each.map(|variable| inventory.lacks(variable).then_some(false)))
            }
            _ => {}
        }
    }
    let quantifier = quantifier(branch);
    // One false test settles `all`, and one true test settles the others.
    let settling = quantifier != "all";
    let joined = if answers.contains(&Some(settling)) {
        settling
    } else if answers.contains(&None) {
        return None;
    } else {
        !settling
    };
    Some(joined != (quantifier == "none"))
}

impl Compiler<'_, '_> {
    /// `content` writes what is in a branch.
    pub(super) fn choose(&mut self, branches: &[XmlElement], content: &dyn Fn(&mut Self, &XmlElement)) {
        let Some(first) = branches.first() else { return };
        self.out.mark(&first.span);
        let condition = Condition::of(first);
        if first.name == "else" {
            return content(self, first);
        } else if !condition.facts.is_empty() {
            return self.choose_later(&condition, branches, content);
        } else if branches.len() == 1 {
            self.out.open("nbst:if", &[("test", &condition.test())]);
            content(self, first);
            return self.out.close();
        }
        self.out.open("nbst:choose", &[]);
        for (index, branch) in branches.iter().enumerate() {
            let condition = Condition::of(branch);
            self.out.mark(&branch.span);
            if branch.name == "else" || !condition.facts.is_empty() {
                self.out.open("nbst:otherwise", &[]);
                with_stack(|| self.choose(&branches[index..], content));
                self.out.close();
                break;
            }
            self.out.open("nbst:when", &[("test", &condition.test())]);
            content(self, branch);
            self.out.close();
        }
        self.out.close();
    }

    /// Writes both the first branch and the others, for the layout to choose between.
    fn choose_later(
        &mut self,
        condition: &Condition,
        branches: &[XmlElement],
        content: &dyn Fn(&mut Self, &XmlElement),
    ) {
        let mut facts = condition.facts.join(" ");
        if !condition.expressions.is_empty() {
            // Braces would end the expression, and no name that CSL knows has any.
            facts += &format!(" {{boolean({})}}", condition.joined().replace(['{', '}'], "_"));
        }
        self.out.open("only", &[("when", &facts), ("match", condition.quantifier)]);
        content(self, &branches[0]);
        self.out.close();
        if branches.len() > 1 {
            self.out.open("only", &[("unless", &facts), ("match", condition.quantifier)]);
            with_stack(|| self.choose(&branches[1..], content));
            self.out.close();
        }
    }
}
