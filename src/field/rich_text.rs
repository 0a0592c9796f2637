//! Reading TeX text as Unicode text with fonts, protected words, language groups and leftover TeX.

use std::mem;
use std::ops::Range;

use super::braces::enclosing_braces;
use super::groups::{FieldText, GroupOperator, LanguageGroup};
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::Language;
use crate::limits::{Limit, Limits};
use crate::tex::{self, ByteSet, Font, Meaning};

/// The bytes that may begin something other than plain text.
const SPECIAL: ByteSet = ByteSet::new(b"\\{}$[~-`'", &[]);

/// A stretch of rich text with a meaning of its own. Spans nest.
#[derive(Clone, Copy, Debug)]
pub(crate) enum TextSpan {
    /// Text in braces, whose case must not be changed.
    Protected,
    /// Text in an italic, slanted, bold or small-capital font. `keeps_case` says whether BibTeX would protect it.
    Font { font: Font, keeps_case: bool },
    /// Foreign words.
    Foreign(Language),
    /// Text to print only in this language.
    Alternative(Language),
    /// Holds alternatives of which one must be printed.
    RequiredChoice,
}

/// Takes rich text piece by piece, so that a back end can build its own form of it with no copy in between.
pub(crate) trait RichTextSink {
    /// Text whose accents and ligatures have been decoded.
    fn push_text(&mut self, text: &str);

    /// Source that only TeX can print: a formula, or an unknown command with its arguments.
    fn push_tex(&mut self, source: &str);

    fn open_span(&mut self, span: TextSpan);

    fn close_span(&mut self);
}

/// Text that the sink has yet to get. Collecting it gives the sink one piece in place of many. While it is just as
/// it was typed, it stays a slice of the field, which the sink need not copy.
struct PendingText<'a> {
    source: &'a str,
    /// The part of `source` that the text begins with.
    unchanged: Range<usize>,
    /// The rest of the text.
    changed: &'a mut String,
}

impl PendingText<'_> {
    #[inline]
    fn push_source(&mut self, range: Range<usize>) {
        if self.changed.is_empty() && self.unchanged.is_empty() {
            self.unchanged = range;
        } else if self.changed.is_empty() && self.unchanged.end == range.start {
            self.unchanged.end = range.end;
        } else {
            self.changed.push_str(&self.source[range]);
        }
    }

    /// The whole text in one string, where it can be edited.
    fn joined(&mut self) -> &mut String {
        self.changed.insert_str(0, &self.source[mem::take(&mut self.unchanged)]);
        self.changed
    }

    fn ends_with(&self, signs: &[char]) -> bool {
        if self.changed.is_empty() {
            self.source[self.unchanged.clone()].ends_with(signs)
        } else {
            self.changed.ends_with(signs)
        }
    }

    #[inline]
    fn flush(&mut self, sink: &mut (impl RichTextSink + ?Sized)) {
        if !self.changed.is_empty() {
            sink.push_text(self.joined());
            self.changed.clear();
        } else if !self.unchanged.is_empty() {
            sink.push_text(&self.source[mem::take(&mut self.unchanged)]);
        }
    }
}

/// Reads ranges of one field, and writes them to a sink.
pub(crate) struct RichTextReader<'a, S: ?Sized> {
    pub(crate) value: &'a FieldText<'a>,
    sink: &'a mut S,
    limits: &'a Limits,
    pending: PendingText<'a>,
    /// How many spans are open.
    depth: usize,
    /// Whether BibTeX would keep the case here. `None` outside all braces.
    keeps_case: Option<bool>,
    /// The messages so far, which have no place yet.
    pub(crate) messages: Vec<Diagnostic>,
}

impl<'a, S: RichTextSink + ?Sized> RichTextReader<'a, S> {
    /// `buffer` must be empty, and is left empty. Using one for all fields saves allocations.
    pub(crate) fn new(
        value: &'a FieldText<'a>,
        sink: &'a mut S,
        limits: &'a Limits,
        buffer: &'a mut String,
    ) -> Self {
        RichTextReader {
            value,
            sink,
            limits,
            pending: PendingText { source: value.text, unchanged: 0..0, changed: buffer },
            depth: 0,
            keeps_case: None,
            messages: Vec::new(),
        }
    }

    /// Gives the sink the pending text, and returns it for the caller to write to.
    pub(crate) fn sink(&mut self) -> &mut S {
        self.pending.flush(self.sink);
        self.sink
    }

    /// Gives the sink the pending text, and returns the messages.
    pub(crate) fn finish(mut self) -> Vec<Diagnostic> {
        self.sink();
        self.messages
    }

    /// Writes `text` as it is.
    pub(crate) fn text(&mut self, text: &str) {
        self.pending.changed.push_str(text);
    }

