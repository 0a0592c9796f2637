//! `nbst explain`.

use super::{AS_TEXT, IMPORT, assert_in_order, bench, style};
use crate::common::Folder;

/// A rival for each way of losing.
fn contest() -> Folder {
    let folder = bench(&[
        r#"<nbst:import href="base"/>"#,
        AS_TEXT,
        r#"<nbst:template match="book"><nbst:apply-templates select="title | year"/></nbst:template>"#,
        r#"<nbst:template match="title" language="french" priority="1">tied</nbst:template>"#,
        r#"<nbst:template match="title" language="french" priority="1"><nbst:call-template name="word"/></nbst:template>"#,
        r#"<nbst:template match="misc/title | title" language="french">weak</nbst:template>"#,
        r#"<nbst:template match="title[emph]" language="french" priority="5">unfit</nbst:template>"#,
        r#"<nbst:template match="book/title" priority="9">general</nbst:template>"#,
        r#"<nbst:template match="title" language="german">foreign</nbst:template>"#,
        r#"<nbst:template match="title" mode="sort">elsewhere</nbst:template>"#,
        r#"<nbst:template match="year"> (<nbst:apply-imports/>)</nbst:template>"#,
        r#"<nbst:template name="word">word</nbst:template>"#,
        r#"<nbst:template name="word" language="french">mot</nbst:template>"#,
    ]);
    let base = [
        r#"<nbst:template match="title" language="french" priority="9">imported</nbst:template>"#,
        r#"<nbst:template match="year"><nbst:if test=". > 0"><nbst:apply-imports/></nbst:if></nbst:template>"#,
    ];
    folder.write("base.nbst", style(&base));
    folder
}

#[test]
fn each_rival_has_its_reason() {
    insta::assert_snapshot!(
        contest()
            .nbst(&["explain", "-s", "s", "refs.bib", "--key", "a", "--language", "fr", "--all"])
            .success()
    );
}

#[test]
fn the_code_of_one_language_or_of_all() {
    let folder = contest();
    let german = folder.nbst(&["explain", "-s", "s", "--code", "--language", "naustrian"]).success();
    assert_in_order(
        &german,
        &[
            "title, in the default mode\n",
            "s.nbst:10",
            "s.nbst:9",
            "Bytecode",
            "jump-unless",
            "test=\". > 0\"",
        ],
    );
    assert_in_order(&german, &["s.nbst:4  match=\"book\"", "apply", "select=\"title | year\"", "return"]);
    assert!(!german.contains("french"), "{german}");
    assert_in_order(
        &folder.nbst(&["explain", "-s", "s", "--code"]).success(),
        &["language=\"french\"", "\"mot\""],
    );
}

#[test]
fn reference_mode_shows_the_language_of_the_entry() {
    let folder = bench(&[IMPORT]);
    folder.write("refs.bib", "@misc{b, author = {A B and C D}, language = german}\n@book{a}");
    let said = folder
        .nbst(&["explain", "-s", "s", "refs.bib", "--key", "b", "--language-mode", "reference", "--all"])
        .success();
    assert_in_order(
        &said,
        &["/mlbiblio/misc/author/and\n", "(in german)", "bundled:languages/german.nbst", "A B und C D"],
    );
    assert!(!said.contains("/mlbiblio/book") && !said.contains("french"), "{said}");
}

#[test]
fn a_misspelt_key_is_an_error() {
    let outcome = bench(&[IMPORT])
        .write("refs.bib", "@misc{berg1984}")
        .nbst(&["explain", "-s", "s", "refs.bib", "--key", "berg1948"]);
    assert_eq!((outcome.status, &*outcome.stdout), (2, ""));
    assert_in_order(&outcome.stderr, &["did you mean `berg1984`"]);
}

#[test]
fn the_way_to_a_fault_is_shown() {
    let folder = bench(&[
        AS_TEXT,
        r#"<nbst:template match="title"><nbst:apply-templates select="."/></nbst:template>"#,
    ]);
    let outcome = folder.nbst(&["explain", "-s", "s", "refs.bib", "--key", "a"]);
    assert_eq!(outcome.status, 2);
    assert_in_order(&outcome.stdout, &["/mlbiblio/book/title\n  rule  s.nbst:3"]);
    assert_in_order(&outcome.stderr, &["nbst-cycle"]);
}
