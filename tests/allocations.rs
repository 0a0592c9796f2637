//! What the library allocates and frees. These tests are a binary of their own, because it has a counting allocator.

use std::alloc::System;
use std::sync::Mutex;

use polybib::{Style, Transform};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The allocator counts for all threads, so the tests take turns.
static TURN: Mutex<()> = Mutex::new(());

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
    let _turn = TURN.lock();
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

/// Copies each element, and adds one whose name it computes.
const COPYING_STYLE: &str = r#"<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:output omit-xml-declaration="yes"/>
  <xsl:template match="/r"><r><xsl:apply-templates/></r></xsl:template>
  <xsl:template match="*"><xsl:copy-of select="."/><xsl:element name="after-{local-name()}"/></xsl:template>
</xsl:stylesheet>"#;

/// Transforms a document in which every name, prefix and namespace is new, and checks the result.
fn transform_new_names(transform: &Transform, round: usize) {
    let (mut input, mut expected) = (String::new(), String::new());
    for id in (0..500).map(|index| format!("{round:03}-{index:03}")) {
        let element = format!(r#"<p{id}:e{id} xmlns:p{id}="urn:{id}" a{id}=""><?t{id}?></p{id}:e{id}>"#);
        input += &element;
        expected += &format!("{element}<after-e{id}/>");
    }
    let result = transform.apply_to_xml(&format!("<r>{input}</r>"));
    let root = result.root().first_child().unwrap().unwrap();
    let last = root.children().last().unwrap().unwrap();
    assert_eq!(last.name().unwrap(), format!("after-e{round:03}-499"));
    let mut written = Vec::new();
    result.write_to(&mut written).unwrap();
    assert_eq!(String::from_utf8(written).unwrap(), format!("<r>{expected}</r>\n"));
}

#[test]
fn the_names_of_finished_documents_are_freed() {
    let _turn = TURN.lock();
    let transform = Transform::new(&Style::parse(COPYING_STYLE).unwrap());
    // A result that is still in use must not keep the names of later ones.
    let kept = transform.apply_to_xml("<r><kept/></r>");
    (0..3).for_each(|round| transform_new_names(&transform, round));
    let region = Region::new(ALLOCATOR);
    (3..23).for_each(|round| transform_new_names(&transform, round));
    let change = region.change();
    // These rounds had 60,000 names. Hash tables may differ a little in their spare room.
    let retained = change.bytes_allocated.saturating_sub(change.bytes_deallocated);
    assert!(retained < 200_000, "{retained} bytes were not freed");
    let root = kept.root().first_child().unwrap().unwrap();
    assert_eq!(root.first_child().unwrap().unwrap().name(), Some("kept"));
}
