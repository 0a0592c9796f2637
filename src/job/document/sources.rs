//! The .tex files of a document: the main one, and those that it includes.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use ahash::AHashSet;

use super::commands::Commands;
use crate::source::Content;
use crate::source::encoding::without_mark;

/// Bounds the time spent on a document that is generated.
const MOST_FILES: usize = 2000;

pub(in crate::job) struct MainSource {
    pub(super) path: PathBuf,
    /// Where LaTeX ran, which is what the names in `\input` are relative to.
    folder: PathBuf,
}

impl MainSource {
    /// The file `name` in the first of `folders` that has it.
    pub(super) fn find(name: &Path, folders: &[PathBuf]) -> Option<Self> {
        let name = name.strip_prefix(".").unwrap_or(name);
        let folder = folders.iter().find(|folder| folder.join(name).is_file())?;
        Some(MainSource { path: folder.join(name), folder: folder.clone() })
    }

    /// The file that `\input{name}` or `\usepackage{name}` reads, if it is one of the document's own.
    pub(super) fn resolve(&self, name: &str, extension: &str) -> Option<PathBuf> {
        let name = name.trim_matches('"');
        let names = [Some(format!("{name}.{extension}")), (extension == "tex").then(|| name.to_owned())];
        let paths = names
            .into_iter()
            .flatten()
            .flat_map(|name| [self.folder.join(&name), self.path.with_file_name(name)]);
        paths.into_iter().find(|path| path.is_file())
    }

    /// Shows `visit` each file with its content, the main one first, until it breaks off.
    pub(super) fn walk(&self, mut visit: impl FnMut(&Path, &[u8]) -> ControlFlow<()>) {
        let mut files = vec![self.path.clone()];
        let mut seen = AHashSet::from([self.path.clone()]);
        for next in 0..MOST_FILES {
            let Some(path) = files.get(next) else { return };
            let Ok(content) = Content::read(path) else { continue };
            let (content, _) = without_mark(content);
            if visit(path, &content).is_break() {
                return;
            }
            let names = included_names(&String::from_utf8_lossy(&content));
            let inputs = names.iter().filter_map(|name| self.resolve(name, "tex"));
            files.extend(inputs.filter(|input| seen.insert(input.clone())));
        }
    }
}

fn included_names(text: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut commands = Commands::new(text);
    while let Some(command) = commands.next_outside_comments() {
        match command {
            "input" | "include" | "subfile" | "subfileinclude" | "cbinput" | "InputIfFileExists" => {
                names.push(commands.file_name().to_owned());
            }
            "import" | "subimport" | "inputfrom" | "includefrom" => {
                names.push(format!("{}/{}", commands.argument(), commands.argument()));
            }
            _ => {}
        }
    }
    names
}
