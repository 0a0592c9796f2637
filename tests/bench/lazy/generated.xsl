<!-- A large result from a small source: a binary tree with one level for each child of the root element. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="/*">
    <xsl:apply-templates select="*[1]"/>
  </xsl:template>

  <xsl:template match="/*/*">
    <xsl:copy>
      <xsl:apply-templates select="following-sibling::*[1]"/>
      <xsl:apply-templates select="following-sibling::*[1]"/>
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>
