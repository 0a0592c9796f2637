//! The text that a layout is sorted by.

use super::arrange::arrange;
use super::line::{Line, RunKind};
use super::request::{Purpose, Request};
use super::tree::{Key, LayoutTree, Node, Tag};
use crate::engine::tree::{Name, Sink};
use crate::tex;

/// Numbers are padded to this many digits, so that they sort by their value.
const DIGITS: usize = 9;

/// Writes each `card` of `tree` again, with a `key` in place of each layout in it.
pub(crate) fn sort_keys(tree: &LayoutTree, out: &mut dyn Sink) {
    let (mut line, mut key, [card_name, key_name]) =
        (Line::default(), String::new(), ["card", "key"].map(Name::new));
    for card in tree.roots() {
        out.start_element(card_name);
        card.attributes().for_each(|(_, name, value)| out.attribute(name, value));
        for layout in card.children().filter(|child| child.tag() == Tag::Layout) {
            write_key(layout, &mut line, &mut key);
            out.start_element(key_name);
            out.text(&key);
            out.end_element();
        }
        out.end_element();
    }
}

/// The layout's words in lower case, without punctuation, after a digit that makes an empty key sort last, also
/// where the layout's `order` is `descending`.
fn write_key(layout: Node<'_>, line: &mut Line, key: &mut String) {
    arrange(layout, &Request { purpose: Purpose::Sorting, ..Request::default() }, None, line);
    key.clear();
    key.push('1');
    for (index, run) in line.runs.iter().enumerate() {
        match run.kind {
            RunKind::OpenQuote | RunKind::CloseQuote => {}
            // Spaces sort before letters, so a list of names comes before a longer one that begins alike.
            RunKind::Break { .. } if key.len() > 1 => key.push_str("  "),
            _ => push_words(&tex::plain_text(line.text(index)), key),
        }
    }
    key.truncate(key.trim_end().len());
    if key.len() == 1 {
        key.replace_range(.., if layout.get(Key::Order) == Some("descending") { "0" } else { "2" });
    }
}

fn push_words(mut text: &str, key: &mut String) {
    while let Some(character) = text.chars().next() {
        let mut length = character.len_utf8();
        if character.is_ascii_alphabetic() {
            key.push(character.to_ascii_lowercase());
        } else if character.is_ascii_digit() {
            length = text.bytes().take_while(u8::is_ascii_digit).count();
            key.extend(std::iter::repeat_n('0', DIGITS.saturating_sub(length)));
            key.push_str(&text[..length]);
        } else if character.is_whitespace() {
            if key.len() > 1 && !key.ends_with(' ') {
                key.push(' ');
            }
        } else if character.is_alphanumeric() || tex::is_mark(character) {
            key.extend(character.to_lowercase());
        }
        text = &text[length..];
    }
}
