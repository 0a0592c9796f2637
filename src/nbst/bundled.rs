//! The styles inside the binary.

use include_dir::{Dir, include_dir};

static STYLES: Dir<'static> = include_dir!("$CARGO_MANIFEST_DIR/styles");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bundled {
    /// Below `styles/`, with forward slashes.
    pub(crate) path: &'static str,
    pub(crate) bytes: &'static [u8],
}

impl Bundled {
    /// By path, with or without `.nbst`.
    pub(crate) fn find(path: &str) -> Option<Bundled> {
        Bundled::all().find(|file| file.path == path || file.path.strip_suffix(".nbst") == Some(path))
    }

    pub(crate) fn all() -> impl Iterator<Item = Bundled> {
        let mut folders = vec![&STYLES];
        let walk = std::iter::from_fn(move || folders.pop().inspect(|folder| folders.extend(folder.dirs())));
        walk.flat_map(Dir::files)
            .filter_map(|file| Some(Bundled { path: file.path().to_str()?, bytes: file.contents() }))
    }

    /// The names that `\bibliographystyle` takes.
    pub(crate) fn style_names() -> impl Iterator<Item = &'static str> {
        Bundled::all()
            .filter_map(|file| file.path.strip_suffix(".nbst"))
            .filter(|name| name.starts_with("ml") && !name.contains('/'))
    }

    /// The file that `href` names from this one.
    pub(super) fn join(self, href: &str) -> Option<Bundled> {
        let mut parts: Vec<&str> = self.path.split('/').collect();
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
