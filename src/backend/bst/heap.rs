//! All the strings of a run, in one buffer that begins with the style's file and the entries' fields.
//!
//! A string never changes, so a substring or a copy is only another range. New strings go at the end. When the
//! buffer has grown enough, a collection moves the strings that are still in use down over the unused ones.

use super::value::{Text, Value};

/// At least this many bytes are allocated between two collections. It is small enough for the processor's cache.
const NURSERY: usize = 128 << 10;
/// When a string of this length or more is copied to be joined, it gets spare room to grow into.
const LONG_STRING: u32 = 512;
/// Each live string delays the next collection by this many bytes, which pays for sorting the live strings.
const BYTES_PER_LIVE_STRING: usize = 64;

pub(super) struct Heap {
    pub(super) bytes: Vec<u8>,
    /// How many bytes at the start are never moved or collected: the style's file and the fields.
    permanent: usize,
    /// The size beyond which the next collection is due.
    collect_at: usize,
    /// Unused bytes after a long string. With them, building a list of any length takes linear time.
    spare: Text,
}

impl Heap {
    /// The most bytes that may be permanent. It leaves room for the other strings within 32-bit addresses.
    pub(super) const MOST_PERMANENT: usize = 3 << 29;

    pub(super) fn new(style: &[u8]) -> Self {
        let mut bytes = Vec::with_capacity(style.len() + 2 * NURSERY);
        bytes.extend_from_slice(style);
        Heap { bytes, permanent: style.len(), collect_at: style.len() + NURSERY, spare: Text::default() }
    }

    /// Keeps all the strings added so far for the whole run.
    pub(super) fn make_permanent(&mut self) {
        // This byte keeps a later string from being joined to the last of them in place.
        self.bytes.push(0);
        self.bytes.reserve(2 * NURSERY);
        self.permanent = self.bytes.len();
        self.collect_at = self.permanent + NURSERY;
    }

    /// How many bytes the strings that the style has computed take, whether they are still in use or not.
    pub(super) fn computed_size(&self) -> usize {
        self.bytes.len() - self.permanent
    }

    #[inline]
    pub(super) fn get(&self, text: Text) -> &[u8] {
        &self.bytes[text.range()]
    }

    #[inline]
    pub(super) fn add(&mut self, bytes: &[u8]) -> Text {
        self.add_with(|heap| heap.extend_from_slice(bytes))
    }

    /// Adds the string that `write` appends to the buffer.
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
            // They lie next to each other, so nothing needs copying.
        } else if left.end() == top {
            self.bytes.extend_from_within(right.range());
        } else if left.end() == self.spare.start && right.length <= self.spare.length {
            self.bytes.copy_within(right.range(), left.end() as usize);
            self.spare = Text { start: left.end() + right.length, length: self.spare.length - right.length };
        } else {
            self.bytes.extend_from_within(left.range());
            self.bytes.extend_from_within(right.range());
            if left.length >= LONG_STRING {
                self.spare = self.add_with(|bytes| bytes.resize(bytes.len() + length as usize / 2, 0));
            }
            return Text { start: top, length };
        }
        Text { start: left.start, length }
    }

    /// Returns `text` at the end of the buffer, where it can grow. It is copied unless it is there already.
    pub(super) fn copy_to_end(&mut self, text: Text) -> Text {
        if text.end() as usize == self.bytes.len() {
            return text;
        }
        self.add_with(|bytes| bytes.extend_from_within(text.range()))
    }

    /// Whether a quarter of the nursery or more has been used.
    pub(super) fn needs_collection_soon(&self) -> bool {
        self.bytes.len() + NURSERY * 3 / 4 > self.collect_at
    }

    #[inline]
    pub(super) fn needs_collection(&self) -> bool {
        self.bytes.len() > self.collect_at
    }

    /// Drops all the strings but those of `roots`, and updates `roots`. Returns the computed size before that.
    ///
    /// A temporary slot that is no longer needed may be left out of one collection and be a root of the next. Its
    /// range is stale by then. That is harmless: at worst it keeps some bytes that nobody reads.
    pub(super) fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a mut Value>) -> usize {
        let (permanent, size) = (self.permanent, self.bytes.len());
        let moves = |text: &Text| text.end() as usize > permanent && text.end() as usize <= size;
        let mut live: Vec<(Text, &mut Value)> =
            roots.filter_map(|value| Some((value.text().filter(moves)?, value))).collect();
        live.sort_unstable_by_key(|(text, _)| text.start);
        // The bytes before `read` have been kept or dropped, and the kept ones end at `kept`.
        let (mut read, mut kept) = (permanent, permanent);
        for (text, value) in &mut live {
            let new = read.max(text.start as usize)..read.max(text.end() as usize);
            **value = value.moved_to((kept + text.start as usize - new.start) as u32);
            self.bytes.copy_within(new.clone(), kept);
            (read, kept) = (new.end, kept + new.len());
        }
        self.bytes.truncate(kept);
        self.collect_at = kept + NURSERY.max(2 * (kept - permanent) + BYTES_PER_LIVE_STRING * live.len());
        self.spare = Text::default();
        size - permanent
    }
}
