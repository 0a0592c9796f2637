//! The result, broken into lines as BibTeX breaks them.

use super::text::is_white;

/// A line is broken once it is longer, in bytes.
const LONGEST_LINE: usize = 79;
/// And never before this column.
const SHORTEST_LINE: usize = 3;

#[derive(Default)]
pub(super) struct Bbl {
    text: Vec<u8>,
    /// The line being written, of which the first `unbreakable` bytes are known to have no place for a break.
    line: Vec<u8>,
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
        while let Some(gap) = self.gap(start) {
            end_line(&self.line[start..gap], &mut self.text);
            // The next line is indented by two spaces, which take the place of what has been written.
            start = gap - 1;
            self.line[start..=gap].fill(b' ');
        }
        self.line.drain(..start);
    }

    /// The white space at which the line from `start` is to be broken.
    fn gap(&mut self, start: usize) -> Option<usize> {
        let line = Some(&self.line[start..]).filter(|line| line.len() > LONGEST_LINE)?;
        let is_space = |at: &usize| line.get(*at).copied().is_some_and(is_white);
        let is_gap = |at: &usize| is_space(at) && (!self.is_japanese || line[at - 1].is_ascii());
        let late = || {
            let first = (self.unbreakable.max(LONGEST_LINE + 1)..line.len()).find(is_gap)?;
            (first..).take_while(is_space).last()
        };
        let gap = (SHORTEST_LINE..=LONGEST_LINE).rfind(is_gap).or_else(late);
        self.unbreakable = if gap.is_some() { 0 } else { line.len() };
        gap.map(|gap| start + gap)
    }
}

/// A line of white space is left out, though an empty one is not.
fn end_line(line: &[u8], text: &mut Vec<u8>) {
    let length = line.iter().rposition(|&byte| !is_white(byte)).map_or(0, |last| last + 1);
    if length > 0 || line.is_empty() {
        text.extend_from_slice(&line[..length]);
        text.push(b'\n');
    }
}
