//! A name set by a format such as `{ff~}{vv~}{ll}{, jj}`.

use std::ops::Range;

use super::alphabet::is_true_letter;
use super::name_parts::Part;
use super::{Alphabet, NameFault, NameParts, close_groups, is_letter};

/// After fewer characters than this, words are tied.
const LONG_ENOUGH: usize = 3;

/// The letters of a group that name a part.
struct Letters {
    words: Range<usize>,
    /// In the format: one letter for initials, two for whole words.
    place: Range<usize>,
}

struct Setter<'a> {
    name: &'a NameParts,
    format: &'a [u8],
    out: &'a mut Vec<u8>,
    /// Where the current group's text starts in `out`.
    group_start: usize,
    /// BibTeX's count of open braces, which it does not reset between one measurement and the next.
    depth: isize,
}

/// `out` must be empty.
pub(crate) fn format_name(name: &NameParts, format: &[u8], out: &mut Vec<u8>, faults: &mut Vec<NameFault>) {
    let mut setter = Setter { name, format, out, group_start: 0, depth: name.open_braces as isize };
    let mut at = 0;
    while let Some(&byte) = format.get(at) {
        at += 1;
        match byte {
            b'{' => at = setter.group(at, faults),
            b'}' => faults.push(NameFault::UnbalancedFormat),
            _ => setter.out.push(byte),
        }
    }
}

impl Setter<'_> {
    /// From after its opening brace; returns its end.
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
                Some(b'{') => close_groups(format, at + 1, &mut 1),
                Some(&byte) if self.name.alphabet != Alphabet::Bytes && !byte.is_ascii() => at + 1,
                Some(&byte) if is_letter(byte) => {
                    let part = part_named(byte).filter(|_| !std::mem::replace(&mut saw_letter, true));
                    let is_double = part.is_some()
                        && format.get(at + 1).is_some_and(|next| next.eq_ignore_ascii_case(&byte));
                    let place = at..at + 1 + usize::from(is_double);
                    faults.extend(part.is_none().then_some(NameFault::IllegalLetter));
                    letters = part
                        .and_then(|part| self.name.words(part))
                        .map(|words| Letters { words, place: place.clone() });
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

    fn write_group(&mut self, mut group: Range<usize>, letters: Option<Letters>) {
        let format = self.format;
        self.group_start = self.out.len();
        if let Some(Letters { words, place }) = letters {
            self.out.extend_from_slice(&format[group.start..place.start]);
            let has_separator = format[place.end] == b'{';
            group.start = if has_separator { close_groups(format, place.end + 1, &mut 1) } else { place.end };
            let separator = has_separator.then(|| &format[place.end + 1..group.start - 1]);
            self.write_words(words, place.len() == 2, separator);
        }
        self.out.extend_from_slice(&format[group]);
        // One tie at the end is a space after a long part; two stand for one that stays.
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
                    self.out.extend((!is_whole).then_some(b'.'));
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

    /// Here an ordinary brace counts as a character.
    fn is_long_enough(&mut self) -> bool {
        let (text, mut at) = (&self.out[..], self.group_start);
        let mut length = 0;
        while length < LONG_ENOUGH {
            let mut count = 1;
            match text.get(at..).unwrap_or_default() {
                [] => return false,
                [b'{', b'\\', ..] if self.depth == 0 => {
                    let mut open = 1;
                    at = close_groups(text, at + 2, &mut open);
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

/// The first letter or special character, however deep in braces.
fn initial(word: &[u8], alphabet: Alphabet) -> &[u8] {
    let mut at = 0;
    while let Some(&byte) = word.get(at) {
        match alphabet.character(word, at) {
            Some(sign) if !is_true_letter(sign) => at += sign.len_utf8(),
            _ if is_letter(byte) => return &word[at..alphabet.letter_end(word, at)],
            _ if word[at..].starts_with(b"{\\") => return &word[at..close_groups(word, at + 2, &mut 1)],
            _ => at += 1,
        }
    }
    b""
}
