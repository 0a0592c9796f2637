//! The commands and the text inside a special character such as `{\'E}`.

use super::alphabet::Alphabet;

/// One of the thirteen TeX commands that BibTeX knows to be letters, such as `\ss` and `\O`.
#[derive(Clone, Copy)]
pub(super) struct KnownLetter<'a>(&'a [u8]);

impl<'a> KnownLetter<'a> {
    pub(super) fn named(name: &'a [u8]) -> Option<Self> {
        let is_known = matches!(
            name,
            b"i" | b"j" | b"o" | b"O" | b"l" | b"L" | b"oe" | b"OE" | b"ae" | b"AE" | b"aa" | b"AA" | b"ss"
        );
        is_known.then_some(KnownLetter(name))
    }

    pub(super) fn is_small(self) -> bool {
        self.0[0].is_ascii_lowercase()
    }

    /// `\i`, `\j` and `\ss` have no command for their capitals.
    pub(super) fn has_capital(self) -> bool {
        !matches!(self.0, b"i" | b"j" | b"ss")
    }

    /// Its spelling in plain ASCII letters, which is what `purify$` leaves of it.
    pub(super) fn letters(self) -> &'a [u8] {
        if self.0.eq_ignore_ascii_case(b"aa") { &self.0[..1] } else { self.0 }
    }
}

/// A command's name, and the text from there to the next backslash or to the end of the special character.
pub(super) struct SpecialPiece<'a> {
    pub(super) name: &'a [u8],
    pub(super) rest: &'a [u8],
}

/// Goes through a special character from its first backslash.
pub(super) struct SpecialPieces<'a> {
    text: &'a [u8],
    alphabet: Alphabet,
    /// Whether a sign after a backslash, as in `\'`, counts as the command's name. It does only for `width$`.
    with_symbols: bool,
    pub(super) at: usize,
    /// How many braces are open.
    pub(super) depth: usize,
}

impl<'a> SpecialPieces<'a> {
    pub(super) fn new(text: &'a [u8], at: usize, alphabet: Alphabet) -> Self {
        SpecialPieces { text, alphabet, with_symbols: false, at, depth: 1 }
    }

    pub(super) fn with_symbols(self) -> Self {
        SpecialPieces { with_symbols: true, ..self }
    }
}

impl<'a> Iterator for SpecialPieces<'a> {
    type Item = SpecialPiece<'a>;

    fn next(&mut self) -> Option<SpecialPiece<'a>> {
        let (text, start) = (self.text, self.at + 1);
        if self.depth == 0 || start > text.len() {
            return None;
        }
        let mut end = self.alphabet.command_end(text, start);
        if self.with_symbols && end == start && text.get(end).is_some_and(u8::is_ascii) {
            end += 1;
        }
        self.at = end;
        while let Some(&byte) = text.get(self.at).filter(|&&byte| self.depth > 0 && byte != b'\\') {
            self.depth = self.depth + usize::from(byte == b'{') - usize::from(byte == b'}');
            self.at += 1;
        }
        Some(SpecialPiece { name: &text[start..end], rest: &text[end..self.at] })
    }
}
