//! The `polybib` program around its engines.

mod auxfile;
mod builds;
mod command_line;
mod document;
mod encodings;
mod large;
mod latexmk;
mod messages;
mod projects;
#[cfg(unix)]
mod search;
mod setup;
mod styles;
#[cfg(windows)]
mod windows;
#[cfg(unix)]
mod writing;

use crate::common::Folder;

/// Writes `\bibitem{KEY}` and the title for each entry, and warns where there is no title.
const LIST_BST: &str = r#"ENTRY {title} {} {}
FUNCTION {misc} {
  "\bibitem{" cite$ * "}" * write$ newline$
  title empty$ {"empty title in " cite$ * warning$} {title write$ newline$} if$
}
READ
ITERATE {call.type$}
"#;

const REFS_BIB: &str = "@misc{a, title = {First}}\n@misc{b, title = {Second}}\n";

/// A folder with list.bst, refs.bib and a job.aux that cites `keys`.
fn job(keys: &str) -> Folder {
    let folder = Folder::new();
    folder.write("list.bst", LIST_BST).write("refs.bib", REFS_BIB).aux(keys, "list");
    folder
}

fn exists(folder: &Folder, name: &str) -> bool {
    folder.path().join(name).exists()
}

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// An nbst style with these top-level elements, which begin on line 3.
fn nbst(elements: &str) -> String {
    let root = r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">"#;
    format!("{root}\n<nbst:output method=\"text\"/>\n{elements}</nbst:bst>\n")
}
