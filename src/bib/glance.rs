//! Entries and fields in their usual form, recognised many bytes at a time.
//!
//! Whatever these functions accept, the cursor would read in the same way and without a complaint. Anything
//! else, right or wrong, they leave to it.

use std::ops::Range;
use std::thread::ScopedJoinHandle;

use super::heads::Heads;
use super::recover::{Command, next_head};
use super::skim::{Window, is_white, white_end};
use super::value::Shape;

/// `, name = value`
pub(super) struct PlainField {
    pub(super) name: Range<usize>,
    pub(super) value: Range<usize>,
    pub(super) shape: Shape,
    /// The comma or closing brace after it.
    pub(super) next: usize,
}

/// `@type{key, fields}`
#[derive(Clone, Copy)]
pub(super) struct PlainEntry {
    pub(super) start: u32,
    key: [u32; 2],
    pub(super) end: u32,
}

impl PlainEntry {
    pub(super) fn kind(self) -> Range<usize> {
        self.start as usize + 1..self.key[0] as usize - 1
    }

    pub(super) fn key(self) -> Range<usize> {
        self.key[0] as usize..self.key[1] as usize
    }
}

/// The field after the comma at `at`, in an entry that a brace closes.
#[inline(always)]
pub(super) fn field(bytes: &[u8], at: usize, max_depth: usize, heads: &mut Heads) -> Option<PlainField> {
    let head = heads.find(Window::at(bytes, at)?)?;
    let [name, name_end, start] =
        [head.name[0], head.name[1], head.length].map(|offset| at + usize::from(offset));
    let (mut end, mut shape) = part(bytes, start, max_depth)?;
    let mut next = end;
    while *bytes.get(next)? != b',' {
        next = white_end(bytes, next);
        match bytes.get(next)? {
            b',' | b'}' => break,
            b'#' => shape = Shape::Joined { classic: true },
            _ => return None,
        }
        end = part(bytes, white_end(bytes, next + 1), max_depth)?.0;
        next = end;
    }
    Some(PlainField { name: name..name_end, value: start..end, shape, next })
}

/// The end of the part of a value that starts at `start`.
#[inline(always)]
fn part(bytes: &[u8], start: usize, max_depth: usize) -> Option<(usize, Shape)> {
    Some(match *bytes.get(start)? {
        b'{' => (delimited_end(bytes, start, b'}', max_depth)?, Shape::Delimited),
        b'"' => (delimited_end(bytes, start, b'"', max_depth)?, Shape::Delimited),
        b'0'..=b'9' => {
            (start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count(), Shape::Number)
        }
        b'a'..=b'z' | b'A'..=b'Z' => {
            (start + Window::at(bytes, start)?.word().trailing_ones() as usize, Shape::Name)
        }
        _ => return None,
    })
}

#[inline(always)]
fn delimited_end(bytes: &[u8], opening: usize, close: u8, max_depth: usize) -> Option<usize> {
    let (mut at, mut depth) = (opening + 1, 0_usize);
    loop {
        let window = Window::at(bytes, at)?;
        let mut delimiters = window.delimiters();
        while delimiters != 0 {
            let offset = delimiters.trailing_zeros() as usize;
            let byte = window.byte(offset);
            if byte == close && depth == 0 {
                return Some(at + offset + 1);
            }
            depth = (depth + usize::from(byte == b'{')).checked_sub(usize::from(byte == b'}'))?;
            if depth > max_depth {
                return None;
            }
            delimiters &= delimiters - 1;
        }
        at += Window::LENGTH;
    }
}

/// The entry whose `@` is at `start`.
fn entry(bytes: &[u8], start: usize, max_depth: usize, heads: &mut Heads) -> Option<PlainEntry> {
    let brace = start + 1 + Window::at(bytes, start + 1)?.word().trailing_ones() as usize;
    let kind = &bytes[start + 1..brace];
    if !kind.first()?.is_ascii_alphabetic()
        || bytes.get(brace) != Some(&b'{')
        || Command::named(kind) != Command::Entry
    {
        return None;
    }
    let mut key_end = brace + 1;
    loop {
        let length = Window::at(bytes, key_end)?.key().trailing_ones() as usize;
        key_end += length;
        if length < Window::LENGTH {
            break;
        }
    }
    let mut at = key_end;
    while let Some(field) = field(bytes, at, max_depth, heads) {
        at = field.next;
    }
    if bytes[at] == b',' {
        at += 1 + bytes[at + 1..].iter().take_while(|&&byte| is_white(byte)).count();
    }
    let entry =
        PlainEntry { start: start as u32, key: [brace as u32 + 1, key_end as u32], end: at as u32 + 1 };
    (key_end > brace + 1 && bytes.get(at) == Some(&b'}')).then_some(entry)
}

