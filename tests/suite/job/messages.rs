//! Messages in each of their renderings.

use super::{LIST_BST, assert_holds, job, nbst};
use crate::common::{Folder, NBST, Outcome, POLYBIB};

/// A misspelt citation, a repeated key, a broken entry and a warning of the style.
fn troubled() -> Folder {
    let folder = job("knuth1948,twice,broken,bare");
    folder.write(
        "job.tex",
        "\\documentclass{article}\n\\begin{document}\n% \\cite{knuth1948}\n\\input{text}\n",
    );
    folder.write("text.tex", "Typesetting\nis an art~\\citep[p.~5]{twice, knuth1948}.\n");
    let entries = [
        "@misc{knuth1984, title = {The TeXbook}}",
        "@misc{twice, title = {One}}",
        "@misc{twice, title = {Two}}",
        "@misc{broken, title = {Größe} year = 1999}",
        "@misc{bare}",
    ];
    folder.write("refs.bib", entries.join("\n") + "\n");
    folder
}

#[test]
fn renderings() {
    let folder = troubled();
    for format in ["human", "json", "github"] {
        let outcome = folder.polybib(&["-terse", "--message-format", format, "job"]);
        assert_eq!((outcome.status, &*outcome.stdout), (2, "(There were 2 error messages)\n"));
        insta::assert_snapshot!(format, outcome.stderr);
    }
    insta::assert_snapshot!("log", folder.read("job.blg").split_once('\n').unwrap().1);
}

#[test]
fn faults_of_the_aux_file() {
    let folder = job("a");
    folder.write("job.aux", include_str!("golden/broken.aux"));
    insta::assert_snapshot!(folder.polybib(&["job"]).stderr);
}

#[test]
fn a_flood_of_warnings_takes_a_line_each() {
    let folder = job("*");
    folder.write("refs.bib", (0..500).map(|number| format!("@misc{{key{number}}}\n")).collect::<String>());
    let said = folder.polybib(&["job"]).stderr;
    assert!(said.lines().count() < 750, "{said}");
    assert!(said.lines().last().unwrap().starts_with("refs.bib:500:"), "{said}");
}

#[test]
fn an_input_cannot_drive_the_terminal() {
    let keys: Vec<String> = (0..40).map(|number| format!("\x1b[2J{number}")).collect();
    let said = job(&keys.join(",")).polybib(&["job"]).stderr;
    assert_holds(&said, "[2J39");
    assert!(!said.contains('\x1b'), "{said:?}");
}

#[test]
fn an_editor_finds_the_logs_messages_on_standard_output() {
    let folder = troubled();
    assert_eq!(folder.polybib(&["job"]).stdout, folder.read("job.blg"));
    assert_holds(&folder.polybib(&["-terse", "job"]).stdout, "Repeated entry---line 3 of file refs.bib\n");
    assert!(!folder.polybib(&["--output", "-", "job"]).stdout.contains("Repeated"));
}

#[test]
fn annotations_name_files_from_the_root_of_the_repository() {
    let folder = Folder::new();
    folder.write("bib/refs.bib", "@misc{a, title = {T}}\n@misc{a, title = {T}}\n").write("paper/empty", "");
    for (program, command) in [(POLYBIB, &[][..]), (NBST, &["tree"])] {
        let mut run = folder.command(program);
        run.current_dir(folder.path().join("paper")).env("GITHUB_WORKSPACE", folder.path());
        let said =
            Outcome::of(run.args(command).args(["--message-format", "github", "../bib/refs.bib"])).stderr;
        assert_holds(&said, "::error file=bib/refs.bib,line=2,");
        assert_holds(&said, "%0Abib/refs.bib:1:1: ");
    }
}

#[test]
fn what_a_style_prints_is_one_plain_line() {
    let folder = job("a");
    folder.write(
        "list.bst",
        format!("{LIST_BST}FUNCTION {{greet}} {{\"-- Hello\" top$}}\nEXECUTE {{greet}}\n"),
    );
    assert_eq!(folder.polybib(&["job"]).stderr, "-- Hello\n");
    #[cfg(unix)]
    assert_eq!(folder.run("sh", &["-c", "\"$0\" -terse job 2>&1", POLYBIB]).success(), "-- Hello\n");
    folder.write(
        "list.nbst",
        nbst("<nbst:template match='/'><nbst:message>Hello</nbst:message></nbst:template>"),
    );
    assert_eq!(folder.polybib(&["job"]).stderr, "Hello\n");
}

#[test]
fn advice_is_given_once_and_a_right_name_draws_none() {
    let folder = job("*");
    let entries = |author: &str| {
        (0..5)
            .map(|key| format!("@misc{{k{key}, author = {{{author}}}, title = {{T}}}}\n"))
            .collect::<String>()
    };
    folder
        .write("list.bst", LIST_BST.replace("{title} {} {}", "{author title} {} {} FUNCTION {who} {author}"));
    for style in ["list", "mlplain"] {
        folder.aux("*", style).write("refs.bib", entries("Soto Ibarra, Juan Luis"));
        assert_eq!(folder.polybib(&["job"]).stderr, "");
        folder.write("refs.bib", entries("Berg, Ada; Dahl, Bo"));
        assert_eq!(folder.polybib(&["job"]).stderr.matches("bib-name-separator").count(), 1);
    }
    let said = folder.write("refs.bib", "@misc{a}\n".repeat(40)).polybib(&["job"]).stderr;
    assert_eq!((said.matches("bib-repeated-key").count(), said.matches("remove one of").count()), (39, 1));
}
