//! Only what is read is computed (Schott and Noga, "Lazy XSL Transformations").

use super::{assert_fails, run};

const BINARY_TREE: &str = "<xsl:template match='/' name='grow'><xsl:param name='n' select='1'/><t n='{$n}'>
    <xsl:call-template name='grow'><xsl:with-param name='n' select='2 * $n'/></xsl:call-template>
    <xsl:call-template name='grow'><xsl:with-param name='n' select='2 * $n + 1'/></xsl:call-template></t></xsl:template>";

const FROM: &str = "<xsl:template name='from'><xsl:param name='n' select='1'/><i><xsl:value-of select='$n'/></i>
    <xsl:call-template name='from'><xsl:with-param name='n' select='$n + 1'/></xsl:call-template></xsl:template>";

fn row() -> String {
    format!("{FROM}<xsl:template match='/'><r><xsl:call-template name='from'/></r></xsl:template>")
}

fn selected(stages: &[&str], path: &str) -> String {
    run(stages, "<a/>", &["--select", path]).success().trim_end().to_owned()
}

#[test]
fn paths_stop_as_soon_as_their_answer_is_known() {
    assert_eq!(selected(&[BINARY_TREE], "t/t[2]/t[1]/t[2]/@n"), "13");
    assert_eq!(selected(&[BINARY_TREE], "string((//t)[4]/@n)"), "8");
    for (path, expected) in [
        ("string(r/i[. > 9][1])", "10"),
        ("r/i = 30", "true"),
        ("boolean(r/i[. = 5])", "true"),
        ("sum(r/i[position() <= 4])", "10"),
        ("r/i[position() > 1 and 4 > position()]", "<i>2</i>\n<i>3</i>"),
        ("r/i[3]/following-sibling::i[2]/preceding-sibling::*[4]", "<i>1</i>"),
    ] {
        assert_eq!(selected(&[&row()], path), expected, "{path}");
    }
}

#[test]
fn endless_results_pass_through_later_stages() {
    for second in [
        "<xsl:template match='/'><xsl:copy-of select='.'/></xsl:template>",
        "<xsl:template match='@*|node()'><xsl:copy><xsl:apply-templates select='@*|node()'/></xsl:copy></xsl:template>",
        "<xsl:template match='/'><r><xsl:for-each select='//i'><i><xsl:value-of select='position()'/></i></xsl:for-each></r></xsl:template>",
        "<xsl:template match='/'><xsl:variable name='all' select='r/i'/><r><xsl:if test='$all[9]'><xsl:copy-of select='$all'/></xsl:if></r></xsl:template>",
        "<xsl:variable name='all' select='r/i'/><xsl:template match='/'><r><xsl:if test='$all[9]'><xsl:copy-of select='$all'/></xsl:if></r></xsl:template>",
    ] {
        assert_eq!(selected(&[&row(), second, second], "r/i[7]"), "<i>7</i>", "{second}");
    }
}

#[test]
fn a_temporary_tree_may_be_endless_and_an_unread_variable_is_never_computed() {
    let style = "<xsl:variable name='never'><xsl:message terminate='yes'/></xsl:variable>
        <xsl:template match='/'><xsl:variable name='all'><xsl:call-template name='from'/></xsl:variable>
          <xsl:variable name='unread' select='count($all/i)'/>
          <xsl:call-template name='pick'><xsl:with-param name='from' select='$all'/></xsl:call-template></xsl:template>
        <xsl:template name='pick'><xsl:param name='from'/><xsl:value-of select='$from/i[12]'/></xsl:template>";
    assert_eq!(run(&[&format!("{FROM}{style}")], "<a/>", &[]).success().trim_end(), "12");
}

#[test]
fn attributes_are_had_without_the_content() {
    let style = "<xsl:template match='/'><e a='1'><xsl:message terminate='yes'>reached</xsl:message></e></xsl:template>";
    assert_eq!(selected(&[style], "e/@a"), "1");
    assert_fails(&run(&[style], "<a/>", &["--select", "e/@a", "--eager"]), &["reached"]);
}

#[test]
fn sparse_reading_reaches_back_into_the_input() {
    let copy = "<xsl:template match='*'><xsl:copy><xsl:apply-templates/></xsl:copy></xsl:template>";
    let input = format!("<r>{}</r>", "<i>x</i>".repeat(1000));
    let counts = |flags: &[&str]| {
        let outcome = run(&[copy, copy], &input, &[&["--stats", "--select", "r/i[2]"], flags].concat());
        let numbers = outcome
            .stderr
            .lines()
            .filter_map(|line| line.strip_suffix(" nodes built")?.rsplit(' ').next()?.parse().ok());
        numbers.collect::<Vec<usize>>()
    };
    assert_eq!(counts(&[]), [5, 4, 4]);
    assert_eq!(counts(&["--eager"]), [2001; 3]);
}

#[test]
fn a_style_on_its_own_still_refuses_a_broken_end() {
    assert_fails(&run(&["<xsl:template match='/'>done</xsl:template>"], "<r>\n<a></r>", &[]), &["in.xml:2"]);
}

#[test]
fn a_fault_in_the_input_is_met_only_by_who_reads_so_far() {
    let copy = "<xsl:template match='*'><xsl:copy><xsl:apply-templates/></xsl:copy></xsl:template>";
    let input = format!("<r>{}\n</broken>", "<i>x</i>".repeat(5000));
    assert_eq!(run(&[copy], &input, &["--select", "r/i[5000]"]).success(), "<i>x</i>\n");
    assert_fails(&run(&[copy], &input, &["--select", "r/i[5001]"]), &["in.xml:2", "</broken>"]);
    assert_fails(
        &run(&["<xsl:template match='/'><xsl:copy-of select='r/i[4999]'/></xsl:template>"], &input, &[]),
        &["in.xml:2"],
    );
}

#[test]
fn messages_come_stage_by_stage_in_either_order_of_evaluation() {
    let stage = |name: &str| {
        format!(
            "<xsl:template match='*'><xsl:message>{name}<xsl:value-of select='name()'/></xsl:message><xsl:copy><xsl:apply-templates/></xsl:copy></xsl:template>"
        )
    };
    let messages = |flags: &[&str]| run(&[&stage("1"), &stage("2")], "<a><b/><c/></a>", flags).stderr;
    assert!(messages(&[]).find("1c") < messages(&[]).find("2a"));
    assert_eq!(messages(&[]), messages(&["--eager"]));
}
