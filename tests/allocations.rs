//! Calling a template allocates nothing once the stacks have grown. A binary of its own, for its allocator.

use std::alloc::System;

use polybib::{Style, Transform};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// Each round makes a tail call, 50 nested calls, a loop, and a call of a rule for each node.
const STYLE: &str = r#"<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="rounds"/>
  <xsl:template match="/" name="round">
    <xsl:param name="left" select="number($rounds)"/>
    <xsl:call-template name="down"><xsl:with-param name="depth" select="50"/></xsl:call-template>
    <xsl:for-each select="r">
      <xsl:apply-templates select="*"><xsl:with-param name="from" select="."/></xsl:apply-templates>
    </xsl:for-each>
    <xsl:choose>
      <xsl:when test="$left > 1">
        <xsl:call-template name="round"><xsl:with-param name="left" select="$left - 1"/></xsl:call-template>
      </xsl:when>
      <xsl:otherwise>done</xsl:otherwise>
    </xsl:choose>
  </xsl:template>
  <xsl:template name="down">
    <xsl:param name="depth"/>
    <xsl:variable name="next" select="$depth - 1"/>
    <xsl:if test="$next"><xsl:call-template name="down"><xsl:with-param name="depth" select="$next"/></xsl:call-template></xsl:if>
    <xsl:if test="$next &lt; 0">never</xsl:if>
  </xsl:template>
  <xsl:template match="a[@k]"><xsl:param name="from" select=".."/><xsl:if test="$from/none">never</xsl:if></xsl:template>
</xsl:stylesheet>"#;

#[test]
fn more_calls_allocate_no_more() {
    let style = Style::parse(STYLE).unwrap();
    let allocations = |rounds: &str| {
        let result = Transform::new(&style)
            .parameter("rounds", rounds)
            .apply_to_xml("<r><a k='1'/><a><a k='2'/></a></r>");
        let region = Region::new(ALLOCATOR);
        assert_eq!(result.root().text().unwrap(), "done");
        let change = region.change();
        change.allocations + change.reallocations
    };
    // The first run also fills the style's rule table.
    allocations("100");
    assert_eq!(allocations("100"), allocations("5000"));
}
