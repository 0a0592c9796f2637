//! Writes a name by a format such as `{ff~}{vv~}{ll}{, jj}`.

use std::ops::Range;

use super::alphabet::{Alphabet, is_true_letter};
use super::bytes::{is_letter, skip_groups};
use super::names::{NameFault, NameParts, Part};

/// After fewer characters than this, BibTeX puts a tie and not a space before the next word.
const SHORTEST_UNTIED: usize = 3;

/// The letters in a group of the format that choose a part of the name, such as `ff`.
struct PartLetters {
    /// The indices of that part's words.
    words: Range<usize>,
    /// Where the letters are in the format. One letter asks for initials, and two for whole words.
    place: Range<usize>,
}

struct NameFormatter<'a> {
    name: &'a NameParts,
    format: &'a [u8],
    out: &'a mut Vec<u8>,
    /// Where the current group's text starts in `out`.
    group_start: usize,
    /// BibTeX's count of open braces, which it does not reset between one measurement and the next.
    depth: isize,
}

/// Writes `name` to `out`, which must be empty, and adds what is wrong with `format` to `faults`.
pub(crate) fn format_name(name: &NameParts, format: &[u8], out: &mut Vec<u8>, faults: &mut Vec<NameFault>) {
    let mut formatter = NameFormatter { name, format, out, group_start: 0, depth: name.open_braces as isize };
    let mut at = 0;
    while let Some(&byte) = format.get(at) {
        at += 1;
        match byte {
            b'{' => at = formatter.group(at, faults),
            b'}' => faults.push(NameFault::UnbalancedFormat),
            _ => formatter.out.push(byte),
        }
    }
}

impl NameFormatter<'_> {
    /// Writes the group of the format whose content begins at `start`. Returns where the group ends.
    fn group(&mut self, start: usize, faults: &mut Vec<NameFault>) -> usize {
        let (format, mut at) = (self.format, start);
        let (mut letters, mut saw_letter, mut is_shown) = (None, false, true);
        loop {
            at = match format.get(at) {
                None => {
                    faults.push(NameFault::UnbalancedFormat);
                    return at;
                }
                Some(b'}') => break,
                Some(b'{') => skip_groups(format, at + 1, &mut 1),
                Some(&byte) if self.name.alphabet != Alphabet::Bytes && !byte.is_ascii() => at + 1,
                Some(&byte) if is_letter(byte) => {
                    let part = if saw_letter { None } else { part_named(byte) };
                    let is_double = part.is_some()
                        && format.get(at + 1).is_some_and(|next| next.eq_ignore_ascii_case(&byte));
                    let place = at..at + 1 + usize::from(is_double);
                    if part.is_none() {
                        faults.push(NameFault::IllegalLetter);
                    }
                    letters = part
                        .and_then(|part| self.name.words(part))
                        .map(|words| PartLetters { words, place: place.clone() });
                    (saw_letter, is_shown) = (true, letters.is_some());
                    place.end
                }
                Some(_) => at + 1,
            };
        }
        if is_shown {
            self.write_group(start..at, letters);
        }
        at + 1
    }

    fn write_group(&mut self, mut group: Range<usize>, letters: Option<PartLetters>) {
        let format = self.format;
        self.group_start = self.out.len();
        if let Some(PartLetters { words, place }) = letters {
            self.out.extend_from_slice(&format[group.start..place.start]);
            let has_separator = format[place.end] == b'{';
            group.start = if has_separator { skip_groups(format, place.end + 1, &mut 1) } else { place.end };
            let separator = has_separator.then(|| &format[place.end + 1..group.start - 1]);
            self.write_words(words, place.len() == 2, separator);
        }
        self.out.extend_from_slice(&format[group]);
        // A single tie at the end becomes a space if the part is long enough. A double tie becomes a single one.
        if self.out.pop_if(|last| *last == b'~').is_some() && self.out.last() != Some(&b'~') {
            let gap = if self.is_long_enough() { b' ' } else { b'~' };
            self.out.push(gap);
        }
    }

    fn write_words(&mut self, words: Range<usize>, is_whole: bool, separator: Option<&[u8]>) {
        for index in words.clone() {
            let word = self.name.word(index);
            self.out.extend_from_slice(if is_whole { word } else { initial(word, self.name.alphabet) });
            match separator {
                _ if index + 1 == words.end => {}
                Some(separator) => self.out.extend_from_slice(separator),
                None => {
                    if !is_whole {
                        self.out.push(b'.');
                    }
                    let gap = match self.name.joiner(index + 1) {
                        Some(joiner) => joiner,
                        None if index + 2 < words.end && self.is_long_enough() => b' ',
                        None => b'~',
                    };
                    self.out.push(gap);
                }
            }
        }
    }

    /// Whether the group's text so far needs no tie after it. Unlike `text.length$`, this counts ordinary braces.
    fn is_long_enough(&mut self) -> bool {
        let (text, mut at) = (&self.out[..], self.group_start);
        let mut length = 0;
        while length < SHORTEST_UNTIED {
            let mut count = 1;
            match text.get(at..).unwrap_or_default() {
                [] => return false,
                [b'{', b'\\', ..] if self.depth == 0 => {
                    let mut open = 1;
                    at = skip_groups(text, at + 2, &mut open);
                    self.depth = open as isize;
                }
                [b'{', ..] => (at, self.depth) = (at + 1, self.depth + 1),
                [b'}', ..] => (at, self.depth) = (at + 1, self.depth - 1),
                _ => (at, count) = self.name.alphabet.count_letter(text, at),
            }
            length += count;
        }
        true
    }
}

fn part_named(letter: u8) -> Option<Part> {
    match letter.to_ascii_lowercase() {
        b'f' => Some(Part::First),
        b'v' => Some(Part::Von),
        b'l' => Some(Part::Last),
        b'j' => Some(Part::Junior),
        _ => None,
    }
}

/// The first letter or special character of `word`, however deep in braces it is.
fn initial(word: &[u8], alphabet: Alphabet) -> &[u8] {
    let mut at = 0;
    while let Some(&byte) = word.get(at) {
        match alphabet.character(word, at) {
            Some(sign) if !is_true_letter(sign) => at += sign.len_utf8(),
            _ if is_letter(byte) => return &word[at..alphabet.letter_end(word, at)],
            _ if word[at..].starts_with(b"{\\") => return &word[at..skip_groups(word, at + 2, &mut 1)],
            _ => at += 1,
        }
    }
    b""
}
