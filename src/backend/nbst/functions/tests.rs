//! Where BibTeX has the like of a function, the expected values are what it prints.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn call(name: &str, arguments: &[&str]) -> String {
    let arguments: Vec<Text> = arguments.iter().map(|&argument| argument.into()).collect();
    let function = FUNCTIONS.iter().find(|function| function.name == name).unwrap();
    let FunctionBody::OfStrings(run) = function.body else { panic!("{name} does not take strings") };
    run(&arguments, Language::ENGLISH).to_string()
}

#[track_caller]
fn maps(name: &str, pairs: &[(&str, &str)]) {
    for (argument, expected) in pairs {
        assert_eq!(call(name, &[argument]), *expected, "{name}({argument})");
    }
}

#[test]
fn given_names_become_initials() {
    maps("abbreviate", &[("Jean-Michel", "J.-M."), ("Émile Édouard", "É. É."), ("L[eslie] A.", "L. A.")]);
    maps("abbreviate", &[("{Jean Paul}", "J."), (r"{\relax Ch}arles", r"{\relax Ch}."), ("Юрий", "Ю.")]);
    maps("abbreviate", &[("P\u{304}aul", "P\u{304}."), ("太郎", "太郎"), ("", "")]);
    maps("abbreviate", &[("J.R.R.", "J. R. R."), ("А.Б.", "А. Б."), ("{J.K.}", "J."), (r"\TUG", "T.")]);
    maps(
        "initials",
        &[("de la Vallée Poussin", "dlVP"), ("Phony-Baloney", "PB"), ("{Barnes and Noble}", "B")],
    );
}

#[test]
fn an_initial_is_a_letter_of_the_names_alphabet() {
    for (name, language, initials) in [
        ("Zsuzsa György", "hungarian", "Zs. Gy."),
        ("Dzsenifer", "hungarian", "Dzs."),
        ("Zsuzsa", "english", "Z."),
        ("IJsbrand", "dutch", "IJ."),
        ("Ljubica", "croatian", "Lj."),
        ("ʿAlī ʾAḥmad", "arabic", "A. A."),
        ("ʻIolani", "english", "I."),
        ("เสถียร", "thai", "เส."),
        ("श्रीराम", "hindi", "श्री."),
    ] {
        assert_eq!(call("abbreviate", &[name, language]), initials);
    }
}

#[test]
fn a_reading_is_sorted_by_its_family_name() {
    maps("sort-names", &[("Taro Yamada and Aoki, Ichiro", "Yamada  Taro   Aoki  Ichiro")]);
    maps(
        "sort-names",
        &[("やまだ たろう", "やまだ  たろう"), ("ヤマダ タロウ", "ヤマダ  タロウ"), ("ヤマダ", "ヤマダ")],
    );
}

#[test]
fn a_prefix_counts_what_a_reader_would() {
    assert_eq!(call("text-prefix", &["Térrific", "3"]), "Tér");
    assert_eq!(call("text-prefix", &["{Barnes and Noble}", "3"]), "Bar");
    assert_eq!(call("text-prefix", &[r"Kn{\printfirst{v}{1987}}th", "3"]), r"Kn{\printfirst{v}{1987}}");
}

#[test]
fn ties_stand_where_bibtex_puts_them() {
    maps("tied", &[("Donald E.", "Donald~E."), ("J. R. R. X.", "J.~R. R.~X."), ("Ada Bo Cy", "Ada Bo~Cy")]);
}

#[test]
fn case_follows_the_language_and_spares_tex() {
    assert_eq!(call("uppercase", &["izmir", "turkish"]), "İZMİR");
    assert_eq!(call("lowercase", &[r"The \TeX{} Of $N$"]), r"the \TeX{} of $N$");
    assert_eq!(call("firstcapitalize", &["état des USA"]), "État des USA");
}

#[test]
fn sort_texts_hold_letters_digits_and_spaces() {
    maps("sort-text", &[("O'Hare-Él, Jr.", "ohare él jr"), (r"{\noopsort{b}}{\tt A} \TeX", "ba tex")]);
    maps("sort-text", &[(r"{\TeX} a", " a"), (r"{{\TeX}} a", "tex a"), (r"\acro{A}–b", "acroa  b")]);
    assert!(call("sort-bytes", &["a-M"]) < call("sort-bytes", &["a-c"]));
    maps("without-article", &[("The Art", "Art"), ("Anthem", "Anthem")]);
    maps("unaccented", &[("térłß", "terlss")]);
}

#[test]
fn years_sort_by_their_number() {
    let years =
        [["", ""], ["-300", "-300"], ["-44", "-44"], ["980", ""], ["ca1492", "1492"], ["154?", "1540"]];
    let later = [[r"{\noopsort{1973c}}1981", "1981"], ["1975", ""], ["in press", ""]];
    let keys: Vec<_> = years.iter().chain(&later).map(|year| call("sort-year", year)).collect();
    assert!(keys.is_sorted(), "{keys:?}");
}

#[test]
fn editions_and_months_are_read() {
    maps("ordinal-number", &[("2", "2"), ("Second", "2"), ("3rd ed.", "3"), ("2.", "2"), ("21st", "21")]);
    maps("ordinal-number", &[("2. Aufl", "2"), ("Zweite Auflage", "2"), ("3e éd.", "3"), ("2-е изд.", "2")]);
    maps("ordinal-number", &[("Silver", ""), ("2nd revised", ""), ("1984", ""), ("2.1", ""), ("", "")]);
    assert_eq!(call("month-name", &["feb", "janv|ier févr|ier"]), "février");
    assert_eq!(call("month-name", &["2", "janv|ier févr|ier", "true"]), "févr.");
}

#[test]
fn identifiers_become_addresses() {
    maps("bare-doi", &[("doi:10.1/x", "10.1/x"), ("https://doi.org/10.1%2Fx", "10.1/x"), ("x", "x")]);
    maps("encode-path", &[("10.1/a#b?5%", "10.1/a%23b%3F5%25")]);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_gives_a_result(text in r"[\\{}$ ~|a2é张เ,ʿ\u{301}-]{0,12}") {
        for function in FUNCTIONS.iter().filter(|it| matches!(it.body, FunctionBody::OfStrings(_))) {
            call(function.name, &vec![&*text; *function.arity.end()]);
        }
        let key = call("sort-text", &[&text]);
        prop_assert_eq!(call("sort-text", &[&key]), key);
    }
}
