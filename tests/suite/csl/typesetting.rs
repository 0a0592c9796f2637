//! Whole documents.

use super::{style, with_samples};
use crate::common::Folder;

/// The text of a document that cites with `citations`.
fn typeset(folder: &Folder, engine: &str, preamble: &str, citations: &str) -> String {
    let page = r"\usepackage[T1]{fontenc}\usepackage{lmodern}\usepackage[paperwidth=60cm]{geometry}";
    let body = format!(r"{citations}\bibliographystyle{{sample.csl}}\bibliography{{items.json}}");
    // A list of the document's own shows whether LaTeX's labels are as they were.
    let after = r"\begin{thebibliography}{9}\bibitem[Own(1999)]{own} Mine\end{thebibliography}";
    folder.write(
        "job.tex",
        format!(r"\documentclass{{article}}{page}{preamble}\begin{{document}}{body}{after}\end{{document}}"),
    );
    let tex = || folder.run(engine, &["-halt-on-error", "-interaction=nonstopmode", "job"]).success();
    tex();
    folder.polybib(&["job"]).success();
    tex();
    tex();
    let text = folder.run("pdftotext", &["-layout", "job.pdf", "-"]).success();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
#[ignore = "needs TeX Live"]
fn natbib_cites_an_author_date_style() {
    for engine in ["pdflatex", "lualatex"] {
        let citations = r"\citep{salt} \citet{many} \citep{gogh}\nocite{tides,page}";
        let text =
            typeset(&with_samples(), engine, r"\usepackage[round]{natbib}\usepackage{hyperref}", citations);
        for part in [
            "(Berg, 2004b) Falk et al. (2019) (van Gogh & King, 1999–2001)",
            "2004b. “Does Salt Matter?”",
            r"5% & more in C# {x} $y$ \z ~w",
        ] {
            assert!(text.contains(part), "{engine}: {part} in {text}");
        }
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn a_numeric_style_keeps_its_form_of_label_to_its_own_list() {
    let layout = "<layout><text variable='citation-number' suffix='.' font-weight='bold'/><text variable='title'/></layout>";
    let folder = with_samples();
    folder.write(
        "sample.csl",
        style("", &format!("<bibliography second-field-align='flush'>{layout}</bibliography>")),
    );
    let text = typeset(&folder, "pdflatex", "", r"\cite{cy,bo}");
    assert!(text.contains("[1, 2] References 1. Piers 2. Harbours References [Own(1999)] Mine"), "{text}");
}

#[test]
#[ignore = "needs TeX Live"]
fn natbib_cites_by_what_is_no_year() {
    let folder = with_samples();
    let title = "<text variable='title' font-style='italic'/>\n      </group>\n    </layout>\n  </citation>";
    let (start, end) = super::STYLE.split_once("<text macro=\"the year\"/>").unwrap();
    folder.write("sample.csl", [start, title, end.split_once("</citation>").unwrap().1].concat());
    let text = typeset(&folder, "pdflatex", r"\usepackage[round]{natbib}", r"\citep{bo}");
    assert!(text.contains("(Dahl, Harbours"), "{text}");
}
