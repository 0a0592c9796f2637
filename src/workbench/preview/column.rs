//! The entries in one language and one mode, as HTML.

use std::rc::Rc;
use std::sync::Arc;

use html_escape::{decode_html_entities, encode_double_quoted_attribute, encode_text};

use super::tracer::{Author, Pen, Tracer};
use crate::backend::nbst::EntryTree;
use crate::bib::Database;
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::tree::{Method, Sink};
use crate::engine::{Input, LanguageMode, Pipeline, Settings, Stylesheet};
use crate::lang::Language;
use crate::render::{Format, RenderSettings, Writer};

pub(super) struct Column {
    pub(super) language: Language,
    pub(super) mode: LanguageMode,
    /// The entries in the order of the bibliography.
    pub(super) cells: Vec<Cell>,
}

pub(super) struct Cell {
    /// The entry's key. It is empty for text outside any entry.
    pub(super) key: String,
    /// A BCP 47 tag.
    pub(super) language: String,
    pub(super) html: String,
}

impl Column {
    pub(super) fn of_nbst(
        style: &Stylesheet,
        database: &Arc<Database>,
        settings: Settings,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let (language, mode, pen) = (settings.language, settings.mode, Rc::new(Pen::default()));
        let input = Input::Host(Rc::new(EntryTree::new(Arc::clone(database), settings.limits)));
        let mut pipeline = Pipeline::observed(&[style.clone().into()], input, settings, Some(pen.clone()));
        let method = style.output.method.unwrap_or(Method::Latex);
        let mut tracer =
            Tracer::new(pen, || Writer::new(Format::HtmlList, RenderSettings::new(language, method)));
        let outcome = pipeline.write(&mut tracer);
        pipeline.take_messages(report);
        outcome?;
        let (mut cells, traced) =
            (cells_of(&tracer.plain.finish().text), cells_of(&tracer.traced.finish().text));
        // Tracing splits the text, which can change it, as when `--` falls into two pieces. The untraced text is then
        // used.
        for (cell, traced) in
            cells.iter_mut().zip(traced).filter(|(a, b)| text_of(&a.html) == text_of(&b.html))
        {
            cell.html = traced.html;
        }
        if cells.is_empty() {
            cells = as_written(&tracer.pieces, language);
        }
        Ok(Column { language, mode, cells })
    }

    /// Makes a column from the .bbl that a .bst style has written.
    pub(super) fn of_bbl(bbl: &str, language: Language) -> Self {
        let mut writer = Writer::new(Format::HtmlList, RenderSettings::new(language, Method::Latex));
        writer.text(bbl);
        let mut cells = cells_of(&writer.finish().text);
        if cells.is_empty() {
            cells = as_written(&[(Author::default(), bbl.to_owned())], language);
        }
        Column { language, mode: LanguageMode::Document, cells }
    }
}

/// Takes apart what [`Format::HtmlList`] has written. Its text and attributes hold no `<` and no `"`.
fn cells_of(list: &str) -> Vec<Cell> {
    let cell = |item: &str| {
        let (key, rest) = item.split_once("\" lang=\"")?;
        let (language, rest) = rest.split_once("\">")?;
        let html = rest.rsplit_once("</li>")?.0.to_owned();
        Some(Cell { key: decode_html_entities(key).into_owned(), language: language.to_owned(), html })
    };
    list.split("<li id=\"").skip(1).filter_map(cell).collect()
}

fn text_of(html: &str) -> String {
    html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect()
}

/// The cells for a style that builds no items. Text goes under the entry that was current when it was written.
fn as_written(pieces: &[(Author, String)], language: Language) -> Vec<Cell> {
    let cell = |pieces: &[(Author, String)]| {
        let span = |(author, text): &(Author, String)| {
            let rule = encode_double_quoted_attribute(&author.rule);
            format!("<span class=\"trace\" title=\"{rule}\">{}</span>", encode_text(text))
        };
        let html = format!("<span class=\"source\">{}</span>", pieces.iter().map(span).collect::<String>());
        Cell { key: pieces[0].0.key.clone().unwrap_or_default(), language: language.tag().to_owned(), html }
    };
    let runs = pieces.chunk_by(|a, b| a.0.key == b.0.key);
    runs.filter(|run| run.iter().any(|(_, text)| !text.trim().is_empty())).map(cell).collect()
}