    /// Reads `range` of the field, and writes what it means.
    pub(crate) fn write(&mut self, range: Range<usize>) {
        let text = self.value.text;
        let mut at = range.start;
        while let Some(length) = SPECIAL.find(&text[at..range.end]) {
            self.pending.push_source(at..at + length);
            at = self.special(at + length..range.end);
        }
        self.pending.push_source(at..range.end);
    }

    /// Writes what begins `range`, and returns its end.
    fn special(&mut self, range: Range<usize>) -> usize {
        let source = &self.value.text[range.clone()];
        let length = match source.as_bytes()[0] {
            b'\\' => return self.command(range),
            b'[' if let Some(end) = self.set(range.clone()) => return end,
            b'{' if let Some(length) = tex::group_end(source) => {
                self.braces(range.start..range.start + length);
                length
            }
            b'$' if let Some(length) = tex::math_end(source) => {
                self.tex(&source[..length]);
                length
            }
            // Alone, each of these would stop LaTeX.
            sign @ (b'$' | b'{' | b'}') => {
                self.tex(&format!("\\{}", char::from(sign)));
                1
            }
            // These are babel's shorthands, such as "` for a German opening quote. They are no ligatures.
            b'`' | b'~' | b'-' | b'\'' if let Some(length) = self.shorthand_length(range.clone()) => {
                self.pending.joined().pop();
                self.tex(&self.value.text[range.start - 1..range.start + length]);
                length
            }
            b'`' if self.pending.ends_with(&['!', '?']) && !source.starts_with("``") => {
                let inverted = if self.pending.joined().pop() == Some('!') { '¡' } else { '¿' };
                self.pending.changed.push(inverted);
                1
            }
            _ if let Some((character, length)) = tex::read_ligature(source) => {
                self.pending.changed.push(character);
                length
            }
            _ => {
                self.pending.push_source(range.start..range.start + 1);
                1
            }
        };
        range.start + length
    }

    /// How much of `range` belongs to a shorthand, if the `"` that was just read begins one. Right after a word,
    /// `"---` is more likely a closing quotation mark and a dash.
    fn shorthand_length(&self, range: Range<usize>) -> Option<usize> {
        let before =
            self.value.text[..range.start].strip_suffix('"').filter(|_| self.pending.ends_with(&['"']))?;
        let source = &self.value.text[range];
        match source.as_bytes() {
            [b'`', ..] | [b'\'', b'\'', ..] => Some(1),
            [b'-', b'-', b'-' | b'~' | b'*', ..] if !before.ends_with(char::is_alphanumeric) => Some(3),
            [b'~', ..] if source[1..].starts_with(char::is_alphabetic) => Some(1),
            _ => None,
        }
    }

    fn tex(&mut self, source: &str) {
        self.sink().push_tex(source);
    }

    /// Writes the command that begins `range`, and returns its end.
    fn command(&mut self, range: Range<usize>) -> usize {
        let source = &self.value.text[range.clone()];
        if let Some(length) = tex::read_character(source, self.pending.changed) {
            return range.start + length;
        }
        let name = tex::command_name(source);
        let rest = source[1 + name.len()..].trim_ascii_start();
        let after = range.end - rest.len();
        match font_meaning(name) {
            Some(Meaning::FontSwitch(font)) => {
                self.in_font(font, self.keeps_case.unwrap_or(false), after..range.end);
                range.end
            }
            Some(Meaning::Font(font))
                if rest.starts_with('{')
                    && let Some(length) = tex::group_end(rest) =>
            {
                self.in_font(font, self.keeps_case.unwrap_or(true), after + 1..after + length - 1);
                after + length
            }
            _ => self.unknown_command(range, name),
        }
    }

    fn unknown_command(&mut self, range: Range<usize>, name: &str) -> usize {
        let source = &self.value.text[range.clone()];
        // To BibTeX, `\{` opens a group like any other brace, which keeps its case.
        let group = (name == "{").then(|| tex::group_end(&source[1..])).flatten();
        let mut length = group.map_or_else(|| tex::command_end(source), |length| 1 + length);
        if self.value.first_group_in(range.start..range.start + length).is_some() {
            // The arguments hold a language group, so they follow as protected text, which keeps their braces.
            length = 1 + name.len();
        }
        let (command, rest) = source.split_at(length);
        let meets_letter = command.ends_with(|last: char| last.is_ascii_alphabetic())
            && rest.starts_with('\\')
            && tex::read_character(rest, &mut String::new()).is_some();
        // `\relax\ss` must not become `\relaxß`.
        if meets_letter {
            self.tex(&format!("{command} "));
        } else {
            self.tex(command);
        }
        range.start + length
    }

    fn in_font(&mut self, font: Font, keeps_case: bool, content: Range<usize>) {
        self.span(TextSpan::Font { font, keeps_case }, Some(keeps_case), content);
    }

