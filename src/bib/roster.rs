//! The keys that a run wants, in the order of the bibliography.

use ahash::AHashMap;

use super::names::{spread, with_folded};

pub(super) struct Seat {
    pub(super) key: Box<[u8]>,
    /// The index of its entry, once that is read.
    pub(super) record: Option<usize>,
    /// For an uncited key, how many entries refer to it.
    pub(super) referrers: Option<usize>,
}

/// A key cited after `*`. It takes its seat when its entry comes.
pub(super) struct Awaited<'a> {
    pub(super) key: &'a [u8],
    /// Among the cited keys.
    pub(super) position: usize,
}

#[derive(Default)]
pub(super) struct Roster<'a> {
    pub(super) seats: Vec<Seat>,
    pub(super) takes_all: bool,
    /// Both by the key in lower case.
    by_key: AHashMap<Box<[u8]>, usize>,
    awaited: AHashMap<Box<[u8]>, Awaited<'a>>,
    sieve: Sieve,
}

/// Rules out most of the keys that have no seat, far more quickly than a search.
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
        spread(
            (folded(key.first_chunk()) << 32 | folded(key.last_chunk())).wrapping_add(key.len() as u64),
            self.0.len(),
        )
    }
}

impl<'a> Roster<'a> {
    pub(super) fn new(citations: &[&'a [u8]]) -> Self {
        let mut roster = Roster::default();
        for &key in citations {
            if key == b"*" {
                roster.takes_all = true;
            } else if roster.find(key).is_some() {
                continue;
            } else if roster.takes_all {
                let position = roster.seats.len() + roster.awaited.len();
                roster.awaited.entry(key.to_ascii_lowercase().into()).or_insert(Awaited { key, position });
            } else {
                roster.add(key, None);
            }
        }
        roster
    }

    #[inline]
    pub(super) fn find(&self, key: &[u8]) -> Option<usize> {
        self.sieve.0[self.sieve.hole(key)].then(|| with_folded(key, |key| self.by_key.get(key).copied()))?
    }

    /// The seat for an entry with `key`, if it is wanted.
    #[inline]
    pub(super) fn admit(&mut self, key: &[u8]) -> Option<usize> {
        self.find(key).or_else(|| {
            self.takes_all.then(|| {
                let awaited = if self.awaited.is_empty() {
                    None
                } else {
                    with_folded(key, |key| self.awaited.remove(key))
                };
                self.add(awaited.map_or(key, |awaited| awaited.key), None)
            })
        })
    }

    /// Counts a `crossref` to `key`.
    pub(super) fn refer_to(&mut self, key: &[u8]) {
        let seat = self.find(key).unwrap_or_else(|| self.add(key, Some(0)));
        if let Some(count) = &mut self.seats[seat].referrers {
            *count += 1;
        }
    }

    pub(super) fn awaited(&self, key: &[u8]) -> Option<&Awaited<'a>> {
        with_folded(key, |key| self.awaited.get(key))
    }

    /// The keys cited after `*` whose entries have not come, in the order of citation.
    pub(super) fn still_awaited(&self) -> Vec<&'a [u8]> {
        let mut awaited: Vec<&Awaited> = self.awaited.values().collect();
        awaited.sort_by_key(|awaited| awaited.position);
        awaited.into_iter().map(|awaited| awaited.key).collect()
    }

    fn add(&mut self, key: &[u8], referrers: Option<usize>) -> usize {
        self.sieve.0[self.sieve.hole(key)] = true;
        self.by_key.insert(key.to_ascii_lowercase().into(), self.seats.len());
        self.seats.push(Seat { key: key.into(), record: None, referrers });
        self.seats.len() - 1
    }
}
