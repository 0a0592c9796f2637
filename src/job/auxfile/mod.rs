//! Reads JOB.aux and the files that it includes: the citations, the databases, the style and the language.

mod commands;
mod line;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ahash::{AHashMap, AHashSet};
use line::Lines;

use super::document::AuxStatements;
use crate::diagnostic::{Code, Diagnostic, Level, Place, Report};
use crate::source::Source;

/// The files that an .aux file names. They are looked for at once, because BibTeX's log says so in that order.
pub(super) trait Surroundings {
    type Style;

    fn open_aux(&mut self, name: &Path) -> Option<Source>;
    fn find_database(&mut self, name: &Path) -> Option<PathBuf>;
    /// The style's name for the log, and the style.
    fn find_style(&mut self, name: &Path) -> Option<(String, Self::Style)>;
    /// Styles that exist, for "did you mean".
    fn style_names(&self) -> Vec<&'static str>;
}

/// A key as the .aux file has it, or `*`.
pub(super) struct Citation {
    source: Arc<Source>,
    span: Range<usize>,
}

impl Citation {
    pub(super) fn key(&self) -> &[u8] {
        &self.source.bytes()[self.span.clone()]
    }

    pub(super) fn place(&self) -> Place {
        self.source.place(self.span.clone())
    }
}

pub(super) struct Aux<Style> {
    /// Each once, in the order of first use.
    pub(super) citations: Vec<Citation>,
    /// The name of each as the log gives it, and where it was found.
    pub(super) databases: Vec<(String, PathBuf)>,
    pub(super) style: Option<Style>,
    pub(super) statements: AuxStatements,
}

impl<Style> Aux<Style> {
    /// What a document that cites every entry of `databases` would have written.
    pub(super) fn whole(databases: Vec<(String, PathBuf)>, style: Style) -> Self {
        let all = Citation { source: Arc::new(Source::new("", "*")), span: 0..1 };
        Aux { citations: vec![all], databases, style: Some(style), statements: AuxStatements::default() }
    }
}

struct Reader<'a, S: Surroundings> {
    surroundings: &'a mut S,
    report: &'a mut Report,
    classic: bool,
    aux: Aux<S::Style>,
    /// The files being read, the innermost last.
    open: Vec<Lines>,
    aux_names: AHashSet<Vec<u8>>,
    /// From each key in lower case to its place in `aux.citations`.
    cited: AHashMap<Vec<u8>, usize>,
    saw_citation: bool,
    /// The first `\bibdata` and `\bibstyle`: the line, and its place.
    bibdata: Option<(Vec<u8>, Place)>,
    bibstyle: Option<(Vec<u8>, Place)>,
    style_is_given: bool,
}

/// With a `style` from the command line, `\bibstyle` is neither needed nor heeded.
pub(super) fn read<S: Surroundings>(
    top: Source,
    style: Option<S::Style>,
    classic: bool,
    surroundings: &mut S,
    report: &mut Report,
) -> Aux<S::Style> {
    let name = top.name().to_owned();
    let mut reader = Reader {
        surroundings,
        report,
        classic,
        style_is_given: style.is_some(),
        aux: Aux {
            citations: Vec::new(),
            databases: Vec::new(),
            style,
            statements: AuxStatements::default(),
        },
        open: vec![Lines::new(top)],
        aux_names: AHashSet::from([name.clone().into_bytes()]),
        cited: AHashMap::new(),
        saw_citation: false,
        bibdata: None,
        bibstyle: None,
    };
    if reader.read_lines() {
        reader.report_what_is_missing(&name);
    }
    reader.aux
}

impl<S: Surroundings> Reader<'_, S> {
    /// False after a fatal error.
    fn read_lines(&mut self) -> bool {
        while let Some(lines) = self.open.last_mut() {
            let source = Arc::clone(&lines.source);
            let Some(line) = lines.next(&source) else {
                self.open.pop();
                continue;
            };
            if let Err(fault) = self.command(&line) {
                let fatal = fault.level() == Level::Fatal;
                self.report.push(fault);
                if fatal {
                    return false;
                }
            }
        }
        true
    }

    fn report_what_is_missing(&mut self, name: &str) {
        let mut missing = |fault: Diagnostic, what: &str| {
            self.report.push(fault.with_log(format!("I found no {what}---while reading file {name}\n")));
        };
        if self.aux.citations.is_empty() {
            let fault = Diagnostic::error(Code::AuxNoCitations, format!("{name} cites nothing"));
            let fault =
                fault.with_hint("put \\cite{KEY} or \\nocite{*} in the document, and run LaTeX again");
            missing(fault, if self.saw_citation { "cite keys" } else { "\\citation commands" });
        }
        if self.aux.databases.is_empty() {
            let fault =
                Diagnostic::error(Code::AuxNoDatabase, format!("{name} names no database that can be read"));
            let hint = "put \\bibliography{NAME} in the document, or give biblatex the option backend=bibtex";
            match self.bibdata {
                Some(_) => missing(fault, "database files"),
                None => missing(fault.with_hint(hint), "\\bibdata command"),
            }
        }
        if self.aux.style.is_none() {
            let fault =
                Diagnostic::error(Code::AuxNoStyle, format!("{name} names no style that can be read"));
            let hint = "put \\bibliographystyle{NAME} in the document";
            match self.bibstyle {
                Some(_) => missing(fault, "style file"),
                None => missing(fault.with_hint(hint), "\\bibstyle command"),
            }
        }
    }
}
