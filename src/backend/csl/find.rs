//! Where styles and locale files are.

use std::iter::once_with;
use std::path::{Path, PathBuf};

use crate::source::Inputs;
use crate::source::search::Wanted;

/// The paths that are searched, in this order.
const PATHS: [Wanted; 4] = [Wanted::Csl, Wanted::Style, Wanted::Tex, Wanted::SharedCsl];

/// Every collection of locale files has one of these.
const ENGLISH_LOCALES: [&str; 2] = ["csl-locales-en-US.xml", ENGLISH_ENDING];
const ENGLISH_ENDING: &str = "locales-en-US.xml";

/// A folder with this many locale files is a copy of CSL's collection, so that later folders would add nothing.
const WHOLE_COLLECTION: usize = 50;

/// The files called `name` on the search paths, the best first.
pub(super) fn styles_named(name: &Path, inputs: &Inputs) -> impl Iterator<Item = PathBuf> {
    PATHS
        .into_iter()
        .filter_map(move |wanted| inputs.find(wanted, name).or_else(|| in_miktex(wanted, &[name], inputs)))
}

/// Under MiKTeX, asks it for the file at the point of the search where `TEXINPUTS` is tried.
fn in_miktex(wanted: Wanted, names: &[&Path], inputs: &Inputs) -> Option<PathBuf> {
    (wanted == Wanted::Tex).then(|| inputs.search().find_in_miktex(wanted, names))?
}

/// The style `name`, which is given with its ending.
pub(crate) fn find_style(name: &Path, inputs: &Inputs) -> Option<PathBuf> {
    styles_named(name, inputs).next()
}

pub(super) struct LocaleFile {
    /// Such as `de-AT`.
    pub(super) tag: String,
    pub(super) path: PathBuf,
}

/// The first file for each tag, beside `style` and on the search paths.
pub(super) fn locale_files(style: Option<&Path>, inputs: &Inputs) -> Vec<LocaleFile> {
    let beside = style.and_then(Path::parent).map(|folder| Path::new(".").join(folder));
    let searched = PATHS.into_iter().flat_map(|wanted| {
        let english = once_with(move || in_miktex(wanted, &ENGLISH_LOCALES.map(Path::new), inputs)).flatten();
        let folders = inputs.search().folders(wanted, &ENGLISH_LOCALES, ENGLISH_ENDING);
        folders.chain(english.map(|file| file.with_file_name("")))
    });
    let (mut files, mut seen) = (Vec::<LocaleFile>::new(), Vec::new());
    for folder in beside.into_iter().chain(searched) {
        if seen.contains(&folder) {
            continue;
        }
        let mut found = locale_files_in(&folder);
        let is_whole = found.len() >= WHOLE_COLLECTION;
        found.retain(|file| files.iter().all(|earlier| earlier.tag != file.tag));
        files.append(&mut found);
        if is_whole {
            break;
        }
        seen.push(folder);
    }
    files
}

fn locale_files_in(folder: &Path) -> Vec<LocaleFile> {
    let locale_file = |entry: std::fs::DirEntry| {
        let name = entry.file_name();
        let name = name.to_str()?.strip_suffix(".xml")?;
        let tag = name.strip_prefix("csl-").unwrap_or(name).strip_prefix("locales-")?;
        Some(LocaleFile { tag: tag.to_owned(), path: entry.path() })
    };
    let mut files: Vec<_> =
        folder.read_dir().into_iter().flatten().flatten().filter_map(locale_file).collect();
    files.sort_by(|one, other| (&one.tag, &one.path).cmp(&(&other.tag, &other.path)));
    files
}
