//! The pass over the files: from command to command, through `@string` and `@preamble`, and past errors.

use std::ops::Range;
use std::sync::Arc;

use super::cursor::{Part, Problem};
use super::database::{Database, Span};
use super::entries::RecentFields;
use super::fault::never_closed;
use super::file::File;
use super::glance::{Glancer, PlainField};
use super::heads::Heads;
use super::lines::LogLines;
use super::recover::{Command, next_head};
use super::request::Request;
use super::roster::Roster;
use super::spelling::KeySpeller;
use super::value::{self, BareWords, RawValue, Shape};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::limits::Limit;
use crate::source::Source;

/// Strings may expand to this many times the files' size before the limit starts to count,
/// so that it never bounds the number of entries.
const FREE_EXPANSION: usize = 8;
const TOO_MUCH_TEXT: &str = "strings expand to too much text";

impl Database {
    /// Reads what `request` asks for. The error is a limit's refusal; other faults go to `report`.
    pub(crate) fn read(
        sources: &[Arc<Source>],
        request: &Request,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let mut reader = Reader::new(sources, request, report);
        for (index, source) in sources.iter().enumerate() {
            if u32::try_from(source.bytes().len()).is_err() {
                return Err(Diagnostic::fatal(
                    Code::BibTooLarge,
                    format!("{} has 4 GiB or more", source.name()),
                )
                .with_hint("split it into several files"));
            }
            reader.report.progress(format!("Database file #{}: {}\n", index + 1, source.name()));
            let mut file = File::new(sources, index as u32, request);
            std::thread::scope(|scope| {
                let (bytes, max_depth) = (file.cursor.bytes, file.cursor.max_depth);
                let glancer = (!reader.roster.takes_all).then(|| Glancer::new(bytes, max_depth, scope));
                reader.read_file(&mut file, glancer)
            })?;
        }
        if !request.classic {
            reader.read_early_parents(sources)?;
        }
        reader.follow_crossrefs()?;
        reader.list_entries();
        reader.database.asides.sort_unstable();
        Ok(reader.database)
    }
}

pub(super) struct Reader<'a> {
    pub(super) request: &'a Request<'a>,
    pub(super) report: &'a mut Report,
    pub(super) database: Database,
    pub(super) roster: Roster<'a>,
    /// The `@` and the key of each entry that was not wanted.
    pub(super) passed: Vec<(u32, Span)>,
    /// The indices of the entries that were found in remarks, ascending.
    pub(super) in_remarks: Vec<usize>,
    /// For each field name, the latest entry that had it, counted from 1.
    pub(super) field_owners: Vec<usize>,
    /// For each field name, whether an nbst style may read it.
    pub(super) is_wanted: Vec<bool>,
    pub(super) heads: Heads,
    pub(super) recent_fields: RecentFields,
    pub(super) speller: KeySpeller,
    pub(super) undefined_strings: usize,
    expansion_left: usize,
}

/// Why a command was not read to its end.
pub(super) enum Stop {
    Syntax(Problem),
    /// The index of the earlier entry.
    Repeated(usize),
    Refused(Diagnostic),
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Stop::Syntax(problem)
    }
}

impl<'a> Reader<'a> {
    fn new(sources: &[Arc<Source>], request: &'a Request<'a>, report: &'a mut Report) -> Self {
        let mut database = Database { sources: sources.to_vec(), ..Database::default() };
        database.field_names.number(b"crossref");
        if let Some(vocabulary) = request.vocabulary() {
            let own_fields = if request.classic { &[] } else { request.conventions.own_fields };
            for name in vocabulary.fields.iter().copied().chain(own_fields.iter().map(|name| name.as_bytes()))
            {
                database.field_names.number(name);
            }
            for (name, text) in vocabulary.strings {
                database.macros.define(name, text.clone(), None);
            }
        } else {
            for (name, text) in request.nbst().strings {
                database.macros.define(name.as_bytes(), (*text).into(), None);
            }
        }
        let size: usize = sources.iter().map(|source| source.bytes().len()).sum();
        Reader {
            request,
            report,
            database,
            roster: Roster::new(request.citations),
            passed: Vec::new(),
            in_remarks: Vec::new(),
            field_owners: Vec::new(),
            is_wanted: Vec::new(),
            heads: Heads::default(),
            recent_fields: RecentFields::default(),
            speller: KeySpeller::default(),
            undefined_strings: 0,
            expansion_left: request
                .limits
                .get(Limit::Expansion)
                .saturating_add(size.saturating_mul(FREE_EXPANSION)),
        }
    }

