//! Reads a database through a small buffer, as the text that decoding the whole file would give.
//!
//! That is possible for ASCII and UTF-8 that cause no message. Any other file is refused, perhaps only after some
//! pieces, and must then be read whole.

use std::borrow::Cow;
use std::io::{Chain, Cursor, Read};

use super::encoding::{Hints, Passable, composed};

/// The size of the buffer. It fits in the processor's cache.
pub(super) const PIECE_SIZE: usize = 64 << 10;

/// The text of a file, some whole lines at a time.
pub(crate) struct Pieces<R> {
    /// The head of the file, which was read to see its encoding, and the rest.
    file: Chain<Cursor<Vec<u8>>, R>,
    passable: Passable,
    /// The current piece, then the start of the line after it, then unused room.
    buffer: Vec<u8>,
    piece_end: usize,
    filled: usize,
    /// How many bytes the buffer holds after a read, unless the file ends.
    size: usize,
    is_at_end: bool,
}

impl<R: Read> Pieces<R> {
    /// Starts with an empty piece. Without `hints`, the bytes are not decoded.
    pub(crate) fn new(mut file: R, hints: Option<Hints>, size: usize) -> Option<Self> {
        let (mut head, mut passable) = (Vec::new(), Passable::Anything);
        if let Some(hints) = hints {
            (passable, head) = Passable::read_head(&mut file, hints)?;
        }
        let file = Cursor::new(head).chain(file);
        Some(Pieces {
            file,
            passable,
            buffer: vec![0; size],
            piece_end: 0,
            filled: 0,
            size,
            is_at_end: false,
        })
    }

    /// Whether the current piece is the last.
    pub(crate) fn is_at_end(&self) -> bool {
        self.is_at_end
    }

    /// The current piece, which ends with a line feed unless it is the last.
    pub(crate) fn text(&self) -> &[u8] {
        &self.buffer[..self.piece_end]
    }

    /// Drops `used` bytes from the start of the piece, and adds the lines that then fit. Returns `None` if the file
    /// is refused or cannot be read, or if a line is longer than the buffer.
    pub(crate) fn advance(&mut self, used: usize) -> Option<()> {
        self.buffer.copy_within(used..self.filled, 0);
        let start = self.piece_end - used;
        self.filled -= used;
        while self.filled < self.size && !self.is_at_end {
            let count = self.file.read(&mut self.buffer[self.filled..self.size]).ok()?;
            (self.filled, self.is_at_end) = (self.filled + count, count == 0);
        }
        self.piece_end = match self.is_at_end {
            true => self.filled,
            false => memchr::memrchr(b'\n', &self.buffer[..self.filled])? + 1,
        };
        self.decode_from(start)
    }

    /// Checks the new lines of the piece, and joins their loose accents.
    fn decode_from(&mut self, start: usize) -> Option<()> {
        let lines = &self.buffer[start..self.piece_end];
        if self.passable.leaves_as_it_is(lines) {
            return Some(());
        }
        let text = simdutf8::basic::from_utf8(lines).ok().filter(|_| self.passable == Passable::Utf8)?;
        if let Cow::Owned(joined) = composed(text) {
            let end = start + joined.len();
            self.buffer.splice(start..self.piece_end, joined.into_bytes());
            self.buffer.resize(self.buffer.len().max(self.size), 0);
            (self.filled, self.piece_end) = (self.filled - self.piece_end + end, end);
        }
        Some(())
    }
}
