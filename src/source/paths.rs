//! File names: from the bytes of an .aux file, in messages, and compared with one another.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

#[cfg(unix)]
pub(crate) fn from_bytes(name: &[u8]) -> PathBuf {
    <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

/// A name that is not UTF-8 comes from a document in a legacy encoding, which is most often the Western one.
#[cfg(not(unix))]
pub(crate) fn from_bytes(name: &[u8]) -> PathBuf {
    str::from_utf8(name)
        .map_or_else(|_| super::encoding::Encoding::WESTERN.decode(name).into(), PathBuf::from)
}

/// `path` with `/` between its parts. Windows takes that too, and TeX, Make and URIs take nothing else.
pub(crate) fn with_slashes(path: impl AsRef<OsStr>) -> String {
    let path = path.as_ref().to_string_lossy();
    if cfg!(windows) { path.replace('\\', "/") } else { path.into_owned() }
}

/// Whether two names of files are one to this system.
pub(crate) fn is_same_name(one: &OsStr, other: &OsStr) -> bool {
    let folded = |name: &OsStr| name.to_string_lossy().to_lowercase();
    one == other || (cfg!(any(windows, target_os = "macos")) && folded(one) == folded(other))
}

/// The user's home folder. On Unix only `HOME` counts, as in kpathsea: asking the system would load modules that a
/// statically linked program cannot use.
pub(crate) fn home() -> Option<PathBuf> {
    if cfg!(unix) { in_variable("HOME") } else { std::env::home_dir() }
}

/// The path in an environment variable, unless that is unset or empty.
pub(crate) fn in_variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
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
    with_slashes(path.strip_prefix(current).unwrap_or(path))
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
    let both = resolved(one).zip(resolved(other));
    both.is_some_and(|(one, other)| is_same_name(one.as_os_str(), other.as_os_str()))
}
