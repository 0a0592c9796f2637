//! How many names of each list are shown, and how far.

use super::ladder::{Ladder, Texts};
use super::rules::{Truncation, UniqueList, UniqueName};
use super::unique_lists;
use super::unique_names::{self, Candidate, Uniqueness};
use super::work::Work;
use crate::backend::biblatex::control::{TemplateNames, is_true};
use crate::diagnostic::Diagnostic;

/// Names and lists settle within a few rounds. Lists that entries with different options share might never do so.
const MOST_ROUNDS: usize = 20;

/// How many names of a list count for each purpose.
#[derive(Clone, Copy, Default)]
pub(crate) struct Visible {
    pub(crate) citation: usize,
    pub(crate) bibliography: usize,
    pub(crate) sorting: usize,
    pub(crate) alpha: usize,
}

/// What is known of each list of names, by its id.
pub(crate) struct ShownNames {
    pub(crate) uniqueness: Vec<Uniqueness>,
    pub(crate) visible: Vec<Visible>,
}

impl ShownNames {
    pub(super) fn of(
        works: &[Work],
        list_count: usize,
        templates: &TemplateNames,
    ) -> Result<Self, Diagnostic> {
        let mut uniqueness = vec![Uniqueness::default(); list_count];
        let candidates = candidates(works, templates, &mut uniqueness)?;
        // Showing more names can make more people look alike, which can make lists differ sooner.
        for round in 0..MOST_ROUNDS {
            let have_names_changed = unique_names::disambiguate(&candidates, &mut uniqueness);
            if (round > 0 && !have_names_changed) || !unique_lists::disambiguate(&candidates, &mut uniqueness)
            {
                break;
            }
        }

        let mut visible = vec![Visible::default(); list_count];
        let has_plural_others =
            works.first().and_then(|work| work.control.options.global("pluralothers")).is_some_and(is_true);
        for work in works {
            for (_, list) in work.entry.name_lists() {
                let (count, rules, unique) = (list.names.len(), &work.rules, uniqueness[list.id].length);
                let shown = |cut: Truncation, unique: Option<usize>| {
                    if count > cut.most { unique.unwrap_or(cut.least).min(count) } else { count }
                };
                let in_citation = shown(rules.citation, unique);
                visible[list.id] = Visible {
                    citation: if has_plural_others && in_citation + 1 == count { count } else { in_citation },
                    bibliography: shown(rules.bibliography, unique),
                    sorting: shown(rules.sorting, unique),
                    alpha: shown(rules.alpha, None),
                };
            }
        }
        Ok(ShownNames { uniqueness, visible })
    }
}

/// The works that ask for unique names or lists. Their label names get their ladders in `states`.
fn candidates<'a>(
    works: &'a [Work],
    templates: &TemplateNames,
    states: &mut [Uniqueness],
) -> Result<Vec<Candidate<'a>>, Diagnostic> {
    let (mut candidates, mut texts) = (Vec::new(), Texts::default());
    for work in works {
        let Some((_, list)) = work.label_name else { continue };
        let list_mode = UniqueList::parse(list.options.get("uniquelist").unwrap_or(&work.rules.unique_list));
        let has_unique_names = list
            .with_option("uniquename", &work.rules.unique_name)
            .any(|(_, it)| UniqueName::parse(it).is_some());
        if list_mode == UniqueList::Off && !has_unique_names {
            continue;
        }
        let unknown = vec![None; list.names.len()];
        let ladders = Ladder::all(work, list, templates, &mut texts)?;
        states[list.id] = Uniqueness { ladders, shown: unknown.clone(), compared: unknown, length: None };
        let year = work.label_year().filter(|year| !matches!(&**year, "" | "0")).map(|year| texts.id(&year));
        candidates.push(Candidate { work, list, list_mode, year });
    }
    Ok(candidates)
}
