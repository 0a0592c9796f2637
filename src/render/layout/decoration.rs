//! What any element of a layout may put around its content: affixes, fonts, quotes, case and a display block.

use super::case::{TextCase, change_case};
use super::line::{Line, RunKind, Style};
use super::quotes::QuoteMarks;
use super::tree::{Key, Node};
use crate::lang::Language;
use crate::tex::Font;

/// What decorations depend on, throughout one layout.
#[derive(Clone, Copy)]
pub(super) struct Customs<'t> {
    pub(super) quote_marks: QuoteMarks<'t>,
    /// The entry's, whose rules of case apply.
    pub(super) language: Language,
}

/// Writes the nodes of a layout into a line. Names and dates hand the content of their parts back to it.
pub(super) trait LineWriter<'t>: Sized {
    fn line(&mut self) -> &mut Line;

    fn customs(&self) -> Customs<'t>;

    /// Writes the children of `node`.
    fn content(&mut self, node: Node<'t>, style: Style);

    /// Runs `write` inside `decoration`, which is left out too if nothing is written. Tells whether anything is.
    fn decorated(
        &mut self,
        decoration: &Decoration<'t>,
        style: Style,
        write: impl FnOnce(&mut Self, Style),
    ) -> bool {
        let (customs, start) = (self.customs(), self.line().len());
        let inner = decoration.open(self.line(), style, customs);
        let content = self.line().len();
        write(self, inner);
        if self.line().len() == content {
            self.line().runs.truncate(start);
            return false;
        }
        decoration.close(self.line(), content, [style, inner], customs);
        true
    }

    /// Runs `write` after `delimiter`, which stands only if the line has grown since `start` and grows again.
    fn delimited(&mut self, start: usize, delimiter: &str, style: Style, write: impl FnOnce(&mut Self)) {
        let before = self.line().len();
        if before > start {
            self.line().push(RunKind::Affix, style, delimiter);
        }
        let content = self.line().len();
        write(self);
        if self.line().len() == content {
            self.line().runs.truncate(before);
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Decoration<'t> {
    pub(super) prefix: &'t str,
    pub(super) suffix: &'t str,
    pub(super) delimiter: Option<&'t str>,
    pub(super) display: Option<&'t str>,
    pub(super) is_quoted: bool,
    pub(super) case: Option<TextCase>,
    strips_periods: bool,
    /// The element, if it says anything about fonts.
    fonts: Option<Node<'t>>,
}

impl<'t> Decoration<'t> {
    pub(super) fn of(node: Node<'t>) -> Self {
        let mut own = Decoration::default();
        for (key, _, value) in node.attributes() {
            match key {
                Key::Prefix => own.prefix = value,
                Key::Suffix => own.suffix = value,
                Key::Delimiter => own.delimiter = Some(value),
                Key::Display => own.display = Some(value),
                Key::Quotes => own.is_quoted = value == "true",
                Key::StripPeriods => own.strips_periods = value == "true",
                Key::TextCase => own.case = TextCase::named(value),
                Key::FontStyle
                | Key::FontVariant
                | Key::FontWeight
                | Key::TextDecoration
                | Key::VerticalAlign => {
                    own.fonts = Some(node);
                }
                _ => {}
            }
        }
        own
    }

    pub(super) fn affixes(self) -> Self {
        Decoration { prefix: self.prefix, suffix: self.suffix, ..Decoration::default() }
    }

    pub(super) fn without_affixes(self) -> Self {
        Decoration { prefix: "", suffix: "", ..self }
    }

    /// Writes what comes before the content, and gives the content's style.
    fn open(&self, line: &mut Line, style: Style, customs: Customs<'_>) -> Style {
        self.push_break(line, style);
        line.push(RunKind::Affix, style, self.prefix);
        let mut inner = self.fonts.map_or(style, |node| with_fonts(line, style, node));
        if self.is_quoted {
            line.push_mark(RunKind::OpenQuote, inner, customs.quote_marks.at_depth(style.quotations).0);
            inner.quotations = inner.quotations.wrapping_add(1);
        }
        inner
    }

    fn close(&self, line: &mut Line, content: usize, [style, inner]: [Style; 2], customs: Customs<'_>) {
        if self.strips_periods {
            strip_periods(line, content);
        }
        if let Some(case) = self.case {
            change_case(line, content, case, customs.language);
        }
        if self.is_quoted {
            line.push_mark(RunKind::CloseQuote, inner, customs.quote_marks.at_depth(style.quotations).1);
        }
        line.push(RunKind::Affix, style, self.suffix);
        self.push_break(line, style);
    }

    fn push_break(&self, line: &mut Line, style: Style) {
        if let Some(display) = self.display {
            line.push_mark(RunKind::Break { starts_line: matches!(display, "block" | "indent") }, style, " ");
        }
    }
}

fn with_fonts(line: &mut Line, style: Style, node: Node<'_>) -> Style {
    node.attributes().fold(style, |style, (key, _, value)| match key {
        Key::FontStyle => line.with_font(style, Font::Emphasis, value != "normal"),
        Key::FontVariant => line.with_font(style, Font::SmallCaps, value == "small-caps"),
        Key::FontWeight => line.with_font(style, Font::Bold, value == "bold"),
        // LaTeX cannot break underlined text, and print has always set in italics what a typewriter underlined.
        Key::TextDecoration if value == "underline" => line.with_font(style, Font::Emphasis, true),
        Key::VerticalAlign => {
            let style = line.with_font(style, Font::Superscript, value == "sup");
            line.with_font(style, Font::Subscript, value == "sub")
        }
        _ => style,
    })
}

fn strip_periods(line: &mut Line, start: usize) {
    for index in start..line.len() {
        if !line.runs[index].style.is_literal && line.text(index).contains('.') {
            let stripped = line.text(index).replace('.', "");
            line.set_text(index, &stripped);
        }
    }
}
