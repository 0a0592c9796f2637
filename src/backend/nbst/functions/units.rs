//! TeX text cut into what a reader counts as one character.

use crate::tex::{self, BraceDepth};

#[derive(Clone, Copy)]
pub(super) struct Unit<'a> {
    /// A character with its combining marks, a command, or a group that starts with one: `{\relax Ch}`.
    pub(super) text: &'a str,
    /// Whether it stands in braces, which make one word of several.
    pub(super) is_braced: bool,
}

impl<'a> Unit<'a> {
    /// Itself if it is a letter. As to BibTeX, a command outside braces begins with the first letter of its name.
    pub(super) fn first_letter(self) -> Option<&'a str> {
        match self.text.strip_prefix('\\') {
            Some(name) => name.get(..1).filter(|_| name.starts_with(char::is_uppercase)),
            None => self.text.starts_with(|it: char| it.is_alphabetic() || it == '{').then_some(self.text),
        }
    }

    pub(super) fn parts_words(self) -> bool {
        !self.is_braced && self.text.starts_with(|it: char| it.is_whitespace() || matches!(it, '-' | '~'))
    }
}

/// The units of `text`, without the braces that only group them.
pub(super) fn units(mut text: &str) -> impl Iterator<Item = Unit<'_>> {
    let mut depth = BraceDepth::default();
    std::iter::from_fn(move || {
        loop {
            let first = text.chars().next()?;
            let length = match first {
                '{' if text[1..].starts_with('\\') => tex::group_end(text).unwrap_or(text.len()),
                '{' | '}' => {
                    depth.step(first);
                    text = &text[1..];
                    continue;
                }
                '\\' => tex::command_end(text),
                '$' => tex::math_end(text).unwrap_or(1),
                _ => text.len() - text[first.len_utf8()..].trim_start_matches(tex::is_mark).len(),
            };
            let (unit, rest) = text.split_at(length);
            text = rest;
            return Some(Unit { text: unit, is_braced: !depth.is_outside() });
        }
    })
}
