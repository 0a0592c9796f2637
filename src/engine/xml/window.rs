//! The part of a document that is in memory, which slides along as the document is read.

use std::io::Read;
use std::ops::Range;

use super::decode::{XmlDecoder, forbidden_character, unify_line_ends};
use super::markup_end::is_complete;
use crate::diagnostic::{Diagnostic, Place};
use crate::engine::tree::Text;
use crate::limits::{Limit, Limits};
use crate::source::Source;

/// Bytes kept behind the reading position, for the excerpts of messages.
const CONTEXT_BYTES: usize = 2 << 10;

pub(super) struct InputWindow {
    name: String,
    pub(super) text: Text,
    /// The reading position in `text`.
    pub(super) at: usize,
    /// Where `text` starts in the document.
    pub(super) offset: usize,
    /// How many line ends come before `text`, and how many characters lie between the last of them and `text`.
    lines: usize,
    columns: usize,
    /// The last `<` in `text`. No tag holds a `<`, so a tag that starts before this one is complete.
    last_open: usize,
    /// Any token that starts before this offset is complete. It is `last_open`, or an earlier `<!` or `<?`.
    complete_before: usize,
    remainder: Remainder,
}

/// What comes after the text in the window.
enum Remainder {
    Stream(Box<XmlDecoder<Box<dyn Read>>>),
    Fault(Diagnostic),
    End,
}

impl InputWindow {
    pub(super) fn streaming(name: String, input: Box<dyn Read>) -> Self {
        InputWindow::new(name, Text::default(), Remainder::Stream(Box::new(XmlDecoder::streaming(input))))
    }

    pub(super) fn whole(name: String, text: Text) -> Self {
        let text = unify_line_ends(&text).map_or(text, Text::from);
        let mut window = match forbidden_character(&text) {
            Some((end, fault)) => InputWindow::new(name, text.share(&text[..end]), Remainder::Fault(fault)),
            None => InputWindow::new(name, text, Remainder::End),
        };
        if window.text.starts_with('\u{FEFF}') {
            window.at = '\u{FEFF}'.len_utf8();
        }
        window
    }

    fn new(name: String, text: Text, remainder: Remainder) -> Self {
        let last_open = memchr::memrchr(b'<', text.as_bytes()).unwrap_or(0);
        InputWindow {
            name,
            text,
            at: 0,
            offset: 0,
            lines: 0,
            columns: 0,
            last_open,
            complete_before: 0,
            remainder,
        }
    }

    /// The reading position in the document.
    pub(super) fn position(&self) -> usize {
        self.offset + self.at
    }

    /// Reads on until the markup or reference at the reading position is complete, or the input ends.
    /// Gives false if nothing is left to read.
    #[inline]
    pub(super) fn complete_token(&mut self, limits: &Limits) -> Result<bool, Diagnostic> {
        if self.at < self.complete_before { Ok(true) } else { self.complete_token_slowly(limits) }
    }

    #[inline(never)]
    fn complete_token_slowly(&mut self, limits: &Limits) -> Result<bool, Diagnostic> {
        while !self.has_token() && self.slide(limits)? {}
        let ahead = self.text.as_bytes().get(self.at..self.last_open).unwrap_or_default();
        let mut marks = memchr::memchr2_iter(b'!', b'?', ahead).filter(|&mark| ahead[..mark].ends_with(b"<"));
        self.complete_before = self.at + marks.next().map_or(ahead.len(), |mark| mark - 1);
        Ok(self.at < self.text.len())
    }

    fn has_token(&self) -> bool {
        match &self.text.as_bytes()[self.at..] {
            _ if matches!(self.remainder, Remainder::End) => true,
            [] => false,
            [b'<', b'!' | b'?', ..] => is_complete(&self.text[self.at..]),
            _ if self.at < self.last_open => true,
            [b'<', ..] => is_complete(&self.text[self.at..]),
            [b'&', name @ ..] => name.iter().any(|byte| matches!(byte, b';' | b' ' | b'\n')),
            _ => true,
        }
    }

    /// Drops what has been read and reads more. It at least doubles the unread part, so that a long token is scanned
    /// in linear time. Gives false at the end of the input.
    #[cold]
    fn slide(&mut self, limits: &Limits) -> Result<bool, Diagnostic> {
        let (unread, end) = (self.text.len() - self.at, self.offset + self.text.len());
        let decoder = match &mut self.remainder {
            Remainder::Stream(decoder) => decoder,
            Remainder::Fault(fault) => return Err(fault.clone().at(self.place(end..end))),
            Remainder::End => return Ok(false),
        };
        if unread > limits.get(Limit::ResultSize) {
            let refusal = limits.refusal(Limit::ResultSize, "this markup does not end");
            return Err(refusal.at(self.place(self.position()..self.position() + 1)));
        }
        let (dropped, kept) =
            self.text.split_at(self.text.floor_char_boundary(self.at.saturating_sub(CONTEXT_BYTES)));
        let mut text = kept.to_owned();
        while text.len() <= kept.len() + unread {
            match decoder.read_into(&mut text) {
                Ok(true) => continue,
                Ok(false) => self.remainder = Remainder::End,
                Err(fault) => self.remainder = Remainder::Fault(fault),
            }
            break;
        }
        self.lines += memchr::memchr_iter(b'\n', dropped.as_bytes()).count();
        self.columns = match memchr::memrchr(b'\n', dropped.as_bytes()) {
            Some(line_end) => dropped[line_end + 1..].chars().count(),
            None => self.columns + dropped.chars().count(),
        };
        self.offset += dropped.len();
        self.at -= dropped.len();
        self.last_open = memchr::memrchr(b'<', text.as_bytes()).unwrap_or(0);
        self.text = Text::from(text);
        Ok(true)
    }

    /// The place of a span of the document; the window's start if it has slid past.
    pub(super) fn place(&self, span: Range<usize>) -> Place {
        let span = span.start.saturating_sub(self.offset)..span.end.saturating_sub(self.offset);
        let mut place = Source::new(&self.name, self.text.as_bytes()).place(span);
        if place.line == 1 {
            place.column += self.columns;
        }
        place.line += self.lines;
        place
    }
}
