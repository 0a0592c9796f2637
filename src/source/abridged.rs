//! A text from which some lines are left out, so that a large file takes little memory.

use std::ops::Range;

/// How many line ends a text has.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LineEnds {
    /// How many CR and LF bytes there are.
    pub(super) breaks: usize,
    /// How many of those are the CR of a CRLF.
    pub(super) paired: usize,
}

impl LineEnds {
    /// Adds those in `range` of `bytes`.
    pub(super) fn count(&mut self, bytes: &[u8], range: Range<usize>) {
        let text = &bytes[range.clone()];
        self.breaks += memchr::memchr_iter(b'\n', text).count();
        for offset in memchr::memchr_iter(b'\r', text) {
            self.breaks += 1;
            self.paired += usize::from(bytes.get(range.start + offset + 1) == Some(&b'\n'));
        }
    }
}

/// Some whole lines that are left out.
#[derive(Debug)]
pub(crate) struct Omission {
    /// The one line that stands in their place, with its line feed.
    pub(crate) stand_in: Range<usize>,
    /// How many more line ends the file has than the abridged text, up to the end of the stand-in.
    pub(super) missing: LineEnds,
}

/// An abridged text while it is being written.
#[derive(Default)]
pub(crate) struct AbridgedText {
    pub(super) text: Vec<u8>,
    pub(super) omissions: Vec<Omission>,
    pub(super) whole_length: usize,
    missing: LineEnds,
    /// Where the stand-in starts, while one is being written.
    open_stand_in: Option<usize>,
}

impl AbridgedText {
    pub(crate) fn keep(&mut self, text: &[u8]) {
        if !text.is_empty() {
            self.end_omission();
            self.text.extend_from_slice(text);
            self.whole_length += text.len();
        }
    }

    /// Adds `words` to the line that will stand for the next lines that are left out. They hold no line end.
    #[inline]
    pub(crate) fn add_to_stand_in(&mut self, words: &[u8]) {
        self.open_stand_in.get_or_insert(self.text.len());
        self.text.extend_from_slice(words);
    }

    /// Leaves out some whole lines. Omissions that follow one another share a stand-in.
    pub(crate) fn omit(&mut self, lines: &[u8]) {
        self.missing.count(lines, 0..lines.len());
        self.whole_length += lines.len();
    }

    pub(super) fn end_omission(&mut self) {
        if let Some(start) = self.open_stand_in.take() {
            self.text.push(b'\n');
            self.missing.breaks -= 1;
            self.omissions.push(Omission { stand_in: start..self.text.len(), missing: self.missing });
        }
    }
}
