//! What an author typed in TeX reaches the .bbl as it would through BibTeX.

use crate::common::Folder;

fn output(bib: &str, arguments: &[&str]) -> String {
    let folder = Folder::new();
    folder.write("refs.bib", bib).aux("*", "mlplain");
    folder.polybib(&[&["job", "-terse", "--output", "-"], arguments].concat()).success()
}

fn title(typed: &str, arguments: &[&str]) -> String {
    output(&format!("@misc{{a, key = {{k}}, title = {{{typed}}}}}"), arguments)
}

/// The expected texts are those of bibtex with plain.bst.
#[test]
fn commands_stay_commands() {
    for (typed, expected) in [
        (r"Dvo\v{r}\'{a}k, Gau{\ss}, Mar\t{ia}", r"Dvo\v{r}\'{a}k, gau{\ss}, mar\t{ia}."),
        (r#"M{\"u}ller and {\"U}ber"#, r#"M{\"u}ller and {\"u}ber."#),
        (r"The ``old'' \S 3", r"The ``old'' {\S}3."),
        (r#"Die "`neue"' Art"#, r#"Die "`neue"' art."#),
        ("Dvořák", "Dvořák."),
    ] {
        let bbl = title(typed, &[]);
        assert!(bbl.contains(expected), "{bbl}");
    }
}

#[test]
fn a_letter_whose_case_has_changed_is_still_a_command() {
    assert!(title(r"On {\v{S}}ort {\L}odz", &[]).contains(r"On {\v{s}}ort {\l}odz."));
}

#[test]
fn a_command_of_the_preamble_or_a_package_is_kept() {
    let own = output(r#"@preamble{"\def\th{th}"} @misc{a, key = {k}, title = {The 4\th{} way}}"#, &[]);
    assert!(own.contains(r"The 4\th{} way."), "{own}");
    assert!(title(r"K\textsubring{r}ta", &[]).contains(r"\ifdefined\textsubring\textsubring{r}\else"));
}

#[test]
fn an_address_does_not_depend_on_the_databases_own_url() {
    let bib = r#"@preamble{"\def\url#1{{\tt #1}}"} @misc{a, key = {k}, url = {http://a.org/b_c}}"#;
    let bbl = output(bib, &[]);
    assert!(bbl.contains(r"b\symbol{95}c") && !bbl.contains(r"\url{"), "{bbl}");
}

#[test]
fn a_shorthand_stays_in_the_documents_language() {
    let bbl = output(r#"@book{a, key = {k}, title = {Die "`neue"' Art}}"#, &["--language", "german"]);
    assert!(!bbl.contains(r"\begin{polybiblanguage}"), "{bbl}");
    assert!(title(r#"Die "`neue"' Art"#, &["--format", "text"]).contains("Die „neue“ art."));
}

/// bibtex keeps the capitals of such a group at the start and after a colon, and lowers them elsewhere.
#[test]
fn a_group_that_begins_with_a_command_keeps_its_capitals_where_bibtex_does() {
    let text =
        title(r"{\textit{Homo} In Kenya} And {\'Ecole Normale}: {\em The Sequel}", &["--format", "text"]);
    assert_eq!(text, "[1] Homo In Kenya and école normale: The Sequel.\n");
}

#[test]
fn escaped_mathml_is_read_as_the_plain_form_is() {
    let plain = "Spin <mml:math><mml:mi>S</mml:mi><mml:mspace/></mml:math> <math><mn>1</mn></math>";
    for (less, greater) in [
        ("<", ">"),
        (r"\ensuremath{<}", r"\ensuremath{>}"),
        (r"{$<$}", r"{$>$}"),
        (r"$<$", r"$>$"),
        (r"\textless{}", r"\textgreater{}"),
        ("&lt;", "&gt;"),
    ] {
        let typed = plain.replace('<', less).replace('>', greater);
        assert_eq!(title(&typed, &["--format", "text"]), "[1] Spin s 1.\n", "{typed}");
    }
}
