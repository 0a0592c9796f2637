//! Faulty control files and databases get a message with a file and a line.

use super::{CITE_ALL, CONTROL, citations, job, job_with};
use crate::common::Folder;

/// Runs the job, and checks its status and that one message has this code and begins at this place.
#[track_caller]
fn assert_says(folder: &Folder, status: i32, code: &str, file: &str, line: usize) {
    let outcome = folder.polybib(&["--message-format=json", "job.bcf"]);
    let messages =
        outcome.stderr.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let mut places = messages
        .filter(|it| it["code"] == code && !it["file"].is_null())
        .map(|it| (it["file"].clone(), it["line"].clone()));
    assert_eq!(
        (outcome.status, places.next()),
        (status, Some((file.into(), line.into()))),
        "{}",
        outcome.stderr
    );
}

fn line_of(text: &str) -> usize {
    CONTROL.lines().position(|line| line.contains(text)).unwrap() + 1
}

#[test]
fn a_cut_control_file_removes_the_bbl_that_may_have_cut_it() {
    let folder = job("@misc{a}");
    folder.polybib(&["job"]).success();
    folder.write("job.bcf", &CONTROL[..CONTROL.find("<presort>").unwrap() + 4]);
    assert_says(&folder, 2, "bcf-malformed", "job.bcf", line_of("<presort>"));
    assert!(folder.read("job.blg").contains("> ERROR - job.bcf is malformed"));
    assert!(!folder.path().join("job.bbl").exists());
}

#[test]
fn other_control_files_are_refused() {
    assert_says(&job_with("", &[(r#"version="3.9""#, r#"version="4.0""#)]), 2, "bcf-version", "job.bcf", 2);
    assert_says(&job_with("", &[("controlfile", "html")]), 2, "bcf-version", "job.bcf", 2);
    for change in [
        ("refs.bib", "https://example.org/a.bib"),
        (r#""file" datatype="bibtex""#, r#""file" datatype="biblatexml""#),
    ] {
        assert_says(&job_with("", &[change]), 2, "bcf-unsupported", "job.bcf", line_of("<bibdata"));
    }
}

#[test]
fn a_missing_database_counts_only_if_it_is_needed() {
    let second =
        ("</bibdata>", r#"<datasource type="file" datatype="bibtex">gone.bib</datasource></bibdata>"#);
    job_with("@misc{a}", &[second, (CITE_ALL, &citations(&["a"]))]).polybib(&["job"]).success();
    let folder = job_with("@misc{a}", &[second]);
    assert_says(&folder, 2, "bcf-database-not-found", "job.bcf", line_of("<bibdata"));
    assert!(folder.read("job.blg").contains("> ERROR - Cannot find 'gone.bib'!"));
    assert!(folder.read("job.bbl").contains("\\entry{a}"));
}

#[test]
fn a_slip_costs_no_other_entry() {
    let folder =
        job("@misc{a}\n@misc{b,\n title = {T}\n note = {N}}\n@misc{c, author = {A, B, C, D}}\n@misc{d}");
    assert_says(&folder, 2, "bib-syntax", "refs.bib", 4);
    assert_says(&folder, 2, "bib-name", "refs.bib", 5);
    assert!(folder.read("job.blg").contains("/refs.bib_input, line 4, syntax error in entry 'b'"));
    assert!(
        ["{a}", "{b}", "{d}"].iter().all(|key| folder.read("job.bbl").contains(&format!("\\entry{key}")))
    );
}

#[test]
fn circles_end() {
    for (database, status) in [
        ("@misc{m, xdata = {a}}\n@xdata{a, xdata = {b}}\n@xdata{b, xdata = {a}}", 2),
        ("@misc{m, xdata = {a}}\n@xdata{a, note = {xdata=b-note}}\n@xdata{b, note = {xdata=a-note}}", 2),
        ("\n@misc{a, crossref = {b}}\n@misc{b, crossref = {a}}", 2),
        ("\n\n@misc{a, related = {b}} @misc{b, related = {a}}", 0),
    ] {
        assert_says(&job(database), status, "bib-reference-cycle", "refs.bib", 3);
    }
}

#[test]
fn a_pattern_that_is_broken_or_endless_leaves_the_earlier_result() {
    for (pattern, code) in [("(a", "bcf-pattern"), (r"^(a|aa)+(?=b)\1$", "limit")] {
        let map = format!(r#"<map><map_step map_field_source="note" map_match="{pattern}"/></map>"#);
        let folder =
            job_with(&format!("@misc{{a, note = {{{}!}}}}", "a".repeat(60)), &[("<!-- MAPS -->", &map)]);
        folder.write("job.bbl", "earlier");
        assert_says(&folder, 2, code, "job.bcf", line_of("MAPS"));
        assert_eq!(folder.read("job.bbl"), "earlier");
    }
}

#[test]
fn faulty_values_and_references_are_warnings() {
    for (field, code) in [
        ("date = {2001-02-30}", "bib-date"),
        ("year = {soon}", "bib-value"),
        ("crossref = {gone}", "bib-reference-missing"),
        ("note = {xdata=a-note}", "bib-xdata"),
        ("ids = {a}", "bib-alias"),
    ] {
        assert_says(&job(&format!("@misc{{a,\n {field}}}")), 0, code, "refs.bib", 2);
    }
}
