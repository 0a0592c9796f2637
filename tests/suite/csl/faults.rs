//! Bad styles and bad items.

use super::{style, with_layout, with_samples};
use crate::common::{Folder, assert_in_order};

const CALLS_A: &str = "<bibliography><layout><text macro='a'/></layout></bibliography>";

#[track_caller]
fn assert_refused(folder: &Folder, options: &[&str], parts: &[&str]) {
    let outcome =
        folder.polybib(&[&["--style", "s.csl", "--format", "text", "items.json"], options].concat());
    assert_eq!(outcome.status, 3, "{outcome:?}");
    assert_in_order(&outcome.stderr, parts);
}

fn dependent(parent: &str) -> String {
    format!(
        "<style><info>\n<link rel='independent-parent' href='http://example.org/{parent}'/></info></style>"
    )
}

#[test]
fn a_fault_is_shown_at_its_line() {
    let cycle = "<macro name='a'><text macro='b'/></macro><macro name='b'><text macro='a'/></macro>";
    for (text, parts) in [
        (with_layout("<group>"), &["xml-syntax", "s.csl:3"][..]),
        (with_layout("<txt variable='title'/>"), &["csl-structure", "s.csl:3", "`text`"]),
        (with_layout("<names/>"), &["csl-structure", "`variable`", "s.csl:3"]),
        (style("<macro name='aa'/>", CALLS_A), &["csl-unknown-macro", "s.csl:3"]),
        (style(cycle, CALLS_A), &["csl-macro-cycle", "b -> a -> b", "s.csl:2"]),
        (style("", ""), &["no layout for a bibliography", "s.csl:1"]),
        ("<html/>".to_owned(), &["not the root of a CSL style", "s.csl:1"]),
        (dependent("no-such-style"), &["csl-no-parent", "no-such-style.csl", "s.csl:2"]),
        (dependent("other"), &["cycle", "other.csl:2"]),
        (dependent("s"), &["cycle", "s.csl:2"]),
    ] {
        let folder = with_samples();
        assert_refused(folder.write("s.csl", text).write("other.csl", dependent("s")), &[], parts);
    }
}

#[test]
fn macros_that_multiply_meet_a_limit() {
    let doubling =
        |level| format!("<macro name='m{level}'><text macro='m{0}'/><text macro='m{0}'/></macro>", level + 1);
    let macros = (0..80).map(doubling).collect::<String>()
        + "<macro name='m80'/><macro name='a'><text macro='m0'/></macro>";
    assert_refused(
        with_samples().write("s.csl", style(&macros, CALLS_A)),
        &[],
        &["expansion limit", "s.csl:2"],
    );
}

#[test]
fn a_long_chain_of_macros_runs() {
    let link = |level| format!("<macro name='m{level}'><text macro='m{}'/></macro>", level + 1);
    let ends =
        "<macro name='m3000'><text variable='title'/></macro><macro name='a'><text macro='m0'/></macro>";
    let long = style(&((0..3000).map(link).collect::<String>() + ends), CALLS_A);
    assert_eq!(super::listed(&long, "@misc{a, title = {T}}", "text", &[]), "T\n");
}

#[test]
fn a_misspelt_name_is_a_warning() {
    let folder = with_samples();
    folder.write("s.csl", with_layout("<text variable='titel'/><text variable='title' sufix='.'/>"));
    let outcome = folder.polybib(&["--style", "s.csl", "--format", "text", "items.json"]);
    assert_in_order(&outcome.stderr, &["`titel`", "s.csl:3", "`title`", "`sufix`", "`suffix`"]);
    assert!(outcome.success().contains("Harbours\n"));
}

#[test]
fn a_broken_locale_file_is_named() {
    let folder = with_samples();
    folder
        .write("s.csl", with_layout("<text term='in'/>"))
        .write("locales-de-DE.xml", "<locale>\n<terms></locale>");
    let outcome = folder.polybib(&["--style", "s.csl", "--language", "german", "items.json"]);
    assert!(outcome.status > 1 && outcome.stderr.contains("locales-de-DE.xml:2"), "{outcome:?}");
}

#[test]
fn bad_json_is_shown_at_its_line() {
    let folder = with_samples();
    let run = |text: &str| {
        folder.write("bad.json", text).polybib(&["--style", "sample.csl", "bad.json", "items.json"])
    };
    for (text, status, parts) in [
        ("[{\"id\": \"a\",\n \"title\": \"T\",}]", 2, ["json-syntax", "bad.json:2"]),
        ("[{\"id\": \"a\", \"title\": \"T\"},\n 5]", 2, ["json-value", "bad.json:2"]),
        ("[{\"id\": \"a\", \"title\": \"T\",\n \"author\": 5}]", 0, ["`author`", "bad.json:2"]),
        ("[{\"id\": \"a\", \"title\": \"T\"},\n {\"id\": \"a\"}]", 2, ["bib-repeated-key", "bad.json:2"]),
    ] {
        let outcome = run(text);
        assert_in_order(&outcome.stderr, &parts);
        assert!(outcome.status == status && outcome.stdout.contains("Harbours"), "{outcome:?}");
    }
}
