//! The data model's constraints, which `--validate-datamodel` checks.

use super::xml::names_in;
use crate::backend::biblatex::pattern::Pattern;
use crate::engine::xml::{XmlElement, XmlFile};
use crate::limits::Limits;

/// Something that holds for some entry types.
pub(crate) struct TypeRule<T> {
    /// Empty for all types.
    pub(super) types: Vec<String>,
    pub(super) content: T,
}

impl<T> TypeRule<T> {
    /// `content` for the types that `group` names.
    pub(super) fn new(group: &XmlElement, content: T) -> Self {
        TypeRule { types: names_in(group, "entrytype"), content }
    }

    pub(super) fn applies_to(&self, entry_type: &str) -> bool {
        self.types.is_empty() || self.types.iter().any(|name| name == entry_type)
    }
}

/// Fields are given by name, since a constraint may name one that the model lacks.
pub(crate) enum Constraint {
    /// One of the fields must be there. If it `is_exclusive`, no second one may be.
    Required {
        fields: Vec<String>,
        is_exclusive: bool,
    },
    Conditional {
        condition: (Quantifier, Vec<String>),
        consequence: (Quantifier, Vec<String>),
    },
    Data {
        fields: Vec<String>,
        rule: DataRule,
    },
}

/// How many of some fields an entry has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantifier {
    All,
    AtLeastOne,
    None,
}

pub(crate) enum DataRule {
    Isbn,
    Issn,
    Ismn,
    Between(Option<f64>, Option<f64>),
    Matches(Box<Pattern>),
}

/// The constraints of a `<datamodel>`.
pub(super) fn read(model: &XmlElement, file: &XmlFile, limits: Limits) -> Vec<TypeRule<Constraint>> {
    let mut rules = Vec::new();
    for group in model.all("constraints") {
        for element in group.all("constraint") {
            let constraints = match element.attribute("type") {
                Some("mandatory") => mandatory(element),
                Some("conditional") => conditional(element).into_iter().collect(),
                _ => data(element, file, limits).into_iter().collect(),
            };
            rules.extend(constraints.into_iter().map(|constraint| TypeRule::new(group, constraint)));
        }
    }
    rules
}

fn mandatory(element: &XmlElement) -> Vec<Constraint> {
    let required = |child: &XmlElement| Constraint::Required {
        fields: if child.name == "field" {
            vec![child.text.trim().to_lowercase()]
        } else {
            names_in(child, "field")
        },
        is_exclusive: child.name == "fieldxor",
    };
    element.children.iter().map(required).collect()
}

fn conditional(element: &XmlElement) -> Option<Constraint> {
    let side = |name| {
        let side = element.first(name)?;
        let quantifier = match side.attribute("quant")? {
            "all" => Quantifier::All,
            "one" => Quantifier::AtLeastOne,
            _ => Quantifier::None,
        };
        Some((quantifier, names_in(side, "field")))
    };
    Some(Constraint::Conditional { condition: side("antecedent")?, consequence: side("consequent")? })
}

fn data(element: &XmlElement, file: &XmlFile, limits: Limits) -> Option<Constraint> {
    let bound = |name| element.attribute(name)?.parse().ok();
    let rule = match element.attribute("datatype")? {
        "isbn" => DataRule::Isbn,
        "issn" => DataRule::Issn,
        "ismn" => DataRule::Ismn,
        "integer" | "datepart" => DataRule::Between(bound("rangemin"), bound("rangemax")),
        "pattern" => DataRule::Matches(Box::new(Pattern::new(
            element.attribute("pattern")?,
            false,
            Some(file.place(element)),
            limits,
        ))),
        _ => return None,
    };
    Some(Constraint::Data { fields: names_in(element, "field"), rule })
}