    /// Writes a group in braces. `range` includes them.
    fn braces(&mut self, range: Range<usize>) {
        let source = &self.value.text[range.clone()];
        if source.starts_with("{\\") {
            let content = range.start + 1..range.end - 1;
            if self.can_drop_braces(&source[1..source.len() - 1]) {
                if self.keeps_case.is_none() && self.has_kept_capitals(range) {
                    return self.span(TextSpan::Protected, Some(true), content);
                }
                return self.nested(self.keeps_case.or(Some(false)), content);
            }
            if self.value.first_group_in(content).is_none() {
                self.tex(source);
                return;
            }
        }
        let mut pairs = if source.starts_with("{{") { enclosing_braces(source).max(1) } else { 1 };
        // The innermost pair of `{{\TeX}}` belongs to the command.
        if pairs > 1 && source[pairs..].starts_with('\\') {
            pairs -= 1;
        }
        self.span(TextSpan::Protected, Some(true), range.start + pairs..range.end - pairs);
    }

    /// BibTeX lowers the letters of a group that begins with a command, unless the group begins the title or follows
    /// a colon. This tells whether the group in `range` stands there, and has capitals that would otherwise be lost.
    fn has_kept_capitals(&self, range: Range<usize>) -> bool {
        let before = &self.value.text[..range.start];
        (before.is_empty() || before.ends_with(": "))
            && tex::plain_text(&self.value.text[range]).chars().skip(1).any(char::is_uppercase)
    }

    /// Whether the braces around `source`, which begins with a command, can be dropped. They can if they end a font
    /// switch, or if all the commands in them are letters and fonts.
    fn can_drop_braces(&mut self, source: &str) -> bool {
        if matches!(font_meaning(tex::command_name(source)), Some(Meaning::FontSwitch(_))) {
            return true;
        }
        let (pending_length, mut rest) = (self.pending.changed.len(), source);
        while let Some(at) = rest.find('\\') {
            let command = &rest[at..];
            rest = match tex::read_character(command, self.pending.changed) {
                Some(length) => &command[length..],
                None if matches!(font_meaning(tex::command_name(command)), Some(Meaning::Font(_))) => {
                    &command[1..]
                }
                None => break,
            };
        }
        self.pending.changed.truncate(pending_length);
        !rest.contains('\\')
    }

    /// Writes the set that begins `range`, if one does, and returns its end.
    fn set(&mut self, range: Range<usize>) -> Option<usize> {
        let set = self.value.set_at(range.clone());
        let last = set.last()?;
        self.groups(set.iter().map(|&group| (group, group.content.clone())), last.operator);
        let Some(next) = self.value.set_after_separator(last.end).filter(|&next| next < range.end) else {
            return Some(last.end);
        };
        if next > last.end + "{}".len() {
            self.text(" ");
        } else if last.operator == GroupOperator::Optional {
            // Without a span between them, the two sets would read as one.
            self.sink().open_span(TextSpan::Protected);
            self.sink.close_span();
        }
        Some(next)
    }

    /// Writes a set, with the given part of each group's content.
    pub(crate) fn groups<'g>(
        &mut self,
        set: impl Iterator<Item = (&'g LanguageGroup, Range<usize>)>,
        operator: GroupOperator,
    ) {
        if operator == GroupOperator::Required {
            self.sink().open_span(TextSpan::RequiredChoice);
        }
        for (group, content) in set {
            let span = match operator {
                GroupOperator::Foreign => TextSpan::Foreign(group.language),
                GroupOperator::Required | GroupOperator::Optional => TextSpan::Alternative(group.language),
            };
            self.span(span, self.keeps_case, content);
        }
        if operator == GroupOperator::Required {
            self.sink.close_span();
        }
    }

    fn span(&mut self, span: TextSpan, keeps_case: Option<bool>, content: Range<usize>) {
        self.sink().open_span(span);
        self.nested(keeps_case, content);
        self.sink().close_span();
    }

    /// Writes `content` one level deeper, unless that is beyond the limit.
    fn nested(&mut self, keeps_case: Option<bool>, content: Range<usize>) {
        if self.depth >= self.limits.get(Limit::GroupDepth) {
            if self.messages.last().is_none_or(|message| !message.is(Code::Limit)) {
                self.messages.push(self.limits.refusal(Limit::GroupDepth, "groups are nested too deeply"));
            }
            return;
        }
        let outer = mem::replace(&mut self.keeps_case, keeps_case);
        self.depth += 1;
        crate::limits::with_stack(|| self.write(content));
        self.depth -= 1;
        self.keeps_case = outer;
    }
}

/// The meaning of the command called `name`, if it selects a font that [`TextSpan::Font`] can have.
fn font_meaning(name: &str) -> Option<Meaning> {
    // Most commands in fields are accents, whose names are too short to need looking up.
    if name.len() < "em".len() {
        return None;
    }
    tex::meaning(name).filter(|meaning| match meaning {
        Meaning::Font(font) | Meaning::FontSwitch(font) => {
            matches!(font, Font::Emphasis | Font::Italic | Font::Slanted | Font::Bold | Font::SmallCaps)
        }
        _ => false,
    })
}
