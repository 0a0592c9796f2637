//! Finds the key that a missing one is a misspelling of, in about linear time for any number of both.

use std::cmp::Ordering;

use crate::bib::scan::BibFiles;
use crate::bib::span::Span;
use crate::diagnostic::nearest;

/// Missing keys are compared with all the others until this much work is done. Looking at a key counts one.
const MOST_WORK: usize = 1_000_000;
/// The work of computing the edit distance between two keys.
const COMPARISON_WORK: usize = 20;
/// After that, a missing key is compared with this many on each side of its place in two sorted lists.
const NEIGHBOURS: usize = 6;
/// How much two keys may differ in length, and in the characters that they use, to be worth comparing. Each of up
/// to three typos adds one character and removes another.
const MOST_DIFFERENCES: usize = 6;

type Order = fn(&[u8], &[u8]) -> Ordering;

/// Sorting by the start and by the end. A typo leaves one of the two as it was, so the key that was meant is
/// close to the typed one in one of these orders.
const ORDERS: [Order; 2] = [
    |one, other| lowercase(one).cmp(lowercase(other)),
    |one, other| lowercase(one).rev().cmp(lowercase(other).rev()),
];

fn lowercase(key: &[u8]) -> impl DoubleEndedIterator<Item = u8> {
    key.iter().map(u8::to_ascii_lowercase)
}

#[derive(Default)]
pub(super) struct KeySpeller {
    work: usize,
    /// All the keys, in each of the [`ORDERS`].
    sorted: Option<[Vec<Span>; 2]>,
}

impl KeySpeller {
    /// The key that `typed` was probably meant to be. `keys` must be the same at each call.
    pub(super) fn meant<'a>(
        &mut self,
        typed: &str,
        keys: impl Iterator<Item = Span> + Clone,
        files: &'a BibFiles,
    ) -> Option<&'a str> {
        let text = |key: Span| std::str::from_utf8(files.bytes(key)).ok();
        if self.work < MOST_WORK {
            let own = characters_in(typed.as_bytes());
            let similar = keys.filter(|&key| {
                let key = files.bytes(key);
                let is_similar = key.len().abs_diff(typed.len()) <= MOST_DIFFERENCES
                    && (characters_in(key) ^ own).count_ones() as usize <= MOST_DIFFERENCES;
                self.work += if is_similar { COMPARISON_WORK } else { 1 };
                is_similar
            });
            return nearest(typed, similar.filter_map(text));
        }
        let sorted = self.sorted.get_or_insert_with(|| {
            ORDERS.map(|order| {
                let mut keys: Vec<Span> = keys.clone().collect();
                keys.sort_unstable_by(|&one, &other| order(files.bytes(one), files.bytes(other)));
                keys
            })
        });
        let neighbours = sorted.iter().zip(ORDERS).flat_map(|(keys, order)| {
            let place = keys.partition_point(|&key| order(files.bytes(key), typed.as_bytes()).is_lt());
            &keys[place.saturating_sub(NEIGHBOURS)..keys.len().min(place + NEIGHBOURS)]
        });
        nearest(typed, neighbours.copied().filter_map(text))
    }
}

/// Which characters a key has, as a set of bits.
fn characters_in(key: &[u8]) -> u128 {
    lowercase(key).fold(0, |set, byte| set | 1 << (byte & 127))
}
