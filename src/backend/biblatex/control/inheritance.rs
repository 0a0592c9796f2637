//! The rules by which an entry inherits from its `crossref`.

use super::model::{DataModel, FieldId};
use super::xml::{choice, comma_list, flag};
use crate::engine::xml::XmlElement;

/// A set of the tests `singletitle`, `uniquetitle`, `uniquebaretitle` and `uniquework`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct UniquenessTests(u8);

impl UniquenessTests {
    pub(crate) const NAMES: [&str; 4] = ["singletitle", "uniquetitle", "uniquebaretitle", "uniquework"];

    fn ignored_by(element: &XmlElement) -> Option<Self> {
        let bit = |name| Self::NAMES.iter().position(|known| *known == name).map_or(0, |at| 1 << at);
        element
            .attribute("ignore")
            .map(|names| UniquenessTests(comma_list(names).map(bit).fold(0, |all, bit| all | bit)))
    }

    /// Whether it has the test at this position of [`Self::NAMES`].
    pub(crate) fn has(self, test: usize) -> bool {
        self.0 & (1 << test) != 0
    }
}

/// The types of a parent and of its child. `*` stands for any.
pub(super) struct TypePair(pub(super) String, pub(super) String);

impl TypePair {
    fn read(element: &XmlElement) -> Self {
        let name = |attribute| element.attribute(attribute).unwrap_or("*").to_lowercase();
        TypePair(name("source"), name("target"))
    }

    fn fits(&self, parent: &str, child: &str) -> bool {
        (self.0 == "*" || self.0 == parent) && (self.1 == "*" || self.1 == child)
    }
}

/// What becomes of the fields that no rule names.
#[derive(Clone, Copy, Default)]
pub(crate) struct InheritanceDefaults {
    pub(crate) inherits_all: bool,
    pub(crate) overrides: bool,
    /// The tests in which inherited fields do not count.
    pub(crate) ignored_in: UniquenessTests,
}

/// The defaults that a pair of types changes.
struct Exception {
    types: TypePair,
    inherits_all: Option<bool>,
    overrides: Option<bool>,
    ignored_in: Option<UniquenessTests>,
}

pub(crate) struct FieldRule {
    pub(crate) source: FieldId,
    /// `None` if the field is not inherited.
    pub(crate) target: Option<FieldId>,
    pub(crate) overrides: bool,
    pub(crate) ignored_in: Option<UniquenessTests>,
}

#[derive(Default)]
pub(crate) struct Inheritance {
    pub(super) defaults: InheritanceDefaults,
    exceptions: Vec<Exception>,
    pub(super) rules: Vec<(Vec<TypePair>, Vec<FieldRule>)>,
}

impl Inheritance {
    /// Reads an `<inheritance>`.
    pub(super) fn read(element: &XmlElement, model: &DataModel) -> Self {
        let mut inheritance = Inheritance::default();
        if let Some(defaults) = element.first("defaults") {
            inheritance.defaults = InheritanceDefaults {
                inherits_all: flag(defaults, "inherit_all"),
                overrides: flag(defaults, "override_target"),
                ignored_in: UniquenessTests::ignored_by(defaults).unwrap_or_default(),
            };
            let exception = |pair: &XmlElement| Exception {
                types: TypePair::read(pair),
                inherits_all: choice(pair, "inherit_all"),
                overrides: choice(pair, "override_target"),
                ignored_in: UniquenessTests::ignored_by(pair),
            };
            inheritance.exceptions = defaults.all("type_pair").map(exception).collect();
        }
        for group in element.all("inherit") {
            let rule = |rule: &XmlElement| {
                let field = |attribute| model.field(rule.attribute(attribute)?);
                Some(FieldRule {
                    source: field("source")?,
                    target: field("target").filter(|_| !flag(rule, "skip")),
                    overrides: flag(rule, "override_target"),
                    ignored_in: UniquenessTests::ignored_by(group),
                })
            };
            let types = group.all("type_pair").map(TypePair::read).collect();
            inheritance.rules.push((types, group.all("field").filter_map(rule).collect()));
        }
        inheritance
    }

    pub(crate) fn defaults_for(&self, parent: &str, child: &str) -> InheritanceDefaults {
        let exceptions = self.exceptions.iter().filter(|exception| exception.types.fits(parent, child));
        exceptions.fold(self.defaults, |defaults, exception| InheritanceDefaults {
            inherits_all: exception.inherits_all.unwrap_or(defaults.inherits_all),
            overrides: exception.overrides.unwrap_or(defaults.overrides),
            ignored_in: exception.ignored_in.unwrap_or(defaults.ignored_in),
        })
    }

    pub(crate) fn rules_for(&self, parent: &str, child: &str) -> Vec<&FieldRule> {
        let fitting =
            self.rules.iter().filter(|(types, _)| types.iter().any(|pair| pair.fits(parent, child)));
        fitting.flat_map(|(_, rules)| rules).collect()
    }
}
