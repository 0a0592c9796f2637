//! The definitions that let a .bbl compile whatever packages its document loads. Each is written only if the
//! entries need it.
//!
//! The .tex files are read after babel has made `=`, `<`, `>`, `-`, `:` or `!` a command for some language, so they
//! compare and assign without these signs.

use std::collections::BTreeSet;
use std::mem;

use memchr::memmem;

use super::stand_ins::{StandIn, is_always_known, is_same_in_t1, letter_put, stand_in};
use crate::lang::Language;
use crate::render::format::RenderSettings;
use crate::render::writing::{Writing, beyond_ascii};
use crate::source::encoding::Encoding;

/// How the names of polybib's own commands begin.
const OWN_PREFIX: &str = "\\polybib";

/// Commands of packages that entries use, each with a definition for documents without the package.
const PACKAGE_COMMANDS: &[(&str, &str)] = &[
    ("\\url", include_str!("url.tex")),
    (
        "\\href",
        "\\providecommand{\\href}{\\begingroup\\@makeother\\%\\@makeother\\#\\polybib@href}\n\\gdef\\polybib@href#1{\\endgroup}\n",
    ),
    ("\\polybibheading", include_str!("heading.tex")),
    ("\\natexlab", "\\providecommand{\\natexlab}[1]{#1}\n"),
    ("\\citet", "\\providecommand{\\citet}[1]{\\detokenize{#1}}\n"),
    ("\\enquote", "\\providecommand{\\enquote}[1]{``#1''}\n"),
    ("\\noopsort", "\\providecommand{\\noopsort}[1]{}\n"),
];

/// The macros that stand-ins use, each with the file that defines it.
const STAND_IN_MACROS: [(&[&str], &str); 2] = [
    (&["\\polybib@cyrillic"], include_str!("cyrillic.tex")),
    (&["\\polybib@over", "\\polybib@horn"], include_str!("marks.tex")),
];

const LINK: &str = "\\ifcsname hyper@linkurl\\endcsname\\global\\let\\polybiblink\\href\\else\\global\\let\\polybiblink\\@secondoftwo\\fi\n";

/// Without the url package, bibentry defines a `\url` that cannot take `_`, `&` or `%`.
const NO_NAIVE_URL: &str =
    "\\def\\polybib@name#1{\\texttt{#1}}\\ifx\\url\\polybib@name\\let\\url\\relax\\fi\n";

/// backref and bibentry read a whole entry as an argument, before `\url` can make `%` and `#` harmless.
const ENTRY_AS_ARGUMENT: &str = "\\ifcsname BR@bibitem\\endcsname\\@makeother\\%\\@makeother\\#\\fi\n";

/// Turkish babel makes commands of these signs, and natbib then cannot read a key that has one.
const TURKISH_SIGNS: &str = "\\@makeother\\:\\@makeother\\!\\@makeother\\=\n";

/// Takes note of what the entries use, and then writes the definitions for it.
pub(super) struct Prologue {
    document: Language,
    encoding: Encoding,
    /// Whether XeLaTeX or LuaLaTeX sets the document in fonts of 256 characters.
    has_small_fonts: bool,
    languages: Vec<Language>,
    has_link: bool,
    /// Whether a label, which LaTeX also sets where it is cited, needs any of the definitions.
    serves_labels: bool,
}

impl Prologue {
    pub(super) fn new(settings: &RenderSettings) -> Self {
        Prologue {
            document: settings.language,
            encoding: settings.encoding,
            has_small_fonts: settings.fonts.are_small_for_engine,
            languages: Vec::new(),
            has_link: false,
            serves_labels: false,
        }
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
        self.serves_labels |= label.contains(OWN_PREFIX) || beyond_ascii(label).any(|it| self.may_lack(it));
    }

    fn may_lack(&self, character: char) -> bool {
        !is_always_known(character)
            || Writing::of_language(self.document) == Writing::GREEK
            || (self.has_small_fonts && !is_same_in_t1(character))
    }

    /// All the definitions that the entries in `body` need.
    pub(super) fn take_all(&mut self, body: &str) -> String {
        // One search finds all the uses of polybib's own commands, which are few.
        let own_commands: Vec<_> =
            memmem::find_iter(body.as_bytes(), OWN_PREFIX).map(|at| &body[at..]).collect();
        let uses = |command: &str| {
            if command.starts_with(OWN_PREFIX) {
                own_commands.iter().any(|source| source.starts_with(command))
            } else {
                occurs_in(body, command)
            }
        };
        let characters = self.characters(body, own_commands.iter().copied().filter_map(letter_put));
        let shared = self.take_languages(uses("\\polybibsemicolon") || uses("\\polybibnumber")) + &characters;
        let mut prologue = String::new();
        // bibentry reads the list in a group, and sets its entries after that has ended.
        let lasting = |definitions| {
            format!("\\ifdefined\\bibentry\\globaldefs\\@ne\\fi\n{definitions}\\globaldefs\\z@\n")
        };
        if mem::take(&mut self.serves_labels) {
            prologue += &format!("\\edef\\polybib@shared{{\\unexpanded{{%\n{shared}}}}}\n");
            prologue += &lasting("\\polybib@shared\n");
            prologue += include_str!("labels.tex");
        } else if !shared.is_empty() {
            prologue += &lasting(&shared);
        }
        for (command, definition) in PACKAGE_COMMANDS.iter().filter(|row| uses(row.0)) {
            prologue += if *command == "\\url" { NO_NAIVE_URL } else { "" };
            prologue += definition;
            prologue += &format!("\\ifdefined\\bibentry\\global\\let{command}{command}\\fi\n");
        }
        prologue += if mem::take(&mut self.has_link) { LINK } else { "" };
        prologue += if characters.is_empty() { "" } else { "\\polybib@catcodes\n" };
        prologue += if has_bare_sign(body) { ENTRY_AS_ARGUMENT } else { "" };
        prologue += if self.document.tag() == "tr" { TURKISH_SIGNS } else { "" };
        with_at_as_letter(prologue)
    }

