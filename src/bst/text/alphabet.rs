//! What the bytes beyond ASCII are taken for.

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use unicode_segmentation::UnicodeSegmentation;

/// No letter with its marks is longer, in bytes.
const LONGEST_LETTER: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alphabet {
    /// Each is a letter without case, as in BibTeX.
    Bytes,
    /// UTF-8. The fragments that `substring$` can leave stay bytes.
    Unicode,
}

impl Alphabet {
    /// The character beyond ASCII that starts at `at`.
    pub(super) fn character(self, text: &[u8], at: usize) -> Option<char> {
        let first = *text.get(at).filter(|first| !first.is_ascii() && self == Alphabet::Unicode)?;
        let bytes = text.get(at..at + first.leading_ones() as usize)?;
        std::str::from_utf8(bytes).ok()?.chars().next()
    }

    /// Where the letter or sign that starts at `at` ends, with its marks.
    #[inline]
    pub(super) fn letter_end(self, text: &[u8], at: usize) -> usize {
        if self == Alphabet::Bytes || text.get(at + 1).is_none_or(u8::is_ascii) {
            return at + 1;
        }
        let beyond_ascii =
            text[at + 1..].iter().take(LONGEST_LETTER).take_while(|byte| !byte.is_ascii()).count();
        let sound = text[at..=at + beyond_ascii].utf8_chunks().next().map_or("", |chunk| chunk.valid());
        at + sound.graphemes(true).next().map_or(1, str::len)
    }

    /// Where the name of a TeX command ends that starts at `at`.
    pub(super) fn command_end(self, text: &[u8], at: usize) -> usize {
        let belongs =
            |byte: &&u8| byte.is_ascii_alphabetic() || (self == Alphabet::Bytes && !byte.is_ascii());
        at + text[at..].iter().take_while(belongs).count()
    }

    /// `at`, or the start of the character that it would split.
    pub(crate) fn cut(self, text: &[u8], at: usize) -> usize {
        let is_split =
            |&start: &usize| self.character(text, start).is_some_and(|it| start + it.len_utf8() > at);
        (at.saturating_sub(3)..at).find(is_split).unwrap_or(at)
    }
}

/// Unicode counts the micro sign and the ordinal indicators among the letters, but TeX spells them as signs.
pub(super) fn is_true_letter(character: char) -> bool {
    character >= 'À'
        && GeneralCategoryGroup::Letter.contains(CodePointMapData::<GeneralCategory>::new().get(character))
}

/// Georgian is written in what Unicode calls small letters, names too.
pub(super) fn is_small(letter: char) -> bool {
    letter.is_lowercase() && !matches!(letter, '\u{10D0}'..='\u{10FF}')
}
