//! ls-R files. They are scanned for the one name wanted: indexing them would cost more than a whole run.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use ahash::AHashMap;
use memchr::memmem;

use crate::source::paths::with_slashes;

const READ_SIZE: usize = 32 << 10;

pub(super) struct Listing {
    root: String,
    /// The path of the ls-R; None if the tree has none.
    file: OnceCell<Option<PathBuf>>,
    /// The part of the file for each top folder that has been searched, such as `bibtex`.
    parts: RefCell<AHashMap<String, Vec<u8>>>,
    /// For each ending that has been asked for, the stretches of the file that name it.
    excerpts: RefCell<AHashMap<String, Vec<u8>>>,
}

impl Listing {
    pub(super) fn new(root: &str) -> Self {
        let root = root.trim_start_matches("!!").trim_end_matches('/').to_owned();
        Listing { root, file: OnceCell::new(), parts: RefCell::default(), excerpts: RefCell::default() }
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
        let top = self.top_folder(pattern)?;
        let mut parts = self.parts.borrow_mut();
        let text = parts.entry(top.to_owned()).or_insert_with(|| self.read_part(top).unwrap_or_default());
        self.find_in(text, pattern, name)
    }

    /// The same for the first of `names`, which all have this `ending`. It keeps only a little of the file, so it
    /// suits a single search in a large folder such as `tex`.
    pub(super) fn find_by_ending(&self, pattern: &str, names: &[&str], ending: &str) -> Option<PathBuf> {
        self.top_folder(pattern)?;
        let mut excerpts = self.excerpts.borrow_mut();
        let text = excerpts
            .entry(ending.to_owned())
            .or_insert_with(|| self.read_excerpt(ending).unwrap_or_default());
        names.iter().find_map(|name| self.find_in(text, pattern, name))
    }

    /// The folder below the root in which `pattern` starts, if its fixed part exists.
    fn top_folder<'p>(&self, pattern: &'p str) -> Option<&'p str> {
        // Most trees have nothing for BibTeX, and a missing folder is quicker to see than a missing line.
        let fixed = pattern.split("//").next().filter(|fixed| Path::new(fixed).is_dir())?;
        Some(fixed.strip_prefix(&self.root)?.split('/').nth(1).unwrap_or(""))
    }

    fn find_in(&self, text: &[u8], pattern: &str, name: &str) -> Option<PathBuf> {
        let name = with_slashes(name);
        let (folders, file) = name.rsplit_once('/').unwrap_or(("", &name));
        let pattern = with_slashes(Path::new(pattern).join(folders));
        let line = format!("\n{file}");
        let (searched, line) = (folded(text), folded(line.as_bytes()));
        let hits = memmem::find_iter(&searched, &line)
            .filter(|at| matches!(text.get(at + line.len()), None | Some(b'\n' | b'\r')));
        let folders =
            hits.filter_map(|at| self.folder_of(&text[..=at])).filter(|folder| matches(&pattern, folder));
        folders.map(|folder| Path::new(&folder).join(file)).find(|path| path.is_file())
    }

    /// The stretch of the file that lists the folder `top`, or all of it if no heading starts with that folder.
    fn read_part(&self, top: &str) -> Option<Vec<u8>> {
        let mut file = File::open(self.file()?).ok()?;
        let heading = format!("\n./{top}");
        let (mut text, mut has_entered) = (vec![b'\n'], false);
        loop {
            if !has_entered {
                // Only the last line is kept, which may be the start of the heading.
                text.drain(..memchr::memrchr(b'\n', &text).unwrap_or(0));
            }
            let start = text.len();
            text.resize(start + READ_SIZE, 0);
            let size = file.read(&mut text[start..]).ok()?;
            text.truncate(start + size);
            has_entered = has_entered || memmem::find(&text, heading.as_bytes()).is_some();
            let newest = &text[start..];
            let is_elsewhere = |at: usize| {
                newest[at..].len() > heading.len() && !newest[at..].starts_with(heading.as_bytes())
            };
            if has_entered && (size == 0 || memmem::rfind(newest, b"\n./").is_some_and(is_elsewhere)) {
                return Some(text);
            } else if size == 0 {
                return std::fs::read(self.file()?).ok();
            }
        }
    }

    /// The lines that hold `ending`, each after the heading of its folder.
    fn read_excerpt(&self, ending: &str) -> Option<Vec<u8>> {
        let (mut file, finder) = (File::open(self.file()?).ok()?, memmem::Finder::new(ending));
        let (mut excerpt, mut block) = (Vec::new(), Vec::with_capacity(2 * READ_SIZE));
        loop {
            let is_at_end = (&mut file).take(READ_SIZE as u64).read_to_end(&mut block).ok()? == 0;
            if is_at_end {
                block.push(b'\n');
            }
            let line_start = |at| memchr::memrchr(b'\n', &block[..at]).map_or(0, |end| end + 1);
            let whole_lines = line_start(block.len());
            for at in finder.find_iter(&block[..whole_lines]) {
                let (start, length) = (line_start(at), memchr::memchr(b'\n', &block[at..])?);
                excerpt.extend(last_heading(&block[..start]).unwrap_or_default());
                excerpt.push(b'\n');
                excerpt.extend(&block[start..=at + length]);
            }
            if is_at_end {
                return Some(excerpt);
            }
            // The next block goes on in the same folder, and perhaps in the same line.
            let heading = last_heading(&block[..whole_lines]).unwrap_or_default();
            let carried = [heading, b"\n", &block[whole_lines..]].concat();
            block.clear();
            block.extend(carried);
        }
    }

    /// The folder that the last heading of `text` names, unless it is hidden.
    fn folder_of(&self, text: &[u8]) -> Option<String> {
        let heading = last_heading(text)?;
        let folder = std::str::from_utf8(&heading[..heading.len() - 1]).ok()?;
        if folder.split('/').any(|part| part.starts_with('.') && !matches!(part, "." | "..")) {
            return None;
        }
        Some(if Path::new(folder).has_root() {
            folder.to_owned()
        } else {
            format!("{}/{}", self.root, folder.trim_start_matches("./"))
        })
    }
}

