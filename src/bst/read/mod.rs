//! Reads a .bst file. It reports what BibTeX reports, and goes on where BibTeX does.

mod body;
mod commands;
mod positions;
mod scanner;

use ahash::AHashSet;
use scanner::Scanner;

use super::builtin::{Builtin, IS_KANJI_STR};
use super::style::{Meaning, Name, Step, Style, Symbol};
use super::value::Text;
use crate::bib::LogLines;
use crate::diagnostic::{Diagnostic, Source, bibtex_excerpt};
use crate::limits::Limits;

struct Reader<'a> {
    style: Style<'a>,
    scanner: Scanner<'a>,
    lines: LogLines<'a>,
    limits: Limits,
    /// The command being read, in lower case.
    command: &'static str,
    saw_entry: bool,
    saw_read: bool,
    default_type: Option<Symbol>,
    macro_names: AHashSet<Vec<u8>>,
    blocks: u32,
    /// Whether a fault at the end of the file has been reported, after which BibTeX has no line to show.
    has_ended: bool,
    /// Whether `is.kanji.str$` becomes a built-in function when the style uses it.
    offers_kanji: bool,
}

/// Why a command is given up.
enum Stop {
    /// BibTeX's words for the fault, and ours.
    Fault(Vec<u8>, Diagnostic),
    Refused(Diagnostic),
    /// The style defines `is.kanji.str$` after using it, so it did not mean upBibTeX's.
    OwnKanjiFunction,
}

impl<'a> Style<'a> {
    /// The error is a limit's refusal. Other faults are among the style's steps.
    pub(super) fn read(source: &'a Source, classic: bool, limits: Limits) -> Result<Self, Diagnostic> {
        if source.bytes().len() > Text::LONGEST {
            return Err(Diagnostic::fatal("bst-too-large", format!("{} has 512 MiB or more", source.name())));
        }
        Style::read_offering(source, classic, limits, !classic)
    }

    fn read_offering(
        source: &'a Source,
        classic: bool,
        limits: Limits,
        offers_kanji: bool,
    ) -> Result<Self, Diagnostic> {
        let mut reader = Reader {
            style: Style::new(source),
            scanner: Scanner::new(source.bytes()),
            lines: LogLines::new(source, classic),
            limits,
            command: "",
            saw_entry: false,
            saw_read: false,
            default_type: None,
            macro_names: AHashSet::new(),
            blocks: 0,
            has_ended: false,
            offers_kanji,
        };
        while reader.scanner.next_token().is_some() {
            match reader.read_command() {
                Ok(()) => {}
                Err(Stop::Fault(words, fault)) => reader.give_up_command(&words, fault),
                Err(Stop::Refused(refusal)) => return Err(refusal),
                Err(Stop::OwnKanjiFunction) => return Style::read_offering(source, classic, limits, false),
            }
        }
        Ok(reader.style)
    }
}

impl Reader<'_> {
    /// The symbol for a name that the style uses.
    fn resolve(&mut self, name: &[u8]) -> Option<Symbol> {
        let known = self.style.find(name);
        if known.is_some() || !self.offers_kanji || name != IS_KANJI_STR {
            return known;
        }
        self.style.is_japanese = true;
        Some(self.style.declare(Name::Declared(IS_KANJI_STR.into()), Meaning::Builtin(Builtin::IsKanjiStr)))
    }

    fn give_up_command(&mut self, words: &[u8], fault: Diagnostic) {
        let at = self.scanner.at;
        let excerpt = if self.has_ended { bibtex_excerpt(b"", 0) } else { self.lines.excerpt(at) };
        let log = [words, b"-", &self.lines.reference(at), &excerpt].concat();
        self.has_ended = at == self.style.source.bytes().len();
        self.note(fault, log);
        self.scanner.pass_paragraph();
    }

    fn note(&mut self, fault: Diagnostic, log: Vec<u8>) {
        let (source, at) = (self.style.source, self.scanner.at);
        self.style.steps.push(Step::Fault(fault.or_at(|| source.place(at..at + 1)).with_log(log)));
    }

    /// "Did you mean", while there are few enough faults for anybody to read them.
    fn unknown_function(&self, name: &[u8]) -> Diagnostic {
        let shown = String::from_utf8_lossy(name);
        let fault = Diagnostic::error("bst-unknown-function", format!("`{shown}` is not defined"))
            .at(self.style.source.place(self.scanner.at - name.len()..self.scanner.at))
            .with_hint("a function or variable must be defined before it is used");
        let known = self.style.by_name.keys().filter_map(|name| std::str::from_utf8(name).ok());
        if self.style.steps.len() < 100 { fault.with_nearest(&shown, known) } else { fault }
    }
}

fn syntax(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("bst-syntax", message)
}
