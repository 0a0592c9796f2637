//! Whole biblatex documents, built by latexmk with biber and with polybib.

use crate::common::{Folder, POLYBIB};

/// The text of the PDF. `program` is latexmk's command for biber.
fn built(preamble: &str, body: &str, database: &str, program: &str) -> String {
    let folder = Folder::new();
    let start = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern}";
    let document =
        format!("{start}{preamble}\\addbibresource{{refs.bib}}\\begin{{document}}{body}\\end{{document}}");
    folder.write("paper.tex", document).write("refs.bib", database);
    let command = format!("$biber = '{program} %O %S'");
    folder
        .run(
            "latexmk",
            &["-norc", "-pdf", "-silent", "-halt-on-error", "-outdir=out", "-e", &command, "paper"],
        )
        .success();
    folder.run("pdftotext", &["out/paper.pdf", "-"]).success()
}

#[test]
#[ignore = "needs TeX Live"]
fn the_pages_are_those_with_biber() {
    let body = r"\textcite{doe1,doe2,cours}\printbibliography
        \newrefsection\nocite{*}\newrefcontext[sorting=ydnt]\printbibliography";
    for style in ["authoryear", "alphabetic"] {
        let preamble = format!(r"\usepackage[style={style}]{{biblatex}}");
        let [ours, bibers] = [POLYBIB, "biber"]
            .map(|program| built(&preamble, body, include_str!("golden/refs.bib"), program));
        assert!(ours.contains("Vallée Poussin"));
        assert_eq!(ours, bibers);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn what_stops_latex_after_biber_is_printed() {
    let database = r"@misc{a, author = {Mar\'{\i}n, Luisa}, title = {40% or \textdollar 5}, note = {\url{a.example/b%20c}}}";
    let text = built(r"\usepackage{biblatex}", r"\cite{a}\printbibliography", database, POLYBIB);
    assert!(
        ["Luisa Marín", "40% or $5", "a.example/b%20c"].iter().all(|words| text.contains(words)),
        "{text}"
    );
}
