//! Files as they were really saved give what clean ones give.

use super::{LIST_BST, assert_holds, job};

const BIB: &str = "% mine\n@misc{müller,\n  title = {Été à\n  Århus}}\n";
const BBL: &str = "\\bibitem{müller}\nÉté à Århus\n";
const LATIN1_DOCUMENT: &str = "\\documentclass{article}\\usepackage[latin1]{inputenc}";

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

fn decomposed(text: &str) -> String {
    text.replace('ü', "u\u{308}").replace('É', "E\u{301}").replace('Å', "A\u{30A}")
}

/// `text` in every form that needs no guess.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let utf16 =
        [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| marked.encode_utf16().flat_map(bytes).collect());
    let utf32 = marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
    let utf8 =
        [marked.clone(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().to_owned()];
    utf8.map(String::into_bytes).into_iter().chain(utf16).chain([utf32]).collect()
}

#[test]
fn marks_and_line_ends_change_nothing() {
    let aux = "\\citation{müller}\n\\bibstyle{list}\n\\bibdata{refs}\n";
    for (name, text) in [("refs.bib", BIB), ("job.aux", aux), ("list.bst", &format!("% é\n{LIST_BST}"))] {
        for form in forms(text) {
            let folder = job("müller");
            folder.write("refs.bib", BIB).write(name, &form).polybib(&["--strict", "job"]).success();
            assert_eq!(folder.read("job.bbl"), BBL, "{name}: {form:?}");
        }
    }
}

#[test]
fn only_a_guess_is_warned_of() {
    let folder = job("müller");
    folder.write("refs.bib", latin1(BIB));
    assert_holds(&folder.polybib(&["job"]).stderr, "refs.bib:2:8");
    assert_eq!(folder.read("job.bbl"), BBL);
    folder.polybib(&["--strict", "--check", "--encoding", "latin1", "job"]).success();
    folder.write("refs.bib", latin1(&format!("% Encoding: ISO8859_1\n{BIB}")));
    folder.polybib(&["--strict", "--check", "job"]).success();
}

#[test]
fn classic_runs_pass_bytes_through() {
    let folder = job("*");
    folder.write("refs.bib", latin1(BIB)).polybib(&["--classic", "--strict", "job"]).success();
    assert_eq!(folder.bytes("job.bbl"), latin1(BBL));
}

#[test]
fn keys_are_written_as_the_aux_has_them() {
    let folder = job("müller");
    folder.write("refs.bib", decomposed(BIB)).polybib(&["--strict", "job"]).success();
    assert_eq!(folder.read("job.bbl"), BBL);

    folder.aux(&decomposed("müller"), "list").write("refs.bib", BIB).polybib(&["--strict", "job"]).success();
    assert_eq!(folder.read("job.bbl"), "\\bibitem{mu\u{308}ller}\nÉté à Århus\n");

    folder.write("job.aux", latin1("\\citation{müller}\n\\bibstyle{list}\n\\bibdata{refs}\n"));
    folder.polybib(&["--strict", "job"]).success();
    assert_eq!(folder.bytes("job.bbl"), [latin1("\\bibitem{müller}\n"), "Été à Århus\n".into()].concat());
}

#[test]
fn a_legacy_document_gets_its_encoding_and_tex_for_the_rest() {
    let folder = job("*");
    folder
        .write("job.tex", LATIN1_DOCUMENT)
        .write("refs.bib", latin1(BIB))
        .polybib(&["--strict", "job"])
        .success();
    assert_eq!(folder.bytes("job.bbl"), latin1(BBL));

    folder.write("refs.bib", "@misc{a, title = {Łódź, Erdős, 日}}\n");
    assert_holds(&folder.polybib(&["job"]).stderr, "can spell `日`");
    assert_eq!(folder.bytes("job.bbl"), latin1("\\bibitem{a}\n{\\L}ód{\\'z}, Erd{\\H{o}}s, ?\n"));
}
