//! The mistakes that people make in a first style.

use crate::common::Folder;

fn with_style(templates: &str) -> Folder {
    let style = format!(
        r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">
           <nbst:import href="mlplain"/>{templates}</nbst:bst>"#
    );
    let folder = Folder::new();
    folder
        .write("house.nbst", style)
        .write("refs.bib", "@article{a, author = {A and B}, title = {T}, journal = {J}, year = 2000}");
    folder
}

#[test]
fn each_gets_one_message_that_says_what_to_write() {
    for (templates, words) in [
        (r#"<nbst:template match="article"><nbst:value-of select="pages"/></nbst:template>"#, "1219"),
        (
            r#"<nbst:template match="author"><nbst:value-of select="concat(., ':')"/></nbst:template>"#,
            "AdaBerg",
        ),
        (r#"<nbst:template match="online">x</nbst:template>"#, "misc[@biblatex = 'online']"),
        (r#"<nbst:template match="thesis/title" priority="1">x</nbst:template>"#, "*[@biblatex = 'thesis']"),
        (r#"<nbst:template match="url"><link url="{.}"/></nbst:template>"#, "it has `href`"),
        (r#"<nbst:template match="url"><text>x</text></nbst:template>"#, "`nbst:text`"),
        (
            r#"<nbst:template match="url"><call-template name="mine"/></nbst:template><nbst:template name="mine"/>"#,
            "`nbst:call-template`",
        ),
        (r#"<nbst:template name="term.and" language="deutsch">+</nbst:template>"#, "`german`"),
        (r#"<nbst:template name="term.and" language="frnech">+</nbst:template>"#, "`french`"),
    ] {
        let said = with_style(templates).nbst(&["check", "house"]).stderr;
        assert!(said.contains(words) && said.matches("house.nbst:").count() == 1, "{templates}\n{said}");
    }
}

#[test]
fn a_run_names_the_element_that_it_drops() {
    let folder = with_style(
        r#"<nbst:template match="journal"><italic><nbst:apply-templates/></italic></nbst:template>"#,
    );
    let outcome = folder.polybib(&["--style", "house", "refs.bib"]);
    assert!(
        outcome.status == 0 && outcome.stderr.contains("warning[element-dropped]: no writer knows `italic`")
    );
    assert!(outcome.stderr.contains("house.nbst:2:"), "{}", outcome.stderr);
}

#[test]
fn a_term_for_all_languages_gives_way_to_the_styles_own_for_one() {
    let folder = with_style(
        r#"<nbst:template name="term.and" language="french"> + </nbst:template>
           <nbst:template name="term.and" language="*"> &amp; </nbst:template>"#,
    );
    folder.nbst(&["check", "--strict", "house"]).success();
    for (language, names) in [("english", "A & B"), ("naustrian", "A & B"), ("french", "A + B")] {
        assert!(
            folder
                .polybib(&["--style", "house", "--format", "text", "--language", language, "refs.bib"])
                .success()
                .contains(names)
        );
    }
}

#[test]
fn a_comma_merges_with_the_signs_beside_it() {
    let folder = with_style(
        r#"<nbst:template match="article">a<comma/>, b,<comma/>c (d<comma/>) e<comma/>.NET</nbst:template>"#,
    );
    assert_eq!(
        folder.polybib(&["--style", "house", "--format", "text", "refs.bib"]).success(),
        "[1] a, b, c (d) e, .NET.\n"
    );
}

#[test]
fn explain_folds_the_bundled_templates() {
    let folder = with_style(r#"<nbst:template match="journal">x</nbst:template>"#);
    let explained = |options: &[&str]| {
        folder.nbst(&[&["explain", "-s", "house", "refs.bib", "--key", "a"], options].concat()).success()
    };
    let (short, whole) = (explained(&[]), explained(&["--all"]));
    assert!(
        short.starts_with("/mlbiblio/article/journal\n  rule  house.nbst:2") && short.contains("sentence"),
        "{short}"
    );
    assert!(short.lines().count() < 25 && whole.lines().count() > 60, "{short}{whole}");
}
