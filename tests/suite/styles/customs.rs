//! Each language's customs for dates, names, lists and order. Dates follow CLDR's patterns for intervals, and fields
//! and their keys mean what biblatex's manual says.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{assert_in_order, text};
use crate::common::Folder;

/// One entry as `style` prints it, without its label.
fn entry(style: &str, language: &str, kind: &str, fields: &str) -> String {
    let list = text(&format!("@{kind}{{k, {fields}}}"), &["--style", style, "--language", language]);
    list.trim_end().split_once("] ").unwrap().1.replace('\u{A0}', " ")
}

/// Checks rows of a language, the fields of an entry, and what `mlunsrt` prints.
#[track_caller]
fn prints(kind: &str, rows: &[(&str, &str, &str)]) {
    for (language, fields, expected) in rows {
        assert_eq!(entry("mlunsrt", language, kind, fields), *expected, "{language}: {fields}");
    }
}

/// Checks that authors, which are given in their right order, are sorted so.
#[track_caller]
fn sorts(language: &str, authors: &[&str]) {
    let entry = |(at, author)| format!("@misc{{k{at}, note = {{n{at}}}, author = {author}}}\n");
    let bib: String = authors.iter().enumerate().rev().map(entry).collect();
    let notes: Vec<String> = (0..authors.len()).map(|at| format!("n{at}.")).collect();
    for style in ["mlplain", "mlplainnat"] {
        let list = text(&bib, &["--language", language, "--style", style]);
        assert_in_order(&list, &notes.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

#[test]
fn a_range_says_once_what_its_ends_share() {
    prints(
        "misc",
        &[
            ("en", "date = {2019-03-24/2019-03-27}", "March 24–27, 2019."),
            ("de", "date = {2019-03-24/2019-03-27}", "24.–27. März 2019."),
            ("ja", "date = {2019-03-24/2019-03-27}", "2019年3月24日–27日."),
            ("de", "date = {2019-03-24/2019-03-24}", "24. März 2019."),
            ("fr", "date = {2019-03-24/2019-04-01}", "24 mars – 1er avril 2019."),
            ("hu", "date = {2019-03-24/2019-04-01}", "2019. március 24. – április 1."),
            ("en-GB", "date = {2018-12-30/2019-01-02}", "30 December 2018 – 2 January 2019."),
            ("es", "date = {2019-03/2019-05}", "marzo–mayo de 2019."),
            ("ru", "date = {2018-11/2019-02}", "ноябрь 2018 – февраль 2019."),
            ("en", "date = {2019-03-24/..}", "March 24, 2019–."),
            ("en", "date = {2018/2019}", "2018–2019."),
        ],
    );
}

#[test]
fn days_and_seasons_are_put_in_the_papers_language() {
    prints(
        "misc",
        &[
            ("ru", r#"year = 2000, month = "10~" # jan"#, "10 января 2000."),
            ("de", r#"year = 2000, month = jan # " 10--12""#, "10.–12. Januar 2000."),
            ("en", r#"year = 2000, month = "10~" # jan"#, "10 January 2000."),
            ("de", "month = {May 1st}", "1. Mai."),
            ("de", "year = 2000, month = {Fall}", "Herbst 2000."),
            ("en", "year = 2000, month = {Fall}", "Fall 2000."),
            ("zh", "date = {2019-21}", "2019年春."),
            ("fr", "date = {2019-21/2019-22}", "printemps–été 2019."),
            ("de-AT", "date = {2019-01-08}", "8. Jänner 2019."),
            ("australian", "date = {2019-01-08}", "8 January 2019."),
            ("ar-LB", "date = {2019-02-08}", "8 شباط 2019."),
        ],
    );
}

#[test]
fn a_namesakes_letter_follows_a_range_once() {
    for date in ["2019-03-24/2019-03-27", "2018-11/2019-02", "2019-21"] {
        let bib = format!(
            "@misc{{a, author = {{A}}, date = {{{date}}}}} @misc{{b, author = {{A}}, date = {{{date}}}}}"
        );
        assert_in_order(&text(&bib, &["--style", "mlplainnat"]), &[" 2019a.", " 2019b."]);
    }
}

#[test]
fn and_parts_places_and_biblatexs_publishers() {
    prints(
        "book",
        &[
            ("de", "location = {Berlin and {New York} and Wien}", "Berlin, New York und Wien."),
            ("en", "location = {Berlin and Paris and Wien}", "Berlin, Paris, and Wien."),
            ("de", "location = {Berlin and others}", "Berlin u. a."),
            ("es", "address = {Madrid and Ibiza}", "Madrid e Ibiza."),
            ("en", "address = {Berlin and Paris and Wien}", "Berlin and Paris and Wien."),
            ("de", "publisher = {Chapman and Hall}, year = 2000", "Chapman and Hall, 2000."),
            ("de", "publisher = {Beck and Smith {and} Sons}, date = 2000", "Beck und Smith and Sons, 2000."),
        ],
    );
}

#[test]
fn an_edition_in_words_stays_as_typed() {
    prints(
        "manual",
        &[
            ("de", "title = {T}, edition = {Neuausgabe}", "T, Neuausgabe."),
            ("en", "title = {T}, edition = {Neuausgabe}, langid = {german}", "T, Neuausgabe."),
            ("de", "title = {T}, edition = {Revised}", "T, Revised."),
            ("en", "title = {T}, edition = {Revised}", "T, revised edition."),
            ("pl", "title = {T}, edition = {Drugie}", "T, wydanie 2."),
        ],
    );
}

#[test]
fn biblatexs_other_fields_are_printed() {
    prints(
        "book",
        &[
            ("en", "author = {A}, editor = {E}, title = {T}, volumes = 3", "A. T. Edited by E. 3 volumes."),
            ("de", "title = {T}, pubstate = {inpress}", "T. Im Druck."),
            ("de", "title = {T}, pubstate = {angenommen}", "T. Angenommen."),
            ("hu", "title = {T}, volume = {II.}", "T, II. kötet."),
        ],
    );
    prints(
        "patent",
        &[
            ("en", "number = {EP 123456}, holder = {{Acme}}, year = 2001", "Patent EP 123456, Acme, 2001."),
            ("de", "type = {patrequs}, number = 123456", "Patentanmeldung US 123456."),
            (
                "en",
                "type = {Utility model}, number = 123456, location = {countryde}",
                "Utility model 123456, DE.",
            ),
        ],
    );
    prints(
        "misc",
        &[("en", "title = {Die Sterne}, hyphenation = german, language = english", "Die Sterne.")],
    );
}

#[test]
fn an_old_arxiv_number_gets_its_archive() {
    prints(
        "misc",
        &[
            ("en", "eprint = 9501001, eprintclass = {hep-th}", "arXiv: hep-th/9501001."),
            ("en", "eprint = {0309136v2}, primaryclass = {math.GT}", "arXiv: math/0309136v2 [math.GT]."),
            (
                "en",
                "eprint = {hep-th/9501001}, url = {https://arxiv.org/abs/hep-th/9501001}",
                "arXiv: hep-th/9501001.",
            ),
            ("en", "eprint = {0704.0001}, eprintclass = {hep-ph}", "arXiv: 0704.0001 [hep-ph]."),
        ],
    );
}

#[test]
fn an_unmarked_title_loses_capitals_only_in_an_english_paper() {
    prints(
        "misc",
        &[
            ("de", "title = {Die Sterne}", "„Die Sterne“."),
            ("de", "title = {The Stars}, langid = {english}", "„The stars“."),
            ("en-GB", "title = {The Stars}", "The stars."),
        ],
    );
}

#[test]
fn mlabbrv_abbreviates_terms_where_that_is_the_custom() {
    let fields = "author = {Nagy, Zsuzsa}, title = {T}, volume = 2, edition = 3, langid = {magyar}";
    assert_eq!(entry("mlabbrv", "de", "book", fields), "Zs. Nagy. T, Bd. 2. 3. Aufl.");
    assert_eq!(entry("mlplain", "de", "book", fields), "Zsuzsa Nagy. T, Band 2. 3. Auflage.");
    assert_eq!(entry("mlabbrv", "en", "book", fields), "Zs. Nagy. T, volume 2. 3rd edition.");
}

#[test]
fn names_keep_their_own_order() {
    prints(
        "misc",
        &[
            ("ja", "author = {ドナルド クヌース}", "ドナルド・クヌース."),
            ("ja", "author = {クヌース, ドナルド}", "ドナルド・クヌース."),
            ("ja", "author = {山田 ハナ}", "山田ハナ."),
            ("ko", "author = {도널드 크누스 and 김 철수}", "도널드 크누스, 김철수."),
            ("vi", "author = {Nguyễn, Du}", "Nguyễn Du."),
            ("vi", "author = {Du Nguyễn}", "Nguyễn Du."),
            ("vi", "author = {Nguyễn Thị Hà}", "Nguyễn Thị Hà."),
            ("vi", "author = {Trần, Hoàng Nam}", "Trần Hoàng Nam."),
            ("vi", "author = {Halmos, Paul}, langid = {vietnamese}", "Paul Halmos."),
        ],
    );
}

#[test]
fn east_asian_names_between_commas_draw_a_warning() {
    let warns = |author: &str| {
        let folder = Folder::new();
        folder.write("refs.bib", format!("@misc{{k, author = {{{author}}}}}"));
        folder.polybib(&["--format", "text", "refs.bib"]).stderr.contains("separated by commas")
    };
    for list in ["张三, 李四, 王五", "张三, 李四", "山田 太郎, 佐藤 花子", "김철수, 이영희"]
    {
        assert!(warns(list), "{list}");
    }
    for name in ["张, 三", "欧阳, 修", "田村, 高志", "김, 정은"] {
        assert!(!warns(name), "{name}");
    }
    prints("misc", &[("en", "author = {张三, 李四, 王五}", "张三, 李四, 王五.")]);
}

#[test]
fn a_conjunction_goes_by_the_word_that_is_printed_next() {
    let bib = "@misc{a, author = {Ana García and Pablo Iglesias}, year = 2000}
               @misc{b, author = {Ana Luna and Inés Paz}, year = 2000}";
    let arguments = ["--style", "mlplainnat", "--language", "es", "refs.bib"];
    let bbl = Folder::new().write("refs.bib", bib).polybib(&arguments).success();
    assert_in_order(&bbl, &["García e Iglesias(2000)", "García y Pablo", "Luna y Paz(2000)", "Luna e Inés"]);
    prints("misc", &[("cy", "author = {Siân and Owen}", "Siân ac Owen.")]);
}

#[test]
fn particles_count_by_the_custom_of_the_papers_language() {
    sorts("de", &["{Johann von Goethe}", "{Hermann Hesse}"]);
    sorts("nl", &["{Vincent van Gogh}", "{Frans Hals}"]);
    sorts("en", &["{Hermann Hesse}", "{Johann von Goethe}"]);
    sorts("de", &["{Hermann Hesse}", "{Johann von Goethe}, options = {useprefix=true}"]);
    sorts("it", &["{Lorenzo de Medici}", "{Umberto Eco}"]);
    sorts(
        "fr",
        &[
            "{Jean d'Alembert}",
            "{Albert Camus}",
            "{Joachim du Bellay}",
            "{Charles de Gaulle}",
            "{Jean de la Fontaine}",
        ],
    );
    sorts("en", &["{Ali ʿAbduh}", "{Ann Baker}", "{Abu Nasr al-Farabi}", "{Ali Zaki}"]);
    sorts("ar", &["{طه حسين}", "{أحمد الخطيب}", "{نجيب محفوظ}"]);
}

#[test]
fn a_reading_sorts_a_name() {
    sorts(
        "ja",
        &["{山田 太郎}, sortname = {あ}", "{加藤 一}, yomi = {カトウ ハジメ}", "{青木 一郎}, yomi = {さ}"],
    );
    sorts("en", &["{青木 一郎}, yomi = {Ichiro Aoki}", "{Ann Baker}", "{Aa}, sortname = {Cy Zorn}"]);
}

proptest! {
    #![proptest_config(Config { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_part_of_a_range_is_lost(
        language in prop::sample::select(vec!["en", "de", "fr", "hu", "ja", "lv", "eu", "he", "vi", "lt"]),
        ranges in prop::collection::vec((2018..2020, 1..13, 13..20, 1..13, 21..29), 20),
    ) {
        let entry = |(at, (year, month, day, last_month, last_day)): (usize, &(i32, i32, i32, i32, i32))| {
            format!("@misc{{k{at}, date = {{{year}-{month:02}-{day}/2019-{last_month:02}-{last_day}}}}}\n")
        };
        let bib: String = ranges.iter().enumerate().map(entry).collect();
        let list = text(&bib, &["--style", "mlunsrt", "--language", language]);
        prop_assert_eq!(list.lines().count(), ranges.len());
        for (line, (year, _, day, _, last_day)) in list.lines().zip(ranges) {
            let digits = line.split_once("] ").unwrap().1.split(|it: char| !it.is_ascii_digit());
            let numbers: Vec<i32> = digits.filter_map(|it| it.parse().ok()).collect();
            prop_assert!([year, day, last_day, 2019].iter().all(|it| numbers.contains(it)), "{}", line);
        }
    }
}
