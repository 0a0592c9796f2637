//! Collects entries as TeX, and reads them once the list is whole.

use std::mem;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::list::{EntryLabel, Part, ReadableEntry, ReadableList};
use super::{html, markdown, text};
use crate::engine::tree::Method;
use crate::lang::Language;
use crate::render::address;
use crate::render::format::{Format, RenderSettings};
use crate::render::renderer::Renderer;
use crate::render::vocabulary::Mark;
use crate::tex::{self, CitedAs, Piece, Span, TexReader};

/// An entry as TeX.
struct Draft {
    key: String,
    language: Language,
    /// Indexed by `LabelPart`.
    label: [String; 4],
    marker: Option<String>,
    body: String,
}

impl Draft {
    fn label(&self, index: usize) -> EntryLabel<&str> {
        match &self.label {
            [whole, ..] if !whole.is_empty() => EntryLabel::Given(whole),
            [_, names, ..] if !names.is_empty() => EntryLabel::None,
            _ => EntryLabel::Number(index + 1),
        }
    }

    fn cited_as(&self, index: usize) -> CitedAs<'_> {
        let [_, names, year, _] = &self.label;
        match self.label(index) {
            EntryLabel::Number(number) => CitedAs::Label(number.to_string().into()),
            EntryLabel::Given(label) | EntryLabel::Marker(label) => CitedAs::Label(label.into()),
            EntryLabel::None => CitedAs::AuthorYear { names, year },
        }
    }
}

/// What stands between entries.
enum Interlude {
    Tex(String),
    Plain(String),
    Heading(String),
    /// The start of a `bibliography`, with its heading.
    List(String),
}

pub(in crate::render) struct ReadableRenderer {
    format: Format,
    settings: RenderSettings,
    preamble: String,
    drafts: Vec<Draft>,
    /// Each with the number of drafts before it.
    interludes: Vec<(usize, Interlude)>,
    tex: String,
    /// Where the content of each open mark starts in `tex`.
    starts: Vec<usize>,
    /// How many items and bibliographies are open.
    depth: usize,
    /// How many of those are bibliographies.
    open_lists: usize,
}

impl ReadableRenderer {
    pub(in crate::render) fn new(format: Format, settings: RenderSettings) -> Self {
        let (preamble, tex, drafts, interludes, starts) = Default::default();
        ReadableRenderer {
            format,
            settings,
            preamble,
            drafts,
            interludes,
            tex,
            starts,
            depth: 0,
            open_lists: 0,
        }
    }

    fn is_tex(&self) -> bool {
        self.depth > 0 || self.settings.method == Method::Latex
    }

    /// Writes the start of the command that stands for `mark`, if one does.
    fn begin(&mut self, mark: Mark, value: &str) {
        match mark {
            Mark::AsIs => self.tex.push('{'),
            Mark::Font(font) => self.tex.extend(["\\", font.command(), "{"]),
            Mark::Foreign(language) => self.tex.extend(["\\foreignlanguage{", language.name(), "}{"]),
            Mark::Link => self.tex.extend(["\\href{", &address::encode(value), "}{"]),
            Mark::Cite { textual } => self.tex.push_str(if textual { "\\citet{" } else { "\\cite{" }),
            Mark::Trace => {
                let rule = utf8_percent_encode(value, NON_ALPHANUMERIC);
                self.tex.extend(["\\polybibtrace{"].into_iter().chain(rule).chain(["}{"]));
            }
            _ => {}
        }
    }

    fn ignores(&self, mark: Mark) -> bool {
        match mark {
            Mark::Bibliography | Mark::Item { .. } | Mark::Heading => false,
            Mark::Trace if !matches!(self.format, Format::Html | Format::HtmlList) => true,
            _ => !self.is_tex(),
        }
    }

    /// Sets aside the text since the last entry, unless a mark is open around it.
    fn end_loose_text(&mut self) {
        if self.tex.is_empty() || self.starts.len() > self.open_lists {
            return;
        }
        let source = mem::take(&mut self.tex);
        if !self.is_tex() {
            return self.interludes.push((self.drafts.len(), Interlude::Plain(source)));
        }
        // A style may have written its `\bibitem`s as text.
        let mut parts = source.split("\\bibitem");
        let before = parts.next().unwrap_or_default();
        self.preamble += before;
        self.interludes.push((self.drafts.len(), Interlude::Tex(before.into())));
        for part in parts {
            let (label, rest) = tex::split_option(part.trim_start()).unwrap_or(("", part));
            let (key, body) = tex::split_argument(rest);
            let label = [label, "", "", ""].map(String::from);
            self.drafts.push(Draft {
                key: key.into(),
                language: self.settings.language,
                label,
                marker: None,
                body: body.into(),
            });
        }
    }

