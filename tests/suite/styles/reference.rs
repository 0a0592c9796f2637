//! docs/reference/templates.md is complete, and its examples do what it says.

use std::fs;

use crate::common::{Folder, assert_in_order, code_in_manual, project};

const BIB: &str = r#"
@article{a, author = {Plato and King, Jr., Martin Luther}, title = {Why? Because}, journal = {J}, year = 2004, doi = {10.1000/x}}
@article{b, author = {Plato and King, Jr., Martin Luther}, title = {Alpha}, journal = {J}, year = 2004}
@book{c, editor = {A Berg and B Dahl and C Eck and D Falk}, title = {Zeta}, publisher = {P}}"#;

fn manual() -> String {
    fs::read_to_string(project("docs/reference/templates.md")).unwrap()
}

fn printed(style: &str, language: &str) -> String {
    let folder = Folder::new();
    folder.write("refs.bib", BIB).write("house.nbst", style).nbst(&["check", "--strict", "house"]).success();
    folder.polybib(&["--style", "house", "--format", "text", "--language", language, "refs.bib"]).success()
}

#[test]
fn every_named_template_and_mode_is_listed() {
    let manual = manual();
    let files =
        ["styles", "styles/common"].into_iter().flat_map(|folder| fs::read_dir(project(folder)).unwrap());
    let files = files
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "nbst"));
    for file in files.chain([project("styles/languages/english.nbst")]) {
        let source = fs::read_to_string(&file).unwrap();
        // Of the patterns, only those with a `>` end early, and none of these has a name or a mode.
        for tag in source.split("<nbst:template").skip(1).map(|rest| rest.split('>').next().unwrap()) {
            for attribute in [" name=\"", " mode=\""] {
                let Some((_, rest)) = tag.split_once(attribute) else { continue };
                let name = rest.split('"').next().unwrap();
                assert!(manual.contains(&format!("`{name}`")), "{name} of {}", file.display());
            }
        }
    }
}

#[test]
fn each_common_change_takes_one_template() {
    let manual = manual();
    for (wish, base, expected) in [
        ("Berg, A.", "mlplain", &["Plato and King, M. L., Jr. Alpha"][..]),
        ("\"&\" in", "mlplain", &["Plato & Martin"]),
        ("five names", "mlplain", &["C Eck, and D Falk"]),
        ("by title", "mlplainnat", &["Alpha", "Why? Because", "Zeta"]),
        ("by title", "mlalpha", &["Alpha", "Why? Because", "Zeta"]),
        ("2004-1", "mlplainnat", &["2004-1", "2004-2"]),
        ("\"n.d.\"", "mlplainnat", &["P, n.d."]),
        ("a DOI", "mlplain", &["https://doi.org/10.1000/x\n"]),
    ] {
        let row = manual.lines().find(|line| line.starts_with(&format!("| {wish}"))).unwrap();
        let style = format!(
            r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex"><nbst:import href="{base}"/>{}</nbst:bst>"#,
            row.split('`').nth(1).unwrap()
        );
        assert_in_order(&printed(&style, "english"), expected);
    }
}

#[test]
fn the_house_style_speaks_three_languages() {
    let style = code_in_manual("docs/reference/templates.md", "xml");
    assert!(style.lines().count() < 40);
    for (language, editors) in
        [("english", "et al., editors (n.d.)"), ("german", "u. a. (Hrsg.) (o. J.)"), ("french", "(s. d.)")]
    {
        assert_in_order(
            &printed(&style, language),
            &["Eck, C.", editors, "Plato & King, M. L., Jr. (2004a)", "10.1000/x\n"],
        );
    }
}