/// The plain entries from `from` on, each found where a line starts with an `@`.
fn entries(bytes: &[u8], mut from: usize, max_depth: usize) -> Vec<PlainEntry> {
    let (mut found, mut heads) = (Vec::new(), Heads::default());
    // As a rule, only white space stands between entries.
    let next = |from| Some(white_end(bytes, from)).filter(|&at| bytes.get(at) == Some(&b'@'));
    while let Some(start) = next(from).or_else(|| next_head(bytes, from..bytes.len())) {
        let entry = entry(bytes, start, max_depth, &mut heads);
        from = entry.map_or(start + 1, |entry| entry.end as usize);
        found.extend(entry);
    }
    found
}

/// Finds a file's plain entries in turn. In a large file, another thread does so for the latter part meanwhile.
pub(super) struct Glancer<'scope> {
    bytes: &'scope [u8],
    max_depth: usize,
    heads: Heads,
    middle: usize,
    helper: Option<ScopedJoinHandle<'scope, Vec<PlainEntry>>>,
    ahead: std::iter::Peekable<std::vec::IntoIter<PlainEntry>>,
}

impl<'scope> Glancer<'scope> {
    /// Below this size, starting a thread takes longer than it saves.
    const SHARED_FROM: usize = 1 << 20;

    pub(super) fn new(
        bytes: &'scope [u8],
        max_depth: usize,
        scope: &'scope std::thread::Scope<'scope, '_>,
    ) -> Self {
        // Entries can stand inside one another's values, and each level is looked into once more.
        let (middle, max_depth) = (bytes.len() / 20 * 9, max_depth.min(32));
        let start = || {
            std::thread::Builder::new().spawn_scoped(scope, move || entries(bytes, middle, max_depth)).ok()
        };
        let helper =
            if bytes.len() >= Self::SHARED_FROM && crate::limits::may_use_threads() { start() } else { None };
        Glancer {
            bytes,
            max_depth,
            heads: Heads::default(),
            middle,
            helper,
            ahead: Vec::new().into_iter().peekable(),
        }
    }

    #[inline]
    pub(super) fn entry(&mut self, start: usize) -> Option<PlainEntry> {
        if let Some(helper) = self.helper.take_if(|_| start >= self.middle) {
            self.ahead = helper.join().unwrap_or_default().into_iter().peekable();
        }
        while let Some(entry) = self.ahead.next_if(|entry| entry.start as usize <= start) {
            if entry.start as usize == start {
                return Some(entry);
            }
        }
        entry(self.bytes, start, self.max_depth, &mut self.heads)
    }
}

#[cfg(test)]
mod tests {
    use super::super::cursor::Cursor;
    use super::super::recover::pass_command;
    use super::*;

    #[test]
    fn what_is_accepted_is_what_the_cursor_reads() {
        let sound =
            "@Book{a:1,\n\ttitle = {A {\"B} c},  e-mail=\"{\"}x\" ,\r\n year = 1999, month = jan #{~1}#2\n}";
        let (mut dice, mut heads, mut accepted) = (fastrand::Rng::with_seed(1), Heads::default(), 0);
        for _ in 0..20_000 {
            let mut text = sound.as_bytes().to_vec();
            for _ in 0..dice.u8(..3) {
                let at = dice.usize(1..text.len());
                let slips = [
                    "",
                    "{",
                    "}",
                    "\"",
                    ",",
                    "=",
                    "#",
                    "%",
                    "(",
                    " ",
                    "\0",
                    "1",
                    "x",
                    "é",
                    "\u{A0}",
                    &" ".repeat(30),
                ];
                text.splice(at..at + dice.usize(..2), dice.choice(slips).unwrap().bytes());
            }
            text.extend([b'\n'; 40]);
            let max_depth = dice.usize(..4);
            let Some(found) = entry(&text, 0, max_depth, &mut heads) else { continue };
            accepted += 1;
            for classic in [true, false] {
                let mut cursor = Cursor::new(&text, 0, classic, max_depth);
                assert_eq!(pass_command(&mut cursor), Ok(()), "{}", text.escape_ascii());
                assert_eq!(
                    (cursor.at, cursor.asides.len()),
                    (found.end as usize, 0),
                    "{}",
                    text.escape_ascii()
                );
                cursor.at = found.key().start;
                assert_eq!(cursor.key(b'}'), Ok(found.key()));
            }
        }
        assert!(accepted > 5000, "{accepted}");
    }
}
