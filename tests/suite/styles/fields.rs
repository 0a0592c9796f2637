//! What the bundled styles make of fields that the standard styles lack, and of labels.

use std::fs;

use super::{assert_in_order, text};
use crate::common::{Folder, project};

#[track_caller]
fn prints(language: &str, pairs: &[(&str, &str)]) {
    let entry = |(at, (fields, _)): (usize, &(&str, &str))| format!("@misc{{k{at}, {fields}}}\n");
    let bib: String = pairs.iter().enumerate().map(entry).collect();
    let list = text(&bib, &["--style", "mlunsrt", "--language", language]);
    let printed: Vec<_> = list.lines().map(|line| line.split_once("] ").unwrap().1).collect();
    assert_eq!(printed, pairs.iter().map(|pair| pair.1).collect::<Vec<_>>());
}

#[test]
fn only_english_words_of_english_titles_lose_their_capitals() {
    prints(
        "english",
        &[
            ("title = {On [Das Problem] : german And {NASA}: A View}", "On Das Problem and NASA: A view."),
            ("title = {Über Sätze}, subtitle = {Ein Versuch}, language = german", "Über Sätze: Ein Versuch."),
            ("title = {A Big}, subtitle = {A Small}, language = british", "A big: A small."),
            ("title = {Война и Мир}", "Война и Мир."),
            (r"title = {A \emph{Big} {\em Small} $N$}", "A Big small N."),
        ],
    );
}

#[test]
fn a_title_has_its_romanization_and_translation() {
    let fields =
        "title = {源氏物語}, romanization = {Genji}, translation = {[The tale] ! english}, language = ja";
    prints("english", &[(fields, "源氏物語 (Genji) [The tale].")]);
    prints("french", &[(fields, "« 源氏物語 » (Genji).")]);
}

#[test]
fn identifiers_become_links() {
    let bib =
        "@misc{a, doi = {https://doi.org/10.1/a#b}, eprint = {arXiv:1706.03762}, primaryclass = {cs.CL}}
               @misc{b, eprint = 123, eprinttype = {PubMed}, url = {http://a.org/~x; http://b.org}}
               @misc{c, eprint = {x_1}, eprinttype = {own}} @misc{d, eprint = {https://c.org}}";
    let page = Folder::new().write("refs.bib", bib).polybib(&["--format", "html", "refs.bib"]).success();
    let addresses: Vec<_> =
        page.split("href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    let arxiv = "https://arxiv.org/abs/1706.03762";
    let pubmed = "https://pubmed.ncbi.nlm.nih.gov/123";
    assert_eq!(
        addresses,
        ["https://doi.org/10.1/a%23b", arxiv, pubmed, "http://a.org/~x", "http://b.org", "https://c.org"]
    );
    assert_in_order(&page, &["[cs.CL]", "own: x_1"]);
}

#[test]
fn editions_are_ordinals() {
    let editions = ["2", "Second", "11", "23rd ed.", "Silver", "2., erweiterte Auflage}, language = {german"];
    let entry = |(at, edition)| format!("@manual{{k{at}, title = {{T}}, edition = {{{edition}}}}}\n");
    let bib: String = editions.iter().enumerate().map(entry).collect();
    let printed = |language| text(&bib, &["--style", "mlunsrt", "--language", language]);
    let english = [
        "2nd edition",
        "second edition",
        "11th edition",
        "23rd edition.",
        "silver edition",
        "erweiterte Auflage.",
    ];
    assert_in_order(&printed("english"), &english);
    assert_in_order(
        &printed("german"),
        &["2. Auflage", "2. Auflage", "11. Auflage", "23. Auflage", "erweiterte Auflage."],
    );
}

#[test]
fn an_edition_that_names_itself_gets_no_second_word() {
    let bib = "@manual{a, title = {T}, edition = {Revised edition}} @manual{b, title = {T}, edition = {3rd rev. ed.}}
               @manual{c, title = {T}, edition = {2. Aufl.}, language = german}";
    let printed = text(bib, &["--style", "mlunsrt"]);
    assert_eq!(printed, "[1] T, revised edition.\n[2] T, 3rd rev. ed.\n[3] T, 2nd edition.\n");
}

#[test]
fn the_english_types_that_exporters_fill_in_are_translated() {
    let types = ["{PhD} {Thesis}", "Master's Thesis", "Bachelor thesis", "Technical Report", "Habilitation"];
    let entry = |(at, kind)| format!("@phdthesis{{k{at}, type = {{{kind}}}}}\n");
    let bib: String = types.iter().enumerate().map(entry).collect();
    let german = ["Dissertation", "Masterarbeit", "Bachelorarbeit", "Technischer Bericht", "Habilitation"];
    assert_in_order(&text(&bib, &["--style", "mlunsrt", "--language", "de"]), &german);
}

#[test]
fn another_script_is_set_in_its_language() {
    let bib =
        "@book{a, author = {Иван Петров}, title = {Книга}, publisher = {Наука}, year = 1, language = russian}
               @book{b, author = {Иван Яшин}, title = {Повесть}, publisher = {Мир}, year = 1}";
    let folder = Folder::new();
    let page = |language| {
        folder.write("refs.bib", bib).polybib(&["--format", "html", "--language", language, "refs.bib"])
    };
    assert_in_order(&page("en").success(), &["\"ru\">Иван Петров<", "\"ru\">Книга<", "\"ru\">Наука<"]);
    // The second entry names no language, but is no more English than its document.
    assert!(!page("ru").success().contains("lang=\"en\""));
}

#[test]
fn sorting_keys_overrule_names() {
    let bib = r"@misc{a, author = {org => The Zeta Group, sortingkey => Alfa}} @misc{b, key = {Bravo}, note = {Keyed}}
                @misc{c, author = {{\noopsort{Delta}}Zulu}} @misc{d, author = {Aa}, sortkey = {Echo}}
                @misc{e, author = {Kilo}, year = {-44}} @misc{f, author = {Kilo}, year = {ca1500}}
                @misc{g, author = {Kilo}, year = 980}";
    for style in ["mlplain", "mlplainnat"] {
        let list = text(bib, &["--style", style]);
        assert_in_order(&list, &["Zeta Group", "Keyed", "Zulu", "Aa", "44 BC", "980", "ca. 1500"]);
    }
}

#[test]
fn namesakes_get_letters_past_z() {
    let bib: String =
        (10..38).map(|at| format!("@misc{{k{at}, author = {{Émile Éluard}}, year = 1999}}\n")).collect();
    assert_in_order(
        &text(&bib, &["--style", "mlalpha"]),
        &["[Élu99a]", "[Élu99z]", "[Élu99aa]", "[Élu99ab]"],
    );
    assert_in_order(&text(&bib, &["--style", "mlplainnat"]), &["1999a.", "1999z.", "1999aa.", "1999ab."]);
}

#[test]
fn collaborators_stay_out_of_labels() {
    let bib = "@misc{a, author = {Alfa Bravo with Delta Echo and Ida Kilo}, year = 1999}";
    assert_eq!(
        text(bib, &["--style", "mlalpha"]),
        "[Bra99] Alfa Bravo with Delta Echo and Ida Kilo, 1999.\n"
    );
    let bbl = Folder::new().write("refs.bib", bib).polybib(&["--style", "mlplainnat", "refs.bib"]).success();
    assert!(bbl.contains("\\bibitem[Bravo(1999)"), "{bbl}");
}

#[test]
fn the_sample_database_in_its_own_languages() {
    let sample = fs::read_to_string(project("bib/sample.bib")).unwrap();
    insta::assert_snapshot!(text(&sample, &["--language-mode", "reference", "--strict"]));
}
