//! `*` and `?` in the names of files. A Unix shell expands them, but on Windows that is left to the program.

use std::path::{Path, PathBuf};

/// Replaces each pattern among `names` by the files that it matches. One that matches nothing stays.
pub(super) fn expand(names: &mut Vec<PathBuf>) {
    if cfg!(windows) {
        *names = names.drain(..).flat_map(|name| matches(&name).unwrap_or_else(|| vec![name])).collect();
    }
}

fn matches(name: &Path) -> Option<Vec<PathBuf>> {
    // Brackets are ordinary characters in a Windows name.
    let pattern = name.to_str().filter(|name| name.contains(['*', '?']))?.replace('[', "[[]");
    let options = glob::MatchOptions { case_sensitive: false, ..glob::MatchOptions::new() };
    let files: Vec<PathBuf> = glob::glob_with(&pattern, options).ok()?.flatten().collect();
    (!files.is_empty()).then_some(files)
}
