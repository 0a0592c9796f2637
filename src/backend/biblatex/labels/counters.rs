//! The counters such as `extradate`, and the tests such as `singletitle`.
//!
//! All works of the section are compared, but only those that are in the list get numbers, in its order.

use std::hash::Hash;

use ahash::AHashMap;

use super::alpha::AlphaLabel;
use super::hash::{HashKind, NameHasher};
use super::ladder::{Ladder, Rung, Texts};
use super::unique_names::Distinct;
use super::work::Work;
use crate::backend::biblatex::control::{FieldId, TemplateNames, TextSource};
use crate::backend::biblatex::text::for_hash;
use crate::backend::biblatex::version::Version;
use crate::diagnostic::Diagnostic;

/// A work's numbers among those that look like it. It has none where it is the only one.
#[derive(Clone, Default)]
pub(crate) struct Counters<'a> {
    pub(crate) name: Option<usize>,
    pub(crate) date: Option<usize>,
    /// The finest field that `date` goes by.
    pub(crate) date_scope: Option<&'a str>,
    pub(crate) title: Option<usize>,
    pub(crate) title_year: Option<usize>,
    pub(crate) alpha: Option<usize>,
    /// Which of `UniquenessTests::NAMES` it passes.
    pub(crate) passes: [bool; 4],
    /// Whether no other first author has the family name of its own.
    pub(crate) has_unique_primary_author: bool,
}

pub(super) struct Counting<'a, 'w> {
    pub(super) works: &'a [Work<'w>],
    /// The positions of the works that are in the list, in its order.
    pub(super) order: &'a [usize],
    pub(super) alpha: &'a [Option<AlphaLabel>],
    pub(super) hasher: NameHasher<'a>,
    pub(super) templates: &'a TemplateNames,
}

