//! Messages in each of their renderings.

use super::{assert_holds, job};
use crate::common::Folder;

/// A misspelt citation, a repeated key, a broken entry and a warning of the style.
fn troubled() -> Folder {
    let folder = job("knuth1948,twice,broken,bare");
    folder.write(
        "job.tex",
        "\\documentclass{article}\n\\begin{document}\n% \\cite{knuth1948}\n\\input{text}\n",
    );
    folder.write("text.tex", "Typesetting\nis an art~\\citep[p.~5]{twice, knuth1948}.\n");
    let entries = [
        "@misc{knuth1984, title = {The TeXbook}}",
        "@misc{twice, title = {One}}",
        "@misc{twice, title = {Two}}",
        "@misc{broken, title = {Größe} year = 1999}",
        "@misc{bare}",
    ];
    folder.write("refs.bib", entries.join("\n") + "\n");
    folder
}

#[test]
fn renderings() {
    let folder = troubled();
    for format in ["human", "json", "github"] {
        let outcome = folder.polybib(&["-terse", "--message-format", format, "job"]);
        assert_eq!((outcome.status, &*outcome.stdout), (2, "(There were 2 error messages)\n"));
        insta::assert_snapshot!(format, outcome.stderr);
    }
    insta::assert_snapshot!("log", folder.read("job.blg").split_once('\n').unwrap().1);
}

#[test]
fn faults_of_the_aux_file() {
    let folder = job("a");
    folder.write("job.aux", include_str!("golden/broken.aux"));
    insta::assert_snapshot!(folder.polybib(&["job"]).stderr);
}

#[test]
fn a_flood_of_warnings_takes_a_line_each() {
    let folder = job("*");
    folder.write("refs.bib", (0..500).map(|number| format!("@misc{{key{number}}}\n")).collect::<String>());
    let said = folder.polybib(&["job"]).stderr;
    assert!(said.lines().count() < 750, "{said}");
    assert!(said.lines().last().unwrap().starts_with("refs.bib:500:"), "{said}");
}

#[test]
fn an_input_cannot_drive_the_terminal() {
    let keys: Vec<String> = (0..40).map(|number| format!("\x1b[2J{number}")).collect();
    let said = job(&keys.join(",")).polybib(&["job"]).stderr;
    assert_holds(&said, "[2J39");
    assert!(!said.contains('\x1b'), "{said:?}");
}
