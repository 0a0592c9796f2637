//! The scanned files with their strings, and the expansion of values.

use std::sync::Arc;

use super::abridge::omitted_keys;
use super::cursor::BibCursor;
use super::simd::{has_single_spaces, is_white, single_spaced_length, white_end};
use super::strings::StringTable;
use super::value::{BareWords, RawValue, ValuePart, ValueShape};
use crate::bib::request::Conventions;
use crate::bib::span::Span;
use crate::diagnostic::{Diagnostic, Place};
use crate::limits::{Limit, Limits};
use crate::source::Source;

/// Strings may expand to this many times the files' size before the limit starts to count,
/// so that it never bounds the number of entries.
const FREE_EXPANSION: usize = 8;

/// The files of a database, and all that they hold besides entries.
#[derive(Debug, Default)]
pub(crate) struct BibFiles {
    pub(crate) sources: Vec<Arc<Source>>,
    pub(crate) strings: StringTable,
    /// Each `@preamble` command, and its value.
    pub(crate) preambles: Vec<(Span, RawValue)>,
    /// What each `@comment` command has in braces.
    pub(crate) comments: Vec<Span>,
    /// The comments and unusual spaces inside commands, in reading order. They are errors to BibTeX.
    pub(crate) ignored: Vec<Span>,
    /// Says which words name languages and months. Without it, no word may stand without braces.
    pub(crate) conventions: Option<&'static Conventions>,
}

impl BibFiles {
    pub(crate) fn new(sources: &[Arc<Source>], conventions: Option<&'static Conventions>) -> Self {
        BibFiles { sources: sources.to_vec(), conventions, ..BibFiles::default() }
    }

    #[inline]
    pub(crate) fn bytes(&self, span: Span) -> &[u8] {
        &self.sources[span.file as usize].bytes()[span.range()]
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        self.sources[span.file as usize].place(span.range())
    }

    /// The keys of the entries that are left out of abridged files.
    pub(crate) fn omitted_keys(&self) -> impl Iterator<Item = Span> + Clone {
        self.sources.iter().enumerate().flat_map(|(index, source)| omitted_keys(source, index))
    }

    /// Whether `word`, which no `@string` defines, stands for itself.
    pub(super) fn is_bare_word(&self, word: &[u8], allowed: BareWords) -> bool {
        let (Some(conventions), Ok(word)) = (self.conventions, std::str::from_utf8(word)) else {
            return false;
        };
        match allowed {
            BareWords::None => false,
            BareWords::Languages => (conventions.is_language)(word),
            BareWords::Months => (conventions.month_string)(word).is_some(),
        }
    }

    #[inline]
    pub(crate) fn each_part(&self, value: &RawValue, mut each: impl FnMut(ValuePart)) {
        let range = value.span.range();
        match value.shape {
            ValueShape::Delimited => each(ValuePart::Text(range.start + 1..range.end - 1)),
            ValueShape::Number => each(ValuePart::Text(range)),
            ValueShape::Name => each(ValuePart::Name(range)),
            ValueShape::Joined { classic } => {
                let bytes = &self.sources[value.span.file as usize].bytes()[..range.end];
                BibCursor::new(bytes, range.start, classic, usize::MAX).parts_again(each);
            }
        }
    }

    /// What a part of `value` stands for, with its white space as typed.
    #[inline]
    fn text_of(&self, value: &RawValue, part: ValuePart) -> &[u8] {
        match part {
            ValuePart::Text(range) => self.bytes(Span::new(value.span.file, range)),
            ValuePart::Name(range) => {
                let span = Span::new(value.span.file, range);
                let name = self.bytes(span);
                match self.strings.find(name, span) {
                    Some(index) => &self.strings.definitions[index].text,
                    None if self.is_bare_word(name, value.bare_words) => name,
                    None => b"",
                }
            }
        }
    }

    /// Appends the value of a `@string` or `@preamble`, which keeps a space at either end.
    pub(crate) fn expand(&self, value: &RawValue, out: &mut Vec<u8>) {
        let mut after_space = false;
        self.each_part(value, |part| append(self.text_of(value, part), &mut after_space, out));
    }

