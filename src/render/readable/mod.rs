//! The formats that are read without TeX: HTML, Markdown and text.
//!
//! A style's text is TeX, and may open a group in one piece and close it in another. So each entry is first
//! gathered as TeX, neutral elements included, and then read as a whole.

mod commands;
mod html;
mod markdown;
mod reader;
mod text;

use std::mem;

use super::vocabulary::{Font, Mark};
use super::{Format, Renderer, Settings, syntax};
use crate::engine::tree::Method;
use crate::lang::Language;
use reader::Reader;

#[derive(Clone, Debug, PartialEq)]
enum Span {
    Font(Font),
    Foreign(Language),
    /// An address that is safe to follow.
    Link(String),
    Trace(String),
}

#[derive(Clone, Debug, PartialEq)]
enum Piece {
    Text(String),
    Open(Span),
    Close(Span),
}

#[derive(Debug, PartialEq)]
enum Label<T> {
    Number(usize),
    Given(T),
    /// The entry is cited by its authors and year, and shows no label.
    None,
}

struct Entry {
    key: String,
    language: Language,
    label: Label<Vec<Piece>>,
    body: Vec<Piece>,
}

struct Bibliography {
    heading: String,
    language: Language,
    /// What the style wrote outside any item.
    loose: Vec<Piece>,
    entries: Vec<Entry>,
}

/// An entry as TeX.
struct Draft {
    key: String,
    language: Language,
    /// By `LabelPart`.
    label: [String; 4],
    body: String,
}

impl Draft {
    fn label(&self, index: usize) -> Label<&str> {
        match &self.label {
            [whole, ..] if !whole.is_empty() => Label::Given(whole),
            [_, names, ..] if !names.is_empty() => Label::None,
            _ => Label::Number(index + 1),
        }
    }
}

pub(super) struct Collector {
    format: Format,
    settings: Settings,
    heading: String,
    preamble: String,
    drafts: Vec<Draft>,
    tex: String,
    /// Where the content of each open mark starts in `tex`.
    starts: Vec<usize>,
    /// Items and bibliographies open around this place.
    depth: usize,
    /// The rules of the `trace` elements, which `tex` gives by number.
    rules: Vec<String>,
}

impl Collector {
    pub(super) fn new(format: Format, settings: Settings) -> Self {
        let (heading, preamble, tex) = Default::default();
        let (drafts, starts, rules) = Default::default();
        Collector { format, settings, heading, preamble, drafts, tex, starts, depth: 0, rules }
    }

    fn is_tex(&self) -> bool {
        self.depth > 0 || self.settings.method == Method::Latex
    }

    fn opening(&mut self, mark: &Mark) -> Option<String> {
        Some(match mark {
            Mark::AsIs => "{".into(),
            Mark::Font(font) => format!("\\{}{{", font.command()),
            Mark::Foreign(language) => format!("\\foreignlanguage{{{}}}{{", language.name()),
            Mark::Link(address) => format!("\\href{{{}}}{{", syntax::encode_url(address)),
            Mark::Cite { textual } => format!("\\cite{}{{", if *textual { "t" } else { "" }),
            Mark::Trace(rule) => {
                self.rules.push(rule.clone());
                format!("\\polybibtrace{{{}}}{{", self.rules.len() - 1)
            }
            _ => return None,
        })
    }

    fn ignores(&self, mark: &Mark) -> bool {
        match mark {
            Mark::Bibliography { .. } | Mark::Item { .. } => false,
            Mark::Trace(_) if !matches!(self.format, Format::Html | Format::HtmlList) => true,
            _ => !self.is_tex(),
        }
    }

    /// Makes entries of the `\bibitem`s that a style wrote as text.
    fn split_own_items(&mut self) {
        let tex = mem::take(&mut self.tex);
        let mut parts = tex.split("\\bibitem");
        self.tex = parts.next().unwrap_or_default().into();
        self.preamble += &self.tex;
        for part in parts {
            let (label, rest) = syntax::option(part.trim_start()).unwrap_or(("", part));
            let (key, body) = syntax::argument(rest);
            let label = [label, "", "", ""].map(String::from);
            self.drafts.push(Draft {
                key: key.into(),
                language: self.settings.language,
                label,
                body: body.into(),
            });
        }
    }

    fn read(mut self) -> Bibliography {
        if self.is_tex() {
            self.split_own_items();
        }
        let reader = Reader::new(&self.preamble, &self.drafts, &self.rules);
        let entry = |(index, draft): (usize, &Draft)| Entry {
            key: draft.key.clone(),
            language: draft.language,
            label: match draft.label(index) {
                Label::Number(number) => Label::Number(number),
                Label::Given(tex) => Label::Given(reader.read(tex)),
                Label::None => Label::None,
            },
            body: reader.read(draft.body.trim()),
        };
        let entries = self.drafts.iter().enumerate().map(entry).collect();
        let mut loose =
            if self.is_tex() { reader.read(&self.tex) } else { vec![Piece::Text(self.tex.clone())] };
        if self.is_tex() && text::plain(&loose).trim().is_empty() {
            loose.clear();
        }
        Bibliography { heading: self.heading, language: self.settings.language, loose, entries }
    }
}

impl Renderer for Collector {
    fn open(&mut self, mark: &Mark) {
        if self.ignores(mark) {
            return;
        }
        match mark {
            Mark::Bibliography { heading } => {
                self.heading.clone_from(heading);
                self.depth += 1;
            }
            Mark::Item { key, language } => {
                let (key, language) = (key.clone(), *language);
                self.drafts.push(Draft { key, language, label: Default::default(), body: String::new() });
                self.depth += 1;
            }
            _ => {
                let opening = self.opening(mark);
                self.tex.extend(opening);
            }
        }
        self.starts.push(self.tex.len());
    }

    fn text(&mut self, tex: &str) {
        self.tex.push_str(tex);
    }

    fn new_block(&mut self) {
        self.text(" ");
    }

    fn close(&mut self, mark: &Mark) {
        if self.ignores(mark) {
            return;
        }
        let start = self.starts.pop().unwrap_or_default();
        match (mark, self.drafts.last_mut()) {
            (Mark::Bibliography { .. }, _) => self.depth -= 1,
            (Mark::Preamble, _) => self.preamble += &self.tex.split_off(start),
            (Mark::Item { .. }, Some(draft)) => {
                draft.body += &self.tex.split_off(start);
                self.depth -= 1;
            }
            (Mark::Label(part), Some(draft)) => draft.label[*part as usize] = self.tex.split_off(start),
            (Mark::Url, _) => {
                let address = self.tex.split_off(start);
                self.tex += &format!("\\href{{{}}}{{{}}}", syntax::encode_url(&address), literally(&address));
            }
            (Mark::Verbatim, _) => {
                let text = self.tex.split_off(start);
                self.tex += &literally(&text);
            }
            (Mark::Suffix | Mark::Label(_), _) => {}
            _ => self.tex.push('}'),
        }
    }

    fn finish(self: Box<Self>) -> String {
        let format = self.format;
        let bibliography = self.read();
        match format {
            Format::Html => html::page(&bibliography),
            Format::HtmlList => html::list(&bibliography),
            Format::Markdown => markdown::list(&bibliography),
            Format::Text | Format::Latex => text::list(&bibliography),
        }
    }
}

/// TeX that reads as `text`, letter for letter.
fn literally(text: &str) -> String {
    let spelt = |character: char| match character {
        '\\' | '{' | '}' | '$' | '~' | '`' | '\'' | '-' => format!("\\symbol{{{}}}", u32::from(character)),
        _ => character.into(),
    };
    text.chars().map(spelt).collect()
}
