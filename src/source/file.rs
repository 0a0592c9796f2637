//! Files in memory, and places in them.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::Content;
use super::abridged::{AbridgedText, LineEnds, Omission};
use crate::diagnostic::{Diagnostic, Place, Report};

/// How much of a very long line an excerpt keeps on each side of the fault.
const EXCERPT_MARGIN: usize = 100;
/// Lines are counted in blocks of this many bytes, which is far quicker than noting where each starts.
const BLOCK: usize = 2048;

/// A file's content, under the name that messages give it.
#[derive(Debug)]
pub(crate) struct Source {
    name: String,
    bytes: Content,
    /// The position at the start of each block, counted only when a message needs it.
    blocks: OnceLock<Vec<Position>>,
    conversion: Option<Conversion>,
    abridgement: Option<Abridgement>,
}

/// What is known of the file that a text was abridged from.
struct Abridgement {
    omissions: Vec<Omission>,
    whole_length: usize,
    read_whole: Box<ReadWhole>,
}

type ReadWhole = dyn Fn(&mut Report) -> Result<Source, Diagnostic> + Send + Sync;

impl fmt::Debug for Abridgement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.omissions.fmt(out)
    }
}

/// The file that a text was converted from, to which its messages point.
#[derive(Debug)]
struct Conversion {
    original: Arc<Source>,
    /// Where each piece of the text starts, in ascending order, with the bytes of `original` that it was made from.
    origins: Vec<(usize, Range<usize>)>,
}

impl Conversion {
    fn origin_of(&self, at: usize) -> Range<usize> {
        let pieces = &self.origins[..self.origins.partition_point(|(start, _)| *start <= at)];
        pieces.last().map_or(0..0, |(_, origin)| origin.clone())
    }
}

/// The counts from which the line and column of a byte follow.
#[derive(Clone, Copy, Debug, Default)]
struct Position {
    /// The line ends before it.
    ends: LineEnds,
    /// How many characters stand before it on its line.
    characters: usize,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Source::with_content(name, Content::Owned(bytes.into()))
    }

    pub(crate) fn with_content(name: impl Into<String>, bytes: Content) -> Self {
        Source { name: name.into(), bytes, blocks: OnceLock::new(), conversion: None, abridgement: None }
    }

    /// Part of a file. Its places have the lines that they have in the whole, which `read_whole` reads again.
    pub(crate) fn abridged(name: &str, mut text: AbridgedText, read_whole: Box<ReadWhole>) -> Self {
        text.end_omission();
        let AbridgedText { text, omissions, whole_length, .. } = text;
        let abridgement =
            (!omissions.is_empty()).then_some(Abridgement { omissions, whole_length, read_whole });
        Source { abridgement, ..Source::new(name, text) }
    }

    /// A text that was made from `original`. `origins` has the start of each piece of `text`, in ascending order,
    /// with the bytes of `original` that messages about the piece point to.
    pub(crate) fn converted(
        text: String,
        original: Arc<Source>,
        origins: Vec<(usize, Range<usize>)>,
    ) -> Self {
        let source = Source::new(original.name(), text);
        Source { conversion: Some(Conversion { original, origins }), ..source }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The stretches of the file that are left out, in reading order.
    pub(crate) fn omissions(&self) -> &[Omission] {
        self.abridgement.as_ref().map_or(&[], |abridgement| &abridgement.omissions)
    }

    /// How many bytes the text has with those that are left out.
    pub(crate) fn whole_length(&self) -> usize {
        self.abridgement.as_ref().map_or(self.bytes.len(), |abridgement| abridgement.whole_length)
    }

    /// The text with nothing left out. For that, an abridged file is read again.
    pub(crate) fn whole(self: &Arc<Self>, report: &mut Report) -> Result<Arc<Self>, Diagnostic> {
        match &self.abridgement {
            Some(abridgement) => (abridgement.read_whole)(report).map(Arc::new),
            None => Ok(Arc::clone(self)),
        }
    }

    /// The place of the bytes `span`, cut off at the end of their first line.
    pub(crate) fn place(&self, span: Range<usize>) -> Place {
        if let Some(conversion) = &self.conversion {
            return conversion.original.place(conversion.origin_of(span.start));
        }
        let bytes = self.bytes();
        let start = span.start.min(bytes.len());
        // The LF of a CRLF belongs to the line that it ends.
        let start = start - usize::from(start > 0 && bytes[start - 1..].starts_with(b"\r\n"));
        let position = self.position(start);
        let ahead = &bytes[start..bytes.len().min(start + 2 * EXCERPT_MARGIN)];
        let ahead = &ahead[..memchr::memchr2(b'\n', b'\r', ahead).unwrap_or(ahead.len())];
        let (marked, after) = ahead.split_at(span.len().min(ahead.len()));
        let before = &bytes[start.saturating_sub(EXCERPT_MARGIN)..start];
        let before = &before[memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1)..];
        let [before, marked, after] = [before, marked, after].map(String::from_utf8_lossy);
        Place {
            file: self.name.clone(),
            line: 1 + position.ends.breaks - position.ends.paired,
            column: 1 + position.characters,
            marked: before.len()..before.len() + marked.len(),
            excerpt: format!("{before}{marked}{after}"),
        }
    }

    /// The line number of byte `at` for the log. BibTeX counts CRLF as two line ends.
    pub(crate) fn bibtex_line(&self, at: usize) -> usize {
        if let Some(conversion) = &self.conversion {
            return conversion.original.place(conversion.origin_of(at)).line;
        }
        1 + self.position(at).ends.breaks
    }

    fn position(&self, at: usize) -> Position {
        let blocks = self.blocks.get_or_init(|| {
            let mut blocks = vec![Position::default()];
            for block in 0..self.bytes.len() / BLOCK {
                blocks.push(self.advanced(blocks[block], block * BLOCK..(block + 1) * BLOCK));
            }
            blocks
        });
        let mut position = self.advanced(blocks[at / BLOCK], at / BLOCK * BLOCK..at);
        let earlier = self.omissions().partition_point(|omission| omission.stand_in.end <= at);
        if let Some(Omission { missing, .. }) = self.omissions()[..earlier].last() {
            position.ends.breaks += missing.breaks;
            position.ends.paired += missing.paired;
        }
        position
    }

    /// The position at the end of `range`, given the `position` at its start.
    fn advanced(&self, mut position: Position, range: Range<usize>) -> Position {
        let text = &self.bytes[range.clone()];
        position.ends.count(&self.bytes, range);
        let mut last_line = text;
        if let Some(end) = memchr::memrchr2(b'\n', b'\r', text) {
            (position.characters, last_line) = (0, &text[end + 1..]);
        }
        position.characters += last_line.iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_wherever_blocks_part() {
        for end in ["\n", "\r\n", "\r"] {
            let line = format!("é.{end}");
            let source = Source::new("refs.bib", line.repeat(3 * BLOCK));
            for number in 0..3 * BLOCK {
                let place = source.place(number * line.len() + 2..number * line.len() + 3);
                assert_eq!((place.line, place.column, &*place.excerpt), (number + 1, 2, "é."));
            }
        }
    }
}
