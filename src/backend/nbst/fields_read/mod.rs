//! Which fields of a database a style can read. The reader passes over the others, and does not warn of them.
//!
//! A style can read the fields that its expressions and patterns name. [`flow`] finds out whether it can also come
//! to others, as by a wildcard or a built-in rule; then it reads all. It works on [`nodes`] that stand for those of
//! any database. Neither the names nor the flow are worked out until somebody asks, which a short, clean run
//! never does.

mod bundled;
mod flow;
mod nodes;

use std::cell::OnceCell;

use ahash::AHashSet;

use crate::backend::csl;
use crate::backend::nbst::element_name;
use crate::backend::nbst::elements::is_known_type;
use crate::engine::syntax::Element;
use crate::engine::tree::{DocumentNames, Name};
use crate::engine::xpath::parse;
use crate::engine::xpath::syntax::{NodeTest, Syntax};
use crate::engine::{Origin, Stylesheet, expressions_in};
use crate::limits::{Limits, with_stack};

/// Up to so many entries, keeping all their fields takes less time than finding the names in a style.
const ENTRIES_WORTH_NAMING: usize = 300;
/// From this many entries on, following the style's flow saves more time than it takes.
const ENTRIES_WORTH_FOLLOWING: usize = 3000;

pub(crate) struct FieldsRead<'s> {
    style: &'s Stylesheet,
    limits: Limits,
    named: OnceCell<AHashSet<Name>>,
    /// Those named in any language. None if the style can read fields that it does not name.
    readable: OnceCell<Option<AHashSet<Name>>>,
}

impl<'s> FieldsRead<'s> {
    pub(crate) fn of(style: &'s Stylesheet, limits: Limits) -> Self {
        FieldsRead { style, limits, named: OnceCell::new(), readable: OnceCell::new() }
    }

    /// The names that the style tests for, but for those only in languages that are left for later.
    pub(crate) fn named(&self) -> &AHashSet<Name> {
        self.named.get_or_init(|| match self.style.root.origin() {
            _ if csl::is_compiled(self.style) => csl::usual_fields().collect(),
            Origin::Embedded(file) if let Some(names) = bundled::names(file.path) => {
                names.map(Name::new).collect()
            }
            _ => self.find_named(),
        })
    }

    fn find_named(&self) -> AHashSet<Name> {
        self.names_in(self.style.declarations.iter().map(|element| &**element))
    }

    /// `field` is in lower case.
    pub(crate) fn include(&self, field: &str) -> bool {
        self.is_named(field) || self.readable().is_none()
    }

    /// Whether an entry of this type makes [`FieldsRead::include`] unreliable. A rule for `journal` is taken to be
    /// for the field, but it may read an `@journal` whole.
    pub(crate) fn fail_for_type(&self, kind: &str) -> bool {
        !is_known_type(kind) && self.is_named(kind)
    }

    /// The number of entries from which skipping unread fields saves time.
    pub(crate) fn fewest_entries(&self) -> usize {
        if self.is_bundled() { ENTRIES_WORTH_NAMING } else { ENTRIES_WORTH_FOLLOWING }
    }

    fn is_named(&self, identifier: &str) -> bool {
        let owner = DocumentNames::default();
        let name = element_name(identifier, &owner);
        self.named().contains(&name) || self.readable().is_some_and(|names| names.contains(&name))
    }

    /// A test checks that a bundled style reads no more than [`FieldsRead::named`] gives.
    fn is_bundled(&self) -> bool {
        self.style.root.origin().is_embedded()
    }

    fn readable(&self) -> Option<&AHashSet<Name>> {
        if self.is_bundled() {
            return Some(self.named());
        }
        self.readable.get_or_init(|| self.find_readable()).as_ref()
    }

    fn find_readable(&self) -> Option<AHashSet<Name>> {
        let languages = self.style.program.languages.iter().flat_map(|(_, module)| &module.all);
        // A CSL style hands whole entries to functions, and following its flow would read every locale file.
        (!csl::is_compiled(self.style) && !flow::reads_unnamed_fields(self.style, &self.limits)).then(|| {
            let mut names = self.names_in(languages.map(|template| &*template.declaration.element));
            names.extend(self.named());
            names
        })
    }

    fn names_in<'e>(&self, declarations: impl Iterator<Item = &'e Element>) -> AHashSet<Name> {
        let (mut elements, mut parsed, mut names) =
            (Vec::from_iter(declarations), AHashSet::new(), AHashSet::new());
        while let Some(element) = elements.pop() {
            elements.extend(element.elements().map(|child| &**child));
            for (_, text) in expressions_in(element).filter(|(_, text)| parsed.insert(*text)) {
                parse(text, &self.limits).iter().for_each(|syntax| add_names(syntax, &mut names));
            }
        }
        names.into_iter().map(Name::new).collect()
    }
}

fn add_names<'a>(syntax: &Syntax<'a>, names: &mut AHashSet<&'a str>) {
    if let Syntax::Path(_, steps) = syntax {
        for step in steps {
            if let NodeTest::Name(name) = step.test
                && !nodes::leads_to_attributes(step.axis)
            {
                names.insert(name);
            }
        }
    }
    for part in syntax.operands().into_iter().chain(syntax.predicates()) {
        with_stack(|| add_names(part, names));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::backend::nbst::{Bundled, NbstHost};
    use crate::diagnostic::Report;
    use crate::engine::Detail;
    use crate::source::InputCache;

    #[test]
    fn a_bundled_style_reads_only_the_fields_that_it_names_outside_its_languages() {
        let mut cache = InputCache::new(false);
        let inputs = cache.inputs(std::path::Path::new(""));
        for name in Bundled::style_names() {
            let (origin, limits) = (Bundled::find(name).unwrap().origin(), Limits::default());
            let style = Stylesheet::load(
                origin,
                &NbstHost::new(&inputs),
                limits,
                Detail::Needed,
                &mut Report::default(),
            )
            .unwrap();
            let fields = FieldsRead::of(&style, limits);
            let (listed, found) = (fields.named(), fields.find_named());
            assert_eq!(Vec::from_iter(found.symmetric_difference(listed)), [] as [&Name; 0], "{name}");
            let readable = fields.find_readable().unwrap_or_else(|| panic!("{name} can read any field"));
            assert_eq!(Vec::from_iter(readable.difference(fields.named())), [] as [&Name; 0], "{name}");
            assert!(fields.include("title") && !fields.include("abstract") && !fields.include("ent"));
        }
    }
}
