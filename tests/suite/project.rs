//! The project's own shape, and what its manual says of it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::{Folder, project};

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn links_in_the_manual_lead_somewhere() {
    let pages = files_in(&project("docs")).into_iter().filter(|file| file.extension().unwrap() == "md");
    for page in pages.chain(["README.md", "CONTRIBUTING.md"].map(project)) {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(page.with_file_name(target).exists(), "{}: {target}", page.display());
        }
    }
}

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = fs::read_to_string(project("README.md")).unwrap();
    let command = readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let folder = Folder::new();
    folder.write("bib/sample.bib", fs::read(project("bib/sample.bib")).unwrap());
    let printed = folder.polybib(&command.split_whitespace().collect::<Vec<_>>()).success();
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let shown = readme.split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    for entry in shown.split("\n[") {
        assert!(words(&printed).contains(&words(entry)), "{entry}");
    }
}
