//! Counting braces. As in BibTeX, every brace counts, even one after a backslash.

use super::byte_set::ByteSet;

/// How many braces are open at a place in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct BraceDepth(usize);

impl BraceDepth {
    /// Moves past a byte or a character. A closing brace that closes nothing is ignored.
    #[inline]
    pub(crate) fn step(&mut self, character: impl Into<char>) {
        match character.into() {
            '{' => self.0 += 1,
            '}' => self.0 = self.0.saturating_sub(1),
            _ => {}
        }
    }

    pub(crate) fn get(self) -> usize {
        self.0
    }

    /// Whether no brace is open.
    pub(crate) fn is_outside(self) -> bool {
        self.0 == 0
    }
}

/// The bytes of `text` before which no brace is open, with their offsets. So a group shows as its `{` alone.
pub(crate) fn outside_braces(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut depth = BraceDepth::default();
    text.bytes().enumerate().filter(move |&(_, byte)| {
        let is_outside = depth.is_outside();
        depth.step(byte);
        is_outside
    })
}

/// The length of the group that `source` begins with, braces included. `None` if it is never closed.
///
/// A `None` costs a pass over all of `source`, so a caller that goes on must not ask again at each later brace.
pub(crate) fn group_end(source: &str) -> Option<usize> {
    const BRACES: ByteSet = ByteSet::new(b"{}", &[]);
    let (mut depth, mut end) = (BraceDepth::default(), 0);
    loop {
        end += BRACES.find(&source[end..])? + 1;
        depth.step(source.as_bytes()[end - 1]);
        if depth.is_outside() {
            return Some(end);
        }
    }
}

/// The inside of the group that `source` begins with, and the text after it. An unclosed group takes all.
pub(crate) fn split_group(source: &str) -> Option<(&str, &str)> {
    let inside = source.strip_prefix('{')?;
    Some(group_end(source).map_or((inside, ""), |end| (&source[1..end - 1], &source[end..])))
}
