//! The flags for builds.

use super::{assert_holds, exists, job};
use crate::common::{Outcome, POLYBIB};

#[test]
fn strict_fails_on_a_warning_and_still_writes() {
    let folder = job("a,zebra");
    assert_eq!(folder.polybib(&["--strict", "job"]).status, 2);
    assert_holds(&folder.read("job.bbl"), "First");
    folder.polybib(&["job"]).success();
    folder.aux("a", "list").polybib(&["--strict", "job"]).success();
}

#[test]
fn check_compares_and_writes_nothing() {
    let folder = job("a,b");
    let check = || folder.polybib(&["--check", "--depfile", "job.d", "--extract", "cited.bib", "job"]);
    assert_eq!(check().status, 2);
    assert!(["job.bbl", "job.blg", "job.d", "cited.bib"].iter().all(|name| !exists(&folder, name)));
    folder.polybib(&["job"]).success();
    check().success();
    folder.write("refs.bib", "@misc{a, title = {First}}\n@misc{b, title = {Changed}}\n");
    let stale = check();
    assert_eq!(stale.status, 2);
    assert_holds(&stale.stderr, "job.bbl:4");
    assert_holds(&folder.read("job.bbl"), "Second");
}

#[test]
fn a_depfile_names_every_file_read() {
    let folder = job("a");
    folder
        .write("job.aux", "\\@input{part.aux}\n\\bibstyle{list}\n\\bibdata{refs}\n")
        .write("part.aux", "\\citation{a}\n");
    folder.write("job.tex", "\\documentclass{article}\\input{setup}").write("setup.tex", "");
    folder.polybib(&["--depfile", "job.d", "job"]).success();
    let inputs = ["job.aux", "part.aux", "job.tex", "setup.tex", "refs.bib", "list.bst"];
    assert_eq!(folder.read("job.d"), format!("job.bbl: {}\n{}:\n", inputs.join(" "), inputs.join(":\n")));
}

#[cfg(unix)]
#[test]
#[ignore = "needs GNU Make"]
fn make_reads_any_name_in_a_depfile_as_a_name() {
    for name in ["a b", "a#b", "a$(error)b", "a:b", "a%b", "a;b", "a=b", "a|b", "a*[b]?", "a\\ b"] {
        let folder = job("a");
        let database = format!("{name}.bib");
        folder
            .write(&database, "@misc{a, title = {T}}\n")
            .write("Makefile", "out:\n\t@true\ninclude out.d\n");
        folder.polybib(&["--style", "list", "--output", "out", "--depfile", "out.d", &database]).success();
        assert_eq!(folder.run("make", &["-q"]).status, 0, "{name}");
        std::fs::remove_file(folder.path().join(&database)).unwrap();
        assert_eq!(folder.run("make", &["-q"]).status, 1, "{name}");
    }
}

#[test]
fn an_extract_gives_the_same_result() {
    let folder = job("kid");
    let entries =
        "@misc{other, title = idle}\n@misc{kid,   crossref = {parent}}\n@misc{parent, title = used}\n";
    folder.write("refs.bib", format!("@string{{used = {{Acme}}}}\n@string{{idle = {{Idle}}}}\n{entries}"));
    folder.polybib(&["--extract", "cited.bib", "job"]).success();
    let extract = folder.read("cited.bib");
    assert_holds(&extract, "@misc{kid,   crossref = {parent}}");
    assert!(!extract.contains("idle"), "{extract}");
    folder.write("refs.bib", extract).polybib(&["--check", "job"]).success();
}

#[test]
fn several_jobs_give_the_worst_status_and_one_depfile() {
    let folder = job("a");
    folder.write("second.aux", folder.read("job.aux").replace("{a}", "{b}"));
    assert_eq!(folder.polybib(&["--depfile", "all.d", "job", "absent", "second"]).status, 1);
    assert_eq!(
        [folder.read("job.bbl"), folder.read("second.bbl")],
        ["\\bibitem{a}\nFirst\n", "\\bibitem{b}\nSecond\n"]
    );
    assert_holds(&folder.read("all.d"), "job.bbl: job.aux");
    assert_holds(&folder.read("all.d"), "second.bbl: second.aux");
    assert_eq!(folder.polybib(&["--output", "one", "job", "second"]).status, 1);
}

/// A pipe can be read only once.
#[cfg(target_os = "linux")]
#[test]
fn several_jobs_read_a_shared_database_once() {
    let folder = job("a");
    std::os::unix::fs::symlink("/dev/stdin", folder.path().join("piped.bib")).unwrap();
    let aux = folder.read("job.aux").replace("refs", "piped");
    folder.write("job.aux", &aux).write("second.aux", format!("\\babel@aux{{french}}{{}}\n{aux}"));
    folder.run("sh", &["-c", "cat refs.bib | \"$0\" --strict job second", POLYBIB]).success();
    assert_holds(&folder.read("second.bbl"), "First");
}

#[test]
fn the_locale_changes_nothing() {
    let folder = job("*");
    folder.write(
        "refs.bib",
        "@misc{I, author = {Işık}}\n@misc{i, author = {Åberg}}\n@misc{z, author = {Zorn}}\n",
    );
    let run = |locale| {
        let outcome =
            Outcome::of(folder.command(POLYBIB).envs([("LC_ALL", locale), ("LANG", locale)]).arg("job"));
        (outcome.stdout, outcome.stderr, folder.read("job.bbl"), folder.read("job.blg"))
    };
    for locale in ["tr_TR.UTF-8", "sv_SE.ISO-8859-1", "C.UTF-8"] {
        assert_eq!(run(locale), run("C"));
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn the_manuals_makefile_sees_a_citation_in_any_source() {
    let folder = job("a");
    folder.write("Makefile", crate::common::code_in_manual("docs/reference/builds.md", "make"));
    folder.write("refs.bib", "@misc{a, key = {a}, title = {First}} @misc{b, key = {b}, title = {Second}}");
    folder.write("paper.tex", r"\documentclass{article}\begin{document}\input{ch/one}\bibliographystyle{plain}\bibliography{refs}\end{document}");
    for (text, expected) in [(r"\cite{a}", "First"), (r"\cite{a,b}", "Second")] {
        folder.write("ch/one.tex", text).run_with_programs("make", &[]).success();
        assert_holds(&folder.read("paper.bbl"), expected);
        assert_eq!(folder.run("make", &["-q"]).status, 0);
    }
}
