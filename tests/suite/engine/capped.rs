//! Absurd input, under a cap on memory and on processor time: it is refused by name, or else it is dealt with.

use std::fs;

use super::{assert_fails, xsl};
use crate::common::{Folder, NBST, Outcome, POLYBIB, project};

/// The caps leave room for a debug build on a slow machine; what they catch would pass them many times over.
fn capped(folder: &Folder, megabytes: usize, command: &[&str]) -> Outcome {
    folder.run_capped(megabytes << 10, Some(30), command)
}

fn transformed(style: &str, input: &str, megabytes: usize, flags: &[&str]) -> Outcome {
    let folder = Folder::new();
    folder.write("s.xsl", xsl(style)).write("in.xml", input);
    capped(&folder, megabytes, &[&[NBST, "run", "-s", "s.xsl", "in.xml"], flags].concat())
}

/// The refusal must name the limit with the default that the manual gives.
#[track_caller]
fn assert_refused(outcome: &Outcome, status: i32, limit: &str, file: &str) {
    let page = fs::read_to_string(project("docs/reference/limits.md")).unwrap();
    let row = page.split_once(&format!("| `{limit}` | ")).unwrap().1;
    let words = format!("the {limit} limit is {}\n", row.split(' ').next().unwrap().replace(',', ""));
    assert_eq!(outcome.status, status, "{}", outcome.stderr);
    assert!(outcome.stderr.contains(&words) && outcome.stderr.contains(file), "{}", outcome.stderr);
}

fn numbered(count: usize, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect()
}

/// A template that counts up in `$n` for ever. `body` has `AGAIN` where it calls itself.
fn endless(body: &str) -> String {
    let again = "<xsl:call-template name='t'><xsl:with-param name='n' select='$n + 1'/></xsl:call-template>";
    format!(
        "<xsl:template match='/' name='t'><xsl:param name='n' select='1'/>{}</xsl:template>",
        body.replace("AGAIN", again)
    )
}

fn passing(value: &str) -> String {
    endless(&format!(
        "<xsl:call-template name='t'><xsl:with-param name='n'{value}</xsl:with-param></xsl:call-template>"
    ))
}

fn value_of(expression: &str) -> String {
    format!("<xsl:template match='/'><xsl:value-of select='{expression}'/></xsl:template>")
}

#[test]
fn databases() {
    let doubling = numbered(60, |n| format!("@string{{s{} = s{n} # s{n}}}\n", n + 1));
    let nested = |open: &str, close: &str, depth| {
        format!("@misc{{a, title = {{{}x{}}}}}", open.repeat(depth), close.repeat(depth))
    };
    for (limit, database) in [
        ("brace-depth", nested("{", "}", 500_000)),
        ("group-depth", nested("[", "] : french", 100_000)),
        ("group-depth", nested("\\emph{", "}", 5000)),
        ("expansion", format!("@string{{s0 = {{ab}}}}\n{doubling}@misc{{a, title = s60}}")),
    ] {
        let folder = Folder::new();
        folder.aux("*", "mlplain").write("refs.bib", database).write("job.bbl", "earlier");
        assert_refused(&capped(&folder, 300, &[POLYBIB, "job"]), 3, limit, "refs.bib:");
        assert_eq!(folder.read("job.bbl"), "earlier");
    }
}

#[test]
fn xml_inputs() {
    let doubling = numbered(60, |n| format!("<!ENTITY e{} '&e{n};&e{n};'>", n + 1));
    for (limit, input) in [
        ("element-depth", "<a>".repeat(1_000_000)),
        ("expansion", format!("<!DOCTYPE a [<!ENTITY e0 'ha'>{doubling}]><a>&e60;</a>")),
        ("expansion", format!("<!DOCTYPE a [<!ENTITY e0 ''>{doubling}]><a b='&e60;'/>")),
    ] {
        assert_refused(&transformed("", &input, 100, &[]), 2, limit, "in.xml:1");
    }
}

#[test]
fn styles() {
    let long = format!("<a>{}</a>", "x".repeat(100_000));
    for (limit, style) in [
        ("expression-depth", value_of(&"(".repeat(500_000))),
        ("expression-depth", "<e>".repeat(10_000)),
        ("template-depth", endless("AGAIN.")),
        (
            "template-depth",
            endless("<xsl:variable name='v' select='concat(/, $n)'/><xsl:if test='$v'>AGAIN.</xsl:if>"),
        ),
        ("tail-calls", passing(" select='concat($n, 1)'>")),
        ("result-size", passing(" select='concat($n, $n)'>")),
        (
            "result-size",
            endless(
                "<xsl:variable name='v'><e><xsl:value-of select='/'/></e></xsl:variable><xsl:if test='$v/e/text()'>AGAIN</xsl:if>",
            ),
        ),
    ] {
        assert_refused(&transformed(&style, &long, 1500, &[]), 2, limit, "s.xsl:2");
    }
}

