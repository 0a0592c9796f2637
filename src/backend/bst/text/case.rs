//! `change.case$`.

use super::alphabet::{Alphabet, is_small, is_true_letter};
use super::bytes::{is_white, skip_groups};
use super::special::{KnownLetter, SpecialPiece, SpecialPieces};
use crate::lang::Script;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    Title,
    Lower,
    Upper,
    /// What a style gets if it asks for none of "t", "l" and "u".
    Unchanged,
}

impl Case {
    pub(crate) fn named(name: &[u8]) -> Self {
        match name {
            b"t" | b"T" => Case::Title,
            b"l" | b"L" => Case::Lower,
            b"u" | b"U" => Case::Upper,
            _ => Case::Unchanged,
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

    /// Appends `text` in `case`. Returns how many warnings about unpaired braces BibTeX would give.
    pub(crate) fn change(&mut self, text: &[u8], case: Case, out: &mut Vec<u8>) -> usize {
        let (mut at, mut brace_faults, mut depth) = (0, 0, 0);
        loop {
            let brace = memchr::memchr2(b'{', b'}', &text[at..]).map_or(text.len(), |length| at + length);
            match case {
                Case::Title => self.lower_title(&text[..brace], at, out),
                _ => self.convert(&text[at..brace], case, out),
            }
            at = match &text[brace..] {
                [] => return brace_faults + depth.min(1),
                [b'{', b'\\', _, _, ..] if case != Case::Title || !self.starts_sentence(text, brace) => {
                    let mut pieces = SpecialPieces::new(text, brace + 1, self.alphabet);
                    out.push(b'{');
                    pieces.by_ref().for_each(|piece| self.convert_piece(&piece, case, out));
                    depth = pieces.depth;
                    pieces.at
                }
                [first, ..] => {
                    (depth, brace_faults) =
                        if *first == b'{' { (1, brace_faults) } else { (0, brace_faults + 1) };
                    let end = skip_groups(text, brace + 1, &mut depth);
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

    /// Appends `text[at..]`, which has no braces, in title case: small letters, except at the start of a sentence.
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

    fn convert_piece(&self, piece: &SpecialPiece, case: Case, out: &mut Vec<u8>) {
        let known = KnownLetter::named(piece.name);
        let loses_command = case == Case::Upper && known.is_some_and(|letter| !letter.has_capital());
        if !loses_command {
            out.push(b'\\');
        }
        self.convert(piece.name, if known.is_some() { case } else { Case::Unchanged }, out);
        // The spaces that ended the command's name go with it.
        let spaces =
            if loses_command { piece.rest.iter().take_while(|&&byte| is_white(byte)).count() } else { 0 };
        self.convert(&piece.rest[spaces..], case, out);
    }

    #[inline]
    fn convert(&self, text: &[u8], case: Case, out: &mut Vec<u8>) {
        match case {
            Case::Unchanged => out.extend_from_slice(text),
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
                // BibTeX leaves other scripts alone, so their users never protect proper nouns with braces.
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
