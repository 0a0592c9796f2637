//! Reads one character from its TeX spelling.

use icu_normalizer::ComposingNormalizerBorrowed;
use smallvec::SmallVec;

use super::commands::{Meaning, meaning};
use super::token::{is_word, split_command};

/// More accents than any letter bears.
const MOST_ACCENTS: usize = 4;

/// Reads the letter or sign that the command at the start of `source` spells (`\"u`, `\v{c}`, `\AA{}`,
/// `\'{\^e}`, `\&`), appends it to `out` composed, and gives the length read. As in TeX, that includes the
/// spaces after a command made of letters. For any other command it gives `None` and appends nothing.
pub(crate) fn read_character(source: &str, out: &mut String) -> Option<usize> {
    let mut characters = SmallVec::new();
    let rest = read_command(source, &mut characters, 0)?;
    match characters[..] {
        [single] => out.push(single),
        _ => out.extend(ComposingNormalizerBorrowed::new_nfc().normalize_iter(characters.into_iter())),
    }
    Some(source.len() - rest.len())
}

/// A letter followed by its combining marks, the innermost first.
type Characters = SmallVec<[char; 8]>;

/// Reads a command under `depth` accents, and returns the text after it.
fn read_command<'a>(source: &'a str, out: &mut Characters, depth: usize) -> Option<&'a str> {
    let (name, rest) = split_command(source);
    match meaning(name)? {
        Meaning::Accent(mark) => {
            let after = read_accented(rest.trim_start_matches(' '), mark, out, depth)?;
            // Documents often define `\C` or `\G` for themselves.
            let is_accent = match name {
                "C" | "U" | "f" => !out[0].is_ascii(),
                "G" | "h" => rest.starts_with(['{', '\\']),
                _ => true,
            };
            return is_accent.then_some(after);
        }
        Meaning::Letter(letter) => out.push(letter),
        Meaning::TextSign(sign) if depth == 0 => out.push(sign),
        // `\textmu` is the micro sign when it stands alone, but the Greek letter under an accent.
        Meaning::TextSign('µ') => out.push('μ'),
        _ => return None,
    }
    if !is_word(name) {
        return Some(rest);
    }
    Some(rest.strip_prefix("{}").unwrap_or_else(|| rest.trim_start_matches(' ')))
}

/// Reads the argument of an accent, puts `mark` on it, and returns the text after it.
fn read_accented<'a>(source: &'a str, mark: char, out: &mut Characters, depth: usize) -> Option<&'a str> {
    if depth >= MOST_ACCENTS {
        return None;
    }
    let inside = source.trim_start_matches(['{', ' ']);
    let braces = source[..source.len() - inside.len()].matches('{').count();
    let mut rest = read_base_letter(inside, out, depth)?;
    out.push(mark);
    // `\t{oo}` ties two letters, and `\"{uber}` is a common slip for `\"{u}ber`.
    if braces > 0 {
        let after = rest.trim_start_matches(char::is_alphabetic);
        out.extend(rest[..rest.len() - after.len()].chars());
        rest = after;
    }
    (0..braces).try_fold(rest, |rest, _| rest.strip_prefix('}'))
}

/// Reads the letter under an accent, which may be a command itself, and returns the text after it.
fn read_base_letter<'a>(source: &'a str, out: &mut Characters, depth: usize) -> Option<&'a str> {
    let first = source.chars().next()?;
    if first != '\\' {
        out.push(Some(first).filter(|letter| letter.is_alphabetic())?);
        return Some(&source[first.len_utf8()..]);
    }
    let rest = read_command(source, out, depth + 1)?;
    // An accent takes the place of the dot.
    match out[0] {
        'ı' => out[0] = 'i',
        'ȷ' => out[0] = 'j',
        _ => {}
    }
    Some(rest)
}

/// The character that TeX's fonts make of the signs at the start of `source`, and their length.
pub(crate) fn read_ligature(source: &str) -> Option<(char, usize)> {
    Some(match source.as_bytes() {
        [b'~', ..] => ('\u{A0}', 1),
        [b'-', b'-', b'-', ..] => ('—', 3),
        [b'-', b'-', ..] => ('–', 2),
        [b'`', b'`', ..] => ('“', 2),
        [b'`', ..] => ('‘', 1),
        [b'\'', b'\'', ..] => ('”', 2),
        [b'!', b'`', ..] => ('¡', 2),
        [b'?', b'`', ..] => ('¿', 2),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(source: &str) -> Option<String> {
        let mut out = String::new();
        let length = read_character(source, &mut out)?;
        Some(format!("{out}|{}", &source[length..]))
    }

    #[test]
    fn every_spelling_of_a_letter_is_read() {
        for (source, expected) in [
            (r#"\"uber"#, "ü|ber"),
            (r#"\"{u}ber"#, "ü|ber"),
            (r#"\" {{u}} x"#, "ü| x"),
            (r"\v ca", "č|a"),
            (r"\c{C}a", "Ç|a"),
            (r"\AA{} x", "Å| x"),
            (r"\AA ngstr", "Å|ngstr"),
            (r"\'\i a", "í|a"),
            (r"\'{\i}a", "í|a"),
            (r"\'{\^e}t", "ế|t"),
            (r"\d{\^{e}}t", "ệ|t"),
            (r"\'\ae", "ǽ|"),
            (r"\=P", "P\u{304}|"),
            (r"\t{oo}", "o\u{361}o|"),
            (r"\CYRZH\cyru", r"Ж|\cyru"),
            (r"\U\cyri", "й|"),
            (r"\'\textalpha", "ά|"),
            (r"\textOmega", "Ω|"),
            (r"\& x", "&| x"),
        ] {
            assert_eq!(read(source).as_deref(), Some(expected), "{source}");
        }
    }

    #[test]
    fn other_commands_are_left() {
        for source in [
            r"\TeX",
            r"\~{}",
            r"\'",
            "\\",
            r"\vc",
            r"\C is",
            r"\G is",
            r"\'{e",
            r"\^2",
            r"\$",
            r"\'\'\'\'\'e",
            r"\'\&",
        ] {
            assert_eq!(read(source), None, "{source}");
        }
    }
}
