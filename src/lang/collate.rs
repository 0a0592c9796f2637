//! Sort keys in a language's CLDR order.

use icu_collator::CollatorBorrowed;
use icu_collator::options::CollatorOptions;
use icu_locale_core::Locale;

use super::{Language, Script};

/// Ends the first level of a key, as it does in ICU's.
const LEVEL_END: u8 = 1;

/// The orders in which no two ASCII characters make one letter, as Czech's `ch` and Danish's `aa` do.
/// Pinyin is left out too: it puts a vowel with a tone before the bare one.
const WITHOUT_DIGRAPHS: [&str; 15] =
    ["en", "fr", "de", "es", "it", "pt", "nl", "sv", "fi", "pl", "tr", "ru", "uk", "el", "ja"];

/// A character's collation weight and its length. It is padded to four bytes, which are quick to copy.
type Weight = ([u8; 4], usize);

/// Makes sort keys. Build one for a run, not one for a comparison.
pub(crate) struct Collator {
    icu: CollatorBorrowed<'static>,
    script: Script,
    /// The first-level weight of each printable ASCII character; empty if the order has digraphs.
    ascii_weights: Vec<Weight>,
    /// The same by byte, for the weights of one byte, which letters, digits and the space have. The others are 0.
    short_weights: [u8; 256],
}

impl Collator {
    pub(crate) fn new(language: Language) -> Self {
        let preferences = locale(language).map(Into::into).unwrap_or_default();
        let icu = CollatorBorrowed::try_new(preferences, CollatorOptions::default())
            .expect("compiled data falls back to the root order");
        let weight = |character: char| {
            let mut key = Vec::new();
            let Ok(()) = icu.write_sort_key_to(character.encode_utf8(&mut [0]), &mut key);
            let length = first_level(&key);
            (std::array::from_fn(|at| if at < length { key[at] } else { 0 }), length)
        };
        let is_simple = language.collation().is_none() && WITHOUT_DIGRAPHS.contains(&language.root().tag());
        let ascii_weights: Vec<Weight> =
            if is_simple { (' '..='~').map(weight).collect() } else { Vec::new() };
        let mut short_weights = [0; 256];
        for (short, &([first, ..], length)) in
            short_weights[usize::from(b' ')..].iter_mut().zip(&ascii_weights)
        {
            *short = if length == 1 { first } else { 0 };
        }
        Collator { icu, script: language.script(), ascii_weights, short_weights }
    }

    /// Appends the key of `text`. Keys compare bytewise: by letters, with the language's own script first;
    /// then by accents; then lower case before upper. A key holds no zero byte, so one can end it.
    pub(crate) fn write_key(&self, text: &str, key: &mut Vec<u8>) {
        // CLDR puts most languages' own script first, but not that of Japanese or of a language it lacks.
        if self.script != Script::Latin {
            key.push(match text.chars().next().and_then(Script::of) {
                None => 1,
                Some(script) if script == self.script => 2,
                Some(_) => 3,
            });
        }
        if self.ascii_weights.is_empty()
            || !text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'))
        {
            let Ok(()) = self.icu.write_sort_key_to(text, key);
        } else {
            self.write_ascii_key(text, key);
        }
    }

    /// The fast path. Its first level, the letters, is the same as ICU's. Its second level, the accents, is
    /// empty, so that `e` comes before `é`. Its third level has one bit for the case of each character, and is
    /// empty if there are no capitals.
    fn write_ascii_key(&self, text: &str, key: &mut Vec<u8>) {
        let start = key.len();
        key.extend(text.bytes().map(|byte| self.short_weights[usize::from(byte)]));
        if memchr::memchr(0, &key[start..]).is_some() {
            key.truncate(start);
            for byte in text.bytes() {
                let (bytes, length) = self.ascii_weights[usize::from(byte - b' ')];
                key.extend(bytes);
                key.truncate(key.len() - bytes.len() + length);
            }
        }
        key.extend([LEVEL_END, LEVEL_END]);
        if text.bytes().fold(false, |any, byte| any | byte.is_ascii_uppercase()) {
            let cases =
                |chunk: &[u8]| chunk.iter().fold(1, |bits, it| bits << 1 | u8::from(it.is_ascii_uppercase()));
            key.extend(text.as_bytes().chunks(7).map(cases));
        }
    }
}

