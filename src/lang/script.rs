//! Writing systems, as far as fonts, names and sorting tell them apart.

use icu_properties::{CodePointMapData, props};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Script {
    Latin,
    Cyrillic,
    Greek,
    /// Chinese characters, kana and bopomofo.
    Han,
    Hangul,
    Other,
}

impl Script {
    /// From an ISO 15924 code.
    pub(super) fn from_code(code: &str) -> Self {
        match code {
            "Latn" => Script::Latin,
            "Cyrl" => Script::Cyrillic,
            "Grek" => Script::Greek,
            "Hans" | "Hant" | "Jpan" => Script::Han,
            "Kore" => Script::Hangul,
            _ => Script::Other,
        }
    }

    /// `None` for what all scripts share: digits, punctuation, combining marks.
    pub(crate) fn of(letter: char) -> Option<Self> {
        use props::Script as Unicode;
        if letter.is_ascii() {
            return letter.is_ascii_alphabetic().then_some(Script::Latin);
        }
        Some(match CodePointMapData::<Unicode>::new().get(letter) {
            Unicode::Common | Unicode::Inherited | Unicode::Unknown => return None,
            Unicode::Latin => Script::Latin,
            Unicode::Cyrillic => Script::Cyrillic,
            Unicode::Greek => Script::Greek,
            Unicode::Han | Unicode::Hiragana | Unicode::Katakana | Unicode::Bopomofo => Script::Han,
            Unicode::Hangul => Script::Hangul,
            _ => Script::Other,
        })
    }

    /// The script of the first letter.
    pub(crate) fn of_text(text: &str) -> Option<Self> {
        text.chars().find_map(Script::of)
    }
}
