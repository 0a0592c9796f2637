//! Names given by parts: `first => Charles, last => de Gaulle`, and biblatex's `given=…, family=…`.

use std::ops::Range;

use super::super::enclosing_braces;
use super::super::groups::Value;
use super::parts::Parts;
use crate::diagnostic::{Code, Diagnostic};

type Slot = fn(&mut Parts) -> &mut Range<usize>;

const KEYS: [(&str, Slot); 12] = [
    ("first", |parts| &mut parts.first),
    ("von", |parts| &mut parts.von),
    ("last", |parts| &mut parts.last),
    ("junior", |parts| &mut parts.junior),
    ("abbr", |parts| &mut parts.abbreviation),
    ("org", |parts| &mut parts.organisation),
    ("sortingkey", |parts| &mut parts.sorting_key),
    ("given", |parts| &mut parts.first),
    ("prefix", |parts| &mut parts.von),
    ("family", |parts| &mut parts.last),
    ("suffix", |parts| &mut parts.junior),
    ("given-i", |parts| &mut parts.abbreviation),
];

/// biblatex's options for a name, which mean nothing here.
const IGNORED_KEYS: [&str; 6] = ["useprefix", "family-i", "prefix-i", "suffix-i", "id", "nametemplates"];

fn slot(key: &str) -> Option<Slot> {
    KEYS.iter().find(|row| row.0.eq_ignore_ascii_case(key)).map(|row| row.1)
}

/// The key of `key => text` or `key=text`, and its text.
fn assignment<'a>(value: &Value<'a>, piece: &Range<usize>) -> Option<(&'a str, Range<usize>)> {
    let (key, rest) = value.text[piece.clone()].split_once('=')?;
    let key = key.trim_ascii_end();
    if key.is_empty() || !key.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-') {
        return None;
    }
    let Some(rest) = rest.strip_prefix('>') else {
        // For biblatex, braces around the text only delimit it.
        let text = value.trim(piece.end - rest.len()..piece.end);
        let pairs = enclosing_braces(&value.text[text.clone()]).min(1);
        let is_delimited = pairs == 1 && !value.text[text.start + 1..].starts_with('\\');
        return Some((key, if is_delimited { text.start + 1..text.end - 1 } else { text }));
    };
    Some((key, value.trim(piece.end - rest.len()..piece.end)))
}

/// Where the pieces with keys begin, if any piece has a known one.
pub(super) fn first_keyed(value: &Value<'_>, pieces: &[Range<usize>]) -> Option<usize> {
    let key = |piece| assignment(value, piece).map(|(key, _)| key);
    let first = pieces.iter().position(|piece| key(piece).is_some())?;
    pieces[first..].iter().filter_map(key).any(|key| slot(key).is_some()).then_some(first)
}

pub(super) fn read(
    value: &Value<'_>,
    pieces: &[Range<usize>],
    parts: &mut Parts,
    messages: &mut Vec<Diagnostic>,
) {
    let mut current = None;
    for piece in pieces {
        match (assignment(value, piece), current) {
            (Some((key, text)), _) => {
                current = slot(key);
                match current {
                    Some(slot) => *slot(parts) = text,
                    None if IGNORED_KEYS.contains(&key) => {}
                    None => messages.push(unknown_key(key)),
                }
            }
            // The comma of `org => Sun, Inc.` is part of the name.
            (None, Some(slot)) if !piece.is_empty() && !value.text[..slot(parts).start].ends_with('{') => {
                slot(parts).end = piece.end;
            }
            (None, _) => {}
        }
    }
}

fn unknown_key(key: &str) -> Diagnostic {
    Diagnostic::warning(
        Code::BibNamePart,
        format!("a name has no part called `{key}`, so its text is left out"),
    )
    .with_hint("the parts are first, von, last, junior, abbr, org and sortingkey")
    .with_nearest(key, KEYS.map(|row| row.0))
}
