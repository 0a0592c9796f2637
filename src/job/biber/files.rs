//! Finds the files of a biber job where biber looks for them.

use std::path::{Path, PathBuf};

use ahash::AHashMap;

use crate::backend::biblatex::{Control, DataSource, DatabaseFiles, FileSettings};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::encoding::{Encoding, Hints};
use crate::source::paths::{completed, has_extension, home, in_variable, shown};
use crate::source::{Content, Inputs};

/// The folders in which a relative name is looked for before the current one.
fn folders(settings: &FileSettings) -> impl Iterator<Item = &PathBuf> {
    settings.input_folder.iter().chain(&settings.output_folder)
}

/// The control file of the job `name`, if that is a biblatex document. With `is_certain` every name is one.
pub(in crate::job) fn control_file_of(
    name: &Path,
    settings: &FileSettings,
    is_certain: bool,
) -> Option<PathBuf> {
    let named = completed(name, "bcf", false);
    let found = folders(settings)
        .map(|folder| folder.join(&named))
        .chain([named.clone()])
        .find(|path| path.is_file());
    if is_certain || has_extension(name, "bcf") {
        return found.or(Some(named));
    }
    // A document that has gone back to BibTeX leaves its old control file behind.
    let names_databases = |aux: Content| memchr::memmem::find(&aux, b"\\bibdata").is_some();
    found.filter(|path| !Content::read(&path.with_extension("aux")).is_ok_and(names_databases))
}

/// The biber.conf that is in force.
pub(super) fn config_file(settings: &FileSettings, inputs: &Inputs) -> Option<PathBuf> {
    if settings.skips_config || settings.config.is_some() {
        return settings.config.clone().filter(|_| !settings.skips_config);
    }
    let (home, tree) = (home(), || inputs.search().home_tree());
    let places = [
        Some("biber.conf".into()),
        Some(".biber.conf".into()),
        home.as_ref().map(|home| home.join(".biber.conf")),
        in_variable("XDG_CONFIG_HOME").map(|folder| folder.join("biber/biber.conf")),
        home.as_ref().map(|home| home.join(".config/biber/biber.conf")),
        home.filter(|_| cfg!(target_os = "macos")).map(|home| home.join("Library/biber/biber.conf")),
        in_variable("APPDATA").map(|folder| folder.join("biber/biber.conf")),
    ];
    let in_tree = || Some(tree()?.join("tex/latex/biber/biber.conf")).filter(|path| path.is_file());
    places.into_iter().flatten().find(|path: &PathBuf| path.is_file()).or_else(in_tree)
}

/// Reads the data sources of the sections that cite anything. `forced` overrides their encodings.
pub(super) fn read_databases(
    control: &Control,
    forced: Option<Encoding>,
    inputs: &mut Inputs,
    report: &mut Report,
) -> DatabaseFiles {
    let mut files = DatabaseFiles::default();
    let mut positions: AHashMap<PathBuf, usize> = AHashMap::new();
    for section in control.sections.iter().filter(|section| section.cites_anything()) {
        if section.sources.is_empty() {
            let warning = Diagnostic::warning(Code::BcfNoDatabase, "the document names no database");
            report.push(warning.with_hint("add one with \\addbibresource{refs.bib}").once());
        }
        for source in &section.sources {
            if files.by_name.contains_key(&source.name) {
                continue;
            }
            let stated = source.encoding.unwrap_or(control.settings.input_encoding);
            inputs.hints = Hints {
                forced: forced.or(Some(stated).filter(|it| !it.is_utf8() && *it != Encoding::Ascii)),
                ..Hints::default()
            };
            let paths = paths_of(source, &control.settings.files, inputs);
            let mut read = |path: PathBuf| {
                if let Some(&position) = positions.get(&path) {
                    return Ok(position);
                }
                let name = shown(&path);
                report.progress(format!("Found BibTeX data source '{name}'\n"));
                files.sources.push(inputs.read_database(&name, &path, report)?);
                Ok(*positions.entry(path).or_insert(files.sources.len() - 1))
            };
            let found = paths.and_then(|paths| paths.into_iter().map(&mut read).collect());
            files.by_name.insert(source.name.clone(), found);
        }
    }
    files
}

/// The file that a data source names, or those that its pattern matches.
fn paths_of(
    source: &DataSource,
    settings: &FileSettings,
    inputs: &Inputs,
) -> Result<Vec<PathBuf>, Diagnostic> {
    let name = Path::new(&source.name);
    let nearby = || {
        folders(settings).map(|folder| folder.join(name)).chain([name.to_owned(), inputs.folder().join(name)])
    };
    let found = if source.is_glob.unwrap_or(settings.globs) && source.name.contains(['*', '?', '[', '{']) {
        let matches = |pattern: PathBuf| -> Vec<PathBuf> {
            let patterns = alternatives(&pattern.to_string_lossy());
            patterns
                .iter()
                .filter_map(|it| glob::glob(it).ok())
                .flatten()
                .flatten()
                .filter(|path| path.is_file())
                .collect()
        };
        nearby().map(matches).find(|paths| !paths.is_empty())
    } else {
        nearby().find(|path| path.exists()).or_else(|| inputs.find_database(name)).map(|path| vec![path])
    };
    found.ok_or_else(|| {
        let mut fault = Diagnostic::error(Code::BcfDatabaseNotFound, format!("cannot find {}", source.name));
        fault.0.place.clone_from(&source.place);
        let hint = if name.extension().is_none() {
            "\\addbibresource needs the `.bib` too"
        } else {
            "check the name, and BIBINPUTS"
        };
        fault.with_hint(hint).with_log(format!("Cannot find '{}'!", source.name))
    })
}

/// The patterns that one with braces stands for: `a{b,c}` gives `ab` and `ac`.
fn alternatives(pattern: &str) -> Vec<String> {
    const MOST_ALTERNATIVES: usize = 1000;
    let (mut done, mut pending) = (Vec::new(), vec![pattern.to_owned()]);
    while let Some(pattern) = pending.pop().filter(|_| done.len() < MOST_ALTERNATIVES) {
        match pattern.split_once('}').and_then(|(before, after)| Some((before.rsplit_once('{')?, after))) {
            Some(((before, choices), after)) => {
                pending.extend(choices.rsplit(',').map(|choice| [before, choice, after].concat()))
            }
            None => done.push(pattern),
        }
    }
    done
}
