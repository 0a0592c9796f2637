//! The rules that upBibTeX adds to BibTeX's, for text in UTF-8.

use std::ops::Range;

/// What `width$` gives any character that is not ASCII or a European letter.
pub(super) const FULL_WIDTH: u64 = 1028;
/// Outside braces, each of these separates two names, as `and` does.
pub(crate) const NAME_SEPARATORS: [&str; 2] = ["、", "，"];
/// Outside braces, this separates the words of a name, as a space does.
pub(super) const IDEOGRAPHIC_SPACE: &str = "\u{3000}";
/// `add.period$` adds nothing after one of these.
pub(super) const FULL_STOPS: [&str; 9] = ["。", "．", "？", "！", "‼", "‽", "⁇", "⁈", "⁉"];
/// No character has more bytes in UTF-8.
const LONGEST_CHARACTER: usize = 4;

/// `is.kanji.str$`: whether `text` has a letter of Japanese, Chinese or Korean. Punctuation does not count.
pub(crate) fn has_kanji(text: &[u8]) -> bool {
    !text.is_ascii() && text.utf8_chunks().any(|chunk| chunk.valid().contains(is_kanji))
}

/// upBibTeX goes by Unicode's blocks, not by scripts, so that `ー` and `・` count and `々` does not.
fn is_kanji(character: char) -> bool {
    matches!(
        character,
        // Ideographs and radicals
        '\u{2E80}'..='\u{2FEF}' | '\u{3400}'..='\u{4DBF}' | '\u{4E00}'..='\u{9FFF}'
        | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFF}'
        // Kana, with the Bopomofo, Hangul letters and strokes that lie among them
        | '\u{3040}'..='\u{31FF}' | '\u{1AFF0}'..='\u{1B16F}'
        // Hangul
        | '\u{1100}'..='\u{11FF}' | '\u{A960}'..='\u{A97F}' | '\u{AC00}'..='\u{D7FF}'
        // Full-width digits and Latin letters, and half-width katakana
        | '０'..='９' | 'Ａ'..='Ｚ' | 'ａ'..='ｚ' | 'ｦ'..='ｯ' | 'ｱ'..='ﾝ'
    )
}

/// The bytes that `substring$` takes from `text`, when BibTeX would take `range` for the argument `start`.
///
/// The range grows to whole characters. But a `start` beyond the first character's first byte always drops
/// that character, and likewise from the end, so that a loop that shortens a string byte by byte ends.
pub(crate) fn whole_characters(text: &[u8], range: Range<usize>, start: i32) -> Range<usize> {
    let mut first = character_around(text, range.start).start;
    let last = character_around(text, range.end - 1);
    let mut end = last.end;
    if start > 1 && first == 0 {
        first = character_around(text, 0).end;
    }
    if start < -1 && end == text.len() {
        end = last.start;
    }
    first..end.max(first)
}

/// The bytes of the character that the byte `at` belongs to.
pub(crate) fn character_around(text: &[u8], at: usize) -> Range<usize> {
    let begins_character = |at: &usize| text.get(*at).is_none_or(|byte| byte & 0xC0 != 0x80);
    let start = (at.saturating_sub(LONGEST_CHARACTER - 1)..=at).rfind(begins_character).unwrap_or(at);
    start..(at + 1..=start + LONGEST_CHARACTER).find(begins_character).unwrap_or(at + 1)
}
