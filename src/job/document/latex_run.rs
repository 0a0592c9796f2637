//! Which LaTeX run wrote an .aux file.
//!
//! The file's name does not tell: multibib, bibunits and bibtopic make up names, a chapter has its own, and
//! `-jobname` changes the main one. But the run's .log and .fls name every file that it wrote, and its source.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::latex_log::{FlsFile, LatexLog};
use super::preamble::Preamble;
use super::sources::MainSource;
use crate::source::Content;
use crate::source::paths::{has_extension, is_same_file};

/// How many folders above an output folder a document's source is looked for.
const MOST_LEVELS: usize = 3;

#[derive(Default)]
pub(super) struct LatexRun {
    /// The run's main .aux file, where that is not the one asked about.
    pub(super) main_aux: Option<PathBuf>,
    pub(super) source: Option<MainSource>,
    pub(super) log: Option<LatexLog>,
}

impl LatexRun {
    /// `chapter` is the name that `\include` was given, if `aux` is a chapter's.
    pub(super) fn that_wrote(aux: &Path, chapter: Option<&str>) -> Self {
        // A log with a chapter's name is left from compiling the chapter alone.
        if chapter.is_none() {
            let own = LatexRun::with_main_aux(aux);
            if own.log.is_some() || own.source.is_some() {
                return own;
            }
        }
        let files: Vec<PathBuf> =
            output_folders(aux, chapter).iter().flat_map(|folder| records_in(folder)).collect();
        let main_aux = main_aux_by_logs(&files, aux).or_else(|| main_aux_by_inputs(&files, aux));
        match main_aux.filter(|main| !is_same_file(main, aux)) {
            Some(main) => {
                LatexRun { main_aux: main.is_file().then(|| main.clone()), ..Self::with_main_aux(&main) }
            }
            None => LatexRun::default(),
        }
    }

    fn with_main_aux(aux: &Path) -> Self {
        let log = LatexLog::read(&aux.with_extension("log"), aux);
        let fls = FlsFile::read(&aux.with_extension("fls"));
        let folders = working_folders(aux, fls.as_ref());
        let recorded = fls.iter().flat_map(FlsFile::sources);
        let logged = log.iter().flat_map(|log| log.sources.iter().map(PathBuf::from));
        let by_name = aux.file_stem().map(|stem| Path::new(stem).with_added_extension("tex"));
        let mut found = recorded.chain(logged).filter_map(|name| MainSource::find(&name, &folders));
        // Without a log, JOB.tex counts only if it has a \documentclass; else it may be a chapter.
        let source = found.next().or_else(|| MainSource::find(&by_name?, &folders).filter(is_document));
        LatexRun { main_aux: None, source, log }
    }
}

fn is_document(source: &MainSource) -> bool {
    Preamble::read(source, &mut Vec::new()).has_class
}

fn folder_of(file: &Path) -> PathBuf {
    file.parent().unwrap_or(Path::new("")).to_owned()
}

fn above(folder: &Path) -> PathBuf {
    if folder.file_name().is_some() { folder_of(folder) } else { folder.join("..") }
}

/// The folders that may hold the document: the current one, and those on `BIBINPUTS`. latexmk runs BibTeX in the
/// output folder, and puts the document's folder on that path.
fn document_folders() -> Vec<PathBuf> {
    let listed: Vec<PathBuf> = env::var_os("BIBINPUTS").iter().flat_map(env::split_paths).collect();
    [PathBuf::new()].into_iter().chain(listed).collect()
}

/// Where LaTeX may have run, the likeliest first.
fn working_folders(aux: &Path, fls: Option<&FlsFile>) -> Vec<PathBuf> {
    let own = folder_of(aux);
    let higher = std::iter::successors(Some(above(&own)), |folder| Some(above(folder))).take(MOST_LEVELS);
    // The .fls of a copied project still names the original's folder, so a folder elsewhere is tried last.
    let is_around =
        |folder: &PathBuf| dunce::canonicalize(own.join(".")).is_ok_and(|own| own.starts_with(folder));
    let (near, far): (Vec<_>, Vec<_>) = fls.and_then(FlsFile::folder).into_iter().partition(is_around);
    near.into_iter().chain([own.clone()]).chain(document_folders()).chain(higher).chain(far).collect()
}

/// Where the run that wrote `aux` may have its log: in the same folder, or in one above it within the project.
fn output_folders(aux: &Path, chapter: Option<&str>) -> Vec<PathBuf> {
    let real = |folder: &Path| folder.join(".").canonicalize().ok();
    let roots: Vec<PathBuf> = document_folders().iter().filter_map(|folder| real(folder)).collect();
    let is_in_project =
        |folder: &Path| real(folder).is_some_and(|it| roots.iter().any(|root| it.starts_with(root)));
    let chapter_depth = chapter.map_or(0, |name| name.matches('/').count());
    let mut folders = vec![folder_of(aux)];
    for level in 0..chapter_depth.max(MOST_LEVELS) {
        let next = above(&folders[level]);
        if level >= chapter_depth && !is_in_project(&next) {
            break;
        }
        folders.push(next);
    }
    folders
}

/// The .log, .fls and .aux files of `folder`, the newest first.
fn records_in(folder: &Path) -> Vec<PathBuf> {
    let names = fs::read_dir(folder.join(".")).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let wanted = names
        .filter(|name| ["log", "fls", "aux"].iter().any(|ending| has_extension(Path::new(name), ending)));
    let with_time = |path: PathBuf| {
        let metadata = path.metadata().ok().filter(|it| it.is_file())?;
        Some((Reverse(metadata.modified().ok()), path))
    };
    let mut files: Vec<_> = wanted.map(|name| folder.join(name)).filter_map(with_time).collect();
    files.sort_unstable();
    files.into_iter().map(|(_, path)| path).collect()
}

/// The main .aux file of the latest run whose .log or .fls says that it wrote `aux`.
fn main_aux_by_logs(files: &[PathBuf], aux: &Path) -> Option<PathBuf> {
    let has_written = |record: &&PathBuf| match has_extension(record, "log") {
        true => LatexLog::has_written(record, aux),
        false => FlsFile::read(record).is_some_and(|fls| fls.has_written(record, aux)),
    };
    let mut records = files.iter().filter(|file| !has_extension(file, "aux"));
    records.find(has_written).map(|record| record.with_extension("aux"))
}

/// The .aux file that includes `aux`, for builds that keep no log.
fn main_aux_by_inputs(files: &[PathBuf], aux: &Path) -> Option<PathBuf> {
    let includes = |main: &&PathBuf| {
        let text = Content::read(main).unwrap_or_else(|_| Vec::new().into());
        let starts = memchr::memmem::find_iter(&text, b"\\@input{").map(|at| at + b"\\@input{".len());
        let mut names = starts.filter_map(|start| text[start..].split(|&byte| byte == b'}').next());
        names.any(|name| {
            is_same_file(&main.with_file_name(String::from_utf8_lossy(name).replace('"', "")), aux)
        })
    };
    files.iter().filter(|file| has_extension(file, "aux")).find(includes).cloned()
}
