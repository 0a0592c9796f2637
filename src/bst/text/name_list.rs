//! A list of names, split at each `and` outside braces.

use std::ops::Range;

use super::japanese::{IDEOGRAPHIC_SPACE, NAME_SEPARATORS};
use super::{Alphabet, close_groups, is_white};

#[derive(Clone, Debug, Default)]
pub(crate) struct ListedName {
    pub(crate) range: Range<usize>,
    /// How often braces have failed to pair up, from the start of the list to the end of this name.
    pub(crate) strays: usize,
    /// The braces still open at its end. BibTeX goes on counting from there when it splits the name.
    pub(crate) open_braces: usize,
}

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
        let (mut start, mut at, mut strays, mut depth) = (0, 0, 0, 0);
        while at < text.len() {
            match &text[at..] {
                [b'{', ..] => {
                    depth = 1;
                    at = close_groups(text, at + 1, &mut depth);
                }
                [b'}', ..] => (at, strays) = (at + 1, strays + 1),
                [before, b'a' | b'A', b'n' | b'N', b'd' | b'D', after, ..]
                    if is_white(*before) && is_white(*after) =>
                {
                    self.names.push(ListedName { range: start..at, strays, open_braces: 0 });
                    at += " and".len();
                    start = at;
                }
                rest if IS_JAPANESE && starts_with_separator(rest) => {
                    self.names.push(ListedName { range: start..at, strays, open_braces: 0 });
                    at += NAME_SEPARATORS[0].len();
                    start = at;
                }
                _ => at += 1,
            }
        }
        if !text.is_empty() {
            self.names.push(ListedName {
                range: start..text.len(),
                strays: strays + depth.min(1),
                open_braces: depth,
            });
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    /// Counted from 1. Beyond the end it is the last name, and before the start an empty one.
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
        at = if text[at] == b'{' { close_groups(text, at + 1, &mut 1) } else { at + 1 };
    }
    respaced
}
