//! Splits a .bst file into names, numbers and strings.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memchr3;

use crate::bib::{is_white, line_end};

pub(super) struct BstScanner<'a> {
    bytes: &'a [u8],
    pub(super) at: usize,
}

fn ends_word(byte: u8) -> bool {
    is_white(byte) || matches!(byte, b'}' | b'%')
}

impl<'a> BstScanner<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        BstScanner { bytes, at: 0 }
    }

    /// Skips white space and comments, and returns the byte after them.
    pub(super) fn next_token(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                b'%' => self.at = line_end(self.bytes, self.at),
                byte if is_white(byte) => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    pub(super) fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> Range<usize> {
        let start = self.at;
        self.at += self.bytes[start..].iter().take_while(|&&byte| belongs(byte)).count();
        start..self.at
    }

    /// Reads a name in a function's body, where it ends only at white space, a closing brace or a comment.
    pub(super) fn word(&mut self) -> Range<usize> {
        self.take_while(|byte| !ends_word(byte))
    }

    /// The next byte, if it is not one that may follow a word.
    pub(super) fn unexpected_byte(&self) -> Option<u8> {
        self.bytes.get(self.at).copied().filter(|&byte| !ends_word(byte))
    }

    pub(super) fn lower_case(&self, range: Range<usize>) -> Cow<'a, [u8]> {
        let name = &self.bytes[range];
        if name.iter().any(u8::is_ascii_uppercase) { name.to_ascii_lowercase().into() } else { name.into() }
    }

    /// Reads the number at a `#`. A number that is too large wraps round, as it does in BibTeX.
    pub(super) fn integer(&mut self) -> Option<i32> {
        let is_negative = self.bytes.get(self.at + 1) == Some(&b'-');
        self.at += 1 + usize::from(is_negative);
        let digits = &self.bytes[self.take_while(|byte| byte.is_ascii_digit())];
        let size = digits
            .iter()
            .fold(0_i32, |sum, digit| sum.wrapping_mul(10).wrapping_add(i32::from(digit - b'0')));
        (!digits.is_empty()).then_some(if is_negative { size.wrapping_neg() } else { size })
    }

    /// Reads the string at a `"`. If it does not close on its line, returns `None` and stops at the end of the line.
    pub(super) fn string(&mut self) -> Option<Range<usize>> {
        let start = self.at + 1;
        self.at = memchr3(b'"', b'\n', b'\r', &self.bytes[start..])
            .map_or(self.bytes.len(), |length| start + length);
        if self.bytes.get(self.at) != Some(&b'"') {
            return None;
        }
        self.at += 1;
        Some(start..self.at - 1)
    }

    /// Skips to the next blank line, which is where BibTeX goes on after a faulty command.
    pub(super) fn skip_paragraph(&mut self) {
        while self.at < self.bytes.len() {
            self.at = self.bytes.len().min(line_end(self.bytes, self.at) + 1);
            self.take_while(|byte| matches!(byte, b' ' | b'\t'));
            if matches!(self.bytes.get(self.at), Some(b'\n' | b'\r')) {
                return;
            }
        }
    }
}
