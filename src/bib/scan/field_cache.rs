//! Predicts the text before a field's value from the entries that came earlier.

use super::names::slot_for;
use super::simd::Window;

/// The text between two values: `, name = `.
#[derive(Clone, Copy)]
pub(super) struct FieldStart {
    text: [u8; Window::LENGTH],
    /// Where the name starts and ends.
    pub(super) name: [u8; 2],
    /// Where the value starts.
    pub(super) length: u8,
    /// The slot of the field that followed this one last time.
    next: u8,
}

impl FieldStart {
    /// An empty slot, which matches no text.
    const NONE: FieldStart = FieldStart { text: [0; Window::LENGTH], name: [0; 2], length: u8::MAX, next: 0 };

    fn read(window: Window) -> Option<Self> {
        let (white, word) = (window.white(), window.word());
        let past = |mask: u64, from: u8| from + (mask >> from).trailing_ones() as u8;
        let name = past(white, 1);
        let name_end = past(word, name);
        let equals = past(white, name_end);
        let [first, initial, sign] = [0, name, equals].map(|offset| window.byte(offset.into()));
        let found = FieldStart {
            text: window.bytes(),
            name: [name, name_end],
            length: past(white, equals + 1),
            next: 0,
        };
        (first == b',' && initial.is_ascii_alphabetic() && sign == b'=').then_some(found)
    }
}

/// The field starts that were seen lately. Entries tend to have the same fields in the same order and layout, so
/// it is quicker to compare the text with the start that came next last time than to read it.
pub(super) struct FieldCache {
    known: [FieldStart; FieldCache::COUNT],
    /// The slot of the previous field.
    latest: usize,
}

impl Default for FieldCache {
    fn default() -> Self {
        FieldCache { known: [FieldStart::NONE; FieldCache::COUNT], latest: 0 }
    }
}

impl FieldCache {
    const COUNT: usize = 256;

    /// The field start at the beginning of `window`, if it has the usual form.
    #[inline(always)]
    pub(super) fn find(&mut self, window: Window) -> Option<&FieldStart> {
        let expected = usize::from(self.known[self.latest % FieldCache::COUNT].next);
        let FieldStart { text, length, .. } = &self.known[expected];
        let was_predicted =
            window.common_length(text) >= u32::from(*length) && window.byte((*length).into()) > b' ';
        self.latest = if was_predicted { expected } else { self.learn(window)? };
        Some(&self.known[self.latest % FieldCache::COUNT])
    }

    /// Reads a field start that was not predicted, stores it, and returns its slot.
    #[inline(never)]
    fn learn(&mut self, window: Window) -> Option<usize> {
        let found = FieldStart::read(window)?;
        let [start, end] = found.name;
        let features =
            [start, end, found.length, window.byte(start.into()), window.byte(usize::from(end) - 1), 0, 0, 0];
        let slot = slot_for(u64::from_le_bytes(features), FieldCache::COUNT);
        self.known[slot] = FieldStart { next: self.known[slot].next, ..found };
        self.known[self.latest].next = slot as u8;
        Some(slot)
    }
}
