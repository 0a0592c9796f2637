//! Predicts the text before a field's value from the entries that came earlier.

use super::names::slot_for;
use super::simd::Window;

/// The text between two values: `, name = `.
#[derive(Clone, Copy)]
pub(super) struct FieldStart {
    /// Where the name starts and ends.
    pub(super) name: [u8; 2],
    /// Where the value starts.
    pub(super) length: u8,
}

impl FieldStart {
    /// The field start at the beginning of `window`, if it has the usual form.
    #[inline]
    pub(super) fn read(window: Window) -> Option<Self> {
        let white = window.white();
        let past = |mask: u64, from: u8| from + (mask >> from).trailing_ones() as u8;
        let name = past(white, 1);
        if window.byte(0) != b',' || !window.byte(name.into()).is_ascii_alphabetic() {
            return None;
        }
        let name_end = past(window.word(), name);
        let equals = past(white, name_end);
        let found = FieldStart { name: [name, name_end], length: past(white, equals + 1) };
        (window.byte(equals.into()) == b'=').then_some(found)
    }
}

/// A field start in the cache.
#[derive(Clone, Copy)]
struct KnownStart {
    text: [u8; Window::LENGTH],
    /// A bit for each byte of `text` that is part of the start.
    mask: u32,
    start: FieldStart,
    /// The slots of the two fields that have followed this one lately.
    next: [u8; 2],
}

impl KnownStart {
    /// An empty slot, which matches no text.
    const NONE: KnownStart = KnownStart {
        text: [0; Window::LENGTH],
        mask: u32::MAX,
        start: FieldStart { name: [0; 2], length: u8::MAX },
        next: [0; 2],
    };

    fn is_empty(&self) -> bool {
        self.start.length == KnownStart::NONE.start.length
    }

    #[inline(always)]
    fn matches(&self, window: Window) -> bool {
        !window.same_bytes(&self.text) & self.mask == 0 && window.byte(self.start.length.into()) > b' '
    }
}

/// The field starts that were seen lately. Entries tend to have the same fields in the same order and layout, so
/// it is quicker to compare the text with the starts that came next before than to read it.
pub(super) struct FieldCache {
    known: [KnownStart; FieldCache::COUNT],
    /// The slot of the previous field.
    latest: u8,
}

impl Default for FieldCache {
    fn default() -> Self {
        FieldCache { known: [KnownStart::NONE; FieldCache::COUNT], latest: 0 }
    }
}

impl FieldCache {
    const COUNT: usize = 256;
    /// How many slots a new field start tries before it replaces another.
    const MOST_TRIED: usize = 4;

    /// The same as [`FieldStart::read`].
    #[inline(always)]
    pub(super) fn find(&mut self, window: Window) -> Option<FieldStart> {
        for slot in self.known[usize::from(self.latest)].next {
            let known = &self.known[usize::from(slot)];
            if known.matches(window) {
                self.latest = slot;
                return Some(known.start);
            }
        }
        self.learn(window)
    }

    /// Reads a field start that was not predicted, and stores it.
    #[inline(never)]
    fn learn(&mut self, window: Window) -> Option<FieldStart> {
        let start = FieldStart::read(window)?;
        let [name, end] = start.name;
        let features =
            [name, end, start.length, window.byte(name.into()), window.byte(usize::from(end) - 1), 0, 0, 0];
        let home = slot_for(u64::from_le_bytes(features), FieldCache::COUNT);
        // Two common names in one slot would keep pushing each other out.
        let slot = (home..home + FieldCache::MOST_TRIED)
            .map(|slot| slot % FieldCache::COUNT)
            .find(|&slot| self.known[slot].is_empty() || self.known[slot].matches(window))
            .unwrap_or(home);
        let mask = ((1_u64 << start.length) - 1) as u32;
        self.known[slot] = KnownStart { text: window.bytes(), mask, start, next: self.known[slot].next };
        let next = &mut self.known[usize::from(self.latest)].next;
        *next = [slot as u8, next[0]];
        self.latest = slot as u8;
        Some(start)
    }
}
