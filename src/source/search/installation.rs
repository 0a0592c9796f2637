//! The TeX installations on `PATH`, and the questions that only their `kpsewhich` can answer.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The program `name` in `folder`, if it is there.
fn program_in(folder: &Path, name: &str) -> Option<PathBuf> {
    Some(folder.join([name, env::consts::EXE_SUFFIX].concat())).filter(|path| path.is_file())
}

/// Each program called `name` on `PATH`, in order.
pub(crate) fn programs_on_path(name: &str) -> impl Iterator<Item = PathBuf> {
    let folders: Vec<PathBuf> = env::var_os("PATH").iter().flat_map(env::split_paths).collect();
    folders.into_iter().filter_map(move |folder| program_in(&folder, name))
}

/// Where each `kpsewhich` on `PATH` really is. Links may lead to the program or, as with MacTeX, to its folder.
pub(super) fn kpsewhich_programs() -> impl Iterator<Item = PathBuf> {
    programs_on_path("kpsewhich").map(|path| dunce::canonicalize(&path).unwrap_or(path))
}

/// Whether this `kpsewhich` is MiKTeX's, which has neither texmf.cnf nor ls-R files.
pub(super) fn is_miktex(kpsewhich: &Path) -> bool {
    // On Linux, MiKTeX's `initexmf` may share /usr/bin with TeX Live's programs.
    kpsewhich.to_string_lossy().to_lowercase().contains("miktex")
        && program_in(&kpsewhich.with_file_name(""), "initexmf").is_some()
}

/// The lines that `kpsewhich` prints for these arguments. There are none if it cannot be run.
pub(super) fn ask(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Vec<String> {
    let output =
        Command::new("kpsewhich").args(arguments).stdin(Stdio::null()).stderr(Stdio::null()).output();
    let text = output.ok().and_then(|output| String::from_utf8(output.stdout).ok()).unwrap_or_default();
    text.lines().map(str::to_owned).collect()
}
