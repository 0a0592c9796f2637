//! Real builds, in which latexmk drives first BibTeX and then polybib.

use std::collections::BTreeMap;

use crate::common::{Folder, POLYBIB, code_in_manual};

const BIB: &str = r#"
@book{knuth, author = {Donald E. Knuth}, title = {The {\TeX}book}, publisher = {Addison-Wesley}, year = 1984, language = {english}}
@article{goedel, author = {Kurt G{\"o}del}, title = {{\"U}ber formal unentscheidbare S{\"a}tze}, language = {german},
  journal = {Monatshefte f{\"u}r Mathematik und Physik}, volume = 38, pages = {173--198}, year = 1931}
"#;

/// The .bbl files of a finished build.
fn build(program: &str, files: &[(&str, &str)]) -> BTreeMap<String, String> {
    let folder = Folder::new();
    folder.write("refs.bib", BIB);
    for (name, text) in files {
        folder.write(name, text);
    }
    let setting = format!("$bibtex = q{{\"{program}\" %O %S}}");
    folder.run("latexmk", &["-pdf", "-silent", "-outdir=out", "-e", &setting, "doc"]).success();
    assert!(!String::from_utf8_lossy(&folder.bytes("out/doc.log")).contains("undefined references"));
    let names = std::fs::read_dir(folder.path().join("out"))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names
        .filter(|name| name.ends_with(".bbl"))
        .map(|name| (name.clone(), folder.read(&format!("out/{name}"))))
        .collect()
}

fn assert_same_results(preamble: &str, body: &str, chapters: &[(&str, &str)], results: usize) {
    let document = format!("\\documentclass{{article}}{preamble}\\begin{{document}}{body}\\end{{document}}");
    let files = [&[("doc.tex", document.as_str())], chapters].concat();
    let expected = build("bibtex", &files);
    assert_eq!(
        expected.values().filter(|text| text.contains("knuth") || text.contains("goedel")).count(),
        results
    );
    assert_eq!(build(POLYBIB, &files), expected);
}

#[test]
#[ignore = "needs TeX Live"]
fn natbib() {
    assert_same_results(
        r"\usepackage{natbib}",
        r"\citet{knuth}\citep{goedel}\bibliographystyle{plainnat}\bibliography{refs}",
        &[],
        1,
    );
}

#[test]
#[ignore = "needs TeX Live"]
fn biblatex() {
    let preamble = r"\usepackage[backend=bibtex,style=authoryear]{biblatex}\addbibresource{refs.bib}";
    assert_same_results(preamble, r"\cite{knuth,goedel}\printbibliography", &[], 1);
}

#[test]
#[ignore = "needs TeX Live"]
fn chapterbib() {
    let chapters = [
        ("one.tex", r"\cite{knuth}\bibliographystyle{plain}\bibliography{refs}"),
        ("two.tex", r"\cite{goedel}\bibliographystyle{alpha}\bibliography{refs}"),
    ];
    assert_same_results(r"\usepackage{chapterbib}", r"\include{one}\include{two}", &chapters, 2);
}

#[test]
#[ignore = "needs TeX Live"]
fn multibib() {
    let body = r"\cite{knuth}\citeold{goedel}\bibliographystyle{plain}\bibliography{refs}\bibliographystyleold{alpha}\bibliographyold{refs}";
    assert_same_results(r"\usepackage{multibib}\newcites{old}{Old works}", body, &[], 2);
}

#[test]
#[ignore = "needs TeX Live"]
fn babelbib() {
    let preamble = r"\usepackage[german,english]{babel}\usepackage{babelbib}";
    assert_same_results(
        preamble,
        r"\cite{knuth,goedel}\bibliographystyle{babplain}\bibliography{refs}",
        &[],
        1,
    );
}

#[test]
#[ignore = "needs TeX Live"]
fn the_manuals_lines_make_it_watch_an_nbst_style() {
    let style = |import| {
        format!(
            r#"<bst version="1.3" xmlns="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex"><import href="{import}"/></bst>"#
        )
    };
    let folder = Folder::new();
    folder.write(".latexmkrc", code_in_manual("docs/switching.md", "perl")).write("refs.bib", BIB);
    folder.write("doc.tex", r"\documentclass{article}\begin{document}\cite{knuth}\bibliographystyle{mine}\bibliography{refs}\end{document}");
    folder.write("mine.nbst", style("base.nbst"));
    for (base, expected) in [("mlplain", r"\bibitem{knuth}"), ("mlalpha", r"\bibitem[Knu84]{knuth}")] {
        let outcome = folder
            .write("base.nbst", style(base))
            .run_with_programs("latexmk", &["-pdf", "-outdir=out", "doc"]);
        assert!(!outcome.stderr.contains("not found") && !outcome.stdout.contains("Bst file"), "{outcome:?}");
        assert!(folder.read("out/doc.bbl").contains(expected));
        // latexmk compares the times of files to the second.
        std::thread::sleep(std::time::Duration::from_millis(1100));
    }
}
