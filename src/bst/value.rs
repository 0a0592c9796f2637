//! What a style computes with. Each value is one machine word, so that moving it is all it takes to share it.

use std::ops::Range;

/// Some bytes of the machine's heap, which begins with the style's own file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Text {
    pub(super) start: u32,
    pub(super) length: u32,
}

impl Text {
    /// The most that a [`Value`] has room for.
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
/// Both kinds of text have this bit.
const COMPUTED: u64 = 4;
const GIVEN: u64 = 5;

/// From the low end: a tag, a text's length, and 32 bits for its start or for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Value(u64);

/// A [`Value`] taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Integer(i32),
    Text(Text),
    /// Its symbol.
    Function(u32),
    /// The slot of a field that the entry lacks.
    Missing(u32),
    /// What an empty stack yields. That is reported once, and not again where the value is used.
    Nothing,
}

impl Value {
    pub(super) const ZERO: Value = Value(INTEGER);
    pub(super) const EMPTY: Value = Value(GIVEN);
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

    /// Text as the style or the database has it. BibTeX keeps that whole in a global variable of any size.
    pub(super) fn given(text: Text) -> Self {
        Value::tagged(GIVEN | u64::from(text.length) << TAG_BITS, text.start)
    }

    pub(super) fn is_given(self) -> bool {
        self.0 & TAG == GIVEN
    }

    pub(super) fn is_missing(self) -> bool {
        self.0 & TAG == MISSING
    }

    /// The same text in another place.
    pub(super) fn moved_to(self, start: u32) -> Self {
        Value::tagged(self.0 & u64::from(u32::MAX), start)
    }

    pub(super) fn integer(self) -> Option<i32> {
        (self.0 & TAG == INTEGER).then_some(self.number() as i32)
    }

    /// For a value that is known to be an integer.
    pub(super) fn is_positive(self) -> bool {
        self.number() as i32 > 0
    }

    pub(super) fn text(self) -> Option<Text> {
        (self.0 & COMPUTED != 0).then_some(Text { start: self.number(), length: self.0 as u32 >> TAG_BITS })
    }

    pub(super) fn kind(self) -> Kind {
        match self.0 & TAG {
            INTEGER => Kind::Integer(self.number() as i32),
            FUNCTION => Kind::Function(self.number()),
            MISSING => Kind::Missing(self.number()),
            _ => self.text().map_or(Kind::Nothing, Kind::Text),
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
