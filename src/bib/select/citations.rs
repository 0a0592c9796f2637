//! The keys that a run wants, in the order of the bibliography.

use std::io::Read;

use ahash::AHashMap;

use crate::bib::scan::{Abridger, WantedKeys, slot_for, with_lowercase};
use crate::limits::Limits;
use crate::source::{AbridgedText, Pieces};

/// The place of one key in the bibliography.
pub(crate) struct CitationSlot {
    /// The key as it was cited. When a cited key's entry is read, the text moves to the entry's record.
    pub(crate) key: Box<[u8]>,
    /// The index of the entry's record, once the entry is read.
    pub(crate) record: Option<usize>,
    /// How many entries refer to the key by `crossref`. It is `None` for a key that is cited.
    pub(crate) referrers: Option<usize>,
}

impl CitationSlot {
    /// Whether a `crossref` names the key, and its entry has not been read.
    pub(super) fn is_missing_parent(&self) -> bool {
        self.record.is_none() && self.referrers.is_some()
    }
}

/// A key that is cited after `*`. It gets its slot when its entry is found, so it comes in the database's order.
pub(crate) struct PendingKey<'a> {
    pub(crate) key: &'a [u8],
    /// How many different keys were cited before it.
    pub(crate) position: usize,
}

/// The wanted keys. As in BibTeX, the case of ASCII letters in a key makes no difference.
#[derive(Default)]
pub(crate) struct Citations<'a> {
    pub(crate) slots: Vec<CitationSlot>,
    /// Whether `*` is cited.
    pub(super) takes_all: bool,
    /// The index of each slot, by its key in lower case.
    by_key: AHashMap<Box<[u8]>, usize>,
    /// The keys that still wait for their entries, by the key in lower case.
    pending: AHashMap<Box<[u8]>, PendingKey<'a>>,
    sieve: Sieve,
}

/// Rules out most of the keys that have no slot, far more quickly than a search.
struct Sieve([bool; 4096]);

impl Default for Sieve {
    fn default() -> Self {
        Sieve([false; 4096])
    }
}

impl Sieve {
    /// The same for a key in any case.
    #[inline]
    fn hole(&self, key: &[u8]) -> usize {
        let folded = |bytes: Option<&[u8; 4]>| {
            bytes.map_or(0, |bytes| u64::from(u32::from_le_bytes(*bytes) | 0x2020_2020))
        };
        slot_for(
            (folded(key.first_chunk()) << 32 | folded(key.last_chunk())).wrapping_add(key.len() as u64),
            self.0.len(),
        )
    }
}

impl<'a> Citations<'a> {
    pub(super) fn new(keys: &[&'a [u8]]) -> Self {
        let mut citations = Citations::default();
        for &key in keys {
            if key == b"*" {
                citations.takes_all = true;
            } else if citations.find(key).is_some() {
                continue;
            } else if citations.takes_all {
                let position = citations.slots.len() + citations.pending.len();
                citations
                    .pending
                    .entry(key.to_ascii_lowercase().into())
                    .or_insert(PendingKey { key, position });
            } else {
                citations.add(key, None);
            }
        }
        citations
    }

    #[inline]
    pub(crate) fn find(&self, key: &[u8]) -> Option<usize> {
        self.sieve.0[self.sieve.hole(key)]
            .then(|| with_lowercase(key, |key| self.by_key.get(key).copied()))?
    }

    /// The slot for an entry with `key`, if it is wanted. If `*` is cited, a new key gets a new slot.
    #[inline]
    pub(super) fn slot_for_entry(&mut self, key: &[u8]) -> Option<usize> {
        let found = self.find(key);
        if found.is_some() || !self.takes_all {
            return found;
        }
        if !self.pending.is_empty()
            && let Some(pending) = with_lowercase(key, |key| self.pending.remove(key))
        {
            return Some(self.add(pending.key, None));
        }
        Some(self.add(key, None))
    }

    /// Counts a `crossref` to `key`.
    pub(super) fn refer_to(&mut self, key: &[u8]) {
        let slot = self.find(key).unwrap_or_else(|| self.add(key, Some(0)));
        if let Some(count) = &mut self.slots[slot].referrers {
            *count += 1;
        }
    }

    pub(crate) fn pending(&self, key: &[u8]) -> Option<&PendingKey<'a>> {
        with_lowercase(key, |key| self.pending.get(key))
    }

    /// The keys cited after `*` whose entries were not found, in the order of citation.
    pub(crate) fn still_pending(&self) -> Vec<&'a [u8]> {
        let mut pending: Vec<&PendingKey> = self.pending.values().collect();
        pending.sort_by_key(|pending| pending.position);
        pending.into_iter().map(|pending| pending.key).collect()
    }

    pub(super) fn reserve(&mut self, keys: usize) {
        // A failure only costs time.
        let _ = (self.slots.try_reserve(keys), self.by_key.try_reserve(keys));
    }

    fn add(&mut self, key: &[u8], referrers: Option<usize>) -> usize {
        self.sieve.0[self.sieve.hole(key)] = true;
        self.by_key.insert(key.to_ascii_lowercase().into(), self.slots.len());
        self.slots.push(CitationSlot { key: key.into(), record: None, referrers });
        self.slots.len() - 1
    }
}

impl WantedKeys for Citations<'_> {
    #[inline]
    fn is_wanted(&self, key: &[u8]) -> bool {
        self.find(key).is_some()
    }

    fn want(&mut self, key: &[u8]) {
        self.refer_to(key);
    }
}

/// Abridges the files of one bibliography, in their order, to the cited entries and their parents.
pub(crate) struct CitedOnly<'a>(Citations<'a>);

impl<'a> CitedOnly<'a> {
    /// Returns `None` if all entries are cited.
    pub(crate) fn new(keys: &[&'a [u8]]) -> Option<Self> {
        (!keys.contains(&&b"*"[..])).then(|| CitedOnly(Citations::new(keys)))
    }

    /// Returns `None` if the file cannot be read in pieces.
    pub(crate) fn abridge(&mut self, pieces: Pieces<impl Read>, limits: Limits) -> Option<AbridgedText> {
        Abridger::run(pieces, &mut self.0, limits)
    }
}
