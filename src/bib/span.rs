//! Positions in the files of a database.

use std::ops::Range;

/// A range of bytes in one of the files. Spans compare in reading order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    /// The position of the file in the list of sources.
    pub(crate) file: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(file: u32, range: Range<usize>) -> Self {
        Span { file, start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether this span goes on past the start of `other`, in the same file.
    pub(super) fn reaches_into(self, other: Span) -> bool {
        self.file == other.file && self.end > other.start
    }
}
