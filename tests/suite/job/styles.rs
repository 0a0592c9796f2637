//! Choosing a style, and nbst styles in a job.

use super::{LIST_BST, assert_holds, exists, job, nbst};
use crate::common::{Outcome, POLYBIB};

const BOOK: &str =
    "@book{a, author = {Jorge Luis Borges}, title = {Ficciones}, publisher = {Sur}, year = 1944}\n";

fn saying(text: &str) -> String {
    nbst(&format!("<nbst:template match=\"/\">{text}</nbst:template>"))
}

#[test]
fn nbst_comes_before_bst_and_both_before_a_bundled_style() {
    let folder = job("a");
    let result = |arguments: &[&str]| {
        folder.polybib(arguments).success();
        folder.read("job.bbl")
    };
    folder.write("refs.bib", BOOK).aux("a", "mlplain");
    assert_holds(&result(&["job"]), "thebibliography");
    folder.write("mlplain.bst", LIST_BST.replace("{misc}", "{book}"));
    assert_eq!(result(&["job"]), "\\bibitem{a}\nFicciones\n");
    folder.write("mlplain.nbst", saying("mine"));
    assert_eq!(result(&["job"]), "mine");
    assert_holds(&folder.read("job.blg"), "The style file: mlplain.nbst\n");
    assert_holds(&result(&["--classic", "job"]), "Ficciones");
    assert_holds(&result(&["--style", "mlplain.bst", "job"]), "Ficciones");
    folder.write("job.aux", "\\citation{a}\n\\bibdata{refs}\n").write("far/away.nbst", saying("far"));
    assert_eq!(result(&["--style", "far/away.nbst", "job"]), "far");
}

#[test]
fn other_formats_leave_the_bbl_alone() {
    let folder = job("a");
    folder.write("refs.bib", BOOK).aux("a", "mlplain");
    assert_eq!(
        folder.polybib(&["--format", "text", "job"]).success(),
        "[1] Jorge Luis Borges. Ficciones. Sur, 1944.\n"
    );
    assert_eq!(folder.polybib(&["-terse", "--format", "html", "--output", "page.html", "job"]).success(), "");
    assert_holds(&folder.read("page.html"), "</html>");
    assert!(!exists(&folder, "job.bbl"));
}

#[test]
fn databases_in_place_of_a_job_make_one_list() {
    let folder = job("a");
    folder.write("strings.bib", "@string{sur = {Sur}}\n").write("refs.bib", BOOK.replace("{Sur}", "sur"));
    let list = folder.polybib(&["--strict", "--format", "text", "strings.bib", "refs.bib"]).success();
    assert_eq!(list, "[1] Jorge Luis Borges. Ficciones. Sur, 1944.\n");
    assert_holds(&folder.polybib(&["refs.bib"]).success(), "\\bibitem{a}");
    assert!(!exists(&folder, "refs.blg") && !exists(&folder, "refs.bbl"));
}

#[test]
fn the_log_keeps_bibtexs_words() {
    let folder = job("a");
    folder
        .write("refs.bib", BOOK.replace(" publisher = {Sur},", ""))
        .aux("a,zebra", "mlplain")
        .polybib(&["job"])
        .success();
    let log = folder.read("job.blg");
    assert_holds(&log, "Database file #1: refs.bib\nWarning--I didn't find a database entry for \"zebra\"\n");
    assert_holds(&log, "Warning--empty publisher in a\n(There were 2 warnings)\n");
}

#[test]
fn a_style_that_fails_keeps_the_earlier_result() {
    let styles = [
        nbst("<nbst:template match=\"title[\"/>"),
        saying("half<nbst:message terminate=\"yes\">stop</nbst:message>"),
        saying("half<nbst:apply-templates select=\"/\"/>"),
        saying("<unclosed>"),
    ];
    for style in styles {
        let folder = job("a");
        let outcome =
            folder.write("s.nbst", &style).write("job.bbl", "earlier").aux("a", "s").polybib(&["job"]);
        assert_eq!(outcome.status, 3, "{style}");
        assert_holds(&outcome.stderr, "s.nbst:3");
        assert_eq!(folder.read("job.bbl"), "earlier");
        assert!(folder.read("job.blg").ends_with("(That was a fatal error)\n"));
    }
}

#[test]
fn a_depfile_names_imports_and_documents() {
    let folder = job("a");
    let import = saying("<nbst:value-of select=\"document('words.xml')\"/>")
        .replace("<nbst:output", "<nbst:import href=\"base\"/><nbst:output");
    folder
        .write("s.nbst", import)
        .write("base.nbst", saying(""))
        .write("words.xml", "<words/>")
        .aux("a", "s");
    folder.polybib(&["--depfile", "job.d", "job"]).success();
    assert_holds(&folder.read("job.d"), "job.bbl: job.aux refs.bib s.nbst base.nbst words.xml\n");
}

#[test]
fn installed_files_are_found_and_give_the_same_result() {
    let folder = job("a");
    folder.write("refs.bib", BOOK).aux("a", "mlalpha");
    let run = |arguments: &[&str]| {
        Outcome::of(folder.command(POLYBIB).env("TEXMFHOME", "home").args(arguments)).success()
    };
    run(&["job"]);
    let bundled = folder.read("job.bbl");
    run(&["--install-tex-files"]);
    assert_holds(&folder.read("home/tex/latex/polybib/polybib.sty"), "\\ProvidesPackage{polybib}");
    run(&["--depfile", "job.d", "job"]);
    assert_holds(&folder.read("job.d"), "home/bibtex/mlbst/polybib/mlalpha.nbst");
    assert_eq!(folder.read("job.bbl"), bundled);
    run(&["--install-tex-files=other"]);
    assert!(exists(&folder, "other/bibtex/mlbst/polybib/mlplain.nbst"));
}
