//! How pdfLaTeX can set the characters that a document may have loaded no font for.

use icu_normalizer::DecomposingNormalizerBorrowed;

use crate::lang::Script;
use crate::output::scripts;
use crate::tex;

/// Characters that LaTeX knows, but not in its default font encoding.
const T1_ONLY: &str = "ĄąĘęĮįŲųǪǫÐðÞþĐđŊŋ«»‹›„‚";

/// Runs of letters in the AMS Cyrillic fonts, which every TeX installation has, by their first slots.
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

const COMMON_ACCENTS: &str =
    "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30A}\u{30B}\u{30C}\u{323}\u{327}\u{331}";

pub(super) struct StandIn {
    /// The font encoding that has the character, if the document has declared it. Empty for none.
    pub(super) encoding: &'static str,
    /// What to set where LaTeX does not know the character.
    pub(super) tex: String,
}

/// Whether every LaTeX document can set `character`.
pub(super) fn is_always_known(character: char) -> bool {
    let is_common =
        matches!(character, '\0'..='ž' | 'Ș'..='ț' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' | '€');
    is_common && !T1_ONLY.contains(character) && !"ĦħĸĿŀŉŦŧ".contains(character)
}

pub(super) fn stand_in(character: char) -> Option<StandIn> {
    if T1_ONLY.contains(character) {
        return Some(StandIn { encoding: "T1", tex: "?".into() });
    }
    let encoding = match Script::of(character) {
        Some(Script::Cyrillic) => "T2A",
        Some(Script::Greek) => "LGR",
        _ => "",
    };
    Some(StandIn { encoding, tex: whole(character).or_else(|| by_parts(character))? })
}

fn whole(character: char) -> Option<String> {
    let position = |letters: &str| letters.chars().position(|letter| letter == character);
    if let Some(slot) = AMS_CYRILLIC.iter().find_map(|(first, letters)| Some(first + position(letters)?)) {
        Some(format!("\\polybib@cyrillic{{{slot}}}"))
    } else if let Some(at) = position(GREEK_AS_LATIN[0]) {
        Some(GREEK_AS_LATIN[1][at..=at].into())
    } else if let Some((operator, base)) = scripts::script_source(character) {
        Some(format!("\\text{}script{{{base}}}", if operator == '^' { "super" } else { "sub" }))
    } else if character == '−' {
        Some("\\ensuremath{-}".into())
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

/// A letter as its base under those of its accents that every font encoding has.
fn by_parts(character: char) -> Option<String> {
    let mut parts = DecomposingNormalizerBorrowed::new_nfd().normalize_iter(std::iter::once(character));
    let base = parts.next().filter(|&base| base != character)?;
    let marks: String = parts.filter(|&mark| COMMON_ACCENTS.contains(mark)).collect();
    if base.is_ascii_alphabetic() {
        return Some(tex::spelling(&format!("{base}{marks}")).unwrap_or(base.into()));
    }
    // An accent can only go over a letter of another font by being set first, over nothing.
    let accent = tex::spelling(&format!("x{marks}")).map(|tex| format!("\\rlap{}", tex.replace('x', "\\ ")));
    Some(accent.unwrap_or_default() + &whole(base)?)
}

/// Puts a combining mark on the letter that `out` ends with. pdfLaTeX takes no such mark as a character.
pub(super) fn put_accent(mark: char, out: &mut String) {
    let letter =
        out.chars().next_back().filter(|letter| letter.is_alphabetic() && COMMON_ACCENTS.contains(mark));
    let Some((letter, accented)) = letter.zip(tex::spelling(&format!("x{mark}"))) else {
        return out.push(mark);
    };
    out.pop();
    out.push_str(&accented.replace('x', letter.encode_utf8(&mut [0; 4])));
}

/// A label that can be measured before any stand-in is defined.
pub(super) fn measurable(label: &str) -> String {
    let like = |character: char| if character.is_lowercase() { 'n' } else { 'M' };
    label
        .chars()
        .map(|character| if is_always_known(character) { character } else { like(character) })
        .collect()
}
