//! `purify$`.

use super::alphabet::{Alphabet, is_true_letter};
use super::special::{KnownLetter, SpecialPieces};
use crate::lang::Script;
use crate::tex::{base_letters, is_mark};

/// In `PURE`, marks a byte that is left out.
const DROPPED: u8 = 0;
/// In `PURE`, marks a byte that needs the slow path: a brace, or a byte beyond ASCII.
const NEEDS_SLOW_PATH: u8 = 1;

/// What becomes of each byte outside special characters.
static PURE: [u8; 256] = {
    let (mut table, mut index) = ([DROPPED; 256], 0);
    while index < table.len() {
        table[index] = match index as u8 {
            byte @ (b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z') => byte,
            b' ' | b'\t' | b'\r' | b'-' | b'~' => b' ',
            b'{' | b'}' | 0x80.. => NEEDS_SLOW_PATH,
            _ => DROPPED,
        };
        index += 1;
    }
    table
};

/// Appends the letters, digits and spaces of `text`.
pub(crate) fn purify(text: &[u8], alphabet: Alphabet, out: &mut Vec<u8>) {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        at += purify_plain(&text[at..], out);
        match &text[at..] {
            [] => return,
            [b'{', b'\\', ..] if depth == 0 => {
                let mut pieces = SpecialPieces::new(text, at + 1, alphabet);
                for piece in &mut pieces {
                    out.extend_from_slice(KnownLetter::named(piece.name).map_or(b"", KnownLetter::letters));
                    keep_letters(piece.rest, alphabet, out);
                }
                at = pieces.at;
            }
            [b'{', ..] => (at, depth) = (at + 1, depth + 1),
            [b'}', ..] => (at, depth) = (at + 1, depth.saturating_sub(1)),
            _ => at += purify_beyond_ascii(text, at, alphabet, out),
        }
    }
}

/// The fast path, which purifies up to the first brace or byte beyond ASCII. Returns how many bytes it has read.
#[inline]
fn purify_plain(text: &[u8], out: &mut Vec<u8>) -> usize {
    // Writing every byte and counting only the kept ones avoids a branch that the processor cannot predict.
    let (mut kept, mut count, mut read) = ([0; 64], 0, 0);
    for &byte in text {
        let pure = PURE[byte as usize];
        if pure == NEEDS_SLOW_PATH {
            break;
        }
        if count == kept.len() {
            out.extend_from_slice(&kept);
            count = 0;
        }
        kept[count] = pure;
        (count, read) = (count + usize::from(pure != DROPPED), read + 1);
    }
    out.extend_from_slice(&kept[..count]);
    read
}

/// Appends the letters and digits of `text`, which is inside a special character. There even spaces are dropped.
fn keep_letters(text: &[u8], alphabet: Alphabet, out: &mut Vec<u8>) {
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        if byte.is_ascii_alphanumeric() {
            out.push(byte);
        }
        at += if byte.is_ascii() { 1 } else { purify_beyond_ascii(text, at, alphabet, out) };
    }
}

/// Purifies the character that starts at `at`, and returns its length in bytes.
fn purify_beyond_ascii(text: &[u8], at: usize, alphabet: Alphabet, out: &mut Vec<u8>) -> usize {
    let Some(character) = alphabet.character(text, at) else {
        out.push(text[at]);
        return 1;
    };
    let mut push = |kept: char| out.extend_from_slice(kept.encode_utf8(&mut [0; 4]).as_bytes());
    match character {
        _ if is_true_letter(character) => base_letters(character).for_each(push),
        // The marks that belong to one script, such as the vowels of Devanagari, are not accents, and stay.
        _ if is_mark(character) && Script::of(character).is_some() => push(character),
        '\u{2010}'..='\u{2015}' => push(' '),
        _ if character.is_whitespace() => push(' '),
        _ if character.is_numeric() && Script::of(character).is_some() => push(character),
        _ => {}
    }
    character.len_utf8()
}
