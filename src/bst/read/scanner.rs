//! The words of a .bst file.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memchr3;

use crate::bib::{is_white, line_end};

pub(super) struct Scanner<'a> {
    bytes: &'a [u8],
    pub(super) at: usize,
}

fn ends_word(byte: u8) -> bool {
    is_white(byte) || matches!(byte, b'}' | b'%')
}

impl<'a> Scanner<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Scanner { bytes, at: 0 }
    }

    /// Passes white space and comments, and returns the byte after them.
    pub(super) fn next_token(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                b'%' => self.at = line_end(self.bytes, self.at),
                byte if is_white(byte) => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    pub(super) fn run(&mut self, belongs: impl Fn(u8) -> bool) -> Range<usize> {
        let start = self.at;
        self.at += self.bytes[start..].iter().take_while(|&&byte| belongs(byte)).count();
        start..self.at
    }

    /// In a function, a name ends only at white space, a closing brace or a comment.
    pub(super) fn word(&mut self) -> Range<usize> {
        self.run(|byte| !ends_word(byte))
    }

    /// The next byte, if a word cannot end before it.
    pub(super) fn intruder(&self) -> Option<u8> {
        self.bytes.get(self.at).copied().filter(|&byte| !ends_word(byte))
    }

    pub(super) fn lower_case(&self, range: Range<usize>) -> Cow<'a, [u8]> {
        let name = &self.bytes[range];
        if name.iter().any(u8::is_ascii_uppercase) { name.to_ascii_lowercase().into() } else { name.into() }
    }

    /// From a `#`. A number that is too large wraps round, as it does in BibTeX.
    pub(super) fn integer(&mut self) -> Option<i32> {
        let is_negative = self.bytes.get(self.at + 1) == Some(&b'-');
        self.at += 1 + usize::from(is_negative);
        let digits = &self.bytes[self.run(|byte| byte.is_ascii_digit())];
        let size = digits
            .iter()
            .fold(0_i32, |sum, digit| sum.wrapping_mul(10).wrapping_add(i32::from(digit - b'0')));
        (!digits.is_empty()).then_some(if is_negative { size.wrapping_neg() } else { size })
    }

    /// From a `"` to past the next one on its line, or else to the end of the line.
    pub(super) fn string(&mut self) -> Option<Range<usize>> {
        let start = self.at + 1;
        self.at = memchr3(b'"', b'\n', b'\r', &self.bytes[start..])
            .map_or(self.bytes.len(), |length| start + length);
        self.bytes.get(self.at).filter(|&&byte| byte == b'"')?;
        self.at += 1;
        Some(start..self.at - 1)
    }

    /// Goes to the next blank line.
    pub(super) fn pass_paragraph(&mut self) {
        while self.at < self.bytes.len() {
            self.at = self.bytes.len().min(line_end(self.bytes, self.at) + 1);
            self.run(|byte| matches!(byte, b' ' | b'\t'));
            if matches!(self.bytes.get(self.at), Some(b'\n' | b'\r')) {
                return;
            }
        }
    }
}
