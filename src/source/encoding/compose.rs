//! Decomposed accents, as macOS and PDF viewers hand them out, joined to their letters.

use std::borrow::Cow;

use icu_normalizer::ComposingNormalizerBorrowed;

/// `text` with each letter and the marks after it in Normalization Form C. Characters that stand
/// alone are kept, because the form would also replace the variant ideographs of Japanese names.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    let normalizer = ComposingNormalizerBorrowed::new_nfc();
    let mut result = String::new();
    let (mut copied, mut from) = (0, 0);
    while let Some(mark) = next_mark(text, from) {
        let start = text[from..mark].char_indices().next_back().map_or(mark, |(at, _)| from + at);
        from = text[mark..].find(|character| !combines(character)).map_or(text.len(), |at| mark + at);
        if let Cow::Owned(letter) = normalizer.normalize(&text[start..from]) {
            result.push_str(&text[copied..start]);
            result.push_str(&letter);
            copied = from;
        }
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(result + &text[copied..]) }
}

/// Diacritical marks, the vowels and final consonants of Hangul, and the voicing marks of kana.
fn combines(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36F}' | '\u{1161}'..='\u{11C2}' | '\u{3099}' | '\u{309A}')
}

/// Skips ASCII by the block, and decodes only at the lead bytes of such marks.
fn next_mark(text: &str, from: usize) -> Option<usize> {
    const BLOCK: usize = 256;
    let is_lead = |byte: &u8| matches!(byte, 0xCC | 0xCD | 0xE1 | 0xE3);
    let blocks = text.as_bytes()[from..].chunks(BLOCK).enumerate().filter(|(_, block)| !block.is_ascii());
    blocks
        .flat_map(|(number, block)| {
            let leads = block.iter().enumerate().filter(move |(_, byte)| is_lead(byte));
            leads.map(move |(at, _)| from + number * BLOCK + at)
        })
        .find(|&at| text[at..].starts_with(combines))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_join_their_letters() {
        assert_eq!(composed("E\u{301}mile Vie\u{323}\u{302}t и\u{306} か\u{3099}"), "Émile Việt й が");
        assert_eq!(composed("\u{1112}\u{1161}\u{11AB}"), "한");
    }

    #[test]
    fn all_else_is_borrowed() {
        for text in ["", "plain", "Émile", "\u{FA19}", "\u{301}x", "q\u{301}", "सुनीता"] {
            assert!(matches!(composed(text), Cow::Borrowed(_)), "{text}");
        }
    }
}
