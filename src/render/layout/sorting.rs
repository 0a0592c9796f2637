//! The text that a layout is sorted by.

use super::arrange::arrange;
use super::line::{Line, RunKind};
use super::request::{Purpose, Request};
use super::tree::{Key, LayoutTree, Node, Tag};
use crate::engine::tree::{Name, Sink};
use crate::tex;

/// Numbers are padded to this many digits, so that they sort by their value.
const DIGITS: usize = 9;

/// Passes each `card` on to `out`, with a `key` in place of each layout in it.
pub(crate) struct SortKeys<S> {
    pub(crate) out: S,
    /// The card that is being received.
    tree: LayoutTree,
    line: Line,
    key: String,
    card_name: Name,
    key_name: Name,
}

impl<S: Sink> SortKeys<S> {
    pub(crate) fn new(out: S) -> Self {
        let (tree, line, key) = Default::default();
        SortKeys { out, tree, line, key, card_name: Name::new("card"), key_name: Name::new("key") }
    }

    fn finish_card(&mut self) {
        for card in self.tree.roots() {
            self.out.start_element(self.card_name);
            card.attributes().for_each(|(_, name, value)| self.out.attribute(name, value));
            for layout in card.children().filter(|child| child.tag() == Tag::Layout) {
                write_key(layout, &mut self.line, &mut self.key);
                self.out.start_element(self.key_name);
                self.out.text(&self.key);
                self.out.end_element();
            }
            self.out.end_element();
        }
        self.tree.clear();
    }
}

impl<S: Sink> Sink for SortKeys<S> {
    fn start_element(&mut self, name: Name) {
        self.tree.start_element(name);
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.tree.attribute(name, value);
    }

    fn text(&mut self, text: &str) {
        self.tree.text(text);
    }

    fn end_element(&mut self) {
        self.tree.end_element();
        if !self.tree.is_open() {
            self.finish_card();
        }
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
