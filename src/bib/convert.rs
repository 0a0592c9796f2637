//! Lets a database in another format, such as CSL-JSON, stand wherever a .bib file does.

use std::sync::Arc;

use super::editable::EditableEntry;
use super::scan::{BibCommand, UNUSUAL_SPACES, is_identifier_byte};
use crate::source::Source;

/// Writes `entries` as a .bib file in memory. Its messages point into `original`, at the spans of the entries and
/// fields.
///
/// The text is always valid, so no value can spill into another. A character that a key or a name cannot hold
/// becomes `_`, and a brace without a partner becomes the command that prints it.
pub(crate) fn converted_source(original: Arc<Source>, entries: &[EditableEntry]) -> Source {
    let (mut text, mut origins) = (String::new(), Vec::new());
    for entry in entries {
        origins.push((text.len(), entry.span.range()));
        text.push('@');
        if BibCommand::named(entry.entry_type.as_bytes()) != BibCommand::Entry {
            text.push('_');
        }
        write_name(&entry.entry_type, &mut text);
        text.push('{');
        write_key(&entry.key, &mut text);
        for field in &entry.fields {
            text.push_str(",\n  ");
            origins.push((text.len(), field.span.range()));
            write_name(&field.name, &mut text);
            text.push_str(" = {");
            write_value(&field.value, &mut text);
            text.push('}');
        }
        text.push_str("\n}\n");
    }
    Source::converted(text, original, origins)
}

fn write_name(name: &str, out: &mut String) {
    if !name.starts_with(|first: char| !first.is_ascii_digit()) {
        out.push('_');
    }
    let is_allowed = |character: char| character.is_ascii() && is_identifier_byte(character as u8);
    out.extend(name.chars().map(|character| if is_allowed(character) { character } else { '_' }));
}

fn write_key(key: &str, out: &mut String) {
    let is_allowed = |character: char| match character {
        ',' | '{' | '}' => false,
        _ => !character.is_whitespace() && !UNUSUAL_SPACES.contains(&character),
    };
    out.extend(key.chars().map(|character| if is_allowed(character) { character } else { '_' }));
}

fn write_value(value: &str, out: &mut String) {
    let (mut open, mut unpaired) = (Vec::new(), Vec::new());
    for at in memchr::memchr2_iter(b'{', b'}', value.as_bytes()) {
        if value.as_bytes()[at] == b'{' {
            open.push(at);
        } else if open.pop().is_none() {
            unpaired.push(at);
        }
    }
    // Every unpaired `}` comes before the first unpaired `{`.
    unpaired.append(&mut open);
    let mut copied = 0;
    for at in unpaired {
        let before = &value[copied..at];
        let is_escaped = (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
        out.push_str(&before[..before.len() - usize::from(is_escaped)]);
        out.push_str(if value.as_bytes()[at] == b'{' { r"{\textbraceleft}" } else { r"{\textbraceright}" });
        copied = at + 1;
    }
    out.push_str(&value[copied..]);
}