    fn read_file(&mut self, file: &mut File, mut glancer: Option<Glancer>) -> Result<(), Diagnostic> {
        let bytes = file.cursor.bytes;
        // BibTeX stops after any command that ends on the last line, and so drops further ones there.
        let last_line =
            memchr::memrchr2(b'\n', b'\r', &bytes[..bytes.len().saturating_sub(1)]).map_or(0, |end| end + 1);
        while file.find_command() {
            let plain = glancer.as_mut().and_then(|glancer| glancer.entry(file.cursor.at));
            if let Some(entry) = plain.filter(|entry| self.roster.find(&bytes[entry.key()]).is_none()) {
                self.passed.push((entry.start, file.span(entry.key())));
                file.lines.note_lowercased(&entry.kind());
                file.cursor.at = entry.end as usize;
            } else {
                if let Err(stop) = self.read_command(file) {
                    self.recover(file, stop)?;
                }
                let asides = file.cursor.asides.drain(..);
                self.database.asides.extend(asides.map(|aside| Span::new(file.index, aside)));
            }
            if self.request.classic && file.cursor.at >= last_line {
                break;
            }
            if file.cursor.at >= last_line {
                // What BibTeX never looks at must not become an error.
                file.remark_end = bytes.len();
            }
        }
        Ok(())
    }

    pub(super) fn read_command(&mut self, file: &mut File) -> Result<(), Stop> {
        (file.start, file.command, file.key) = (file.cursor.at, Command::Entry, None);
        let name = file.cursor.command_name()?;
        file.lines.note_lowercased(&name);
        file.command = Command::named(&file.cursor.bytes[name.clone()]);
        match file.command {
            Command::Comment => file.note_comment_body(),
            Command::Preamble => self.read_preamble(file)?,
            Command::String => self.read_string(file)?,
            Command::Entry => self.read_entry(file, name)?,
        }
        Ok(())
    }

    fn read_preamble(&mut self, file: &mut File) -> Result<(), Stop> {
        let close = file.cursor.opening()?;
        let value = self.read_value(file, close, Use::default())?;
        self.database.preambles.push((file.span(file.start..file.cursor.at), value));
        Ok(file.cursor.closing(close)?)
    }

    fn read_string(&mut self, file: &mut File) -> Result<(), Stop> {
        let close = file.cursor.opening()?;
        let name = file.cursor.string_name()?;
        file.lines.note_lowercased(&name);
        let spelling = &file.cursor.bytes[name.clone()];
        let index = self.database.macros.define(spelling, Vec::new(), Some(file.span(name)));
        let value = file.cursor.equals().map_err(Stop::from);
        let value = value
            .and_then(|()| self.read_value(file, close, Use { defining: Some(index), ..Use::default() }));
        let mut text = Vec::new();
        match &value {
            Ok(value) => value::expand(&self.database, value, &mut text),
            // BibTeX lets a broken string stand for its own name.
            Err(_) => text = spelling.to_ascii_lowercase(),
        }
        let definition = &mut self.database.macros.definitions[index];
        definition.text = text;
        definition.typed = Some((file.span(file.start..file.cursor.at), value?));
        Ok(file.cursor.closing(close)?)
    }

    /// Reads a value that is wanted, and checks the strings in it.
    pub(super) fn read_value(&mut self, file: &mut File, close: u8, purpose: Use) -> Result<RawValue, Stop> {
        let (File { index, cursor, lines, key, .. }, mut expansion) = (file, 0_usize);
        let (range, shape) = cursor.value(close, |part| {
            if let Part::Name(name) = part {
                expansion =
                    expansion.saturating_add(self.check_string(Span::new(*index, name), purpose, key, lines));
            }
        })?;
        let span = Span::new(*index, range);
        self.expand_by(expansion, span, TOO_MUCH_TEXT).map_err(Stop::Refused)?;
        Ok(RawValue { span, shape, bare_words: purpose.bare_words })
    }

    /// The same for the value of a field that the cursor has passed.
    #[inline]
    pub(super) fn take_value(
        &mut self,
        file: &mut File,
        field: PlainField,
        purpose: Use,
    ) -> Result<RawValue, Stop> {
        let span = file.span(field.value);
        if let Shape::Joined { .. } = field.shape {
            file.cursor.at = span.start as usize;
            return self.read_value(file, b'}', purpose);
        }
        if field.shape == Shape::Name {
            let expansion = self.check_string(span, purpose, &file.key, &mut file.lines);
            self.expand_by(expansion, span, TOO_MUCH_TEXT).map_err(Stop::Refused)?;
        }
        Ok(RawValue { span, shape: field.shape, bare_words: purpose.bare_words })
    }

