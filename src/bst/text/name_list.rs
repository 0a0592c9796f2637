//! A list of names, split at each `and` outside braces.

use std::ops::Range;

use super::{close_groups, is_white};

#[derive(Clone, Debug, Default)]
pub(crate) struct ListedName {
    pub(crate) range: Range<usize>,
    /// How often braces have failed to pair up, from the start of the list to the end of this name.
    pub(crate) strays: usize,
    /// The braces still open at its end. BibTeX goes on counting from there when it splits the name.
    pub(crate) open_braces: usize,
}

#[derive(Default)]
pub(crate) struct NameList(Vec<ListedName>);

impl NameList {
    pub(crate) fn split(&mut self, text: &[u8]) {
        self.0.clear();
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
                    self.0.push(ListedName { range: start..at, strays, open_braces: 0 });
                    at += " and".len();
                    start = at;
                }
                _ => at += 1,
            }
        }
        if !text.is_empty() {
            self.0.push(ListedName {
                range: start..text.len(),
                strays: strays + depth.min(1),
                open_braces: depth,
            });
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Counted from 1. Beyond the end it is the last name, and before the start an empty one.
    pub(crate) fn name(&self, number: usize) -> ListedName {
        self.0[..number.min(self.0.len())].last().cloned().unwrap_or_default()
    }
}
