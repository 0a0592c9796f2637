//! One identity for all the ways to name a language.

use std::fmt;

use unic_langid::LanguageIdentifier;

use super::table::{Row, TABLE};
use super::{NameIndex, Script};

/// The values of a tag's `-u-co-` that CLDR has orders for; the empty one is the language's usual order.
const COLLATIONS: [&str; 11] =
    ["", "phonebk", "trad", "pinyin", "stroke", "zhuyin", "unihan", "dict", "compat", "phonetic", "eor"];

/// The rows by their names, tags and codes.
static INDEX: NameIndex<4096> = {
    let (mut index, mut row) = (NameIndex::new(), 0);
    while row < TABLE.len() {
        let Row { tag, mut names, codes, .. } = TABLE[row];
        index.insert(tag.as_bytes(), row);
        while let [name, others @ ..] = names {
            index.insert(name.as_bytes(), row);
            names = others;
        }
        let (mut rest, mut length) = (codes.as_bytes(), 0);
        while length < rest.len() {
            length += 1;
            if length == rest.len() || rest[length] == b' ' {
                let (code, after) = rest.split_at(length);
                index.insert(code, row);
                (rest, length) = (after.trim_ascii_start(), 0);
            }
        }
        row += 1;
    }
    index
};

/// A language or a regional variant of one, perhaps with a special order of sorting.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Language {
    row: u16,
    collation: u8,
}

impl Language {
    pub(crate) const ENGLISH: Language = Language::at(0);

    /// One more than the greatest [`Language::index`].
    pub(crate) fn count() -> usize {
        TABLE.len()
    }

    const fn at(row: usize) -> Self {
        Language { row: row as u16, collation: 0 }
    }

    pub(crate) fn all() -> impl Iterator<Item = Language> {
        (0..TABLE.len()).map(Language::at)
    }

    fn first(test: impl Fn(&Row) -> bool) -> Option<Self> {
        TABLE.iter().position(test).map(Language::at)
    }

    /// As [`Language::first`], for a `test` that only rows with the name, tag or code `key` can pass.
    fn first_under(key: &str, test: impl Fn(&Row) -> bool) -> Option<Self> {
        INDEX.candidates(key).find(|&row| test(&TABLE[row])).map(Language::at)
    }

