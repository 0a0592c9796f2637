//! Expressions, against the examples and rules of the XPath 1.0 Recommendation.

use super::transformed;

const TREE: &str = "<!DOCTYPE r [<!ATTLIST d id ID #IMPLIED>]><r xmlns:p='urn:p' xml:lang='en-GB'>\
<a n='1'><b n='2'/><c n='3'><d n='4' id='x'/><e n='5'/><d n='6' id='y'/></c><b n='7'/></a>\
<a n='8'>t<!--c--><?pi data?><p:q n='9' p:z='0'/></a></r>";

#[track_caller]
fn assert_values(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let body = format!(
            "<xsl:template match='/' xmlns:k='urn:p'><xsl:value-of select=\"{expression}\"/></xsl:template>"
        );
        assert_eq!(transformed(&body, TREE), *expected, "{expression}");
    }
}

/// The numbers of the elements that each path selects, in the order of a `for-each`.
#[track_caller]
fn assert_nodes(cases: &[(&str, &str)]) {
    for (path, expected) in cases {
        let body = format!(
            "<xsl:template match='/'><xsl:for-each select=\"{path}\"><xsl:value-of select='@n'/></xsl:for-each></xsl:template>"
        );
        assert_eq!(transformed(&body, TREE), *expected, "{path}");
    }
}

#[test]
fn the_axes_partition_the_document() {
    assert_nodes(&[
        ("//e/ancestor::*", "13"),
        ("//e/ancestor-or-self::*", "135"),
        ("//c/descendant::*", "456"),
        ("//c/descendant-or-self::*", "3456"),
        ("//e/following::*", "6789"),
        ("//e/preceding::*", "24"),
        ("//c/following-sibling::*", "7"),
        ("//c/preceding-sibling::*", "2"),
        ("//d/..", "3"),
        ("//c/@n/following::*", "456789"),
        ("//c/@n/preceding::*", "2"),
        ("//c/@n/following-sibling::node()", ""),
        ("//*/self::b", "27"),
        ("//b | //e | //b", "257"),
    ]);
}

#[test]
fn positions_count_along_the_axis() {
    assert_nodes(&[
        ("//e/ancestor::*[1]", "3"),
        ("(//e/ancestor::*)[2]", "1"),
        ("//e/preceding::*[last()]", "2"),
        ("//*[2]", "358"),
        ("/descendant::*[3]", "2"),
        ("//c/*[position() > 1][1]", "5"),
        ("//c/*[position() &lt; 3][2][1]", "5"),
        ("//c/*[last() - 1]", "5"),
        ("//c/*[self::d][2]", "6"),
        ("//c/*[2][self::d]", ""),
        ("//c/*[1.5]", ""),
        ("id('y x')", "46"),
        ("id(//d/@id)[2]", "6"),
    ]);
}

#[test]
fn names_and_kinds() {
    assert_values(&[
        ("concat(name(//k:*), ' ', local-name(//k:q), ' ', namespace-uri(//@k:z))", "p:q q urn:p"),
        ("count(r/namespace::*)", "2"),
        ("r/a/namespace::p", "urn:p"),
        (
            "concat(//comment(), //processing-instruction('pi'), name(//processing-instruction()), //text())",
            "cdatapit",
        ),
        ("count(//a[lang('EN')]) + count(//a[lang('en-G')])", "2"),
        ("sum(//d/@n)", "10"),
    ]);
}

#[test]
fn string_functions() {
    assert_values(&[
        ("substring('12345', 1.5, 2.6)", "234"),
        ("substring('12345', 0, 3)", "12"),
        ("substring('12345', 0 div 0, 3)", ""),
        ("substring('12345', 1, 0 div 0)", ""),
        ("substring('12345', -42, 1 div 0)", "12345"),
        ("substring('12345', -1 div 0, 1 div 0)", ""),
        ("substring('añ𝄞b', 2, 2)", "ñ𝄞"),
        ("substring-before('1999/04/01', '/')", "1999"),
        ("substring-after('1999/04/01', '19')", "99/04/01"),
        ("translate('--aaa--', 'abc-', 'ABC')", "AAA"),
        ("translate('été', 'éé', 'eE')", "ete"),
        ("normalize-space('  a   b ')", "a b"),
        ("string-length('𝄞')", "1"),
    ]);
}

#[test]
fn numbers() {
    assert_values(&[
        ("concat(5 mod 2, 5 mod -2, -5 mod 2, -5 mod -2)", "11-1-1"),
        ("concat(1 div 0, ' ', -1 div 0, ' ', 0 div 0, ' ', -0)", "Infinity -Infinity NaN 0"),
        ("concat(round(2.5), round(-2.5), floor(-1.5), ceiling(1.5))", "3-2-22"),
        ("1 div round(-0.2)", "-Infinity"),
        ("1.25", "1.25"),
        (".5 + 2.", "2.5"),
        ("1000000 * 1000000 * 1000000000", "1000000000000000000000"),
        ("concat(number(' 12 '), number('1e3'), number('+1'), number(''))", "12NaNNaNNaN"),
        ("2 - --1 * 3", "-1"),
        ("count(div) div 1 + count(*) * count(mod)", "0"),
    ]);
}

#[test]
fn comparisons_of_node_sets_are_existential() {
    assert_values(&[
        ("//b/@n = 7 and //b/@n != 7", "true"),
        ("//b/@n > //d/@n and //b/@n &lt; //d/@n", "true"),
        ("//@n = //e/@n", "true"),
        ("//none = //none or //none != 1", "false"),
        ("//none = false()", "true"),
        ("8 > //a/@n", "true"),
        ("'1.0' = 1 and '1.0' != '1' and 'x' = true()", "true"),
        ("3 > 2 > 1", "false"),
    ]);
}
