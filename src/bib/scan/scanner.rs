//! The pass over the files: from command to command, through `@string` and `@preamble`, and past errors.

use std::ops::Range;

use super::commands::BibCommand;
use super::cursor::SyntaxError;
use super::errors::{circular_string, undefined_string};
use super::fast::{FastEntry, FastField};
use super::file_scan::{FileScan, ScanPath, ScanRules};
use super::files::{BibFiles, ExpansionBudget};
use super::log_lines::LogLines;
use super::value::{BareWords, RawValue, ValuePart, ValueShape};
use crate::bib::span::Span;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::limits::Limit;

/// After this many undefined strings, no more time goes into looking for what was meant.
const MOST_SUGGESTIONS: usize = 50;

/// Receives the entries that a [`Scanner`] finds.
pub(crate) trait EntryVisitor {
    /// Whether [`EntryVisitor::skip_entry`] can ever return true. If not, the fast path for entries is not tried.
    fn may_skip(&self) -> bool;

    /// Offers an entry that the fast path has found valid. Returns true if its fields need not be read.
    fn skip_entry(&mut self, file: &FileScan, entry: &FastEntry) -> bool;

    /// Reads the fields of an entry, whose key the cursor has just passed. `close` is the entry's last delimiter.
    fn read_entry(
        &mut self,
        scanner: &mut Scanner,
        file: &mut FileScan,
        entry_type: Range<usize>,
        key: Range<usize>,
        close: u8,
    ) -> Result<(), Interruption>;

    /// Drops whatever a broken entry has taken from the text at `position` and beyond, which will be read again.
    fn forget_from(&mut self, position: Span);
}

/// Why a command was not read to its end.
pub(crate) enum Interruption {
    Syntax(SyntaxError),
    /// An earlier entry has the same key.
    RepeatedKey(Diagnostic),
    /// A limit was reached, which ends the whole scan.
    Limit(Diagnostic),
}

impl From<SyntaxError> for Interruption {
    fn from(error: SyntaxError) -> Self {
        Interruption::Syntax(error)
    }
}

/// Where a value stands, which decides how the string names in it are checked.
#[derive(Clone, Copy)]
pub(crate) struct ValueContext<'a> {
    /// The index of the string definition whose value it is.
    pub(crate) defining: Option<usize>,
    pub(crate) bare_words: BareWords,
    /// Whether BibTeX would skip the value, so that the log must say nothing of it.
    pub(crate) is_skipped_by_bibtex: bool,
    /// Whether the value may be printed. If not, an undefined string in it needs no warning.
    pub(crate) may_be_read: &'a dyn Fn() -> bool,
}

impl ValueContext<'_> {
    /// The context of the value of a `@preamble` or `@string`.
    const COMMAND: Self = ValueContext {
        defining: None,
        bare_words: BareWords::None,
        is_skipped_by_bibtex: false,
        may_be_read: &|| true,
    };
}

