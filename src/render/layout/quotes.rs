//! Quotation marks that were typed in a field become quotations, which nest and take the language's marks.

use std::ops::Range;

use super::line::{Line, Run, RunKind, Style};

/// The outer and the inner pair of quotation marks, in a list like `“…” ‘…’`.
#[derive(Clone, Copy)]
pub(super) struct QuoteMarks<'t>(pub(super) &'t str);

impl<'t> QuoteMarks<'t> {
    /// The marks of a quotation inside `depth` others.
    pub(super) fn at_depth(self, depth: u8) -> (&'t str, &'t str) {
        let pair = usize::from(depth % 2);
        let mut pairs = self.0.split(' ').filter_map(|pair| pair.split_once('…'));
        pairs.nth(pair).unwrap_or([("“", "”"), ("‘", "’")][pair])
    }
}

/// A quotation mark or an apostrophe as it was typed.
struct Typed {
    run: usize,
    place: Range<usize>,
    sign: char,
    /// What it turned out to be, with the number of quotations around it.
    role: Option<(RunKind, u8)>,
}

/// Finds the quotations in the runs from `start` on, and curls the apostrophes.
pub(super) fn find_quotations(line: &mut Line, start: usize, marks: QuoteMarks<'_>) {
    // 0xE2 is the first byte of the curly marks.
    let may_have_mark = |index| memchr::memchr3(b'"', b'\'', 0xE2, line.text(index).as_bytes()).is_some();
    if !(start..line.len()).any(may_have_mark) {
        return;
    }
    let mut typed = pair_marks(line, start).into_iter().peekable();
    for (run, index) in line.runs.split_off(start).into_iter().zip(start..) {
        let Run { kind, style, text } = run.clone();
        let mut done = text.start;
        while let Some(mark) = typed.next_if(|mark| mark.run == index) {
            let (kind_of_mark, spelling) = match mark.role {
                Some((RunKind::OpenQuote, depth)) => (RunKind::OpenQuote, marks.at_depth(depth).0),
                Some((closing, depth)) => (closing, marks.at_depth(depth).1),
                None if mark.sign == '\'' => (kind, "’"),
                None => continue,
            };
            push_part(line, kind, style, done..text.start + mark.place.start);
            line.push(kind_of_mark, style, spelling);
            done = text.start + mark.place.end;
        }
        if done == text.start { line.runs.push(run) } else { push_part(line, kind, style, done..text.end) }
    }
}

fn push_part(line: &mut Line, kind: RunKind, style: Style, text: Range<usize>) {
    if !text.is_empty() {
        line.runs.push(Run { kind, style, text });
    }
}

fn pair_marks(line: &Line, start: usize) -> Vec<Typed> {
    let (mut typed, mut open, mut pairs) = (Vec::<Typed>::new(), Vec::<usize>::new(), Vec::new());
    let mut before = ' ';
    for run in start..line.len() {
        let (text, Run { kind, style, .. }) = (line.text(run), &line.runs[run]);
        for (at, sign) in text.char_indices() {
            let previous = std::mem::replace(&mut before, sign);
            if !matches!(sign, '"' | '\'' | '“' | '”' | '‘' | '’')
                || style.is_literal
                || *kind != RunKind::Data
            {
                continue;
            }
            let place = at..at + sign.len_utf8();
            let later_runs = (run + 1..line.len()).flat_map(|later| line.text(later).chars());
            let next = text[place.end..].chars().chain(later_runs).next().unwrap_or(' ');
            let opens_word = previous.is_whitespace() || "([/—–\"'“‘".contains(previous);
            let opener = open.last().copied().filter(|&opener| closes(sign, typed[opener].sign));
            match opener {
                Some(opener) if !previous.is_whitespace() && !next.is_alphanumeric() => {
                    open.pop();
                    pairs.push((opener, typed.len()));
                }
                _ if opens_word && !next.is_whitespace() && !matches!(sign, '”' | '’') => {
                    open.push(typed.len())
                }
                _ => {}
            }
            typed.push(Typed { run, place, sign, role: None });
        }
    }
    for (opener, closer) in pairs {
        (typed[opener].role, typed[closer].role) =
            (Some((RunKind::OpenQuote, 0)), Some((RunKind::CloseQuote, 0)));
    }
    count_depths(line, &mut typed);
    typed
}

fn closes(sign: char, opener: char) -> bool {
    matches!((opener, sign), ('"' | '“', '"' | '”') | ('\'' | '‘', '\'' | '’'))
}

fn count_depths(line: &Line, typed: &mut [Typed]) {
    let mut open: Vec<u8> = Vec::new();
    for mark in typed {
        match &mut mark.role {
            Some((RunKind::OpenQuote, depth)) => {
                let around =
                    open.last().map_or(line.runs[mark.run].style.quotations, |outer| outer.wrapping_add(1));
                // Whoever typed curly single marks wants those.
                *depth = if around == 0 && mark.sign == '‘' { 1 } else { around };
                open.push(*depth);
            }
            Some((_, depth)) => *depth = open.pop().unwrap_or_default(),
            None => {}
        }
    }
}
