//! How pdfLaTeX can set the characters that a document may have loaded no font for.

use icu_normalizer::DecomposingNormalizerBorrowed;

use crate::lang::Script;
use crate::output::symbols;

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
    } else if let Some((operator, base)) = symbols::script_source(character) {
        Some(format!("\\text{}script{{{base}}}", if operator == '^' { "super" } else { "sub" }))
    } else if character == '−' {
        Some("\\ensuremath{-}".into())
    } else {
        symbols::symbol_name(character).map(|name| format!("\\ensuremath{{\\{name}}}"))
    }
}

/// A letter as its base under those of its accents that LaTeX has.
fn by_parts(character: char) -> Option<String> {
    let mut parts = DecomposingNormalizerBorrowed::new_nfd().normalize_iter(std::iter::once(character));
    let base = parts.next().filter(|&base| base != character)?;
    let marks = parts.filter(|&mark| mark != '\u{328}').filter_map(symbols::accent_name);
    if base.is_ascii_alphabetic() {
        return Some(marks.fold(base.into(), |tex, accent| format!("\\{accent}{{{tex}}}")));
    }
    // An accent can only go over a letter of another font by being set first, with no width.
    let base = whole(base)?;
    Some(marks.map(|accent| format!("\\rlap{{\\{accent}{{}}}}")).chain([base]).collect())
}

/// Puts a combining mark on the letter that `out` ends with. pdfLaTeX takes no such mark as a character.
pub(super) fn put_accent(mark: char, out: &mut String) {
    match (symbols::accent_name(mark), out.chars().next_back()) {
        (Some(accent), Some(letter)) if letter.is_alphabetic() => {
            out.pop();
            out.push_str(&format!("{{\\{accent}{{{letter}}}}}"));
        }
        _ => out.push(mark),
    }
}

/// A label that can be measured before any stand-in is defined.
pub(super) fn measurable(label: &str) -> String {
    let like = |character: char| if character.is_lowercase() { 'n' } else { 'M' };
    label
        .chars()
        .map(|character| if is_always_known(character) { character } else { like(character) })
        .collect()
}
