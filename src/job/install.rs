//! Writes the LaTeX package and the bundled styles to a TeX tree.

use std::fs;
use std::path::{Path, PathBuf};

use super::openout::WritePolicy;
use crate::backend::nbst::Bundled;
use crate::diagnostic::Diagnostic;
use crate::source::search::Search;
use crate::source::write::{cannot_write, write_file};

const PACKAGE: &[u8] = include_bytes!("../../latex/polybib.sty");

/// `tree` is the user's own by default. Gives the package's and the styles' folders.
pub(crate) fn install_tex_files(
    tree: Option<&Path>,
    obeys_openout: bool,
) -> Result<[PathBuf; 2], Diagnostic> {
    let search = Search::default();
    let tree = tree.map(Path::to_owned).or_else(|| search.home_tree()).unwrap_or_default();
    if obeys_openout {
        WritePolicy::of_installation(&search).check(&tree)?;
    }
    let [package, styles] = ["tex/latex/polybib", "bibtex/mlbst/polybib"].map(|folder| tree.join(folder));
    let files = Bundled::all().map(|file| (styles.join(file.path), file.bytes));
    for (path, bytes) in files.chain([(package.join("polybib.sty"), PACKAGE)]) {
        let folder = path.parent().unwrap_or(&tree);
        fs::create_dir_all(folder).map_err(|error| cannot_write(&folder.to_string_lossy(), &error))?;
        write_file(&path, bytes)?;
    }
    Ok([package, styles])
}
