//! The order of `SORT`.

use std::borrow::Cow;

use super::alphabet::{Alphabet, is_true_letter};
use crate::lang::Script;
use crate::tex::{base_letters, is_mark};

/// The letters of the Slavic alphabets in their common order, which is not Unicode's.
const CYRILLIC: &str = "абвгґдђѓеєжзѕиіїйјклљмнњопрстћќуўфхцчџшщъыьэюя";
/// A sort key numbers those letters from this code point on: capitals first, then small letters, as in ASCII.
const FIRST_CYRILLIC: u32 = 0x400;

/// The bytes to sort `key` by. A letter with accents sorts as the plain letter, as it would after `purify$`.
pub(crate) fn sort_key(key: &[u8], alphabet: Alphabet) -> Cow<'_, [u8]> {
    if alphabet == Alphabet::Bytes || key.is_ascii() {
        return key.into();
    }
    let mut bytes = Vec::with_capacity(key.len());
    for chunk in key.utf8_chunks() {
        let mut letters = String::new();
        for character in chunk.valid().chars() {
            if !alphabet.understands(character) {
                letters.push(character);
            } else if is_true_letter(character) {
                letters.extend(base_letters(character).map(sorting_form));
            } else if !is_mark(character) || Script::of(character).is_some() {
                letters.push(character);
            }
        }
        bytes.extend(letters.bytes().chain(chunk.invalid().iter().copied()));
    }
    bytes.into()
}

/// The character that stands for `letter` in a sort key.
fn sorting_form(letter: char) -> char {
    let small = match letter.to_lowercase().next() {
        Some('ς') => return 'σ',
        Some('ё' | 'ѐ') => 'е',
        Some('ѝ') => 'и',
        Some(small @ 'а'..='ґ') => small,
        _ => return letter,
    };
    let offset = if letter.is_lowercase() { CYRILLIC.chars().count() } else { 0 };
    let rank = CYRILLIC.chars().position(|other| other == small);
    rank.and_then(|rank| char::from_u32(FIRST_CYRILLIC + (offset + rank) as u32)).unwrap_or(letter)
}
