//! All that depends on the list that a work is in.

use super::alpha::{AlphaLabel, Labeller};
use super::counters::{Counters, Counting};
use super::hash::NameHasher;
use super::visible::ShownNames;
use super::work::Work;
use crate::backend::biblatex::control::{Control, TemplateNames};
use crate::diagnostic::Diagnostic;

pub(crate) struct Labels<'a> {
    pub(crate) works: &'a [Work<'a>],
    pub(crate) templates: &'a TemplateNames,
    pub(crate) names: ShownNames,
    /// For each work, its alphabetic label if it has one.
    pub(crate) alpha: Vec<Option<AlphaLabel>>,
}

impl<'a> Labels<'a> {
    /// `list_count` says how many lists of names the section has.
    pub(crate) fn new(
        works: &'a [Work<'a>],
        list_count: usize,
        templates: &'a TemplateNames,
        control: &'a Control,
    ) -> Result<Self, Diagnostic> {
        let names = ShownNames::of(works, list_count, templates)?;
        let mut labeller = Labeller::new(works, &names.visible, templates, control);
        let mut alpha = vec![None; works.len()];
        for (at, _) in
            works.iter().enumerate().filter(|(_, work)| work.rules.has_alpha && !work.rules.skips_labels)
        {
            alpha[at] = Some(labeller.label(at)?).filter(|label| !label.printed.is_empty());
        }
        Ok(Labels { works, templates, names, alpha })
    }

    pub(crate) fn hasher(&self) -> NameHasher<'_> {
        NameHasher::new(self.templates, &self.names)
    }

    /// The counters of each work, when the works at the positions `order` are listed in that order.
    pub(crate) fn counters(&self, order: &[usize]) -> Result<Vec<Counters<'a>>, Diagnostic> {
        Counting {
            works: self.works,
            order,
            alpha: &self.alpha,
            hasher: self.hasher(),
            templates: self.templates,
        }
        .run()
    }
}
