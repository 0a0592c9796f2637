//! A fault in a style gives its file, its line and an excerpt, and one run finds them all.

use super::{assert_fails, run};

#[test]
fn faults_found_when_a_style_is_loaded() {
    let style = "<xsl:template match='title['/>
<xsl:template match='a/..' language='frnech' priorty='1'/>
<xsl:template name='format.date'>
  <xsl:call-template name='format.dat'/>
  <xsl:variable name='year' select='1'/>
  <xsl:value-of select='concat($yaer, contains(1), uppercas(.))'/>
  <xsl:for-eahc/>
  <xsl:for-each select='1'/>
  <xsl:variable name='year'/>
  <xsl:choose><xsl:otherwise/></xsl:choose>
  <e a='{p:x}' b='}'/>
</xsl:template>
<xsl:import href='mlplian'/>";
    let outcome = run(&[style], "<a/>", &[]);
    assert_eq!(outcome.status, 2);
    insta::assert_snapshot!(outcome.stderr);
}

#[test]
fn faults_found_when_they_are_reached() {
    for (body, words) in [
        ("<xsl:for-each select='$text/a'/>", "a node-set is needed"),
        ("<xsl:element name='{$text}'/>", "`a b` cannot be"),
        ("<xsl:message terminate='yes'>stop <xsl:value-of select='name(*)'/></xsl:message>", "stop r"),
        ("<xsl:for-each select='*'><xsl:apply-imports/></xsl:for-each>", "current rule"),
        ("<xsl:value-of select='x:f()' xmlns:x='urn:x'/>", "x:f()"),
        ("<xsl:copy-of select='document(\"http://localhost/a.xml\")'/>", "never the network"),
    ] {
        let style = format!(
            "<xsl:variable name='text' select='\"a b\"'/><xsl:template match='/'>\n{body}</xsl:template>"
        );
        assert_fails(&run(&[&style], "<r/>", &[]), &["1.xsl:3", words]);
    }
}
