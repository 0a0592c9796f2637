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

/// The anchors that GitHub makes from the headings of `page`.
fn anchors(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let headings =
        text.lines().filter(|line| line.starts_with('#')).map(|line| line.trim_start_matches(['#', ' ']));
    let is_kept = |character: char| character.is_alphanumeric() || "-_".contains(character);
    headings.map(|heading| heading.to_lowercase().replace(' ', "-").replace(|it| !is_kept(it), "")).collect()
}

#[test]
fn links_in_the_manual_lead_somewhere() {
    let pages = files_in(&project("docs")).into_iter().filter(|file| file.extension().unwrap() == "md");
    for page in pages.chain(["README.md", "CONTRIBUTING.md"].map(project)) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let is_there =
                target.exists() && (anchor.is_empty() || anchors(&target).contains(&anchor.into()));
            assert!(is_there, "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_latex_package_has_the_version_of_the_programs() {
    let package = fs::read_to_string(project("latex/polybib.sty")).unwrap();
    assert!(package.contains(concat!(" v", env!("CARGO_PKG_VERSION"), " ")));
}

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = fs::read_to_string(project("README.md")).unwrap();
    let command = readme.lines().find_map(|line| line.strip_prefix("cargo run -- ")).unwrap();
    let folder = Folder::new();
    folder.write("bib/sample.bib", fs::read(project("bib/sample.bib")).unwrap());
    let printed = folder.polybib(&command.split_whitespace().collect::<Vec<_>>()).success();
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let shown = readme.split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    for entry in shown.split("\n[") {
        assert!(words(&printed).contains(&words(entry)), "{entry}");
    }
}
