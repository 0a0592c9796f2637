//! What any element of a layout may put around its content: affixes, fonts, quotes, case and a display block.

use super::case::{TextCase, change_case};
use super::line::{Line, RunKind, Style};
use super::quotes::QuoteMarks;
use super::tree::{Key, Keys, Node};
use crate::lang::Language;
use crate::tex::Font;

/// The attributes that do more than add text.
const LOOKS: Keys = Keys::of(&[
    Key::Display,
    Key::Quotes,
    Key::StripPeriods,
    Key::TextCase,
    Key::FontStyle,
    Key::FontVariant,
    Key::FontWeight,
    Key::TextDecoration,
    Key::VerticalAlign,
]);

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
        let start = self.line().len();
        let inner = if decoration.is_plain() { style } else { decoration.open(self, style) };
        let content = self.line().len();
        write(self, inner);
        if self.line().len() == content {
            self.line().runs.truncate(start);
            return false;
        }
        if !decoration.is_plain() {
            decoration.close(self, content, [style, inner]);
        }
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
    /// The element, if it may say something about fonts.
    fonts: Option<Node<'t>>,
}

impl<'t> Decoration<'t> {
    #[inline]
    pub(super) fn of(node: Node<'t>) -> Self {
        let affixes = Decoration {
            prefix: node.get(Key::Prefix).unwrap_or_default(),
            suffix: node.get(Key::Suffix).unwrap_or_default(),
            delimiter: node.get(Key::Delimiter),
            ..Decoration::default()
        };
        if !node.has_any(LOOKS) {
            return affixes;
        }
        Decoration {
            display: node.get(Key::Display),
            is_quoted: node.is_set(Key::Quotes),
            strips_periods: node.is_set(Key::StripPeriods),
            case: node.get(Key::TextCase).and_then(TextCase::named),
            fonts: Some(node),
            ..affixes
        }
    }

    pub(super) fn affixes(self) -> Self {
        Decoration { prefix: self.prefix, suffix: self.suffix, ..Decoration::default() }
    }

    pub(super) fn without_affixes(self) -> Self {
        Decoration { prefix: "", suffix: "", ..self }
    }

    /// Whether it adds nothing to its content, as most do.
    #[inline]
    fn is_plain(&self) -> bool {
        self.prefix.is_empty()
            && self.suffix.is_empty()
            && self.fonts.is_none()
            && self.case.is_none()
            && self.display.is_none()
            && !self.is_quoted
            && !self.strips_periods
    }

    /// Writes what comes before the content, and gives the content's style.
    fn open(&self, out: &mut impl LineWriter<'t>, style: Style) -> Style {
        let (customs, line) = (out.customs(), out.line());
        self.push_break(line, style);
        line.push(RunKind::Affix, style, self.prefix);
        let mut inner = self.fonts.map_or(style, |node| with_fonts(line, style, node));
        if self.is_quoted {
            line.push_mark(RunKind::OpenQuote, inner, customs.quote_marks.at_depth(style.quotations).0);
            inner.quotations = inner.quotations.wrapping_add(1);
        }
        inner
    }

    fn close(&self, out: &mut impl LineWriter<'t>, content: usize, [style, inner]: [Style; 2]) {
        let (customs, line) = (out.customs(), out.line());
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
