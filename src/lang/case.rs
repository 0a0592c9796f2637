//! Case mapping by language: Turkish dotless i, Greek accents and final sigma, Dutch IJ.

use std::borrow::Cow;

use icu_casemap::CaseMapper;
use icu_casemap::options::{TitlecaseOptions, TrailingCase};
use icu_locale_core::LanguageIdentifier;

use super::Language;

fn identifier(language: Language) -> LanguageIdentifier {
    language.root().tag().parse().unwrap_or(LanguageIdentifier::UNKNOWN)
}

/// Whether the quick ASCII case mapping gives the right result for `text`.
fn maps_as_ascii(text: &str, language: Language) -> bool {
    text.is_ascii() && !has_dotless_i(language)
}

/// Whether `I` is the capital of `ı`, and not of `i`.
pub(crate) fn has_dotless_i(language: Language) -> bool {
    matches!(language.root().tag(), "tr" | "az")
}

pub(crate) fn lowercase(text: &str, language: Language) -> Cow<'_, str> {
    if maps_as_ascii(text, language) {
        let has_capitals = text.bytes().any(|byte| byte.is_ascii_uppercase());
        if has_capitals { text.to_ascii_lowercase().into() } else { text.into() }
    } else if lowers_letter_by_letter(text, language) {
        text.to_lowercase().into()
    } else {
        CaseMapper::new().lowercase_to_string(text, &identifier(language))
    }
}

/// Whether the standard library, which is much quicker than ICU, lowers `text` as ICU does. It knows no language's
/// rules, and may follow another version of Unicode, but the letters up to Cyrillic's have long been settled.
fn lowers_letter_by_letter(text: &str, language: Language) -> bool {
    let is_settled = |character| matches!(character, '\0'..='ӿ' | '‐'..='…') && character != 'Σ';
    !has_dotless_i(language) && language.root().tag() != "lt" && text.chars().all(is_settled)
}

/// As [`lowercase`], but reuses the string if it is ASCII.
pub(crate) fn into_lowercase(mut text: String, language: Language) -> String {
    if !maps_as_ascii(&text, language) {
        return lowercase(&text, language).into_owned();
    }
    text.make_ascii_lowercase();
    text
}

pub(crate) fn uppercase(text: &str, language: Language) -> Cow<'_, str> {
    if maps_as_ascii(text, language) {
        return text.to_ascii_uppercase().into();
    }
    CaseMapper::new().uppercase_to_string(text, &identifier(language))
}

/// `text` with its first character as at the start of a sentence, and the rest unchanged.
pub(crate) fn capitalize(text: &str, language: Language) -> Cow<'_, str> {
    if !text.starts_with(char::is_lowercase) {
        return text.into();
    }
    // Of the ASCII letters, only `i` has rules of its own: in Dutch and Turkish.
    if text.is_ascii() && !text.starts_with('i') {
        let mut capitalized = text.to_owned();
        capitalized[..1].make_ascii_uppercase();
        return capitalized.into();
    }
    let mut options = TitlecaseOptions::default();
    options.trailing_case = Some(TrailingCase::Unchanged);
    CaseMapper::new().titlecase_segment_with_only_case_data_to_string(text, &identifier(language), options)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn language(tag: &str) -> Language {
        Language::find(tag).unwrap()
    }

    #[test]
    fn case_follows_the_language() {
        assert_eq!(lowercase("ISPARTA İli", language("tr")), "ısparta ili");
        assert_eq!(uppercase("izmir", language("tr")), "İZMİR");
        assert_eq!(uppercase("izmir", language("en")), "IZMIR");
        assert_eq!(uppercase("Οδός", language("el")), "ΟΔΟΣ");
        assert_eq!(lowercase("ΟΔΟΣ", language("el")), "οδος");
        assert_eq!(uppercase("Straße", language("de")), "STRASSE");
    }

    #[test]
    fn the_fast_path_lowers_as_icu_does() {
        let text: String =
            ('\0'..='…').filter(|it| lowers_letter_by_letter(&it.to_string(), Language::ENGLISH)).collect();
        assert!(text.contains("ÀÁ") && text.contains('Я'));
        for language in Language::all() {
            assert_eq!(
                lowercase(&text, language),
                CaseMapper::new().lowercase_to_string(&text, &identifier(language))
            );
        }
    }

    #[test]
    fn only_the_first_letter_is_capitalized() {
        assert_eq!(capitalize("état des USA", language("fr")), "État des USA");
        assert_eq!(capitalize("ijs", language("nl")), "IJs");
        assert_eq!(capitalize("ikinci", language("tr")), "İkinci");
        assert_eq!(capitalize("2nd", language("en")), "2nd");
    }
}
