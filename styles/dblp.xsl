<?xml version="1.0" encoding="UTF-8"?>
<!-- Turns DBLP's records into the tree that bibliography styles see (docs/reference/tree.md). -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">

  <!-- Keeps only the records of this year, or of an author or editor whose name holds this text. -->
  <xsl:param name="year" select="''"/>
  <xsl:param name="author" select="''"/>

  <xsl:variable name="capitals" select="'ABCDEFGHIJKLMNOPQRSTUVWXYZ'"/>
  <xsl:variable name="doi-resolver" select="'doi.org/'"/>

  <xsl:template match="/*">
    <mlbiblio>
      <xsl:apply-templates mode="entry"
          select="*[not($year) or year = $year][not($author) or (author | editor)[contains(., $author)]]"/>
    </mlbiblio>
  </xsl:template>

  <!-- Entries -->

  <xsl:template mode="entry"
      match="article | inproceedings | proceedings | book | incollection | phdthesis | mastersthesis">
    <xsl:element name="{name()}"><xsl:call-template name="entry"/></xsl:element>
  </xsl:template>

  <xsl:template match="*" mode="entry">
    <misc><xsl:call-template name="entry"/></misc>
  </xsl:template>

  <xsl:template name="entry">
    <xsl:attribute name="id">DBLP:<xsl:value-of select="@key"/></xsl:attribute>
    <xsl:attribute name="language">english</xsl:attribute>
    <xsl:apply-templates select="*[normalize-space()]" mode="field"/>
  </xsl:template>

  <!-- Fields. Of a repeated one the first counts; url, crossref and cite point into DBLP itself. -->

  <xsl:template match="*" mode="field"/>

  <xsl:template mode="field"
      match="booktitle[1] | journal[1] | publisher[1] | school[1] | series[1] | address[1] | volume[1]
             | number[1] | chapter[1] | year[1] | isbn[1]">
    <xsl:element name="{name()}"><xsl:apply-templates/></xsl:element>
  </xsl:template>

  <xsl:template match="title[1]" mode="field">
    <title><xsl:apply-templates mode="title"/></title>
  </xsl:template>

  <xsl:template match="pages[1]" mode="field">
    <pages>
      <xsl:choose>
        <xsl:when test="contains(., ',')"><xsl:value-of select="translate(., '-', '–')"/></xsl:when>
        <xsl:otherwise>
          <firstpage><xsl:value-of select="substring-before(concat(., '-'), '-')"/></firstpage>
          <xsl:if test="substring-after(., '-')">
            <lastpage><xsl:value-of select="substring-after(., '-')"/></lastpage>
          </xsl:if>
        </xsl:otherwise>
      </xsl:choose>
    </pages>
  </xsl:template>

  <xsl:template match="month[1]" mode="field">
    <xsl:variable name="months"
        select="' January February March April May June July August September October November December '"/>
    <month>
      <xsl:choose>
        <xsl:when test="not(contains(., ' ')) and contains($months, concat(' ', ., ' '))">
          <xsl:element name="{translate(substring(., 1, 3), 'JFMASOND', 'jfmasond')}"/>
        </xsl:when>
        <xsl:otherwise><xsl:apply-templates/></xsl:otherwise>
      </xsl:choose>
    </month>
  </xsl:template>

  <!-- Of the electronic editions, one with a DOI is preferred. -->
  <xsl:template match="ee[1]" mode="field">
    <xsl:variable name="doi" select="substring-after(../ee[contains(., $doi-resolver)], $doi-resolver)"/>
    <xsl:choose>
      <xsl:when test="$doi"><doi><xsl:value-of select="$doi"/></doi></xsl:when>
      <xsl:otherwise><url><xsl:value-of select="."/></url></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- Names -->

  <xsl:template match="author[1] | editor[1]" mode="field">
    <xsl:element name="{name()}">
      <xsl:for-each select=". | following-sibling::*[name() = name(current())]">
        <xsl:if test="position() > 1"><and/></xsl:if>
        <name>
          <personname>
            <xsl:call-template name="person">
              <!-- DBLP tells namesakes apart by a number after the name. No name needs TeX's signs. -->
              <xsl:with-param name="rest" select="normalize-space(translate(., '0123456789\{}$~^', ''))"/>
            </xsl:call-template>
          </personname>
        </name>
      </xsl:for-each>
    </xsl:element>
  </xsl:template>

  <!-- As BibTeX reads "First von Last": the words in lower case are the particle. -->
  <xsl:template name="person">
    <xsl:param name="first"/>
    <xsl:param name="von"/>
    <xsl:param name="rest"/>
    <xsl:variable name="word" select="substring-before($rest, ' ')"/>
    <xsl:variable name="after" select="substring-after($rest, ' ')"/>
    <xsl:variable name="has-junior" select="contains('|Jr.|Sr.|II|III|IV|', concat('|', $after, '|'))"/>
    <xsl:variable name="is-particle" select="contains('abcdefghijklmnopqrstuvwxyz', substring($word, 1, 1))"/>
    <xsl:choose>
      <xsl:when test="not($word) or $has-junior or ($von and not($is-particle))">
        <xsl:if test="$first"><first><xsl:value-of select="normalize-space($first)"/></first></xsl:if>
        <xsl:if test="$von"><von><xsl:value-of select="normalize-space($von)"/></von></xsl:if>
        <xsl:choose>
          <xsl:when test="$has-junior">
            <last><xsl:value-of select="$word"/></last>
            <junior><xsl:value-of select="$after"/></junior>
          </xsl:when>
          <xsl:otherwise><last><xsl:value-of select="$rest"/></last></xsl:otherwise>
        </xsl:choose>
      </xsl:when>
      <xsl:when test="$is-particle">
        <xsl:call-template name="person">
          <xsl:with-param name="first" select="$first"/>
          <xsl:with-param name="von" select="concat($von, ' ', $word)"/>
          <xsl:with-param name="rest" select="$after"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise>
        <xsl:call-template name="person">
          <xsl:with-param name="first" select="concat($first, ' ', $word)"/>
          <xsl:with-param name="rest" select="$after"/>
        </xsl:call-template>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- Titles -->

  <xsl:template match="i" mode="title">
    <emph emf="yes" bff="no" scf="no" shape="italic"><xsl:apply-templates mode="title"/></emph>
  </xsl:template>

  <xsl:template match="sub | sup | tt" mode="title">
    <xsl:variable name="content"><xsl:apply-templates/></xsl:variable>
    <tex>
      <xsl:choose>
        <xsl:when test="self::sub">\textsubscript</xsl:when>
        <xsl:when test="self::sup">\textsuperscript</xsl:when>
        <xsl:otherwise>\texttt</xsl:otherwise>
      </xsl:choose>
      <xsl:value-of select="concat('{', $content, '}')"/>
    </tex>
  </xsl:template>

  <!-- DBLP ends a title with a full stop; styles add their own. -->
  <xsl:template match="text()" mode="title">
    <xsl:variable name="has-stop"
        select="parent::title and not(following-sibling::node()) and substring(., string-length()) = '.'"/>
    <xsl:call-template name="words">
      <xsl:with-param name="text" select="substring(., 1, string-length() - $has-stop)"/>
    </xsl:call-template>
  </xsl:template>

  <!-- A word with a capital after its first letter, such as XSLT or BibTeX, keeps its case. -->
  <xsl:template name="words">
    <xsl:param name="text"/>
    <xsl:variable name="gaps" select="translate($text, '-/(&#10;&#160;', '     ')"/>
    <xsl:variable name="word" select="substring-before(concat($gaps, ' '), ' ')"/>
    <xsl:variable name="tail" select="substring($word, 2)"/>
    <xsl:variable name="content">
      <xsl:call-template name="characters"><xsl:with-param name="text" select="$word"/></xsl:call-template>
    </xsl:variable>
    <xsl:choose>
      <xsl:when test="translate($tail, $capitals, '') = $tail"><xsl:copy-of select="$content"/></xsl:when>
      <xsl:otherwise><asitis><xsl:copy-of select="$content"/></asitis></xsl:otherwise>
    </xsl:choose>
    <xsl:if test="$word != $text">
      <xsl:value-of select="substring($text, string-length($word) + 1, 1)"/>
      <xsl:call-template name="words">
        <xsl:with-param name="text" select="substring($text, string-length($word) + 2)"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- The tree's text is TeX, so a character that TeX would act on becomes a command. -->
  <xsl:template match="text()" name="characters">
    <xsl:param name="text" select="string()"/>
    <xsl:variable name="plain" select="substring-before(translate($text, '{}$~^', '\\\\\'), '\')"/>
    <xsl:variable name="special" select="substring($text, string-length($plain) + 1, 1)"/>
    <xsl:choose>
      <xsl:when test="$special and contains('\{}$~^', $special)">
        <xsl:value-of select="$plain"/>
        <tex>
          <xsl:choose>
            <xsl:when test="$special = '\'">\textbackslash{}</xsl:when>
            <xsl:when test="$special = '~'">\textasciitilde{}</xsl:when>
            <xsl:when test="$special = '^'">\textasciicircum{}</xsl:when>
            <xsl:otherwise>\<xsl:value-of select="$special"/></xsl:otherwise>
          </xsl:choose>
        </tex>
        <xsl:call-template name="characters">
          <xsl:with-param name="text" select="substring($text, string-length($plain) + 2)"/>
        </xsl:call-template>
      </xsl:when>
      <xsl:otherwise><xsl:value-of select="$text"/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

</xsl:stylesheet>
