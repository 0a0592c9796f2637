//! Runs every command in the guides. Those of docs/install.md need the packages, so `.ci/try-packages` runs them.

mod reader;

use std::fs;

use reader::Reader;

use crate::common::{code_in_manual, project};

#[test]
fn the_guide_for_style_developers() {
    Reader::new().follow("docs/style-developers.md");
}

#[test]
fn the_page_on_editors_and_build_tools() {
    let settings = Reader::new().follow("docs/switching.md").folder.read("work/.latexmkrc");
    assert_eq!(settings, fs::read_to_string(project("latex/latexmkrc")).unwrap());
}

#[test]
#[ignore = "needs TeX Live"]
fn the_guide_for_authors() {
    let mut reader = Reader::new();
    assert!(reader.follow("docs/authors.md").folder.read("work/cited.bib").contains("hilbert1903"));
    // What it says to share must be enough for somebody who has only TeX Live.
    let co_author = "mkdir ../other; cp paper.tex references.tex polybib.sty ../other; cd ../other\n\
                     HOME=$PWD latexmk -pdf -e '$bibtex = $biber = q(false)' paper; pdftotext paper.pdf -";
    assert!(reader.shell(co_author).success().contains("Grundlagen der Geometrie"));
}

#[test]
#[ignore = "needs TeX Live"]
fn the_readme_is_enough_to_switch_a_paper() {
    let readme = fs::read_to_string(project("README.md")).unwrap();
    let mut reader = Reader::new();
    reader.folder.write("work/refs.bib", code_in_manual("docs/authors.md", "bibtex"));
    reader.folder.write("work/paper.tex", code_in_manual("docs/authors.md", "latex"));
    reader.follow_text(readme.split_once("## Use it").unwrap().1);
    assert!(reader.folder.read("work/paper.blg").contains("polybib"));
    assert!(reader.shell("pdftotext paper.pdf -").success().contains("See [2] and [1]"));
}
