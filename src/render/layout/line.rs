//! A laid-out entry: a flat list of runs of text, each of which knows the fonts and elements around it.

use std::ops::Range;

use smallvec::SmallVec;

use crate::tex::Font;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RunKind {
    /// A prefix, a suffix or a delimiter.
    Affix,
    /// Words of the style's own, such as a term.
    Words,
    /// Text from the database.
    Data,
    OpenQuote,
    CloseQuote,
    YearSuffix,
    /// The edge of a display block.
    Break {
        starts_line: bool,
    },
    /// An element without content, such as a link that shows its address. It is the run's innermost wrapper.
    Element,
}

/// What stands around a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wrapper {
    Font(Font),
    /// An element that is passed on, by its index in the tree.
    Element(usize),
    /// The names that a citation begins with.
    CitedNames,
}

/// The surroundings of a place in a layout.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Style {
    /// The innermost wrapper's place in [`Line::wrappers`], counted from 1.
    pub(super) wrapper: u32,
    /// How many quotations are open.
    pub(super) quotations: u8,
    pub(super) keeps_case: bool,
    /// Whether the text is TeX source or an address, in which nothing may change.
    pub(super) is_literal: bool,
    pub(super) is_data: bool,
}

#[derive(Clone)]
pub(super) struct Run {
    pub(super) kind: RunKind,
    pub(super) style: Style,
    pub(super) text: Range<usize>,
}

#[derive(Default)]
pub(super) struct Line {
    pub(super) runs: Vec<Run>,
    /// Holds the texts of the runs. A changed text is added anew.
    texts: String,
    /// Each with the place of the one around it.
    wrappers: Vec<(Wrapper, u32)>,
}

pub(super) type Wrappers = SmallVec<[Wrapper; 6]>;

impl Line {
    pub(super) fn clear(&mut self) {
        self.runs.clear();
        self.texts.clear();
        self.wrappers.clear();
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.runs.len()
    }

    #[inline]
    pub(super) fn text(&self, index: usize) -> &str {
        &self.texts[self.runs[index].text.clone()]
    }

    pub(super) fn joined(&self, runs: Range<usize>) -> String {
        let mut whole = String::with_capacity(self.runs[runs.clone()].iter().map(|run| run.text.len()).sum());
        whole.extend(runs.map(|index| self.text(index)));
        whole
    }

    /// A run that is not in the line yet.
    pub(super) fn run(&mut self, kind: RunKind, style: Style, text: &str) -> Run {
        let start = self.texts.len();
        self.texts.push_str(text);
        Run { kind, style, text: start..self.texts.len() }
    }

    /// Adds a run, unless `text` is empty.
    #[inline]
    pub(super) fn push(&mut self, kind: RunKind, style: Style, text: &str) {
        if !text.is_empty() {
            self.push_mark(kind, style, text);
        }
    }

    /// Adds a run that counts even without text.
    pub(super) fn push_mark(&mut self, kind: RunKind, style: Style, text: &str) {
        let run = self.run(kind, style, text);
        self.runs.push(run);
    }

    pub(super) fn set_text(&mut self, index: usize, text: &str) {
        self.runs[index].text = self.run(RunKind::Words, Style::default(), text).text;
    }

    /// The wrappers of `style`, outermost first.
    pub(super) fn wrappers(&self, style: Style) -> Wrappers {
        let (mut wrappers, mut place) = (Wrappers::new(), style.wrapper);
        while let Some(index) = place.checked_sub(1) {
            let (wrapper, outer) = self.wrappers[index as usize];
            wrappers.push(wrapper);
            place = outer;
        }
        wrappers.reverse();
        wrappers
    }

    pub(super) fn wrapped(&mut self, style: Style, wrapper: Wrapper) -> Style {
        self.wrappers.push((wrapper, style.wrapper));
        Style { wrapper: self.wrappers.len() as u32, ..style }
    }

    pub(super) fn has(&self, style: Style, wrapper: Wrapper) -> bool {
        self.wrappers(style).contains(&wrapper)
    }

    /// `style` with `font` switched on or off.
    pub(super) fn with_font(&mut self, style: Style, font: Font, is_on: bool) -> Style {
        let (wrappers, font) = (self.wrappers(style), Wrapper::Font(font));
        match (wrappers.contains(&font), is_on) {
            (false, true) => self.wrapped(style, font),
            (true, false) => {
                let others = wrappers.into_iter().filter(|&wrapper| wrapper != font);
                others.fold(Style { wrapper: 0, ..style }, |style, wrapper| self.wrapped(style, wrapper))
            }
            _ => style,
        }
    }
}

impl Style {
    pub(super) fn has_same_wrappers(self, other: Style) -> bool {
        self.wrapper == other.wrapper
    }
}
