//! The workbench on CSL styles.

use super::{STYLE, with_samples};
use crate::common::{Folder, assert_in_order};

fn line_of(text: &str) -> String {
    format!("sample.csl:{}", STYLE.lines().position(|line| line.contains(text)).unwrap() + 1)
}

#[test]
fn check_names_a_macro_that_nothing_calls() {
    let folder = with_samples();
    assert_eq!(folder.nbst(&["check", "sample.csl"]).success(), "sample.csl: no faults\n");
    folder.write("sample.csl", STYLE.replace("<citation ", "<macro name='spare'/><citation "));
    assert_in_order(
        &folder.nbst(&["check", "sample.csl"]).stderr,
        &["macro `spare`", &line_of("<citation ")],
    );
}

#[test]
fn explain_points_into_the_csl_file() {
    let account =
        with_samples().nbst(&["explain", "-s", "sample.csl", "items.json", "--key", "bo"]).success();
    assert!(
        account.contains(&format!("{}  name=\"macro.title\"", line_of("<macro name=\"title\""))),
        "{account}"
    );
    assert!(
        !account.contains("the current one is") && account.ends_with("Dahl, B. 2010. Harbours.\n"),
        "{account}"
    );
}

#[test]
fn coverage_counts_macros_and_branches() {
    let folder = with_samples();
    let tests =
        "version = 1\nstyle = 'sample.csl'\ndatabase = 'items.json'\n[[case]]\nname = 'a'\nkeys = ['bo']\n";
    let outcome = folder.write("tests.toml", tests).nbst(&["test", "--bless", "--coverage"]);
    assert!(outcome.stdout.contains("3 of 3 templates, 2 of 4 branches"), "{outcome:?}");
    assert_in_order(
        &outcome.stderr,
        &[&line_of("<if variable=\"container-title\""), &line_of("term=\"no date\"")],
    );
}

#[test]
fn the_preview_tells_which_template_wrote_a_word() {
    let folder = with_samples();
    folder.nbst(&["preview", "-s", "sample.csl", "items.json", "-o", "page.html"]).success();
    assert_in_order(&folder.read("page.html"), &["locale.term.no-date", "undated"]);
}

#[test]
fn what_show_prints_is_a_style_with_the_same_result() {
    let folder = with_samples();
    for style in ["sample.csl", "mlalpha"] {
        folder.write("whole.nbst", folder.nbst(&["show", style]).success());
        let list = |style| folder.polybib(&["--style", style, "items.json"]).success();
        assert_eq!(list("whole.nbst"), list(style));
    }
}

#[test]
fn show_prints_only_the_template_in_force() {
    let folder = Folder::new();
    folder.write(
        "house.nbst",
        "<nbst:bst version='1.3' xmlns:nbst='http://lifc.univ-fcomte.fr/~hufflen/mlbibtex'><nbst:import href='mlplain'/>\n\
         <nbst:template name='imprint'>mine</nbst:template></nbst:bst>",
    );
    let shown = folder.nbst(&["show", "house", "imprint"]).success();
    assert_eq!(shown, "<!-- house.nbst:2 -->\n<nbst:template name='imprint'>mine</nbst:template>\n\n");
    assert!(folder.nbst(&["show", "house", "term.and", "--language", "german"]).success().contains(" und "));
    let outcome = folder.nbst(&["show", "house", "inprint"]);
    assert!(outcome.status == 2 && outcome.stderr.contains("`imprint`"), "{outcome:?}");
}
