//! Sort keys in a language's CLDR order.

use icu_collator::CollatorBorrowed;
use icu_collator::options::CollatorOptions;
use icu_locale_core::Locale;

use super::{Language, Script};

/// Makes sort keys. Build one for a run, not one for a comparison.
pub(crate) struct Collator {
    icu: CollatorBorrowed<'static>,
    script: Script,
}

impl Collator {
    pub(crate) fn new(language: Language) -> Self {
        let preferences = locale(language).map(Into::into).unwrap_or_default();
        let icu = CollatorBorrowed::try_new(preferences, CollatorOptions::default());
        Collator { icu: icu.expect("compiled data falls back to the root order"), script: language.script() }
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
        let Ok(()) = self.icu.write_sort_key_to(text, key);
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

    #[track_caller]
    fn assert_order(language: &str, words: &str) {
        let collator = Collator::new(Language::find(language).unwrap());
        let mut sorted: Vec<_> = words.split(' ').rev().collect();
        sorted.sort_by_cached_key(|word| {
            let mut key = Vec::new();
            collator.write_key(word, &mut key);
            key
        });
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
