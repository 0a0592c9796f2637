//! Values that are text.

use serde_json::Value;

use crate::tex::BraceDepth;

/// A string or a number, with single spaces. Crossref puts a title in a list, whose first member counts.
pub(super) fn text_of(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")),
        // Spreadsheets and data frames write 14 as 14.0.
        Value::Number(number) => Some(number.to_string().trim_end_matches(".0").to_owned()),
        Value::Array(list) => list.first().map_or(Some(String::new()), text_of),
        _ => None,
    }
}

/// An address, without the signs that would be markup in a .bib file.
pub(super) fn link(address: &str) -> String {
    address.replace('\\', "%5C").replace('{', "%7B").replace('}', "%7D")
}

/// A title in CSL-JSON is in sentence case, so its capitals are those of names. Braces keep them under other styles.
pub(super) fn with_capitals_protected(title: &str) -> String {
    let (mut out, mut depth) = (String::with_capacity(title.len()), BraceDepth::default());
    for (index, word) in title.split(' ').enumerate() {
        let was_outside = depth.is_outside();
        word.chars().for_each(|character| depth.step(character));
        let has_capital = word.chars().skip(usize::from(index == 0)).any(char::is_uppercase);
        let is_protected = has_capital && was_outside && depth.is_outside() && !word.starts_with(['\\', '{']);
        out.push_str(if index > 0 { " " } else { "" });
        out.extend(if is_protected { ["{", word, "}"] } else { ["", word, ""] });
    }
    out
}
