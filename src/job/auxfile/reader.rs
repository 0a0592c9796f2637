//! Follows `\citation`, `\bibdata`, `\bibstyle` and `\@input`, and reports BibTeX's errors. Without `--classic` it
//! forgives the slips that leave no doubt about what was meant, such as a command repeated word for word.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use ahash::{AHashMap, AHashSet};

use super::line::{Item, Line, Lines, Spaces};
use crate::diagnostic::{Code, Diagnostic, Level, Place, Report};
use crate::job::document::AuxStatements;
use crate::job::style::FoundStyle;
use crate::source::paths::{completed, from_bytes, has_extension};
use crate::source::{Inputs, Source};

/// The size of BibTeX's stack of .aux files.
const CLASSIC_DEPTH: usize = 20;

/// A key as the .aux file has it, or `*`.
pub(in crate::job) struct Citation {
    source: Arc<Source>,
    span: Range<usize>,
}

impl Citation {
    pub(in crate::job) fn key(&self) -> &[u8] {
        &self.source.bytes()[self.span.clone()]
    }

    pub(in crate::job) fn place(&self) -> Place {
        self.source.place(self.span.clone())
    }
}

pub(in crate::job) struct Aux {
    /// Each cited key once, in the order of first use.
    pub(in crate::job) citations: Vec<Citation>,
    /// Each database's name as the log gives it, and where it was found.
    pub(in crate::job) databases: Vec<(String, PathBuf)>,
    pub(in crate::job) style: Option<FoundStyle>,
    pub(in crate::job) statements: AuxStatements,
}

