//! Splits a list into names, a name into words, and those into First, von, Last and Jr.

use std::ops::Range;

use super::alphabet::{Alphabet, is_small, is_true_letter};
use super::bytes::{is_joiner, is_white, skip_groups};
use super::japanese::{IDEOGRAPHIC_SPACE, NAME_SEPARATORS};
use super::special::KnownLetter;

/// What BibTeX complains of in a name or in the format for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameFault {
    CommaAtEnd,
    TooManyCommas,
    UnbalancedName,
    UnbalancedFormat,
    IllegalLetter,
}

/// Where one name is in its list.
#[derive(Clone, Debug, Default)]
pub(crate) struct ListedName {
    pub(crate) range: Range<usize>,
    /// How many warnings about unpaired braces BibTeX gives on its way to the end of this name.
    pub(crate) brace_faults: usize,
    /// The braces still open at its end. BibTeX goes on counting from there when it splits the name.
    pub(crate) open_braces: usize,
}

/// A list of names, split at each `and` outside braces.
#[derive(Default)]
pub(crate) struct NameList {
    names: Vec<ListedName>,
    /// Under a Japanese style, the list with ASCII spaces in place of its ideographic ones.
    respaced: Option<Vec<u8>>,
}

impl NameList {
    pub(crate) fn split(&mut self, text: &[u8], alphabet: Alphabet) {
        if alphabet == Alphabet::Japanese {
            let respaced = with_ascii_spaces(text);
            self.find_names::<true>(&respaced);
            self.respaced = Some(respaced);
        } else {
            self.find_names::<false>(text);
        }
    }

    /// The text to take the names from, given the `original` that was split.
    pub(crate) fn text<'a>(&'a self, original: &'a [u8]) -> &'a [u8] {
        self.respaced.as_deref().unwrap_or(original)
    }

    fn find_names<const IS_JAPANESE: bool>(&mut self, text: &[u8]) {
        self.names.clear();
        let (mut start, mut at, mut brace_faults, mut depth) = (0, 0, 0, 0);
        let may_matter = |&byte: &u8| IS_JAPANESE || byte <= b' ' || byte >= b'{';
        while let Some(skipped) = text[at..].iter().position(may_matter) {
            at += skipped;
            match &text[at..] {
                [b'{', ..] => {
                    depth = 1;
                    at = skip_groups(text, at + 1, &mut depth);
                }
                [b'}', ..] => (at, brace_faults) = (at + 1, brace_faults + 1),
                [before, b'a' | b'A', b'n' | b'N', b'd' | b'D', after, ..]
                    if is_white(*before) && is_white(*after) =>
                {
                    self.names.push(ListedName { range: start..at, brace_faults, open_braces: 0 });
                    at += " and".len();
                    start = at;
                }
                rest if IS_JAPANESE && starts_with_separator(rest) => {
                    self.names.push(ListedName { range: start..at, brace_faults, open_braces: 0 });
                    at += NAME_SEPARATORS[0].len();
                    start = at;
                }
                _ => at += 1,
            }
        }
        if !text.is_empty() {
            self.names.push(ListedName {
                range: start..text.len(),
                brace_faults: brace_faults + depth.min(1),
                open_braces: depth,
            });
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    /// The name with this number, counted from 1. Too high a number gives the last name, and 0 an empty one.
    pub(crate) fn name(&self, number: usize) -> ListedName {
        self.names[..number.min(self.names.len())].last().cloned().unwrap_or_default()
    }
}

/// A comma at the very end separates nothing, and stays part of the last name.
fn starts_with_separator(text: &[u8]) -> bool {
    NAME_SEPARATORS.iter().any(|comma| text.len() > comma.len() && text.starts_with(comma.as_bytes()))
}

/// `text` with as many spaces as it has bytes for each ideographic space outside braces.
fn with_ascii_spaces(text: &[u8]) -> Vec<u8> {
    let (mut respaced, mut at) = (text.to_vec(), 0);
    while at < text.len() {
        if text[at..].starts_with(IDEOGRAPHIC_SPACE.as_bytes()) {
            respaced[at..at + IDEOGRAPHIC_SPACE.len()].fill(b' ');
        }
        at = if text[at] == b'{' { skip_groups(text, at + 1, &mut 1) } else { at + 1 };
    }
    respaced
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    First,
    Von,
    Last,
    Junior,
}

/// One name, split into words and parts. Its buffers are reused from name to name.
pub(crate) struct NameParts {
    pub(super) alphabet: Alphabet,
    /// The bytes of all the words, with nothing between them.
    letters: Vec<u8>,
    /// Where each word starts, and then where the last one ends.
    bounds: Vec<usize>,
    /// The separator before each word. It is never cleared: after a third comma, BibTeX uses an earlier name's.
    separators: Vec<u8>,
    /// For each [`Part`], the indices of its words.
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
            if last == b',' {
                faults.push(NameFault::CommaAtEnd);
            }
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
            // If a name starts with a comma, BibTeX counts its von and Last parts as present but empty.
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
                    at = skip_groups(name, at, &mut self.open_braces);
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

/// Whether the first letter of `word` is small. Groups in braces are skipped, except special characters.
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
                return known.or_else(|| (rest..skip_groups(word, rest, &mut 1)).find_map(smallness))
                    == Some(true);
            }
            ([b'{', ..], _) => skip_groups(word, at + 1, &mut 1),
            _ => at + 1,
        };
    }
    false
}
