//! TeX text cut into what a reader counts as one character.

use unicode_segmentation::UnicodeSegmentation;

use crate::tex::{self, BraceDepth};

#[derive(Clone, Copy)]
pub(super) struct Unit<'a> {
    /// A character with its combining marks, a command, or a group that starts with one: `{\relax Ch}`.
    pub(super) text: &'a str,
    /// The text from its start to the end of the whole.
    pub(super) onwards: &'a str,
    /// Whether it stands in braces, which make one word of several.
    pub(super) is_braced: bool,
}

impl<'a> Unit<'a> {
    /// Itself if it is a letter. As to BibTeX, a command outside braces begins with the first letter of its name.
    pub(super) fn first_letter(self) -> Option<&'a str> {
        match self.text.strip_prefix('\\') {
            Some(name) => name.get(..1).filter(|_| name.starts_with(char::is_uppercase)),
            None if self.text.starts_with(is_letter_like_sign) => None,
            None => self.text.starts_with(|it: char| it.is_alphabetic() || it == '{').then_some(self.text),
        }
    }

    pub(super) fn parts_words(self) -> bool {
        !self.is_braced && self.text.starts_with(|it: char| it.is_whitespace() || matches!(it, '-' | '~'))
    }
}

/// Whether this is an ayn, a hamza, an okina or the like, which Unicode counts as a letter and an index does not.
pub(super) fn is_letter_like_sign(character: char) -> bool {
    matches!(character, 'ʹ'..='ʿ' | 'ˈ' | 'ˌ' | 'Ꞌ' | 'ꞌ')
}

/// The length of the letter at the start of `text`, whose first character is `first`.
fn letter_length(text: &str, first: char) -> usize {
    let cluster = |text: &str| text.graphemes(true).next().map_or(0, str::len);
    let rest = &text[first.len_utf8()..];
    match first {
        // Thai and Lao write these vowels before the consonant that they follow in speech.
        'เ'..='ไ' | 'ເ'..='ໄ' if rest.starts_with(char::is_alphabetic) => {
            first.len_utf8() + cluster(rest)
        }
        // Indian scripts join consonants into one sign, as in श्री.
        'ऀ'..='෿' | 'ក'..='៿' => cluster(text),
        _ => text.len() - rest.trim_start_matches(tex::is_mark).len(),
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
                _ => letter_length(text, first),
            };
            let (unit, rest) = text.split_at(length);
            let onwards = std::mem::replace(&mut text, rest);
            return Some(Unit { text: unit, onwards, is_braced: !depth.is_outside() });
        }
    })
}
