//! Checks an ISBN, and writes it in the form that `--isbn13` and its kin ask for.

use isbn::{Isbn, Isbn10, Isbn13};

use crate::backend::biblatex::settings::Settings;

/// `None` unless the digits of `text` are an ISBN with the right check digit. Other characters do not count.
pub(crate) fn parse_isbn(text: &str) -> Option<Isbn> {
    let digits: String =
        text.matches(|sign: char| sign.is_ascii_digit() || matches!(sign, 'x' | 'X')).collect();
    digits.to_uppercase().parse().ok().filter(|_| matches!(digits.len(), 10 | 13))
}

/// `None` if the settings leave it as it was typed.
pub(super) fn rewritten(isbn: Isbn, settings: &Settings) -> Option<String> {
    let isbn = match (isbn, settings.isbn_length) {
        (Isbn::_10(short), Some(13)) => Isbn::_13(Isbn13::from(short)),
        (Isbn::_13(long), Some(10)) => Isbn10::try_from(long).map_or(Isbn::_13(long), Isbn::_10),
        (isbn, _) => isbn,
    };
    let hyphenated =
        || isbn.hyphenate().ok().filter(|_| settings.hyphenates_isbn).map(|text| text.to_string());
    hyphenated().or_else(|| settings.isbn_length.map(|_| isbn.to_string()))
}
