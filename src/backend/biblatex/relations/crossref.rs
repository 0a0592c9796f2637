//! `crossref` and `xref`: parents that are listed for their children's sake, and the fields that children inherit.

use super::inherited::{copy_field, copy_other_fields, is_year_division, parents_first};
use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::{Control, FieldId, UniquenessTests};
use crate::backend::biblatex::entry::{Entries, Entry, EntryId, Field};

fn parent(entry: &Entry, field: FieldId, entries: &Entries) -> Option<EntryId> {
    entries.find(entry.filled(field)?)
}

/// Lists the entries that enough listed ones refer to.
pub(super) fn list_parents(entries: &mut Entries, context: &Context) {
    let (known, settings) = (&context.control.model.known, &context.control.settings);
    let children = entries.listed().to_vec();
    for (field, minimum) in [(known.crossref, settings.min_crossrefs), (known.xref, settings.min_xrefs)] {
        let parents: Vec<_> =
            children.iter().filter_map(|&child| parent(&entries[child], field, entries)).collect();
        let mut counts = vec![0; entries.ids().end];
        parents.iter().for_each(|&parent| counts[parent] += 1);
        for parent in parents {
            if counts[parent] >= minimum && !entries.is_listed(parent) {
                entries.list(parent);
                let entry = &mut entries[parent];
                *(if field == known.crossref {
                    &mut entry.is_crossref_source
                } else {
                    &mut entry.is_xref_source
                }) = true;
            }
        }
    }
}

/// Lets each listed entry inherit from its `crossref`, after that has inherited from its own.
pub(super) fn inherit(entries: &mut Entries, context: &mut Context) {
    let field = context.control.model.known.crossref;
    let children = entries.listed().iter().copied().filter(|&id| entries[id].has(field));
    let parents = |entry: &Entry| Vec::from_iter(parent(entry, field, entries).map(|parent| (field, parent)));
    for id in parents_first(children, entries, context, parents) {
        if let Some((child, parent)) =
            parent(&entries[id], field, entries).and_then(|parent| entries.pair(id, parent))
        {
            Heir { child, parent, control: context.control }.inherit();
        }
    }
}

struct Heir<'a> {
    child: &'a mut Entry,
    parent: &'a Entry,
    control: &'a Control,
}

impl Heir<'_> {
    fn inherit(&mut self) {
        let (parent, inheritance) = (self.parent, &self.control.inheritance);
        let defaults = inheritance.defaults_for(&parent.entry_type, &self.child.entry_type);
        let mut ruled = Vec::new();
        for rule in inheritance.rules_for(&parent.entry_type, &self.child.entry_type) {
            let Some(source) = parent.field(rule.source) else { continue };
            if rule.target.is_some_and(|target| self.refuses(target)) {
                continue;
            }
            ruled.push(rule.source);
            if let Some(target) = rule.target.filter(|&target| rule.overrides || !self.child.has(target)) {
                self.take(target, source, rule.ignored_in.unwrap_or(defaults.ignored_in));
            }
        }
        if defaults.inherits_all {
            let own_dates = self.keep_dates_whole(defaults.overrides);
            for field in parent.fields() {
                let is_of_own_date =
                    self.control.model[field.id].part_of.is_some_and(|(date, _)| own_dates.contains(&date));
                let is_wanted = !(is_of_own_date || ruled.contains(&field.id) || self.refuses(field.id));
                if is_year_division(field.id, &self.control.model) {
                    self.child.put(field.clone());
                } else if is_wanted && (defaults.overrides || !self.child.has(field.id)) {
                    self.take(field.id, field, defaults.ignored_in);
                }
            }
            parent.dates().iter().for_each(|&(date, marks)| self.child.date_marks_mut(date).inherit(marks));
            copy_other_fields(self.child, parent);
        }
        parent
            .dates()
            .iter()
            .for_each(|&(date, marks)| self.child.date_marks_mut(date).is_split |= marks.is_split);
    }

    /// Whether the child's `noinherit` option names a set that has `field`.
    fn refuses(&self, field: FieldId) -> bool {
        let model = &self.control.model;
        self.child
            .options
            .get("noinherit")
            .and_then(|name| model.set(name))
            .is_some_and(|set| set.contains(&model[field].name))
    }

    fn take(&mut self, target: FieldId, source: &Field, ignored_in: UniquenessTests) {
        copy_field(self.child, target, self.parent, source, self.control.version);
        if ignored_in != UniquenessTests::default() {
            self.child.uncounted_fields.push((target, ignored_in));
        }
    }

    /// Keeps a date from being mixed of parts of both entries, and returns the dates that the child keeps.
    /// biber takes this care only if both entries have a `date` field.
    fn keep_dates_whole(&mut self, overrides: bool) -> Vec<usize> {
        let model = &self.control.model;
        let has_date = |entry: &Entry| {
            entry.dates().iter().any(|&(date, marks)| model.dates[date].prefix.is_empty() && marks.is_split)
        };
        if !(has_date(self.child) && has_date(self.parent)) {
            return Vec::new();
        }
        let has_parts = |entry: &Entry, date: usize| {
            model.dates[date].parts.iter().flatten().any(|&part| entry.has(part))
        };
        let mut shared: Vec<_> = (0..model.dates.len())
            .filter(|&it| has_parts(self.child, it) && has_parts(self.parent, it))
            .collect();
        if overrides {
            shared
                .drain(..)
                .flat_map(|date| model.dates[date].parts)
                .flatten()
                .for_each(|part| self.child.remove(part));
        }
        shared
    }
}
