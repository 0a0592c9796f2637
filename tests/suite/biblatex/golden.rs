//! One database with most features, and the .bbl that biber 2.18 wrote for it.

use super::{assert_same_entries, bbl, job, job_with};

const DATABASE: &str = include_str!("golden/refs.bib");
const BIBERS: &str = include_str!("golden/job.bbl");

#[test]
fn the_result_is_bibers() {
    for options in [&["--classic"][..], &[]] {
        let ours = bbl(&job(DATABASE), options);
        assert!(ours.starts_with("% $ biblatex auxiliary file $\n% $ biblatex bbl format version 3.2 $\n"));
        assert!(ours.contains("\\preamble{%\n\\providecommand{\\noop}[1]{}%\n}"));
        assert_same_entries(&ours, BIBERS, "golden");
    }
}

#[test]
fn the_latest_control_file_gets_the_latest_format() {
    for version in ["3.11", "3.12"] {
        let folder = job_with(DATABASE, &[(r#"version="3.9""#, &format!(r#"version="{version}""#))]);
        let outcome = folder.polybib(&["job"]);
        assert_eq!((outcome.status, outcome.stderr.contains("bcf-version")), (0, version == "3.12"));
        let ours = folder.read("job.bbl");
        assert!(ours.contains("format version 3.3 $") && ours.contains("\\entry{doe1}{book}{}{}"));
        assert!(ours.contains("\\strng{authorfullhashraw}"));
    }
}

#[test]
fn the_library_runs_the_same_job() {
    let folder = job(DATABASE);
    let outcome = polybib::Job::new(folder.path().join("job.bcf")).output_to_memory().run();
    assert_eq!(outcome.status(), polybib::Status::Success);
    assert_same_entries(&String::from_utf8_lossy(outcome.text().unwrap()), BIBERS, "library");
}

#[test]
#[ignore = "needs TeX Live"]
fn biber_still_writes_the_stored_result() {
    let folder = job(DATABASE);
    super::beside_biber::run_biber(&folder, &[]);
    assert_same_entries(BIBERS, &folder.read("biber.bbl"), "stored");
}
