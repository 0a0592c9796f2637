//! Seeded tests on generated text.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{plain, read};
use crate::field::names::{NameRules, parse_name};
use crate::field::{FieldText, biblatex, date, entry_language, ranges};
use crate::tex;

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "{", "}", "{}", "[", "]", "] : fr", "] * en", "] ! de", "] : french", " ", " ", ",", ";", "-", "--", "~", "$",
    "\\", "\\'", "\\v ", "\\ss", "\\i", "\\em ", "\\emph{", "\\url", "\\verb", "\\char`", "\\(", "\\)", "\\x", "|",
    " and ", " with ", "others", "last => ", "org=>", "given=", "abbr => ", "a", "B", "é", "张", "\u{301}", "\u{A0}",
    "–", "`", "'", "!", "&", "amp;", "#", "<i>", "</i>", "1", "20", "?", "/", "ca", "aug", ".", "\0",
];

fn text() -> impl Strategy<Value = String> {
    let fragment = prop_oneof![20 => prop::sample::select(FRAGMENTS).prop_map(String::from), 1 => any::<char>().prop_map(String::from)];
    prop::collection::vec(fragment, 0..24).prop_map(|fragments| fragments.concat())
}

fn config() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    /// `read` asserts that elements balance and that attributes come first.
    #[test]
    fn any_text_gives_a_tree(value in text()) {
        for field in ["title", "author", "year", "month", "date", "pages", "url"] {
            read(field, &value);
            plain(field, &value);
        }
        let _ = (entry_language(&value), biblatex::derive("year", "book", &value), tex::plain_text(&value));
    }

    #[test]
    fn any_text_can_be_read_by_the_rules_of_biber(text in text(), quote in "\"?") {
        let text = format!("{quote}{text}{quote}");
        let value = FieldText::with_only_braces(&text);
        let parts = parse_name(&value, value.whole(), NameRules::Biber { key_separator: Some("=") });
        for key in ["given", "prefix", "family", "suffix", "org"] {
            prop_assert!(parts.get(&value, key).is_none_or(|part| !part.starts_with(' ')));
        }
        prop_assert!(ranges::range_list(&text).all(|range| !range.start.contains(',')));
    }

    #[test]
    fn both_date_parsers_agree_on_iso_dates(text in "-?[0-9]{4}(-[0-2][0-9](-[0-3][0-9])?)?[~?%]?(/([0-9]{4}|[.]{2})?)?") {
        if let Some(strict) = date::parse_iso(&text) {
            prop_assert_eq!(date::parse_loosely(&text), Some(strict));
        }
    }

    #[test]
    fn ascii_without_extensions_reaches_a_bst_unchanged(value in text()) {
        let value = value.replace(|sign: char| !sign.is_ascii() || matches!(sign, ':' | '*' | '!' | '='), "");
        for field in ["title", "author", "pages"] {
            prop_assert_eq!(&plain(field, &value), &value);
        }
    }

    #[test]
    fn a_letter_and_its_tex_spelling_give_one_tree(value in "[A-Ca-cÀ-ÖØ-öø-ĥłŁőčŠА-я ,]{1,20}") {
        let spell = |letter: char| tex::spelling(&letter.to_string()).unwrap_or(letter.into());
        let spelled: String = value.chars().map(spell).collect();
        for field in ["title", "author"] {
            prop_assert_eq!(read(field, &spelled).0, read(field, &value).0);
        }
    }
}
