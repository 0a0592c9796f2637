//! Cross-references: finding parents, inheriting their fields, and dropping references to unlisted ones.

use std::sync::Arc;

use super::database::{CROSSREF, Entry, FieldRecord, Span};
use super::file::File;
use super::reader::{Reader, Stop};
use super::value;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Source;

/// A longer cycle is reported as nesting only.
const LONGEST_NAMED_CYCLE: usize = 100;

/// An entry's `crossref` field.
struct Reference {
    child: usize,
    /// The seat of the entry that it names.
    seat: Option<usize>,
    key: Vec<u8>,
    field: Span,
}

impl Reader<'_> {
    /// Goes back for parents that stand before all the entries that refer to them.
    pub(super) fn read_early_parents(&mut self, sources: &[Arc<Source>]) -> Result<(), Diagnostic> {
        let is_wanting = |reader: &Self, seat: usize| {
            let seat = &reader.roster.seats[seat];
            seat.record.is_none() && seat.referrers.is_some()
        };
        if !(0..self.roster.seats.len()).any(|seat| is_wanting(self, seat)) {
            return Ok(());
        }
        let folded =
            |&(start, key): &(u32, Span)| (self.database.bytes(key).to_ascii_lowercase(), (key.file, start));
        let passed: ahash::AHashMap<_, _> = self.passed.iter().rev().map(folded).collect();
        let mut files: Vec<File> =
            (0..sources.len()).map(|index| File::new(sources, index as u32, self.request)).collect();
        // A parent may add its own parent to the seats.
        let mut seat = 0;
        while seat < self.roster.seats.len() {
            if is_wanting(self, seat)
                && let Some(&(file, start)) = passed.get(&self.roster.seats[seat].key.to_ascii_lowercase())
            {
                let file = &mut files[file as usize];
                file.cursor.at = start as usize;
                // Its syntax errors were reported when it was passed.
                if let Err(Stop::Refused(refusal)) = self.read_command(file) {
                    return Err(refusal);
                }
                self.database.records.last_mut().into_iter().for_each(|record| record.is_early_parent = true);
            }
            seat += 1;
        }
        Ok(())
    }

    /// Goes through the entries in order, as BibTeX does: a child inherits from its grandparent only if
    /// its parent came before it.
    pub(super) fn follow_crossrefs(&mut self) -> Result<(), Diagnostic> {
        let children = self.roster.seats.iter().filter_map(|seat| seat.record);
        let references: Vec<Reference> = children.filter_map(|child| self.reference(child)).collect();
        for reference in &references {
            self.database.records[reference.child].parent = self.parent(reference);
            let is_mistaken = self.roster.awaited(&reference.key).is_some();
            self.database.records[reference.child].mistaken_key =
                is_mistaken.then(|| reference.key[..].into());
            self.inherit(reference)?;
        }
        for reference in &references {
            match self.parent(reference) {
                None => self.report_missing_parent(reference),
                Some(parent) if self.crossref(parent).is_some() => self.warn_of_nesting(reference, parent),
                Some(_) => {}
            }
            if !reference.seat.is_some_and(|seat| self.is_listed(seat)) {
                self.drop_crossref(reference.child);
            }
        }
        Ok(())
    }

    fn crossref(&self, entry: usize) -> Option<&FieldRecord> {
        self.database.fields[self.database.records[entry].fields.clone()]
            .iter()
            .find(|field| field.name == CROSSREF)
    }

    fn reference(&self, child: usize) -> Option<Reference> {
        let (field, mut key) = (self.crossref(child)?, Vec::new());
        value::expand_trimmed(&self.database, &field.value, &mut key);
        let mut seat = self.roster.find(&key);
        if let Some(awaited) = self.roster.awaited(&key).filter(|_| self.request.vocabulary().is_some()) {
            // BibTeX takes the absent key's position among the citations for one in the bibliography.
            seat = Some(awaited.position).filter(|&seat| seat < self.roster.seats.len());
            key = awaited.key.to_vec();
        } else if let Some(absent) =
            seat.map(|seat| &self.roster.seats[seat]).filter(|seat| seat.record.is_none())
        {
            key = absent.key.to_vec();
        }
        Some(Reference { child, seat, key, field: Span { start: field.name_start, ..field.value.span } })
    }

    fn parent(&self, reference: &Reference) -> Option<usize> {
        self.roster.seats[reference.seat?].record
    }

    /// Moves the child's fields to the end of the table, and adds those of the parent that it lacks.
    fn inherit(&mut self, reference: &Reference) -> Result<(), Diagnostic> {
        let Some(parent) = self.parent(reference) else { return Ok(()) };
        let [own, offered] =
            [reference.child, parent].map(|entry| self.database.records[entry].fields.clone());
        self.expand_by(
            offered.len() * size_of::<FieldRecord>(),
            reference.field,
            "too many fields are inherited",
        )?;
        let (start, owner) = (self.database.fields.len(), self.database.records.len() + reference.child + 1);
        for index in own.chain(offered) {
            let field = self.database.fields[index];
            if self.claim_field(field.name, owner) {
                self.database.fields.push(field);
            }
        }
        self.database.records[reference.child].fields = start..self.database.fields.len();
        Ok(())
    }

    fn drop_crossref(&mut self, child: usize) {
        let record = &mut self.database.records[child];
        let fields = &mut self.database.fields[record.fields.clone()];
        if let Some(position) = fields.iter().position(|field| field.name == CROSSREF) {
            fields[position..].rotate_left(1);
            record.fields.end -= 1;
        }
    }

    fn entry(&self, index: usize) -> Entry<'_> {
        Entry { database: &self.database, record: &self.database.records[index] }
    }

    fn report_missing_parent(&mut self, reference: &Reference) {
        let shown = String::from_utf8_lossy(&reference.key);
        let fault = Diagnostic::error(Code::BibCrossrefMissing, format!("no entry has the key `{shown}`"));
        let fault = if self.request.classic {
            fault.with_hint("BibTeX wants a parent after the entries that refer to it")
        } else {
            fault
        };
        let fault = self.with_nearest_key(fault, &shown);
        let child = self.entry(reference.child);
        let log = [
            b"A bad cross reference---entry \"",
            child.key_bytes(),
            b"\"\nrefers to entry \"",
            &reference.key,
            b"\", which doesn't exist\n",
        ];
        let fault =
            fault.at(self.database.place(reference.field)).with_key(child.key()).with_log(log.concat());
        self.report.push(fault);
    }

    fn warn_of_nesting(&mut self, reference: &Reference, parent: usize) {
        let (child, parent) = (self.entry(reference.child), self.entry(parent));
        let warning = match self.cycle(reference.child) {
            Some(cycle) => Diagnostic::warning(
                Code::BibCrossrefCycle,
                format!("crossref goes round in a cycle: {cycle}"),
            ),
            None => Diagnostic::warning(
                Code::BibCrossrefNested,
                format!("the parent `{}` has a parent itself", parent.key()),
            )
            .with_hint("an entry can count only on its own parent's fields: copy the others there"),
        };
        let log = [
            b"Warning--you've nested cross references--entry \"",
            child.key_bytes(),
            b"\"\nrefers to entry \"",
            parent.key_bytes(),
            b"\", which also refers to something\n",
        ];
        let warning =
            warning.at(self.database.place(reference.field)).with_key(child.key()).with_log(log.concat());
        self.report.push(warning);
    }

    /// The keys on the way from `first` back to itself.
    fn cycle(&self, first: usize) -> Option<String> {
        let ancestors = || std::iter::successors(Some(first), |&entry| self.database.records[entry].parent);
        let length = ancestors().skip(1).take(LONGEST_NAMED_CYCLE).position(|entry| entry == first)?;
        Some(
            ancestors()
                .take(length + 2)
                .map(|entry| self.entry(entry).key())
                .collect::<Vec<_>>()
                .join(" -> "),
        )
    }
}
