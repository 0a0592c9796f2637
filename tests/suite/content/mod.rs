//! What fields mean: the tree of a database, as `nbst` shows it.

mod names;
mod tree;

use crate::common::{Folder, Outcome};

/// Runs `templates` over the database `bib`, with text output.
fn styled(bib: &str, templates: &str) -> Outcome {
    let style = format!(
        r#"<nbst:bst version="1.0" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">
             <nbst:output method="text"/>{templates}</nbst:bst>"#
    );
    Folder::new().write("refs.bib", bib).write("s.nbst", style).nbst(&["run", "-s", "s.nbst", "refs.bib"])
}
