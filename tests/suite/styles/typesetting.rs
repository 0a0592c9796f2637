//! The .bbl under each TeX engine, with the packages that it must get on with and with none.

use std::fs;

use super::assert_in_order;
use crate::common::{Folder, Outcome, project};

const ENGINES: [&str; 3] = ["pdflatex", "xelatex", "lualatex"];

/// What is hard on TeX: a key and addresses with active characters, and a command that names the language.
const AWKWARD: &str = r"
@book{a:b_c, author = {Jan Wąs and Nguyễn Ọ and Xi Yu}, title = {Wort \languagename}, publisher = {R&D}, year = 2001,
  month = mar, language = german, url = {http://a.org/x_y%20z?q=1;r:2!#f}, doi = {10.1000/a_b#c}}
@inbook{d, crossref = {a:b_c}, pages = 3, note = {\url{http://b.org/%7E#g}}}";

/// Runs `engine`, polybib and `engine` twice more, and gives the pages' text.
fn typeset(folder: &Folder, engine: &str) -> String {
    let tex = || {
        let mut command = folder.command(engine);
        command.env("TEXINPUTS", format!("{}:", project("latex").display()));
        Outcome::of(command.args(["-halt-on-error", "-interaction=nonstopmode", "job"])).success()
    };
    tex();
    folder.polybib(&["job"]).success();
    tex();
    assert!(!tex().contains("There were undefined"), "{engine}");
    let pages = folder.run("pdftotext", &["-raw", "job.pdf", "-"]).success();
    pages.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A page wide enough for each entry to be one line.
fn document(preamble: &str, style: &str, bib: &str) -> Folder {
    let folder = Folder::new();
    let page = r"\usepackage{lmodern}\usepackage[paperwidth=90cm]{geometry}";
    let body = format!(r"\cite{{a:b_c}}\nocite{{*}}\bibliographystyle{{{style}}}\bibliography{{refs}}");
    let tex = format!(r"\documentclass{{article}}{page}{preamble}\begin{{document}}{body}\end{{document}}");
    folder.write("job.tex", tex).write("refs.bib", bib);
    folder
}

fn with_sample() -> String {
    fs::read_to_string(project("bib/sample.bib")).unwrap() + AWKWARD
}

#[test]
#[ignore = "needs TeX Live"]
fn a_bbl_needs_no_package() {
    for (engine, style) in ENGINES.into_iter().zip(["mlalpha", "mlplain", "mlplainnat"]) {
        let folder = document(r"\usepackage[mode=reference]{polybib}", style, &with_sample());
        assert_in_order(&typeset(&folder, engine), &["Everest House", "http://a.org/x_y%20z?q=1;r:2!#f"]);
        // Nor does the .aux file need the package that wrote it.
        folder.write("job.tex", folder.read("job.tex").replace(r"\usepackage[mode=reference]{polybib}", ""));
        folder.run(engine, &["-halt-on-error", "-interaction=nonstopmode", "job"]).success();
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn french_babel_with_natbib_and_hyperref() {
    let preamble = r"\usepackage[T1]{fontenc}\usepackage[ngerman,french]{babel}\usepackage{natbib,hyperref}";
    for engine in ENGINES {
        let pages = typeset(&document(preamble, "mlplainnat", AWKWARD), engine);
        let parts =
            ["et al. (2001a)", "Wort ngerman", "R&D, mars 2001a", "10.1000/a_b#c", "x_y%20z?q=1;r:2!#f"];
        assert_in_order(&pages, &parts);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn polyglossia_in_reference_mode() {
    let preamble = r"\usepackage{polyglossia}\setmainlanguage{french}\setotherlanguage{german}
                     \usepackage[mode=reference]{polybib}\usepackage{hyperref}";
    for engine in &ENGINES[1..] {
        let pages = typeset(&document(preamble, "mlplain", &with_sample()), engine);
        assert_in_order(
            &pages,
            &["Références", "Paris, juin 1903", "und Xi Yu. Wort german. R&D, März 2001"],
        );
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn languages_with_their_own_active_characters_and_fonts() {
    for (languages, month) in [
        ("english,magyar", "2001. március"),
        ("ngerman,czech", "březen 2001"),
        ("ngerman,spanish", "marzo de 2001"),
        ("ngerman,turkish", "Mart 2001"),
        ("ngerman,english,greek", "R&D"),
    ] {
        let preamble = format!(r"\usepackage[T1]{{fontenc}}\usepackage[{languages}]{{babel}}");
        let pages = typeset(&document(&preamble, "mlplain", &with_sample()), "pdflatex");
        assert_in_order(&pages, &["Everest House", "Wort", month]);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn legacy_documents_set_what_their_encoding_lacks() {
    let signs = "@misc{e, author = {Ada Berg}, title = {«m²» ≤ ℝ}}";
    for (encoding, language) in [("latin1", "french"), ("latin2", "polish"), ("cp1251", "russian")] {
        let preamble =
            format!(r"\usepackage[{encoding}]{{inputenc}}\usepackage[english,{language}]{{babel}}");
        let pages = typeset(&document(&preamble, "mlalpha", &(with_sample() + signs)), "pdflatex");
        assert_in_order(&pages, &["≤ R", "Everest House"]);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn addresses_survive_back_references_and_other_alphabets() {
    let bib = format!("{AWKWARD}@misc{{e, key = {{z}}, url = {{http://c.org/été}}}}");
    let pages = typeset(
        &document(r"\usepackage[T1]{fontenc}\usepackage[pagebackref]{hyperref}", "mlunsrt", &bib),
        "pdflatex",
    );
    assert_in_order(&pages, &["x_y%20z?q=1;r:2!#f", "%7E#g", "http://c.org/été"]);
}

#[test]
#[ignore = "needs TeX Live"]
fn keys_and_addresses_survive_active_characters() {
    let bib =
        format!("{AWKWARD}@misc{{e=f!g, key = {{z}}, title = {{Я α}}, url = {{http://c-d.org/e--f,,g}}}}");
    for (engine, preamble) in [
        ("pdflatex", r"\usepackage[T1]{fontenc}\usepackage{natbib}\usepackage[turkish]{babel}"),
        ("xelatex", r"\usepackage{natbib}\usepackage[turkish]{babel}"),
        ("xelatex", r"\usepackage{natbib}\usepackage[czech]{babel}"),
        ("lualatex", r"\usepackage{natbib}\usepackage[spanish]{babel}"),
        ("xelatex", r"\usepackage{natbib,polyglossia}\setmainlanguage{czech}"),
    ] {
        let pages = typeset(&document(preamble, "mlplainnat", &bib), engine);
        assert_in_order(&pages, &["x_y%20z?q=1;r:2!#f", "http://c-d.org/e--f,,g"]);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn the_example_document() {
    let folder = Folder::new();
    let example = fs::read_to_string(project("latex/example.tex")).unwrap();
    folder.write("job.tex", example.replace("../bib/sample", "refs")).write("refs.bib", with_sample());
    assert_in_order(&typeset(&folder, "pdflatex"), &["Thèse de doctorat", "3e édition"]);
}