    fn read(mut self) -> ReadableList {
        self.end_loose_text();
        let citations =
            self.drafts.iter().enumerate().map(|(index, draft)| (&*draft.key, draft.cited_as(index)));
        let reader = TexReader::new(&self.preamble, citations.collect());
        let entry = |(index, draft): (usize, &Draft)| ReadableEntry {
            key: draft.key.clone(),
            language: draft.language,
            label: match draft.marker.as_deref().map_or(draft.label(index), EntryLabel::Marker) {
                EntryLabel::Number(number) => EntryLabel::Number(number),
                EntryLabel::Given(tex) => EntryLabel::Given(read(&reader, tex)),
                EntryLabel::None | EntryLabel::Marker("") => EntryLabel::None,
                EntryLabel::Marker(tex) => EntryLabel::Marker(read(&reader, tex)),
            },
            body: read(&reader, draft.body.trim()),
        };
        let headings: Vec<&String> = (self.interludes.iter())
            .filter_map(|(_, it)| if let Interlude::List(heading) = it { Some(heading) } else { None })
            .filter(|heading| !heading.is_empty())
            .collect();
        // The heading of the only list is the page's. Several lists each have their own over them.
        let has_one_heading = headings.iter().all(|heading| *heading == headings[0]);
        let (mut entries, mut parts, mut done) = (self.drafts.iter().enumerate().map(entry), Vec::new(), 0);
        for (position, interlude) in &self.interludes {
            let part = match interlude {
                Interlude::Tex(source) => Some(read(&reader, source))
                    .filter(|pieces| !tex::text_of(pieces).trim().is_empty())
                    .map(Part::Text),
                Interlude::Plain(text) => Some(Part::Text(vec![Piece::Text(text.clone())])),
                Interlude::Heading(source) => Some(Part::Heading(read(&reader, source))),
                Interlude::List(heading) if has_one_heading || heading.is_empty() => None,
                Interlude::List(heading) => Some(Part::Heading(read(&reader, heading))),
            };
            if *position > done && (part.is_some() || matches!(interlude, Interlude::List(_))) {
                parts.push(Part::Entries(entries.by_ref().take(position - done).collect()));
                done = *position;
            }
            parts.extend(part);
        }
        if done < self.drafts.len() || self.drafts.is_empty() {
            parts.push(Part::Entries(entries.collect()));
        }
        let heading =
            headings.first().filter(|_| has_one_heading).map(|it| it.to_string()).unwrap_or_default();
        ReadableList { heading, language: self.settings.language, parts }
    }
}

impl Renderer for ReadableRenderer {
    fn open(&mut self, mark: Mark, value: &str) {
        if self.ignores(mark) {
            return;
        }
        if matches!(mark, Mark::Bibliography | Mark::Item { .. } | Mark::Heading) {
            self.end_loose_text();
        }
        match mark {
            Mark::Bibliography => {
                self.interludes.push((self.drafts.len(), Interlude::List(value.into())));
                (self.depth, self.open_lists) = (self.depth + 1, self.open_lists + 1);
            }
            Mark::Item { language } => {
                self.drafts.push(Draft {
                    key: value.into(),
                    language,
                    label: Default::default(),
                    marker: None,
                    body: String::new(),
                });
                self.depth += 1;
            }
            _ => self.begin(mark, value),
        }
        self.starts.push(self.tex.len());
    }

    fn text(&mut self, tex: &str) {
        self.tex.push_str(tex);
    }

    fn new_block(&mut self) {
        self.text(" ");
    }

    fn close(&mut self, mark: Mark) {
        if self.ignores(mark) {
            return;
        }
        if mark == Mark::Bibliography {
            self.end_loose_text();
        }
        let start = self.starts.pop().unwrap_or_default();
        match (mark, self.drafts.last_mut()) {
            (Mark::Bibliography, _) => (self.depth, self.open_lists) = (self.depth - 1, self.open_lists - 1),
            (Mark::Heading, _) => {
                self.interludes.push((self.drafts.len(), Interlude::Heading(self.tex.split_off(start))))
            }
            (Mark::Preamble, _) => self.preamble += &self.tex.split_off(start),
            (Mark::Item { .. }, Some(draft)) => {
                draft.body += &self.tex[start..];
                self.tex.truncate(start);
                self.depth -= 1;
            }
            (Mark::Label(part), Some(draft)) => draft.label[part as usize] = self.tex.split_off(start),
            (Mark::Marker, Some(draft)) => draft.marker = Some(self.tex.split_off(start)),
            (Mark::Url, _) => {
                let address = self.tex.split_off(start);
                self.begin(Mark::Link, &address);
                push_literally(&address, &mut self.tex);
                self.tex.push('}');
            }
            (Mark::Verbatim, _) => {
                let text = self.tex.split_off(start);
                push_literally(&text, &mut self.tex);
            }
            (Mark::Suffix | Mark::Label(_) | Mark::Marker, _) => {}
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

/// Appends TeX that reads as `text`, letter for letter.
fn push_literally(mut text: &str, out: &mut String) {
    while let Some(at) = tex::MARKUP.find(text) {
        out.extend([&text[..at], "\\symbol{", &text.as_bytes()[at].to_string(), "}"]);
        text = &text[at + 1..];
    }
    out.push_str(text);
}

/// Reads `source`, and keeps only the links that are safe to follow.
fn read(reader: &TexReader, source: &str) -> Vec<Piece> {
    let mut pieces = reader.read(source);
    if let Some(Piece::Text(last)) = pieces.last_mut() {
        last.truncate(last.trim_end_matches(' ').len());
    }
    pieces.retain_mut(|piece| match piece {
        Piece::Open(Span::Link(target)) | Piece::Close(Span::Link(target)) => {
            address::link_target(target).map(|safe| *target = safe).is_some()
        }
        _ => true,
    });
    pieces
}