    fn row(self) -> &'static Row {
        &TABLE[self.index()]
    }

    /// By a babel or polyglossia name in any case, a BCP 47 tag, or an unambiguous prefix of a name.
    pub(crate) fn find(text: &str) -> Option<Self> {
        Self::by_name(text).or_else(|| Self::by_tag(text)).or_else(|| Self::by_prefix(text))
    }

    /// As [`Language::find`], and by the language's own name too (`Deutsch`).
    pub(crate) fn find_for_entry(text: &str) -> Option<Self> {
        Self::find(text).or_else(|| {
            let folded = text.to_lowercase();
            let is_own = |own: &str| !own.is_empty() && own.to_lowercase() == folded;
            Self::first(|row| row.own_names.split(',').any(is_own))
        })
    }

    /// The language with exactly this babel or polyglossia name, in any letter case.
    pub(crate) fn by_name(text: &str) -> Option<Self> {
        let listed = |text: &str| {
            Self::first_under(text, |row| row.names.iter().any(|name| name.eq_ignore_ascii_case(text)))
        };
        listed(text).or_else(|| {
            // babel also has `german-at`, `arabic-egypt`, `austrian-traditional` and the like.
            let (name, qualifier) = text.split_once('-')?;
            let language = listed(name)?;
            Some(Self::by_tag(&format!("{}-{qualifier}", language.tag())).unwrap_or(language))
        })
    }

    fn by_tag(text: &str) -> Option<Self> {
        if !matches!(text.find(['-', '_']).unwrap_or(text.len()), 2 | 3) {
            return None;
        }
        let text = text.to_ascii_lowercase().replace('_', "-");
        // unic-langid does not parse extensions, so `-u-co-` is read here.
        let (tag, keywords) = text.split_once("-u-").unwrap_or((&text, ""));
        let order = keywords.split('-').skip_while(|&key| key != "co").nth(1);
        let collation = COLLATIONS.iter().position(|&known| Some(known) == order).unwrap_or(0) as u8;
        let language = Self::by_exact_tag(tag).or_else(|| Self::by_nearest_tag(tag))?;
        Some(Language { collation, ..language })
    }

    fn by_exact_tag(tag: &str) -> Option<Self> {
        let has_code = |row: &Row| row.codes.split(' ').any(|code| code.eq_ignore_ascii_case(tag));
        Self::first_under(tag, |row| row.tag.eq_ignore_ascii_case(tag))
            .or_else(|| Self::first_under(tag, has_code))
    }

    /// The row for the language of `tag` with its script, region or variant, or else for the language alone.
    fn by_nearest_tag(tag: &str) -> Option<Self> {
        let id: LanguageIdentifier = tag.split("-x-").next()?.parse().ok()?;
        let script = id.script.as_ref().map(|script| script.as_str());
        let region = id.region.as_ref().map(|region| region.as_str());
        let variants = id.variants().map(|variant| variant.as_str());
        (script.into_iter().chain(region).chain(variants))
            .find_map(|subtag| Self::by_exact_tag(&format!("{}-{subtag}", id.language)))
            .or_else(|| Self::by_exact_tag(id.language.as_str()))
    }

    /// A prefix of both a language and its variants (`fren`) means the language.
    fn by_prefix(text: &str) -> Option<Self> {
        // `persian-latin` does not make `pers` ambiguous.
        let begins = |name: &&str| {
            name.get(..text.len()).is_some_and(|it| it.eq_ignore_ascii_case(text))
                && name.contains('-') == text.contains('-')
        };
        let mut matches = Self::all().filter(|language| language.row().names.iter().any(begins));
        let first = matches.next()?;
        matches.all(|other| other.parent() == Some(first)).then_some(first)
    }

    /// Every name of every language, for "did you mean".
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        TABLE.iter().flat_map(|row| row.names).copied()
    }

    /// What it calls itself, as far as that is known: `Deutsch`.
    pub(crate) fn own_name(self) -> &'static str {
        let names = [self, self.root()].map(|it| it.row().own_names.split(',').next().unwrap_or_default());
        names.into_iter().find(|name| !name.is_empty()).unwrap_or(self.name())
    }

    /// The one babel name under which trees and styles see it.
    pub(crate) fn name(self) -> &'static str {
        self.row().names[0]
    }

    /// The names under which a document may have loaded it, as babel spells them, the best first: its own,
    /// then those of the language that it falls back to, then those of that language's other variants.
    pub(crate) fn latex_names(self) -> Vec<&'static str> {
        let (own, root) = (Language::at(self.index()), self.root());
        let others = Self::all().skip(root.index()).take_while(|other| other.root() == root);
        let kin = std::iter::once(own).chain(others.filter(|&other| other != own));
        let mut names: Vec<_> = (kin.flat_map(|language| language.row().names))
            .map(|&name| match name {
                "usenglish" => "USenglish",
                "ukenglish" => "UKenglish",
                name => name,
            })
            .collect();
        // To babel, `german` is the spelling of before 1996.
        if let Some(old) = names.iter().position(|&name| name == "german") {
            names.swap(old, old + 1);
        }
        names
    }

    /// Its BCP 47 tag, without a collation.
    pub(crate) fn tag(self) -> &'static str {
        self.row().tag
    }

    /// The order that its tag asked for with `-u-co-`.
    pub(super) fn collation(self) -> Option<&'static str> {
        (self.collation != 0).then(|| COLLATIONS[usize::from(self.collation)])
    }

    pub(crate) fn script(self) -> Script {
        Script::from_code(self.row().script)
    }

    /// The ISO 15924 code of its script.
    pub(crate) fn script_code(self) -> &'static str {
        self.row().script
    }

    /// The language that it falls back to: `naustrian` and `de-u-co-phonebk` to `german`, `american` to `english`.
    pub(crate) fn parent(self) -> Option<Self> {
        if self.collation != 0 {
            return Some(Language::at(self.index()));
        }
        self.row().is_variant.then(|| self.root())
    }

    /// The end of its chain of parents; itself if it has none.
    pub(crate) fn root(self) -> Self {
        Language::at(TABLE[..=self.index()].iter().rposition(|row| !row.is_variant).unwrap_or(0))
    }

    /// A small, dense number for indexing tables. A collation does not change it.
    pub(crate) fn index(self) -> usize {
        usize::from(self.row)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(text: &str) -> Option<&'static str> {
        Language::find(text).map(Language::name)
    }

    #[test]
    fn names_tags_and_prefixes_give_one_identity() {
        for (meant, spellings) in [
            ("hungarian", "magyar Hungarian hu HU-hu hun magy"),
            ("german", "ngerman GERMAN de de-DE de_DE de-1996 de-LU deu germ nger de-u-co-phonebk"),
            ("naustrian", "austrian de-AT de-Latn-AT-1996 german-at austrian-traditional austri"),
            ("american", "USenglish en-US en_us english-us"),
            ("french", "fr fren francais fr-FR fr-x-mine"),
            ("chinese", "zh zh-CN zh-Hans chinese-hans-hk"),
            ("chinese-traditional", "zh-TW zh-Hant-HK chinese-hant"),
            ("norwegian", "norsk no nb nb-NO"),
            ("serbianc", "sr sr-RS sr-Cyrl-ME serbian-cyrl serbian-cyrillic-montenegro"),
            ("serbian", "sr-Latn-BA serbian-latn serbian-latin-kosovo"),
            ("nswissgerman", "de-CH-1901 german-switzerland-1901 german-ch"),
            ("persian", "fa pers farsi per"),
        ] {
            for spelling in spellings.split(' ') {
                assert_eq!(name(spelling), Some(meant), "{spelling}");
            }
        }
    }

    #[test]
    fn other_words_are_no_language() {
        for word in ["", "-", "po", "slov", "aus", "in", "the", "xx-YY", "germane", "Deutsch", "é", "de-"] {
            assert_eq!(name(word), None, "{word}");
        }
    }

    #[test]
    fn an_entry_may_use_the_own_name() {
        for (own, meant) in [("Deutsch", "german"), ("Français", "french"), ("РУССКИЙ", "russian")] {
            assert_eq!(Language::find_for_entry(own).map(Language::name), Some(meant));
        }
    }

    #[test]
    fn every_name_and_tag_finds_its_own_row() {
        for language in Language::all() {
            assert_eq!(Language::find(language.tag()), Some(language));
            for name in language.row().names {
                assert_eq!(Language::find(name), Some(language), "{name}");
            }
        }
    }

    #[test]
    fn the_index_finds_each_code_where_a_scan_of_the_table_does() {
        for code in TABLE.iter().flat_map(|row| row.codes.split_whitespace()) {
            let scanned = Language::first(|row| row.tag == code)
                .or_else(|| Language::first(|row| row.codes.split(' ').any(|it| it == code)));
            assert_eq!(Language::by_exact_tag(&code.to_uppercase()), scanned, "{code}");
        }
    }

    #[test]
    fn variants_and_collations_fall_back() {
        let chain = |text| std::iter::successors(Language::find(text), |it| it.parent()).map(Language::name);
        assert!(chain("de-AT-u-co-phonebk").eq(["naustrian", "naustrian", "german"]));
        assert!(chain("nynorsk").eq(["nynorsk", "norwegian"]));
        assert!(chain("english").eq(["english"]));
    }

    #[test]
    fn latex_names_prefer_the_variant_and_todays_spelling() {
        let names = |text| Language::find(text).unwrap().latex_names();
        assert_eq!(names("de")[..2], ["ngerman", "german"]);
        assert_eq!(names("de-AT")[0], "naustrian");
        assert!(names("de-AT").contains(&"ngerman") && names("en").contains(&"UKenglish"));
    }
}
