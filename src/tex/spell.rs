//! A character's TeX spelling, and the letters under its accents.

use icu_normalizer::DecomposingNormalizerBorrowed;
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use super::characters::{ACCENTS, CYRILLIC, GREEK, LATIN, MATH_SIGNS, TEXT_SIGNS, command_for};
use crate::lang::Script;

/// Whether `character` is a combining mark, which belongs to the letter before it.
pub(crate) fn is_mark(character: char) -> bool {
    character >= '\u{300}'
        && GeneralCategoryGroup::Mark.contains(CodePointMapData::<GeneralCategory>::new().get(character))
}

fn decomposed(characters: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    DecomposingNormalizerBorrowed::new_nfd().normalize_iter(characters)
}

/// How to write a character beyond ASCII, with any combining marks after it, in ASCII: `{\'E}`, `{\v{c}}`,
/// `{\ss}`, `{\CYRZH}`, `{\textendash}`, `{\ensuremath{\leq}}`. `None` if LaTeX has no command for it.
pub(crate) fn spelling(character: &str) -> Option<String> {
    let mut characters = character.chars();
    if let (Some(single), None) = (characters.next(), characters.next())
        && let Some(command) = letter_command(single).or_else(|| sign_command(single))
    {
        return Some(format!("{{{command}}}"));
    }
    let mut parts = decomposed(character.chars());
    let base = parts.next()?;
    let mut spelled = if base.is_ascii_alphabetic() { base.to_string() } else { letter_command(base)? };
    for mark in parts {
        let accent = command_for(ACCENTS, mark)?;
        let is_below = matches!(accent, "c" | "k" | "d" | "b") || accent.len() > 1;
        if matches!(spelled.as_str(), "i" | "j") && !is_below {
            spelled.insert(0, '\\');
        }
        let needs_braces = spelled.len() > 1 || accent.starts_with(char::is_alphabetic);
        spelled =
            if needs_braces { format!("\\{accent}{{{spelled}}}") } else { format!("\\{accent}{spelled}") };
    }
    spelled.starts_with('\\').then(|| format!("{{{spelled}}}"))
}

fn letter_command(letter: char) -> Option<String> {
    if let Some(name) = command_for(LATIN, letter) {
        return Some(format!("\\{name}"));
    }
    let lower = letter.to_lowercase().next()?;
    if let Some(name) = command_for(CYRILLIC, lower) {
        let command = format!("\\cyr{name}");
        return Some(if lower == letter { command } else { command.to_ascii_uppercase() });
    }
    let (initial, rest) = command_for(GREEK, lower)?.split_at(1);
    let initial = if lower == letter { initial.to_owned() } else { initial.to_ascii_uppercase() };
    Some(format!("\\text{initial}{rest}"))
}

/// The name of the command that gives `sign` in a formula: `leq`, `alpha`, `Omega`.
pub(crate) fn math_command(sign: char) -> Option<String> {
    let greek = || Some(letter_command(sign)?.strip_prefix("\\text")?.to_owned());
    let is_greek = Script::of(sign) == Some(Script::Greek);
    if is_greek { greek() } else { command_for(MATH_SIGNS, sign).map(str::to_owned) }
}

fn sign_command(sign: char) -> Option<String> {
    match command_for(TEXT_SIGNS, sign) {
        Some(name) => Some(format!("\\{name}")),
        None => command_for(MATH_SIGNS, sign).map(|name| format!("\\ensuremath{{\\{name}}}")),
    }
}

/// A letter without its accents, as BibTeX's `purify$` leaves it: `E` of `É`, `L` of `Ł`, `ss` of `ß`, `α` of `ά`.
/// Letters of other scripts stay whole, since `й` is no `и` with an accent to its readers.
pub(crate) fn base_letters(letter: char) -> impl Iterator<Item = char> {
    let has_accents = !letter.is_ascii() && matches!(Script::of(letter), Some(Script::Latin | Script::Greek));
    let base =
        if has_accents { decomposed(std::iter::once(letter)).next().unwrap_or(letter) } else { letter };
    let letters = match base {
        'ð' | 'đ' => Some("d"),
        'Ð' | 'Đ' => Some("D"),
        'ħ' => Some("h"),
        'Ħ' => Some("H"),
        'ə' => Some("e"),
        'Ə' => Some("E"),
        _ if has_accents => command_for(LATIN, base),
        _ => None,
    };
    letters.unwrap_or_default().chars().chain(letters.is_none().then_some(base))
}

#[cfg(test)]
mod tests {
    use icu_normalizer::ComposingNormalizerBorrowed;

    use super::*;
    use crate::tex::read::plain_text;

    #[test]
    fn letters_are_spelled_as_bibtex_wants_them() {
        for (character, expected) in [
            ("É", r"{\'E}"),
            ("E\u{301}", r"{\'E}"),
            ("č", r"{\v{c}}"),
            ("í", r"{\'{\i}}"),
            ("į", r"{\k{i}}"),
            ("å", r"{\aa}"),
            ("ế", r"{\'{\^e}}"),
            ("Й", r"{\CYRISHRT}"),
            ("Ω", r"{\textOmega}"),
            ("–", r"{\textendash}"),
        ] {
            assert_eq!(spelling(character).as_deref(), Some(expected));
        }
        assert_eq!([spelling("张"), spelling("a"), spelling("")], [None, None, None]);
    }

    #[test]
    fn every_spelling_reads_back() {
        let nfc = ComposingNormalizerBorrowed::new_nfc();
        let mut spelled = 0;
        // `\textmu` is the micro sign too, and the capital theta symbol is spelled as theta.
        for character in ('\u{A0}'..'\u{2800}').filter(|it| !"μϴ".contains(*it)).map(String::from) {
            if let Some(source) = spelling(&character) {
                assert!(source.is_ascii());
                assert_eq!(nfc.normalize(&plain_text(&source)), nfc.normalize(&character), "{source}");
                spelled += 1;
            }
        }
        assert!(spelled > 900, "{spelled}");
    }

    #[test]
    fn base_letters_are_those_of_purify() {
        let purified: String = "ÉŁßåØæŒıđǿếάй张-".chars().flat_map(base_letters).collect();
        assert_eq!(purified, "ELssaOaeOEidoeαй张-");
    }
}
