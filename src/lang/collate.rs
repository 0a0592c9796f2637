//! Sort keys in a language's CLDR order.

use icu_collator::CollatorBorrowed;
use icu_collator::options::CollatorOptions;
use icu_locale_core::Locale;

use super::latin_keys::LatinKeys;
use super::{Language, Script};

/// Makes sort keys. Build one for a run, not one for a comparison.
pub(crate) struct Collator {
    icu: CollatorBorrowed<'static>,
    script: Script,
    /// The fast paths. `None` if the order has digraphs.
    latin: Option<LatinKeys>,
}

impl Collator {
    pub(crate) fn new(language: Language) -> Self {
        let preferences = locale(language).map(Into::into).unwrap_or_default();
        let icu = CollatorBorrowed::try_new(preferences, CollatorOptions::default())
            .expect("compiled data falls back to the root order");
        Collator { latin: LatinKeys::new(language), icu, script: language.script() }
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
        let start = key.len();
        if self.latin.as_ref().and_then(|latin| latin.write(text, &self.icu, key)).is_none() {
            key.truncate(start);
            let Ok(()) = self.icu.write_sort_key_to(text, key);
        }
    }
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

    /// Each language that has the fast paths, with a collator that takes them and one that does not.
    fn fast_and_slow() -> impl Iterator<Item = (Language, Collator, Collator)> {
        let both = |language| {
            (language, Collator::new(language), Collator { latin: None, ..Collator::new(language) })
        };
        Language::all().map(both).filter(|(_, fast, _)| fast.latin.is_some())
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
        for (language, fast, slow) in fast_and_slow() {
            texts.sort_by_cached_key(|text| key(&slow, text));
            let keys: Vec<_> = texts.iter().map(|text| key(&fast, text)).collect();
            let wrong = keys.windows(2).position(|pair| pair[0] > pair[1]).map(|at| &texts[at]);
            assert_eq!(wrong, None, "{language:?}");
        }
    }

    #[test]
    fn accented_keys_are_icus() {
        let mut random = fastrand::Rng::with_seed(1);
        let ascii: Vec<char> = (' '..='~').filter(|it| !it.is_ascii_uppercase()).collect();
        let mut texts = Vec::new();
        for letter in '\u{A0}'..='ɏ' {
            // Runs of more than 33 and 97 weights are counted in several bytes.
            let mut run =
                |longest| (0..random.usize(..longest)).map(|_| ascii[random.usize(..ascii.len())]).collect();
            let [before, between, after]: [String; 3] = [run(70), run(2), run(70)];
            texts.push(format!("{before}{letter}{between}{}{after}", random.char('à'..='ö')));
            texts.push(format!("{letter}{after}"));
        }
        for (language, fast, slow) in fast_and_slow() {
            for text in &texts {
                assert_eq!(key(&fast, text), key(&slow, text), "{language:?}: {text}");
            }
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
