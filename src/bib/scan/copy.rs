//! Copies commands out of the files as they are typed.

use std::collections::BTreeSet;

use super::files::BibFiles;
use super::value::{RawValue, ValuePart};
use crate::bib::span::Span;

/// The text of a command, and the closing delimiter to add if the text lacks it.
pub(crate) type CommandText = (Span, Option<u8>);

impl BibFiles {
    /// `entries` in reading order among the preambles and the strings that their `values` use. The indices of
    /// those strings' definitions come second.
    pub(crate) fn with_all_they_need<'a>(
        &'a self,
        entries: impl Iterator<Item = CommandText>,
        values: impl Iterator<Item = &'a RawValue>,
    ) -> (Vec<CommandText>, BTreeSet<usize>) {
        let strings = self.strings_for(values.chain(self.preambles.iter().map(|(_, value)| value)));
        let mut commands: Vec<CommandText> = entries.collect();
        commands.extend(self.preambles.iter().map(|&(text, _)| self.closed(text)));
        commands.extend(strings.iter().filter_map(|&index| self.string_command(index)));
        commands.sort_unstable();
        commands.dedup();
        (commands, strings)
    }

    /// The commands as a .bib file.
    pub(crate) fn joined(&self, commands: Vec<CommandText>) -> Vec<u8> {
        commands.into_iter().map(|command| self.command_text(command)).collect::<Vec<_>>().join(&b'\n')
    }

    /// The indices of the definitions that `values` use, directly or not.
    pub(crate) fn strings_for<'a>(&'a self, values: impl Iterator<Item = &'a RawValue>) -> BTreeSet<usize> {
        let (mut needed, mut pending) = (BTreeSet::new(), values.collect::<Vec<_>>());
        while let Some(value) = pending.pop() {
            self.each_part(value, |part| {
                let ValuePart::Name(name) = part else { return };
                let name = Span::new(value.span.file, name);
                if let Some(index) =
                    self.strings.find(self.bytes(name), name).filter(|&index| needed.insert(index))
                {
                    pending.extend(self.strings.definitions[index].typed.as_ref().map(|(_, value)| value));
                }
            });
        }
        needed
    }

    pub(crate) fn string_command(&self, index: usize) -> Option<CommandText> {
        self.strings.definitions[index].typed.map(|(text, _)| self.closed(text))
    }

    /// Finds the closing delimiter for a `@string` or `@preamble`, whose recorded text stops before it.
    fn closed(&self, text: Span) -> CommandText {
        let opening = self.bytes(text).iter().find(|byte| matches!(byte, b'{' | b'('));
        (text, Some(if opening == Some(&b'(') { b')' } else { b'}' }))
    }

    /// The command's text, without the comments and unusual spaces that are errors to BibTeX.
    fn command_text(&self, (mut rest, close): CommandText) -> Vec<u8> {
        let mut text = Vec::new();
        let (file, end) = (rest.file, rest.end);
        let ignored = &self.ignored[self.ignored.partition_point(|gap| *gap < rest)..];
        for gap in ignored.iter().take_while(|gap| gap.file == file && gap.end <= end) {
            text.extend_from_slice(self.bytes(Span { end: gap.start.max(rest.start), ..rest }));
            rest.start = gap.end.max(rest.start);
        }
        text.extend_from_slice(self.bytes(rest));
        text.extend(close.into_iter().chain(*b"\n"));
        text
    }
}
