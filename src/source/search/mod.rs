//! Finds files as kpathsea does, without its cost: one `kpsewhich` takes longer than a whole run.
//!
//! A [`Search`] reads the variables in `config`, and has `expand` turn a search path into its elements. It looks an
//! element up in an ls-R `listing` if one covers it, and else on the `disk`. `installation` finds TeX on `PATH`,
//! and runs its `kpsewhich` as a last resort.

mod config;
mod disk;
mod expand;
mod installation;
mod listing;

use std::cell::OnceCell;
use std::path::{Component, Path, PathBuf};

use super::paths::has_extension;
use config::{Config, environment};
use disk::FolderNames;
pub(crate) use installation::programs_on_path;
use listing::Listing;

/// The kind of file that is looked for. Each has its own search path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Database,
    Style,
    /// A CSL style or locale on `CSLINPUTS`.
    Csl,
    /// A file that LaTeX would find.
    Tex,
    /// A CSL style or locale that another program has installed.
    SharedCsl,
}

/// The folders of Zotero's and Debian's styles and locales.
const SHARED_CSL: [&str; 4] = [
    "~/Zotero/styles",
    "~/Zotero/styles/hidden",
    "/usr/share/citation-style-language/{styles,styles/dependent}",
    "/usr/share/citation-style-language/locales",
];

impl Wanted {
    /// The variables for BibTeX's path, of which the first that is set counts, and the variable for MlBibTeX's path.
    fn variables(self) -> Option<(&'static [&'static str], &'static str)> {
        match self {
            Wanted::Database => Some((&["BIBINPUTS", "TEXBIB"], "MLBIBINPUTS")),
            Wanted::Style => Some((&["BSTINPUTS"], "MLBSTINPUTS")),
            Wanted::Csl | Wanted::Tex | Wanted::SharedCsl => None,
        }
    }

    /// The paths for a kind of file that BibTeX does not read.
    fn other_paths(self, config: &Config) -> Vec<String> {
        match self {
            Wanted::Csl => environment("CSLINPUTS").into_iter().collect(),
            Wanted::Tex => {
                let default = config.configured("TEXINPUTS").unwrap_or(".");
                vec![
                    environment("TEXINPUTS")
                        .map_or(default.to_owned(), |path| expand::with_default(&path, default)),
                ]
            }
            _ => SHARED_CSL.map(String::from).into(),
        }
    }

    /// Where pBibTeX and upBibTeX have files of their own. They are searched last.
    fn japanese_path(self) -> &'static str {
        match self {
            Wanted::Database => "$TEXMF/{upbibtex,pbibtex}/bib//",
            _ => "$TEXMF/{upbibtex,pbibtex}/bst//",
        }
    }
}

/// Finds files on TeX's search paths. It reads no configuration until a search needs it.
#[derive(Default)]
pub(crate) struct Search {
    /// Whether only BibTeX's own paths are searched.
    classic: bool,
    config: OnceCell<Config>,
    listings: OnceCell<Vec<Listing>>,
    paths: [OnceCell<Vec<PathElement>>; 5],
    folder_names: FolderNames,
}

/// One element of a search path.
struct PathElement {
    pattern: String,
    /// Whether it was marked `!!`, which means that only ls-R is searched.
    listed_only: bool,
    /// Whether it is a folder of pBibTeX or upBibTeX.
    is_japanese: bool,
    folders: OnceCell<Vec<PathBuf>>,
}

impl Search {
    pub(crate) fn new(classic: bool) -> Self {
        Search { classic, ..Search::default() }
    }

    /// The file `name`, given with its extension, without starting a process.
    pub(crate) fn find(&self, wanted: Wanted, name: &Path) -> Option<PathBuf> {
        let expanded = name.to_str().filter(|name| name.contains(['$', '~']));
        let expanded =
            expanded.map(|name| expand::file_name(name, &|variable| self.config().value(variable)));
        let name = expanded.as_ref().map_or(name, Path::new);
        if !matches!(name.components().next()?, Component::Normal(_)) {
            return self.on_disk(&[PathBuf::new()], name);
        }
        // Every run looks for NAME.nbst first. pBibTeX's folders hold none, and reaching them means reading most of ls-R.
        let is_nbst = has_extension(name, "nbst") || has_extension(name, "csl");
        let path = || self.path(wanted).iter().filter(|element| !(is_nbst && element.is_japanese));
        let found = path().find_map(|element| match self.is_listed(element) {
            true => {
                self.listings_for(element).find_map(|listing| listing.find(&element.pattern, name.to_str()?))
            }
            false => self.on_disk(element.folders(), name),
        });
        // As in kpathsea, the disk under an ls-R is searched only when nothing else has the file.
        found.or_else(|| {
            path()
                .filter(|element| self.is_listed(element))
                .find_map(|element| self.on_disk(element.folders(), name))
        })
    }

    /// The folders on a search path. Of those that an ls-R lists, only the ones with one of the `landmarks` count.
    /// Those are file names, which all have this `ending`.
    pub(crate) fn folders(
        &self,
        wanted: Wanted,
        landmarks: &[&str],
        ending: &str,
    ) -> impl Iterator<Item = PathBuf> {
        self.path(wanted).iter().filter(|element| !element.is_japanese).flat_map(move |element| {
            if !self.is_listed(element) {
                return element.folders().to_vec();
            }
            let find = |listing: &Listing| listing.find_by_ending(&element.pattern, landmarks, ending);
            self.listings_for(element).filter_map(find).map(|file| file.with_file_name("")).collect()
        })
    }

