//! One name, split into words, and those into First, von, Last and Jr.

use std::ops::Range;

use super::alphabet::{is_small, is_true_letter};
use super::special::KnownLetter;
use super::{Alphabet, NameFault, close_groups, is_joiner, is_white};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    First,
    Von,
    Last,
    Junior,
}

pub(crate) struct NameParts {
    pub(super) alphabet: Alphabet,
    /// The words, with nothing between them.
    letters: Vec<u8>,
    /// Where each word starts, and then where the last one ends.
    bounds: Vec<usize>,
    /// What stood before each word. After a third comma BibTeX uses what an earlier name has left here.
    separators: Vec<u8>,
    /// The words of each [`Part`].
    parts: [Option<Range<usize>>; 4],
    /// The braces that were open after splitting.
    pub(super) open_braces: usize,
}

impl NameParts {
    pub(crate) fn new(alphabet: Alphabet) -> Self {
        let (letters, bounds, separators) = Default::default();
        NameParts { alphabet, letters, bounds, separators, parts: Default::default(), open_braces: 0 }
    }

    pub(crate) fn split(&mut self, mut name: &[u8], open_braces: usize, faults: &mut Vec<NameFault>) {
        while let Some((&last, rest)) = name.split_last().filter(|(last, _)| is_gap(**last)) {
            faults.extend((last == b',').then_some(NameFault::CommaAtEnd));
            name = rest;
        }
        self.open_braces = open_braces;
        let commas = self.split_words(name, faults);
        let count = self.bounds.len() - 1;
        let last_end = commas[0].unwrap_or(count);
        let junior_end = commas[1].unwrap_or(last_end);
        let is_von = |word: &usize| is_particle(self.word(*word), self.alphabet);
        let candidates = 0..last_end.saturating_sub(1);
        let von_start = if commas[0].is_some() { Some(0) } else { candidates.clone().find(is_von) };
        let von = match von_start {
            Some(start) => start..(start..candidates.end).rfind(is_von).map_or(start, |word| word + 1),
            None => {
                let start = (1..last_end).rfind(|&word| self.separators[word] != b'-').unwrap_or(0);
                start..start
            }
        };
        let first = if commas[0].is_some() { junior_end..count } else { 0..von.start };
        self.parts = [first, von.clone(), von.end..last_end, last_end..junior_end]
            .map(|words| Some(words).filter(|words| !words.is_empty()));
        if commas[0] == Some(0) {
            // With nothing before its comma, a name has both these parts to BibTeX, and no letters in them.
            self.parts[Part::Von as usize] = Some(0..0);
            self.parts[Part::Last as usize] = Some(0..0);
        }
    }

    /// Returns how many words stand before each of the first two commas.
    fn split_words(&mut self, name: &[u8], faults: &mut Vec<NameFault>) -> [Option<usize>; 2] {
        self.letters.clear();
        self.bounds.clear();
        self.separators.resize(self.separators.len().max(name.len() + 1), 0);
        let (mut commas, mut at, mut in_word) = ([None; 2], 0, false);
        while let Some(&byte) = name.get(at) {
            let (count, start) = (self.bounds.len(), at);
            at += 1;
            if !in_word && !is_gap(byte) {
                self.bounds.push(self.letters.len());
            }
            match byte {
                b',' => match commas.iter_mut().find(|comma| comma.is_none()) {
                    Some(comma) => (*comma, self.separators[count]) = (Some(count), byte),
                    None => faults.push(NameFault::TooManyCommas),
                },
                b'{' => {
                    self.open_braces += 1;
                    at = close_groups(name, at, &mut self.open_braces);
                    self.letters.extend_from_slice(&name[start..at]);
                }
                b'}' => faults.push(NameFault::UnbalancedName),
                _ if !is_gap(byte) => {
                    at += name[at..]
                        .iter()
                        .take_while(|&&byte| !is_gap(byte) && !matches!(byte, b'{' | b'}'))
                        .count();
                    self.letters.extend_from_slice(&name[start..at]);
                }
                _ if in_word => self.separators[count] = byte,
                _ => {}
            }
            in_word = !is_gap(byte);
        }
        self.bounds.push(self.letters.len());
        commas
    }

    pub(super) fn words(&self, part: Part) -> Option<Range<usize>> {
        self.parts[part as usize].clone()
    }

    pub(super) fn word(&self, index: usize) -> &[u8] {
        &self.letters[self.bounds[index]..self.bounds[index + 1]]
    }

    /// The hyphen or tie before a word.
    pub(super) fn joiner(&self, index: usize) -> Option<u8> {
        Some(self.separators[index]).filter(|&byte| is_joiner(byte))
    }
}

fn is_gap(byte: u8) -> bool {
    is_white(byte) || is_joiner(byte) || byte == b','
}

/// Whether the first letter of `word` is small. A group has no letters unless it is a special character.
fn is_particle(word: &[u8], alphabet: Alphabet) -> bool {
    let smallness = |at: usize| match word[at] {
        byte if byte.is_ascii_alphabetic() => Some(byte.is_ascii_lowercase()),
        _ => alphabet.character(word, at).filter(|&character| is_true_letter(character)).map(is_small),
    };
    let mut at = 0;
    while at < word.len() {
        at = match (&word[at..], smallness(at)) {
            (_, Some(is_small)) => return is_small,
            ([b'{', b'\\', _, _, ..], _) => {
                let rest = alphabet.command_end(word, at + 2);
                let known = KnownLetter::named(&word[at + 2..rest]).map(KnownLetter::is_small);
                return known.or_else(|| (rest..close_groups(word, rest, &mut 1)).find_map(smallness))
                    == Some(true);
            }
            ([b'{', ..], _) => close_groups(word, at + 1, &mut 1),
            _ => at + 1,
        };
    }
    false
}
