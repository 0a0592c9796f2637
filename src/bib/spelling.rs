//! Finds the key that a missing one is a misspelling of, in about linear time for any number of both.

use std::cmp::Ordering;

use super::database::{Database, Span};
use crate::diagnostic::nearest;

/// Missing keys are compared with all the others until this much work is done. Looking at a key counts one.
const MOST_WORK: usize = 1_000_000;
/// What it costs to count the slips between two keys.
const COMPARISON_WORK: usize = 20;
/// After that, a missing key is compared with this many on each side of its place in two sorted lists.
const NEIGHBOURS: usize = 6;

type Order = fn(&[u8], &[u8]) -> Ordering;

/// A slip leaves a key's start or its end as it was, so the key that was meant is near in one of these orders.
const ORDERS: [Order; 2] =
    [|one, other| folded(one).cmp(folded(other)), |one, other| folded(one).rev().cmp(folded(other).rev())];

fn folded(key: &[u8]) -> impl DoubleEndedIterator<Item = u8> {
    key.iter().map(u8::to_ascii_lowercase)
}

#[derive(Default)]
pub(super) struct KeySpeller {
    work: usize,
    /// All the keys, in each of the [`ORDERS`].
    sorted: Option<[Vec<Span>; 2]>,
}

impl KeySpeller {
    /// `keys` are all those of `database`, and the same at each call.
    pub(super) fn meant<'a>(
        &mut self,
        typed: &str,
        keys: impl Iterator<Item = Span> + Clone,
        database: &'a Database,
    ) -> Option<&'a str> {
        let text = |key: Span| std::str::from_utf8(database.bytes(key)).ok();
        if self.work < MOST_WORK {
            let own = signs(typed.as_bytes());
            let similar = keys.filter(|&key| {
                let key = database.bytes(key);
                // Each of up to three slips adds or removes at most two kinds of character.
                let is_similar = key.len().abs_diff(typed.len()) <= 6 && (signs(key) ^ own).count_ones() <= 6;
                self.work += if is_similar { COMPARISON_WORK } else { 1 };
                is_similar
            });
            return nearest(typed, similar.filter_map(text));
        }
        let sorted = self.sorted.get_or_insert_with(|| {
            ORDERS.map(|order| {
                let mut keys: Vec<Span> = keys.clone().collect();
                keys.sort_unstable_by(|&one, &other| order(database.bytes(one), database.bytes(other)));
                keys
            })
        });
        let neighbours = sorted.iter().zip(ORDERS).flat_map(|(keys, order)| {
            let place = keys.partition_point(|&key| order(database.bytes(key), typed.as_bytes()).is_lt());
            &keys[place.saturating_sub(NEIGHBOURS)..keys.len().min(place + NEIGHBOURS)]
        });
        nearest(typed, neighbours.copied().filter_map(text))
    }
}

/// Which characters a key has, as a set of bits.
fn signs(key: &[u8]) -> u128 {
    folded(key).fold(0, |set, byte| set | 1 << (byte & 127))
}
