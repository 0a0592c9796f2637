//! Recursion that repeats is named, and recursion that ends may be deep.

use super::{assert_fails, run};

#[test]
fn a_cycle_names_its_templates_their_lines_and_its_node() {
    let style = "<xsl:template match='b'><xsl:call-template name='ping'/></xsl:template>
<xsl:template name='ping'><xsl:call-template name='aside'/><xsl:call-template name='pong'/></xsl:template>
<xsl:template name='pong'><e><xsl:call-template name='ping'/></e></xsl:template>
<xsl:template name='aside'/>";
    for flags in [&[][..], &["--eager"]] {
        let outcome = run(&[style], "<r><a/><b/></r>", flags);
        assert_fails(&outcome, &["nbst-cycle", "ping (1.xsl:3)", "pong (1.xsl:4)", "/r/b"]);
        assert!(!outcome.stderr.contains("aside ("));
    }
}

#[test]
fn cycles_are_found_through_loops_variables_parameters_and_built_in_rules() {
    for body in [
        "<xsl:apply-templates select='/'/>",
        "<xsl:for-each select='.'><xsl:call-template name='t'/></xsl:for-each>",
        "<xsl:variable name='v'><xsl:call-template name='t'/></xsl:variable><xsl:value-of select='$v'/>",
        "<xsl:variable name='v'><xsl:call-template name='t'/></xsl:variable><xsl:value-of select='name($v/*)'/>",
        "<e><xsl:attribute name='a'><xsl:call-template name='t'/></xsl:attribute></e>",
        "<xsl:call-template name='t'><xsl:with-param name='n' select='($n + 1) mod 300'/></xsl:call-template>",
        "<xsl:call-template name='t'><xsl:with-param name='n'><xsl:value-of select='1 - $n'/></xsl:with-param></xsl:call-template>",
    ] {
        let style =
            format!("<xsl:template match='a' name='t'><xsl:param name='n' select='0'/>{body}</xsl:template>");
        assert_fails(&run(&[&style], "<a/>", &[]), &["nbst-cycle", "1.xsl:2"]);
    }
}

#[test]
fn a_cycle_is_a_fault_only_once_it_is_demanded_in_full() {
    let style =
        "<xsl:template match='/' name='again'><t><xsl:call-template name='again'/></t></xsl:template>";
    assert_eq!(run(&[style], "<a/>", &["--select", "count((//t)[200]/ancestor::t)"]).success(), "199\n");
    assert_fails(&run(&[style], "<a/>", &["--select", "string((//t)[200])"]), &["nbst-cycle", "again"]);
    assert_fails(
        &run(&[style], "<a/>", &["--select", "count(//t)", "--limit", "template-depth=5000"]),
        &["nbst-cycle", "again"],
    );
}

#[test]
fn recursion_100000_deep_ends() {
    let again = "<xsl:call-template name='t'><xsl:with-param name='n' select='$n - 1'/></xsl:call-template>";
    for (step, path) in [
        (format!("<e/>{again}"), "count(e)"),
        (format!("{again}<e/>"), "count(e)"),
        (format!("<e>{again}</e>"), "count(//e)"),
        (
            format!(
                "<xsl:variable name='rest'>{again}</xsl:variable><xsl:value-of select='concat(0, $rest) + 1'/>"
            ),
            "string()",
        ),
    ] {
        let style = format!(
            "<xsl:template match='/' name='t'><xsl:param name='n' select='100000'/><xsl:if test='$n'>{step}</xsl:if></xsl:template>"
        );
        assert_eq!(run(&[&style], "<a/>", &["--select", path]).success(), "100000\n", "{step}");
    }
}

#[test]
fn variables_keys_and_imports_that_depend_on_themselves_are_named() {
    let read = "<xsl:template match='/'><xsl:value-of select='$a'/></xsl:template>";
    for (declarations, words) in [
        ("<xsl:variable name='a' select='$b'/><xsl:variable name='b' select='$a'/>", "$a -> $b -> $a"),
        (
            "<xsl:variable name='a'><xsl:call-template name='t'/></xsl:variable><xsl:template name='t'><xsl:value-of select='$a'/></xsl:template>",
            "$a -> $a",
        ),
        ("<xsl:variable name='a' select='key(\"k\", 1)'/><xsl:key name='k' match='*' use='$a'/>", "$a -> $a"),
        (
            "<xsl:variable name='a' select='key(\"k\", 1)'/><xsl:key name='k' match='*' use='key(\"k\", 2)'/>",
            "`k`",
        ),
        ("<xsl:variable name='a'/><xsl:include href='./1.xsl'/>", "1.xsl -> "),
    ] {
        assert_fails(&run(&[&format!("{declarations}{read}")], "<a/>", &[]), &["cycle", words]);
    }
}
