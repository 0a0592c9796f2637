//! The transliterations that `\DeclareSortTranslit` can ask for.

use super::unicode::compose;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transliteration {
    IastToDevanagari,
    /// The system of the Library of Congress.
    RussianToAlaLc,
    /// The system of the American and British boards on geographical names.
    RussianToBgnPcgn,
}

const RUSSIAN: &str = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя";
const ALA_LC: &str = "a b v g d e ë zh z i ĭ k l m n o p r s t u f kh ts ch sh shch ″ y ′ ė iu ia";
const BGN_PCGN: &str = "a b v g d e ë zh z i y k l m n o p r s t u f kh ts ch sh shch ″ y ′ e yu ya";

/// Each vowel of IAST with its letter, and its sign after a consonant. Longer ones come first.
#[rustfmt::skip]
const VOWELS: [(&str, char, &str); 14] = [
    ("ai", 'ऐ', "ै"), ("au", 'औ', "ौ"), ("a", 'अ', ""), ("ā", 'आ', "ा"), ("i", 'इ', "ि"), ("ī", 'ई', "ी"),
    ("u", 'उ', "ु"), ("ū", 'ऊ', "ू"), ("ṛ", 'ऋ', "ृ"), ("ṝ", 'ॠ', "ॄ"), ("ḷ", 'ऌ', "ॢ"), ("ḹ", 'ॡ', "ॣ"),
    ("e", 'ए', "े"), ("o", 'ओ', "ो"),
];
/// The consonants of IAST with their letters. Longer ones come first.
const CONSONANTS: &str = "khख ghघ chछ jhझ ṭhठ ḍhढ thथ dhध phफ bhभ kक gग ṅङ cच jज ñञ ṭट ḍड ṇण tत dद nन pप bब mम \
    yय rर lल vव śश ṣष sस hह";
const VIRAMA: char = '्';

impl Transliteration {
    pub(crate) fn between(from: &str, to: &str) -> Option<Self> {
        match (&*from.to_lowercase(), &*to.to_lowercase()) {
            ("iast", "devanagari") => Some(Transliteration::IastToDevanagari),
            ("russian", "ala-lc") => Some(Transliteration::RussianToAlaLc),
            ("russian", "bgn/pcgn-standard") => Some(Transliteration::RussianToBgnPcgn),
            _ => None,
        }
    }

    pub(crate) fn apply(self, text: &str) -> String {
        match self {
            Transliteration::IastToDevanagari => devanagari(&compose(text).to_lowercase()),
            Transliteration::RussianToAlaLc => romanised(&compose(text), ALA_LC, false),
            Transliteration::RussianToBgnPcgn => romanised(&compose(text), BGN_PCGN, true),
        }
    }
}

/// `marks_y` asks for `ye` and `yë` at the start of a word and after a vowel, `й`, `ъ` or `ь`.
fn romanised(text: &str, table: &str, marks_y: bool) -> String {
    let (mut out, mut is_after_consonant) = (String::new(), false);
    for letter in text.chars() {
        let lower = letter.to_lowercase().next().unwrap_or(letter);
        match RUSSIAN.chars().zip(table.split(' ')).find(|(russian, _)| *russian == lower) {
            None => out.push(letter),
            Some((_, latin)) => {
                let has_y = marks_y && matches!(lower, 'е' | 'ё') && !is_after_consonant;
                let mut letters = has_y.then_some('y').into_iter().chain(latin.chars());
                if lower != letter {
                    out.extend(letters.next().into_iter().flat_map(char::to_uppercase));
                }
                out.extend(letters);
            }
        }
        is_after_consonant = letter.is_alphabetic() && !"аеёиоуыэюяйъь".contains(lower);
    }
    out
}

fn devanagari(mut text: &str) -> String {
    let consonants = || CONSONANTS.split(' ').map(|word| word.split_at(word.len() - 'क'.len_utf8()));
    let mut out = String::new();
    while let Some(first) = text.chars().next() {
        let mut length = first.len_utf8();
        if let Some((latin, letter, sign)) = VOWELS.iter().find(|vowel| text.starts_with(vowel.0)) {
            length = latin.len();
            if out.ends_with(VIRAMA) {
                out.pop();
                out.push_str(sign);
            } else {
                out.push(*letter);
            }
        } else if let Some((latin, letter)) = consonants().find(|(latin, _)| text.starts_with(latin)) {
            length = latin.len();
            out.push_str(letter);
            out.push(VIRAMA);
        } else {
            out.push(match first {
                'ṃ' | 'ṁ' => 'ं',
                'ḥ' => 'ः',
                '\'' | '’' => 'ऽ',
                '0'..='9' => char::from_u32('०' as u32 + (first as u32 - '0' as u32)).unwrap_or(first),
                _ => first,
            });
        }
        text = &text[length..];
    }
    out
}