    /// The user's own TeX tree.
    pub(crate) fn home_tree(&self) -> Option<PathBuf> {
        self.first_folder("$TEXMFHOME")
    }

    /// The user's own TeX tree according to `kpsewhich`. MiKTeX has none until the user has registered one.
    pub(crate) fn stated_home_tree(&self) -> Option<PathBuf> {
        self.first_folder(installation::ask(["-var-value=TEXMFHOME"]).first()?)
    }

    fn first_folder(&self, path: &str) -> Option<PathBuf> {
        self.config().elements(path).first().map(|folder| folder.trim_start_matches("!!").into())
    }

    pub(crate) fn is_miktex(&self) -> bool {
        self.config().is_miktex
    }

    /// The first of `names` in MiKTeX's trees, which [`Search::find`] cannot see into. None for any other installation.
    pub(crate) fn find_in_miktex(&self, wanted: Wanted, names: &[&Path]) -> Option<PathBuf> {
        self.is_miktex().then(|| ask_kpsewhich(wanted, names))?
    }

    /// A variable of the environment or of texmf.cnf.
    pub(crate) fn setting(&self, name: &str) -> Option<String> {
        self.config().value(name)
    }

    fn config(&self) -> &Config {
        self.config.get_or_init(Config::load)
    }

    fn path(&self, wanted: Wanted) -> &[PathElement] {
        self.paths[wanted as usize].get_or_init(|| {
            let config = self.config();
            let Some((plain, multilingual)) = wanted.variables() else {
                return wanted
                    .other_paths(config)
                    .iter()
                    .flat_map(|it| config.elements(it))
                    .map(PathElement::new)
                    .collect();
            };
            let set = plain.iter().find_map(|name| environment(name));
            let specification = |set: Option<&String>, name| {
                let default = config.configured(name).unwrap_or(".");
                set.map_or_else(|| default.to_owned(), |path| expand::with_default(path, default))
            };
            let mut specifications = vec![specification(set.as_ref(), plain[0])];
            match environment(multilingual) {
                _ if self.classic => {}
                Some(path) => specifications.insert(0, specification(Some(&path), multilingual)),
                None => specifications.push(specification(set.as_ref(), multilingual)),
            }
            let usual = specifications.iter().flat_map(|path| config.elements(path)).map(PathElement::new);
            let japanese = if self.classic { Vec::new() } else { config.elements(wanted.japanese_path()) };
            let japanese =
                japanese.into_iter().map(|text| PathElement { is_japanese: true, ..PathElement::new(text) });
            let mut elements: Vec<PathElement> = Vec::new();
            for element in usual.chain(japanese) {
                if !elements.iter().any(|other| {
                    (&other.pattern, other.listed_only) == (&element.pattern, element.listed_only)
                }) {
                    elements.push(element);
                }
            }
            elements
        })
    }

    fn listings_for(&self, element: &PathElement) -> impl Iterator<Item = &Listing> {
        let all = self.listings.get_or_init(|| {
            self.config().elements("${TEXMFDBS}").iter().map(|root| Listing::new(root)).collect()
        });
        all.iter().filter(|listing| listing.covers(&element.pattern))
    }

    fn is_listed(&self, element: &PathElement) -> bool {
        self.listings_for(element).next().is_some()
    }

    fn on_disk(&self, folders: &[PathBuf], name: &Path) -> Option<PathBuf> {
        let paths = || {
            folders
                .iter()
                .map(|folder| if folder == Path::new(".") { name.to_owned() } else { folder.join(name) })
        };
        let folds_case = || {
            self.config().value("texmf_casefold_search").is_some_and(|value| !value.starts_with(['0', 'f']))
        };
        let exact = paths().find_map(disk::existing);
        if exact.is_none() && !folders.is_empty() && folds_case() {
            return paths().find_map(|path| self.folder_names.in_any_case(&path));
        }
        exact
    }
}

impl PathElement {
    fn new(text: String) -> Self {
        let pattern = text.trim_start_matches("!!");
        let listed_only = pattern.len() < text.len();
        let pattern = if pattern.ends_with("//") {
            format!("{}//", pattern.trim_end_matches('/'))
        } else {
            pattern.to_owned()
        };
        PathElement { pattern, listed_only, is_japanese: false, folders: OnceCell::new() }
    }

    fn folders(&self) -> &[PathBuf] {
        self.folders.get_or_init(|| if self.listed_only { Vec::new() } else { disk::folders(&self.pattern) })
    }
}

/// The last resort, for installations such as MiKTeX that keep their file names elsewhere:
/// the first of `names` that `kpsewhich` finds.
pub(crate) fn ask_kpsewhich(wanted: Wanted, names: &[impl AsRef<Path>]) -> Option<PathBuf> {
    let format = match wanted {
        Wanted::Database => "-format=bib",
        Wanted::Style => "-format=bst",
        Wanted::Csl | Wanted::Tex | Wanted::SharedCsl => "-format=tex",
    };
    let names =
        names.iter().map(AsRef::as_ref).filter(|name| !name.as_os_str().as_encoded_bytes().starts_with(b"-"));
    let options = ["-progname=bibtex", "-must-exist", format].map(Path::new);
    let answers = installation::ask(options.into_iter().chain(names));
    answers.into_iter().find_map(|line| disk::existing(line.into()))
}
