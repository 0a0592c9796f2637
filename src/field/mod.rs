//! What fields mean: names, dates, pages, language groups and TeX text, as a tree for nbst styles and as
//! plain BibTeX text for .bst styles.

pub(crate) mod biblatex;
mod cleanup;
mod date;
pub(crate) mod field;
mod font;
mod groups;
pub(crate) mod kind;
mod language;
mod markup;
mod month;
mod names;
mod pages;
mod plain;
pub(crate) mod vocabulary;

pub(crate) use kind::Kind as FieldKind;
pub(crate) use language::entry_language;
pub(crate) use month::{MONTH_MACROS, month_by_name};
pub(crate) use plain::{is_plain, name_advice, plain_value};

/// What polybib itself may need of an entry, whether or not a style reads it.
pub(crate) const OWN_FIELDS: [&str; 7] =
    ["language", "langid", "type", "date", "journaltitle", "location", "institution"];

const fn byte_set(bytes: &[u8]) -> [bool; 256] {
    let (mut set, mut index) = ([false; 256], 0);
    while index < bytes.len() {
        set[bytes[index] as usize] = true;
        index += 1;
    }
    set
}

/// How many pairs of braces enclose the whole of `text`.
fn enclosing_braces(text: &str) -> usize {
    let inside = text.trim_start_matches('{');
    let opening = text.len() - inside.len();
    if opening == 0 {
        return 0;
    }
    let middle = inside.trim_end_matches('}');
    let (mut depth, mut shallowest) = (opening, opening.min(inside.len() - middle.len()));
    for byte in middle.bytes() {
        depth = (depth + usize::from(byte == b'{')).saturating_sub(usize::from(byte == b'}'));
        shallowest = shallowest.min(depth);
    }
    shallowest
}

/// For the fields in which doubled braces protect nothing.
fn without_braces(text: &str) -> &str {
    let pairs = enclosing_braces(text);
    // The braces of `{\noopsort{a}}` or `{\em 12}` belong to the command.
    let pairs = pairs - usize::from(pairs > 0 && text[pairs..].starts_with('\\'));
    text[pairs..text.len() - pairs].trim_ascii()
}

#[cfg(test)]
mod tests;
