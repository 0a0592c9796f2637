//! Puts the works of a list in order.

use std::rc::Rc;

use ahash::AHashMap;

use super::collation::{Collation, Collators, ColumnOrder};
use super::filter;
use super::row::Row;
use super::values::SortValues;
use crate::backend::biblatex::control::{Control, DataList, Section, SortColumn, SortTemplate};
use crate::backend::biblatex::entry::PartWidths;
use crate::backend::biblatex::labels::Labels;
use crate::backend::biblatex::text::number;
use crate::diagnostic::Diagnostic;

/// What biber sorts by in a column of numbers that has none.
const NO_NUMBER: i64 = 2_000_000_000;

/// A work of a list.
pub(crate) struct Sorted {
    /// Its position among the section's works.
    pub(crate) work: usize,
    pub(crate) initial: Option<Rc<Initial>>,
}

pub(crate) struct Initial {
    /// The letter that a work is sorted under.
    pub(crate) letter: String,
    /// A text that is the same for letters that count as one.
    pub(crate) class: String,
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
    let values = SortValues::new(labels, section, widths, control);
    let mut rows: Vec<_> = filter::chosen(labels.works, list, control)
        .into_iter()
        .map(|work| Row::new(work, &values, template))
        .collect();

    // Each column is looked at only for the runs of rows that the columns before it have left equal.
    let mut ties = Vec::from_iter(std::iter::once(0..rows.len()));
    for (at, column) in template.columns.iter().enumerate() {
        let order = collators.get(collation(column, locale, control));
        let mut new_ties = Vec::new();
        for tie in ties.into_iter().filter(|tie| tie.len() > 1) {
            let mut start = tie.start;
            for length in sort_by_column(&mut rows[tie], at, column, &order)? {
                new_ties.push(start..start + length);
                start += length;
            }
        }
        ties = new_ties;
    }

    let mut initials = AHashMap::new();
    let mut shared = |letter: String| {
        Rc::clone(initials.entry(letter).or_insert_with_key(|letter: &String| {
            Rc::new(Initial { letter: letter.clone(), class: letters.class(letter) })
        }))
    };
    let with_initial = |mut row: Row| {
        let initial = row.initial(values.presort(&labels.works[row.work]))?;
        Ok(Sorted { work: row.work, initial: initial.map(&mut shared) })
    };
    rows.into_iter().map(with_initial).collect()
}

/// Sorts `rows` by the column at this position, and returns the length of each run of equal ones.
fn sort_by_column(
    rows: &mut [Row],
    at: usize,
    column: &SortColumn,
    order: &ColumnOrder,
) -> Result<Vec<usize>, Diagnostic> {
    if column.is_numeric {
        for row in rows.iter_mut() {
            row.key = number(row.text(at)?).map_or(NO_NUMBER, |number| number as i64);
        }
    } else {
        let texts = rows.iter_mut().map(|row| row.text(at)).collect::<Result<Vec<_>, _>>()?;
        let ranks = order.ranks(&texts);
        rows.iter_mut().zip(ranks).for_each(|(row, rank)| row.key = rank as i64);
    }
    // Flipping every bit reverses the order of any two numbers.
    rows.sort_by_key(|row| if column.is_descending { !row.key } else { row.key });
    Ok(rows.chunk_by(|one, other| one.key == other.key).map(<[Row]>::len).collect())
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
