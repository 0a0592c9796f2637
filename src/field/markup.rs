//! TeX text as nodes: Unicode text, `asitis`, `emph`, `tex` and language groups.

use std::ops::Range;

use super::font::Font;
use super::groups::{Group, Operator, Value};
use super::vocabulary::NAMES;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Name, Sink};
use crate::limits::{Limit, Limits};
use crate::tex;

/// The bytes that may begin something other than themselves.
const IS_SPECIAL: [bool; 256] = super::byte_set(b"\\{}$[~-`'");

/// Writes ranges of one value.
pub(super) struct Markup<'a> {
    pub(super) value: &'a Value<'a>,
    sink: &'a mut dyn Sink,
    limits: &'a Limits,
    /// Text that the sink has yet to get.
    pending: &'a mut String,
    depth: usize,
    /// Whether BibTeX would keep the case here; `None` outside all braces.
    keeps_case: Option<bool>,
    pub(super) messages: Vec<Diagnostic>,
}

impl<'a> Markup<'a> {
    /// `buffer` is empty, and is left so.
    pub(super) fn new(
        value: &'a Value<'a>,
        sink: &'a mut dyn Sink,
        limits: &'a Limits,
        buffer: &'a mut String,
    ) -> Self {
        Markup { value, sink, limits, pending: buffer, depth: 0, keeps_case: None, messages: Vec::new() }
    }

