//! Instructions and declarations, against the rules of the XSLT 1.0 Recommendation.

use super::{transformed, xsl};
use crate::common::Folder;

fn at_root(body: &str) -> String {
    format!("<xsl:template match='/'>{body}</xsl:template>")
}

#[test]
fn the_more_specific_and_then_the_later_rule_wins() {
    let rules = "<xsl:template match='r'><xsl:apply-templates select='*|*/@*|text()'/></xsl:template>
        <xsl:template match='r/a[2]'>second,</xsl:template>
        <xsl:template match='a'>early,</xsl:template>
        <xsl:template match='a'>a,</xsl:template>
        <xsl:template match='p:*' xmlns:p='urn:p'>p,</xsl:template>
        <xsl:template match='node()'>any,</xsl:template>
        <xsl:template match='b' priority='-1'>b,</xsl:template>";
    assert_eq!(
        transformed(rules, "<r><a a='@,'/><b/><a/><c xmlns='urn:p'/><a/>t</r>"),
        "a,@,any,second,p,a,any,"
    );
}

#[test]
fn built_in_rules_keep_the_mode() {
    let rules = at_root("<xsl:apply-templates mode='m'/>")
        + "<xsl:template match='b' mode='m'>M</xsl:template><xsl:template match='b'>-</xsl:template>";
    assert_eq!(transformed(&rules, "<r>x<a><b/><!--c--></a></r>"), "xM");
}

