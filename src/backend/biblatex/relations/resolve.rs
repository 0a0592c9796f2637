//! The order in which relations are resolved.

use std::rc::Rc;

use ahash::AHashSet;

use super::related::Copies;
use super::{crossref, sets, xdata};
use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::{FieldId, Section};
use crate::backend::biblatex::entry::{Entries, Value};

/// Resolves every relation, and lists the entries that the cited ones bring along.
pub(in crate::backend::biblatex) fn resolve_all(
    entries: &mut Entries,
    section: &Section,
    context: &mut Context,
) {
    let mut copies = Copies::default();
    let dynamic_sets: Vec<_> = section.sets.keys().filter_map(|key| entries.find(key)).collect();
    for id in sets::members_of(&dynamic_sets, entries, context).into_iter().chain(entries.listed().to_vec()) {
        copies.make_for(id, entries, context);
    }
    xdata::resolve(entries, context);
    let sets = sets::list_members(entries, context);
    for member in sets::members_of(&sets, entries, context) {
        copies.make_for(member, entries, context);
    }
    crossref::list_parents(entries, context);
    crossref::inherit(entries, context);
    sets::mark_members(&sets, entries, context);
    if context.classic {
        lose_shared_others(entries, &context.control.settings.syntax.others);
    }
}

/// Where entries share a list that ends with `and others`, biber keeps that end only in the first of them.
fn lose_shared_others(entries: &mut Entries, others: &str) {
    let mut seen = AHashSet::new();
    for id in entries.listed().to_vec() {
        for field in entries[id].fields().to_vec() {
            if let Value::Items(items) = &field.value
                && let Some((last, rest)) = items.split_last()
                && last.eq_ignore_ascii_case(others)
                && !seen.insert(Rc::as_ptr(items))
            {
                entries[id].set(field.id, Value::Items(rest.into()));
            }
        }
    }
}

/// Resolves the relations that `--output-resolve` and its kin ask for, in entries that go to a .bib file.
pub(in crate::backend::biblatex) fn resolve_for_database(entries: &mut Entries, context: &mut Context) {
    let (layout, known) = (&context.control.settings.layout, &context.control.model.known);
    entries.ids().for_each(|id| entries.list(id));
    if layout.resolves_xdata {
        xdata::resolve(entries, context);
        remove_resolved(known.xdata, entries);
    }
    if layout.resolves_sets {
        sets::list_members(entries, context);
    }
    if layout.resolves_crossrefs {
        crossref::inherit(entries, context);
        remove_resolved(known.crossref, entries);
    }
}

/// Removes a field of keys from the entries in which all those keys were found.
fn remove_resolved(field: FieldId, entries: &mut Entries) {
    for id in entries.ids() {
        let mut keys = entries[id].items(field).iter().map(String::as_str).chain(entries[id].text(field));
        if keys.all(|key| entries.find(key).is_some()) {
            entries[id].remove(field);
        }
    }
}
