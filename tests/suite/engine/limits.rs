//! Each of the engine's limits refuses what passes it, by name, and can be raised.

use super::{assert_fails, run};

fn countdown(from: usize, after: &str) -> String {
    format!("<xsl:template match='/' name='t'><xsl:param name='n' select='{from}'/><xsl:if test='$n'>
        <xsl:call-template name='t'><xsl:with-param name='n' select='$n - 1'/></xsl:call-template>{after}</xsl:if></xsl:template>")
}

#[track_caller]
fn assert_limit(style: &str, name: &str, too_low: usize, enough: usize) {
    assert_fails(
        &run(&[style], "<a/>", &["--limit", &format!("{name}={too_low}")]),
        &["limit", name, "1.xsl:"],
    );
    run(&[style], "<a/>", &["--limit", &format!("{name}={enough}")]).success();
}

#[test]
fn template_depth() {
    assert_limit(&countdown(1000, "."), "template-depth", 900, 1100);
}

#[test]
fn tail_calls_do_not_count_as_depth() {
    assert_limit(&countdown(1000, ""), "tail-calls", 900, 1100);
    run(&[&countdown(1000, "")], "<a/>", &["--limit", "template-depth=20"]).success();
}

#[test]
fn result_size_bounds_text_trees_and_strings() {
    assert_limit(&countdown(1000, "text"), "result-size", 2000, 8000);
    assert_limit(&countdown(1000, "<e/>"), "result-size", 2000, 80_000);
}

#[test]
fn expression_depth_bounds_brackets_and_elements_but_not_chains() {
    let value = |expression: String| {
        format!("<xsl:template match='/'><xsl:value-of select='{expression}'/></xsl:template>")
    };
    assert_limit(&value("(".repeat(600) + "1" + &")".repeat(600)), "expression-depth", 500, 700);
    assert_limit(
        &format!("<xsl:template match='/'>{}{}</xsl:template>", "<e>".repeat(600), "</e>".repeat(600)),
        "expression-depth",
        500,
        700,
    );
    assert_eq!(run(&[&value("1 + ".repeat(20_000) + "0")], "<a/>", &[]).success().trim_end(), "20000");
    assert_eq!(
        run(&[&value(format!("count(a{})", "/../a".repeat(20_000)))], "<a/>", &[]).success().trim_end(),
        "1"
    );
}
