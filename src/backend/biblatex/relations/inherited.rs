//! What all kinds of inheritance share: copying a field, and visiting parents first.

use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::{DataModel, DatePart, FieldId};
use crate::backend::biblatex::entry::{Annotation, Entries, Entry, EntryId, Field};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::{Code, Diagnostic};

/// Gives `child` the field `source` of `parent` as its field `target`, with its annotations.
pub(super) fn copy_field(
    child: &mut Entry,
    target: FieldId,
    parent: &Entry,
    source: &Field,
    version: Version,
) {
    child.put(Field { id: target, ..source.clone() });
    let annotations =
        || parent.annotations.iter().filter(|it| it.field == source.id && version >= Version::V3_11);
    child
        .annotations
        .retain(|own| own.field != target || annotations().all(|other| other.scope != own.scope));
    child.annotations.extend(annotations().map(|it| Annotation { field: target, ..it.clone() }));
}

/// Gives `child` the fields outside the data model that it lacks.
pub(super) fn copy_other_fields(child: &mut Entry, parent: &Entry) {
    let own = child.other_fields.len();
    for field in &parent.other_fields {
        if child.other_fields[..own].iter().all(|other| other.name != field.name) {
            child.other_fields.push(field.clone());
        }
    }
}

/// Whether `field` is a season or a quarter. biber counts these among a date's marks, which only a crossref passes on.
pub(super) fn is_year_division(field: FieldId, model: &DataModel) -> bool {
    matches!(model[field].part_of, Some((_, DatePart::Division)))
}

/// `starts` and their ancestors, each after its own parents. An entry that is its own ancestor gets an error at the
/// field that `parents` gives with each.
pub(super) fn parents_first(
    starts: impl Iterator<Item = EntryId>,
    entries: &Entries,
    context: &mut Context,
    parents: impl Fn(&Entry) -> Vec<(FieldId, EntryId)>,
) -> Vec<EntryId> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let (mut order, mut states) = (Vec::new(), vec![State::New; entries.ids().end]);
    for start in starts {
        // The entries from `start` to the present one, each with the parents that are still to be visited.
        let mut path =
            Vec::from_iter((states[start] == State::New).then(|| (start, parents(&entries[start]))));
        while let Some((id, pending)) = path.last_mut() {
            states[*id] = State::Open;
            match pending.pop() {
                None => {
                    states[*id] = State::Done;
                    order.push(*id);
                    path.pop();
                }
                Some((_, parent)) if states[parent] == State::New => {
                    path.push((parent, parents(&entries[parent])))
                }
                Some((field, parent)) if states[parent] == State::Open => {
                    let entry = &entries[*id];
                    let message = format!(
                        "`{}` and `{}` inherit from each other in a circle",
                        entry.key, entries[parent].key
                    );
                    context.tell(
                        &entry.key,
                        entry.span_of(field),
                        Diagnostic::error(Code::BibReferenceCycle, message),
                    );
                }
                Some(_) => {}
            }
        }
    }
    order
}
