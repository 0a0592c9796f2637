//! Where a style's file comes from.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::xml;
use crate::source::Content;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    File(PathBuf),
    Embedded(EmbeddedFile),
    /// A style that was handed over as a string.
    Text(Rc<str>),
}

/// A file that is compiled into the host program. Messages call it `collection:path`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EmbeddedFile {
    pub(crate) collection: &'static str,
    pub(crate) path: &'static str,
    pub(crate) bytes: &'static [u8],
}

impl Origin {
    pub(crate) fn is_embedded(&self) -> bool {
        matches!(self, Origin::Embedded(_))
    }

    /// The name that messages give it.
    pub(crate) fn name(&self) -> String {
        match self {
            Origin::File(path) => normalized(path).display().to_string(),
            Origin::Embedded(file) => format!("{}:{}", file.collection, file.path),
            Origin::Text(_) => "style".to_owned(),
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Origin::File(path) => Some(path),
            _ => None,
        }
    }

    pub(crate) fn content(&self) -> Result<Content, Diagnostic> {
        let unreadable =
            |error| Diagnostic::error(Code::NbstUnreadable, format!("cannot read {}: {error}", self.name()));
        match self {
            Origin::File(path) => Content::read(path).map_err(unreadable),
            Origin::Embedded(file) => Ok(file.bytes.to_vec().into()),
            Origin::Text(text) => Ok(text.as_bytes().to_vec().into()),
        }
    }

    pub(crate) fn is_same_file(&self, other: &Origin) -> bool {
        let real = |path: &Path| path.canonicalize().ok();
        let is_linked = |(own, other)| real(own).is_some_and(|path| Some(path) == real(other));
        self == other || self.path().zip(other.path()).is_some_and(is_linked)
    }
}

/// `a/b/../c` as `a/c`, which is the name under which an editor or a pull request knows the file.
fn normalized(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for step in path.components() {
        let cancels_previous =
            step == Component::ParentDir && direct.file_name().is_some() && !direct.is_symlink();
        if !(cancels_previous && direct.pop()) {
            direct.push(step);
        }
    }
    direct
}

/// The file that the URI reference `href` names from the file `base`. Nothing is ever fetched.
pub(crate) fn local_path(href: &str, base: Option<&Path>) -> Result<PathBuf, Diagnostic> {
    if let Some(base) = base.filter(|_| href.is_empty()) {
        return Ok(base.to_owned());
    }
    xml::local_path(href, base.and_then(Path::parent).unwrap_or(Path::new(""))).ok_or_else(|| {
        Diagnostic::error(Code::NbstNetwork, format!("`{href}` is not a local file"))
            .with_hint("styles read local files only, never the network")
    })
}