impl<'w> Counting<'_, 'w> {
    pub(super) fn run(&self) -> Result<Vec<Counters<'w>>, Diagnostic> {
        let mut counters = vec![Counters::default(); self.works.len()];
        let cited_name = |work: &Work| work.label_name.map(|(_, list)| self.hasher.text_as_cited(work, list));
        let names: Vec<Option<String>> = self.works.iter().map(cited_name).collect();
        let title = |work: &Work<'w>| work.text(TextSource::LabelTitle);

        self.number(&mut counters, |it| &mut it.name, |at, _| names[at].as_deref());
        self.number(
            &mut counters,
            |it| &mut it.date,
            |at, work| {
                work.rules.has_date.then(|| Some((self.date_context(work, &names[at])?, date_of(work).0)))?
            },
        );
        self.number(
            &mut counters,
            |it| &mut it.title,
            |at, work| work.rules.counts_titles.then(|| Some((&names[at], title(work)?)))?,
        );
        self.number(
            &mut counters,
            |it| &mut it.title_year,
            |_, work| {
                let year = || {
                    work.label_year()
                        .filter(|year| !year.is_empty())
                        .or(work.text(TextSource::Field(work.control.model.known.year)))
                };
                work.rules.counts_title_years.then(|| Some((title(work)?, year().unwrap_or_default())))?
            },
        );
        self.number(
            &mut counters,
            |it| &mut it.alpha,
            |at, _| self.alpha[at].as_ref().map(|label| &label.printed),
        );
        for (work, counters) in self
            .works
            .iter()
            .zip(&mut counters)
            .filter(|(work, _)| work.rules.has_date && !work.rules.skips_labels)
        {
            counters.date_scope = date_of(work).1;
        }
        self.test_works(&mut counters)?;
        self.test_primary_authors(&mut counters)?;
        Ok(counters)
    }

    /// Sets one counter of each listed work whose key another work has too.
    fn number<K: Hash + Eq>(
        &self,
        counters: &mut [Counters<'w>],
        counter: impl for<'c> Fn(&'c mut Counters<'w>) -> &'c mut Option<usize>,
        key: impl Fn(usize, &Work<'w>) -> Option<K>,
    ) {
        // For each key, how many works have it and how many of those have been numbered.
        let (mut groups, mut sizes) = (AHashMap::new(), Vec::<(usize, usize)>::new());
        let mut group_of = |(at, work): (usize, &Work<'w>)| {
            let key = (!work.rules.skips_labels).then(|| key(at, work))??;
            let group = *groups.entry(key).or_insert(sizes.len());
            sizes.resize(sizes.len().max(group + 1), (0, 0));
            sizes[group].0 += 1;
            Some(group)
        };
        let groups: Vec<Option<usize>> = self.works.iter().enumerate().map(&mut group_of).collect();
        for &at in self.order {
            if let Some((2.., numbered)) = groups[at].map(|group| &mut sizes[group]) {
                *numbered += 1;
                *counter(&mut counters[at]) = Some(*numbered);
            }
        }
    }

    /// What works must share, beside their date, to be told apart by `extradate`.
    fn date_context(&self, work: &Work, label_name: &Option<String>) -> Option<String> {
        work.control.labels.extra_date_context.iter().find_map(|&source| match (source, work.names(source)) {
            (TextSource::LabelName, _) => label_name.clone(),
            (_, Some((_, list))) => Some(self.hasher.text_as_cited(work, list)),
            (TextSource::Field(field), _) if !work.entry.items(field).is_empty() => {
                Some(for_hash(&work.entry.items(field).concat()))
            }
            _ => work.text(source).filter(|text| !text.is_empty()).map(|text| for_hash(&text)),
        })
    }

    fn test_works(&self, counters: &mut [Counters]) -> Result<(), Diagnostic> {
        let mut counts: AHashMap<(usize, String), usize> = AHashMap::new();
        let mut keys = Vec::new();
        for (at, work) in self
            .works
            .iter()
            .enumerate()
            .filter(|(_, work)| work.rules.tests.contains(&true) && !is_hidden(work))
        {
            let (name, title) = (work.label_name, work.label_title);
            let people = name
                .map(|(_, list)| self.hasher.list_text(work, list, HashKind::Full))
                .transpose()?
                .map(|it| for_hash(&it));
            let words = work.text(TextSource::LabelTitle).map(String::from);
            let both =
                people.as_ref().zip(words.as_ref()).map(|(people, words)| [people, "\0", words].concat());
            let subjects = [people, words.clone(), words.filter(|_| name.is_none()), both];
            for (test, subject) in
                subjects.into_iter().enumerate().filter(|&(test, _)| work.rules.tests[test])
            {
                let Some(subject) = subject else { continue };
                let is_ignored = |field: Option<FieldId>| {
                    work.entry.uncounted_fields.iter().any(|it| Some(it.0) == field && it.1.has(test))
                };
                let is_about_names = matches!(test, 0 | 3);
                let counts_itself =
                    !is_ignored(title) || (is_about_names && !is_ignored(name.map(|(field, _)| field)));
                *counts.entry((test, subject.clone())).or_default() += usize::from(counts_itself);
                keys.push((at, (test, subject)));
            }
        }
        keys.iter().for_each(|(at, key)| counters[*at].passes[key.0] = counts[key] < 2);
        Ok(())
    }

    fn test_primary_authors(&self, counters: &mut [Counters]) -> Result<(), Diagnostic> {
        let (mut families, mut people, mut seen) = (Texts::default(), Texts::default(), Distinct::default());
        let mut keys = Vec::new();
        for (at, work) in self.works.iter().enumerate().filter(|(_, work)| work.rules.tests_primary_author) {
            let Some((_, list)) = work.label_name else { continue };
            let Some(family) = Ladder::all(work, list, self.templates, &mut families)?[0].form(Rung::Base)
            else {
                continue;
            };
            seen.add(family, people.id(&for_hash(&self.hasher.name_text(work, list, &list.names[0]))));
            keys.push((at, family));
        }
        keys.into_iter()
            .for_each(|(at, family)| counters[at].has_unique_primary_author = seen.has_one(&family));
        Ok(())
    }
}

/// The parts of a work's date that `\DeclareExtradate` names, and the name of the last of them.
fn date_of<'w>(work: &Work<'w>) -> (String, Option<&'w str>) {
    let (mut date, mut finest) = (String::new(), None);
    for scope in &work.control.labels.extra_date_scopes {
        if let Some((name, text)) = scope.iter().find_map(|(name, source)| Some((name, work.text(*source)?)))
        {
            date.push_str(&text);
            finest = Some(name.as_str());
        }
    }
    (date, finest)
}

/// Since 2.20, biber leaves out of these tests an entry whose `options` has the bare word `skipbib`.
fn is_hidden(work: &Work) -> bool {
    work.control.version >= Version::V3_11
        && work.entry.items(work.control.model.known.options).iter().any(|it| it == "skipbib")
}
