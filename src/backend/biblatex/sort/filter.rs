//! The filters of a list, such as that of the entries with a shorthand.

use crate::backend::biblatex::control::{Control, DataList, Filter, TextSource};
use crate::backend::biblatex::labels::Work;
use crate::backend::biblatex::version::Version;

/// The positions of the works that are in `list`.
pub(super) fn chosen(works: &[Work], list: &DataList, control: &Control) -> Vec<usize> {
    let is_chosen = |&at: &usize| {
        list.filters.iter().all(|any| any.iter().any(|filter| passes(&works[at], filter, control)))
    };
    let (mut chosen, others): (Vec<_>, Vec<_>) = (0..works.len()).partition(is_chosen);
    // Since 2.20, a list that has a set has all sets and their members.
    if control.version >= Version::V3_11 && chosen.iter().any(|&at| works[at].entry.is_set()) {
        chosen.extend(others.into_iter().filter(|&at| works[at].entry.has(control.model.known.entryset)));
    }
    chosen
}

fn passes(work: &Work, filter: &Filter, control: &Control) -> bool {
    let (entry, known, value) = (work.entry, &control.model.known, &filter.value);
    let holds = match &*filter.subject {
        "type" => entry.entry_type.eq_ignore_ascii_case(value),
        "subtype" => entry.text(known.entrysubtype) == Some(&value.to_lowercase()),
        "keyword" => entry.items(known.keywords).contains(value),
        _ => match control.model.text_source(value) {
            Some(TextSource::Field(field)) => entry.has(field),
            other => other.is_some_and(|source| work.text(source).is_some()),
        },
    };
    holds != filter.is_negated
}
