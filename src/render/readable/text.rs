//! Plain text, one line an entry.

use super::{Bibliography, Label, Piece};

pub(super) fn list(bibliography: &Bibliography) -> String {
    let mut out = plain(&bibliography.loose);
    for entry in &bibliography.entries {
        let label = match &entry.label {
            Label::Number(number) => format!("[{number}] "),
            Label::Given(label) => format!("[{}] ", plain(label)),
            Label::None => String::new(),
        };
        // Whoever searches the text types an ordinary space.
        out += &(label + &plain(&entry.body)).replace(['\u{A0}', '\u{202F}'], " ");
        out.push('\n');
    }
    out
}

pub(super) fn plain(pieces: &[Piece]) -> String {
    let texts =
        pieces.iter().filter_map(|piece| if let Piece::Text(text) = piece { Some(&**text) } else { None });
    texts.collect()
}
