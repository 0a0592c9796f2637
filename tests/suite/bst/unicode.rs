//! A letter beyond ASCII acts as its TeX spelling does.

use super::{evaluate, job, results, rounds};
use crate::common::POLYBIB;

#[rustfmt::skip]
const LETTERS: [(&str, &str); 16] = [
    ("É", r"{\'E}"), ("é", r"{\'e}"), ("Ü", r#"{\"U}"#), ("ü", r#"{\"u}"#), ("Č", r"{\v{C}}"), ("č", r"{\v{c}}"),
    ("Ł", r"{\L}"), ("ł", r"{\l}"), ("Ø", r"{\O}"), ("ø", r"{\o}"), ("Å", r"{\AA}"), ("å", r"{\aa}"),
    ("Œ", r"{\OE}"), ("œ", r"{\oe}"), ("Q\u{303}", r"{\~Q}"), ("q\u{303}", r"{\~q}"),
];
const OTHERS: [&str; 10] = [" ", " ", " ", "-", ": ", "a", "B", "de", "Zo", "1"];

/// It writes each result on a short line of its own, so that no line is broken.
const EVERY_FUNCTION: &str = r#"ENTRY {title} {} {}
FUNCTION {line} {"|" * write$ newline$}
FUNCTION {misc} {
  title #1 "{f.~}{vv~}{ll}" format.name$ line  title #1 "{v{}}{l{}}/{ff}" format.name$ line
  title #2 text.prefix$ line  title purify$ line
  title text.length$ int.to.str$ line  title width$ int.to.str$ line
  title "t" change.case$ line  title "l" change.case$ line  title "u" change.case$ line
  title purify$ "l" change.case$ 'sort.key$ :=
}
FUNCTION {key} {cite$ line}
READ ITERATE {misc} SORT ITERATE {key}
"#;

#[test]
fn utf8_gives_what_tex_accents_give() {
    let spelled =
        |text: &str| LETTERS.iter().fold(text.to_owned(), |text, (letter, tex)| text.replace(letter, tex));
    let formatted = |database: &str| {
        let folder = job(EVERY_FUNCTION, database);
        folder.polybib(&["job"]).success();
        folder.read("job.bbl")
    };
    for mut dice in rounds(5) {
        let mut piece = || if dice.bool() { LETTERS[dice.usize(..16)].0 } else { OTHERS[dice.usize(..10)] };
        let mut title = || (0..7).map(|_| piece()).collect::<String>();
        let database: String =
            (0..200).map(|key| format!("@misc{{k{key}, title = {{{}x}}}}\n", title())).collect();
        let (found, expected) = (spelled(&formatted(&database)), formatted(&spelled(&database)));
        assert_eq!(found.lines().collect::<Vec<_>>(), expected.lines().collect::<Vec<_>>());
    }
}

#[test]
fn every_script_has_letters() {
    for (call, expected) in [
        (r#""Людвиг ван Бетховен" #1 "{ll}, {f.} {vv}" format.name$"#, "Бетховен, Л. ван"),
        (r#""शर्मा, सुनीता" #1 "{f.~}{ll}" format.name$"#, "सु.~शर्मा"),
        (r#""შოთა რუსთაველი" #1 "{ff}/{vv}/{ll}" format.name$"#, "შოთა//რუსთაველი"),
        (r#""Gerard ’t Hooft" #1 "{v}/{ll}" format.name$"#, "t/Hooft"),
        (r#""山田 太郎" #1 "{ll}{，ff}" format.name$"#, "太郎，山田"),
        (r#""{Österreich}" #3 text.prefix$"#, "{Öst}"),
        (r#""数学分析" text.length$ int.to.str$"#, "4"),
        (r#""Письма из Москвы: Étale Éire" "t" change.case$"#, "Письма из Москвы: Étale éire"),
        (r#""ΟΔΟΣ Москва İzmir" "l" change.case$"#, "οδος москва izmir"),
        (r#""Straße 5 µm" "u" change.case$"#, "STRASSE 5 µM"),
        (r#""Groß–Gerau «Ёж» ά सु" purify$"#, "Gross Gerau Ёж α सु"),
    ] {
        assert_eq!(evaluate(call, &[]).bbl, format!("{expected}\n"), "{call}");
    }
}

#[test]
fn substrings_count_bytes_and_classic_runs_know_no_letters() {
    assert_eq!(evaluate(r#""É" #2 #1 substring$ chr.to.int$ int.to.str$"#, &[]).bbl, "137\n");
    assert_eq!(evaluate(r#""Émile Zola" #1 "{vv}" format.name$"#, &["--classic"]).bbl, "Émile\n");
}

#[test]
fn a_length_that_is_used_as_a_position_counts_bytes() {
    let style = r#"ENTRY {title} {} {} INTEGERS {at end letters}
        FUNCTION {misc} {
          title #1 title text.length$ #1 - substring$ write$ newline$
          title text.length$ #1 + 'end :=  #1 'at :=
          {at end <} {title at #1 substring$ write$  at #1 + 'at :=} while$ newline$
          title text.length$ 'letters :=  letters int.to.str$ write$ newline$
        } READ ITERATE {misc}"#;
    let folder = job(style, "@misc{a, title = {增刊1.}}");
    folder.polybib(&["job"]).success();
    assert_eq!(folder.read("job.bbl"), "增刊1\n增刊1.\n4\n");
}

#[test]
#[ignore = "needs TeX Live"]
fn styles_that_decode_utf8_give_what_they_give_under_bibtex() {
    let database = "@book{a, author = {张三 and 李四 and 王五 and 赵六}, title = {数学分析}, edition = {新1版},
          publisher = {科学出版社}, address = {北京}, year = {1865（清同治四年）}, volume = {上册}, key = {zhang1 san1}}
        @article{b, author = {山田太郎}, title = {Linux のしくみ}, journal = {情報処理}, year = 2001, number = {增刊1},
          pages = {增12-增15}, key = {yamada}}";
    for style in ["gbt7714-numerical", "gbt7714-author-year"] {
        let folder = job("", database);
        folder.aux("*", style);
        assert_eq!(results(&folder, POLYBIB, &[]), results(&folder, "bibtex", &[]));
    }
}

#[test]
fn a_letter_cut_in_two_is_reported() {
    let results = evaluate(r#""Émile" #1 #1 substring$"#, &[]);
    assert!(results.log.contains("Warning--style.bst has cut a letter in two, in line 1"), "{}", results.log);
}

#[test]
fn keys_that_are_not_purified_sort_by_their_letters() {
    let sorted =
        ["Debussy", "Éluard", "Faure", "Łoś", "Mazur", "гора", "ґанок", "ёж", "жук", "игла", "ільм", "як"];
    let database: String =
        sorted.iter().rev().map(|word| format!("@misc{{{word}, title = {{{word}}}}}\n")).collect();
    let style =
        "ENTRY {title} {} {} FUNCTION {misc} {title 'sort.key$ :=} FUNCTION {show} {title write$ newline$}
        READ ITERATE {misc} SORT ITERATE {show}";
    let folder = job(style, database);
    folder.polybib(&["job"]).success();
    assert_eq!(folder.read("job.bbl").lines().collect::<Vec<_>>(), sorted);
}
