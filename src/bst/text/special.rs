//! The inside of a special character.

use super::Alphabet;

/// One of the thirteen commands that BibTeX knows for letters.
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

    /// The letters under it.
    pub(super) fn letters(self) -> &'a [u8] {
        if self.0.eq_ignore_ascii_case(b"aa") { &self.0[..1] } else { self.0 }
    }
}

/// A command's name, and the text from there to the next backslash or to the end of the special character.
pub(super) struct Piece<'a> {
    pub(super) name: &'a [u8],
    pub(super) rest: &'a [u8],
}

/// Goes through a special character from its first backslash.
pub(super) struct Pieces<'a> {
    text: &'a [u8],
    alphabet: Alphabet,
    /// Whether a backslash takes the next byte for its name if that is no letter. Only `width$` reads so.
    with_symbols: bool,
    pub(super) at: usize,
    /// How many braces are open.
    pub(super) depth: usize,
}

impl<'a> Pieces<'a> {
    pub(super) fn new(text: &'a [u8], at: usize, alphabet: Alphabet) -> Self {
        Pieces { text, alphabet, with_symbols: false, at, depth: 1 }
    }

    pub(super) fn with_symbols(self) -> Self {
        Pieces { with_symbols: true, ..self }
    }
}

impl<'a> Iterator for Pieces<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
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
        Some(Piece { name: &text[start..end], rest: &text[end..self.at] })
    }
}