pub(crate) struct Scanner<'a> {
    pub(crate) files: BibFiles,
    pub(crate) budget: ExpansionBudget,
    pub(crate) report: &'a mut Report,
    pub(crate) rules: ScanRules,
    /// Whether text was left out of a file where the scan needed it.
    pub(crate) has_missed_omission: bool,
    undefined_strings: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(files: BibFiles, rules: ScanRules, report: &'a mut Report) -> Self {
        Scanner {
            budget: ExpansionBudget::new(&files, rules.limits),
            files,
            report,
            rules,
            has_missed_omission: false,
            undefined_strings: 0,
        }
    }

    /// Scans one of the files. They must be scanned in their order.
    pub(crate) fn scan_file(
        &mut self,
        file: &mut FileScan,
        visitor: &mut impl EntryVisitor,
    ) -> Result<(), Diagnostic> {
        let bytes = file.cursor.bytes;
        let last_line =
            memchr::memrchr2(b'\n', b'\r', &bytes[..bytes.len().saturating_sub(1)]).map_or(0, |end| end + 1);
        let is_fast = self.rules.path == ScanPath::Fast && visitor.may_skip();
        while file.find_command() {
            if file.pass_omission() {
                continue;
            }
            if is_fast
                && let Some(entry) = file.fast_entry()
                && visitor.skip_entry(file, &entry)
            {
                file.lines.note_lowercased(&entry.entry_type);
                file.cursor.at = entry.text.end;
            } else {
                if let Err(interruption) = self.read_command(file, visitor) {
                    self.recover(file, interruption, visitor)?;
                }
                let ignored = file.cursor.ignored.drain(..);
                self.files.ignored.extend(ignored.map(|range| Span::new(file.index, range)));
            }
            // BibTeX stops after any command that ends on the last line, and so drops further ones there.
            if file.cursor.at >= last_line {
                if self.rules.classic {
                    break;
                }
                // What BibTeX never looks at must not become an error.
                file.lenient_end = bytes.len();
            }
        }
        self.has_missed_omission |= !file.omissions.is_empty();
        Ok(())
    }

    /// Refuses a file whose positions do not fit in a [`Span`].
    pub(crate) fn check_size(&self, index: usize) -> Result<(), Diagnostic> {
        let source = &self.files.sources[index];
        if u32::try_from(source.whole_length()).is_ok() {
            return Ok(());
        }
        let message = format!("{} has 4 GiB or more", source.name());
        Err(Diagnostic::fatal(Code::BibTooLarge, message).with_hint("split it into several files"))
    }

    /// Ends the scan, and returns what it has collected.
    pub(crate) fn finish(mut self) -> (BibFiles, ExpansionBudget) {
        self.files.ignored.sort_unstable();
        (self.files, self.budget)
    }

    /// Reads the command whose `@` is under the cursor.
    pub(crate) fn read_command(
        &mut self,
        file: &mut FileScan,
        visitor: &mut impl EntryVisitor,
    ) -> Result<(), Interruption> {
        (file.start, file.command, file.key) = (file.cursor.at, BibCommand::Entry, None);
        let name = file.cursor.command_name()?;
        file.lines.note_lowercased(&name);
        file.command = BibCommand::named(&file.cursor.bytes[name.clone()]);
        match file.command {
            BibCommand::Comment => self.files.comments.extend(file.note_comment_body()),
            BibCommand::Preamble => self.read_preamble(file)?,
            BibCommand::String => self.read_string(file)?,
            BibCommand::Entry => {
                let close = file.cursor.opening()?;
                let key = file.cursor.key(close)?;
                file.key = Some(key.clone());
                visitor.read_entry(self, file, name, key, close)?;
            }
        }
        Ok(())
    }

    fn read_preamble(&mut self, file: &mut FileScan) -> Result<(), Interruption> {
        let close = file.cursor.opening()?;
        let value = self.read_value(file, close, &ValueContext::COMMAND)?;
        self.files.preambles.push((file.span(file.start..file.cursor.at), value));
        Ok(file.cursor.closing(close)?)
    }

    fn read_string(&mut self, file: &mut FileScan) -> Result<(), Interruption> {
        let close = file.cursor.opening()?;
        let name = file.cursor.string_name()?;
        file.lines.note_lowercased(&name);
        let spelling = &file.cursor.bytes[name.clone()];
        let index = self.files.strings.define(spelling, Vec::new(), Some(file.span(name)));
        let context = ValueContext { defining: Some(index), ..ValueContext::COMMAND };
        let value = file
            .cursor
            .equals()
            .map_err(Interruption::from)
            .and_then(|()| self.read_value(file, close, &context));
        let mut text = Vec::new();
        match &value {
            Ok(value) => self.files.expand(value, &mut text),
            // BibTeX lets a broken string stand for its own name.
            Err(_) => text = spelling.to_ascii_lowercase(),
        }
        let definition = &mut self.files.strings.definitions[index];
        definition.text = text;
        definition.typed = Some((file.span(file.start..file.cursor.at), value?));
        Ok(file.cursor.closing(close)?)
    }

    /// Reads a value by the slow path, and checks the strings in it.
    pub(crate) fn read_value(
        &mut self,
        file: &mut FileScan,
        close: u8,
        context: &ValueContext,
    ) -> Result<RawValue, Interruption> {
        let FileScan { index, cursor, lines, key, .. } = file;
        let mut expansion = 0_usize;
        let (range, shape) = cursor.value(close, |part| {
            if let ValuePart::Name(name) = part {
                let length = self.check_string(Span::new(*index, name), context, key, lines);
                expansion = expansion.saturating_add(length);
            }
        })?;
        let span = Span::new(*index, range);
        self.budget.spend_on_strings(expansion, span, &self.files).map_err(Interruption::Limit)?;
        Ok(RawValue { span, shape, bare_words: context.bare_words })
    }

    /// Checks the strings in a value that the fast path has read.
    #[inline]
    pub(crate) fn check_fast_value(
        &mut self,
        file: &mut FileScan,
        field: FastField,
        context: &ValueContext,
    ) -> Result<RawValue, Interruption> {
        let span = file.span(field.value);
        if let ValueShape::Joined { .. } = field.shape {
            file.cursor.at = span.start as usize;
            return self.read_value(file, b'}', context);
        }
        if field.shape == ValueShape::Name {
            let expansion = self.check_string(span, context, &file.key, &mut file.lines);
            self.budget.spend_on_strings(expansion, span, &self.files).map_err(Interruption::Limit)?;
        }
        Ok(RawValue { span, shape: field.shape, bare_words: context.bare_words })
    }

    /// Warns if the string `name` is not defined, and returns the length of what it stands for.
    fn check_string(
        &mut self,
        name: Span,
        context: &ValueContext,
        key: &Option<Range<usize>>,
        lines: &mut LogLines,
    ) -> usize {
        if !context.is_skipped_by_bibtex {
            lines.note_lowercased(&name.range());
        }
        let spelling = self.files.bytes(name);
        let found = self.files.strings.find(spelling, name);
        match found {
            Some(index) if found != context.defining => {
                return self.files.strings.definitions[index].text.len();
            }
            None if self.files.is_bare_word(spelling, context.bare_words) => return 0,
            _ => {}
        }
        if !context.is_skipped_by_bibtex && (context.may_be_read)() {
            let mut warning = self.string_warning(name, found.is_some(), lines);
            if let Some(key) = key.clone() {
                warning =
                    warning.with_key(String::from_utf8_lossy(self.files.bytes(Span::new(name.file, key))));
            }
            self.report.push(warning);
        }
        0
    }

    /// The warning for a string that is undefined, or that is used in its own definition.
    #[cold]
    fn string_warning(&mut self, name: Span, is_circular: bool, lines: &LogLines) -> Diagnostic {
        self.undefined_strings += 1;
        let spelling = self.files.bytes(name);
        let shown = String::from_utf8_lossy(spelling);
        let (bibtex_words, warning): (&[u8], _) = if is_circular {
            (b"used in its own definition\n", circular_string(&shown))
        } else {
            (b"undefined\n", self.with_suggestion(undefined_string(&shown), &shown))
        };
        let line = lines.reference(name.start as usize);
        let log =
            [&b"Warning--string name \""[..], &spelling.to_ascii_lowercase(), b"\" is ", bibtex_words, &line];
        warning.at(self.files.place(name)).with_log(log.concat())
    }

    /// Adds the string that the undefined `name` was probably meant to be.
    fn with_suggestion(&self, warning: Diagnostic, name: &str) -> Diagnostic {
        if self.undefined_strings > MOST_SUGGESTIONS {
            return warning;
        }
        match self.files.conventions.and_then(|conventions| (conventions.month_string)(name)) {
            Some(month) if !name.eq_ignore_ascii_case(month) => {
                warning.with_hint(format!("for the month, write `{month}`"))
            }
            _ => warning.with_nearest(name, self.files.strings.names.spellings()),
        }
    }

    /// Reports why a command was interrupted, and puts the cursor where reading goes on.
    #[cold]
    fn recover(
        &mut self,
        file: &mut FileScan,
        interruption: Interruption,
        visitor: &mut impl EntryVisitor,
    ) -> Result<(), Diagnostic> {
        let error = match interruption {
            Interruption::Limit(error) => return Err(error),
            Interruption::Syntax(SyntaxError::TooDeep) => {
                let brace = self.files.place(file.span(file.cursor.at..file.cursor.at + 1));
                return Err(self.rules.limits.refusal(Limit::BraceDepth, "braces nest too deeply").at(brace));
            }
            Interruption::Syntax(error) => file.syntax_error(error),
            Interruption::RepeatedKey(error) => file.with_context(error, b"Repeated entry"),
        };
        self.report.push(error);
        if let Some(position) = file.resume_after_error() {
            self.files.preambles.pop_if(|(command, _)| command.reaches_into(position));
            visitor.forget_from(position);
        }
        Ok(())
    }
}
