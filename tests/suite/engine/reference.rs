//! The examples of the manual, run as they stand there.

use std::fs;

use polybib::{Style, Transform};

use super::{assert_fails, nbst, run, transformed, written};
use crate::common::{Folder, project};

fn page(name: &str) -> String {
    fs::read_to_string(project("docs/reference").join(name)).unwrap()
}

/// Each fenced block's language and content.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

#[test]
fn each_style_prints_the_text_below_it() {
    let (page, folder) = (page("nbst.md"), Folder::new());
    let blocks = blocks(&page);
    let [("xml", frame), ("bibtex", database), examples @ ..] = &blocks[..] else { panic!("{blocks:?}") };
    folder.write("refs.bib", database);
    assert!(examples.len() > 10);
    for example in examples.chunks(2) {
        let [("xml", style), ("text", expected)] = example else { panic!("{example:?}") };
        folder.write("example.nbst", frame.replace("<!-- The examples below stand here. -->", style));
        let outcome = folder.nbst(&["run", "-s", "example.nbst", "--language", "french", "refs.bib"]);
        if expected.starts_with("warning") {
            assert!(outcome.stderr.starts_with(expected), "{}", outcome.stderr);
        } else {
            assert_eq!(outcome.success().trim_end(), expected.trim_end());
        }
    }
}

#[test]
fn each_function_gives_what_its_row_says() {
    for (name, language) in [("nbst.md", "french"), ("elements.md", "english")] {
        let page = page(name);
        let table = page.split_once("| call | gives | |\n").unwrap().1.lines().skip(1);
        let rows: Vec<&str> = table.take_while(|line| line.starts_with('|')).collect();
        assert!(rows.len() > 5);
        for row in rows {
            let cells: Vec<&str> = row.split('`').collect();
            let call = cells[1].replace("\\|", "|");
            let style = nbst(&format!(
                "<nbst:template match='/' xmlns:exsl='http://exslt.org/common'><nbst:value-of select=\"{call}\"/></nbst:template>"
            ));
            let transform = Transform::new(&Style::parse(&style).unwrap()).language(language).unwrap();
            let result = transform.function("join", |parts| Ok(parts.concat())).apply_to_xml("<a/>");
            assert_eq!(result.root().text().unwrap(), cells[3], "{call}");
        }
    }
}

#[test]
fn choices_that_xslt_leaves_open() {
    for (body, expected) in [
        ("<e>t<xsl:attribute name='late'/></e>", "<e>t</e>"),
        ("<e><xsl:attribute name='a'>x<b>y</b></xsl:attribute></e>", "<e a=\"x\"/>"),
        ("<xsl:comment>a--b</xsl:comment>", "<!--a- -b-->"),
        ("<xsl:number value='-2'/> <xsl:number value='1 div 0'/>", "-2Infinity"),
        ("<xsl:number value='2' format='α' lang='ru'/>", "β"),
    ] {
        assert_eq!(transformed(&format!("<xsl:template match='/'>{body}</xsl:template>"), "<a/>"), expected);
    }
    let count = |href: &str| {
        let select = format!("count(document(\"{href}\")/*)");
        run(
            &[&format!("<xsl:template match='/'><xsl:value-of select='{select}'/></xsl:template>")],
            "<a/>",
            &[],
        )
    };
    assert_eq!(count("in.xml#nowhere").success().trim_end(), "1");
    let missing = count("none.xml");
    assert!(missing.stderr.starts_with("warning"), "{missing:?}");
    assert_eq!(missing.success().trim_end(), "0");
}

#[test]
fn a_passed_parameter_is_computed_at_the_call_and_a_default_only_if_read() {
    let style = |passed: &str| {
        format!(
            "<xsl:variable name='stop'><xsl:message terminate='yes'>reached</xsl:message></xsl:variable>
          <xsl:template match='/'><xsl:call-template name='t'>{passed}</xsl:call-template></xsl:template>
          <xsl:template name='t'><xsl:param name='p' select='string($stop)'/>done</xsl:template>"
        )
    };
    assert_eq!(transformed(&style(""), "<a/>"), "done");
    assert_fails(
        &run(&[&style("<xsl:with-param name='p' select='string($stop)'/>")], "<a/>", &[]),
        &["reached"],
    );
}

#[test]
fn only_a_style_on_its_own_reads_the_rest_of_its_input() {
    let style =
        Style::parse(&nbst("<nbst:template match='/'><nbst:value-of select='name(*)'/></nbst:template>"))
            .unwrap();
    assert_eq!(written(&Transform::new(&style), "<r><a></r>").unwrap_err().code(), "xml-syntax");
    assert!(written(&Transform::new(&style).then(&style), "<r><a></r>").is_ok());
}
