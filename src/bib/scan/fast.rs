//! The fast path: entries and fields in their usual form, recognised many bytes at a time.
//!
//! Whatever these functions accept, the slow path in `cursor` would read in the same way and without an error.
//! For anything else, right or wrong, they return `None` and leave it to the slow path.

use std::ops::Range;

use super::commands::BibCommand;
use super::field_cache::{FieldCache, FieldStart};
use super::simd::{Window, is_white, white_end};
use super::value::ValueShape;

/// Entries with deeper braces take the slow path. An entry inside another's value is scanned once more for each
/// level, so this keeps the time linear.
const DEEPEST_BRACES: usize = 32;

/// A field of the form `, name = value`.
pub(crate) struct FastField {
    pub(crate) name: Range<usize>,
    pub(super) value: Range<usize>,
    pub(super) shape: ValueShape,
    /// The position of the comma or closing brace after the value.
    pub(super) next: usize,
}

/// An entry of the form `@type{key, fields}`.
pub(crate) struct FastEntry {
    /// From the `@` through the closing brace.
    pub(crate) text: Range<usize>,
    pub(super) entry_type: Range<usize>,
    pub(crate) key: Range<usize>,
}

/// The field after the comma at `at`, in an entry that a brace closes.
#[inline(always)]
pub(super) fn field(bytes: &[u8], at: usize, max_depth: usize, cache: &mut FieldCache) -> Option<FastField> {
    rest_of_field(bytes, at, max_depth, cache.find(Window::at(bytes, at)?)?)
}

/// As [`field`], for a caller that reads too few fields to have a cache.
pub(super) fn lone_field(bytes: &[u8], at: usize) -> Option<FastField> {
    rest_of_field(bytes, at, usize::MAX, FieldStart::read(Window::at(bytes, at)?)?)
}

#[inline(always)]
fn rest_of_field(bytes: &[u8], at: usize, max_depth: usize, found: FieldStart) -> Option<FastField> {
    let (name, start) =
        (at + usize::from(found.name[0])..at + usize::from(found.name[1]), at + usize::from(found.length));
    let (mut end, mut shape) = part(bytes, start, max_depth)?;
    let mut next = end;
    while *bytes.get(next)? != b',' {
        next = white_end(bytes, next);
        match bytes.get(next)? {
            b',' | b'}' => break,
            b'#' => shape = ValueShape::Joined { classic: true },
            _ => return None,
        }
        end = part(bytes, white_end(bytes, next + 1), max_depth)?.0;
        next = end;
    }
    Some(FastField { name, value: start..end, shape, next })
}

/// The end of the part of a value that starts at `start`.
#[inline(always)]
fn part(bytes: &[u8], start: usize, max_depth: usize) -> Option<(usize, ValueShape)> {
    Some(match *bytes.get(start)? {
        b'{' => (delimited_end(bytes, start, b'}', max_depth)?, ValueShape::Delimited),
        b'"' => (delimited_end(bytes, start, b'"', max_depth)?, ValueShape::Delimited),
        b'0'..=b'9' => (
            start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count(),
            ValueShape::Number,
        ),
        b'a'..=b'z' | b'A'..=b'Z' => {
            (start + Window::at(bytes, start)?.word().trailing_ones() as usize, ValueShape::Name)
        }
        _ => return None,
    })
}

/// The position after the delimiter `close` that pairs with the one at `opening`.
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
pub(super) fn entry(
    bytes: &[u8],
    start: usize,
    max_depth: usize,
    cache: &mut FieldCache,
) -> Option<FastEntry> {
    let max_depth = max_depth.min(DEEPEST_BRACES);
    let brace = start + 1 + Window::at(bytes, start + 1)?.word().trailing_ones() as usize;
    let kind = &bytes[start + 1..brace];
    if !kind.first()?.is_ascii_alphabetic()
        || bytes.get(brace) != Some(&b'{')
        || BibCommand::named(kind) != BibCommand::Entry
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
    while let Some(field) = field(bytes, at, max_depth, cache) {
        at = field.next;
    }
    if bytes[at] == b',' {
        at += 1 + bytes[at + 1..].iter().take_while(|&&byte| is_white(byte)).count();
    }
    let entry = FastEntry { text: start..at + 1, entry_type: start + 1..brace, key: brace + 1..key_end };
    (key_end > brace + 1 && bytes.get(at) == Some(&b'}')).then_some(entry)
}

#[cfg(test)]
mod tests {
    use super::super::commands::skip_command;
    use super::super::cursor::BibCursor;
    use super::*;

    #[test]
    fn the_slow_path_agrees_with_whatever_the_fast_path_accepts() {
        let valid =
            "@Book{a:1,\n\ttitle = {A {\"B} c},  e-mail=\"{\"}x\" ,\r\n year = 1999, month = jan #{~1}#2\n}";
        let (mut random, mut cache, mut accepted) = (fastrand::Rng::with_seed(1), FieldCache::default(), 0);
        for _ in 0..20_000 {
            let mut text = valid.as_bytes().to_vec();
            for _ in 0..random.u8(..3) {
                let at = random.usize(1..text.len());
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
                    "_",
                    "é",
                    "\u{A0}",
                    &" ".repeat(30),
                ];
                text.splice(at..at + random.usize(..2), random.choice(slips).unwrap().bytes());
            }
            text.extend([b'\n'; 40]);
            let max_depth = random.usize(..4);
            let Some(found) = entry(&text, 0, max_depth, &mut cache) else { continue };
            accepted += 1;
            for classic in [true, false] {
                let mut cursor = BibCursor::new(&text, 0, classic, max_depth);
                assert_eq!(skip_command(&mut cursor), Ok(()), "{}", text.escape_ascii());
                assert_eq!((cursor.at, cursor.ignored.len()), (found.text.end, 0), "{}", text.escape_ascii());
                cursor.at = found.key.start;
                assert_eq!(cursor.key(b'}'), Ok(found.key.clone()));
            }
        }
        assert!(accepted > 5000, "{accepted}");
    }
}
