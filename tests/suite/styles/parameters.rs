//! The bundled styles' parameters, and what stands between entries.

use super::text;
use crate::common::{Folder, assert_in_order, project};

const BIB: &str = r#"
@article{old, author = {Ada Berg and Bo Dahl}, title = {Older}, journal = {J}, year = 2019, month = oct, url = {papers/a.pdf}}
@book{new, author = {Cy Eck and A. Berg and Di Falk and Ed Gray and Flo Hart}, title = {Newer}, publisher = {P},
  date = {2023-02}, langid = {german}}
@article{early, author = {Adam Berg}, title = {Earlier}, journal = {J}, year = 2019, month = mar, doi = {10.1000/x}}
@misc{none, author = {Иван Петров}, title = {Мир}, language = {russian}}"#;

fn listed(parameters: &str, options: &[&str]) -> String {
    let parameters = parameters.split(';').flat_map(|parameter| ["--param", parameter]);
    text(BIB, &parameters.chain(options.iter().copied()).collect::<Vec<_>>())
}

#[test]
fn a_long_list_of_names_is_cut_in_each_language() {
    assert!(listed("max-names=3", &[]).contains("Cy Eck, A. Berg, Di Falk, et al. Newer"));
    assert!(listed("max-names=2", &[]).contains("Ada Berg and Bo Dahl. Older"));
    assert!(listed("max-names=1", &["--language", "german"]).contains("Cy Eck u. a. Newer"));
}

#[test]
fn every_style_sorts_by_date_on_request() {
    for style in ["mlplain", "mlunsrt", "mlalpha", "mlplainnat"] {
        assert_in_order(&listed("order=newest", &["--style", style]), &["Newer", "Older", "Earlier", "Мир"]);
        assert_in_order(&listed("order=oldest", &["--style", style]), &["Earlier", "Older", "Newer", "Мир"]);
    }
}

#[test]
fn each_group_has_one_heading() {
    for (parameters, language, headings) in [
        ("group=year", "english", "2023|2019|N.d."),
        ("group=year;order=oldest", "french", "2019|2023|S. d."),
        ("group=type", "german", "Bücher|Zeitschriftenartikel|Weitere Arbeiten"),
        ("group=language", "english", "English|Deutsch|Русский"),
        ("group=script", "english", "Latin|Cyrillic"),
        ("group=script", "russian", "А–Я|A–Z"),
    ] {
        let list = listed(parameters, &["--language", language]).replace('\u{A0}', " ");
        let found: Vec<_> = list.lines().filter(|line| !line.is_empty() && !line.starts_with('[')).collect();
        assert_eq!(found.join("|"), headings, "{list}");
    }
}

#[test]
fn a_name_is_highlighted_with_or_without_its_given_name() {
    let bold = |value: &str| {
        listed(&format!("highlight={value}"), &["--format", "markdown"]).matches("Berg**").count()
    };
    assert_eq!([bold("Berg"), bold("Berg, Ada"), bold("Berg, A."), bold("Ber")], [3, 2, 3, 0]);
}

#[test]
fn a_fragment_links_to_files_beside_it() {
    let list = listed("group=year", &["--format", "html", "--fragment"]);
    assert!(list.starts_with("<h2>2023</h2>\n<ul") && list.contains(r#"href="papers/a.pdf""#), "{list}");
    assert!(!listed("links=no", &["--format", "html"]).contains("href"));
    assert!(listed("heading=A <b>", &["--format", "html"]).contains("<h1>A &#60;b&#62;</h1>"));
    for address in ["javascript:a/b.pdf", "javascript&colon;a/b.pdf", "example.org/a.pdf", "N/A"] {
        assert!(
            !text(&format!("@misc{{a, url = {{{address}}}}}"), &["--format", "html"]).contains("href"),
            "{address}"
        );
    }
}

#[test]
fn a_wrong_name_or_value_is_a_warning() {
    for (parameter, words) in [("max-name=2", "did you mean `max-names`"), ("order=new", "newest or oldest")]
    {
        let outcome = Folder::new().write("refs.bib", BIB).polybib(&["--param", parameter, "refs.bib"]);
        assert!(outcome.status == 0 && outcome.stderr.contains(words), "{}", outcome.stderr);
    }
}

#[test]
fn text_and_several_lists_stay_in_place() {
    let style = r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">
        <nbst:import href="mlplain"/>
        <nbst:template match="mlbiblio">
          <bibliography heading="Volumes"><nbst:apply-templates select="book" mode="item"/></bibliography>
          <bibliography heading="Papers">
            <nbst:for-each select="article"><bold>On <nbst:value-of select="@id"/></bold><nbst:apply-templates select="." mode="item"/></nbst:for-each>
          </bibliography>
        </nbst:template></nbst:bst>"#;
    for format in ["html", "markdown", "text"] {
        let list = Folder::new()
            .write("refs.bib", BIB)
            .write("s.nbst", style)
            .polybib(&["--style", "s", "--format", format, "refs.bib"]);
        assert_in_order(
            &list.success(),
            &["Volumes", "Newer", "Papers", "On old", "Older", "On early", "Earlier"],
        );
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn the_package_passes_parameters_and_headings_are_typeset() {
    for (package, style) in [("", "mlplain"), (r"\usepackage{natbib}", "mlplainnat")] {
        let document = format!(
            r"\documentclass{{article}}{package}\usepackage[max-names=2, group=type, highlight={{Berg, Äda}}]{{polybib}}
              \begin{{document}}\nocite{{old,new}}\bibliographystyle{{{style}}}\bibliography{{refs}}\end{{document}}"
        );
        let folder = Folder::new();
        folder
            .write("refs.bib", BIB)
            .write("job.tex", document)
            .write("polybib.sty", std::fs::read(project("latex/polybib.sty")).unwrap());
        folder.run("pdflatex", &["-halt-on-error", "job"]).success();
        folder.polybib(&["--strict", "job"]).success();
        folder.run("pdflatex", &["-halt-on-error", "job"]).success();
        assert_eq!(folder.read("job.bbl").matches(r"\textbf{A").count(), 2);
        let page = folder.run("pdftotext", &["-layout", "job.pdf", "-"]).success();
        assert_in_order(&page, &["\nBooks\n", "Berg, et al.", "\nJournal articles\n", "Older"]);
    }
}
