//! `nbst check`.

use std::fs;

use super::{AS_TEXT, IMPORT, assert_in_order, bench, style};
use crate::common::{Folder, project};

/// `line level code` for each message about `files`.
fn findings_in(folder: &Folder, files: &[&str]) -> Vec<String> {
    let outcome = folder.nbst(&[&["check", "--message-format", "json"], files].concat());
    let brief = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).unwrap();
        format!("{} {} {}", message["line"], message["level"], message["code"]).replace('"', "")
    };
    let found: Vec<String> = outcome.stderr.lines().map(brief).collect();
    assert_eq!(outcome.status, if found.iter().any(|it| it.contains(" error ")) { 2 } else { 0 });
    found
}

/// The lines stand from line 2 on, and `n:` is short for `nbst:`.
#[track_caller]
fn assert_finds(lines: &[&str], expected: &[&str]) {
    let text = style(lines).replace("<n:", "<nbst:").replace("</n:", "</nbst:");
    assert_eq!(findings_in(Folder::new().write("s.nbst", text), &["s.nbst"]), expected, "{lines:#?}");
}

#[test]
fn every_fault_is_reported_in_one_run() {
    let folder = Folder::new();
    let outcome = folder.write("faulty.nbst", include_str!("faulty.nbst")).nbst(&["check", "faulty.nbst"]);
    assert_eq!(outcome.status, 2);
    insta::assert_snapshot!(outcome.stderr + &outcome.stdout);
}

#[test]
fn the_bundled_styles_are_faultless() {
    let files =
        fs::read_dir(project("styles")).unwrap().map(|entry| entry.unwrap().path()).filter(|it| it.is_file());
    let files: Vec<String> = files.map(|path| path.display().to_string()).collect();
    let files: Vec<&str> = files.iter().map(String::as_str).chain(["mlalpha"]).collect();
    assert_eq!(findings_in(&Folder::new(), &files), [""; 0]);
}

