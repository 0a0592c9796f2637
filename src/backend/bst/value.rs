//! What a style computes with. A value is one machine word, so copying one never copies a string.

use std::ops::Range;

/// A string, as a range of the machine's heap. The heap begins with the style's file, so a literal is one too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Text {
    pub(super) start: u32,
    pub(super) length: u32,
}

impl Text {
    /// The greatest length that fits in a [`Value`].
    pub(super) const LONGEST: usize = (1 << (32 - TAG_BITS)) - 1;

    pub(super) fn new(range: Range<usize>) -> Self {
        Text { start: range.start as u32, length: range.len() as u32 }
    }

    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.length as usize
    }

    pub(super) fn end(self) -> u32 {
        self.start + self.length
    }
}

const TAG_BITS: u32 = 3;
const TAG: u64 = (1 << TAG_BITS) - 1;
const INTEGER: u64 = 0;
const FUNCTION: u64 = 1;
const MISSING: u64 = 2;
const NOTHING: u64 = 3;
/// The tag of a string that the style has computed. `ORIGINAL` has this bit too, so it marks any string.
const COMPUTED: u64 = 4;
const ORIGINAL: u64 = 5;

/// Its bits, from the lowest: 3 for the tag, 29 for a string's length, and 32 for the string's start or for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Value(u64);

/// A [`Value`] taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum UnpackedValue {
    Integer(i32),
    Text(Text),
    /// A quoted function or variable, by its symbol.
    Function(u32),
    /// A field that the entry lacks, by its slot.
    Missing(u32),
    /// What popping an empty stack gives. The pop is reported, so using this value draws no second message.
    Nothing,
}

impl Value {
    pub(super) const ZERO: Value = Value(INTEGER);
    pub(super) const EMPTY: Value = Value(ORIGINAL);
    pub(super) const NOTHING: Value = Value(NOTHING);

    const fn tagged(tag: u64, number: u32) -> Self {
        Value((number as u64) << 32 | tag)
    }

    pub(super) fn function(symbol: u32) -> Self {
        Value::tagged(FUNCTION, symbol)
    }

    pub(super) fn missing(slot: u32) -> Self {
        Value::tagged(MISSING, slot)
    }

    /// A string straight from the style or the database. BibTeX never cuts one of these to the size of a global
    /// variable, as it does a computed string.
    pub(super) fn original(text: Text) -> Self {
        Value::tagged(ORIGINAL | u64::from(text.length) << TAG_BITS, text.start)
    }

    pub(super) fn is_original(self) -> bool {
        self.0 & TAG == ORIGINAL
    }

    pub(super) fn is_missing(self) -> bool {
        self.0 & TAG == MISSING
    }

    /// The same string, after the heap has moved it to `start`.
    pub(super) fn moved_to(self, start: u32) -> Self {
        Value::tagged(self.0 & u64::from(u32::MAX), start)
    }

    pub(super) fn integer(self) -> Option<i32> {
        (self.0 & TAG == INTEGER).then_some(self.number() as i32)
    }

    /// Whether `if$` takes this value for true. It must be known to be an integer.
    pub(super) fn is_positive(self) -> bool {
        self.number() as i32 > 0
    }

    pub(super) fn text(self) -> Option<Text> {
        (self.0 & COMPUTED != 0).then_some(Text { start: self.number(), length: self.0 as u32 >> TAG_BITS })
    }

    pub(super) fn unpack(self) -> UnpackedValue {
        match self.0 & TAG {
            INTEGER => UnpackedValue::Integer(self.number() as i32),
            FUNCTION => UnpackedValue::Function(self.number()),
            MISSING => UnpackedValue::Missing(self.number()),
            _ => self.text().map_or(UnpackedValue::Nothing, UnpackedValue::Text),
        }
    }

    fn number(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Value::tagged(INTEGER, number as u32)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        i32::from(truth).into()
    }
}

impl From<Text> for Value {
    fn from(text: Text) -> Self {
        Value::tagged(COMPUTED | u64::from(text.length) << TAG_BITS, text.start)
    }
}
