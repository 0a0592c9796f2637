<?xml version="1.0" encoding="UTF-8"?>
<mlbiblio>
  <book id="nana" language="french">
    <author><name><personname><first>Émile</first><last>Zola</last></personname></name></author>
    <title>Nana</title>
    <publisher>Charpentier</publisher>
    <address>Paris</address>
    <year>1880</year>
    <edition>2</edition>
    <language>french</language>
    <note><nonemptyinformation><group language="english">A novel</group><group language="french">Roman</group></nonemptyinformation></note>
  </book>
  <article id="gaulle" language="english">
    <author><name><personname><first abbr="Ch.">Charles</first><von>de</von><last>Gaulle</last></personname></name><and/><name sortingkey="Army"><othername>The Army</othername></name><with/><name><personname><first>Cy</first><last>Eck</last></personname></name></author>
    <title>On the <foreigngroup language="french">fil de l'épée</foreigngroup> of <asitis>NATO</asitis></title>
    <journal>Notes</journal>
    <volume>3</volume>
    <pages><firstpage>12</firstpage><lastpage>19</lastpage></pages>
    <year number="1932" inexact="circa">ca1932</year>
    <month><jul/></month>
    <note><group language="english">In English</group></note>
    <url>https://example.org/a</url>
  </article>
  <manual id="tools" language="german">
    <author><name><personname><first>Ada</first><last>Berg</last><junior>Jr.</junior></personname></name><and-others/></author>
    <title>Tools for <tex>$n^2$</tex> <emph emf="yes" bff="no" scf="no">Tasks</emph></title>
    <address>Oslo</address>
    <date year="2019" month="3" day="2">2019-03-02</date>
    <year>2019</year>
    <month><mar/></month>
    <langid>ngerman</langid>
  </manual>
  <book id="ovid" language="english">
    <author><name><personname><last>Ovid</last></personname></name></author>
    <title>Amores</title>
    <publisher>Atticus</publisher>
    <year number="-16">-16</year>
  </book>
</mlbiblio>
