//! Files of tests: finding them and reading them.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::diagnostic::{Code, Diagnostic, Place};
use crate::engine::{LanguageMode, language_named};
use crate::lang::Language;
use crate::render::Format;
use crate::source::Source;
use crate::source::cannot_read;

pub(in crate::workbench) const FILE_NAME: &str = "tests.toml";
const VERSION: i64 = 1;

/// Folders of build tools, which are not searched because they may hold other projects' `tests.toml` files.
const PASSED_OVER: [&str; 2] = ["target", "node_modules"];

pub(super) struct Case {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) style: PathBuf,
    pub(super) databases: Vec<PathBuf>,
    /// The keys to cite. An empty list cites every entry.
    pub(super) keys: Vec<String>,
    /// Each language with the name that was typed for it, which goes into the stored result's file name.
    pub(super) languages: Vec<(String, Language)>,
    pub(super) mode: LanguageMode,
    pub(super) format: Format,
}

#[derive(Deserialize)]
struct Header {
    version: Option<Spanned<i64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TypedSuite {
    #[serde(rename = "version")]
    _version: i64,
    style: Option<PathBuf>,
    database: Option<Databases>,
    #[serde(default)]
    case: Vec<TypedCase>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TypedCase {
    name: Spanned<String>,
    style: Option<PathBuf>,
    database: Option<Databases>,
    #[serde(default)]
    keys: Vec<String>,
    #[serde(default)]
    languages: Vec<Spanned<String>>,
    #[serde(default)]
    mode: LanguageMode,
    format: Option<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a file's name, or a list of them")]
enum Databases {
    One(PathBuf),
    Several(Vec<PathBuf>),
}

/// The files of tests in `start` and below it, in a fixed order; or `start` itself, if it is a file.
pub(super) fn find(start: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    if start.is_file() {
        return Ok(vec![start.to_owned()]);
    }
    let (mut found, mut folders) = (Vec::new(), vec![start.to_owned()]);
    while let Some(folder) = folders.pop() {
        let entries =
            fs::read_dir(&folder).map_err(|error| cannot_read(&folder.to_string_lossy(), &error))?;
        for entry in entries.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            // Links to folders are not followed, since they could form a cycle.
            let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            if is_folder && !name.starts_with('.') && !PASSED_OVER.contains(&&*name) {
                folders.push(entry.path());
            } else if !is_folder && name == FILE_NAME {
                found.push(entry.path().strip_prefix(".").map_or(entry.path(), Path::to_owned));
            }
        }
    }
    found.sort();
    Ok(found)
}

pub(super) fn read(path: &Path) -> Result<Vec<Case>, Diagnostic> {
    let name = path.to_string_lossy();
    let text = fs::read_to_string(path).map_err(|error| cannot_read(&name, &error))?;
    let file = File { source: Source::new(name, text.as_bytes()), text: &text };
    match file.parse::<Header>()?.version {
        Some(version) if *version.get_ref() == VERSION => {}
        Some(version) => {
            let message =
                format!("this nbst reads version {VERSION} of the format, and not {}", version.get_ref());
            return Err(invalid(message).at(file.source.place(version.span())));
        }
        None => {
            return Err(invalid(format!("the file must begin with `version = {VERSION}`"))
                .at(file.source.place(0..0)));
        }
    }
    let suite: TypedSuite = file.parse()?;
    let mut cases: Vec<Case> = Vec::new();
    for typed in &suite.case {
        let case = file.case(typed, &suite)?;
        // Some file systems ignore case.
        if let Some(earlier) = cases.iter().find(|it| it.name.to_lowercase() == case.name.to_lowercase()) {
            let fault = invalid(format!("two cases are called `{}`", case.name));
            return Err(fault.at(case.place).with_related(earlier.place.clone(), "first here"));
        }
        cases.push(case);
    }
    if cases.is_empty() {
        return Err(invalid("the file has no `[[case]]`").at(file.source.place(0..0)));
    }
    Ok(cases)
}

struct File<'a> {
    source: Source,
    text: &'a str,
}

impl File<'_> {
    fn parse<T: DeserializeOwned>(&self) -> Result<T, Diagnostic> {
        toml::from_str(self.text).map_err(|error| {
            invalid(error.message().trim_end()).at(self.source.place(error.span().unwrap_or(0..0)))
        })
    }

    fn case(&self, typed: &TypedCase, suite: &TypedSuite) -> Result<Case, Diagnostic> {
        let (name, place) = (self.part_of_file_name(&typed.name)?, self.source.place(typed.name.span()));
        let lacking = |what: &str| {
            let fault = invalid(format!("the case `{name}` has no `{what}`")).at(place.clone());
            fault.with_hint("give it one, or give all the cases one at the top of the file")
        };
        let style = typed.style.as_ref().or(suite.style.as_ref()).ok_or_else(|| lacking("style"))?.clone();
        let databases = match typed.database.as_ref().or(suite.database.as_ref()) {
            Some(Databases::One(database)) => vec![database.clone()],
            Some(Databases::Several(databases)) if !databases.is_empty() => databases.clone(),
            _ => return Err(lacking("database")),
        };
        let mut languages =
            typed.languages.iter().map(|it| self.language(it)).collect::<Result<Vec<_>, _>>()?;
        if languages.is_empty() {
            languages.push((Language::ENGLISH.name().to_owned(), Language::ENGLISH));
        }
        let format = typed.format.as_ref().map_or(Ok(Format::Latex), |format| {
            Format::named(format.get_ref()).ok_or_else(|| {
                invalid("a format is latex, html, markdown or text").at(self.source.place(format.span()))
            })
        })?;
        Ok(Case {
            name,
            place,
            style,
            databases,
            keys: typed.keys.clone(),
            languages,
            mode: typed.mode,
            format,
        })
    }

    fn language(&self, typed: &Spanned<String>) -> Result<(String, Language), Diagnostic> {
        let language =
            language_named(typed.get_ref()).map_err(|fault| fault.at(self.source.place(typed.span())))?;
        Ok((self.part_of_file_name(typed)?, language))
    }

    fn part_of_file_name(&self, typed: &Spanned<String>) -> Result<String, Diagnostic> {
        if is_plain_name(typed.get_ref()) {
            return Ok(typed.get_ref().clone());
        }
        Err(invalid("this names a file, so it may hold only letters, digits, `-` and `_`")
            .at(self.source.place(typed.span())))
    }
}

/// Whether `name` can be part of a file's name on any system, and leads to no other folder.
pub(in crate::workbench) fn is_plain_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || matches!(letter, '-' | '_'))
}

pub(super) fn invalid(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::TestFile, message)
}
