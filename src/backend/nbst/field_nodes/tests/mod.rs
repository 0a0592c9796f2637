//! Single fields, written to a sink that shows them compactly: `<name attribute=value>…</>`.

mod dates;
mod exports;
mod groups;
mod names;
mod properties;
mod text;
mod usual;

use super::{write_attributes, write_content};
use crate::diagnostic::Diagnostic;
use crate::engine::tree::{Name, Sink};
use crate::field::{FieldKind, plain_value};
use crate::lang::Language;
use crate::limits::Limits;

#[derive(Default)]
struct Shown {
    text: String,
    depth: usize,
}

impl Sink for Shown {
    fn start_element(&mut self, name: Name) {
        self.text += &format!("<{name}>");
        self.depth += 1;
    }

    fn attribute(&mut self, name: Name, value: &str) {
        assert_eq!(self.text.pop(), Some('>'));
        if value != "no" || name.local() == "asitis" {
            self.text += &format!(" {name}={value}");
        }
        self.text.push('>');
    }

    fn text(&mut self, text: &str) {
        self.text += text;
    }

    fn end_element(&mut self) {
        self.text += "</>";
        self.depth -= 1;
    }
}

fn read(name: &str, value: &str) -> (String, Vec<Diagnostic>) {
    let mut shown = Shown { text: "<>".into(), depth: 0 };
    write_attributes(FieldKind::of(name), || value.into(), &mut shown);
    let messages =
        write_content(FieldKind::of(name), value, &mut shown, &Limits::default(), &mut String::new());
    assert_eq!(shown.depth, 0);
    (shown.text.trim_start_matches("<>").replace('\u{A0}', "⎵"), messages)
}

/// Checks that each value gives its tree, and no message.
#[track_caller]
fn assert_trees(name: &str, cases: &[(&str, &str)]) {
    for &(value, tree) in cases {
        assert_eq!(read(name, value), (tree.to_owned(), Vec::new()), "{value}");
    }
}

/// For a French document and a German entry.
fn plain(name: &str, value: &str) -> String {
    let language = |tag| Language::find(tag).unwrap();
    plain_value(name, value, language("fr"), &|| language("de"), &Limits::default()).unwrap().into_owned()
}

#[track_caller]
fn assert_plain(name: &str, cases: &[(&str, &str)]) {
    for &(value, expected) in cases {
        assert_eq!(plain(name, value), expected, "{value}");
    }
}
