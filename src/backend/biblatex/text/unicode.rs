//! Normal forms, and the classes of characters that Perl's patterns name.

use std::borrow::Cow;

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use icu_properties::props::{Dash, GeneralCategory, GeneralCategoryGroup};
use icu_properties::{CodePointMapData, CodePointSetData};

use crate::tex::is_mark;

/// Follows a sign such as `$` that was typed as a command, so that `repair` can tell it from TeX's own `$`.
/// It is invisible, and has no weight in sorting.
pub(super) const TYPED_AS_COMMAND: char = '\u{2063}';

pub(crate) fn decompose(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { DecomposingNormalizerBorrowed::new_nfd().normalize(text) }
}

pub(crate) fn compose(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { ComposingNormalizerBorrowed::new_nfc().normalize(text) }
}

pub(crate) fn category(character: char) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get(character)
}

/// `\pL`.
pub(crate) fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || (!character.is_ascii() && GeneralCategoryGroup::Letter.contains(category(character)))
}

/// `\w`.
pub(crate) fn is_word(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || character == '_';
    }
    character.is_alphabetic() || is_mark(character) || category(character) == GeneralCategory::DecimalNumber
}

/// `\p{Dash}`, which has the minus sign too.
pub(crate) fn is_dash(character: char) -> bool {
    character == '-' || (!character.is_ascii() && CodePointSetData::new::<Dash>().contains(character))
}

/// The characters of decomposed `text` as a reader counts them: each with its marks, and a Korean syllable whole.
///
/// Today's Unicode would also join the consonants of an Indic conjunct. biber does not.
pub(crate) fn clusters(mut text: &str) -> impl Iterator<Item = &str> {
    let continues =
        |next: char| is_mark(next) || matches!(next, '\u{1160}'..='\u{11FF}' | '\u{200C}' | '\u{200D}');
    std::iter::from_fn(move || {
        let first = text.chars().next()?.len_utf8();
        let (cluster, rest) = text.split_at(text.len() - text[first..].trim_start_matches(continues).len());
        text = rest;
        Some(cluster)
    })
}
