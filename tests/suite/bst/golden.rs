//! Every command and built-in function, against what BibTeX 0.99d wrote for the styles in `golden/`.

use std::fs;

use super::{job, results};
use crate::common::{Folder, POLYBIB, project};

const STYLES: [&str; 6] = ["arithmetic", "entries", "faults", "lines", "names", "text"];

fn path(name: &str, ending: &str) -> std::path::PathBuf {
    project("tests/suite/bst/golden").join(name).with_extension(ending)
}

fn golden_job(style: &str) -> Folder {
    job(fs::read(path(style, "bst")).unwrap(), fs::read(path("refs", "bib")).unwrap())
}

#[track_caller]
fn assert_golden(folder: &Folder, style: &str) {
    assert_eq!(folder.read("job.bbl"), fs::read_to_string(path(style, "bbl")).unwrap(), "{style}");
    assert_eq!(folder.log(), fs::read_to_string(path(style, "log")).unwrap(), "{style}");
}

#[test]
fn results_and_logs_are_bibtexs() {
    for style in STYLES {
        let folder = golden_job(style);
        let classic = results(&folder, POLYBIB, &["--classic"]);
        assert_golden(&folder, style);
        assert_eq!(classic.status, if classic.log.contains("error message") { 2 } else { 0 }, "{style}");
        // Only a classic run's excerpts have names in lower case, as BibTeX's do.
        let usual = results(&folder, POLYBIB, &[]);
        assert_eq!((usual.status, usual.bbl), (classic.status, classic.bbl), "{style}");
        assert!(usual.log.eq_ignore_ascii_case(&classic.log), "{style}");
    }
}

/// With `POLYBIB_BLESS` set, BibTeX writes the files anew.
#[test]
#[ignore = "needs TeX Live"]
fn the_golden_files_are_bibtexs() {
    for style in STYLES {
        let folder = golden_job(style);
        folder.run("bibtex", &["job"]);
        if std::env::var_os("POLYBIB_BLESS").is_some() {
            fs::write(path(style, "bbl"), folder.bytes("job.bbl")).unwrap();
            fs::write(path(style, "log"), folder.log()).unwrap();
        }
        assert_golden(&folder, style);
    }
}

#[test]
fn the_terminal_points_at_the_word_at_fault() {
    insta::assert_snapshot!(golden_job("faults").aux("maps", "style").polybib(&["job"]).stderr);
}
