//! The definitions that let a .bbl compile whatever packages its document loads. Each is written only if the
//! entries need it.

use std::collections::BTreeSet;
use std::mem;

use super::stand_ins::{StandIn, is_always_known, stand_in};
use crate::lang::{Language, Script};

/// Commands of packages that entries use, each with a definition for documents without the package.
const PACKAGE_COMMANDS: &[(&str, &str)] = &[
    ("\\url", include_str!("url.tex")),
    (
        "\\href",
        "\\providecommand{\\href}{\\begingroup\\@makeother\\%\\@makeother\\#\\polybib@href}\n\\def\\polybib@href#1{\\endgroup}\n",
    ),
    ("\\natexlab", "\\providecommand{\\natexlab}[1]{#1}\n"),
    ("\\citet", "\\providecommand{\\citet}[1]{\\detokenize{#1}}\n"),
    ("\\enquote", "\\providecommand{\\enquote}[1]{``#1''}\n"),
    ("\\noopsort", "\\providecommand{\\noopsort}[1]{}\n"),
];

const LINK: &str =
    "\\ifcsname hyper@linkurl\\endcsname\\let\\polybiblink\\href\\else\\let\\polybiblink\\@secondoftwo\\fi\n";

pub(super) struct Needs {
    document: Language,
    languages: Vec<Language>,
    has_link: bool,
    /// Whether a label, which LaTeX also sets where it is cited, has a character that may be missing.
    has_rare_label: bool,
}

impl Needs {
    pub(super) fn new(document: Language) -> Self {
        Needs { document, languages: Vec::new(), has_link: false, has_rare_label: false }
    }

    pub(super) fn is_foreign(&self, language: Language) -> bool {
        language != self.document
    }

    pub(super) fn note_language(&mut self, language: Language) {
        if !self.languages.contains(&language) {
            self.languages.push(language);
        }
    }

    pub(super) fn note_link(&mut self) {
        self.has_link = true;
    }

    pub(super) fn note_label(&mut self, label: &str) {
        self.has_rare_label |= !label.chars().all(is_always_known);
    }

    /// All that the entries in `body` need.
    pub(super) fn take_prologue(&mut self, body: &str) -> String {
        let mut prologue = self.characters(body);
        if self.document.script() == Script::Greek
            || self.languages.iter().any(|it| it.script() == Script::Greek)
        {
            prologue += include_str!("greek.tex");
        }
        for (command, definition) in PACKAGE_COMMANDS {
            if memchr::memmem::find(body.as_bytes(), command.as_bytes()).is_some() {
                prologue += definition;
            }
        }
        with_at_as_letter(prologue + &self.take_macros())
    }

    /// The macros that neutral elements outside a `bibliography` were written with.
    pub(super) fn take_own_macros(&mut self) -> String {
        with_at_as_letter(self.take_macros())
    }

    fn take_macros(&mut self) -> String {
        let mut macros = String::from(if mem::take(&mut self.has_link) { LINK } else { "" });
        if !self.languages.is_empty() {
            macros += include_str!("language.tex");
        }
        for language in self.languages.drain(..) {
            // Czech and Slovak make the hyphen an active character.
            let names = language.latex_names().join(",").replace('-', "\\string-");
            macros += &format!("\\polybib@find{{{}}}{{{names}}}\n", language.name());
        }
        macros
    }

    fn characters(&mut self, body: &str) -> String {
        let is_rare = |character: &char| !character.is_ascii() && !is_always_known(*character);
        let rare: BTreeSet<char> =
            if body.is_ascii() { BTreeSet::new() } else { body.chars().filter(is_rare).collect() };
        if rare.is_empty() {
            return String::new();
        }
        let mut definitions = String::from(include_str!("characters.tex"));
        for character in rare {
            if let Some(StandIn { encoding, tex }) = stand_in(character) {
                definitions += &format!("\\polybib@char{{{character}}}{{{encoding}}}{{{tex}}}%\n");
            }
        }
        if !mem::take(&mut self.has_rare_label) {
            return definitions;
        }
        format!(
            "\\edef\\polybib@characters{{\\unexpanded{{%\n{definitions}}}}}\n{}",
            include_str!("labels.tex")
        )
    }
}

fn with_at_as_letter(definitions: String) -> String {
    if definitions.contains('@') {
        format!("\\makeatletter\n{definitions}\\makeatother\n")
    } else {
        definitions
    }
}