#[test]
fn position_and_size_reach_called_templates() {
    let rules = "<xsl:template match='a'><xsl:call-template name='t'/></xsl:template>
        <xsl:template name='t'><i v='[{position()}/{last()}]'/></xsl:template>";
    assert_eq!(transformed(rules, "<r><a/><a/></r>"), r#"<i v="[1/2]"/><i v="[2/2]"/>"#);
}

#[test]
fn variables_keep_the_context_of_their_declaration() {
    let body = "<xsl:variable name='here' select='name(*)'/>
        <xsl:for-each select='*/*'><xsl:variable name='n' select='position()'/>
          <xsl:for-each select='../*'><i><xsl:value-of select='concat($here, $n, name(current()), $late)'/></i></xsl:for-each>
        </xsl:for-each>";
    let style = at_root(body) + "<xsl:variable name='late'>!</xsl:variable>";
    assert_eq!(transformed(&style, "<r><a/><b/></r>"), "<i>r1a!</i><i>r1b!</i><i>r2a!</i><i>r2b!</i>");
}

#[test]
fn a_temporary_tree_is_true_and_has_one_identity() {
    let body = "<xsl:variable name='empty'><xsl:if test='0'>x</xsl:if></xsl:variable>
        <xsl:variable name='tree'><a k='1'>x</a><a k='2'>y</a></xsl:variable>
        <xsl:value-of select='concat(boolean($empty), count($empty | $empty), $tree, $tree/a[2]/@k)'/>
        <xsl:for-each select='e:node-set($tree)' xmlns:e='http://exslt.org/common'><xsl:copy-of select='key(\"k\", 2)'/></xsl:for-each>";
    assert_eq!(
        transformed(&(at_root(body) + "<xsl:key name='k' match='a' use='@k'/>"), "<r/>"),
        r#"true1xy2<a k="2">y</a>"#
    );
}

#[test]
fn attributes_override_their_sets_and_come_before_children() {
    let style = "<xsl:attribute-set name='s' use-attribute-sets='t'><xsl:attribute name='a'>set</xsl:attribute></xsl:attribute-set>
        <xsl:attribute-set name='t'><xsl:attribute name='b'>inner</xsl:attribute></xsl:attribute-set>";
    let body = "<e xsl:use-attribute-sets='s' a='{{own}}'><xsl:attribute name='{name(*)}'>1<x>dropped</x></xsl:attribute>t<xsl:attribute name='late'/></e>";
    assert_eq!(transformed(&(at_root(body) + style), "<r/>"), r#"<e b="inner" a="{own}" r="1">t</e>"#);
}

#[test]
fn namespaces_are_copied_excluded_and_aliased() {
    let body = "<a:e xmlns:a='urn:alias' xmlns:x='urn:x' xmlns:y='urn:y' xsl:exclude-result-prefixes='x'><xsl:copy-of select='*/*'/></a:e>";
    let alias =
        "<xsl:namespace-alias stylesheet-prefix='a' result-prefix='z' xmlns:a='urn:alias' xmlns:z='urn:z'/>";
    assert_eq!(
        transformed(&(at_root(body) + alias), "<r xmlns:p='urn:p'><c/></r>"),
        r#"<z:e xmlns:z="urn:z" xmlns:y="urn:y"><c xmlns:p="urn:p"/></z:e>"#
    );
}

#[test]
fn sorting_is_stable_and_takes_several_keys() {
    let input = "<r><i n='10'>b</i><i n='9'>B</i><i n='x'>a</i><i n='-1'>ä</i><i n='9'>c</i></r>";
    let sorted = |keys: &str| {
        transformed(
            &at_root(&format!("<xsl:for-each select='*/*'>{keys}<xsl:value-of select='.'/></xsl:for-each>")),
            input,
        )
    };
    assert_eq!(sorted("<xsl:sort/>"), "aäbBc");
    assert_eq!(sorted("<xsl:sort lang='sv' case-order='upper-first'/>"), "aBbcä");
    assert_eq!(sorted("<xsl:sort collation='codepoint'/>"), "Babcä");
    assert_eq!(sorted("<xsl:sort select='@n' data-type='number'/>"), "aäBcb");
    assert_eq!(sorted("<xsl:sort select='@n' data-type='number' order='descending'/>"), "bBcäa");
    assert_eq!(sorted("<xsl:sort select='string-length(@n)'/><xsl:sort order='{\"descending\"}'/>"), "cBabä");
}

#[test]
fn numbering() {
    let input = "<r><c><s/><s><n/></s></c><c><s><n/><n/></s></c></r>";
    let numbered = |attributes: &str| {
        transformed(&format!("<xsl:template match='n'><xsl:number {attributes}/>;</xsl:template>"), input)
    };
    assert_eq!(numbered(""), "1;1;2;");
    assert_eq!(numbered("level='any' format='(i)'"), "(i);(ii);(iii);");
    assert_eq!(numbered("level='any' from='c' format='001'"), "001;001;002;");
    assert_eq!(numbered("level='multiple' count='c|s|n' format='A-1'"), "A-2-1;B-1-1;B-1-2;");
    assert_eq!(
        numbered("value='count(preceding::n) * 1000 + 27' grouping-separator='.' grouping-size='3'"),
        "27;1.027;2.027;"
    );
    assert_eq!(numbered("value='count(preceding::n) + 26' format='a'"), "z;aa;ab;");
}

#[test]
fn formatted_numbers() {
    let format = "<xsl:decimal-format name='de' decimal-separator=',' grouping-separator='.' NaN='?'/>";
    for (arguments, expected) in [
        ("1234567.891, '#,##0.00'", "1,234,567.89"),
        ("0.125, '0.##'", "0.12"),
        ("0.256, '0%'", "26%"),
        ("-5, '000;(000)'", "(005)"),
        ("1234.5, '#.##0,00', 'de'", "1.234,50"),
        ("'x', '0', 'de'", "?"),
    ] {
        let body = at_root(&format!("<xsl:value-of select=\"format-number({arguments})\"/>"));
        assert_eq!(transformed(&(body + format), "<r/>"), expected);
    }
}

#[test]
fn white_space_is_stripped_unless_preserved() {
    let style = at_root("<xsl:copy-of select='.'/>")
        + "<xsl:strip-space elements='*'/><xsl:preserve-space elements='p'/>";
    assert_eq!(
        transformed(&style, "<r> <p> </p> <q xml:space='preserve'><s> </s></q></r>"),
        r#"<r><p> </p><q xml:space="preserve"><s> </s></q></r>"#
    );
}

#[test]
fn grouping_by_key_and_identifier() {
    let body = "<xsl:for-each select='*/*[generate-id() = generate-id(key(\"k\", .)[1])]'><xsl:value-of select='concat(., count(key(\"k\", .)))'/></xsl:for-each>";
    assert_eq!(
        transformed(
            &(at_root(body) + "<xsl:key name='k' match='i' use='.'/>"),
            "<r><i>a</i><i>b</i><i>a</i></r>"
        ),
        "a2b1"
    );
}

#[test]
fn a_later_version_falls_back() {
    let body = "<e xsl:version='9'><xsl:new how='so'><xsl:fallback>old</xsl:fallback></xsl:new><xsl:if test='function-available(\"new\")'><xsl:value-of select='new(for)'/><xsl:newer/></xsl:if></e>";
    assert_eq!(transformed(&at_root(body), "<r/>"), "<e>old</e>");
}

#[test]
fn imports_rank_below_their_importer_and_documents_are_found_beside_it() {
    let folder = Folder::new();
    folder
        .write("lib/base.xsl", xsl("<xsl:param name='p' select='1'/><xsl:template match='a' priority='9'>base<xsl:value-of select=\"concat($p, document('words.xml'))\"/></xsl:template>"))
        .write("lib/words.xml", "<w>lib</w>")
        .write("main.xsl", xsl("<xsl:import href='lib/base.xsl'/><xsl:template match='*'>(<xsl:apply-imports/><xsl:value-of select='document(@href)'/>)</xsl:template>"))
        .write("data/in.xml", "<r><a href='words.xml'/></r>")
        .write("data/words.xml", "<w>data</w>");
    assert_eq!(
        folder.nbst(&["run", "-s", "main.xsl", "data/in.xml", "--param", "p=2"]).success().trim(),
        "((base2libdata))"
    );
}
