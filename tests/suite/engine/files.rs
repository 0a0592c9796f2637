//! Where `nbst run` finds its styles and its input, and what it makes of a database.

use std::fs::File;

use polybib::{Style, Transform};

use super::{assert_fails, nbst};
use crate::common::{Folder, NBST, Outcome};

const DATABASE: &str =
    "% Two books\n@book{a, author = {Émile Zola}, title = {Nana}, publisher = {P}, year = 1880}
@book{b, author = {Victor Hugo}, title = {Choses vues}, publisher = {P}, year = 1887}";

const YEARS: &str = "<nbst:template match='/'><nbst:apply-templates select='*/*/year'/></nbst:template>";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("refs.bib", DATABASE).write("years.nbst", nbst(YEARS));
    folder
}

fn piped(folder: &Folder, file: &str) -> Outcome {
    let input = File::open(folder.path().join(file)).unwrap();
    Outcome::of(folder.command(NBST).args(["run", "-s", "years", "-"]).stdin(input))
}

#[test]
fn a_bundled_style_gives_what_polybib_gives() {
    let folder = folder();
    let result = folder.nbst(&["run", "-s", "mlplain", "--language", "Deutsch", "refs.bib"]).success();
    assert!(result.contains("\\bibitem{b}"), "{result}");
    assert_eq!(result, folder.polybib(&["--language", "german", "refs.bib"]).success());
}

#[test]
fn the_content_tells_the_kind_of_input_where_the_name_does_not() {
    let folder = folder();
    let utf16: Vec<u8> = format!("\u{FEFF}{DATABASE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    folder
        .write("refs.txt", utf16)
        .write("markup", " <r><e><year>a@b</year></e></r>")
        .write("not.xml", DATABASE);
    for (file, expected) in [("refs.txt", "18801887"), ("markup", "a@b")] {
        assert_eq!(piped(&folder, file).success().trim_end(), expected);
        assert_eq!(folder.nbst(&["run", "-s", "years", file]).success().trim_end(), expected);
    }
    assert_fails(&folder.nbst(&["run", "-s", "years", "not.xml"]), &["not.xml:1"]);
    assert_fails(&piped(folder.write("broken", "<r>\n<e></r>"), "broken"), &["standard input:2"]);
}

#[test]
fn styles_imports_and_databases_are_found_on_the_search_paths() {
    let folder = Folder::new();
    folder.write("far/refs.bib", DATABASE).write("far/years.nbst", nbst(YEARS));
    folder.write("near/house.nbst", nbst("<nbst:import href='years'/>"));
    let mut command = folder.command(NBST);
    command.env("BSTINPUTS", "near;far").env("BIBINPUTS", "far").args(["run", "-s", "house", "refs.bib"]);
    assert_eq!(Outcome::of(&mut command).success().trim_end(), "18801887");
}

#[test]
fn what_is_missing_is_named() {
    let folder = folder();
    assert_fails(&folder.nbst(&["run", "-s", "mlplian", "refs.bib"]), &["mlplian", "`mlplain`"]);
    assert_fails(&folder.nbst(&["run", "-s", "plain.bst", "refs.bib"]), &["BibTeX style"]);
    for input in ["none.bib", "none.xml", "."] {
        assert_fails(&folder.nbst(&["run", "-s", "years", input]), &["file-unreadable", input]);
    }
}

#[test]
fn a_broken_entry_fails_the_run_but_loses_no_other() {
    let folder = folder();
    folder.write("refs.bib", format!("@book{{x, title = {{T}} year = 1}}\n{DATABASE}"));
    let outcome = folder.nbst(&["run", "-s", "years", "refs.bib"]);
    assert_fails(&outcome, &["refs.bib:1"]);
    assert!(outcome.stdout.contains("18801887"), "{outcome:?}");
}

#[test]
fn sparse_reading_reaches_back_into_the_database() {
    let folder = folder();
    let copy = "<nbst:template match='*'><nbst:copy><nbst:apply-templates/></nbst:copy></nbst:template>";
    folder.write("copy.nbst", nbst(copy));
    let run =
        ["run", "-s", "copy", "-s", "copy", "refs.bib", "--stats", "--select", "string(*/book[2]/year)"];
    for (flags, parsed) in [
        (&[][..], "entries parsed: 1, fields parsed: 1\n"),
        (&["--eager"], "entries parsed: 2, fields parsed: 8\n"),
    ] {
        let outcome = folder.nbst(&[&run[..], flags].concat());
        assert!(outcome.stderr.contains(parsed), "{outcome:?}");
        assert_eq!(outcome.success(), "1887\n");
    }
}

#[test]
fn the_library_takes_a_database() {
    let folder = folder();
    let style = Style::load(folder.path().join("years.nbst")).unwrap();
    let result = Transform::new(&style).apply_to_file(folder.path().join("refs.bib")).unwrap();
    assert_eq!(result.root().text().unwrap(), "18801887");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let folder = folder();
    folder.write("tree.nbst", nbst("<nbst:output method='xml'/>"));
    for style in ["years", "tree"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let outcome = Outcome::of(folder.command(NBST).args(["run", "-s", style, "refs.bib"]).stdout(full));
        assert_fails(&outcome, &["file-unwritable", "No space left"]);
    }
}
