//! A value as typed, and its expansion.

use super::cursor::{Cursor, Part};
use super::database::{Database, Span};
use super::skim::{is_tidy, is_white, plain_length, white_end};
use crate::field::CONVENTIONS;

/// A value whose syntax has been checked.
#[derive(Clone, Copy, Debug)]
pub(super) struct RawValue {
    pub(super) span: Span,
    pub(super) shape: Shape,
    pub(super) bare_words: BareWords,
}

/// Most values have one part, and need not be parsed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Delimited,
    Number,
    Name,
    Joined { classic: bool },
}

/// Which undefined string names stand for themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum BareWords {
    #[default]
    None,
    Languages,
    Months,
}

impl BareWords {
    pub(super) fn include(self, word: &[u8]) -> bool {
        std::str::from_utf8(word).is_ok_and(|word| match self {
            BareWords::None => false,
            BareWords::Languages => (CONVENTIONS.is_language)(word),
            BareWords::Months => (CONVENTIONS.month_string)(word).is_some(),
        })
    }
}

impl RawValue {
    #[inline]
    pub(super) fn each_part(&self, database: &Database, mut each: impl FnMut(Part)) {
        let range = self.span.range();
        match self.shape {
            Shape::Delimited => each(Part::Text(range.start + 1..range.end - 1)),
            Shape::Number => each(Part::Text(range)),
            Shape::Name => each(Part::Name(range)),
            Shape::Joined { classic } => {
                let bytes = &database.sources[self.span.file as usize].bytes()[..range.end];
                Cursor::new(bytes, range.start, classic, usize::MAX).parts_again(each);
            }
        }
    }

    /// What a part stands for, with its white space as typed.
    #[inline]
    fn text_of<'a>(&self, part: Part, database: &'a Database) -> &'a [u8] {
        match part {
            Part::Text(range) => database.bytes(Span::new(self.span.file, range)),
            Part::Name(range) => {
                let span = Span::new(self.span.file, range);
                let name = database.bytes(span);
                match database.macros.find(name, span) {
                    Some(index) => &database.macros.definitions[index].text,
                    None if self.bare_words.include(name) => name,
                    None => b"",
                }
            }
        }
    }
}

/// Appends a command's value, which keeps a space at either end.
pub(super) fn expand(database: &Database, value: &RawValue, out: &mut Vec<u8>) {
    let mut after_space = false;
    value.each_part(database, |part| append(value.text_of(part, database), &mut after_space, out));
}

/// Most values are one short line between delimiters, and need only be copied.
#[inline]
fn tidy_text<'a>(database: &'a Database, value: &RawValue) -> Option<&'a [u8]> {
    let (bytes, range) = (database.sources[value.span.file as usize].bytes(), value.span.range());
    let inside = range.start + 1..range.end - 1;
    (value.shape == Shape::Delimited && is_tidy(bytes, inside.clone())).then(|| &bytes[inside])
}

/// Appends a field's value.
pub(super) fn expand_trimmed(database: &Database, value: &RawValue, out: &mut Vec<u8>) {
    if let Some(text) = tidy_text(database, value) {
        return out.extend_from_slice(text);
    }
    let (start, mut after_space) = (out.len(), true);
    value.each_part(database, |part| append(value.text_of(part, database), &mut after_space, out));
    if after_space && out.len() > start {
        out.pop();
    }
}

pub(super) fn is_blank(database: &Database, value: &RawValue) -> bool {
    let mut is_blank = true;
    value.each_part(database, |part| {
        is_blank = is_blank && value.text_of(part, database).iter().all(|&byte| is_white(byte));
    });
    is_blank
}

/// A field's value, if expanding it would only copy it.
pub(super) fn verbatim<'a>(database: &'a Database, value: &RawValue) -> Option<&'a [u8]> {
    match tidy_text(database, value) {
        None if !matches!(value.shape, Shape::Joined { .. }) => {}
        tidy => return tidy,
    }
    let mut text: &[u8] = b"";
    value.each_part(database, |part| text = value.text_of(part, database));
    (plain_length(text) == text.len() && !text.starts_with(b" ")).then_some(text)
}

/// Makes each run of white space one space, across parts too.
#[inline]
fn append(mut text: &[u8], after_space: &mut bool, out: &mut Vec<u8>) {
    while let Some(&first) = text.first() {
        let length = if is_white(first) {
            if !*after_space {
                out.push(b' ');
            }
            white_end(text, 0)
        } else {
            let length = plain_length(text);
            out.extend_from_slice(&text[..length]);
            length
        };
        *after_space = is_white(first);
        text = &text[length..];
    }
}
