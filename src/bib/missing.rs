//! The final list of entries, and the citations that found none.

use super::reader::{MOST_SUGGESTIONS, Reader};
use crate::diagnostic::Diagnostic;

/// How many pairs of keys one run compares in search of misspellings.
const MOST_COMPARISONS: usize = 300_000;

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
        let warning = Diagnostic::warning("bib-missing-entry", format!("no database has an entry `{shown}`"))
            .with_key(&*shown)
            .with_log([b"Warning--I didn't find a database entry for \"", key, b"\"\n"].concat());
        let warning = self.with_nearest_key(warning, &shown);
        self.report.push(warning);
    }

    pub(super) fn with_nearest_key(&mut self, message: Diagnostic, typed: &str) -> Diagnostic {
        let count = self.passed.len() + self.database.records.len();
        self.suggestions += 1;
        if self.suggestions > MOST_SUGGESTIONS && self.suggestions.saturating_mul(count) > MOST_COMPARISONS {
            return message;
        }
        let read = self.database.records.iter().map(|record| record.typed_key);
        let keys = self.passed.iter().map(|&(_, key)| key).chain(read).map(|key| self.database.bytes(key));
        // Each slip adds or removes at most two kinds of character; this is far quicker to rule out.
        let signs =
            |key: &[u8]| key.iter().fold(0_u128, |set, byte| set | 1 << (byte.to_ascii_lowercase() & 127));
        let own = signs(typed.as_bytes());
        let similar =
            keys.filter(|key| key.len().abs_diff(typed.len()) <= 6 && (signs(key) ^ own).count_ones() <= 6);
        message.with_nearest(typed, similar.filter_map(|key| std::str::from_utf8(key).ok()))
    }
}
