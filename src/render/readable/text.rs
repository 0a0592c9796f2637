//! Plain text, one line an entry.

use super::list::{EntryLabel, Part, ReadableEntry, ReadableList};
use crate::tex::{Piece, text_of};

pub(super) fn list(bibliography: &ReadableList) -> String {
    let mut out = String::new();
    for part in &bibliography.parts {
        let text = match part {
            Part::Text(text) => text_of(text),
            Part::Heading(text) => format!("{}{}\n", if out.is_empty() { "" } else { "\n" }, text_of(text)),
            Part::Entries(entries) => lines(entries),
        };
        let ends_line =
            !matches!(part, Part::Text(_)) && !text.is_empty() && !out.is_empty() && !out.ends_with('\n');
        out.extend([if ends_line { "\n" } else { "" }, &text]);
    }
    out
}

fn lines(entries: &[ReadableEntry]) -> String {
    let mut out = String::new();
    for entry in entries {
        let label = match &entry.label {
            EntryLabel::Number(number) => format!("[{number}] "),
            EntryLabel::Given(label) => format!("[{}] ", text_of(label)),
            EntryLabel::Marker(marker) => text_of(marker) + " ",
            EntryLabel::None => String::new(),
        };
        push_untied(&label, &mut out);
        for piece in &entry.body {
            if let Piece::Text(text) = piece {
                push_untied(text, &mut out);
            }
        }
        out.push('\n');
    }
    out
}

/// Appends `text` with ordinary spaces for its ties, so that a search for a phrase finds it.
fn push_untied(text: &str, out: &mut String) {
    if text.is_ascii() {
        out.push_str(text);
    } else {
        out.extend(text.split(['\u{A0}', '\u{202F}']).flat_map(|part| [" ", part]).skip(1));
    }
}
