//! The result, broken into lines as BibTeX breaks them.

use super::text::is_white;

/// A line with more bytes than this is broken.
const LONGEST_LINE: usize = 79;
/// No line is broken before this column.
const SHORTEST_LINE: usize = 3;

/// The text of the .bbl file, as `write$` and `newline$` build it.
#[derive(Default)]
pub(super) struct Bbl {
    /// The lines that are complete.
    text: Vec<u8>,
    /// The line that is being written.
    line: Vec<u8>,
    /// How many bytes of `line` have been searched in vain for a break, and need not be searched again.
    unbreakable: usize,
    /// Whether no line may end after a character beyond ASCII. pTeX would lose the space in such a place.
    is_japanese: bool,
}

impl Bbl {
    pub(super) fn new(is_japanese: bool) -> Self {
        Bbl { is_japanese, ..Bbl::default() }
    }

    #[inline]
    pub(super) fn write(&mut self, text: &[u8]) {
        self.line.extend_from_slice(text);
        if self.line.len() > LONGEST_LINE {
            self.break_lines();
        }
    }

    pub(super) fn newline(&mut self) {
        end_line(&self.line, &mut self.text);
        self.line.clear();
        self.unbreakable = 0;
    }

    pub(super) fn len(&self) -> usize {
        self.text.len() + self.line.len()
    }

    /// What follows the last `newline$` is lost, as in BibTeX.
    pub(super) fn finish(self) -> Vec<u8> {
        self.text
    }

    fn break_lines(&mut self) {
        let mut start = 0;
        while let Some(gap) = self.find_break(start) {
            end_line(&self.line[start..gap], &mut self.text);
            // The next line is indented by two spaces, which take the place of what has been written.
            start = gap - 1;
            self.line[start..=gap].fill(b' ');
        }
        self.line.drain(..start);
    }

    /// The white space at which the line from `start` is to be broken.
    fn find_break(&mut self, start: usize) -> Option<usize> {
        let line = &self.line[start..];
        if line.len() <= LONGEST_LINE {
            return None;
        }
        let is_space = |at: &usize| line.get(*at).copied().is_some_and(is_white);
        let is_gap = |at: &usize| is_space(at) && (!self.is_japanese || line[at - 1].is_ascii());
        let first_beyond_limit = || {
            let first = (self.unbreakable.max(LONGEST_LINE + 1)..line.len()).find(is_gap)?;
            (first..).take_while(is_space).last()
        };
        let gap = (SHORTEST_LINE..=LONGEST_LINE).rfind(is_gap).or_else(first_beyond_limit);
        self.unbreakable = if gap.is_some() { 0 } else { line.len() };
        gap.map(|gap| start + gap)
    }
}

/// Appends `line` without its trailing white space. BibTeX drops a line of white space, but keeps an empty one.
fn end_line(line: &[u8], text: &mut Vec<u8>) {
    let length = line.iter().rposition(|&byte| !is_white(byte)).map_or(0, |last| last + 1);
    if length > 0 || line.is_empty() {
        text.extend_from_slice(&line[..length]);
        text.push(b'\n');
    }
}
