//! The final list of entries, and the citations that found none.

use super::reader::Reader;
use crate::diagnostic::{Code, Diagnostic};

impl Reader<'_> {
    pub(super) fn is_listed(&self, seat: usize) -> bool {
        let seat = &self.roster.seats[seat];
        seat.record.is_some() && seat.referrers.is_none_or(|count| count >= self.request.min_crossrefs)
    }

    pub(super) fn list_entries(&mut self) {
        for seat in 0..self.roster.seats.len() {
            match self.roster.seats[seat].record {
                Some(record) if self.is_listed(seat) => self.database.listed.push(record),
                Some(_) => {}
                None => self.warn_of_missing(&self.roster.seats[seat].key.clone()),
            }
        }
        for key in self.roster.still_awaited() {
            self.warn_of_missing(key);
        }
    }

    fn warn_of_missing(&mut self, key: &[u8]) {
        let shown = String::from_utf8_lossy(key);
        let warning =
            Diagnostic::warning(Code::BibMissingEntry, format!("no database has an entry `{shown}`"))
                .with_key(&*shown)
                .with_log([b"Warning--I didn't find a database entry for \"", key, b"\"\n"].concat());
        let warning = self.with_nearest_key(warning, &shown);
        self.report.push(warning);
    }

    pub(super) fn with_nearest_key(&mut self, message: Diagnostic, typed: &str) -> Diagnostic {
        let read = self.database.records.iter().map(|record| record.typed_key);
        let keys = self.passed.iter().map(|&(_, key)| key).chain(read);
        message.with_guess(self.speller.meant(typed, keys, &self.database))
    }
}
