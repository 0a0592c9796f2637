//! Reads a preamble without running TeX: babel writes nothing to the .aux for some languages, and `inputenc` never does.

use std::path::PathBuf;

use memchr::memmem;

use super::commands::{Commands, pairs, value_of, without_comments};
use super::sources::MainSource;
use super::statements::{Statements, non_empty, with_variant};
use crate::lang::Language;
use crate::source::Content;
use crate::source::encoding::without_mark;

/// TeX itself gives up at about this many open files.
const MOST_OPEN_FILES: usize = 15;

/// The classes and packages that set a document up for a language. Those that only supply its fonts, such as
/// xeCJK, are not here, since an English paper loads them to print a name.
const IMPLIED: [(&str, &str); 5] = [
    ("chinese", "ctexart ctexrep ctexbook ctexbeamer"),
    ("german", "german ngerman"),
    ("greek", "xgreek"),
    (
        "japanese",
        "jlreq jarticle jreport jbook jsarticle jsreport jsbook \
         ltjarticle ltjsarticle ltjsreport ltjsbook bxjsarticle bxjsreport bxjsbook",
    ),
    ("polish", "polski mwart mwrep mwbk"),
];

/// The language that a class or a package of this name is made for.
pub(super) fn implied_language(name: &str) -> Option<&'static str> {
    IMPLIED.iter().find(|row| row.1.split(' ').any(|known| known == name)).map(|row| row.0)
}

#[derive(Default)]
pub(super) struct Preamble {
    /// Whether it has a `\documentclass`, which a chapter lacks.
    pub(super) has_class: bool,
    pub(super) packages: Vec<String>,
    /// Each option given to `inputenc`.
    pub(super) input_encodings: Vec<String>,
    /// Whether it uses `\inputencoding`, perhaps in a class or a package beside the document.
    pub(super) changes_encoding: bool,
    pub(super) uses_t1: bool,
    statements: Statements,
    /// The `language` key of `\DocumentMetadata`, which babel takes for the main language.
    metadata_language: Option<String>,
    /// The last language among babel's options, which is the main one unless another is declared so.
    babel_language: Option<String>,
    /// The last language among the class's options, which babel reads before its own options.
    class_language: Option<String>,
    /// The language of a class or package that is made for one language, and takes the place of babel.
    implied_language: Option<String>,
}

impl Preamble {
    /// Adds the files that it reads to `files`.
    pub(super) fn read(source: &MainSource, files: &mut Vec<PathBuf>) -> Self {
        let mut reader = PreambleReader { source, files, ended: false, found: Preamble::default() };
        reader.read_file(source.path.clone(), 0);
        reader.found
    }

    pub(super) fn into_statements(self) -> Statements {
        let others =
            [self.metadata_language, self.babel_language, self.class_language, self.implied_language];
        self.statements.or(Statements::with_language(others.into_iter().flatten().next()))
    }
}

struct PreambleReader<'a> {
    source: &'a MainSource,
    files: &'a mut Vec<PathBuf>,
    /// Whether `\begin{document}` has been reached.
    ended: bool,
    found: Preamble,
}