#[test]
fn a_warning_fails_only_under_strict() {
    let folder = bench(&[IMPORT, r#"<nbst:template match="titel"/>"#]);
    assert_eq!(folder.nbst(&["check", "s"]).success(), "s: 1 warning\n");
    assert_eq!(folder.nbst(&["check", "--strict", "s"]).status, 2);
}

#[test]
fn a_style_that_cannot_be_read_does_not_stop_the_next() {
    let folder = bench(&[IMPORT]);
    let outcome = folder.write("torn.nbst", "<a>").write("torn.sxt", "<a/>").nbst(&[
        "check",
        "mlplian",
        "torn.nbst",
        "torn.sxt",
        "s",
    ]);
    assert_eq!(outcome.status, 2);
    assert_in_order(&outcome.stderr, &["did you mean `mlplain`", "torn.nbst:1", "torn.sxt:1"]);
    assert!(outcome.stdout.ends_with("s: no faults\n"));
}

#[test]
fn paths_are_held_against_the_shape_of_the_tree() {
    let wrong = [
        r#"<n:template match="author/last"/>"#,
        r#"<n:template match="mlbiblio/title"/>"#,
        r#"<n:template match="book[autor]"/>"#,
        r#"<n:template match="/"><n:apply-templates select="book"/></n:template>"#,
        r#"<n:template match="book | misc"><n:value-of select="first"/></n:template>"#,
        r#"<n:template match="book"><n:for-each select="author"><n:sort select="last"/></n:for-each></n:template>"#,
        r#"<n:template match="book"><a b="{@key}"/></n:template>"#,
        r#"<n:key name="k" match="book" use="Year"/>"#,
    ];
    wrong.into_iter().for_each(|line| assert_finds(&[line], &["2 warning lint-unknown-name"]));
    let right = [
        r#"<n:template match="author//last | month/aug | pages/firstpage | title/emph/tex | date/@day"/>"#,
        r#"<n:template match="book | author"><n:value-of select="name"/></n:template>"#,
        r#"<n:template match="book" name="any"><n:value-of select="first"/></n:template>"#,
        r#"<n:template match="book"><n:variable name="v"><titles n="1"/></n:variable><n:value-of select="$v/titles/@n"/></n:template>"#,
        r#"<n:template match="book"><n:value-of select="document('a.xml')/journals/*[@short]"/></n:template>"#,
    ];
    right.into_iter().for_each(|line| assert_finds(&[line], &[]));
}

#[test]
fn databases_tell_which_other_fields_there_are() {
    let folder = bench(&[r#"<nbst:template match="shelfmark"/>"#, r#"<nbst:template match="notes"/>"#]);
    folder.write("own.bib", "@misc{a, ShelfMark = 1, notes = 2}");
    assert_eq!(findings_in(&folder, &["s"]), ["2 note lint-unknown-name", "3 warning lint-unknown-name"]);
    assert_eq!(
        findings_in(&folder, &["s", "refs.bib"]),
        ["2 warning lint-unknown-name", "3 warning lint-unknown-name"]
    );
    assert_eq!(findings_in(&folder, &["s", "own.bib"]), [""; 0]);
}

/// Keeps the schema of `check` in step with the tree.
#[test]
fn every_path_of_a_real_tree_is_accepted() {
    let paths = r#"<nbst:template match="/"><nbst:for-each select="//* | //@*">
        <nbst:value-of select="concat(name(..), '/', substring('@', 1, not(self::*)), name(), ' ')"/>
        </nbst:for-each></nbst:template>"#;
    let folder = bench(&[AS_TEXT, paths]);
    let mut found = std::collections::BTreeSet::new();
    for database in
        ["bib/sample.bib", "styles/tests/names.bib", "styles/tests/layouts.bib", "styles/tests/terms.bib"]
    {
        let listed = folder.nbst(&["run", "-s", "s.nbst", project(database).to_str().unwrap()]).success();
        found.extend(listed.split_whitespace().map(str::to_owned));
    }
    assert!(found.contains("personname/von"));
    assert_finds(&[&format!(r#"<n:template match="{}"/>"#, Vec::from_iter(found).join(" | "))], &[]);
}

#[test]
fn rules_that_never_win_or_tie() {
    let pair = |first: &str, second: &str, expected: &[&str]| {
        assert_finds(
            &[&format!("<n:template match={first}/>"), &format!("<n:template match={second}/>")],
            expected,
        )
    };
    pair("'title'", "'title'", &["2 warning lint-never-wins"]);
    pair(
        "'* ' priority='1'",
        "'note | book/title'",
        &["3 warning lint-never-wins", "3 warning lint-never-wins"],
    );
    pair("'book/title[emph]'", "'//title'", &["2 warning lint-never-wins"]);
    pair("'*/title'", "'book/title'", &["3 warning lint-tie"]);
    pair("'title[emph]'", "'book/title'", &["3 warning lint-tie"]);
    pair("'title' language='frnech'", "'title'", &["2 error nbst-unknown-language"]);
    for (first, second) in [
        ("'title'", "'book/title'"),
        ("'misc/title'", "'book/title'"),
        ("'title[emph]'", "'title[not(emph)]'"),
        ("'title[parent::misc]'", "'book/title'"),
        ("'name[1]'", "'*[1]'"),
        ("'title' language='french'", "'title' language='german'"),
        ("'title' language='french'", "'title'"),
        ("'@id'", "'node()' priority='1'"),
    ] {
        pair(first, second, &[]);
    }
}

#[test]
fn to_override_is_no_fault_but_to_be_overridden_by_a_bundled_style_is() {
    let folder = bench(&[r#"<nbst:import href="mine"/>"#, IMPORT]);
    folder.write("mine.nbst", style(&[r#"<nbst:template match="booktitle"/>"#]));
    assert_eq!(findings_in(&folder, &["s"]), ["2 warning lint-never-wins"]);
    folder.write(
        "s.nbst",
        style(&[IMPORT, r#"<nbst:import href="mine"/>"#, r#"<nbst:template match="booktitle"/>"#]),
    );
    assert_eq!(findings_in(&folder, &["s"]), [""; 0]);
}

#[test]
fn an_override_that_a_language_hides() {
    assert_finds(&[IMPORT, r#"<n:template name="term.in"/>"#], &["3 warning lint-hidden"]);
    assert_finds(&[IMPORT, r#"<n:template name="term.in" language="english"/>"#], &[]);
    let folder = bench(&[r#"<nbst:import href="base"/>"#, r#"<nbst:template match="title"/>"#]);
    let french = r#"<nbst:template match="title" language="french"/>"#;
    folder.write("base.nbst", style(&[french]));
    assert_eq!(findings_in(&folder, &["s"]), ["3 warning lint-hidden"]);
    folder.write(
        "s.nbst",
        style(&[r#"<nbst:import href="base"/>"#, r#"<nbst:template match="title"/>"#, french]),
    );
    assert_eq!(findings_in(&folder, &["s"]), [""; 0]);
}

#[test]
fn cycles_without_a_way_out() {
    let named = |body: &str, expected: &[&str]| {
        assert_finds(
            &[
                AS_TEXT,
                &format!(
                    "<n:template name='a'>{}</n:template>",
                    body.replace("CALL", "<n:call-template name='a'/>")
                ),
            ],
            expected,
        )
    };
    named("x CALL", &["3 error nbst-cycle"]);
    named("<b>CALL</b>", &["3 error nbst-cycle"]);
    named(
        "<n:choose><n:when test='note'>CALL</n:when><n:otherwise>CALL</n:otherwise></n:choose>",
        &["3 error nbst-cycle"],
    );
    named("<n:choose><n:when test='note'/><n:otherwise>CALL</n:otherwise></n:choose>", &[]);
    named("<n:if test='note'>CALL</n:if><n:for-each select='*'>CALL</n:for-each>", &[]);
    named("<n:if test='note'><n:message terminate='yes'/></n:if>CALL", &[]);

    let again = |mode: &str| format!("<n:apply-templates select='.' {mode}/>");
    let rule = |attributes: &str, body: &str| format!("<n:template {attributes}>{body}</n:template>");
    assert_finds(&[&rule("match='title'", &again(""))], &["2 error nbst-cycle"]);
    let there = rule("match='title'", &again("mode='m'"));
    assert_finds(&[&there, &rule("match='*' mode='m'", "")], &[]);
    let back = rule("match='title' mode='m'", &again(""));
    assert_finds(&[&there, &back], &["2 error nbst-cycle"]);
    assert_finds(&[&there, &back, &rule("match='book/title' mode='m'", "")], &[]);
    // Only French goes round.
    let french = rule("name='term.name' language='french'", "<n:apply-templates select='.'/>");
    assert_finds(&[IMPORT, &french], &["3 error nbst-cycle"]);
}

#[test]
fn an_endless_tree_that_can_be_read_in_part_is_no_error() {
    let endless = "<n:template name='a'><b/><n:call-template name='a'/></n:template>";
    let reader = "<n:template match='/'><n:variable name='v'><n:call-template name='a'/></n:variable><n:copy-of select='$v/b[2]'/></n:template>";
    assert_finds(&[AS_TEXT, endless, reader], &["3 warning nbst-cycle"]);
}

#[test]
fn ordinary_xslt_raises_no_alarm() {
    let text = r#"<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:m="urn:m">
      <xsl:param name="depth" select="2"/>
      <xsl:key name="by-level" match="doc/Section" use="@level + $depth"/>
      <xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy></xsl:template>
      <xsl:template match="titles[@language = 'x']"><xsl:variable name="id" select="@key"/><a href="{$id}"/></xsl:template>
      <xsl:template match="m:*"><xsl:apply-templates select="." mode="m:toc"><xsl:with-param name="n"/></xsl:apply-templates></xsl:template>
      <xsl:template match="*" mode="m:toc" name="down"><xsl:param name="n"/>
        <xsl:if test="$n > 0"><xsl:call-template name="down"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template></xsl:if>
      </xsl:template>
    </xsl:stylesheet>"#;
    assert_eq!(findings_in(Folder::new().write("s.xsl", text), &["s.xsl"]), [""; 0]);
}
