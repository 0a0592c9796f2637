//! The definitions that let a .bbl compile whatever packages its document loads. Each is written only if the
//! entries need it.

use std::collections::BTreeSet;
use std::mem;

use super::stand_ins::{StandIn, is_always_known, letters_put, stand_in};
use crate::lang::{Language, Script};
use crate::render::format::RenderSettings;
use crate::source::encoding::Encoding;
use crate::tex;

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

/// The backref package reads a whole entry as an argument, before `\url` can make `%` and `#` harmless.
const BACK_REFERENCES: &str = "\\ifcsname BR@bibitem\\endcsname\\@makeother\\%\\@makeother\\#\\fi\n";

/// Takes note of what the entries use, and then writes the definitions for it.
pub(super) struct Prologue {
    document: Language,
    encoding: Encoding,
    languages: Vec<Language>,
    has_link: bool,
    /// Whether a label, which LaTeX also sets where it is cited, has a character that may be missing.
    has_rare_label: bool,
}

impl Prologue {
    pub(super) fn new(RenderSettings { language: document, encoding, .. }: RenderSettings) -> Self {
        Prologue { document, encoding, languages: Vec::new(), has_link: false, has_rare_label: false }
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

    /// All the definitions that the entries in `body` need.
    pub(super) fn take_all(&mut self, body: &str) -> String {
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
        prologue += &self.take_macros();
        if has_bare_sign(body) {
            prologue += BACK_REFERENCES;
        }
        with_at_as_letter(prologue)
    }

    /// The definitions that neutral elements outside any `bibliography` need.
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
        let mut rare: BTreeSet<char> = beyond_ascii(body).filter(|&it| !is_always_known(it)).collect();
        rare.retain(|&character| self.encoding.has(character));
        rare.extend(letters_put(body));
        if rare.is_empty() {
            return String::new();
        }
        let mut definitions = String::from(include_str!("characters.tex"));
        definitions +=
            if self.encoding.is_utf8() { include_str!("utf8.tex") } else { include_str!("legacy.tex") };
        definitions.extend(rare.into_iter().filter_map(|character| self.definition(character)));
        if !mem::take(&mut self.has_rare_label) {
            return definitions;
        }
        format!(
            "\\edef\\polybib@characters{{\\unexpanded{{%\n{definitions}}}}}\n{}",
            include_str!("labels.tex")
        )
    }

    fn definition(&self, character: char) -> Option<String> {
        let StandIn { encoding, tex } = stand_in(character)?;
        if self.encoding.has(character) {
            return Some(format!("\\polybib@char{{{character}}}{{{encoding}}}{{{tex}}}%\n"));
        }
        let spelling = tex::spelling(character.encode_utf8(&mut [0; 4])).filter(|_| !encoding.is_empty());
        let (number, spelling) = (u32::from(character), spelling.as_ref().unwrap_or(&tex));
        Some(format!("\\polybib@letter{{{number}}}{{{encoding}}}{{{spelling}}}{{{tex}}}%\n"))
    }
}

/// The characters of `text` that are not ASCII. Whole blocks of ASCII are skipped at once, for speed.
fn beyond_ascii(text: &str) -> impl Iterator<Item = char> {
    const BLOCK: usize = 64;
    let blocks = text.as_bytes().chunks(BLOCK).enumerate().filter(|(_, block)| !block.is_ascii());
    let part = |start: usize| &text[text.ceil_char_boundary(start)..text.ceil_char_boundary(start + BLOCK)];
    blocks.flat_map(move |(number, _)| part(number * BLOCK).chars()).filter(|it| !it.is_ascii())
}

/// Only an address can have a bare `%` or `#`, since all others have been escaped.
fn has_bare_sign(body: &str) -> bool {
    memchr::memchr2_iter(b'%', b'#', body.as_bytes()).any(|at| !body[..at].ends_with('\\'))
}

fn with_at_as_letter(definitions: String) -> String {
    if definitions.contains('@') {
        format!("\\makeatletter\n{definitions}\\makeatother\n")
    } else {
        definitions
    }
}