/// The length of the first level of `key`.
fn first_level(key: &[u8]) -> usize {
    key.iter().position(|&byte| byte == LEVEL_END).unwrap_or(key.len())
}

fn locale(language: Language) -> Option<Locale> {
    // CLDR has no order for Ancient Greek.
    let tag = if language.tag() == "grc" { "el" } else { language.tag() };
    match language.collation() {
        Some(order) => format!("{tag}-u-co-{order}").parse().ok(),
        None => tag.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(collator: &Collator, text: &str) -> Vec<u8> {
        let mut key = Vec::new();
        collator.write_key(text, &mut key);
        key
    }

    #[track_caller]
    fn assert_order(language: &str, words: &str) {
        let collator = Collator::new(Language::find(language).unwrap());
        let mut sorted: Vec<_> = words.split(' ').rev().collect();
        sorted.sort_by_cached_key(|word| key(&collator, word));
        assert_eq!(sorted.join(" "), words, "{language}");
    }

    #[test]
    fn alphabets_are_cldrs() {
        assert_order("english", "10 9 a A á Åberg Adler Łoś Luce Öberg Olsson Zander");
        assert_order("swedish", "Adler Olsson Zander Åberg Ärling Öberg");
        assert_order("norsk", "Berg Zahl Ærø Øst Aas");
        assert_order("nynorsk", "Berg Zahl Ærø Øst Aas");
        assert_order("czech", "Cibulka Čapek Hrubý Chalupa Ivanov");
        assert_order("magyar", "Cukor Csaba Ozora Ödön");
        assert_order("turkish", "Işık İnan");
        assert_order("ngerman", "Mueller Muffler Müller");
        assert_order("de-u-co-phonebk", "Mueller Müller Muffler");
        assert_order("de-CH-u-co-phonebk", "Mueller Müller Muffler");
        assert_order("es-u-co-trad", "Cuesta Chávez");
    }

    #[test]
    fn ascii_keys_order_as_icus() {
        let letters = || ('a'..='z').chain("AHZ -_.,09".chars());
        let pairs = letters().flat_map(|one| letters().map(move |other| format!("{one}{other}")));
        let others = ["", "é", "ée", "É", "ä", "aaaaaaaA", "aaaaaaAa", "я"].map(String::from);
        let mut texts: Vec<_> =
            pairs.chain((' '..='~').map(|sign| format!("{sign}{sign}e"))).chain(others).collect();
        for tag in WITHOUT_DIGRAPHS {
            let fast = Collator::new(Language::find(tag).unwrap());
            let slow = Collator { ascii_weights: Vec::new(), ..Collator::new(Language::find(tag).unwrap()) };
            texts.sort_by_cached_key(|text| key(&slow, text));
            let wrong = texts.windows(2).find(|pair| key(&fast, &pair[0]) > key(&fast, &pair[1]));
            assert_eq!(wrong, None, "{tag}");
        }
    }

    #[test]
    fn the_own_script_comes_first() {
        assert_order("english", "Adler Ωμέγα Егоров 李");
        assert_order("russian", "1984 Егоров Ёлкин Яшин Adler");
        assert_order("ukrainian", "Гнатюк Ґалаґан Adler");
        assert_order("greek", "Άλφα Ωμέγα Adler");
        assert_order("ancientgreek", "Άλφα Ωμέγα Adler");
        assert_order("chinese", "李 王 张 Adler");
        assert_order("zh-TW", "王 李 張 Adler");
        assert_order("japanese", "あべ サトウ 山田 Adler");
        assert_order("korean", "김 이 Adler");
        assert_order("hebrew", "כהן Adler");
    }
}
