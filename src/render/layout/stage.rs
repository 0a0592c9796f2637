//! The stage before the composer, which replaces each `layout` by what it comes to.

use super::arrange::arrange;
use super::line::{Line, RunKind, Style};
use super::list;
use super::punctuation::punctuate;
use super::repeats::PreviousNames;
use super::request::{Distinction, GivenNames, Purpose, Request};
use super::tree::{Key, LayoutTree, Node};
use super::write::RunWriter;
use crate::engine::tree::{Name, Sink};

/// Passes a result on to `out`.
pub(in crate::render) struct Layouts<S> {
    pub(in crate::render) out: S,
    is_latex: bool,
    tree: LayoutTree,
    line: Line,
    previous: PreviousNames,
    writer: RunWriter,
    /// The elements that are open outside any layout.
    open: Vec<Name>,
    /// How many entries of the list have been laid out, and the definitions that the first one asked for.
    entries: usize,
    definitions: String,
}

impl<S: Sink> Layouts<S> {
    pub(in crate::render) fn new(out: S, is_latex: bool) -> Self {
        let (tree, line, previous, writer, open, definitions) = Default::default();
        Layouts { out, is_latex, tree, line, previous, writer, open, entries: 0, definitions }
    }

    #[inline(never)]
    fn finish_layout(&mut self) {
        let layout = self.tree.node(0);
        let request = Request { purpose: Purpose::Entry, distinction: distinction_of(layout) };
        let previous = layout.get(Key::RepeatedNames).map(|_| &mut self.previous);
        let marker = arrange(layout, &request, previous, &mut self.line).marker;
        // Punctuation does not reach from the marker into the entry.
        let body = self.line.runs.split_off(marker);
        punctuate(&mut self.line, false);
        if self.open.last().is_some_and(|parent| parent.local() == "item") {
            self.write_labels(&request.distinction.year_suffix);
        }
        self.line.runs = body;
        punctuate(&mut self.line, self.tree.node(0).is_set(Key::PunctuationInQuote));
        self.out.start_element(self.writer.name("block"));
        self.out.attribute(self.writer.name("end"), "");
        self.writer.write((&self.tree, &self.line), 0..self.line.len(), &mut self.out);
        self.out.end_element();
        self.tree.clear();
    }

    /// Writes what the entry is cited by and what it shows in the margin. The line holds the latter.
    fn write_labels(&mut self, year_suffix: &str) {
        let layout = self.tree.node(0);
        self.entries += 1;
        if !self.is_latex {
            self.writer.element("marker", (&self.tree, &self.line), 0..self.line.len(), &mut self.out);
        } else if self.entries == 1 && self.open.iter().any(|outer| outer.local() == "bibliography") {
            self.definitions = list::definitions(layout, Some(&self.line).filter(|marker| marker.len() > 0));
        }
        // LaTeX counts the entries itself, unless they are listed in another order than that of their numbers.
        let number = layout.get(Key::Number).filter(|number| number.parse() != Ok(self.entries));
        if let Some(label) =
            layout.get(Key::Label).map(|label| [label, year_suffix].concat()).or(number.map(String::from))
        {
            self.line.runs.clear();
            self.line.push(RunKind::Data, Style::default(), &label);
            self.writer.element("label", (&self.tree, &self.line), 0..self.line.len(), &mut self.out);
        }
    }

    /// The renderer moves a preamble before the list. The group that it opens ends after the list.
    #[inline(never)]
    fn end_list(&mut self) {
        let definitions = std::mem::take(&mut self.definitions);
        self.entries = 0;
        if definitions.is_empty() {
            return self.out.end_element();
        }
        self.out.start_element(self.writer.name("preamble"));
        self.out.text(&format!("\n{definitions}"));
        self.out.end_element();
        self.out.end_element();
        self.out.raw_text("\\endgroup\n");
    }
}

/// What a card from `disambiguate` says, once its attributes are on an entry's layout.
fn distinction_of(layout: Node<'_>) -> Distinction {
    let level = |digit: char| GivenNames::ALL.get(digit.to_digit(10)? as usize).copied();
    Distinction {
        names: layout.get(Key::MoreNames).and_then(|count| count.parse().ok()).unwrap_or(0),
        given_names: layout.get(Key::GivenNames).unwrap_or_default().chars().filter_map(level).collect(),
        is_ambiguous: layout.is_set(Key::Ambiguous),
        year_suffix: layout.get(Key::YearSuffix).unwrap_or_default().into(),
    }
}

impl<S: Sink> Sink for Layouts<S> {
    fn start_element(&mut self, name: Name) {
        if self.tree.is_open() || self.tree.is_layout(name) {
            self.tree.start_element(name);
        } else {
            self.open.push(name);
            self.out.start_element(name);
        }
    }

    fn attribute(&mut self, name: Name, value: &str) {
        if self.tree.is_open() { self.tree.attribute(name, value) } else { self.out.attribute(name, value) }
    }

    fn text(&mut self, text: &str) {
        if self.tree.is_open() { self.tree.text(text) } else { self.out.text(text) }
    }

    fn raw_text(&mut self, text: &str) {
        if self.tree.is_open() { self.tree.text(text) } else { self.out.raw_text(text) }
    }

    fn end_element(&mut self) {
        if !self.tree.is_open() {
            let ends_list =
                self.open.pop().is_some_and(|name| self.entries > 0 && name.local() == "bibliography");
            return if ends_list { self.end_list() } else { self.out.end_element() };
        }
        self.tree.end_element();
        if !self.tree.is_open() {
            self.finish_layout();
        }
    }
}
