//! Names with keys: `first => Charles, last => de Gaulle`, and biblatex's `given=Charles, family=de Gaulle`.

use std::ops::Range;

use super::parts::{KeyedText, NameParts};
use crate::diagnostic::{Code, Diagnostic};
use crate::field::braces::enclosing_braces;
use crate::field::groups::FieldText;

/// Picks the part that a key sets.
type PartOf = fn(&mut NameParts) -> &mut Range<usize>;

const POLYBIB_KEYS: [(&str, PartOf); 7] = [
    ("first", |parts| &mut parts.given),
    ("von", |parts| &mut parts.prefix),
    ("last", |parts| &mut parts.family),
    ("junior", |parts| &mut parts.suffix),
    ("abbr", |parts| &mut parts.given_initials),
    ("org", |parts| &mut parts.organisation),
    ("sortingkey", |parts| &mut parts.sorting_key),
];

const BIBLATEX_KEYS: [(&str, PartOf); 5] = [
    ("given", |parts| &mut parts.given),
    ("prefix", |parts| &mut parts.prefix),
    ("family", |parts| &mut parts.family),
    ("suffix", |parts| &mut parts.suffix),
    ("given-i", |parts| &mut parts.given_initials),
];

/// biblatex's other standard keys. They get no warning, although only biblatex uses them.
const BIBLATEX_OPTIONS: [&str; 6] = ["useprefix", "family-i", "prefix-i", "suffix-i", "id", "nametemplates"];

fn find_part(keys: &[(&str, PartOf)], key: &str) -> Option<PartOf> {
    keys.iter().find(|(known, _)| known.eq_ignore_ascii_case(key)).map(|&(_, part)| part)
}

/// The part that a key of either syntax sets.
fn known_part(value: &FieldText<'_>, keyed: &KeyedText) -> Option<PartOf> {
    let key = &value.text[keyed.key.clone()];
    find_part(&POLYBIB_KEYS, key).or_else(|| find_part(&BIBLATEX_KEYS, key))
}

/// Reads `piece` as `key => text` or `key=text`.
fn keyed_text(value: &FieldText<'_>, piece: &Range<usize>) -> Option<KeyedText> {
    let (key, rest) = value.text[piece.clone()].split_once('=')?;
    let key = key.trim_ascii_end();
    if key.is_empty() || !key.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-') {
        return None;
    }
    let key = piece.start..piece.start + key.len();
    if let Some(rest) = rest.strip_prefix('>') {
        return Some(KeyedText { key, text: value.trim(piece.end - rest.len()..piece.end) });
    }
    // In biblatex's syntax, braces around the text only mark where it ends.
    let text = value.trim(piece.end - rest.len()..piece.end);
    let is_braced =
        enclosing_braces(&value.text[text.clone()]) > 0 && !value.text[text.start + 1..].starts_with('\\');
    Some(KeyedText { key, text: if is_braced { text.start + 1..text.end - 1 } else { text } })
}

/// The index of the first piece with a key. `None` unless some piece has the key of a known part.
pub(super) fn first_keyed(value: &FieldText<'_>, pieces: &[Range<usize>]) -> Option<usize> {
    let first = pieces.iter().position(|piece| keyed_text(value, piece).is_some())?;
    let mut keyed = pieces[first..].iter().filter_map(|piece| keyed_text(value, piece));
    keyed.any(|keyed| known_part(value, &keyed).is_some()).then_some(first)
}

/// Sets the parts that `pieces` give, in either syntax.
pub(super) fn read_keys(value: &FieldText<'_>, pieces: &[Range<usize>], parts: &mut NameParts) {
    let mut latest_part = None;
    for piece in pieces {
        if let Some(keyed) = keyed_text(value, piece) {
            latest_part = known_part(value, &keyed);
            match latest_part {
                Some(part) => *part(parts) = keyed.text,
                None => parts.other_keys.push(keyed),
            }
        } else if let Some(part) = latest_part
            && !piece.is_empty()
            && !value.text[..part(parts).start].ends_with('{')
        {
            // The comma of `org => Sun, Inc.` is part of the name.
            part(parts).end = piece.end;
        }
    }
}

/// The parts of a name in biblatex's extended syntax, as biber reads it. `None` if no piece has a key.
pub(super) fn as_biber(value: &FieldText<'_>, pieces: &[Range<usize>], separator: &str) -> Option<NameParts> {
    let mut parts = None;
    let mut pieces = pieces.iter().cloned();
    while let Some(mut piece) = pieces.next() {
        // Quotation marks protect commas, as in `"family=Sons, Inc."`.
        if value.text[piece.clone()].starts_with('"') {
            piece.start += 1;
            while !value.text[piece.clone()].ends_with('"') {
                piece.end = pieces.next()?.end;
            }
            piece.end -= 1;
        }
        let Some((key, rest)) = value.text[piece.clone()].split_once(separator) else { continue };
        let key = key.trim_ascii_end();
        if key.is_empty() || !key.chars().all(|character| character.is_alphanumeric() || character == '-') {
            continue;
        }
        let text = value.trim(piece.end - rest.len()..piece.end);
        let parts: &mut NameParts = parts.get_or_insert_default();
        match find_part(&BIBLATEX_KEYS, key) {
            Some(part) => *part(parts) = text,
            None => parts.other_keys.push(KeyedText { key: piece.start..piece.start + key.len(), text }),
        }
    }
    parts
}

/// A warning for each key of the name that is neither polybib's nor one of biblatex's standard ones.
pub(crate) fn unknown_key_warnings(
    value: &FieldText<'_>,
    parts: &NameParts,
) -> impl Iterator<Item = Diagnostic> {
    let keys = parts.other_keys.iter().map(|keyed| &value.text[keyed.key.clone()]);
    keys.filter(|key| !BIBLATEX_OPTIONS.contains(key)).map(|key| {
        let message = format!("a name has no part called `{key}`, so its text is left out");
        Diagnostic::warning(Code::BibNamePart, message)
            .with_hint("the parts are first, von, last, junior, abbr, org and sortingkey")
            .with_nearest(key, POLYBIB_KEYS.iter().chain(&BIBLATEX_KEYS).map(|&(known, _)| known))
    })
}
