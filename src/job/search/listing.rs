//! ls-R files. They are scanned for the one name wanted: indexing them would cost more than a whole run.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use memchr::memmem;

use crate::diagnostic::Content;

pub(super) struct Listing {
    root: String,
    /// None if the tree has no ls-R.
    text: OnceCell<Option<Content>>,
}

impl Listing {
    pub(super) fn new(root: &str) -> Self {
        Listing {
            root: root.trim_start_matches("!!").trim_end_matches('/').to_owned(),
            text: OnceCell::new(),
        }
    }

    /// Whether the path element `pattern` lies in this tree, and the tree has an ls-R.
    pub(super) fn covers(&self, pattern: &str) -> bool {
        pattern.strip_prefix(&self.root).is_some_and(|below| below.is_empty() || below.starts_with('/'))
            && self.text().is_some()
    }

    fn text(&self) -> Option<&[u8]> {
        let read = |name| Content::read(&Path::new(&self.root).join(name)).ok();
        self.text.get_or_init(|| read("ls-R").or_else(|| read("ls-r"))).as_deref()
    }

    /// The first listed file `name`, which may begin with folders, in a folder that `pattern` matches.
    pub(super) fn find(&self, pattern: &str, name: &str) -> Option<PathBuf> {
        let (folders, file) = name.rsplit_once('/').unwrap_or(("", name));
        // Most trees have nothing for BibTeX, and a missing folder is quicker to see than a missing line.
        let fixed = pattern.split("//").next()?;
        let text = self.text().filter(|_| Path::new(fixed).is_dir())?;
        let pattern = Path::new(pattern).join(folders).to_string_lossy().into_owned();
        let line = format!("\n{file}");
        let hits = memmem::find_iter(text, &line)
            .filter(|at| matches!(text.get(at + line.len()), None | Some(b'\n' | b'\r')));
        let folders =
            hits.filter_map(|at| self.folder_of(&text[..=at])).filter(|folder| matches(&pattern, folder));
        folders.map(|folder| Path::new(&folder).join(file)).find(|path| path.is_file())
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
