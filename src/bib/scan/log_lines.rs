//! Places in a .bib or .bst file, as BibTeX's log gives them.

use std::ops::Range;

use memchr::{memchr2, memrchr2};

use crate::diagnostic::bibtex_excerpt;
use crate::source::Source;

/// How much of a line the log shows on each side of an error. With `--classic` it shows the whole line.
const MARGIN: usize = 1000;

/// Writes the line numbers and excerpts of one file for the log.
pub(crate) struct LogLines<'a> {
    source: &'a Source,
    classic: bool,
    /// The names that excerpts show in lower case, because BibTeX changes them in its line buffer.
    lowercased: Vec<Range<usize>>,
}

impl<'a> LogLines<'a> {
    pub(crate) fn new(source: &'a Source, classic: bool) -> Self {
        LogLines { source, classic, lowercased: Vec::new() }
    }

    /// Notes a name that BibTeX would have turned to lower case. Names come in reading order.
    #[inline]
    pub(crate) fn note_lowercased(&mut self, name: &Range<usize>) {
        if self.classic && self.source.bytes()[name.clone()].iter().any(u8::is_ascii_uppercase) {
            self.lowercased.push(name.clone());
        }
    }

    /// The text `--line N of file F` for the position `at`, with a line end.
    pub(crate) fn reference(&self, at: usize) -> Vec<u8> {
        let line = self.source.bibtex_line(self.within_file(at));
        format!("--line {line} of file {}\n", self.source.name()).into_bytes()
    }

    /// The line that holds the position `at`, broken in two there.
    pub(crate) fn excerpt(&self, at: usize) -> Vec<u8> {
        let (bytes, inside) = (self.source.bytes(), self.within_file(at));
        let margin = if self.classic { bytes.len() } else { MARGIN };
        let (first, last) = (inside.saturating_sub(margin), bytes.len().min(inside + margin));
        let start = memrchr2(b'\n', b'\r', &bytes[first..inside]).map_or(first, |end| first + end + 1);
        let end = memchr2(b'\n', b'\r', &bytes[inside..last]).map_or(last, |length| inside + length);
        let mut line = bytes[start..end].to_vec();
        for name in self.lowercased.iter().rev().take_while(|name| name.start >= start) {
            if let Some(name) = line.get_mut(name.start - start..name.end - start) {
                name.make_ascii_lowercase();
            }
        }
        line.truncate(line.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')).map_or(0, |last| last + 1));
        bibtex_excerpt(&line, at - start)
    }

    /// The end of the file belongs to the last line.
    fn within_file(&self, at: usize) -> usize {
        at.min(self.source.bytes().len().saturating_sub(1))
    }
}
