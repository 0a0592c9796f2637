//! `text.length$`, `text.prefix$` and `width$`.

use super::alphabet::{Alphabet, decode, is_true_letter};
use super::bytes::{is_white, skip_groups};
use super::japanese::FULL_WIDTH;
use super::special::{KnownLetter, SpecialPieces};
use crate::lang::Script;
use crate::tex::{base_letters, is_mark};

/// The widths of the font cmr10 in thousandths of an em, from the space to the tilde.
#[rustfmt::skip]
const WIDTHS: [u16; 95] = [
    278, 278, 500, 833, 500, 833, 778, 278, 389, 389, 500, 778, 278, 333, 278, 500,
    500, 500, 500, 500, 500, 500, 500, 500, 500, 500, 278, 278, 278, 778, 472, 472,
    778, 750, 708, 722, 764, 681, 653, 785, 750, 361, 514, 778, 625, 917, 750, 778,
    681, 778, 736, 556, 722, 750, 750, 1028, 750, 750, 611, 278, 500, 278, 500, 278,
    278, 500, 556, 444, 556, 444, 306, 500, 556, 278, 306, 528, 278, 833, 556, 500,
    556, 528, 392, 394, 389, 556, 528, 722, 528, 528, 444, 500, 1000, 500, 500,
];

/// The start of a text, up to some number of characters.
pub(crate) struct Prefix {
    /// Its length in bytes.
    pub(crate) end: usize,
    /// How many braces are open at its end.
    pub(crate) open_braces: usize,
    characters: usize,
}

/// The first `most` characters of `text`. Braces do not count, and a special character counts as one.
pub(crate) fn prefix(text: &[u8], most: usize, alphabet: Alphabet) -> Prefix {
    let (mut at, mut depth, mut characters) = (0, 0_usize, 0);
    while characters < most {
        match &text[at..] {
            [] => break,
            [b'{', b'\\', ..] if depth == 0 => {
                depth = 1;
                (at, characters) = (skip_groups(text, at + 2, &mut depth), characters + 1);
            }
            [b'{', ..] => (at, depth) = (at + 1, depth + 1),
            [b'}', ..] => (at, depth) = (at + 1, depth.saturating_sub(1)),
            _ => {
                let (end, count) = alphabet.count_letter(text, at);
                (at, characters) = (end, characters + count);
            }
        }
    }
    Prefix { end: at, open_braces: depth, characters }
}

pub(crate) fn length(text: &[u8], alphabet: Alphabet) -> usize {
    prefix(text, usize::MAX, alphabet).characters
}

/// The width of `text`, and how many warnings about unpaired braces BibTeX would give.
pub(crate) fn width(text: &[u8], alphabet: Alphabet) -> (u64, usize) {
    let (mut at, mut depth, mut brace_faults, mut sum) = (0, 0_usize, 0, 0);
    while let Some(&byte) = text.get(at) {
        if depth == 0 && text[at..].starts_with(b"{\\") {
            let mut pieces = SpecialPieces::new(text, at + 1, alphabet).with_symbols();
            for piece in &mut pieces {
                let spaces = piece.rest.iter().take_while(|&&byte| is_white(byte)).count();
                let shown = (spaces..piece.rest.len()).filter(|&at| !matches!(piece.rest[at], b'{' | b'}'));
                sum += KnownLetter::named(piece.name).map_or(0, |letter| letters_width(letter.letters()));
                sum += shown.map(|at| width_at(piece.rest, at, alphabet)).sum::<u64>();
            }
            (at, depth) = (pieces.at, pieces.depth);
            continue;
        }
        brace_faults += usize::from(byte == b'}' && depth == 0);
        depth = (depth + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}'));
        sum += width_at(text, at, alphabet);
        at += 1;
    }
    (sum, brace_faults + depth.min(1))
}

fn ascii_width(byte: u8) -> u64 {
    WIDTHS.get(byte.wrapping_sub(b' ') as usize).map_or(0, |&width| width.into())
}

/// The width of one letter, given its ASCII spelling without accents. Ligatures have widths of their own.
fn letters_width(letters: &[u8]) -> u64 {
    match letters {
        b"ss" => 500,
        b"ae" => 722,
        b"oe" => 778,
        b"AE" => 903,
        b"OE" => 1014,
        _ => letters.iter().copied().map(ascii_width).sum(),
    }
}

/// The width of the character that starts at `at`. Its further bytes have no width.
fn width_at(text: &[u8], at: usize, alphabet: Alphabet) -> u64 {
    let Some(character) = alphabet.character(text, at) else {
        let is_full_width = alphabet == Alphabet::Japanese && decode(text, at).is_some();
        return if is_full_width { FULL_WIDTH } else { ascii_width(text[at]) };
    };
    let base: String = base_letters(character).collect();
    match Script::of(character) {
        _ if base.is_ascii() => letters_width(base.as_bytes()),
        _ if is_mark(character) => 0,
        // cmr10 lacks the rest. An estimate still helps a style to find its widest label.
        Some(Script::Han | Script::Hangul) => 1000,
        _ if is_true_letter(character) && character.is_uppercase() => ascii_width(b'N'),
        _ => ascii_width(b'o'),
    }
}
