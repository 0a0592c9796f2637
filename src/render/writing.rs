//! Writing systems, as far as the fonts and the direction of a page tell them apart.

use icu_properties::props::Script as UnicodeScript;
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, PropertyParser};

use crate::lang::Language;
use crate::tex::{BEYOND_ASCII, ByteSet};

/// The scripts of babel's languages that run from right to left.
const RIGHT_TO_LEFT: &[UnicodeScript] = &[
    UnicodeScript::Arabic,
    UnicodeScript::Hebrew,
    UnicodeScript::Syriac,
    UnicodeScript::Thaana,
    UnicodeScript::Nko,
    UnicodeScript::Adlam,
    UnicodeScript::Avestan,
    UnicodeScript::HanifiRohingya,
    UnicodeScript::ImperialAramaic,
    UnicodeScript::Lydian,
    UnicodeScript::Mandaic,
    UnicodeScript::Nabataean,
    UnicodeScript::OldSouthArabian,
    UnicodeScript::OldUyghur,
    UnicodeScript::Palmyrene,
    UnicodeScript::Phoenician,
    UnicodeScript::Samaritan,
];

/// A script of Unicode, with Chinese characters, kana and bopomofo counted as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Writing(UnicodeScript);

impl Writing {
    pub(super) const LATIN: Writing = Writing(UnicodeScript::Latin);
    pub(super) const GREEK: Writing = Writing(UnicodeScript::Greek);
    pub(super) const CYRILLIC: Writing = Writing(UnicodeScript::Cyrillic);
    pub(super) const ARABIC: Writing = Writing(UnicodeScript::Arabic);
    pub(super) const HAN: Writing = Writing(UnicodeScript::Han);
    pub(super) const HANGUL: Writing = Writing(UnicodeScript::Hangul);

    /// The script whose fonts have `character`. `None` for the digits and signs that all scripts share.
    pub(super) fn of(character: char) -> Option<Self> {
        match character {
            '\0'..='\x7F' => character.is_ascii_alphabetic().then_some(Writing::LATIN),
            // Unicode counts these marks as common, but Latin fonts lack them.
            '،' | '؛' | '؟' | 'ـ' => Some(Writing::ARABIC),
            '।' | '॥' => Some(Writing(UnicodeScript::Devanagari)),
            '\u{3001}'..='\u{303F}' | '・' | 'ー' | '\u{FF01}'..='\u{FF65}' => Some(Writing::HAN),
            _ => match CodePointMapData::<UnicodeScript>::new().get(character) {
                UnicodeScript::Common | UnicodeScript::Inherited | UnicodeScript::Unknown => None,
                UnicodeScript::Hiragana | UnicodeScript::Katakana | UnicodeScript::Bopomofo => {
                    Some(Writing::HAN)
                }
                script => Some(Writing(script)),
            },
        }
    }

    /// The script of the first letter of `text`.
    pub(super) fn of_text(text: &str) -> Option<Self> {
        text.chars().find_map(Writing::of)
    }

    pub(super) fn of_language(language: Language) -> Self {
        match language.script_code() {
            "Latn" => Writing::LATIN,
            "Hans" | "Hant" | "Jpan" => Writing::HAN,
            "Kore" => Writing::HANGUL,
            code => PropertyParser::<UnicodeScript>::new().get_strict(code).map_or(Writing::LATIN, Writing),
        }
    }

    /// The languages that are written in it, the most used first.
    pub(super) fn languages(self) -> impl Iterator<Item = Language> {
        Language::all().filter(move |&language| Writing::of_language(language) == self)
    }

    /// Whether text in `other` is at home in this script, as Chinese characters are in Korean.
    pub(super) fn includes(self, other: Writing) -> bool {
        self == other || (self == Writing::HANGUL && other == Writing::HAN)
    }

    /// Whether the fonts for this script can be trusted to have the letters A to Z.
    pub(super) fn fonts_have_ascii(self) -> bool {
        [Writing::LATIN, Writing::CYRILLIC, Writing::HAN, Writing::HANGUL].contains(&self)
    }

    /// A letter that any font for this script has.
    pub(super) fn sample(self) -> char {
        match self {
            Writing::LATIN => 'a',
            Writing::GREEK => 'α',
            Writing::CYRILLIC => 'а',
            Writing::ARABIC => 'ا',
            Writing::HAN => '一',
            Writing::HANGUL => '가',
            // The first few letters of a block are often rare ones.
            _ => (ScriptWithExtensions::new().get_script_extensions_ranges(self.0).flatten())
                .filter_map(char::from_u32)
                .filter(|&it| it.is_alphabetic() && !crate::tex::is_mark(it) && Writing::of(it) == Some(self))
                .nth(2)
                .unwrap_or('a'),
        }
    }

    pub(super) fn is_right_to_left(self) -> bool {
        RIGHT_TO_LEFT.contains(&self.0)
    }
}

/// Unicode's name for the script of the first letter of `text`. Kana count as `Han`.
pub(crate) fn script_name(text: &str) -> Option<&'static str> {
    icu_properties::PropertyNamesLong::<UnicodeScript>::new().get(Writing::of_text(text)?.0)
}

/// Whether all the letters of `text` are Latin. This is quick for text that is mostly ASCII.
pub(super) fn is_all_latin(text: &str) -> bool {
    beyond_ascii(text).all(|character| Writing::of(character).is_none_or(|it| it == Writing::LATIN))
}

/// The characters of `text` that are not ASCII.
pub(super) fn beyond_ascii(mut text: &str) -> impl Iterator<Item = char> {
    const NOT_ASCII: ByteSet = ByteSet::new(b"", &[BEYOND_ASCII]);
    std::iter::from_fn(move || {
        let mut characters = text[NOT_ASCII.find(text)?..].chars();
        let found = characters.next();
        text = characters.as_str();
        found
    })
}

#[cfg(test)]
mod tests {
    use icu_properties::props::BidiClass;

    use super::*;

    #[test]
    fn each_language_has_its_script_and_direction() {
        for language in Language::all() {
            let (writing, code) = (Writing::of_language(language), language.script_code());
            assert_eq!(writing == Writing::LATIN, code == "Latn", "{code}");
            assert_eq!(Writing::of(writing.sample()), Some(writing), "{code}");
            let class = CodePointMapData::<BidiClass>::new().get(writing.sample());
            let is_so_in_unicode = matches!(class, BidiClass::RightToLeft | BidiClass::ArabicLetter);
            assert_eq!(writing.is_right_to_left(), is_so_in_unicode, "{code}");
        }
    }
}
