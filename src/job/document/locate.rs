//! Where a job's LaTeX source is, which may not be where its .aux file is.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// JOB.tex beside `aux`, in the folder where LaTeX ran, or where build tools keep it when they use an output folder.
pub(super) fn source_of(aux: &Path) -> Option<PathBuf> {
    let beside = aux.with_extension("tex");
    if beside.is_file() {
        return Some(beside);
    }
    recorded(aux).or_else(|| {
        let name = beside.file_name()?;
        // latexmk enters the output folder, and puts the document's on BIBINPUTS.
        let inputs: Vec<PathBuf> = env::var_os("BIBINPUTS").iter().flat_map(env::split_paths).collect();
        let folders = [PathBuf::new()].into_iter().chain(inputs).chain([aux.with_file_name("..")]);
        folders.map(|folder| folder.join(name)).find(|path| path.is_file())
    })
}

/// The main file according to JOB.fls, which LaTeX's `-recorder` writes. It knows about `-jobname` too.
fn recorded(aux: &Path) -> Option<PathBuf> {
    let record = fs::read(aux.with_extension("fls")).ok()?;
    let record = String::from_utf8_lossy(&record);
    let folder = Path::new(record.lines().next()?.strip_prefix("PWD ")?);
    let mut inputs = record.lines().filter_map(|line| line.strip_prefix("INPUT "));
    Some(folder.join(inputs.find(|name| name.ends_with(".tex"))?)).filter(|path| path.is_file())
}

/// The .aux file of the document that includes the chapter `aux`, to which chapterbib gives its own bibliography.
pub(super) fn including(aux: &Path) -> Option<PathBuf> {
    let ending = format!("{}}}", aux.file_name()?.to_str()?);
    let includes = |path: &PathBuf| {
        let text = fs::read(path).unwrap_or_default();
        let mut inputs = text
            .split(|&byte| byte == b'\n')
            .filter_map(|line| line.trim_ascii_end().strip_prefix(b"\\@input"));
        inputs.any(|name| matches!(name.strip_suffix(ending.as_bytes()), Some([.., b'{' | b'/'])))
    };
    [".", ".."].into_iter().find_map(|folder| {
        let paths = fs::read_dir(aux.with_file_name(folder)).ok()?.flatten().map(|entry| entry.path());
        paths
            .filter(|path| path.extension().is_some_and(|extension| extension == "aux"))
            .filter(includes)
            .min()
    })
}
