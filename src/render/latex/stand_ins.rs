//! How LaTeX can set the characters that a document may have loaded no font for.

use icu_normalizer::DecomposingNormalizerBorrowed;

use crate::lang::Script;
use crate::tex;

/// Characters that LaTeX knows, but not in its default font encoding.
const T1_ONLY: &str = "ĄąĘęĮįŲųǪǫÐðÞþĐđŊŋ«»‹›„‚";

/// Runs of letters in the AMS Cyrillic fonts, which every TeX installation has, each with the slot of its first letter.
const AMS_CYRILLIC: [(usize, &str); 9] = [
    (0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя"),
    (35, "Ѣ"),
    (43, "ѣ"),
    (65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"),
    (94, "ЬЪ"),
    (97, "абцдефгхијклмнопчрстувщшыз"),
    (126, "ьъ"),
    (71, "Ґ"),
    (103, "ґ"),
];

/// The Greek letters that TeX's mathematics takes from the Latin alphabet, and those Latin letters.
const GREEK_AS_LATIN: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"];

/// The accents that every font encoding has.
const ACCENTS_ABOVE: &str = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30A}\u{30B}\u{30C}";
const ACCENTS_BELOW: &str = "\u{323}\u{326}\u{327}\u{331}";

/// Two marks of Vietnamese, which only its own font encoding has.
const HOOK: char = '\u{309}';
const HORN: char = '\u{31B}';

/// Signs that LaTeX has no text command for, and marks that take no room.
const SIGNS: [(&str, &str); 7] = [
    ("−", "\\ensuremath{-}"),
    ("′ʹ", "\\ensuremath{'}"),
    ("″ʺ", "\\ensuremath{''}"),
    ("ʻʽʿ", "`"),
    ("ʼʾ", "'"),
    ("⁄∕", "/"),
    (
        "\u{200C}\u{200D}\u{200E}\u{200F}\u{202A}\u{202B}\u{202C}\u{202D}\u{202E}\
         \u{2061}\u{2062}\u{2063}\u{2066}\u{2067}\u{2068}\u{2069}\u{FE0E}\u{FE0F}",
        "",
    ),
];

pub(super) struct StandIn {
    /// The font encoding that has the character, if the document has declared it. Empty for none.
    pub(super) encoding: &'static str,
    /// The character's command in that encoding. Empty if it has none that polybib knows.
    pub(super) command: String,
    /// What to set where LaTeX does not know the character.
    pub(super) tex: String,
}

/// Whether every document can set `character` under pdfLaTeX.
pub(super) fn is_always_known(character: char) -> bool {
    let is_common =
        matches!(character, '\0'..='ž' | 'Ș'..='ț' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' | '€');
    is_common && !T1_ONLY.contains(character) && !"ĦħĸĿŀŉŦŧ".contains(character)
}

/// Whether `character` has the same number in T1 as in Unicode, which is all that XeTeX and LuaTeX go by.
pub(super) fn is_same_in_t1(character: char) -> bool {
    matches!(character, '\0'..='\x7F' | 'À'..='þ') && !"×ß÷".contains(character)
}

/// The font encoding that LaTeX needs for `character`. Empty if any will do, or none.
fn font_encoding(character: char) -> &'static str {
    match Script::of(character) {
        _ if T1_ONLY.contains(character) || "Ħħ".contains(character) => "T1",
        _ if matches!(character, 'Ơ' | 'ơ' | 'Ư' | 'ư' | 'Ạ'..='ỹ') => "T5",
        Some(Script::Cyrillic) => "T2A",
        Some(Script::Greek) => "LGR",
        _ => "",
    }
}

pub(super) fn has_own_encoding(character: char) -> bool {
    !font_encoding(character).is_empty()
}

pub(super) fn stand_in(character: char) -> Option<StandIn> {
    let encoding = font_encoding(character);
    let spelling = || tex::spelling(character.encode_utf8(&mut [0; 4]));
    // T5 cannot put one accent command on another.
    let command = spelling().filter(|_| !matches!(encoding, "" | "T5")).unwrap_or_default();
    let tex = if T1_ONLY.contains(character) {
        Some("?".into())
    } else {
        as_one_sign(character)
            .or_else(|| spelling().filter(|_| encoding.is_empty() && is_in_every_encoding(character)))
            .or_else(|| as_base_and_accents(character))
            .or_else(|| as_similar_letters(character))
    };
    let tex = tex.or_else(|| (!encoding.is_empty()).then(|| "\\polybib@lacking".into()))?;
    Some(StandIn { encoding, command, tex })
}

/// Whether `character` has a command that needs no package.
fn is_in_every_encoding(character: char) -> bool {
    is_always_known(character) || !character.is_alphabetic()
}

/// How a character is written where the document's encoding lacks it.
const LETTER: &str = "\\polybibletter{";

/// Appends a character that the document's encoding lacks. One that is left as it is will be spelt in TeX.
pub(super) fn put_letter(character: char, out: &mut String) {
    if is_always_known(character) || stand_in(character).is_none() {
        return out.push(character);
    }
    out.push_str(&format!("{LETTER}{}}}", u32::from(character)));
}

/// The character that [`put_letter`] has written at the start of `source`, if it has written one there.
pub(super) fn letter_put(source: &str) -> Option<char> {
    char::from_u32(source.strip_prefix(LETTER)?.split('}').next()?.parse().ok()?)
}

/// A stand-in that is one sign of the fonts that every TeX installation has.
fn as_one_sign(character: char) -> Option<String> {
    let position = |letters: &str| letters.chars().position(|letter| letter == character);
    if let Some(slot) = AMS_CYRILLIC.iter().find_map(|(first, letters)| Some(first + position(letters)?)) {
        Some(format!("\\polybib@cyrillic{{{slot}}}"))
    } else if let Some(at) = position(GREEK_AS_LATIN[0]) {
        Some(GREEK_AS_LATIN[1][at..=at].into())
    } else if let Some((operator, base)) = tex::script_source(character) {
        Some(format!("\\text{}script{{{base}}}", if operator == '^' { "super" } else { "sub" }))
    } else if let Some((_, tex)) = SIGNS.iter().find(|row| row.0.contains(character)) {
        Some((*tex).into())
    } else {
        let spelling = tex::spelling(character.encode_utf8(&mut [0; 4]))?;
        match spelling.strip_prefix("{\\text").filter(|_| Script::of(character) == Some(Script::Greek)) {
            Some("finalsigma}" | "varsigma}") => Some("\\ensuremath{\\varsigma}".into()),
            Some(name) => {
                matches!(character, 'Α'..='Ω' | 'α'..='ω').then(|| format!("\\ensuremath{{\\{name}"))
            }
            None => spelling.starts_with("{\\ensuremath").then_some(spelling),
        }
    }
}

/// A letter as its base letter, with only those of its accents that can be drawn in any font.
fn as_base_and_accents(character: char) -> Option<String> {
    let mut parts = DecomposingNormalizerBorrowed::new_nfd().normalize_iter(std::iter::once(character));
    let base = parts.next().filter(|&base| base != character)?;
    let marks: String = parts.collect();
    if base.is_ascii_alphabetic() {
        return Some(drawn(base, &marks));
    }
    let marks: String = marks.chars().filter(|&mark| is_common_accent(mark)).collect();
    // An accent can only go over a letter of another font by being set first, over nothing.
    let accent = tex::spelling(&format!("x{marks}")).map(|tex| format!("\\rlap{}", tex.replace('x', "\\ ")));
    Some(accent.unwrap_or_default() + &as_one_sign(base)?)
}

/// The plain letters that a form such as `ℝ`, `Ⅱ` or `ħ` is made of.
fn as_similar_letters(character: char) -> Option<String> {
    let parts = DecomposingNormalizerBorrowed::new_nfkd().normalize_iter(std::iter::once(character));
    let letters: String = parts.flat_map(tex::base_letters).collect();
    // The full-width forms belong to fonts for Chinese and Japanese, if the document has any.
    let is_wide = ('\u{3000}'..='\u{FFEF}').contains(&character);
    (!is_wide && letters.bytes().all(|byte| byte.is_ascii_alphanumeric())).then_some(letters)
}

fn is_common_accent(mark: char) -> bool {
    ACCENTS_ABOVE.contains(mark) || ACCENTS_BELOW.contains(mark)
}

/// The command for a combining mark, on `letter`.
fn accented(mark: char, letter: &str) -> String {
    let spelling = tex::spelling(&format!("x{mark}")).unwrap_or_default();
    let name =
        spelling.strip_prefix('{').filter(|it| it.starts_with('\\')).map_or("relax", tex::command_name);
    if letter.len() == 1 && !tex::is_word(name) {
        format!("\\{name}{letter}")
    } else {
        format!("\\{name}{{{letter}}}")
    }
}

/// `base` as it stands under an accent: `i` and `j` lose their dots.
fn dotless(base: char) -> String {
    match base {
        'i' | 'ı' => "\\i".into(),
        'j' | 'ȷ' => "\\j".into(),
        _ => base.into(),
    }
}

/// A letter with any number of marks. TeX centres an accent only over a bare letter, so a second one is
/// placed by hand.
fn drawn(base: char, marks: &str) -> String {
    let mut above = marks.chars().filter(|&mark| mark == HOOK || ACCENTS_ABOVE.contains(mark)).peekable();
    let mut letter = if above.peek().is_some() { dotless(base) } else { base.into() };
    for (index, mark) in above.enumerate() {
        letter = match mark {
            HOOK => format!("\\polybib@over\\polybib@hook{{{letter}}}"),
            _ if index == 0 => accented(mark, &letter),
            _ => format!("\\polybib@over{{{}}}{{{letter}}}", accented(mark, "")),
        };
    }
    let below = marks.chars().filter(|&mark| ACCENTS_BELOW.contains(mark));
    letter = below.fold(letter, |letter, mark| accented(mark, &letter));
    if marks.contains(HORN) { format!("\\polybib@horn{{{base}}}{{{letter}}}") } else { letter }
}

/// A letter with combining marks, which pdfLaTeX does not take as characters, in accent commands. `None` if some
/// font encoding lacks one of them.
pub(super) fn with_accents(base: char, marks: &str) -> Option<String> {
    if !marks.chars().all(is_common_accent) {
        return None;
    }
    let (above, below): (Vec<_>, Vec<_>) = marks.chars().partition(|&mark| ACCENTS_ABOVE.contains(mark));
    let letter = if above.is_empty() { base.into() } else { dotless(base) };
    let letter = above.into_iter().chain(below).fold(letter, |letter, mark| accented(mark, &letter));
    Some(format!("{{{letter}}}"))
}

/// A label that can be measured before any stand-in is defined.
pub(super) fn measurable(label: &str) -> String {
    let like = |character: char| if character.is_lowercase() { 'n' } else { 'M' };
    label
        .chars()
        .map(|character| if is_always_known(character) { character } else { like(character) })
        .collect()
}
