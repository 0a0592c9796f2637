//! Files in memory, and places in them.

use std::ops::Range;
use std::sync::OnceLock;

use super::Content;

/// How much of a very long line an excerpt keeps on each side of the fault.
const EXCERPT_MARGIN: usize = 100;

/// A file's content, under the name that messages give it.
#[derive(Debug)]
pub(crate) struct Source {
    name: String,
    bytes: Content,
    /// Found only when a message needs them.
    line_starts: OnceLock<Vec<usize>>,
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
        Source { name: name.into(), bytes, line_starts: OnceLock::new() }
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
        let starts = self.line_starts.get_or_init(|| line_starts(bytes));
        let line = starts.partition_point(|&offset| offset <= start);
        let line_start = starts[line - 1];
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
}

/// LF, CRLF and CR each end a line.
fn line_starts(bytes: &[u8]) -> Vec<usize> {
    let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
    std::iter::once(0).chain(ends.map(|at| at + 1)).collect()
}
