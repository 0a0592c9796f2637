//! What a document says about itself, in its .aux file or in its preamble.

use clap::ValueEnum;

use super::commands::{Commands, value_of};
use crate::diagnostic::{Diagnostic, Report};
use crate::encoding::Encoding;
use crate::lang::Language;
use crate::nbst::LanguageMode;

#[derive(Debug, Default)]
pub(in crate::job) struct Statements {
    /// The `language` option of the polybib package.
    pub(super) chosen_language: Option<String>,
    /// That of babel or polyglossia.
    pub(super) main_language: Option<String>,
    pub(super) mode: Option<String>,
    pub(in crate::job) encoding: Option<Encoding>,
}

impl Statements {
    /// Only the first statement of each kind counts: later ones are switches within the text.
    pub(in crate::job) fn read_aux_line(&mut self, line: &[u8]) {
        const STARTS: [&[u8]; 4] = [b"\\polybib@aux", b"\\babel@aux", b"\\select", b"\\xpg@aux"];
        if !STARTS.iter().any(|start| line.starts_with(start)) {
            return;
        }
        let line = String::from_utf8_lossy(line);
        let mut commands = Commands::new(&line);
        let mut found = Statements::default();
        match commands.next_name() {
            Some("polybib@aux") => {
                found.mode = stated(commands.argument());
                found.chosen_language = stated(commands.argument());
            }
            Some("babel@aux" | "select@language") => found.main_language = stated(commands.argument()),
            Some("selectlanguage") => {
                found.main_language = with_variant(commands.options(), commands.argument())
            }
            Some("xpg@aux") => found.main_language = with_variant(commands.argument(), commands.argument()),
            _ => {}
        }
        self.fill_from(found);
    }

    pub(super) fn fill_from(&mut self, other: Statements) {
        self.chosen_language = self.chosen_language.take().or(other.chosen_language);
        self.main_language = self.main_language.take().or(other.main_language);
        self.mode = self.mode.take().or(other.mode);
        self.encoding = self.encoding.or(other.encoding);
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
                    Diagnostic::warning("document-language", message).with_nearest(name, Language::names()),
                );
            }
            found
        });
        languages.next().unwrap_or(Language::ENGLISH)
    }

    pub(in crate::job) fn mode(&self, report: &mut Report) -> LanguageMode {
        let Some(name) = &self.mode else { return LanguageMode::default() };
        LanguageMode::from_str(name, true).unwrap_or_else(|_| {
            let warning =
                Diagnostic::warning("document-mode", format!("the polybib package has no mode `{name}`"));
            report.push(warning.with_hint("the modes are `document` and `reference`"));
            LanguageMode::default()
        })
    }
}

pub(super) fn stated(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

/// polyglossia's `[variant=swiss]{german}` or `[variant=british]{english}` as one name.
pub(super) fn with_variant(options: &str, name: &str) -> Option<String> {
    let mut variants = value_of(options, "variant")
        .into_iter()
        .flat_map(|variant| [format!("{variant}{name}"), variant.to_owned()]);
    variants.find(|variant| Language::by_name(variant).is_some()).or_else(|| stated(name))
}
