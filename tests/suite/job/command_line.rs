//! Flags, exit statuses and what appears on the terminal.

use super::{assert_holds, exists, job};
use crate::common::{Folder, Outcome, POLYBIB};

#[test]
fn a_run_reports_its_progress_as_bibtex_does() {
    let folder = job("a");
    let banner =
        format!("This is BibTeX, Version 0.99d compatible (polybib {})\n", env!("CARGO_PKG_VERSION"));
    let log = banner
        + "The top-level auxiliary file: job.aux\nThe style file: list.bst\nDatabase file #1: refs.bib\n";
    assert_eq!(folder.polybib(&["job.aux"]).success(), log);
    assert_eq!(folder.read("job.blg"), log);
}

#[test]
fn bibtexs_flags_take_one_dash_or_two() {
    let folder = job("kid");
    folder.write("refs.bib", "@misc{kid, crossref = {parent}}\n@misc{parent, title = {P}}\n");
    let spellings: [&[&str]; 4] = [
        &["-terse", "-min-crossrefs=1", "job"],
        &["--terse", "--min-crossrefs", "1", "job"],
        &["job", "-t", "-min=3", "-min-crossrefs", "1"],
        &["-W", "--wolfgang", "-B", "-H", "--huge", "--mstrings", "9", "-terse", "-M", "1", "job"],
    ];
    for arguments in spellings {
        let outcome = folder.polybib(arguments);
        assert_eq!((outcome.status, &*outcome.stdout), (0, ""), "{arguments:?}");
        assert_eq!(outcome.stderr.lines().count(), usize::from(arguments[0] == "-W"), "{}", outcome.stderr);
        assert_holds(&folder.read("job.bbl"), "\\bibitem{parent}");
    }
    assert_holds(&folder.polybib(&["-help"]).success(), "--min-crossrefs");
    assert_holds(&folder.polybib(&["-version"]).success(), "BibTeX 0.99d");
}

#[test]
fn a_run_that_cannot_start_writes_nothing() {
    let folder = job("a");
    let wrong: [&[&str]; 8] = [
        &[],
        &["absent"],
        &["absent.bib"],
        &["--nonsense", "job"],
        &["--language", "frnech", "job"],
        &["--style", "absent", "job"],
        &["--format", "html", "job"],
        &["--limit", "depth=1", "job"],
    ];
    for arguments in wrong {
        let outcome = folder.polybib(arguments);
        assert_eq!(outcome.status, 1, "{arguments:?}");
        assert_holds(&outcome.stderr, "error");
        assert!(!exists(&folder, "job.bbl") && !exists(&folder, "job.blg") && !exists(&folder, "absent.blg"));
    }
}

#[test]
fn a_jobs_name_may_hold_dots_and_spaces() {
    let folder = job("a");
    folder.write("my paper.v2.aux", folder.read("job.aux"));
    folder.polybib(&["my paper.v2"]).success();
    assert_holds(&folder.read("my paper.v2.bbl"), "First");
}

#[test]
fn limits_come_from_the_flag_or_the_environment() {
    let folder = job("a");
    folder.write("refs.bib", "@misc{a, title = {{{{{Deep}}}}}}\n");
    let run = |arguments: &[&str]| {
        Outcome::of(
            folder.command(POLYBIB).env("POLYBIB_LIMIT", "expansion=999,brace-depth=2").args(arguments),
        )
    };
    assert_holds(&run(&["job"]).stderr, "brace-depth limit is 2");
    run(&["--limit", "brace-depth=9", "job"]).success();
}

#[cfg(unix)]
#[test]
fn under_the_name_bibtex_its_words_are_on_standard_output() {
    let folder = job("a,zebra");
    let link = folder.path().join("bibtex");
    std::os::unix::fs::symlink(POLYBIB, &link).unwrap();
    let said = folder.run(link.to_str().unwrap(), &["-terse", "job"]).success();
    assert_eq!(said, "Warning--I didn't find a database entry for \"zebra\"\n(There was 1 warning)\n");
    assert_holds(&folder.read("job.bbl"), "First");
}

#[test]
fn completions_and_the_manual_page_name_the_flags() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert_holds(&folder.polybib(&["--completions", shell]).success(), "message-format");
    }
    let page = folder.polybib(&["--manual"]).success();
    assert_holds(&page, ".TH polybib 1");
    assert_holds(&page, r"\-\-depfile");
}

#[test]
fn switches_of_bibtexs_relatives_are_accepted_with_a_note() {
    let folder = job("a");
    for switches in [
        "-kanji=utf8",
        "--kanji utf8",
        "-kanji-internal=uptex",
        "-c cp1251.csf",
        "--csfile x",
        "-8",
        "-W",
        "-d all",
    ] {
        let outcome = folder.polybib(&switches.split(' ').chain(["--strict", "job"]).collect::<Vec<_>>());
        assert_holds(&outcome.stderr, "option-ignored");
        outcome.success();
    }
    assert_eq!(folder.polybib(&["-l", "fr", "-o", "fr_FR", "job"]).stderr, "");
}

#[test]
fn endings_may_be_in_capitals() {
    let folder = job("a");
    folder
        .write("UP.AUX", "\\@input{IN.AUX}\n\\bibstyle{S.NBST}\n\\bibdata{R.BIB}\n")
        .write("IN.AUX", "\\citation{a}\n");
    folder
        .write("R.BIB", super::REFS_BIB)
        .write("S.NBST", super::nbst(r#"<nbst:template match="/">found</nbst:template>"#));
    for arguments in [&["UP.AUX"][..], &["--style", "S.NBST", "UP.AUX"]] {
        folder.polybib(arguments).success();
        assert_holds(&folder.read("UP.bbl"), "found");
    }
}
