//! A CommonMark list.

use super::list::{EntryLabel, ReadableList};
use crate::tex::{Font, Piece, Span};

pub(super) fn list(bibliography: &ReadableList) -> String {
    let mut out = inline(&bibliography.loose);
    if !out.is_empty() {
        out.push_str("\n\n");
    }
    for entry in &bibliography.entries {
        let body = inline(&entry.body);
        out += &match &entry.label {
            EntryLabel::Number(number) => format!("{number}. {}\n", escape_list_marker(body)),
            EntryLabel::Given(label) => format!("- \\[{}\\] {body}\n", inline(label)),
            EntryLabel::Marker(marker) => format!("- {} {body}\n", escape_list_marker(inline(marker))),
            EntryLabel::None => format!("- {}\n", escape_list_marker(body)),
        };
    }
    out
}

/// Escapes the start of a line such as `1984. A title`, which Markdown would take for a nested list.
fn escape_list_marker(mut line: String) -> String {
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    if line[digits..].starts_with(if digits == 0 { ['-', '+'] } else { ['.', ')'] }) {
        line.insert(digits, '\\');
    }
    line
}

fn inline(pieces: &[Piece]) -> String {
    let mut out = String::new();
    // Each open span, and where its content starts.
    let mut open: Vec<(&Span, usize)> = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Text(text) => escape(text, &mut out),
            Piece::Open(span) => open.push((span, out.len())),
            Piece::Close(_) => {
                let Some((span, start)) = open.pop() else { continue };
                let is_link = |span: &Span| matches!(span, Span::Link(_));
                if !open.iter().any(|(outer, _)| *outer == span || is_link(outer) && is_link(span)) {
                    enclose(span, start, &mut out);
                }
            }
        }
    }
    out
}

/// Puts the delimiters of `span` around the text from `start` on, and inside any spaces at its ends.
fn enclose(span: &Span, start: usize, out: &mut String) {
    let (before, after) = match span {
        Span::Font(Font::Emphasis) => ("*", "*".into()),
        Span::Font(Font::Bold) => ("**", "**".into()),
        Span::Link(address) => ("[", format!("]({})", address.replace('(', "%28").replace(')', "%29"))),
        _ => return,
    };
    let (first, end) = (out.len() - out[start..].trim_start().len(), out.trim_end().len());
    if first < end {
        out.insert_str(end, &after);
        out.insert_str(first, before);
        // `![` would make an image of a link.
        if before == "[" && out[..first].ends_with('!') {
            out.insert(first - 1, '\\');
        }
    }
}

fn escape(text: &str, out: &mut String) {
    for (at, character) in text.char_indices() {
        match character {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' if !text[at + 1..].starts_with(' ') => out.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '~' | '$' | '#' => out.extend(['\\', character]),
            _ => out.push(character),
        }
    }
}
