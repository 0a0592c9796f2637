//! Inheritance by `crossref`, the final list of entries, and the messages for keys that have no entry.

use super::spelling::KeySpeller;
use crate::bib::request::{Dialect, Request};
use crate::bib::select::{CROSSREF, EntryTable, FieldOwners, FieldRecord, Selected};
use crate::bib::span::Span;
use crate::diagnostic::{Code, Diagnostic, Report};

/// A longer cycle of `crossref` fields is reported as nesting only.
const LONGEST_NAMED_CYCLE: usize = 100;

/// Completes the selected entries, and returns the indices of those that are listed, in the order of citation.
pub(crate) fn resolve(
    selected: &mut Selected,
    request: &Request,
    report: &mut Report,
) -> Result<Vec<usize>, Diagnostic> {
    let mut resolver = Resolver { selected, request, report, speller: KeySpeller::default() };
    resolver.follow_crossrefs()?;
    Ok(resolver.list_entries())
}

/// An entry's `crossref` field.
struct Crossref {
    /// The index of the entry that has the field.
    child: usize,
    /// The citation slot of the key that the field names.
    slot: Option<usize>,
    key: Vec<u8>,
    field: Span,
}

struct Resolver<'a, 'keys> {
    selected: &'a mut Selected<'keys>,
    request: &'a Request<'a>,
    report: &'a mut Report,
    speller: KeySpeller,
}

impl Resolver<'_, '_> {
    /// Goes through the entries in order, as BibTeX does: a child inherits from its grandparent only if
    /// its parent came before it.
    fn follow_crossrefs(&mut self) -> Result<(), Diagnostic> {
        let entries = self.selected.citations.slots.iter().filter_map(|slot| slot.record);
        let crossrefs: Vec<Crossref> = entries.filter_map(|entry| self.crossref(entry)).collect();
        let mut owners = FieldOwners::default();
        for crossref in &crossrefs {
            let parent = self.parent(crossref);
            let child = &mut self.selected.table.records[crossref.child];
            child.parent = parent;
            if self.selected.citations.pending(&crossref.key).is_some() {
                child.mistaken_key = Some(crossref.key[..].into());
            }
            if let Some(parent) = parent {
                self.inherit(crossref, parent, &mut owners)?;
            }
        }
        for crossref in &crossrefs {
            match self.parent(crossref) {
                None => self.report_missing_parent(crossref),
                Some(parent) if self.crossref_field(parent).is_some() => {
                    self.warn_of_nesting(crossref, parent)
                }
                Some(_) => {}
            }
            if !crossref.slot.is_some_and(|slot| self.is_listed(slot)) {
                self.drop_crossref_field(crossref.child);
            }
        }
        Ok(())
    }

    fn crossref_field(&self, entry: usize) -> Option<&FieldRecord> {
        let table = &self.selected.table;
        table.fields_of(&table.records[entry]).iter().find(|field| field.name == CROSSREF)
    }

    fn crossref(&self, child: usize) -> Option<Crossref> {
        let Selected { files, citations, .. } = &*self.selected;
        let (field, mut key) = (self.crossref_field(child)?, Vec::new());
        files.expand_trimmed(&field.value, &mut key);
        let mut slot = citations.find(&key);
        if let (Some(pending), Dialect::Bst(_)) = (citations.pending(&key), self.request.dialect) {
            // The key is cited after `*` and has no entry. BibTeX then uses its position among the citations as a
            // position in the bibliography, and takes the entry there for the parent.
            slot = Some(pending.position).filter(|&slot| slot < citations.slots.len());
            key = pending.key.to_vec();
        } else if let Some(named) = slot.map(|slot| &citations.slots[slot])
            && named.record.is_none()
        {
            // The message spells a missing key as it was first cited.
            key = named.key.to_vec();
        }
        Some(Crossref { child, slot, key, field: field.span() })
    }

    fn parent(&self, crossref: &Crossref) -> Option<usize> {
        self.selected.citations.slots[crossref.slot?].record
    }

    /// Copies the child's fields to the end of the table, and adds those of the parent that it lacks.
    fn inherit(
        &mut self,
        crossref: &Crossref,
        parent: usize,
        owners: &mut FieldOwners,
    ) -> Result<(), Diagnostic> {
        let Selected { files, table, budget, .. } = &mut *self.selected;
        let [own, offered] = [crossref.child, parent].map(|entry| table.records[entry].fields.clone());
        budget
            .spend(offered.len() * size_of::<FieldRecord>(), "too many fields are inherited")
            .map_err(|error| error.at(files.place(crossref.field)))?;
        let start = table.fields.len();
        for index in own.chain(offered) {
            let field = table.fields[index];
            if owners.claim(field.name, crossref.child) {
                table.fields.push(field);
            }
        }
        table.records[crossref.child].fields = start..table.fields.len();
        Ok(())
    }

