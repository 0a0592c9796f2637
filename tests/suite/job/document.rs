//! Every way in which a document states its language and its mode.

use super::{assert_holds, job, nbst};
use crate::common::{Folder, Outcome, POLYBIB, project};

const REPORT: &str = r#"<nbst:template match="/"><nbst:value-of select="concat($document-language, ' ', $language-mode)"/></nbst:template>"#;
const TAIL: &str = "\\citation{a}\n\\bibstyle{tell}\n\\bibdata{refs}\n";

fn document() -> Folder {
    let folder = job("a");
    folder.write("tell.nbst", nbst(REPORT)).write("job.aux", TAIL);
    folder
}

fn told(folder: &Folder, arguments: &[&str]) -> String {
    folder.polybib(&[&["--strict", "--output", "-"], arguments].concat()).success().trim().to_owned()
}

fn preamble(language: &str) -> String {
    format!("\\documentclass{{article}}\n\\usepackage[{language}]{{babel}}\n\\begin{{document}}\n")
}

#[test]
fn each_source_outranks_the_next() {
    let folder = document();
    assert_eq!(told(&folder, &["job"]), "english document");
    folder.write("job.tex", preamble("english,polish"));
    assert_eq!(told(&folder, &["job"]), "polish document");
    let babel = format!("\\babel@aux{{french}}{{}}\n\\babel@aux{{danish}}{{}}\n{TAIL}");
    assert_eq!(told(folder.write("job.aux", &babel), &["job"]), "french document");
    folder.write("job.aux", format!("{babel}\\polybib@aux{{reference}}{{}}\n"));
    assert_eq!(told(&folder, &["job"]), "french reference");
    folder.write("job.aux", format!("{babel}\\polybib@aux{{reference}}{{sv}}\n"));
    assert_eq!(told(&folder, &["job"]), "swedish reference");
    assert_eq!(
        told(&folder, &["--language", "ital", "--language-mode", "document", "job"]),
        "italian document"
    );
}

#[test]
fn old_and_new_lines_of_babel_and_polyglossia() {
    let lines = [
        ("\\select@language{czech}", "czech"),
        ("\\selectlanguage *{russian}", "russian"),
        ("\\selectlanguage *[variant=austrian,spelling=new]{german}", "naustrian"),
        ("\\xpg@aux{variant=brazilian}{portuguese}", "brazilian"),
        ("\\@writefile{toc}{\\selectlanguage *{french}}", "french"),
        ("\\@writefile{toc}{\\xpg@aux {variant=british}{english}}", "british"),
    ];
    for (line, language) in lines {
        let folder = document();
        folder.write("job.aux", format!("{line}\n{TAIL}"));
        assert_eq!(told(&folder, &["job"]), format!("{language} document"));
    }
}

#[test]
fn an_unknown_language_is_warned_of_where_it_matters() {
    let folder = document();
    folder.write("job.aux", format!("\\babel@aux{{frnech}}{{}}\n{TAIL}"));
    assert_holds(&folder.polybib(&["job"]).stderr, "did you mean `french`?");
    folder.polybib(&["--strict", "--style", "list", "job"]).success();
}

#[test]
fn the_preamble_is_followed_into_other_files() {
    let folder = document();
    folder
        .write("job.tex", "\\documentclass{thesis}\\input setup/packages \\input{job}")
        .write("thesis.cls", "\\LoadClass{book}");
    folder
        .write("setup/packages.tex", "\\usepackage{graphicx,house}")
        .write("house.sty", "\\RequirePackage[finnish]{babel}");
    assert_eq!(told(&folder, &["job"]), "finnish document");
}

#[test]
fn the_source_is_found_from_an_output_folder() {
    let folder = document();
    folder.write("build/pdf/doc.aux", TAIL).write("doc.tex", preamble("dutch"));
    assert_eq!(told(&folder, &["build/pdf/doc"]), "dutch document");

    // As latexmk runs it.
    let mut command = folder.command(POLYBIB);
    command
        .current_dir(folder.path().join("build/pdf"))
        .envs([("BIBINPUTS", folder.path()), ("BSTINPUTS", folder.path())]);
    assert_holds(&Outcome::of(command.args(["--output", "-", "doc"])).success(), "dutch");

    folder.write("build/renamed.aux", TAIL);
    folder.write(
        "build/renamed.fls",
        format!("PWD {}\nINPUT texmf.cnf\nINPUT doc.tex\n", folder.path().display()),
    );
    assert_eq!(told(&folder, &["build/renamed"]), "dutch document");
}

