//! The fast path for reading XML that is in memory.
//!
//! It knows the XML that programs and editors usually write: elements with names in ASCII, attributes, text, comments
//! and references to characters. At anything else it gives `None`, and the caller starts again with the plain reader,
//! which has the messages. Whether tags are balanced, and what names mean, is left to the caller too.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memmem};

use crate::engine::tree::is_xml_character;
use crate::tex::{ByteSet, CONTROLS};

const MARKUP: ByteSet = ByteSet::new(b"<&", &[]);
const SPECIAL_IN_VALUES: ByteSet = ByteSet::new(b"<&\"'", &[CONTROLS]);
/// All bytes but ASCII's letters and digits, `-`, `_` and `:`.
const NOT_IN_NAMES: ByteSet = ByteSet::new(b"./`", &[0..=b',', b';'..=b'@', b'['..=b'^', b'{'..=0xFF]);

pub(crate) struct FastAttribute<'a> {
    pub(crate) name: &'a str,
    pub(crate) value: Cow<'a, str>,
    /// From the name through the closing quote.
    pub(crate) span: Range<usize>,
}

/// A reader that its caller moves from tag to tag. Between two tags it reads [`FastTokens::text`].
pub(crate) struct FastTokens<'a> {
    text: &'a str,
    pub(crate) at: usize,
}

impl<'a> FastTokens<'a> {
    pub(crate) fn new(text: &'a str, at: usize) -> Self {
        FastTokens { text, at }
    }

    /// The text up to the next tag or the end, without comments.
    #[inline]
    pub(crate) fn text(&mut self) -> Option<Cow<'a, str>> {
        let mut text = Cow::from("");
        loop {
            text += self.take(MARKUP.find(&self.text[self.at..]).unwrap_or(self.rest().len()));
            if self.skip(b"&") {
                text.to_mut().push(self.reference()?);
            } else if !self.skip_comment()? {
                return Some(text);
            }
        }
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    #[inline]
    pub(crate) fn is_at_end_tag(&self) -> bool {
        self.rest().starts_with(b"</")
    }

    /// Reads a start tag, and gives its name and whether it ends in `/>`. Each attribute goes to `take_attribute`.
    #[inline]
    pub(crate) fn start_tag(
        &mut self,
        mut take_attribute: impl FnMut(FastAttribute<'a>) -> Option<()>,
    ) -> Option<(&'a str, bool)> {
        self.expect(b"<")?;
        let name = self.name()?;
        while self.skip_spaces() && !matches!(self.rest().first(), Some(b'/' | b'>')) {
            take_attribute(self.attribute()?)?;
        }
        let is_empty = self.skip(b"/");
        self.expect(b">").map(|()| (name, is_empty))
    }

    /// Reads the end tag of the element `name`.
    #[inline]
    pub(crate) fn end_tag(&mut self, name: &str) -> Option<()> {
        self.expect(b"</")?;
        self.at += self.rest().starts_with(name.as_bytes()).then_some(name.len())?;
        self.expect(b">")
    }

    /// Passes over all that comes before the next end tag of `name`.
    pub(crate) fn skip_to_end_tag(&mut self, name: &str) -> Option<()> {
        loop {
            self.at += memchr(b'<', self.rest())?;
            if self.rest().strip_prefix(b"</").is_some_and(|tag| tag.starts_with(name.as_bytes())) {
                return Some(());
            }
            if !self.skip_comment()? {
                self.at += 1;
            }
        }
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    /// Passes over `expected` if it comes next, and says whether it did. The next two methods do likewise.
    #[inline]
    fn skip<const N: usize>(&mut self, expected: &[u8; N]) -> bool {
        let is_there = self.rest().first_chunk() == Some(expected);
        self.at += if is_there { N } else { 0 };
        is_there
    }

    #[inline]
    fn skip_spaces(&mut self) -> bool {
        let spaces = self.rest().iter().position(|&byte| byte > b' ').unwrap_or(self.rest().len());
        self.at += spaces;
        spaces > 0
    }

    #[inline]
    fn skip_comment(&mut self) -> Option<bool> {
        if !self.skip(b"<!--") {
            return Some(false);
        }
        self.at += memmem::find(self.rest(), b"--")?;
        self.expect(b"-->").map(|()| true)
    }

    #[inline]
    fn expect<const N: usize>(&mut self, expected: &[u8; N]) -> Option<()> {
        self.skip(expected).then_some(())
    }

    #[inline]
    fn name(&mut self) -> Option<&'a str> {
        let length = NOT_IN_NAMES.find(&self.text[self.at..])?;
        self.rest()[0].is_ascii_alphabetic().then(|| self.take(length))
    }

    #[inline]
    fn attribute(&mut self) -> Option<FastAttribute<'a>> {
        let (start, name) = (self.at, self.name()?);
        self.expect(b"=")?;
        let quote = *self.rest().first().filter(|quote| matches!(quote, b'"' | b'\''))?;
        self.at += 1;
        let mut value = Cow::from("");
        loop {
            value += self.take(SPECIAL_IN_VALUES.find(&self.text[self.at..])?);
            match self.take(1).as_bytes()[0] {
                b'<' => return None,
                b'&' => value.to_mut().push(self.reference()?),
                byte if byte == quote => return Some(FastAttribute { name, value, span: start..self.at }),
                other @ (b'"' | b'\'') => value.to_mut().push(other.into()),
                // XML reads a tab or the end of a line in a value as a space.
                _ => value.to_mut().push(' '),
            }
        }
    }

    /// Reads what follows an `&`.
    fn reference(&mut self) -> Option<char> {
        let name = self.take(memchr(b';', self.rest())?);
        self.at += 1;
        let (digits, radix) = match name {
            "lt" => return Some('<'),
            "gt" => return Some('>'),
            "amp" => return Some('&'),
            "quot" => return Some('"'),
            "apos" => return Some('\''),
            _ if let Some(digits) = name.strip_prefix("#x") => (digits, 16),
            _ => (name.strip_prefix('#')?, 10),
        };
        let number = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
        char::from_u32(number).filter(|&character| is_xml_character(character))
    }
}
