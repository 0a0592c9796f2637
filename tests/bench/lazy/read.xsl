<!-- Copies the first $share of a tree whose elements have $width children of equal size, and reads no more. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="share"/>
  <xsl:param name="width"/>

  <!-- To ask what follows the root element is to read a whole input. -->
  <xsl:template match="/"><xsl:apply-templates select="*[1]"/></xsl:template>

  <xsl:template match="*">
    <xsl:param name="part" select="$share"/>
    <xsl:variable name="whole" select="floor($part * $width)"/>
    <xsl:variable name="rest" select="$part * $width - $whole"/>
    <xsl:copy>
      <xsl:if test="$whole > 0">
        <xsl:apply-templates select="*[position() &lt;= $whole]" mode="whole"/>
      </xsl:if>
      <xsl:if test="$rest > 0">
        <xsl:apply-templates select="*[$whole + 1]">
          <xsl:with-param name="part" select="$rest"/>
        </xsl:apply-templates>
      </xsl:if>
    </xsl:copy>
  </xsl:template>

  <!-- Node by node: copy-of would tell the stage before that all is wanted, and so spare it every suspension. -->
  <xsl:template match="@* | node()" mode="whole">
    <xsl:copy><xsl:apply-templates select="@* | node()" mode="whole"/></xsl:copy>
  </xsl:template>
</xsl:stylesheet>
