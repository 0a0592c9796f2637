//! `change.case$`.

use super::alphabet::{is_small, is_true_letter};
use super::special::{KnownLetter, Piece, Pieces};
use super::{Alphabet, close_groups, is_white};
use crate::lang::Script;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Title,
    Lower,
    Upper,
    /// What any other request gets.
    Same,
}

impl Case {
    pub(crate) fn named(name: &[u8]) -> Self {
        match name {
            b"t" | b"T" => Case::Title,
            b"l" | b"L" => Case::Lower,
            b"u" | b"U" => Case::Upper,
            _ => Case::Same,
        }
    }
}

pub(crate) struct CaseChanger {
    alphabet: Alphabet,
    /// Whether only white space has come since a colon. BibTeX carries this from one call to the next.
    after_colon: bool,
}

impl CaseChanger {
    pub(crate) fn new(alphabet: Alphabet) -> Self {
        CaseChanger { alphabet, after_colon: false }
    }

    /// Appends `text` in `case`. Returns how often its braces fail to pair up.
    pub(crate) fn change(&mut self, text: &[u8], case: Case, out: &mut Vec<u8>) -> usize {
        let (mut at, mut strays, mut depth) = (0, 0, 0);
        loop {
            let brace = memchr::memchr2(b'{', b'}', &text[at..]).map_or(text.len(), |length| at + length);
            match case {
                Case::Title => self.lower_title(&text[..brace], at, out),
                _ => self.convert(&text[at..brace], case, out),
            }
            at = match &text[brace..] {
                [] => return strays + depth.min(1),
                [b'{', b'\\', _, _, ..] if case != Case::Title || !self.starts_sentence(text, brace) => {
                    let mut pieces = Pieces::new(text, brace + 1, self.alphabet);
                    out.push(b'{');
                    pieces.by_ref().for_each(|piece| self.convert_piece(&piece, case, out));
                    depth = pieces.depth;
                    pieces.at
                }
                [first, ..] => {
                    (depth, strays) = if *first == b'{' { (1, strays) } else { (0, strays + 1) };
                    let end = close_groups(text, brace + 1, &mut depth);
                    out.extend_from_slice(&text[brace..end]);
                    end
                }
            };
            self.after_colon = false;
        }
    }

    fn starts_sentence(&self, text: &[u8], at: usize) -> bool {
        at == 0 || (self.after_colon && is_white(text[at - 1]))
    }

    /// From `at` on, where `text` has no braces.
    fn lower_title(&mut self, text: &[u8], mut at: usize, out: &mut Vec<u8>) {
        while at < text.len() {
            let end = if self.starts_sentence(text, at) {
                let end = self.alphabet.letter_end(text, at);
                out.extend_from_slice(&text[at..end]);
                end
            } else if self.after_colon && is_white(text[at]) {
                out.push(text[at]);
                at + 1
            } else {
                let end = memchr::memchr(b':', &text[at..]).map_or(text.len(), |length| at + length + 1);
                self.convert(&text[at..end], Case::Title, out);
                end
            };
            self.after_colon =
                text[end - 1] == b':' || (self.after_colon && end == at + 1 && is_white(text[at]));
            at = end;
        }
    }

    fn convert_piece(&self, piece: &Piece, case: Case, out: &mut Vec<u8>) {
        let known = KnownLetter::named(piece.name);
        let loses_command = case == Case::Upper && known.is_some_and(|letter| !letter.has_capital());
        out.extend((!loses_command).then_some(b'\\'));
        self.convert(piece.name, if known.is_some() { case } else { Case::Same }, out);
        let spaces = piece.rest.iter().take_while(|&&byte| loses_command && is_white(byte)).count();
        self.convert(&piece.rest[spaces..], case, out);
    }

    #[inline]
    fn convert(&self, text: &[u8], case: Case, out: &mut Vec<u8>) {
        match case {
            Case::Same => out.extend_from_slice(text),
            _ if self.alphabet != Alphabet::Bytes && !text.is_ascii() => {
                convert_letters(text, case, self.alphabet, out)
            }
            Case::Upper => out.extend(text.iter().map(u8::to_ascii_uppercase)),
            _ => out.extend(text.iter().map(u8::to_ascii_lowercase)),
        }
    }
}

fn convert_letters(text: &[u8], case: Case, alphabet: Alphabet, out: &mut Vec<u8>) {
    for chunk in text.utf8_chunks() {
        let mut converted = String::with_capacity(chunk.valid().len());
        for (at, letter) in chunk.valid().char_indices() {
            let ends_word = || {
                chunk.valid()[..at].ends_with(char::is_alphabetic)
                    && !chunk.valid()[at + letter.len_utf8()..].starts_with(char::is_alphabetic)
            };
            match (case, letter) {
                _ if !(letter.is_ascii() || is_true_letter(letter) && alphabet.understands(letter)) => {
                    converted.push(letter)
                }
                (Case::Upper, _) if is_small(letter) => converted.extend(letter.to_uppercase()),
                (Case::Upper, _) => converted.push(letter),
                // Nobody has put braces round the proper nouns of other scripts.
                (Case::Title, _) if Script::of(letter) != Some(Script::Latin) => converted.push(letter),
                (_, 'İ') => converted.push('i'),
                (_, 'Σ') if ends_word() => converted.push('ς'),
                _ => converted.extend(letter.to_lowercase()),
            }
        }
        out.extend_from_slice(converted.as_bytes());
        out.extend_from_slice(chunk.invalid());
    }
}
