//! Random jobs, run by both polybib and the installed biber.

use super::{assert_same_entries, bbl, generate, job_with};
use crate::common::Folder;

/// Runs biber on job.bcf, for biber.bbl. Each biber reads one version of the control file, and 2.18 reads ours.
pub fn run_biber(folder: &Folder, options: &[&str]) {
    let version = folder.run("biber", &["--version"]).success();
    let (_, minor) = version.trim().rsplit_once('.').unwrap();
    let control = match minor.parse::<u32>().unwrap() {
        17 => "3.8",
        18 => "3.9",
        19 => "3.10",
        _ => "3.11",
    };
    folder.write(
        "job.bcf",
        folder.read("job.bcf").replace(r#"version="3.9""#, &format!(r#"version="{control}""#)),
    );
    folder.run("biber", &[options, &["--noconf", "--output-file", "biber.bbl", "job"]].concat()).success();
}

fn compare(seeds: std::ops::Range<u64>, has_odd_names: bool, options: &[&str]) {
    for seed in seeds {
        let mut random = fastrand::Rng::with_seed(seed);
        let changes = generate::options(&mut random);
        let changes: Vec<(&str, &str)> = changes.iter().map(|(old, new)| (&**old, &**new)).collect();
        let folder = job_with(&generate::database(&mut random, 80, has_odd_names), &changes);
        run_biber(&folder, options);
        let ours = bbl(&folder, &[options, &["--classic"]].concat());
        assert_same_entries(&ours, &folder.read("biber.bbl"), &format!("seed {seed}"));
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn namesakes_are_told_apart_as_by_biber() {
    compare(0..12, false, &[]);
}

#[test]
#[ignore = "needs TeX Live"]
fn names_of_every_form_are_read_as_by_biber() {
    compare(100..105, true, &[]);
}

#[test]
#[ignore = "needs TeX Live"]
fn bibers_options_have_its_results() {
    compare(200..201, true, &["--output-safechars", "--fixinits"]);
    compare(201..202, true, &["--sortcase=false", "--sortupper=false", "--nostdmacros"]);
    compare(202..203, false, &["--validate-datamodel"]);
}
