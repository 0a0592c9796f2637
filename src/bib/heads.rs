//! The heads of fields, recognised by their likeness to earlier ones.

use super::names::spread;
use super::skim::Window;

/// What stands between two values: `, name = `.
#[derive(Clone, Copy)]
pub(super) struct Head {
    text: [u8; Window::LENGTH],
    /// Where the name starts and ends.
    pub(super) name: [u8; 2],
    pub(super) length: u8,
    /// The place of the head that followed it last time.
    next: u8,
}

impl Head {
    /// It matches no text.
    const NONE: Head = Head { text: [0; Window::LENGTH], name: [0; 2], length: u8::MAX, next: 0 };

    fn read(window: Window) -> Option<Self> {
        let (white, word) = (window.white(), window.word());
        let past = |set: u64, from: u8| from + (set >> from).trailing_ones() as u8;
        let name = past(white, 1);
        let name_end = past(word, name);
        let equals = past(white, name_end);
        let [first, initial, sign] = [0, name, equals].map(|offset| window.byte(offset.into()));
        let head =
            Head { text: window.bytes(), name: [name, name_end], length: past(white, equals + 1), next: 0 };
        (first == b',' && initial.is_ascii_alphabetic() && sign == b'=').then_some(head)
    }
}

/// The heads met lately. Entries tend to have the same fields in the same order and layout, and comparing the
/// text with the head that came next last time is far quicker than reading it.
pub(super) struct Heads {
    known: [Head; Heads::COUNT],
    latest: usize,
}

impl Default for Heads {
    fn default() -> Self {
        Heads { known: [Head::NONE; Heads::COUNT], latest: 0 }
    }
}

impl Heads {
    const COUNT: usize = 256;

    /// The head that `window` starts with.
    #[inline(always)]
    pub(super) fn find(&mut self, window: Window) -> Option<&Head> {
        let expected = usize::from(self.known[self.latest % Heads::COUNT].next);
        let Head { text, length, .. } = &self.known[expected];
        let is_right = window.agreement(text) >= u32::from(*length) && window.byte((*length).into()) > b' ';
        self.latest = if is_right { expected } else { self.learn(window)? };
        Some(&self.known[self.latest % Heads::COUNT])
    }

    #[inline(never)]
    fn learn(&mut self, window: Window) -> Option<usize> {
        let head = Head::read(window)?;
        let [start, end] = head.name;
        let features =
            [start, end, head.length, window.byte(start.into()), window.byte(usize::from(end) - 1), 0, 0, 0];
        let place = spread(u64::from_le_bytes(features), Heads::COUNT);
        self.known[place] = Head { next: self.known[place].next, ..head };
        self.known[self.latest].next = place as u8;
        Some(place)
    }
}