    /// Returns the length of what the string `name` stands for.
    fn check_string(
        &mut self,
        name: Span,
        purpose: Use,
        key: &Option<Range<usize>>,
        lines: &mut LogLines,
    ) -> usize {
        if !purpose.is_unheard {
            lines.note_lowercased(&name.range());
        }
        let spelling = self.database.bytes(name);
        match self.database.macros.find(spelling, name) {
            Some(found) if Some(found) != purpose.defining => {
                return self.database.macros.definitions[found].text.len();
            }
            None if purpose.bare_words.include(spelling) => {}
            _ if purpose.is_unheard || purpose.field.is_some_and(|field| !self.may_be_read(field)) => {}
            found => self.warn_of_string(
                name,
                found.is_some(),
                key.clone().map(|key| Span::new(name.file, key)),
                lines,
            ),
        }
        0
    }

    #[inline]
    pub(super) fn expand_by(&mut self, bytes: usize, cause: Span, what: &str) -> Result<(), Diagnostic> {
        let refusal = || self.request.limits.refusal(Limit::Expansion, what).at(self.database.place(cause));
        self.expansion_left = self.expansion_left.checked_sub(bytes).ok_or_else(refusal)?;
        Ok(())
    }

    /// Reports why the command stopped, and puts the cursor where reading goes on.
    #[cold]
    fn recover(&mut self, file: &mut File, stop: Stop) -> Result<(), Diagnostic> {
        let (bytes, at, opened) = (file.cursor.bytes, file.cursor.at, file.cursor.opened);
        let found = bytes.get(at).copied().unwrap_or(b' ');
        let place = |range| self.database.place(Span::new(file.index, range));
        let (mut words, fault) = match stop {
            Stop::Refused(refusal) => return Err(refusal),
            Stop::Syntax(Problem::TooDeep) => {
                return Err(self
                    .request
                    .limits
                    .refusal(Limit::BraceDepth, "braces nest too deeply")
                    .at(place(at..at + 1)));
            }
            Stop::Repeated(earlier) => (b"Repeated entry".to_vec(), self.repeated_entry(file, earlier)),
            Stop::Syntax(problem) => {
                // After going back to a head that was run over, the latest opening may lie ahead.
                let has_opened = (file.start + 1..=at).contains(&opened);
                let runs_over = has_opened && next_head(bytes, opened..at).is_some();
                let is_open = problem == Problem::EndOfFile && has_opened && !file.is_closed();
                let fault = match problem {
                    _ if runs_over || is_open => never_closed(bytes[opened]).at(place(opened..opened + 1)),
                    Problem::EndOfFile => problem.explained(found).at(place(file.start..at)),
                    _ => {
                        problem.explained(found).at(place(at..bytes.len().min(at + character_length(found))))
                    }
                };
                let command = if file.command == Command::String { "string" } else { "preamble" };
                (problem.in_bibtex_words(found, command), fault)
            }
        };
        let skipped: &[u8] = if file.command == Command::Entry { b"entry\n" } else { b"command\n" };
        words.extend(
            [
                b"-",
                &file.lines.reference(at)[..],
                &file.lines.excerpt(at),
                b"I'm skipping whatever remains of this ",
                skipped,
            ]
            .concat(),
        );
        let key = file.key.clone().map(|key| String::from_utf8_lossy(&bytes[key]));
        self.report.push(key.into_iter().fold(fault.with_log(words), Diagnostic::with_key));
        if let Some(head) = file.overrun_head() {
            self.forget_from(file.span(head..head));
            file.cursor.at = head;
        } else if !self.request.classic && at >= file.remark_end {
            // An address in the rest of the entry is no second error.
            file.remark_end =
                if found == b'@' { at } else { next_head(bytes, at..bytes.len()).unwrap_or(bytes.len()) };
        }
        Ok(())
    }
}

fn character_length(first: u8) -> usize {
    (first.leading_ones() as usize).max(1)
}

/// What a value is read for.
#[derive(Clone, Copy, Default)]
pub(super) struct Use {
    /// The index of the definition whose value it is.
    pub(super) defining: Option<usize>,
    /// The number of the field whose value it is.
    pub(super) field: Option<u32>,
    pub(super) bare_words: BareWords,
    /// Whether BibTeX would not look at it.
    pub(super) is_unheard: bool,
}
