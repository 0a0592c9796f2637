//! Plain text, one line an entry.

use super::list::{EntryLabel, ReadableList};
use crate::tex::text_of;

pub(super) fn list(bibliography: &ReadableList) -> String {
    let mut out = text_of(&bibliography.loose);
    for entry in &bibliography.entries {
        let label = match &entry.label {
            EntryLabel::Number(number) => format!("[{number}] "),
            EntryLabel::Given(label) => format!("[{}] ", text_of(label)),
            EntryLabel::Marker(marker) => text_of(marker) + " ",
            EntryLabel::None => String::new(),
        };
        // Ties become ordinary spaces, so that a search for a phrase finds it.
        out += &(label + &text_of(&entry.body)).replace(['\u{A0}', '\u{202F}'], " ");
        out.push('\n');
    }
    out
}
