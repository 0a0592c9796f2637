//! Entry sets, which are cited as one and printed member by member.

use super::inherited::is_year_division;
use super::related::DATA_ONLY;
use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::entry::{Entries, EntryId, Value};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::{Code, Diagnostic};

pub(super) fn members_of(sets: &[EntryId], entries: &Entries, context: &Context) -> Vec<EntryId> {
    let keys = sets.iter().flat_map(|&set| entries[set].items(context.control.model.known.entryset));
    keys.filter_map(|key| entries.find(key)).collect()
}

/// Lists the members of the listed sets, and returns those sets. Each takes the fields of its first member, by which
/// it is labelled and sorted.
pub(super) fn list_members(entries: &mut Entries, context: &mut Context) -> Vec<EntryId> {
    let (model, version) = (&context.control.model, context.control.version);
    let sets: Vec<_> = entries.listed().iter().copied().filter(|&id| entries[id].is_set()).collect();
    for &id in &sets {
        let members = members_of(&[id], entries, context);
        members.iter().for_each(|&member| entries.list(member));
        let Some((set, first)) = members.first().and_then(|&first| entries.pair(id, first)) else {
            let warning =
                Diagnostic::warning(Code::BibReferenceMissing, "this set has no members in `entryset`");
            context.tell(&entries[id].key, entries[id].span, warning);
            continue;
        };
        for field in first.fields() {
            let is_own = field.id == model.known.annotation
                || (field.id == model.known.shorthand && version >= Version::V3_11);
            if !(is_own || set.has(field.id) || is_year_division(field.id, model)) {
                set.put(field.clone());
            }
        }
        first.dates().iter().for_each(|&(date, marks)| set.date_marks_mut(date).is_split |= marks.is_split);
        set.remove(model.known.crossref);
    }
    sets
}

/// Keeps the members of `sets` from being printed or labelled by themselves, and tells each which set it is in.
pub(super) fn mark_members(sets: &[EntryId], entries: &mut Entries, context: &Context) {
    let with_members: Vec<_> = sets.iter().map(|&set| (set, members_of(&[set], entries, context))).collect();
    for (set, members) in with_members {
        let key = Value::Items([entries[set].key.clone()].into());
        for member in members {
            context.control.options.set_for_entry(&mut entries[member].options, DATA_ONLY);
            entries[member].set(context.control.model.known.entryset, key.clone());
        }
    }
}
