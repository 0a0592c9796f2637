//! Sends a line on as ordinary neutral elements.

use std::ops::Range;

use super::line::{Line, Run, RunKind, Style, Wrapper, Wrappers};
use super::tree::{LayoutTree, font_element};
use crate::engine::tree::{Name, Sink};
use crate::tex::Font;

/// Keeps the names of the elements that it writes, and its buffer.
#[derive(Default)]
pub(super) struct RunWriter {
    names: Vec<(&'static str, Name)>,
    /// Text with the same wrappers, which is sent as one piece.
    text: String,
    open: Wrappers,
}

impl RunWriter {
    pub(super) fn name(&mut self, local: &'static str) -> Name {
        if let Some(known) = self.names.iter().find(|known| known.0 == local) {
            return known.1;
        }
        self.names.push((local, Name::new(local)));
        self.name(local)
    }

    /// Writes `runs` inside an element, without the spaces and breaks at their ends.
    pub(super) fn element(
        &mut self,
        local: &'static str,
        source: (&LayoutTree, &Line),
        runs: Range<usize>,
        out: &mut dyn Sink,
    ) {
        out.start_element(self.name(local));
        self.write(source, runs, out);
        out.end_element();
    }

    pub(super) fn write(
        &mut self,
        (tree, line): (&LayoutTree, &Line),
        runs: Range<usize>,
        out: &mut dyn Sink,
    ) {
        let shows = |index: &usize| {
            line.runs[*index].kind == RunKind::Element || !line.text(*index).trim().is_empty()
        };
        let Some((first, last)) = runs.clone().find(shows).zip(runs.clone().rfind(shows)) else { return };
        let mut current = Style::default();
        for index in first..=last {
            let (Run { kind, style, .. }, mut text) = (line.runs[index].clone(), line.text(index));
            text = if index == first { text.trim_start() } else { text };
            text = if index == last && !text.ends_with("\\ ") { text.trim_end() } else { text };
            if text.is_empty() && !matches!(kind, RunKind::Element | RunKind::Break { .. }) {
                continue;
            }
            if !style.has_same_wrappers(current) {
                self.switch_to(line.wrappers(style), tree, out);
                current = style;
            }
            match kind {
                RunKind::Element => {}
                RunKind::Break { starts_line: true } => self.break_line(),
                RunKind::YearSuffix => self.enclose("suffix", text, out),
                _ => self.add(text),
            }
        }
        self.switch_to(Wrappers::new(), tree, out);
        self.flush(out);
    }

    fn add(&mut self, text: &str) {
        // Two hyphens would be a dash to TeX.
        if self.text.ends_with('-') && text.starts_with('-') {
            self.text.push_str("{}");
        }
        self.text.push_str(text);
    }

    /// The other formats read the command as a space.
    fn break_line(&mut self) {
        const NEW_LINE: &str = " \\newline ";
        if !self.text.ends_with(NEW_LINE) {
            self.text.truncate(self.text.trim_end().len());
            self.text.push_str(NEW_LINE);
        }
    }

    fn enclose(&mut self, local: &'static str, text: &str, out: &mut dyn Sink) {
        self.flush(out);
        out.start_element(self.name(local));
        out.text(text);
        out.end_element();
    }

    fn flush(&mut self, out: &mut dyn Sink) {
        if !self.text.is_empty() {
            out.text(&self.text);
            self.text.clear();
        }
    }

    fn switch_to(&mut self, mut wrappers: Wrappers, tree: &LayoutTree, out: &mut dyn Sink) {
        wrappers.retain(|wrapper| *wrapper != Wrapper::CitedNames);
        if wrappers == self.open {
            return;
        }
        self.flush(out);
        let shared = wrappers.iter().zip(&self.open).take_while(|(new, old)| new == old).count();
        (shared..self.open.len()).for_each(|_| out.end_element());
        for &wrapper in &wrappers[shared..] {
            self.start(wrapper, tree, out);
        }
        self.open = wrappers;
    }

    fn start(&mut self, wrapper: Wrapper, tree: &LayoutTree, out: &mut dyn Sink) {
        match wrapper {
            Wrapper::Font(font) => self.start_font(font, out),
            Wrapper::Element(index) => {
                let node = tree.node(index);
                node.name().into_iter().for_each(|name| out.start_element(name));
                node.attributes().for_each(|(_, name, value)| out.attribute(name, value));
            }
            Wrapper::CitedNames => {}
        }
    }

    fn start_font(&mut self, font: Font, out: &mut dyn Sink) {
        out.start_element(self.name(font_element(font)));
    }
}
