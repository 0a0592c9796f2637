//! kpathsea's variables: the environment, then the texmf.cnf files of the installation.

use std::borrow::Cow;
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ahash::AHashMap;

use super::{expand, installation};
use crate::source::paths::{is_same_file, with_slashes};

/// A variable may be set for one program, as in `BSTINPUTS.bibtex`. polybib takes BibTeX's settings.
const PROGRAM: &str = "bibtex";

/// Where Linux distributions keep texmf.cnf. They compile these folders into their kpathsea.
const DISTRIBUTION_FOLDERS: [&str; 6] = [
    "/etc/texmf/web2c",
    "/etc/texlive/web2c",
    "/usr/local/share/texmf/web2c",
    "/usr/share/texmf/web2c",
    "/usr/share/texlive/texmf-dist/web2c",
    "/usr/share/texmf-dist/web2c",
];

/// Read last: without an installation, the current folder and the user's own tree are still searched.
const DEFAULTS: &str = "TEXMFHOME = ~/texmf
TEXMF = $TEXMFHOME
BIBINPUTS = .;$TEXMF/bibtex/bib//
BSTINPUTS = .;$TEXMF/bibtex/bst//
MLBIBINPUTS = .;$TEXMF/bibtex/bib/{mlbib,}//
MLBSTINPUTS = .;$TEXMF/bibtex/{mlbst,bst}//
";

#[derive(Default)]
pub(super) struct Config {
    /// The earliest definition of each name.
    definitions: AHashMap<String, String>,
    /// The variables that have been asked for. Search paths use a few of them many times.
    values: RefCell<AHashMap<String, Option<String>>>,
    /// The folder of the installation's programs, from which `$SELFAUTOPARENT` and its kin follow.
    programs: Option<PathBuf>,
    pub(super) is_miktex: bool,
}

impl Config {
    pub(super) fn load() -> Self {
        let mut installations = installation::kpsewhich_programs().map(Some).chain([None]).map(|kpsewhich| {
            let is_miktex = kpsewhich.as_deref().is_some_and(installation::is_miktex);
            let programs = kpsewhich.as_deref().and_then(Path::parent).map(Path::to_owned);
            let mut config = Config { programs, is_miktex, ..Config::default() };
            if !is_miktex {
                config.read_installation();
            }
            config
        });
        let is_complete = |config: &Config| config.is_miktex || !config.definitions.is_empty();
        let mut config = installations.find(is_complete).unwrap_or_default();
        config.read(DEFAULTS);
        config
    }

    fn read_installation(&mut self) {
        let standard = standard_folders(self.programs.as_deref());
        let folders = match environment("TEXMFCNF") {
            Some(path) => self.elements(&expand::with_default(&path, &standard.join(";"))),
            None => standard,
        };
        let mut previous: Option<PathBuf> = None;
        for path in
            folders.iter().map(|folder| Path::new(folder).join("texmf.cnf")).filter(|path| path.exists())
        {
            // Debian has the main file on the path twice.
            if !previous.as_ref().is_some_and(|previous| is_same_file(&path, previous))
                && let Ok(bytes) = fs::read(&path)
            {
                self.read(
                    &simdutf8::basic::from_utf8(&bytes)
                        .map_or_else(|_| String::from_utf8_lossy(&bytes), Cow::from),
                );
                previous = Some(path);
            }
        }
    }

