//! biber's job. The control file is a small one of our own, so that most tests need no LaTeX.

mod bad_input;
mod beside_biber;
mod command_line;
mod corrections;
mod documents;
mod generate;
mod golden;
mod large;
mod tool;

use crate::common::Folder;

const CONTROL: &str = include_str!("../parsers/seeds/control/sample");
const CITE_ALL: &str = r#"<citekey order="1" intorder="1" nocite="1">*</citekey>"#;

/// A folder with job.bcf, which cites all of `database`.
fn job(database: &str) -> Folder {
    job_with(database, &[])
}

/// As `job`, with some texts of the control file replaced.
fn job_with(database: &str, changes: &[(&str, &str)]) -> Folder {
    let control = changes.iter().fold(CONTROL.to_owned(), |control, (old, new)| {
        assert!(control.contains(old), "{old}");
        control.replace(old, new)
    });
    let folder = Folder::new();
    folder.write("job.bcf", control).write("refs.bib", database);
    folder
}

fn citations(keys: &[&str]) -> String {
    keys.iter().zip(1..).map(|(key, order)| format!(r#"<citekey order="{order}">{key}</citekey>"#)).collect()
}

/// The .bbl of a run that succeeds.
#[track_caller]
fn bbl(folder: &Folder, options: &[&str]) -> String {
    folder.polybib(&[options, &["job"]].concat()).success();
    folder.read("job.bbl")
}

/// The entries of a .bbl, without what only biber writes: its warnings, and its own hashes of initials.
fn entries(bbl: &str) -> Vec<String> {
    let data = &bbl[bbl.find("\\refsection").unwrap_or(bbl.len())..];
    let counts =
        |line: &&str| !line.is_empty() && !line.contains("{sortinithash}") && !line.contains("\\warn{");
    let lines: Vec<&str> = data.lines().map(str::trim).filter(counts).collect();
    lines.join("\n").split_inclusive("\\endentry").map(str::to_owned).collect()
}

#[track_caller]
fn assert_same_entries(ours: &str, bibers: &str, about: &str) {
    let (ours, bibers) = (entries(ours), entries(bibers));
    let differing = ours.iter().zip(&bibers).find(|(one, other)| one != other);
    if let Some((one, other)) = differing {
        panic!("{about}\n{}", similar::TextDiff::from_lines(other, one).unified_diff().context_radius(50));
    }
    assert_eq!(ours.len(), bibers.len(), "{about}");
}
