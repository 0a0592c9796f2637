<!-- Records grouped by year, the latest first: keys, sorting, predicates and string functions. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:key name="by-year" match="article" use="year"/>

  <xsl:template match="/records">
    <index>
      <xsl:for-each select="article[generate-id() = generate-id(key('by-year', year)[1])]">
        <xsl:sort select="year" data-type="number" order="descending"/>
        <year number="{year}">
          <xsl:apply-templates select="key('by-year', year)">
            <xsl:sort select="substring-after(author, ' ')" data-type="number"/>
          </xsl:apply-templates>
        </year>
      </xsl:for-each>
    </index>
  </xsl:template>

  <xsl:template match="article">
    <item key="{@key}" position="{position()}">
      <xsl:value-of select="concat(author, ': ', normalize-space(title))"/>
    </item>
  </xsl:template>
</xsl:stylesheet>