    /// Moves the `crossref` field to just after the child's range of fields, where `extract` still finds it.
    fn drop_crossref_field(&mut self, child: usize) {
        let EntryTable { records, fields, .. } = &mut self.selected.table;
        let fields = &mut fields[records[child].fields.clone()];
        if let Some(position) = fields.iter().position(|field| field.name == CROSSREF) {
            fields[position..].rotate_left(1);
            records[child].fields.end -= 1;
        }
    }

    /// Whether the slot has an entry that is cited, or that enough entries refer to.
    fn is_listed(&self, slot: usize) -> bool {
        let slot = &self.selected.citations.slots[slot];
        slot.record.is_some() && slot.referrers.is_none_or(|count| count >= self.request.min_crossrefs)
    }

    fn list_entries(&mut self) -> Vec<usize> {
        let mut listed = Vec::new();
        for slot in 0..self.selected.citations.slots.len() {
            match self.selected.citations.slots[slot].record {
                Some(record) if self.is_listed(slot) => listed.push(record),
                Some(_) => {}
                None => self.warn_of_missing_entry(&self.selected.citations.slots[slot].key.clone()),
            }
        }
        for key in self.selected.citations.still_pending() {
            self.warn_of_missing_entry(key);
        }
        listed
    }

    fn warn_of_missing_entry(&mut self, key: &[u8]) {
        let shown = String::from_utf8_lossy(key);
        let warning =
            Diagnostic::warning(Code::BibMissingEntry, format!("no database has an entry `{shown}`"))
                .with_key(&*shown)
                .with_log([b"Warning--I didn't find a database entry for \"", key, b"\"\n"].concat());
        let warning = self.with_nearest_key(warning, &shown);
        self.report.push(warning);
    }

    fn report_missing_parent(&mut self, crossref: &Crossref) {
        let shown = String::from_utf8_lossy(&crossref.key);
        let mut error =
            Diagnostic::error(Code::BibCrossrefMissing, format!("no entry has the key `{shown}`"));
        if self.request.classic {
            error = error.with_hint("BibTeX wants a parent after the entries that refer to it");
        }
        let error = self.with_nearest_key(error, &shown);
        let child = &self.selected.table.records[crossref.child];
        let log = [
            b"A bad cross reference---entry \"",
            &*child.key,
            b"\"\nrefers to entry \"",
            &crossref.key,
            b"\", which doesn't exist\n",
        ];
        let place = self.selected.files.place(crossref.field);
        self.report.push(error.at(place).with_key(child.shown_key()).with_log(log.concat()));
    }

    fn with_nearest_key(&mut self, message: Diagnostic, typed: &str) -> Diagnostic {
        let Selected { files, table, skipped, .. } = &*self.selected;
        let keys =
            skipped.iter().map(|entry| entry.key).chain(table.records.iter().map(|record| record.typed_key));
        message.with_guess(self.speller.meant(typed, files.omitted_keys().chain(keys), files))
    }

    fn warn_of_nesting(&mut self, crossref: &Crossref, parent: usize) {
        let [child, parent] = [crossref.child, parent].map(|entry| &self.selected.table.records[entry]);
        let warning = match self.cycle(crossref.child) {
            Some(cycle) => Diagnostic::warning(
                Code::BibCrossrefCycle,
                format!("crossref goes round in a cycle: {cycle}"),
            ),
            None => Diagnostic::warning(
                Code::BibCrossrefNested,
                format!("the parent `{}` has a parent itself", parent.shown_key()),
            )
            .with_hint("an entry can count only on its own parent's fields: copy the others there"),
        };
        let log = [
            b"Warning--you've nested cross references--entry \"",
            &*child.key,
            b"\"\nrefers to entry \"",
            &parent.key,
            b"\", which also refers to something\n",
        ];
        let place = self.selected.files.place(crossref.field);
        self.report.push(warning.at(place).with_key(child.shown_key()).with_log(log.concat()));
    }

    /// The keys on the way from `first` back to itself, if its parents lead there.
    fn cycle(&self, first: usize) -> Option<String> {
        let records = &self.selected.table.records;
        let ancestors = || std::iter::successors(Some(first), |&entry| records[entry].parent);
        let steps = 1 + ancestors().skip(1).take(LONGEST_NAMED_CYCLE).position(|entry| entry == first)?;
        let keys: Vec<_> = ancestors().take(steps + 1).map(|entry| records[entry].shown_key()).collect();
        Some(keys.join(" -> "))
    }
}