    pub(super) fn read(&mut self, text: &str) {
        let mut start = 0;
        let mut lines = memchr::memchr_iter(b'\n', text.as_bytes())
            .chain([text.len()])
            .map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim_ascii_end());
        while let Some(first) = lines.next() {
            let mut line = Cow::Borrowed(first);
            while line.ends_with('\\') {
                line.to_mut().pop();
                line.to_mut().push_str(lines.next().unwrap_or(""));
            }
            if let Some((name, value)) = definition(&line) {
                self.definitions.entry(name.to_owned()).or_insert_with(|| value.to_owned());
            }
        }
    }

    pub(super) fn elements(&self, path: &str) -> Vec<String> {
        expand::elements(path, &|name| self.value(name))
    }

    /// The value of `name`, unexpanded.
    pub(super) fn value(&self, name: &str) -> Option<String> {
        if let Some(known) = self.values.borrow().get(name) {
            return known.clone();
        }
        let value = self
            .automatic(name)
            .or_else(|| environment(name))
            .or_else(|| self.configured(name).map(str::to_owned));
        self.values.borrow_mut().insert(name.to_owned(), value.clone());
        value
    }

    pub(super) fn configured(&self, name: &str) -> Option<&str> {
        let for_program = self.definitions.get(&[name, ".", PROGRAM].concat());
        for_program.or_else(|| self.definitions.get(name)).map(String::as_str)
    }

    fn automatic(&self, name: &str) -> Option<String> {
        if name == "progname" {
            return Some(PROGRAM.to_owned());
        }
        let levels = ["LOC", "DIR", "PARENT", "GRANDPARENT"];
        let level = levels.iter().position(|level| name.strip_prefix("SELFAUTO") == Some(level))?;
        Some(ancestor(self.programs.as_deref()?, level))
    }
}

/// An empty variable counts as unset.
pub(super) fn environment(name: &str) -> Option<String> {
    let names = [[name, ".", PROGRAM].concat(), [name, "_", PROGRAM].concat(), name.to_owned()];
    names.iter().filter_map(|name| env::var(name).ok()).find(|value| !value.is_empty())
}

/// `NAME[.PROGRAM] [=] VALUE [% comment]`, unless it is another program's.
fn definition(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_ascii_start();
    if line.starts_with(['%', '#']) {
        return None;
    }
    let (name, value) = line.split_at(memchr::memchr3(b' ', b'\t', b'=', line.as_bytes())?);
    if name.bytes().position(|byte| byte == b'.').is_some_and(|dot| name[dot + 1..] != *PROGRAM) {
        return None;
    }
    let comment =
        memchr::memchr2_iter(b'%', b'#', value.as_bytes()).find(|&at| value[..at].ends_with([' ', '\t']));
    let value = value[..comment.unwrap_or(value.len())].trim_ascii();
    let value = value.strip_prefix('=').unwrap_or(value).trim_ascii_start();
    (!value.is_empty()).then_some((name, value))
}

/// The folder `level` steps above `folder`. A root loses its last slash, because a search path such as
/// `C://texmf-local` would mean every folder of the drive.
fn ancestor(folder: &Path, level: usize) -> String {
    let ancestor = folder.ancestors().take(level + 1).last().unwrap_or(folder);
    with_slashes(ancestor).trim_end_matches('/').to_owned()
}

/// Where an installation whose programs are in `programs` looks for texmf.cnf.
fn standard_folders(programs: Option<&Path>) -> Vec<String> {
    let Some(programs) = programs.filter(|folder| !matches!(folder.to_str(), Some("/usr/bin" | "/bin")))
    else {
        return DISTRIBUTION_FOLDERS.map(str::to_owned).to_vec();
    };
    let mut folders = Vec::new();
    for level in 0..3 {
        if level == 2 {
            folders.push(ancestor(programs, 3) + "/texmf-local/web2c");
        }
        let root = ancestor(programs, level);
        folders.push(format!("{root}/"));
        for below in ["share/", ""] {
            folders.extend(
                ["texmf-local", "texmf-dist", "texmf"].map(|tree| format!("{root}/{below}{tree}/web2c")),
            );
        }
    }
    folders
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_above_an_installation_ends_without_a_slash() {
        let (programs, root) =
            if cfg!(windows) { (r"C:\TinyTeX\bin\windows", "C:") } else { ("/tex/bin/any", "") };
        assert_eq!([3, 4].map(|level| ancestor(Path::new(programs), level)), [root; 2]);
    }
}
