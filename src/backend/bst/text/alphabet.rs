//! How the functions on text treat what is beyond ASCII.

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use unicode_segmentation::UnicodeSegmentation;

use super::japanese::FULL_STOPS;
use crate::tex::is_mark;

/// The search for the combining marks of one letter stops after this many bytes.
const LONGEST_LETTER: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alphabet {
    /// Each byte beyond ASCII is a letter without case, as in BibTeX.
    Bytes,
    /// The text is UTF-8. The broken characters that `substring$` can leave are treated as bytes.
    Unicode,
    /// UTF-8 under a style for upBibTeX. European letters are treated as under `Unicode`. Any other character
    /// has no case and counts as many times as it has bytes, but is never cut in two.
    Japanese,
}

impl Alphabet {
    /// Whether `character`, which is beyond ASCII, is treated as its TeX spelling would be, and not as bytes.
    pub(super) fn understands(self, character: char) -> bool {
        match self {
            Alphabet::Bytes => false,
            Alphabet::Unicode => true,
            Alphabet::Japanese => is_european(character),
        }
    }

    /// The character beyond ASCII that starts at `at`, if this alphabet understands it.
    #[inline]
    pub(super) fn character(self, text: &[u8], at: usize) -> Option<char> {
        decode(text, at).filter(|&character| self.understands(character))
    }

    /// Where the letter or sign that starts at `at` ends, and how much it adds to the length of the text.
    #[inline]
    pub(super) fn count_letter(self, text: &[u8], at: usize) -> (usize, usize) {
        let end = self.letter_end(text, at);
        let counts_bytes =
            self == Alphabet::Japanese && !text[at].is_ascii() && self.character(text, at).is_none();
        (end, if counts_bytes { end - at } else { 1 })
    }

    /// Where the letter or sign that starts at `at` ends, including its combining marks.
    #[inline]
    pub(super) fn letter_end(self, text: &[u8], at: usize) -> usize {
        if self == Alphabet::Bytes || text.get(at + 1).is_none_or(u8::is_ascii) {
            return at + 1;
        }
        let beyond_ascii =
            text[at + 1..].iter().take(LONGEST_LETTER).take_while(|byte| !byte.is_ascii()).count();
        let valid = text[at..=at + beyond_ascii].utf8_chunks().next().map_or("", |chunk| chunk.valid());
        at + valid.graphemes(true).next().map_or(1, str::len)
    }

    /// Whether `add.period$` has nothing to add. Closing braces after the last sign are ignored.
    pub(crate) fn ends_sentence(self, text: &[u8]) -> bool {
        let Some(last) = text.iter().rposition(|&byte| byte != b'}') else { return false };
        matches!(text[last], b'.' | b'?' | b'!')
            || (self == Alphabet::Japanese
                && FULL_STOPS.iter().any(|stop| text[..=last].ends_with(stop.as_bytes())))
    }

    /// The end of the TeX command name that starts at `at`.
    pub(super) fn command_end(self, text: &[u8], at: usize) -> usize {
        let belongs = |at: &usize| match self {
            _ if text[*at].is_ascii() => text[*at].is_ascii_alphabetic(),
            Alphabet::Unicode => false,
            Alphabet::Bytes | Alphabet::Japanese => self.character(text, *at).is_none(),
        };
        at + (at..text.len()).take_while(belongs).count()
    }

    /// Where to cut `text` to at most `at` bytes without splitting a character.
    pub(crate) fn cut(self, text: &[u8], at: usize) -> usize {
        if self == Alphabet::Bytes {
            return at;
        }
        let is_split = |&start: &usize| decode(text, start).is_some_and(|it| start + it.len_utf8() > at);
        (at.saturating_sub(3)..at).find(is_split).unwrap_or(at)
    }
}

/// The character beyond ASCII that starts at `at`, if the bytes there are valid UTF-8.
#[inline]
pub(crate) fn decode(text: &[u8], at: usize) -> Option<char> {
    let first = *text.get(at).filter(|first| !first.is_ascii())?;
    let bytes = text.get(at..at + first.leading_ones() as usize)?;
    std::str::from_utf8(bytes).ok()?.chars().next()
}

/// Whether `character` is a letter or accent from the Latin, Greek and Cyrillic blocks. Full-width ones are not.
fn is_european(character: char) -> bool {
    matches!(character, 'À'..='\u{52F}' | '\u{1E00}'..='\u{1FFF}')
        && (is_true_letter(character) || is_mark(character))
}

/// Whether `character` is a letter beyond ASCII. Unicode counts `µ`, `ª` and `º` too, but TeX spells them as signs.
pub(super) fn is_true_letter(character: char) -> bool {
    character >= 'À'
        && GeneralCategoryGroup::Letter.contains(CodePointMapData::<GeneralCategory>::new().get(character))
}

/// Whether `letter` is in lower case. Georgian is not, though Unicode says so: it writes names without capitals.
pub(super) fn is_small(letter: char) -> bool {
    letter.is_lowercase() && !matches!(letter, '\u{10D0}'..='\u{10FF}')
}
