//! File names: from the bytes of an .aux file, in messages, and compared with one another.

use std::path::{Path, PathBuf};

#[cfg(unix)]
pub(crate) fn from_bytes(name: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
pub(crate) fn from_bytes(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}

/// Ignores letter case, since Windows and its users do not tell `.aux` from `.AUX`.
pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Whether the name is that of a .bib file or of a CSL-JSON file.
pub(crate) fn is_database(path: &Path) -> bool {
    has_extension(path, "bib") || has_extension(path, "json")
}

/// `path` with `.extension` added unless it ends so: the dot in `paper.v2` is part of the name.
/// A `classic` run, like BibTeX, does not recognise an ending in capitals.
pub(crate) fn completed(path: &Path, extension: &str, classic: bool) -> PathBuf {
    let is_exact = path.extension().is_some_and(|it| it == extension);
    if is_exact || (!classic && has_extension(path, extension)) {
        return path.to_owned();
    }
    let mut name = path.as_os_str().to_owned();
    name.push(format!(".{extension}"));
    name.into()
}

/// A path for messages: relative to the current folder if it lies below it, which is what editors and GitHub can open.
pub(crate) fn shown(path: &Path) -> String {
    let current = if path.is_absolute() { std::env::current_dir().unwrap_or_default() } else { ".".into() };
    path.strip_prefix(current).unwrap_or(path).to_string_lossy().into_owned()
}

/// Whether both name one file, by whatever links, or would once it exists.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(one), Ok(other)) = (one.metadata(), other.metadata()) {
        use std::os::unix::fs::MetadataExt;
        return one.is_file() && (one.dev(), one.ino()) == (other.dev(), other.ino());
    }
    let resolved = |path: &Path| {
        path.canonicalize()
            .ok()
            .or_else(|| Some(path.with_file_name(".").canonicalize().ok()?.join(path.file_name()?)))
    };
    resolved(one).is_some_and(|one| Some(one) == resolved(other))
}
