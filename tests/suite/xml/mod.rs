//! XML in and out, and streaming transducers, through `nbst run`.

mod dblp;

use std::fs;

use crate::common::{Folder, project};

/// The first block of docs/reference/sxt.md in `language`.
fn documented(language: &str) -> String {
    let page = fs::read_to_string(project("docs/reference/sxt.md")).unwrap();
    let (_, rest) = page.split_once(&format!("```{language}")).unwrap();
    rest.split_once("```").unwrap().0.trim().to_owned()
}

/// A folder with the manual's transducer, which drops notes, as t.sxt.
fn with_transducer(input: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("t.sxt", documented("xml")).write("in.xml", input);
    folder
}

#[test]
fn the_manuals_transducer_drops_notes() {
    let folder = with_transducer("<a x='1'>t<note>n<b/></note> <b><note/></b><!--c--></a>");
    let result = folder.nbst(&["run", "-s", "t.sxt", "in.xml"]).success();
    assert_eq!(result.lines().last(), Some(r#"<a x="1">t <b/><!--c--></a>"#));
}

#[test]
fn transducers_follow_one_another_and_styles() {
    let folder = with_transducer("<a><note/><b/></a>");
    folder.write(
        "s.xsl",
        r#"<r xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xsl:version="1.0"><note/><xsl:copy-of select="a/*"/></r>"#,
    );
    let result =
        folder.nbst(&["run", "-s", "t.sxt", "-s", "s.xsl", "-s", "t.sxt", "-s", "t.sxt", "in.xml"]).success();
    assert_eq!(result.lines().last(), Some("<r><b/></r>"));
}

#[test]
fn a_broken_input_is_shown_at_its_line() {
    let outcome = with_transducer("<a>\n<b>AT&T</b>\n</a>").nbst(&["run", "-s", "t.sxt", "in.xml"]);
    assert_eq!(outcome.status, 2);
    for expected in ["in.xml:2:6", "<b>AT&T</b>", "&amp;"] {
        assert!(outcome.stderr.contains(expected), "{}", outcome.stderr);
    }
}

#[test]
fn a_node_without_a_rule_is_shown_at_its_line() {
    let folder = Folder::new();
    let outcome = folder.write("in.xml", "<dblp>\n<www/>\n\n stray\n</dblp>").nbst(&[
        "run",
        "-s",
        "dblp-pick.sxt",
        "in.xml",
    ]);
    assert_eq!(outcome.status, 2);
    assert!(
        outcome.stderr.contains("in.xml:4:2") && outcome.stderr.contains("/dblp/text()"),
        "{}",
        outcome.stderr
    );
}

/// 40 MB go through a process that may not hold 24.
#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_the_input() {
    let record = format!("<b>{}</b><note>{}</note>", "x".repeat(100), "y".repeat(3_900));
    let folder = with_transducer(format!("<a>{}</a>", record.repeat(10_000)));
    let result =
        folder.run_capped(24_000, None, &[crate::common::NBST, "run", "-s", "t.sxt", "in.xml"]).success();
    assert_eq!(result.matches("<b>").count(), 10_000);
}
