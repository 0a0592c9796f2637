//! ls-R files. They are scanned for the one name wanted: indexing them would cost more than a whole run.

use std::cell::{OnceCell, RefCell};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use ahash::AHashMap;
use memchr::memmem;

const READ_SIZE: usize = 32 << 10;

pub(super) struct Listing {
    root: String,
    /// The path of the ls-R; None if the tree has none.
    file: OnceCell<Option<PathBuf>>,
    /// The part of the file for each top folder that has been searched, such as `bibtex`.
    parts: RefCell<AHashMap<String, Vec<u8>>>,
}

impl Listing {
    pub(super) fn new(root: &str) -> Self {
        let root = root.trim_start_matches("!!").trim_end_matches('/').to_owned();
        Listing { root, file: OnceCell::new(), parts: RefCell::default() }
    }

    /// Whether the path element `pattern` lies in this tree, and the tree has an ls-R.
    pub(super) fn covers(&self, pattern: &str) -> bool {
        pattern.strip_prefix(&self.root).is_some_and(|below| below.is_empty() || below.starts_with('/'))
            && self.file().is_some()
    }

    fn file(&self) -> Option<&Path> {
        let paths = || ["ls-R", "ls-r"].into_iter().map(|name| Path::new(&self.root).join(name));
        self.file.get_or_init(|| paths().find(|path| path.is_file())).as_deref()
    }

    /// The first listed file `name`, which may begin with folders, in a folder that `pattern` matches.
    pub(super) fn find(&self, pattern: &str, name: &str) -> Option<PathBuf> {
        let (folders, file) = name.rsplit_once('/').unwrap_or(("", name));
        // Most trees have nothing for BibTeX, and a missing folder is quicker to see than a missing line.
        let fixed = pattern.split("//").next().filter(|fixed| Path::new(fixed).is_dir())?;
        let top = fixed.strip_prefix(&self.root)?.split('/').nth(1).unwrap_or("");
        let mut parts = self.parts.borrow_mut();
        let text = parts.entry(top.to_owned()).or_insert_with(|| self.read_part(top).unwrap_or_default());
        let pattern = Path::new(pattern).join(folders).to_string_lossy().into_owned();
        let line = format!("\n{file}");
        let hits = memmem::find_iter(text, &line)
            .filter(|at| matches!(text.get(at + line.len()), None | Some(b'\n' | b'\r')));
        let folders =
            hits.filter_map(|at| self.folder_of(&text[..=at])).filter(|folder| matches(&pattern, folder));
        folders.map(|folder| Path::new(&folder).join(file)).find(|path| path.is_file())
    }

    /// The file up to the end of the folder `top`. ls-R lists a folder's content in one stretch, and `bibtex` comes
    /// early, so this is a hundredth of the whole.
    fn read_part(&self, top: &str) -> Option<Vec<u8>> {
        let mut file = File::open(self.file()?).ok()?;
        let heading = format!("\n./{top}");
        let (mut text, mut has_entered) = (Vec::new(), false);
        loop {
            let start = text.len();
            text.resize(start + READ_SIZE, 0);
            let size = file.read(&mut text[start..]).ok()?;
            text.truncate(start + size);
            let newest = &text[start..];
            let last_heading = memmem::rfind(newest, b"\n./").map(|at| &newest[at..]);
            has_entered = has_entered || memmem::find(newest, heading.as_bytes()).is_some();
            let is_elsewhere =
                |last: &[u8]| last.len() > heading.len() && !last.starts_with(heading.as_bytes());
            if size == 0 || (has_entered && last_heading.is_some_and(is_elsewhere)) {
                return Some(text);
            }
        }
    }

    /// The folder that the last heading of `text` names, unless it is hidden.
    fn folder_of(&self, text: &[u8]) -> Option<String> {
        let is_heading = |line: &&[u8]| {
            line.ends_with(b":") && [&b"./"[..], b"../", b"/"].iter().any(|start| line.starts_with(start))
        };
        let heading = text.rsplit(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end).find(is_heading)?;
        let folder = std::str::from_utf8(&heading[..heading.len() - 1]).ok()?;
        if folder.split('/').any(|part| part.starts_with('.') && !matches!(part, "." | "..")) {
            return None;
        }
        Some(if folder.starts_with('/') {
            folder.to_owned()
        } else {
            format!("{}/{}", self.root, folder.trim_start_matches("./"))
        })
    }
}

/// Whether `folder` is one that `pattern` stands for, in which `//` is any number of levels.
fn matches(pattern: &str, folder: &str) -> bool {
    let tidy = |path: &str| {
        path.split('/').filter(|part| !part.is_empty()).flat_map(|part| [part, "/"]).collect::<String>()
    };
    let folder = format!("/{}", tidy(folder));
    let mut parts = pattern.split("//").map(tidy).collect::<Vec<_>>().into_iter();
    let Some(mut rest) = parts
        .next()
        .and_then(|first| folder.starts_with(&format!("/{first}")).then(|| &folder[first.len()..]))
    else {
        return false;
    };
    let Some(last) = parts.next_back() else { return rest == "/" };
    for part in parts {
        let Some(at) = rest.find(&format!("/{part}")) else { return false };
        rest = &rest[at + part.len()..];
    }
    rest.ends_with(&format!("/{last}"))
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn two_slashes_stand_for_any_levels() {
        for (pattern, folder) in
            [("/t/bst", "/t/bst"), ("/t/bst//", "/t/bst"), ("/t///", "/t/a/b"), ("/t//b//d", "/t/a/b/c/d")]
        {
            assert!(matches(pattern, folder), "{pattern} {folder}");
        }
        for (pattern, folder) in
            [("/t/bst/", "/t/bst/a"), ("/t/bst//", "/t/bstx"), ("/t//b", "/t/ab"), ("/t//b//d", "/t/d")]
        {
            assert!(!matches(pattern, folder), "{pattern} {folder}");
        }
    }
}
