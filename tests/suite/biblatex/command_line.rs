//! biber's options, biber.conf, the log, and the options for builds.

use super::{CITE_ALL, bbl, citations, job, job_with};
use crate::common::assert_in_order;

#[test]
fn a_bare_name_means_biblatex_unless_the_aux_file_names_databases() {
    let folder = job("@misc{a, title = {T}}");
    assert!(bbl(&folder, &[]).contains("\\entry{a}"));
    folder.aux("a", "mlplain");
    assert!(bbl(&folder, &[]).contains("\\bibitem"));
    folder.polybib(&["job.bcf"]).success();
    assert!(folder.read("job.bbl").contains("\\entry{a}"));
}

#[test]
fn the_log_has_the_lines_that_other_programs_parse() {
    let folder = job_with("@misc{a}", &[(CITE_ALL, &citations(&["a", "nope"]))]);
    let printed = folder.polybib(&["job"]).success();
    let log = folder.read("job.blg");
    assert!(log.lines().all(|line| line.starts_with("[0] polybib> ")), "{log}");
    let lines = [
        "INFO - This is Biber 2.21 compatible (polybib ",
        "INFO - Reading 'job.bcf'\n",
        "INFO - Found BibTeX data source 'refs.bib'\n",
        "WARN - I didn't find a database entry for 'nope' (section 0)\n",
    ];
    assert_in_order(&log, &lines);
    assert_in_order(&printed, &lines);
    assert!(folder.read("job.bbl").contains("\\missing{nope}"));
    let quiet = folder.polybib(&["--onlylog", "job"]);
    assert_eq!((&*quiet.stdout, &*quiet.stderr), ("", ""));
}

#[test]
fn options_have_all_of_bibers_spellings() {
    let folder = job("@misc{a, title = {Été}}");
    for options in [
        &["--output-safechars"][..],
        &["--output_safechars"],
        &["-bblsafechars"],
        &["-E", "ascii"],
        &["--output-enc=ascii"],
    ] {
        assert!(bbl(&folder, options).contains(r"\'{E}t\'{e}"), "{options:?}");
    }
    let outcome = folder.polybib(&["--debug", "job", "--wraplines"]);
    assert_eq!((outcome.status, outcome.stderr.matches("option-ignored").count()), (0, 2));
    assert_eq!(folder.polybib(&["--output-format=dot", "job"]).status, 2);
    assert_eq!(folder.polybib(&["--sortcase=perhaps", "job"]).status, 2);
}

#[test]
fn files_are_found_and_written_in_the_named_folders() {
    let folder = job_with("", &[(r#""bibtex">refs.bib"#, r#""bibtex" glob="true">{x,y}*.bib"#)]);
    folder
        .write("out/paper.bcf", folder.read("job.bcf"))
        .write("out/x1.bib", "@misc{a}")
        .write("out/y2.bib", "@misc{b}");
    folder.polybib(&["--output-directory", "out", "--logfile", "own", "paper"]).success();
    assert_in_order(&folder.read("out/paper.bbl"), &["\\entry{a}", "\\entry{b}"]);
    assert!(folder.read("out/own.blg").contains("'out/y2.bib'"));
}

#[test]
fn the_command_line_overrides_biber_conf_which_overrides_the_document() {
    let folder = job("@misc{a, title = {Été}, note = {old}}");
    let map = r#"<maps datatype="bibtex"><map><map_step map_field_set="note" map_null="1"/></map></maps>"#;
    folder.write(
        "biber.conf",
        format!("<config><output_encoding>ascii</output_encoding><sourcemap>{map}</sourcemap></config>"),
    );
    let has = |options: &[&str]| ["Été", "old"].map(|text| bbl(&folder, options).contains(text));
    assert_eq!([has(&[]), has(&["-U"]), has(&["--noconf"])], [[false, false], [true, false], [true, true]]);
}

#[cfg(unix)]
#[test]
fn under_the_name_biber_the_short_options_are_bibers() {
    let folder = job("@misc{a}");
    let biber = folder.path().join("biber");
    std::os::unix::fs::symlink(crate::common::POLYBIB, &biber).unwrap();
    let run = |arguments: &[&str]| folder.run(biber.to_str().unwrap(), arguments);
    assert!(run(&["-v"]).success().starts_with("biber version: 2.21"));
    assert!(run(&["-V", "job"]).stderr.contains("needs `title`"));
    assert_eq!(run(&["--cache"]).success(), "");
    assert_eq!(
        [run(&["-V", "--dieondatamodel", "job"]).status, run(&["gone"]).status, run(&["--nonsense"]).status],
        [2; 3]
    );
    assert!(folder.read("gone.blg").contains("ERROR - Cannot find control file 'gone.bcf'"));
}

#[test]
fn the_options_for_builds_work() {
    let database = "@string{s = {S}}\n@misc{a, crossref = {p}, note = s}\n@misc{p}\n@misc{uncited}\n";
    let folder = job_with(database, &[(CITE_ALL, &citations(&["a", "nope"]))]);
    assert_eq!(folder.polybib(&["--check", "job"]).status, 2);
    assert_eq!(
        folder.polybib(&["--strict", "--depfile", "job.d", "--extract", "cited.bib", "job"]).status,
        2
    );
    assert_eq!(folder.polybib(&["--check", "job"]).status, 0);
    assert_in_order(&folder.read("job.d"), &["job.bbl:", "job.bcf", "refs.bib"]);
    assert_eq!(
        folder.read("cited.bib"),
        "@string{s = {S}}\n\n@misc{a, crossref = {p}, note = s}\n\n@misc{p}\n"
    );
}
