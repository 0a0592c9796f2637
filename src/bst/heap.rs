//! All the strings of a run, in one buffer that begins with the style's file and the entries' fields.
//!
//! A string never changes, so a substring or a copy is only another range. New ones go at the end, and now and
//! then those still in use are moved down over the rest.

use super::value::{Text, Value};

/// How much is allocated between two collections, at least. It fits the processor's cache.
const NURSERY: usize = 128 << 10;
/// From this length, a string that is joined to another gets room to grow.
const LONG: u32 = 512;

pub(super) struct Heap {
    pub(super) bytes: Vec<u8>,
    /// What lies below is never moved.
    floor: usize,
    collect_at: usize,
    /// Unused bytes after a long string. With them, building a list of any length takes linear time.
    spare: Text,
}

impl Heap {
    /// With more bytes that are never collected, the rest might not have addresses of 32 bits.
    pub(super) const MOST_KEPT: usize = 3 << 29;

    pub(super) fn new(style: &[u8]) -> Self {
        let mut bytes = Vec::with_capacity(style.len() + 2 * NURSERY);
        bytes.extend_from_slice(style);
        Heap { bytes, floor: style.len(), collect_at: style.len() + NURSERY, spare: Text::default() }
    }

    /// The strings so far last for the whole run.
    pub(super) fn keep_all(&mut self) {
        // This byte keeps a later string from being joined to the last of them in place.
        self.bytes.push(0);
        self.bytes.reserve(2 * NURSERY);
        self.floor = self.bytes.len();
        self.collect_at = self.floor + NURSERY;
    }

    /// How many bytes the style's own strings take, in use or not.
    pub(super) fn computed(&self) -> usize {
        self.bytes.len() - self.floor
    }

    #[inline]
    pub(super) fn get(&self, text: Text) -> &[u8] {
        &self.bytes[text.range()]
    }

    #[inline]
    pub(super) fn add(&mut self, bytes: &[u8]) -> Text {
        self.add_with(|heap| heap.extend_from_slice(bytes))
    }

    /// The string that `write` appends.
    #[inline]
    pub(super) fn add_with(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Text {
        let start = self.bytes.len();
        write(&mut self.bytes);
        Text::new(start..self.bytes.len())
    }

    #[inline]
    pub(super) fn join(&mut self, left: Text, right: Text) -> Text {
        let (top, length) = (self.bytes.len() as u32, left.length + right.length);
        if left.end() == right.start {
            // They are joined already.
        } else if left.end() == top {
            self.bytes.extend_from_within(right.range());
        } else if left.end() == self.spare.start && right.length <= self.spare.length {
            self.bytes.copy_within(right.range(), left.end() as usize);
            self.spare = Text { start: left.end() + right.length, length: self.spare.length - right.length };
        } else {
            self.bytes.extend_from_within(left.range());
            self.bytes.extend_from_within(right.range());
            if left.length >= LONG {
                self.spare = self.add_with(|bytes| bytes.resize(bytes.len() + length as usize / 2, 0));
            }
            return Text { start: top, length };
        }
        Text { start: left.start, length }
    }

    /// `text`, copied unless it is the last string already.
    pub(super) fn at_top(&mut self, text: Text) -> Text {
        if text.end() as usize == self.bytes.len() {
            return text;
        }
        self.add_with(|bytes| bytes.extend_from_within(text.range()))
    }

    pub(super) fn is_nearly_crowded(&self) -> bool {
        self.bytes.len() + NURSERY * 3 / 4 > self.collect_at
    }

    #[inline]
    pub(super) fn is_crowded(&self) -> bool {
        self.bytes.len() > self.collect_at
    }

    /// Keeps only the strings of `roots`, which are changed to match. Returns how many bytes there were.
    ///
    /// A slot whose result has long been used may be left out of one collection and come into the next. Its
    /// range is meaningless by then, and keeps at worst some bytes that nobody reads.
    pub(super) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a mut Value>) -> usize {
        let (floor, size) = (self.floor, self.bytes.len());
        let moves = |text: &Text| text.end() as usize > floor && text.end() as usize <= size;
        let mut live: Vec<(Text, &mut Value)> =
            roots.filter_map(|value| Some((value.text().filter(moves)?, value))).collect();
        live.sort_unstable_by_key(|(text, _)| text.start);
        // The bytes before `read` have been kept or dropped, and the kept ones end at `kept`.
        let (mut read, mut kept) = (floor, floor);
        for (text, value) in &mut live {
            let new = read.max(text.start as usize)..read.max(text.end() as usize);
            **value = value.moved_to((kept + text.start as usize - new.start) as u32);
            self.bytes.copy_within(new.clone(), kept);
            (read, kept) = (new.end, kept + new.len());
        }
        self.bytes.truncate(kept);
        self.collect_at = kept + NURSERY.max(2 * (kept - floor) + 64 * live.len());
        self.spare = Text::default();
        size - floor
    }
}