struct AuxReader<'a, 'cache> {
    inputs: &'a mut Inputs<'cache>,
    report: &'a mut Report,
    classic: bool,
    aux: Aux,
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

/// Reads `top` and the files that it includes. Each file that they name is looked for at once, because BibTeX's log
/// has its messages in that order. With a `style` from the command line, `\bibstyle` is neither needed nor heeded.
pub(in crate::job) fn read(
    top: Source,
    style: Option<FoundStyle>,
    inputs: &mut Inputs,
    report: &mut Report,
) -> Aux {
    let name = top.name().to_owned();
    let mut reader = AuxReader {
        classic: inputs.is_classic(),
        inputs,
        report,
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

impl AuxReader<'_, '_> {
    /// Returns false after a fatal error.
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

    fn command(&mut self, line: &Line) -> Result<(), Diagnostic> {
        let Some(brace) = memchr::memchr(b'{', line.text) else { return Ok(()) };
        match &line.text[..brace] {
            b"\\citation" => {
                self.saw_citation = true;
                let spaces = if self.classic { Spaces::Nowhere } else { Spaces::Around };
                self.each_item(line, brace, spaces, Self::cite)
            }
            b"\\bibdata" if is_first(&mut self.bibdata, line, brace, self.classic)? => {
                let mut seen = Vec::new();
                self.each_item(line, brace, self.spaces_in_names(), |reader, line, item| {
                    reader.add_database(line, item, &mut seen)
                })
            }
            b"\\bibstyle"
                if !self.style_is_given && is_first(&mut self.bibstyle, line, brace, self.classic)? =>
            {
                self.set_style(line, &line.item(brace, b"}", self.spaces_in_names())?)
            }
            b"\\@input" => self.include(line, &line.item(brace, b"}", self.spaces_in_names())?),
            _ => {
                self.aux.statements.read_line(line.text, self.open.len() > 1);
                Ok(())
            }
        }
    }

    fn spaces_in_names(&self) -> Spaces {
        if self.classic { Spaces::Nowhere } else { Spaces::Anywhere }
    }

    fn each_item(
        &mut self,
        line: &Line,
        brace: usize,
        spaces: Spaces,
        mut take: impl FnMut(&mut Self, &Line, &Item) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let mut at = brace;
        while line.text[at] != b'}' {
            let item = line.item(at, b",}", spaces)?;
            take(self, line, &item)?;
            at = item.end;
        }
        Ok(())
    }

    fn cite(&mut self, line: &Line, item: &Item) -> Result<(), Diagnostic> {
        let key = &line.text[item.span.clone()];
        let shown = String::from_utf8_lossy(key);
        if item.span.end < item.end {
            let warning =
                Diagnostic::warning(Code::AuxSpaceAfterKey, format!("white space follows the key `{shown}`"));
            let warning = warning.with_hint("LaTeX takes it for part of the key: remove it from the \\cite");
            self.report.push(warning.at(line.place(item.span.clone())).with_key(&*shown));
        }
        let citations = &mut self.aux.citations;
        let index = *self.cited.entry(key.to_ascii_lowercase()).or_insert(citations.len());
        let Some(earlier) = citations.get(index) else {
            let span = line.start + item.span.start..line.start + item.span.end;
            citations.push(Citation { source: Arc::clone(line.source), span });
            return Ok(());
        };
        if earlier.key() != key {
            let message =
                format!("`{shown}` was cited before as `{}`", String::from_utf8_lossy(earlier.key()));
            let fault = Diagnostic::error(Code::AuxCaseMismatch, message).with_key(&*shown);
            let fault = fault
                .with_related(earlier.place(), "first cited here")
                .with_hint("LaTeX tells capitals apart: spell both alike");
            let words = [b"Case mismatch error between cite keys ", key, b" and ", earlier.key(), b"\n"];
            return Err(line.fault_in(item, fault, &words));
        }
        if key == b"*" && self.classic {
            let fault = Diagnostic::error(Code::AuxRepeatedCommand, "the whole database is cited twice");
            return Err(line.fault_in(item, fault, &[b"Multiple inclusions of entire database\n"]));
        }
        Ok(())
    }

    /// A file name as a path, without the quotes that LaTeX puts around a name with spaces.
    fn path(&self, name: &[u8]) -> PathBuf {
        let unquoted: Vec<u8> = name.iter().copied().filter(|&byte| self.classic || byte != b'"').collect();
        from_bytes(&unquoted)
    }

    fn add_database(&mut self, line: &Line, item: &Item, seen: &mut Vec<Vec<u8>>) -> Result<(), Diagnostic> {
        let typed = &line.text[item.span.clone()];
        let is_json = !self.classic && has_extension(&self.path(typed), "json");
        let logged = [typed, if is_json || typed.ends_with(b".bib") { b"" } else { b".bib" }].concat();
        let name = String::from_utf8_lossy(&logged).into_owned();
        if seen.iter().any(|other| other == typed) {
            let fault =
                Diagnostic::error(Code::AuxRepeatedFile, format!("the database {name} is named twice"));
            let words: [&[u8]; 3] = [b"This database file appears more than once: ", &logged, b"\n"];
            return if self.classic { Err(line.fault_in(item, fault, &words)) } else { Ok(()) };
        }
        seen.push(typed.to_vec());
        let file = completed(&self.path(typed), if is_json { "json" } else { "bib" }, self.classic);
        let Some(path) = self.inputs.find_database(&file) else {
            let fault =
                Diagnostic::error(Code::AuxDatabaseNotFound, format!("cannot find the database {name}"));
            let fault =
                fault.with_hint("check the name in \\bibliography, or add the file's folder to BIBINPUTS");
            return Err(line.fault_in(item, fault, &[b"I couldn't open database file ", &logged, b"\n"]));
        };
        self.aux.databases.push((name, path));
        Ok(())
    }

    fn set_style(&mut self, line: &Line, item: &Item) -> Result<(), Diagnostic> {
        let typed = &line.text[item.span.clone()];
        let Some(style) = FoundStyle::find(&self.path(typed), self.inputs) else {
            let name = String::from_utf8_lossy(typed);
            let fault = Diagnostic::error(Code::AuxStyleNotFound, format!("cannot find the style {name}"));
            let fault = fault
                .with_hint("check the name in \\bibliographystyle, or add the file's folder to BSTINPUTS");
            let fault = fault.with_nearest(&name, FoundStyle::well_known());
            return Err(line.fault_in(item, fault, &[b"I couldn't open style file ", typed, b".bst\n"]));
        };
        self.report.progress(format!("The style file: {}\n", style.name()));
        self.aux.style = Some(style);
        Ok(())
    }

    fn include(&mut self, line: &Line, item: &Item) -> Result<(), Diagnostic> {
        let typed = &line.text[item.span.clone()];
        let (name, path) = (String::from_utf8_lossy(typed), self.path(typed));
        if self.classic && self.open.len() == CLASSIC_DEPTH {
            let fault = Diagnostic::fatal(
                Code::AuxTooDeep,
                format!("BibTeX's limit is {CLASSIC_DEPTH} nested .aux files"),
            );
            let words =
                format!("{name}: Sorry---you've exceeded BibTeX's auxiliary file depth {CLASSIC_DEPTH}\n");
            return Err(fault.at(line.place(item.span.clone())).with_log(words));
        }
        if !path.as_os_str().as_encoded_bytes().ends_with(b".aux")
            && (self.classic || !has_extension(&path, "aux"))
        {
            let fault = Diagnostic::error(Code::AuxWrongExtension, format!("{name} is not an .aux file"));
            return Err(line.fault_in(item, fault, &[typed, b" has a wrong extension"]));
        }
        if !self.aux_names.insert(typed.to_vec()) {
            let again =
                |fault| Err(line.fault_in(item, fault, &[b"Already encountered file ", typed, b"\n"]));
            return self.repeated_input(&name).map_or(Ok(()), again);
        }
        let Some(source) = self.inputs.read_included_aux(&path) else {
            let fault = Diagnostic::error(Code::AuxInputNotFound, format!("cannot read {name}"));
            let fault = fault.with_hint("run LaTeX again, with every chapter included");
            return Err(line.fault_in(item, fault, &[b"I couldn't open auxiliary file ", typed, b"\n"]));
        };
        self.report.progress(format!("A level-{} auxiliary file: {name}\n", self.open.len()));
        self.open.push(Lines::new(source));
        Ok(())
    }

    fn repeated_input(&self, name: &str) -> Option<Diagnostic> {
        let names = self.open.iter().map(|lines| lines.source.name());
        let cycle: Vec<&str> = names.skip_while(|open| *open != name).collect();
        if cycle.is_empty() {
            return self
                .classic
                .then(|| Diagnostic::error(Code::AuxRepeatedFile, format!("{name} is included twice")));
        }
        Some(Diagnostic::error(
            Code::AuxCycle,
            format!("\\@input goes round in a cycle: {} -> {name}", cycle.join(" -> ")),
        ))
    }
}

/// Whether `line` is the first `\bibdata` or `\bibstyle`, which `first` then records. A second one is an error, unless
/// it repeats the first exactly.
fn is_first(
    first: &mut Option<(Vec<u8>, Place)>,
    line: &Line,
    brace: usize,
    classic: bool,
) -> Result<bool, Diagnostic> {
    let Some((text, place)) = first else {
        *first = Some((line.text.to_vec(), line.place(0..line.text.len())));
        return Ok(true);
    };
    if text == line.text && !classic {
        return Ok(false);
    }
    let command = String::from_utf8_lossy(&line.text[..brace]);
    let fault = Diagnostic::error(Code::AuxRepeatedCommand, format!("a second {command} is ignored"));
    let fault =
        fault.with_related(place.clone(), "this one counts; a class or a package may have written it");
    Err(line.fault(
        fault,
        0..line.text.len(),
        brace,
        &[b"Illegal, another ", command.as_bytes(), b" command"],
    ))
}
