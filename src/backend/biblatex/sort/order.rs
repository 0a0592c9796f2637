//! Puts the works of a list in order.

use std::cmp::Ordering;
use std::rc::Rc;

use icu_collator::Collator;

use super::collation::{Collation, Collators};
use super::filter;
use super::values::SortValues;
use crate::backend::biblatex::control::{Control, DataList, Section, SortColumn, SortTemplate};
use crate::backend::biblatex::entry::PartWidths;
use crate::backend::biblatex::labels::Labels;
use crate::backend::biblatex::text::{initial_for_sorting, number};
use crate::diagnostic::Diagnostic;

/// What biber sorts by in a column of numbers that has none.
const NO_NUMBER: i64 = 2_000_000_000;

/// A work of a list.
pub(crate) struct Sorted {
    /// Its position among the section's works.
    pub(crate) work: usize,
    /// The letter that it is sorted under, and a text that is the same for letters that count as one.
    pub(crate) initial: Option<(String, String)>,
}

enum Key {
    Number(i64),
    Text(String),
}

/// The works that are in `list`, in order. Those that the template does not tell apart stay in the section's order.
pub(crate) fn sorted(
    labels: &Labels,
    list: &DataList,
    section: &Section,
    widths: &PartWidths,
    control: &Control,
    collators: &mut Collators,
) -> Result<Vec<Sorted>, Diagnostic> {
    let (templates, none) = (&control.sorting.templates, SortTemplate::default());
    let template =
        templates.get(&list.templates.sorting).or(templates.get(control.sorting_template())).unwrap_or(&none);
    let locale = template.locale.as_deref().or(control.options.global("sortlocale")).unwrap_or_default();
    let letters = collators.get(Collation {
        locale: locale.to_owned(),
        levels: 1,
        has_upper_first: false,
        ignores_punctuation: false,
    });
    let collations: Vec<_> =
        template.columns.iter().map(|column| collation(column, locale, control)).collect();
    let respellers: Vec<_> = collations.iter().map(Collation::respeller).collect();
    let collators: Vec<Rc<Collator>> = collations.into_iter().map(|it| collators.get(it)).collect();

    let values = SortValues::new(labels, section, widths, control);
    let mut rows = Vec::new();
    for work in filter::chosen(labels.works, list, control) {
        let texts = texts(&values, work, template)?;
        let initial = initial(&texts, values.presort(&labels.works[work])).map(|letter| {
            let mut key = Vec::new();
            let Ok(()) = letters.as_borrowed().write_sort_key_to(&letter, &mut key);
            (letter, format!("{key:x?}"))
        });
        let key = |(at, text): (usize, String)| match template.columns[at].is_numeric {
            true => Key::Number(number(&text).map_or(NO_NUMBER, |number| number as i64)),
            false => Key::Text(respellers[at](text)),
        };
        rows.push((texts.into_iter().enumerate().map(key).collect::<Vec<_>>(), Sorted { work, initial }));
    }
    let columns: Vec<_> = template.columns.iter().zip(collators.iter().map(|it| it.as_borrowed())).collect();
    rows.sort_by(|(one, _), (other, _)| {
        let orders = one.iter().zip(other).zip(&columns).map(|(keys, (column, collator))| {
            let order = match keys {
                (Key::Number(one), Key::Number(other)) => one.cmp(other),
                (Key::Text(one), Key::Text(other)) if one != other => collator.compare(one, other),
                _ => Ordering::Equal,
            };
            if column.is_descending { order.reverse() } else { order }
        });
        orders.into_iter().find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    Ok(rows.into_iter().map(|(_, sorted)| sorted).collect())
}

fn collation(column: &SortColumn, of_template: &str, control: &Control) -> Collation {
    let settings = &control.settings.sorting;
    let levels = match column.heeds_case.unwrap_or(settings.heeds_case) {
        false => 2,
        true if settings.heeds_case => settings.levels,
        true => 4,
    };
    Collation {
        locale: column.locale.as_deref().or(settings.locale.as_deref()).unwrap_or(of_template).to_owned(),
        levels,
        has_upper_first: column.has_upper_first.unwrap_or(settings.has_upper_first),
        ignores_punctuation: settings.ignores_punctuation,
    }
}

/// A work's text for each column. The value of a final column, such as `sortkey`, stands in all the later ones, so
/// that it is compared with the other works' names.
fn texts(values: &SortValues, work: usize, template: &SortTemplate) -> Result<Vec<String>, Diagnostic> {
    let (mut texts, mut decisive) = (Vec::with_capacity(template.columns.len()), None);
    for column in &template.columns {
        let text = values.of_column(work, column)?;
        texts.push(match (&decisive, column.is_final && !text.is_empty()) {
            (None, false) => text,
            (None, true) => {
                decisive = Some(text);
                String::new()
            }
            (Some(_), true) => decisive.insert(text).clone(),
            (Some(earlier), false) => earlier.clone(),
        });
    }
    Ok(texts)
}

/// The first letter or digit after the presort. `None` if there is no text to sort by at all.
fn initial(texts: &[String], presort: &str) -> Option<String> {
    let has_presort = texts.len() > 1 && texts[0] == presort;
    let rest = &texts[usize::from(has_presort)..];
    // The usual templates end with the literal 0, which alone is no text to biber.
    let is_only_zero =
        rest.split_last().is_some_and(|(last, others)| last == "0" && others.iter().all(String::is_empty));
    let letter = rest.iter().find_map(|text| initial_for_sorting(text)).filter(|_| !is_only_zero);
    letter.or_else(|| (texts.len() > 1 || texts.iter().any(|text| !text.is_empty())).then(String::new))
}
