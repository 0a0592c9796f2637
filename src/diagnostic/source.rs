//! Files in memory, and places in them.

use std::ops::Range;
use std::sync::OnceLock;

use super::Content;

/// How much of a very long line an excerpt keeps on each side of the fault.
const EXCERPT_MARGIN: usize = 100;
/// Lines are counted in blocks of this many bytes, which is far quicker than noting where each starts.
const BLOCK: usize = 2048;

/// A file's content, under the name that messages give it.
#[derive(Debug)]
pub(crate) struct Source {
    name: String,
    bytes: Content,
    /// The line that each block starts in. Counted only when a message needs them.
    block_lines: OnceLock<Vec<usize>>,
}

/// A stretch of one line of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) file: String,
    /// From 1.
    pub(crate) line: usize,
    /// From 1, in characters.
    pub(crate) column: usize,
    /// The line, or the part of a very long one around the fault; empty if it is not at hand.
    pub(crate) excerpt: String,
    /// The bytes of `excerpt` to underline.
    pub(crate) marked: Range<usize>,
}

impl Source {
    pub(crate) fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Source::with_content(name, Content::Owned(bytes.into()))
    }

    pub(crate) fn with_content(name: impl Into<String>, bytes: Content) -> Self {
        Source { name: name.into(), bytes, block_lines: OnceLock::new() }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The place of the bytes `span`, cut off at the end of their first line.
    pub(crate) fn place(&self, span: Range<usize>) -> Place {
        let bytes = self.bytes();
        let start = span.start.min(bytes.len());
        let line = self.line_of(start);
        let in_crlf = start > 0 && bytes[start - 1..].starts_with(b"\r\n");
        let line_start =
            memchr::memrchr2(b'\n', b'\r', &bytes[..start - usize::from(in_crlf)]).map_or(0, |end| end + 1);
        let ahead = &bytes[start..bytes.len().min(start + 2 * EXCERPT_MARGIN)];
        let ahead = &ahead[..memchr::memchr2(b'\n', b'\r', ahead).unwrap_or(ahead.len())];
        let (marked, after) = ahead.split_at(span.len().min(ahead.len()));
        let before = &bytes[line_start.max(start.saturating_sub(EXCERPT_MARGIN))..start];
        let [before, marked, after] = [before, marked, after].map(String::from_utf8_lossy);
        Place {
            file: self.name.clone(),
            line,
            column: 1 + bytes[line_start..start].iter().filter(|&&byte| byte & 0xC0 != 0x80).count(),
            marked: before.len()..before.len() + marked.len(),
            excerpt: format!("{before}{marked}{after}"),
        }
    }

    fn line_of(&self, at: usize) -> usize {
        let block_lines = self.block_lines.get_or_init(|| {
            let blocks = (0..=self.bytes.len()).step_by(BLOCK);
            blocks
                .scan(1, |line, start| {
                    Some(std::mem::replace(line, *line + self.line_ends(start..start + BLOCK)))
                })
                .collect()
        });
        block_lines[at / BLOCK] + self.line_ends(at / BLOCK * BLOCK..at)
    }

    /// LF, CRLF and CR each end a line.
    fn line_ends(&self, range: Range<usize>) -> usize {
        let text = &self.bytes[range.start..range.end.min(self.bytes.len())];
        let is_alone = |offset: &usize| self.bytes.get(range.start + offset + 1) != Some(&b'\n');
        memchr::memchr_iter(b'\n', text).count() + memchr::memchr_iter(b'\r', text).filter(is_alone).count()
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
