//! A field is passed over, and draws no warning, only if the style cannot read it.

use crate::common::Folder;

fn folder_with(elements: &str, database: &str) -> Folder {
    let folder = Folder::new();
    let root = r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">"#;
    let elements = elements.replace("<n:", "<nbst:").replace("</n:", "</nbst:");
    folder
        .write("own.nbst", format!("{root}{elements}</nbst:bst>"))
        .write("refs.bib", database)
        .aux("*", "own");
    folder
}

fn reads_remark(elements: &str) -> bool {
    let folder = folder_with(elements, "@misc{a, author = {Ada Berg}, title = {T}, remark = nowhere}\n");
    folder.polybib(&["job"]).success();
    folder.read("job.blg").contains("\"nowhere\" is undefined")
}

fn for_each_entry(code: &str) -> String {
    format!("<n:template match='/'><n:for-each select='*/*'>{code}</n:for-each></n:template>")
}

#[test]
fn a_style_that_names_its_fields_reads_no_others() {
    for code in [
        "<!-- remark --><remark>remark</remark><n:value-of select='concat(title, \"remark\", @remark)'/>",
        "<n:apply-templates select='author | title'/><n:copy-of select='title//node()'/>",
        "<n:if test='. and not(../*[2])'><n:value-of select='concat(name(), count(../*))'/></n:if>",
        "<n:variable name='entry' select='.'/><n:value-of select='$entry/title'/>",
        "<n:variable name='made'><a><b/></a></n:variable><n:copy-of select='$made//*'/>",
    ] {
        assert!(!reads_remark(&for_each_entry(code)), "{code}");
    }
    for rule in [
        "",
        "<n:template match='misc'><n:apply-imports/> <n:apply-templates select='mine'/></n:template>
         <n:template match='mine'>(<n:apply-templates/>)</n:template>",
    ] {
        assert!(!reads_remark(&format!("<n:import href='mlalpha.nbst'/>{rule}")), "{rule}");
    }
}

#[test]
fn any_other_way_to_a_field_counts_as_reading_it() {
    for code in [
        "<n:value-of select='remark'/>",
        "<n:value-of select='*[name() = concat(\"re\", \"mark\")]'/>",
        "<n:value-of select='count(node())'/>",
        "<n:value-of select='.'/>",
        "<n:value-of select='string-length()'/>",
        "<n:if test='. = 1'/>",
        "<n:copy-of select='title/..'/>",
        "<e a='{/}'/>",
        "<n:apply-templates/>",
        "<n:apply-templates select='.' mode='none'/>",
        "<n:value-of select='title/following-sibling::*'/>",
        "<n:value-of select='title/following::emph'/>",
        "<n:value-of select='.//emph'/>",
        "<n:value-of select='title[contains(current(), 1)]'/>",
        "<n:for-each select='../*'><n:sort/></n:for-each>",
        "<n:for-each select='title'><n:number count='*'/></n:for-each>",
        "<n:for-each select='author/name'><n:number level='any'/></n:for-each>",
        "<n:variable name='entry' select='.'/><n:value-of select='$entry'/>",
    ] {
        assert!(reads_remark(&for_each_entry(code)), "{code}");
    }
    for (code, declarations) in [
        (
            "<n:call-template name='t'/><n:call-template name='u'/>",
            "<n:template name='u'><n:call-template name='t'><n:with-param name='p' select='.'/></n:call-template></n:template>
             <n:template name='t'><n:param name='p'/><n:value-of select='$p'/></n:template>",
        ),
        ("<n:value-of select='$a'/>", "<n:variable name='a' select='$b'/><n:variable name='b' select='/*'/>"),
        ("<n:value-of select='key(\"k\", 1)/@id'/>", "<n:key name='k' match='misc' use='.'/>"),
        ("<n:value-of select='key(\"k\", 1)'/>", "<n:key name='k' match='misc/*' use='1'/>"),
        ("<n:apply-templates select='title'/>", "<n:template match='*[2]'/>"),
        ("<n:apply-templates select='.'/>", "<n:template match='book'/>"),
        ("<n:apply-templates select='.'/>", "<n:template match='*[title]'/>"),
        ("<n:apply-templates select='.'/>", "<n:template match='*' language='french'/>"),
        ("<n:apply-templates select='.'/>", "<n:template match='*'><n:apply-imports/></n:template>"),
        (
            "<e nbst:use-attribute-sets='s'/>",
            "<n:attribute-set name='s'><n:attribute name='a'><n:value-of select='.'/></n:attribute></n:attribute-set>",
        ),
    ] {
        assert!(reads_remark(&(for_each_entry(code) + declarations)), "{code} {declarations}");
    }
}

#[test]
fn a_rule_for_a_type_of_ones_own_can_read_every_field_of_a_long_list() {
    let style = "<n:output method='text'/><n:template match='mlbiblio/*' priority='-1'/>
        <n:template match='tablet'><n:value-of select='preceding-sibling::*[1]'/></n:template>";
    let database: String =
        (0..4000).map(|number| format!("@misc{{k{number}, remark = {{R{number}}}}}\n")).collect();
    let folder = folder_with(style, &(database + "@tablet{last}\n"));
    folder.polybib(&["job"]).success();
    assert_eq!(folder.read("job.bbl").trim(), "R3999");
}
