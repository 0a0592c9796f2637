//! What a style's layout comes to.

use std::fs;

use super::{ITEMS, STYLE, listed, style, with_layout};
use crate::common::{Folder, assert_in_order, project};

/// The stored text is what citeproc-js 2.4.63 made of the two samples.
#[test]
fn the_list_is_that_of_citeproc_js() {
    assert_eq!(listed(STYLE, ITEMS, "text", &[]), include_str!("sample.citeproc-js.txt"));
}

/// The names and years are those of citeproc-js's citations.
#[test]
fn natbib_gets_the_names_and_years_of_the_citations() {
    let bbl = listed(STYLE, ITEMS, "latex", &[]);
    for label in [
        r"[Berg(2004{\natexlab{a}})]{tides}",
        r"[Berg(2004{\natexlab{b}})]{salt}",
        "[B. Dahl(2010)]{bo}",
        "[C. Dahl(2010)]{cy}",
        r"[Falk et al.(2019)Falk, Gray, Holm, \& Ito]{many}",
        r"[\emph{Zero to one}(undated)]{page}",
    ] {
        assert!(bbl.contains(label), "{label} in {bbl}");
    }
}

const TWO: &str = "@book{b, author = {Ada Berg}, title = {B}, year = 2004} @book{a, author = {Ada Berg}, title = {A}, year = 2004}";

#[test]
fn a_first_field_is_a_label_of_the_styles_own_form() {
    let numbered = |sort: &str| {
        let layout = "<layout><text variable='citation-number' prefix='(' suffix=')'/><text variable='title'/></layout>";
        style(
            "",
            &format!("<bibliography second-field-align='flush'><sort>{sort}</sort>{layout}</bibliography>"),
        )
    };
    let by_title = numbered("<key variable='title'/>");
    assert_eq!(listed(&by_title, TWO, "text", &[]), "(1) A\n(2) B\n");
    assert!(listed(&by_title, TWO, "html", &[]).contains("<span class=\"label\">(1)</span>"));
    assert_in_order(
        &listed(&by_title, TWO, "latex", &[]),
        &[r"\@biblabel#1{(#1)}", "\\bibitem{a}\nA\n", "\\bibitem{b}\nB\n"],
    );
    let backwards = numbered("<key variable='citation-number' sort='descending'/>");
    assert_in_order(&listed(&backwards, TWO, "latex", &[]), &[r"\bibitem[2]{a}", r"\bibitem[1]{b}"]);
}

#[test]
fn a_first_field_that_is_the_whole_entry_stays_in_it() {
    let layout = "<layout suffix='.'><group delimiter='. '><text variable='citation-number'/><text variable='title'/></group></layout>";
    let whole = style("", &format!("<bibliography second-field-align='flush'>{layout}</bibliography>"));
    assert!(listed(&whole, TWO, "latex", &[]).contains("\\bibitem{b}\n1. B.\n"));
}

#[test]
fn equal_labels_get_letters() {
    let labelled = with_layout("<text variable='citation-label' suffix=' '/><text variable='title'/>")
        .replace(
            "<citation><layout><text variable='citation-number'/>",
            "<citation disambiguate-add-year-suffix='true'><layout><text variable='citation-label'/>",
        );
    assert_eq!(listed(&labelled, TWO, "text", &[]), "Berg04a B\nBerg04b A\n");
    assert!(listed(&labelled, TWO, "latex", &[]).contains(r"\bibitem[Berg04b]{a}"));
}

#[test]
fn a_space_parts_display_blocks_in_text() {
    let blocks =
        with_layout("<text variable='title' display='block'/><names variable='author' display='block'/>");
    assert_eq!(listed(&blocks, TWO, "text", &[]), "B Ada Berg\nA Ada Berg\n");
    assert!(listed(&blocks, TWO, "latex", &[]).contains(r"B \newline Ada Berg"));
}

#[test]
fn a_styles_own_words_are_text() {
    let signs = with_layout(r"<text value='\x {a} $b$ ~ 5% --' suffix=' {&amp;} '/><text variable='title'/>");
    assert_eq!(listed(&signs, "@misc{a, title = {T}}", "text", &[]), "\\x {a} $b$ ~ 5% -- {&} T\n");
}

#[test]
fn the_manuals_functions_give_what_it_says() {
    let page = fs::read_to_string(project("docs/reference/csl.md")).unwrap().replace("\\|", "\u{1}");
    let rows = page
        .split_once("| call | gives | |\n|---|---|---|\n")
        .unwrap()
        .1
        .lines()
        .take_while(|it| !it.is_empty());
    let folder = Folder::new();
    folder.write("in.xml", "<a/>");
    let mut count = 0;
    for row in rows {
        let cells: Vec<String> = row.split('`').map(|cell| cell.replace('\u{1}', "|")).collect();
        folder.write("s.xsl", format!(
            "<a xmlns:x='http://www.w3.org/1999/XSL/Transform' x:version='1.0'><x:value-of select=\"{}\"/></a>",
            cells[1]
        ));
        assert!(
            folder.nbst(&["run", "-s", "s.xsl", "in.xml"]).success().contains(&format!(">{}<", cells[3])),
            "{row}"
        );
        count += 1;
    }
    assert!(count > 5);
}