impl PreambleReader<'_> {
    fn read_file(&mut self, path: PathBuf, depth: usize) {
        if depth > MOST_OPEN_FILES || self.files.contains(&path) {
            return;
        }
        let Ok(content) = Content::read(&path) else { return };
        let (content, _) = without_mark(content);
        // A publisher's class beside the document is long, so it is parsed only if it mentions one of the topics.
        let is_package = path.extension().is_some_and(|extension| extension == "sty" || extension == "cls");
        self.files.push(path);
        let topics =
            ["babel", "polyglossia", "inputenc", "InputEncoding", "selinput", "CJK", "fontenc", "polybib"];
        if !is_package || topics.iter().any(|topic| memmem::find(&content, topic.as_bytes()).is_some()) {
            self.read_text(&without_comments(&String::from_utf8_lossy(up_to_body(&content))), depth);
        }
    }

    fn read_text(&mut self, text: &str, depth: usize) {
        let mut commands = Commands::new(text);
        while let Some(name) = commands.next_name().filter(|_| !self.ended) {
            match name {
                "documentclass" | "documentstyle" => {
                    self.load_class(commands.options(), commands.argument(), depth)
                }
                "usepackage" | "RequirePackage" => {
                    self.load_packages(commands.options(), commands.argument(), depth)
                }
                "PassOptionsToPackage" => self.take_options(commands.argument(), commands.argument()),
                "input" => self.input(commands.file_name(), "tex", depth),
                "setmainlanguage" | "setdefaultlanguage" => {
                    self.found.statements.main_language =
                        with_variant(commands.options(), commands.argument());
                }
                "babelprovide" => self.provide(commands.options(), commands.argument()),
                "DocumentMetadata" => {
                    let keys = commands.argument();
                    self.found.metadata_language = value_of(keys, "language").and_then(non_empty);
                    self.found.class_language = value_of(keys, "lang").and_then(non_empty);
                }
                "inputencoding" | "UseRawInputEncoding" => self.found.changes_encoding = true,
                "begin" => self.ended = commands.argument() == "document",
                "endinput" => break,
                // In `\let\ifdraft\iffalse`, the `\iffalse` must not be run.
                "let" => drop((commands.next_name(), commands.next_name())),
                "iffalse" => commands.skip_false_branch(),
                "newcommand" | "renewcommand" | "providecommand" | "def" | "gdef" => {
                    commands.skip_definition()
                }
                "DeclareOption" => drop((commands.argument(), commands.argument())),
                _ => {}
            }
        }
    }

    fn input(&mut self, name: &str, extension: &str, depth: usize) {
        if let Some(path) = self.source.resolve(name, extension) {
            self.read_file(path, depth + 1);
        }
    }

    fn load_class(&mut self, options: &str, class: &str, depth: usize) {
        self.found.has_class = true;
        self.imply_language(class);
        self.found.class_language = value_of(options, "main")
            .or(last_language(options))
            .and_then(non_empty)
            .or(self.found.class_language.take());
        self.input(class, "cls", depth);
    }

    fn load_packages(&mut self, options: &str, packages: &str, depth: usize) {
        for (package, _) in pairs(packages) {
            self.take_options(options, package);
            self.imply_language(package);
            self.found.packages.push(package.to_owned());
            if package != "polybib" {
                self.input(package, "sty", depth);
            }
        }
    }

    fn imply_language(&mut self, name: &str) {
        if let Some(language) = implied_language(name) {
            self.found.implied_language = non_empty(language);
        }
    }

    fn take_options(&mut self, options: &str, package: &str) {
        let statements = &mut self.found.statements;
        let update = |field: &mut Option<String>, value: Option<&str>| {
            *field = value.and_then(non_empty).or(field.take())
        };
        match package {
            "babel" => {
                update(&mut statements.main_language, value_of(options, "main"));
                update(&mut self.found.babel_language, last_language(options));
            }
            "polybib" => {
                update(&mut statements.chosen_language, value_of(options, "language"));
                update(&mut statements.mode, value_of(options, "mode"));
            }
            "inputenc" | "inputenx" | "luainputenc" => {
                let names = pairs(options).map(|(name, _)| name).filter(|&name| name != "math");
                self.found.input_encodings.extend(names.map(str::to_owned));
            }
            "fontenc" => self.found.uses_t1 = pairs(options).last().is_some_and(|(name, _)| name == "T1"),
            _ => {}
        }
    }

    fn provide(&mut self, options: &str, name: &str) {
        if value_of(options, "main").is_some() {
            // The name may be the author's own, or lack the script or region. The imported tag then says more.
            let says_more = |tag: &&str| {
                Language::by_name(name)
                    .is_none_or(|named| Language::find(tag).and_then(Language::parent) == Some(named))
            };
            let imported = value_of(options, "import").filter(says_more);
            self.found.statements.main_language = imported.and_then(non_empty).or(non_empty(name));
        }
    }
}

