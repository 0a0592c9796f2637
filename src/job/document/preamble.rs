//! Reads a preamble without running TeX: babel writes nothing to the .aux for some languages, and `inputenc` never does.

use std::path::{Path, PathBuf};

use memchr::memmem;

use super::commands::{Commands, pairs, value_of, without_comments};
use super::statements::{Statements, stated, with_variant};
use crate::diagnostic::Content;
use crate::encoding::{Encoding, without_mark};
use crate::lang::Language;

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

/// What the preamble of `source` states; None if it is a chapter, which has none. Adds the files read to `files`.
pub(super) fn read(source: &Path, files: &mut Vec<PathBuf>) -> Option<Statements> {
    let folder = source.parent()?.to_owned();
    let mut preamble = Preamble { folder, ..Preamble::default() };
    preamble.read_file(source.to_owned(), 0);
    files.append(&mut preamble.files);
    preamble.has_class.then(|| preamble.finish())
}

#[derive(Default)]
struct Preamble {
    folder: PathBuf,
    files: Vec<PathBuf>,
    has_class: bool,
    ended: bool,
    statements: Statements,
    /// The last language among babel's options, which is the main one unless another is declared so.
    babel_language: Option<String>,
    /// The same among the class's options, which babel sees before its own.
    class_language: Option<String>,
    /// That of a class or package which is made for one language, and takes the place of babel.
    implied_language: Option<String>,
}

impl Preamble {
    fn finish(mut self) -> Statements {
        let declared = self.statements.main_language.take();
        Statements {
            main_language: declared.or(self.babel_language).or(self.class_language).or(self.implied_language),
            ..self.statements
        }
    }

    fn read_file(&mut self, path: PathBuf, depth: usize) {
        if depth > MOST_OPEN_FILES || self.files.contains(&path) || !path.is_file() {
            return;
        }
        let Ok(content) = Content::read(&path) else { return };
        let (content, _) = without_mark(content);
        // A publisher's class beside the document is long, and seldom has a say.
        let is_package = path.extension().is_some_and(|extension| extension == "sty" || extension == "cls");
        self.files.push(path);
        let topics = ["babel", "polyglossia", "inputenc", "polybib"];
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
                    self.statements.main_language = with_variant(commands.options(), commands.argument());
                }
                "babelprovide" => self.provide(commands.options(), commands.argument()),
                "DocumentMetadata" => {
                    self.class_language = value_of(commands.argument(), "lang").and_then(stated)
                }
                "inputencoding" => self.take_options(commands.argument(), "inputenc"),
                "begin" => self.ended = commands.argument() == "document",
                "endinput" => break,
                // Here `\iffalse` is only given another name.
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
        let name = name.trim_matches('"');
        let completed = self.folder.join(format!("{name}.{extension}"));
        let as_typed = extension == "tex" && !completed.is_file();
        self.read_file(if as_typed { self.folder.join(name) } else { completed }, depth + 1);
    }

    fn load_class(&mut self, options: &str, class: &str, depth: usize) {
        self.has_class = true;
        self.imply_language(class);
        self.class_language = value_of(options, "main")
            .or(last_language(options))
            .and_then(stated)
            .or(self.class_language.take());
        self.input(class, "cls", depth);
    }

    fn load_packages(&mut self, options: &str, packages: &str, depth: usize) {
        for (package, _) in pairs(packages) {
            self.take_options(options, package);
            self.imply_language(package);
            if package != "polybib" {
                self.input(package, "sty", depth);
            }
        }
    }

    fn imply_language(&mut self, name: &str) {
        if let Some((language, _)) = IMPLIED.iter().find(|row| row.1.split(' ').any(|known| known == name)) {
            self.implied_language = stated(language);
        }
    }

    fn take_options(&mut self, options: &str, package: &str) {
        let statements = &mut self.statements;
        let update = |field: &mut Option<String>, value: Option<&str>| {
            *field = value.and_then(stated).or(field.take())
        };
        match package {
            "babel" => {
                update(&mut statements.main_language, value_of(options, "main"));
                update(&mut self.babel_language, last_language(options));
            }
            "polybib" => {
                update(&mut statements.chosen_language, value_of(options, "language"));
                update(&mut statements.mode, value_of(options, "mode"));
            }
            "inputenc" | "inputenx" | "luainputenc" => {
                let last =
                    pairs(options).map(|(name, _)| name).filter(|name| !name.contains(['\\', '#'])).last();
                statements.encoding = last.map(Encoding::of_inputenc).or(statements.encoding);
            }
            _ => {}
        }
    }

    fn provide(&mut self, options: &str, name: &str) {
        if value_of(options, "main").is_some() {
            // The name is the author's choice; the imported tag then says which language it is.
            let imported = value_of(options, "import").filter(|_| Language::by_name(name).is_none());
            self.statements.main_language = imported.and_then(stated).or(stated(name));
        }
    }
}

/// Only whole names count, for options such as `draft` and `man` must not be taken for prefixes or tags.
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

    fn statements(text: &str) -> Statements {
        let mut preamble = Preamble { folder: "no such folder".into(), ..Preamble::default() };
        preamble.read_text(&without_comments(text), 0);
        preamble.finish()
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
            (
                r"\iffalse\ifx ab\fi\usepackage[french]{babel}\else\usepackage[danish]{babel}\fi",
                Some("danish"),
            ),
            (r"\newcommand{\x}[1]{\usepackage[french]{babel}}\def\y#1{\setmainlanguage{french}}", None),
            (r"50\% \usepackage[finnish]{babel}\begin {document}\usepackage[french]{babel}", Some("finnish")),
        ];
        for (text, expected) in cases {
            assert_eq!(statements(text).main_language.as_deref(), expected, "{text}");
        }
    }

    #[test]
    fn options_of_inputenc_and_of_the_package() {
        let found = statements(
            r"\usepackage[utf8,latin2]{inputenc}\usepackage[mode = {reference}, language=sv]{polybib}",
        );
        assert_eq!(found.encoding, Encoding::find("iso-8859-2"));
        assert_eq!(
            (found.mode.as_deref(), found.chosen_language.as_deref()),
            (Some("reference"), Some("sv"))
        );
    }
}
