//! Where a style's file comes from, and what an `href` in it names.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use crate::backend::nbst::Bundled;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::xml;
use crate::source::encoding::{self, Hints};
use crate::source::{Content, Source};

/// Looks for a file name such as `house.nbst` on the search path.
pub(crate) type Finder<'a> = &'a dyn Fn(&str) -> Option<PathBuf>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    File(PathBuf),
    Bundled(Bundled),
    /// Handed over by a host program.
    Text(Rc<str>),
}

impl Origin {
    /// What a command line means by `name`: that file, else NAME.nbst here or on the search path, else a bundled one.
    pub(crate) fn named(name: &Path, finder: Finder<'_>) -> Result<Origin, Diagnostic> {
        // A pipe will do, but a folder is what `nbst new` makes beside the style of its name.
        if name.exists() && !name.is_dir() {
            return Ok(Origin::File(name.to_owned()));
        }
        Origin::Text(Rc::default()).resolve(&name.to_string_lossy(), finder)
    }

    pub(crate) fn is_bundled(&self) -> bool {
        matches!(self, Origin::Bundled(_))
    }

    /// The name that messages give it.
    pub(crate) fn name(&self) -> String {
        match self {
            Origin::File(path) => without_detours(path).display().to_string(),
            Origin::Bundled(file) => format!("bundled:{}", file.path),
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
            Origin::Bundled(file) => Ok(file.bytes.to_vec().into()),
            Origin::Text(text) => Ok(text.as_bytes().to_vec().into()),
        }
    }

    /// Its text. XML's own rules come first; what they refuse is decoded as any other file would be.
    pub(super) fn read(&self, report: &mut Report) -> Result<Source, Diagnostic> {
        let (name, content) = (self.name(), self.content()?);
        xml::decode(&name, &content).or_else(|fault| {
            let guessed = encoding::decode(
                &name,
                content,
                Hints { kind: encoding::FileKind::Xml, ..Hints::default() },
                report,
            );
            xml::decode(&name, guessed.bytes()).map_err(|_| fault)
        })
    }

    pub(super) fn is_same_file(&self, other: &Origin) -> bool {
        let real = |origin: &Origin| origin.path()?.canonicalize().ok();
        self == other || real(self).is_some_and(|path| Some(path) == real(other))
    }

    /// What `href` names: a file beside this one, else one on the search path, else a bundled one.
    /// A bundled style's parts are always bundled too.
    pub(super) fn resolve(&self, href: &str, finder: Finder<'_>) -> Result<Origin, Diagnostic> {
        let found = match self {
            Origin::Bundled(file) => file.join(href).map(Origin::Bundled),
            _ => {
                let beside = local_path(href, self.path())?;
                let file_name = if Path::new(href).extension().is_some() {
                    href.to_owned()
                } else {
                    format!("{href}.nbst")
                };
                let near = [beside.clone(), beside.with_added_extension("nbst")]
                    .into_iter()
                    .filter(|path| path.is_file());
                let far = std::iter::once_with(|| finder(&file_name)).flatten();
                let bundled = Bundled::find(href).map(Origin::Bundled);
                // A local mlplain.nbst that imports `mlplain` means the bundled one.
                let mut files = near.chain(far).map(Origin::File);
                files.find(|file| bundled.is_none() || !file.is_same_file(self)).or(bundled)
            }
        };
        found.ok_or_else(|| {
            Diagnostic::error(Code::NbstUnreadable, format!("cannot find `{href}`"))
                .with_nearest(href.trim_end_matches(".nbst"), Bundled::style_names())
        })
    }
}

/// `a/b/../c` as `a/c`, which is the name under which an editor or a pull request knows the file.
fn without_detours(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for step in path.components() {
        let turns_back = step == Component::ParentDir && direct.file_name().is_some() && !direct.is_symlink();
        if !(turns_back && direct.pop()) {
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