    /// The definitions that neutral elements outside any `bibliography` need.
    pub(super) fn take_own_macros(&mut self, body: &str) -> String {
        let link = if mem::take(&mut self.has_link) { LINK } else { "" };
        let needs_scripts = |it: &str| !body.contains("\\def\\polybibsemicolon") && body.contains(it);
        let in_own_script = Writing::of_language(self.document) != Writing::LATIN
            && ["\\polybibsemicolon", "\\polybibnumber"].into_iter().any(needs_scripts);
        let lacks_heading = occurs_in(body, "\\polybibheading{") && !body.contains("{\\polybibheading}");
        let heading =
            if lacks_heading { "\\providecommand{\\polybibheading}[1]{\\section*{#1}}\n" } else { "" };
        with_at_as_letter(self.take_languages(in_own_script) + link + heading)
    }

    /// The switches of language. `in_own_script` says that text in the document's script has used macros too.
    fn take_languages(&mut self, in_own_script: bool) -> String {
        if self.languages.is_empty() && !in_own_script {
            return String::new();
        }
        let writings = || self.languages.iter().chain([&self.document]).map(|&it| Writing::of_language(it));
        let has_scripts = writings().any(|writing| writing != Writing::LATIN);
        let has_directions = writings().any(Writing::is_right_to_left);
        // Fonts for other scripts have few accented Latin letters, if any.
        let trusts_font = [Writing::LATIN, Writing::CYRILLIC].contains(&Writing::of_language(self.document));
        let mut macros = String::from(include_str!("language.tex"));
        macros += if has_scripts { include_str!("scripts.tex") } else { "" };
        macros += if has_directions { include_str!("directions.tex") } else { "" };
        for language in self.languages.drain(..) {
            let (name, writing) = (language.name(), Writing::of_language(language));
            // Czech and Slovak make the hyphen an active character.
            let names = names_to_try(language).join(",").replace('-', "\\string-");
            macros += &format!("\\polybib@find{{{name}}}{{{names}}}%\n");
            if has_scripts {
                let sample = writing.sample();
                let encoding = stand_in(sample).filter(|_| !sample.is_ascii()).map_or("", |it| it.encoding);
                let font = match writing {
                    Writing::LATIN if trusts_font => "\\polybib@latin{}".into(),
                    Writing::LATIN => "\\polybib@latin\\polybib@main".into(),
                    _ => format!("\\polybib@unless{{{}}}\\polybib@main", u32::from(sample)),
                };
                let direction = match (has_directions, writing.is_right_to_left()) {
                    (false, _) => "",
                    (true, false) => "\\polybib@direct L",
                    (true, true) => "\\polybib@direct R",
                };
                macros += &format!("\\polybib@script{{{name}}}{{{encoding}}}{{{font}{direction}}}%\n");
            }
        }
        macros
    }

    /// The stand-ins for the characters in `body`, and for the letters that were `put` there by their numbers.
    fn characters(&self, body: &str, put: impl Iterator<Item = char>) -> String {
        let mut doubtful: BTreeSet<char> = beyond_ascii(body).filter(|&it| self.may_lack(it)).collect();
        doubtful.retain(|&character| self.encoding.has(character));
        doubtful.extend(put);
        if doubtful.is_empty() {
            return String::new();
        }
        let each: String = doubtful.into_iter().filter_map(|character| self.definition(character)).collect();
        let mut definitions = String::from(include_str!("characters.tex"));
        for (macros, file) in STAND_IN_MACROS {
            definitions += if macros.iter().any(|name| each.contains(name)) { file } else { "" };
        }
        definitions +=
            if self.encoding.is_utf8() { include_str!("utf8.tex") } else { include_str!("legacy.tex") };
        definitions + &each
    }

    fn definition(&self, character: char) -> Option<String> {
        let StandIn { encoding, command, tex } = stand_in(character)?;
        let arguments = format!("{{{encoding}}}{{{command}}}{{{tex}}}%\n");
        Some(if self.encoding.has(character) {
            format!("\\polybib@char{{{character}}}{arguments}")
        } else {
            format!("\\polybib@letter{{{}}}{arguments}", u32::from(character))
        })
    }
}

/// The names under which a document may have loaded `language`. For a script other than Latin, the font matters more
/// than hyphenation, so the other languages of that script follow.
fn names_to_try(language: Language) -> Vec<&'static str> {
    let (mut names, writing) = (language.latex_names(), Writing::of_language(language));
    if writing != Writing::LATIN {
        let others = writing.languages().filter(|other| other.root() != language.root());
        names.extend(others.map(Language::name));
    }
    names
}

/// As `contains`, but several times quicker on a whole bibliography.
fn occurs_in(body: &str, command: &str) -> bool {
    memmem::find(body.as_bytes(), command.as_bytes()).is_some()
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
