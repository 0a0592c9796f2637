//! The styles inside the binary.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use crate::engine::host::{EmbeddedFile, Origin};

macro_rules! files {
    ($($path:literal)*) => {
        [$(Bundled { path: $path, bytes: include_bytes!(concat!("../../../styles/", $path)) }),*]
    };
}

// All of `styles/` but its tests.
static TOP: &[Bundled] = &files! {
    "mlabbrv.nbst" "mlalpha.nbst" "mlplain.nbst" "mlplainnat.nbst" "mlunsrt.nbst" "dblp-pick.sxt" "dblp.xsl"
};
static FOLDERS: [(&str, Dir<'static>); 3] = [
    ("common", include_dir!("$CARGO_MANIFEST_DIR/styles/common")),
    ("csl", include_dir!("$CARGO_MANIFEST_DIR/styles/csl")),
    ("languages", include_dir!("$CARGO_MANIFEST_DIR/styles/languages")),
];
/// The path and content of each file in those folders, sorted by path.
static MODULES: LazyLock<Vec<(String, &[u8])>> = LazyLock::new(|| {
    let files = FOLDERS.iter().flat_map(|(name, folder)| folder.files().map(move |file| (*name, file)));
    let mut modules: Vec<_> = files
        .map(|(name, file)| ([name, "/", &file.path().to_string_lossy()].concat(), file.contents()))
        .collect();
    modules.sort_unstable_by(|one, other| one.0.cmp(&other.0));
    modules
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bundled {
    /// Below `styles/`, with forward slashes.
    pub(crate) path: &'static str,
    pub(crate) bytes: &'static [u8],
}

impl Bundled {
    /// The bundled file at `path`, which may lack its `.nbst`.
    pub(crate) fn find(path: &str) -> Option<Bundled> {
        let is_named = |file: &Bundled| file.path == path || file.path.strip_suffix(".nbst") == Some(path);
        // Every run looks up each language's file, so this is a search by halves.
        let later = &MODULES[MODULES.partition_point(|module| module.0.as_str() < path)..];
        let modules = later.iter().take_while(|module| module.0.starts_with(path));
        modules.map(|(path, bytes)| Bundled { path, bytes }).chain(TOP.iter().copied()).find(is_named)
    }

    pub(crate) fn all() -> impl Iterator<Item = Bundled> {
        TOP.iter().copied().chain(MODULES.iter().map(|(path, bytes)| Bundled { path, bytes }))
    }

    /// The names that `\bibliographystyle` takes.
    pub(crate) fn style_names() -> impl Iterator<Item = &'static str> {
        TOP.iter().filter_map(|file| file.path.strip_suffix(".nbst"))
    }

    pub(crate) fn origin(self) -> Origin {
        Origin::Embedded(EmbeddedFile { collection: "bundled", path: self.path, bytes: self.bytes })
    }

    /// The file that `href` names in the bundled file at `base`.
    pub(super) fn find_relative(href: &str, base: &str) -> Option<Bundled> {
        let mut parts: Vec<&str> = base.split('/').collect();
        parts.pop();
        for part in href.split('/').filter(|&part| part != ".") {
            match part {
                ".." => drop(parts.pop()?),
                _ => parts.push(part),
            }
        }
        Bundled::find(&parts.join("/"))
    }
}
