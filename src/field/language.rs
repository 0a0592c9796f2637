//! An entry's language.

use crate::diagnostic::{Code, Diagnostic};
use crate::lang::Language;
use crate::tex;

/// The fields that name an entry's language, the one that counts first. `hyphenation` is biblatex's old `langid`.
pub(crate) const LANGUAGE_FIELDS: [&str; 3] = ["langid", "hyphenation", "language"];

/// How many words of the field are tried as the name of a language.
const MOST_WORDS: usize = 10;

/// The language that the value of one of those fields names. If it names several, the first counts.
pub(crate) fn entry_language(value: &str) -> Result<Language, Diagnostic> {
    if let Some(language) = Language::by_name(value) {
        return Ok(language);
    }
    let printed = tex::plain_text(value);
    let whole = printed.trim();
    let is_separator = |sign: char| !sign.is_alphanumeric() && !matches!(sign, '-' | '_');
    let words = || whole.split(is_separator).filter(|word| !word.is_empty()).take(MOST_WORDS);
    (Language::find_for_entry(whole))
        // biblatex's keys for the names of languages are `langgerman` and so on.
        .or_else(|| Language::by_name(whole.strip_prefix("lang")?))
        .or_else(|| words().find_map(Language::by_name))
        .or_else(|| Language::find_for_entry(words().next()?))
        .ok_or_else(|| {
            Diagnostic::warning(
                Code::BibUnknownLanguage,
                format!("`{whole}` is no known language; English is assumed"),
            )
            .with_hint("use a babel name such as `french`, or a tag such as `de-AT`")
            .with_nearest(whole, Language::names())
            .once()
        })
}