#[test]
fn imports_that_double() {
    let folder = Folder::new();
    for level in 0..40 {
        let import = format!("<xsl:import href='{}.xsl'/>", level + 1);
        folder.write(&format!("{level}.xsl"), xsl(&import.repeat(2)));
    }
    folder.write("40.xsl", xsl("")).write("in.xml", "<a/>");
    assert_refused(&capped(&folder, 300, &[NBST, "run", "-s", "0.xsl", "in.xml"]), 2, "expansion", ".xsl:2");
}

#[test]
fn all_that_a_run_keeps_counts_towards_its_size() {
    for style in [
        endless("<e><xsl:value-of select='$n'/></e>AGAIN"),
        endless("<xsl:element name='e{$n}'/>AGAIN"),
        endless("<xsl:variable name='v'><e/></xsl:variable><xsl:if test='$v'>AGAIN</xsl:if>"),
        endless("<xsl:variable name='v'>text</xsl:variable><xsl:if test='$v/text()'>AGAIN</xsl:if>"),
        endless("<xsl:variable name='v'><e>AGAIN</e></xsl:variable><xsl:copy-of select='$v'/>"),
        endless(
            "<xsl:variable name='v'><e/></xsl:variable><xsl:for-each select='$v'><xsl:if test='key(\"k\", 1)'/></xsl:for-each>AGAIN",
        ) + "<xsl:key name='k' match='e' use='.'/>",
        passing("><e><xsl:value-of select='$n + 1'/></e>"),
    ] {
        let flags = ["--limit", "result-size=8000000", "--select", "count(//*)", "--message-format", "json"];
        assert_fails(&transformed(&style, "<a/>", 100, &flags), &["result-size"]);
    }
}

#[test]
fn a_recursion_that_only_sends_messages_meets_a_limit() {
    let flags = ["--limit", "tail-calls=500000,template-depth=5000"];
    for (limit, code, text) in
        [("tail-calls", "AGAIN", "x".into()), ("template-depth", "AGAIN.", "x".repeat(50_000))]
    {
        let style = endless(&format!("<xsl:message><xsl:value-of select='/'/></xsl:message>{code}"));
        let outcome = transformed(&style, &format!("<a>{text}</a>"), 40, &flags);
        assert_fails(&outcome, &[limit]);
        assert!(outcome.stderr.len() < 30 << 20 && outcome.stderr.lines().count() < 100_000);
    }
}

#[test]
fn what_is_merely_long_or_wide_takes_linear_time() {
    const MANY: usize = 30_000;
    let variables = numbered(MANY, |n| format!("<xsl:variable name='v{}' select='$v{n} + 1'/>", n + 1));
    let variables = format!("<xsl:variable name='v0' select='0'/>{variables}");
    let attributes = format!("<a{}/>", numbered(3 * MANY, |n| format!(" a{n}=''")));
    let rules = numbered(MANY, |n| format!("<xsl:template match='e{n}' mode='m{n}'/>"));
    let copy_twice = "<xsl:variable name='v'><e><xsl:copy-of select='a/@*'/><xsl:copy-of select='a/@*'/></e></xsl:variable>";
    for (style, input, expected) in [
        (format!("{variables}{}", value_of("$v30000")), "<a/>", "30000"),
        (value_of("$v30000").replace("<xsl:value-of", &format!("{variables}<xsl:value-of")), "<a/>", "30000"),
        (format!("{copy_twice}{}", value_of("count($v/e/@*)")), &attributes, "90000"),
        (rules, "<a>none</a>", "none"),
        (value_of(&format!("count((a){})", "[1]".repeat(MANY))), "<a/>", "1"),
        (value_of(&format!("count(a{})", "/ancestor-or-self::a".repeat(MANY))), "<a/>", "1"),
        (
            "<xsl:template match='b//a//a//a//a//a'/>".into(),
            &format!("{}x{}", "<a>".repeat(500), "</a>".repeat(500)),
            "x",
        ),
    ] {
        assert_eq!(transformed(&style, input, 400, &[]).success().trim_end(), expected);
    }
}
