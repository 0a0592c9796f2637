//! Searches the disk, for path elements that no ls-R covers.

use std::cell::RefCell;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use ahash::AHashMap;

/// The existing folders that `pattern` stands for, each before those below it.
pub(super) fn folders(pattern: &str) -> Vec<PathBuf> {
    // Two slashes at the very start name the root, not every folder of the machine.
    let start = pattern.len() - pattern.trim_start_matches('/').len();
    let Some(at) = pattern[start..].find("//") else {
        return if Path::new(pattern).is_dir() { vec![pattern.into()] } else { Vec::new() };
    };
    let (top, rest) = pattern.split_at(start + at);
    let rest = rest.trim_start_matches('/');
    let mut found = Vec::new();
    // `C:` alone would mean the current folder of that drive.
    let top = if cfg!(windows) && top.ends_with(':') { &pattern[..=top.len()] } else { top };
    descend(PathBuf::from(top), &mut Vec::new(), &mut found);
    if rest.is_empty() {
        return found;
    }
    found.iter().flat_map(|folder| folders(&folder.join(rest).to_string_lossy())).collect()
}

/// Hidden folders are left out, and each symbolic link's target is entered once, so that loops end.
fn descend(folder: PathBuf, linked: &mut Vec<PathBuf>, found: &mut Vec<PathBuf>) {
    let Ok(entries) = fs::read_dir(&folder) else { return };
    found.push(folder);
    for entry in entries.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
        let Ok(kind) = entry.file_type() else { continue };
        if kind.is_dir() {
            descend(entry.path(), linked, found);
        } else if kind.is_symlink()
            && let Ok(target) = entry.path().canonicalize()
            && target.is_dir()
            && !linked.contains(&target)
        {
            linked.push(target);
            descend(entry.path(), linked, found);
        }
    }
}

/// Anything that can be read counts, a named pipe too.
pub(super) fn existing(path: PathBuf) -> Option<PathBuf> {
    path.metadata().is_ok_and(|metadata| !metadata.is_dir()).then_some(path)
}

/// The names in the folders that have been listed. A run looks for several files in the current folder.
#[derive(Default)]
pub(super) struct FolderNames(RefCell<AHashMap<PathBuf, Vec<OsString>>>);

impl FolderNames {
    /// A file whose name differs from that of `path` only in case, as in a project that comes from Windows.
    pub(super) fn in_any_case(&self, path: &Path) -> Option<PathBuf> {
        let name = path.file_name()?;
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let list =
            || fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name()).collect();
        let mut folders = self.0.borrow_mut();
        let names = folders.entry(folder.to_owned()).or_insert_with(list).iter();
        names
            .filter(|other| other.eq_ignore_ascii_case(name))
            .filter_map(|other| existing(path.with_file_name(other)))
            .min()
    }
}
