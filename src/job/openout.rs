//! Where a program that TeX may start is allowed to write.
//!
//! Any document may run `bibtex` under restricted shell escape, because that program obeys kpathsea's `openout_any`.

use std::path::{Component, Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::search::Search;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum OpenoutAny {
    Anywhere,
    /// Hidden files may not be written.
    Restricted,
    /// No hidden files, and nothing outside the current folder and TeX's output folders.
    Paranoid,
}

pub(crate) struct WritePolicy {
    rule: OpenoutAny,
    output_folders: Vec<PathBuf>,
}

impl WritePolicy {
    pub(crate) fn of_installation(search: &Search) -> Self {
        let rule = match search.setting("openout_any").and_then(|value| value.chars().next()) {
            Some('a' | 'y' | '1') => OpenoutAny::Anywhere,
            Some('r' | 'n' | '0') => OpenoutAny::Restricted,
            _ => OpenoutAny::Paranoid,
        };
        let folders = ["TEXMF_OUTPUT_DIRECTORY", "TEXMFOUTPUT"].map(|name| search.setting(name));
        WritePolicy { rule, output_folders: folders.into_iter().flatten().map(PathBuf::from).collect() }
    }

    pub(crate) fn check(&self, path: &Path) -> Result<(), Diagnostic> {
        if self.allows(path) {
            return Ok(());
        }
        let message = format!("not writing to {}: openout_any in texmf.cnf forbids it", path.display());
        Err(Diagnostic::fatal(Code::FileForbidden, message)
            .with_hint("under the name `bibtex` the program writes only where TeX may; run it as `polybib`"))
    }

    fn allows(&self, path: &Path) -> bool {
        let below_output = self.output_folders.iter().find_map(|folder| path.strip_prefix(folder).ok());
        let is_allowed = |component: Component| match component {
            Component::CurDir => true,
            Component::Normal(name) => !name.as_encoded_bytes().starts_with(b"."),
            Component::ParentDir | Component::RootDir | Component::Prefix(_) => {
                self.rule == OpenoutAny::Restricted
            }
        };
        self.rule == OpenoutAny::Anywhere
            || (below_output.unwrap_or(path).components().all(is_allowed) && !is_windows_program(path))
    }
}

/// Windows would run such a file if a later command named it.
fn is_windows_program(path: &Path) -> bool {
    const ENDINGS: [&str; 10] = ["com", "exe", "bat", "cmd", "vbs", "vbe", "js", "jse", "wsf", "wsh"];
    // Windows drops dots and spaces at the end of a name.
    let name = path.to_string_lossy().trim_end_matches(['.', ' ']).to_ascii_lowercase();
    cfg!(windows) && name.rsplit_once('.').is_some_and(|(_, ending)| ENDINGS.contains(&ending))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    // The expected values are those of `kpsewhich -safe-out-name`.
    #[test]
    fn each_rule_allows_less_than_the_one_before() {
        let cases = [
            ("job.bbl", [true, true, true]),
            ("./out/job.bbl", [true, true, true]),
            ("/build/job.bbl", [true, true, true]),
            ("../job.bbl", [true, true, false]),
            ("out/../../job.bbl", [true, true, false]),
            ("/build/../job.bbl", [true, true, false]),
            ("/builder/job.bbl", [true, true, false]),
            (".latexmkrc", [true, false, false]),
            (".git/config", [true, false, false]),
        ];
        for (name, expected) in cases {
            let allowed = [OpenoutAny::Anywhere, OpenoutAny::Restricted, OpenoutAny::Paranoid].map(|rule| {
                WritePolicy { rule, output_folders: vec!["/build".into()] }.allows(Path::new(name))
            });
            assert_eq!(allowed, expected, "{name}");
        }
    }
}
