//! The stored results of one file of tests.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::render::Format;
use crate::source::cannot_read;
use crate::source::write::{cannot_write, write_with_folders};

/// The extension of the file that holds a run's warnings.
pub(super) const MESSAGES: &str = "messages";

/// LaTeX is not stored as `.bbl`, which most TeX projects tell Git to ignore.
pub(super) fn extension(format: Format) -> &'static str {
    match format {
        Format::Latex => "tex",
        Format::Html | Format::HtmlList => "html",
        Format::Markdown => "md",
        Format::Text => "txt",
    }
}

pub(super) struct Store {
    folder: PathBuf,
    /// The stored files that belong to an existing case.
    claimed: BTreeSet<PathBuf>,
}

impl Store {
    pub(super) fn beside(tests: &Path) -> Self {
        Store { folder: tests.with_file_name("expected"), claimed: BTreeSet::new() }
    }

    pub(super) fn claim(&mut self, name: String) -> PathBuf {
        let path = self.folder.join(name);
        self.claimed.insert(path.clone());
        path
    }

    /// The files that are left from cases which are gone.
    pub(super) fn leftovers(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        let all: BTreeSet<PathBuf> = visible.map(|entry| entry.path()).collect();
        all.difference(&self.claimed).cloned().collect()
    }
}

/// Stores `text` at `path`, or removes the file if `text` is `None`.
pub(super) fn replace(path: &Path, text: Option<&[u8]>) -> Result<(), Diagnostic> {
    let Some(text) = text else {
        return fs::remove_file(path).map_err(|error| cannot_write(&path.to_string_lossy(), &error));
    };
    write_with_folders(path, text)
}

/// Reads a stored file, or returns `None` if it does not exist.
pub(super) fn read(path: &Path) -> Result<Option<Vec<u8>>, Diagnostic> {
    match fs::read(path) {
        Ok(bytes) => Ok(Some(with_plain_line_ends(&bytes))),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(cannot_read(&path.to_string_lossy(), &error)),
    }
}

/// Replaces Windows line ends, which Git may have put into a stored file.
pub(super) fn with_plain_line_ends(text: &[u8]) -> Vec<u8> {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    lines
        .flat_map(|line| line.strip_suffix(b"\r\n").map_or([line, b""], |rest| [rest, b"\n"]))
        .flatten()
        .copied()
        .collect()
}
