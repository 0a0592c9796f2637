//! The `nbst` commands for style developers.

#[cfg(unix)]
mod browser;
mod bst;
mod check;
mod commands;
mod explain;
mod messages;
mod mistakes;
mod preview;
mod testing;

use crate::common::{Folder, assert_in_order};

const BOOK: &str =
    "@book{a, author = {Ada Berg and Bo Dahl}, title = {Tides}, publisher = {P}, year = 1984, month = aug}\n";

const IMPORT: &str = r#"<nbst:import href="mlplain"/>"#;
const AS_TEXT: &str = r#"<nbst:output method="text"/>"#;

/// An nbst file with a top-level element on each line, from line 2 on.
fn style(lines: &[&str]) -> String {
    let root = r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">"#;
    format!("{root}\n{}\n</nbst:bst>\n", lines.join("\n"))
}

/// A folder with these lines as s.nbst, and one book in refs.bib.
fn bench(lines: &[&str]) -> Folder {
    let folder = Folder::new();
    folder.write("s.nbst", style(lines)).write("refs.bib", BOOK);
    folder
}
