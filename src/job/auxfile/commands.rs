//! `\citation`, `\bibdata`, `\bibstyle` and `\@input`, with BibTeX's errors. Unless it is classic,
//! the reader passes over those that leave no doubt about what was meant, such as a command repeated word for word.

use std::path::PathBuf;
use std::sync::Arc;

use super::line::{Item, Line, Lines, Spaces};
use super::{Citation, Reader, Surroundings};
use crate::diagnostic::{Code, Diagnostic, Place};
use crate::source::paths::{completed, from_bytes, has_extension};

/// The size of BibTeX's stack of .aux files.
const CLASSIC_DEPTH: usize = 20;

type Outcome = Result<(), Diagnostic>;

impl<S: Surroundings> Reader<'_, S> {
    pub(super) fn command(&mut self, line: &Line) -> Outcome {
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
        mut take: impl FnMut(&mut Self, &Line, &Item) -> Outcome,
    ) -> Outcome {
        let mut at = brace;
        while line.text[at] != b'}' {
            let item = line.item(at, b",}", spaces)?;
            take(self, line, &item)?;
            at = item.end;
        }
        Ok(())
    }

    fn cite(&mut self, line: &Line, item: &Item) -> Outcome {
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

    /// LaTeX puts quotes around names that hold spaces.
    fn path(&self, name: &[u8]) -> PathBuf {
        let unquoted: Vec<u8> = name.iter().copied().filter(|&byte| self.classic || byte != b'"').collect();
        from_bytes(&unquoted)
    }

    fn add_database(&mut self, line: &Line, item: &Item, seen: &mut Vec<Vec<u8>>) -> Outcome {
        let typed = &line.text[item.span.clone()];
        let logged = [typed, if typed.ends_with(b".bib") { b"" } else { b".bib" }].concat();
        let name = String::from_utf8_lossy(&logged).into_owned();
        if seen.iter().any(|other| other == typed) {
            let fault =
                Diagnostic::error(Code::AuxRepeatedFile, format!("the database {name} is named twice"));
            let words: [&[u8]; 3] = [b"This database file appears more than once: ", &logged, b"\n"];
            return if self.classic { Err(line.fault_in(item, fault, &words)) } else { Ok(()) };
        }
        seen.push(typed.to_vec());
        let Some(path) = self.surroundings.find_database(&completed(&self.path(typed), "bib", self.classic))
        else {
            let fault =
                Diagnostic::error(Code::AuxDatabaseNotFound, format!("cannot find the database {name}"));
            let fault =
                fault.with_hint("check the name in \\bibliography, or add the file's folder to BIBINPUTS");
            return Err(line.fault_in(item, fault, &[b"I couldn't open database file ", &logged, b"\n"]));
        };
        self.aux.databases.push((name, path));
        Ok(())
    }

    fn set_style(&mut self, line: &Line, item: &Item) -> Outcome {
        let typed = &line.text[item.span.clone()];
        let Some((name, style)) = self.surroundings.find_style(&self.path(typed)) else {
            let name = String::from_utf8_lossy(typed);
            let fault = Diagnostic::error(Code::AuxStyleNotFound, format!("cannot find the style {name}"));
            let fault = fault
                .with_hint("check the name in \\bibliographystyle, or add the file's folder to BSTINPUTS");
            let fault = fault.with_nearest(&name, self.surroundings.style_names());
            return Err(line.fault_in(item, fault, &[b"I couldn't open style file ", typed, b".bst\n"]));
        };
        self.report.progress(format!("The style file: {name}\n"));
        self.aux.style = Some(style);
        Ok(())
    }

    fn include(&mut self, line: &Line, item: &Item) -> Outcome {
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
        let Some(source) = self.surroundings.open_aux(&path) else {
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

/// Whether `line` is the first of its kind, which `first` then remembers.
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