    /// Appends the value of a field, without white space at either end.
    #[inline(always)]
    pub(crate) fn expand_trimmed(&self, value: &RawValue, out: &mut Vec<u8>) {
        match self.simple_text(value) {
            Some(text) => out.extend_from_slice(text),
            None => self.expand_trimmed_parts(value, out),
        }
    }

    fn expand_trimmed_parts(&self, value: &RawValue, out: &mut Vec<u8>) {
        let (start, mut after_space) = (out.len(), true);
        self.each_part(value, |part| append(self.text_of(value, part), &mut after_space, out));
        if after_space && out.len() > start {
            out.pop();
        }
    }

    /// The fast path of expansion: most values are one line between delimiters, and need only be copied.
    #[inline(always)]
    pub(super) fn simple_span(&self, value: &RawValue) -> Option<Span> {
        let bytes = self.sources[value.span.file as usize].bytes();
        let inside = Span { start: value.span.start + 1, end: value.span.end - 1, ..value.span };
        (value.shape == ValueShape::Delimited && has_single_spaces(bytes, inside.range())).then_some(inside)
    }

    #[inline(always)]
    fn simple_text(&self, value: &RawValue) -> Option<&[u8]> {
        self.simple_span(value).map(|inside| self.bytes(inside))
    }

    /// Whether `test` holds for what some part of the value stands for.
    pub(crate) fn any_part(&self, value: &RawValue, test: impl Fn(&[u8]) -> bool) -> bool {
        let mut holds = false;
        self.each_part(value, |part| holds = holds || test(self.text_of(value, part)));
        holds
    }

    /// Whether a value expands to nothing but white space.
    pub(crate) fn is_blank(&self, value: &RawValue) -> bool {
        !self.any_part(value, |text| !text.iter().all(|&byte| is_white(byte)))
    }

    /// A field's value, if expanding it would only copy it.
    pub(crate) fn verbatim(&self, value: &RawValue) -> Option<&[u8]> {
        let simple = self.simple_text(value);
        if simple.is_some() || matches!(value.shape, ValueShape::Joined { .. }) {
            return simple;
        }
        let mut text: &[u8] = b"";
        self.each_part(value, |part| text = self.text_of(value, part));
        (single_spaced_length(text) == text.len() && !text.starts_with(b" ")).then_some(text)
    }
}

/// Appends `text` with each run of white space made one space. `after_space` carries a run from part to part.
#[inline]
fn append(mut text: &[u8], after_space: &mut bool, out: &mut Vec<u8>) {
    while let Some(&first) = text.first() {
        let length = if is_white(first) {
            if !*after_space {
                out.push(b' ');
            }
            white_end(text, 0)
        } else {
            let length = single_spaced_length(text);
            out.extend_from_slice(&text[..length]);
            length
        };
        *after_space = is_white(first);
        text = &text[length..];
    }
}

/// How many more bytes strings and inheritance may add to a database. A small file could otherwise fill the memory.
pub(crate) struct ExpansionBudget {
    left: usize,
    limits: Limits,
}

impl ExpansionBudget {
    pub(super) fn new(files: &BibFiles, limits: Limits) -> Self {
        let size: usize = files.sources.iter().map(|source| source.whole_length()).sum();
        let left = limits.get(Limit::Expansion).saturating_add(size.saturating_mul(FREE_EXPANSION));
        ExpansionBudget { left, limits }
    }

    /// Takes `bytes` from the budget. If too few are left, the error says `what` happened.
    #[inline]
    pub(crate) fn spend(&mut self, bytes: usize, what: &str) -> Result<(), Diagnostic> {
        self.left =
            self.left.checked_sub(bytes).ok_or_else(|| self.limits.refusal(Limit::Expansion, what))?;
        Ok(())
    }

    /// Takes the length of the strings that the value at `span` uses.
    #[inline]
    pub(super) fn spend_on_strings(
        &mut self,
        bytes: usize,
        span: Span,
        files: &BibFiles,
    ) -> Result<(), Diagnostic> {
        self.spend(bytes, "strings expand to too much text").map_err(|error| error.at(files.place(span)))
    }
}
