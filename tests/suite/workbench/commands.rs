//! `nbst tree`, `nbst new`, and the command line as a whole.

use super::{AS_TEXT, assert_in_order, bench};
use crate::common::{Folder, project};

#[test]
fn a_tree_has_a_line_for_each_entry_and_field() {
    let folder = Folder::new();
    folder.write("a.bib", "@string{p = {A & B}}\n@misc{bare}\n");
    folder.write(
        "b.bib",
        "@book{k, author = {Ada Berg}, title = {{X}\\emph{y}}, publisher = p, month = aug}\n",
    );
    let expected = r#"<?xml version="1.0" encoding="UTF-8"?>
<mlbiblio>
  <misc id="bare" language="english"/>
  <book id="k" language="english">
    <author><name><personname><first>Ada</first><last>Berg</last></personname></name></author>
    <title><asitis>X</asitis><emph emf="yes" bff="no" scf="no">y</emph></title>
    <publisher>A &amp; B</publisher>
    <month><aug/></month>
  </book>
</mlbiblio>
"#;
    assert_eq!(folder.nbst(&["tree", "a.bib", "b.bib"]).success(), expected);
}

#[test]
fn a_tree_in_json_has_no_added_space() {
    let printed = Folder::new()
        .write("a.bib", "@misc{k, title = {\\\"U}}")
        .nbst(&["tree", "--json", "a.bib"])
        .success();
    let title = serde_json::json!({"name": "title", "attributes": {}, "children": ["Ü"]});
    let entry = serde_json::json!({"name": "misc", "attributes": {"id": "k", "language": "english"}, "children": [title]});
    let tree = serde_json::json!({"name": "mlbiblio", "attributes": {}, "children": [entry]});
    assert_eq!(serde_json::from_str::<serde_json::Value>(&printed).unwrap(), tree);
}

#[test]
fn a_tree_keeps_the_entries_around_a_broken_one() {
    let folder = Folder::new();
    let outcome =
        folder.write("a.bib", "@misc{a, title = {T} year = 1}\n@misc{b}\n").nbst(&["tree", "a.bib"]);
    assert_eq!(outcome.status, 2);
    assert_in_order(&outcome.stderr, &["a.bib:1:"]);
    assert_in_order(&outcome.stdout, &["id=\"a\"", "id=\"b\"", "</mlbiblio>"]);
    assert_eq!(folder.nbst(&["tree", "absent.bib"]).status, 2);
}

#[test]
fn a_new_style_is_faultless_and_passes_its_test() {
    for name in ["house", "styles/revue-française", "mlplain"] {
        let folder = Folder::new();
        folder.nbst(&["new", name]).success();
        let file = format!("{name}/{}.nbst", name.rsplit('/').next().unwrap());
        folder.nbst(&["check", "--strict", &file]).success();
        assert_in_order(&folder.nbst(&["test", "--strict", "--coverage"]).success(), &["3 passed"]);
    }
}

#[test]
fn new_overwrites_nothing_and_refuses_a_name_that_latex_cannot_take() {
    let folder = Folder::new();
    folder.write("taken/taken.nbst", "mine").write("file", "mine");
    for name in ["taken", "file", ".", "two words", "a\"b", "a--b", "house.nbst"] {
        assert_eq!(folder.nbst(&["new", name]).status, 2, "{name}");
    }
    assert_eq!([folder.read("taken/taken.nbst"), folder.read("file")], ["mine", "mine"]);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn completions_and_the_manual_know_every_command() {
    let folder = Folder::new();
    for arguments in
        [&["--manual"][..], &["--completions", "bash"], &["--completions", "zsh"], &["--completions", "fish"]]
    {
        let text = folder.nbst(arguments).success();
        for word in ["tree", "check", "explain", "preview", "bless", "coverage", "watch", "select"] {
            assert!(text.contains(word), "{word} in {arguments:?}");
        }
    }
}

#[test]
fn a_wrong_command_line_gives_1() {
    let folder = bench(&[AS_TEXT]);
    for arguments in
        [&[][..], &["--strict"], &["chekc"], &["explain", "-s", "s", "refs.bib"], &["preview", "-s", "s"]]
    {
        assert_eq!(folder.nbst(arguments).status, 1, "{arguments:?}");
    }
}

#[test]
fn all_of_styles_but_its_tests_is_in_the_program() {
    let folder = Folder::new();
    folder.polybib(&["--install-tex-files=."]).success();
    let names = |path: std::path::PathBuf| {
        let names = std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().file_name());
        names.collect::<std::collections::BTreeSet<_>>()
    };
    let mut expected = names(project("styles"));
    assert!(expected.remove(std::ffi::OsStr::new("tests")));
    assert_eq!(names(folder.path().join("bibtex/mlbst/polybib")), expected, "see src/nbst/bundled.rs");
}