/// The last of `options` that is a language. Only whole names count, for options such as `draft` and `man` must not be taken for prefixes or tags.
/// babel's modifiers follow a dot: `spanish.noquoting`.
fn last_language(options: &str) -> Option<&str> {
    let names =
        pairs(options).filter(|(_, value)| value.is_empty()).filter_map(|(name, _)| name.split('.').next());
    names.filter(|name| Language::by_name(name).is_some()).last()
}

/// `text` up to the end of the first line that begins with `\begin{document}`, so that a book is not read through.
fn up_to_body(text: &[u8]) -> &[u8] {
    const START: &[u8] = b"\n\\begin{document}";
    &text[..memmem::find(text, START).map_or(text.len(), |at| at + START.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn preamble(text: &str) -> Preamble {
        let source = &MainSource::find("Cargo.toml".as_ref(), &[env!("CARGO_MANIFEST_DIR").into()]).unwrap();
        let mut reader =
            PreambleReader { source, files: &mut Vec::new(), ended: false, found: Preamble::default() };
        reader.read_text(&without_comments(text), 0);
        reader.found
    }

    #[test]
    fn the_main_language_is_babels() {
        let cases = [
            (r"\usepackage[english,magyar]{babel}", Some("magyar")),
            (
                "% \\usepackage[french]{babel}\n\\usepackage[%\n  polish,% french\n  shorthands=off]\n{babel}",
                Some("polish"),
            ),
            (r"\usepackage[main=czech,english]{babel}", Some("czech")),
            (r"\documentclass[a4paper,french,draft]{article}\usepackage{babel}", Some("french")),
            (
                r"\documentclass[french]{article}\usepackage[spanish.noquoting,activeacute]{babel}",
                Some("spanish"),
            ),
            (r"\DocumentMetadata{language=de-CH}\usepackage[french]{babel}", Some("de-CH")),
            (r"\DocumentMetadata{language=de}\usepackage[main=french]{babel}", Some("french")),
            (r"\DocumentMetadata{lang=it}\documentclass{article}", Some("it")),
            (r"\documentclass{ctexart}", Some("chinese")),
            (r"\documentclass{article}\usepackage{xeCJK}", None),
            (r"\documentclass{mwart}\usepackage[english]{babel}", Some("english")),
            (r"\documentclass[man,doc,final]{apa7}", None),
            (r"\PassOptionsToPackage{main=dutch}{babel}\usepackage[english]{babel}", Some("dutch")),
            (
                r"\usepackage[english]{babel}\babelprovide[import, main]{greek}\babelprovide{polish}",
                Some("greek"),
            ),
            (r"\babelprovide[import=de-AT,main]{mine}", Some("de-AT")),
            (r"\setmainlanguage[variant=british]{english}\setotherlanguage{french}", Some("britishenglish")),
            (r"\setmainlanguage[variant=ijekavian,script=Cyrillic]{serbian}", Some("serbian-Cyrillic")),
            (r"\setmainlanguage[variant=traditional]{chinese}", Some("chinese-traditional")),
            (r"\setmainlanguage[script=blackletter]{german}", Some("german")),
            (r"\babelprovide[import=sr-Cyrl,main]{serbian}", Some("sr-Cyrl")),
            (
                r"\iffalse\ifx ab\fi\usepackage[french]{babel}\else\usepackage[danish]{babel}\fi",
                Some("danish"),
            ),
            (r"\newcommand{\x}[1]{\usepackage[french]{babel}}\def\y#1{\setmainlanguage{french}}", None),
            (r"50\% \usepackage[finnish]{babel}\begin {document}\usepackage[french]{babel}", Some("finnish")),
        ];
        for (text, expected) in cases {
            assert_eq!(preamble(text).into_statements().main_language.as_deref(), expected, "{text}");
        }
    }

    #[test]
    fn options_of_inputenc_and_of_the_package() {
        let found = preamble(
            r"\usepackage[utf8,latin2]{inputenc}\usepackage[mode = {reference}, language=sv]{polybib}",
        );
        assert_eq!(found.input_encodings, ["utf8", "latin2"]);
        let found = found.into_statements();
        assert_eq!(
            (found.mode.as_deref(), found.chosen_language.as_deref()),
            (Some("reference"), Some("sv"))
        );
    }
}