#[test]
fn a_chapter_has_the_language_of_its_book() {
    let folder = document();
    folder
        .write("job.tex", "\\chapter{One}")
        .write("book.aux", "\\@input{job.aux}\n")
        .write("book.tex", preamble("turkish"));
    assert_eq!(told(&folder, &["job"]), "turkish document");
}

#[test]
fn an_included_file_does_not_set_the_main_language() {
    let folder = document();
    folder.write("abstract.aux", "\\babel@aux{english}{}\n\\@setckpt{abstract}{\n}\n");
    folder.write("job.aux", format!("\\@input{{abstract.aux}}\n\\babel@aux{{french}}{{}}\n{TAIL}"));
    assert_eq!(told(&folder, &["job"]), "french document");
}

#[test]
fn a_chapter_keeps_only_a_language_that_it_does_not_leave() {
    let folder = document();
    folder.write("book.aux", "\\@input{part/one/ch.aux}\n\\babel@aux{french}{}\n");
    let chapter = |switches| format!("{switches}{TAIL}\\@setckpt{{part/one/ch}}{{\n}}\n");
    for (switches, language) in [
        ("", "french"),
        ("\\babel@aux{danish}{}\n\\babel@aux{french}{}\n", "french"),
        ("\\babel@aux{danish}{}\n", "danish"),
    ] {
        folder.write("part/one/ch.aux", chapter(switches));
        assert_eq!(told(&folder, &["part/one/ch"]), format!("{language} document"));
    }
}

#[test]
fn the_log_or_the_recording_says_whose_file_it_is() {
    // TeX breaks its lines after 79 bytes, in a name too.
    let name = "a-name-so-long-that-it-does-not-fit-on-one-line-of-the-log-with-its-command";
    let opening = format!("\\openout3 = `{name}.aux'.");
    let log = format!(
        "This is pdfTeX\n**doc\n(./my doc.tex\n{}\n{}\n\\openout1 = `main.aux'.\n",
        &opening[..79],
        &opening[79..]
    );
    let recording = format!("PWD /moved\nINPUT my doc.tex\nOUTPUT out/main.log\nOUTPUT out/{name}.aux\n");
    for (record, text) in [("out/main.log", log), ("out/main.fls", recording)] {
        let folder = document();
        folder.write(&format!("out/{name}.aux"), TAIL).write("my doc.tex", preamble("czech"));
        folder.write("out/other.log", "This is pdfTeX\n**other\n(./other.tex\n\\openout1 = `other.aux'.\n");
        folder.write("other.tex", preamble("greek"));
        assert_eq!(told(&folder, &[&format!("out/{name}")]), "english document");
        assert_eq!(told(folder.write(record, text), &[&format!("out/{name}")]), "czech document");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn what_latex_really_writes() {
    let documents = [
        ("pdflatex", r"\usepackage[french,ngerman]{babel}", "german document"),
        ("pdflatex", r"\usepackage[french,magyar]{babel}", "hungarian document"),
        (
            "pdflatex",
            r"\usepackage[magyar,main=polish]{babel}\usepackage[mode=reference]{polybib}",
            "polish reference",
        ),
        ("pdflatex", r"\usepackage[french]{babel}\babelprovide[import,main]{czech}", "czech document"),
        ("pdflatex", r"\usepackage[language=swedish]{polybib}", "swedish document"),
        (
            "xelatex",
            r"\usepackage{polyglossia}\setmainlanguage[variant=british]{english}",
            "british document",
        ),
    ];
    for (engine, packages, expected) in documents {
        let folder = document();
        let body = r"\cite{a}\bibliographystyle{tell}\bibliography{refs}";
        folder.write(
            "job.tex",
            format!("\\documentclass{{article}}{packages}\\begin{{document}}{body}\\end{{document}}"),
        );
        folder.write("polybib.sty", std::fs::read(project("latex/polybib.sty")).unwrap());
        folder.run(engine, &["-interaction=nonstopmode", "job"]).success();
        assert_eq!(told(&folder, &["job"]), expected, "{packages}");
    }
}
