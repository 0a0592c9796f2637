//! A style that imports a bundled one and changes a little.

use super::{TYPES, text};
use crate::common::Folder;

fn house_style(templates: &str, bib: &str, options: &[&str]) -> String {
    let style = format!(
        r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">
             <nbst:import href="mlunsrt"/>{templates}</nbst:bst>"#
    );
    let arguments = [&["--style", "house.nbst", "refs.bib"], options].concat();
    Folder::new().write("house.nbst", style).write("refs.bib", bib).polybib(&arguments).success()
}

#[test]
fn every_field_passes_through_a_template_in_any_language() {
    let fields = "address author booktitle chapter crossref doi edition editor eprint howpublished institution journal \
                  month note number organization origtitle pages publisher school series subtitle title translator \
                  url urldate version volume year first last and and-others with aug firstpage";
    let rule =
        |field| format!(r#"<nbst:template match="{field}">(={field})<nbst:apply-imports/></nbst:template>"#);
    let templates: String = fields.split_whitespace().map(rule).collect();
    for language in ["english", "french", "hungarian", "japanese"] {
        let list = house_style(&templates, TYPES, &["--format", "text", "--language", language]);
        for field in fields.split_whitespace() {
            assert!(list.contains(&format!("(={field})")), "{field} in {language}");
        }
    }
}

#[test]
fn a_style_sees_the_fields_that_the_one_it_imports_has_no_use_for() {
    let templates = r#"<nbst:template name="ending"><block><nbst:apply-templates select="*[last()]"/></block></nbst:template>"#;
    let bib = "@misc{a, title = {T}, shelfmark = {X 12}}";
    assert_eq!(house_style(templates, bib, &["--format", "text"]), "[1] T. X 12.\n");
}

#[test]
fn an_override_may_write_tex_or_neutral_elements() {
    let templates = r#"<nbst:template match="title">\textbf{<nbst:apply-templates/>}</nbst:template>
                       <nbst:template match="last"><small-caps><nbst:apply-templates/></small-caps></nbst:template>
                       <nbst:template match="howpublished"/>"#;
    let bib = "@misc{a, author = {Alfa Bravo}, title = {R&D}, howpublished = {Gone}, year = 1999}";
    let bbl = house_style(templates, bib, &[]);
    assert!(bbl.contains("Alfa \\textsc{Bravo}.\n\\newblock \\textbf{R\\&D}.\n\\newblock 1999."), "{bbl}");
    assert!(house_style(templates, bib, &["--format", "html"]).contains("<strong>R&amp;D</strong>. 1999."));
}

#[test]
fn a_style_may_add_a_language_or_change_a_term() {
    let templates = r#"<nbst:template name="term.and" language="romanian"> și </nbst:template>
                       <nbst:template name="term.and" language="french"> &amp; </nbst:template>"#;
    let bib = "@misc{a, author = {A and B}}";
    let printed =
        |language| house_style(templates, bib, &["--format", "text", "--strict", "--language", language]);
    assert_eq!([printed("romanian"), printed("french")], ["[1] A și B.\n", "[1] A & B.\n"]);
    assert_eq!(printed("german"), text(bib, &["--language", "german"]));
}