    /// The sink, once it has had all the text so far.
    pub(super) fn sink(&mut self) -> &mut dyn Sink {
        if !self.pending.is_empty() {
            self.sink.text(self.pending);
            self.pending.clear();
        }
        self.sink
    }

    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.sink();
        self.messages
    }

    pub(super) fn text(&mut self, text: &str) {
        self.pending.push_str(text);
    }

    pub(super) fn empty_element(&mut self, name: Name) {
        self.sink().start_element(name);
        self.sink.end_element();
    }

    pub(super) fn element(&mut self, name: Name, content: Range<usize>) {
        self.sink().start_element(name);
        self.write(content);
        self.sink().end_element();
    }

    pub(super) fn write(&mut self, range: Range<usize>) {
        let text = self.value.text;
        let mut at = range.start;
        while let Some(length) =
            text.as_bytes()[at..range.end].iter().position(|&it| IS_SPECIAL[usize::from(it)])
        {
            self.text(&text[at..at + length]);
            at = self.special(at + length..range.end);
        }
        self.text(&text[at..range.end]);
    }

    /// Writes what begins `range`, and gives its end.
    fn special(&mut self, range: Range<usize>) -> usize {
        let source = &self.value.text[range.clone()];
        let length = match source.as_bytes()[0] {
            b'\\' => return self.command(range),
            b'[' if let Some(end) = self.set(range.clone()) => return end,
            b'{' if let Some(length) = tex::group_end(source) => {
                self.braces(range.start..range.start + length);
                length
            }
            b'$' if let Some(length) = tex::math_end(source) => self.tex(&source[..length]),
            // Alone, each of these would stop LaTeX.
            sign @ (b'$' | b'{' | b'}') => self.tex(&format!("\\{}", char::from(sign))) - 1,
            b'`' if self.pending.ends_with(['!', '?']) && !source.starts_with("``") => {
                let inverted = if self.pending.pop() == Some('!') { '¡' } else { '¿' };
                self.pending.push(inverted);
                1
            }
            sign => {
                let (character, length) = tex::read_ligature(source).unwrap_or((char::from(sign), 1));
                self.pending.push(character);
                length
            }
        };
        range.start + length
    }

    /// Gives the length of `source`.
    fn tex(&mut self, source: &str) -> usize {
        self.sink().start_element(NAMES.tex);
        self.sink.text(source);
        self.sink.end_element();
        source.len()
    }

    fn command(&mut self, range: Range<usize>) -> usize {
        let source = &self.value.text[range.clone()];
        if let Some(length) = tex::read_character(source, self.pending) {
            return range.start + length;
        }
        let name = tex::command_name(source);
        let rest = source[1 + name.len()..].trim_ascii_start();
        let after = range.end - rest.len();
        if let Some(font) = Font::of_declaration(name) {
            self.emphasis(font, self.keeps_case.unwrap_or(false), after..range.end);
            return range.end;
        }
        if let Some(font) = Font::of_command(name).filter(|_| rest.starts_with('{'))
            && let Some(length) = tex::group_end(rest)
        {
            self.emphasis(font, self.keeps_case.unwrap_or(true), after + 1..after + length - 1);
            return after + length;
        }
        self.unknown_command(range, name)
    }

    fn unknown_command(&mut self, range: Range<usize>, name: &str) -> usize {
        let source = &self.value.text[range.clone()];
        // To BibTeX, `\{` opens a group like any other brace, which keeps its case.
        let group = (name == "{").then(|| tex::group_end(&source[1..])).flatten();
        let mut length = group.map_or_else(|| tex::command_end(source), |length| 1 + length);
        if self.value.first_group_in(range.start..range.start + length).is_some() {
            // The arguments then follow as `asitis`, which keeps their braces.
            length = 1 + name.len();
        }
        let (command, rest) = source.split_at(length);
        let meets_letter = command.ends_with(|last: char| last.is_ascii_alphabetic())
            && rest.starts_with('\\')
            && tex::read_character(rest, &mut String::new()).is_some();
        // `\relax\ss` must not become `\relaxß`.
        self.tex(&if meets_letter { format!("{command} ").into() } else { std::borrow::Cow::from(command) });
        range.start + length
    }

    fn emphasis(&mut self, font: Font, keeps_case: bool, content: Range<usize>) {
        font.start_element(keeps_case, self.sink());
        self.nested(Some(keeps_case), content);
        self.sink().end_element();
    }

    /// `range` has the braces at its ends.
    fn braces(&mut self, range: Range<usize>) {
        let source = &self.value.text[range.clone()];
        if source.starts_with("{\\") {
            let content = range.start + 1..range.end - 1;
            if self.is_transparent(&source[1..source.len() - 1]) {
                return self.nested(self.keeps_case.or(Some(false)), content);
            }
            if self.value.first_group_in(content).is_none() {
                self.tex(source);
                return;
            }
        }
        let mut pairs = super::enclosing_braces(source).max(1);
        // The innermost pair of `{{\TeX}}` belongs to the command.
        pairs -= usize::from(pairs > 1 && source[pairs..].starts_with('\\'));
        self.sink().start_element(NAMES.asitis);
        self.nested(Some(true), range.start + pairs..range.end - pairs);
        self.sink().end_element();
    }

    /// Whether braces around `source`, which begins with a command, do nothing that the tree does not show.
    fn is_transparent(&mut self, source: &str) -> bool {
        if Font::of_declaration(tex::command_name(source)).is_some() {
            return true;
        }
        let (mark, mut rest) = (self.pending.len(), source);
        while let Some(at) = rest.find('\\') {
            let command = &rest[at..];
            let font = || Font::of_command(tex::command_name(command)).map(|_| 1);
            let Some(length) = tex::read_character(command, self.pending).or_else(font) else { break };
            rest = &command[length..];
        }
        self.pending.truncate(mark);
        !rest.contains('\\')
    }

    /// Writes the set that begins `range`, if one does, and gives its end.
    fn set(&mut self, range: Range<usize>) -> Option<usize> {
        let set = self.value.set_at(range.clone());
        let last = set.last()?;
        self.groups(set.iter().map(|&group| (group, group.content.clone())), last.operator);
        let Some(next) = self.value.set_after_separator(last.end).filter(|&next| next < range.end) else {
            return Some(last.end);
        };
        if next > last.end + "{}".len() {
            self.text(" ");
        } else if last.operator == Operator::Optional {
            self.empty_element(NAMES.asitis);
        }
        Some(next)
    }

    /// Writes a set, with the given part of each group's content.
    pub(super) fn groups<'g>(
        &mut self,
        set: impl Iterator<Item = (&'g Group, Range<usize>)>,
        operator: Operator,
    ) {
        if operator == Operator::Required {
            self.sink().start_element(NAMES.nonemptyinformation);
        }
        for (group, content) in set {
            self.sink().start_element(if operator == Operator::Foreign {
                NAMES.foreigngroup
            } else {
                NAMES.group
            });
            self.sink.attribute(NAMES.language, group.language.name());
            self.nested(self.keeps_case, content);
            self.sink().end_element();
        }
        if operator == Operator::Required {
            self.sink.end_element();
        }
    }

    fn nested(&mut self, keeps_case: Option<bool>, content: Range<usize>) {
        if self.depth >= self.limits.get(Limit::GroupDepth) {
            if self.messages.last().is_none_or(|message| !message.is(Code::Limit)) {
                self.messages.push(self.limits.refusal(Limit::GroupDepth, "groups are nested too deeply"));
            }
            return;
        }
        let outer = std::mem::replace(&mut self.keeps_case, keeps_case);
        self.depth += 1;
        crate::limits::with_stack(|| self.write(content));
        self.depth -= 1;
        self.keeps_case = outer;
    }
}
