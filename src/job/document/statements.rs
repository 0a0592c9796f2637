//! What a document says about itself, in its .aux file or in its preamble.

use std::mem::take;

use super::commands::{Commands, value_of};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::LanguageMode;
use crate::lang::Language;

#[derive(Debug, Default)]
pub(in crate::job) struct Statements {
    /// The `language` option of the polybib package.
    pub(super) chosen_language: Option<String>,
    /// The main language of babel or polyglossia.
    pub(super) main_language: Option<String>,
    pub(super) mode: Option<String>,
    /// The package's other options, which are for the style.
    pub(in crate::job) parameters: Vec<(String, String)>,
}

/// What one .aux file says, with those that it includes.
#[derive(Debug, Default)]
pub(in crate::job) struct AuxStatements {
    /// What the polybib package wrote.
    pub(super) package: Statements,
    /// The first language that the file itself selects: in a main .aux file, the main language. Included files do
    /// not count, since that line waits for the first page to be finished, and so may come after theirs.
    pub(super) first_language: Option<String>,
    pub(super) last_language: Option<String>,
    /// The name that `\include` was given, if the file is a chapter's.
    pub(super) chapter: Option<String>,
}

impl AuxStatements {
    /// Reads one file, without those that it includes.
    pub(in crate::job) fn of(text: &[u8]) -> Self {
        let mut statements = AuxStatements::default();
        text.split(|&byte| byte == b'\n').for_each(|line| statements.read_line(line, false));
        statements
    }

    pub(in crate::job) fn read_line(&mut self, line: &[u8], is_included: bool) {
        const STARTS: [&[u8]; 5] = [b"\\polybib@", b"\\babel@", b"\\select", b"\\xpg@aux", b"\\@setckpt"];
        // Since 2023 polyglossia names the language only for the table of contents.
        let line = line.strip_prefix(b"\\@writefile{toc}{").unwrap_or(line);
        if !STARTS.iter().any(|start| line.starts_with(start)) {
            return;
        }
        let line = String::from_utf8_lossy(line);
        let mut commands = Commands::new(&line);
        let language = match commands.next_name() {
            Some("babel@aux" | "babel@toc" | "select@language") => non_empty(commands.argument()),
            Some("selectlanguage") => with_variant(commands.options(), commands.argument()),
            Some("xpg@aux") => with_variant(commands.argument(), commands.argument()),
            Some("polybib@aux") => {
                let (mode, chosen_language) =
                    (non_empty(commands.argument()), non_empty(commands.argument()));
                self.package =
                    take(&mut self.package).or(Statements { chosen_language, mode, ..Statements::default() });
                None
            }
            Some("polybib@parameter") => {
                self.package
                    .parameters
                    .push((commands.argument().to_owned(), commands.argument().to_owned()));
                None
            }
            Some("@setckpt") if !is_included => {
                self.chapter = non_empty(commands.argument());
                None
            }
            _ => None,
        };
        if language.is_some() {
            if !is_included && self.first_language.is_none() {
                self.first_language.clone_from(&language);
            }
            self.last_language = language;
        }
    }
}

impl Statements {
    pub(super) fn with_language(main_language: Option<String>) -> Self {
        Statements { main_language, ..Statements::default() }
    }

    /// These statements, with each missing one taken from `other`.
    pub(super) fn or(self, other: Statements) -> Self {
        Statements {
            chosen_language: self.chosen_language.or(other.chosen_language),
            main_language: self.main_language.or(other.main_language),
            mode: self.mode.or(other.mode),
            parameters: if self.parameters.is_empty() { other.parameters } else { self.parameters },
        }
    }

    pub(in crate::job) fn language(&self, report: &mut Report) -> Language {
        // `nil` is babel's name for no language at all.
        let names =
            [&self.chosen_language, &self.main_language].into_iter().flatten().filter(|name| *name != "nil");
        let mut languages = names.filter_map(|name| {
            let found = Language::find(name);
            if found.is_none() {
                let message = format!("the document's language `{name}` is unknown, and is passed over");
                report.push(
                    Diagnostic::warning(Code::DocumentLanguage, message)
                        .with_nearest(name, Language::names()),
                );
            }
            found
        });
        languages.next().unwrap_or(Language::ENGLISH)
    }

    pub(in crate::job) fn has_chosen_language(&self) -> bool {
        self.chosen_language.is_some()
    }

    pub(in crate::job) fn mode(&self, report: &mut Report) -> LanguageMode {
        let Some(name) = &self.mode else { return LanguageMode::default() };
        LanguageMode::named(name).unwrap_or_else(|| {
            let warning =
                Diagnostic::warning(Code::DocumentMode, format!("the polybib package has no mode `{name}`"));
            report.push(warning.with_hint("the modes are `document` and `reference`"));
            LanguageMode::default()
        })
    }
}

pub(super) fn non_empty(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

/// polyglossia's `[variant=swiss]{german}` or `[script=Cyrillic]{serbian}` as one name.
pub(super) fn with_variant(options: &str, name: &str) -> Option<String> {
    let mut variants = value_of(options, "variant")
        .into_iter()
        .flat_map(|variant| [format!("{variant}{name}"), variant.to_owned()]);
    let mut qualified = ["script", "variant", "locale"]
        .into_iter()
        .filter_map(|key| Some(format!("{name}-{}", value_of(options, key)?)));
    (variants.find(|variant| Language::by_name(variant).is_some()))
        .or_else(|| qualified.find(|qualified| Language::by_name(qualified) != Language::by_name(name)))
        .or_else(|| non_empty(name))
}