/// On Windows, kpathsea ignores the case of a name in an ls-R.
fn folded(text: &[u8]) -> Cow<'_, [u8]> {
    if cfg!(windows) { text.to_ascii_lowercase().into() } else { text.into() }
}

fn last_heading(text: &[u8]) -> Option<&[u8]> {
    let is_heading = |line: &&[u8]| {
        let has_drive = cfg!(windows) && matches!(line, [_, b':', b'/', ..]);
        line.ends_with(b":")
            && (has_drive || [&b"./"[..], b"../", b"/"].iter().any(|start| line.starts_with(start)))
    };
    let line_around = |at: usize| {
        let start = memchr::memrchr(b'\n', &text[..at]).map_or(0, |end| end + 1);
        text[start..memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |end| at + end)].trim_ascii_end()
    };
    memchr::memrchr_iter(b':', text).map(line_around).find(is_heading)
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
    use super::*;

    #[test]
    fn a_search_by_ending_finds_what_one_by_name_does() {
        let (tree, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(3));
        let root = tree.path().to_str().unwrap().replace('\\', "/");
        let mut text = String::new();
        for folder in 0..40 {
            text += &format!("\n./tex/{folder}:\n");
            (0..random.usize(..2000)).for_each(|file| text += &format!("{file}.sty\n"));
            if folder % 3 == 0 {
                text += "a-mark.xml\n";
                std::fs::create_dir_all(format!("{root}/tex/{folder}")).unwrap();
                std::fs::write(format!("{root}/tex/{folder}/a-mark.xml"), "").unwrap();
            }
        }
        std::fs::write(format!("{root}/ls-R"), text.trim_end()).unwrap();
        let listing = Listing::new(&root);
        for folder in 0..40 {
            let pattern = format!("{root}/tex//{folder}");
            let found = listing.find_by_ending(&pattern, &["mark.xml", "a-mark.xml"], "mark.xml");
            assert_eq!(found.is_some(), folder % 3 == 0);
            assert_eq!(found, listing.find(&pattern, "a-mark.xml"));
        }
    }

    #[test]
    fn a_folder_is_found_wherever_a_block_of_the_file_ends() {
        // The usual name would make it a hidden folder.
        let tree = tempfile::TempDir::with_prefix("tree").unwrap();
        let root = tree.path().to_str().unwrap().replace('\\', "/");
        std::fs::create_dir(format!("{root}/late")).unwrap();
        std::fs::write(format!("{root}/late/a.bst"), "").unwrap();
        for length in 2 * READ_SIZE - 40..2 * READ_SIZE {
            for heading in ["./late", &format!("{root}/late")] {
                let text = format!("./early:\n{}\n\n{heading}:\na.bst\n\n./zzzzzz:\n", "x".repeat(length));
                std::fs::write(format!("{root}/ls-R"), text).unwrap();
                assert!(Listing::new(&root).find(&format!("{root}/late//"), "a.bst").is_some(), "{length}");
            }
        }
    }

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
