//! The page of a preview: a row an entry, a column a language.

use std::hash::{DefaultHasher, Hash, Hasher};

use askama::Template;

use super::column::{Cell, Column};
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::LanguageMode;

#[derive(Template)]
#[template(path = "preview/page.html", config = "src/workbench/askama.toml")]
pub(super) struct Page<'a> {
    style: &'a str,
    headings: Vec<&'static str>,
    rows: Vec<Row<'a>>,
    /// Whether the text is linked to the templates that wrote it. A .bst style has no templates.
    has_traces: bool,
    /// The messages that belong to no row.
    messages: Vec<&'a Diagnostic>,
    /// Under `--watch`, a number that changes with the content, by which an open page knows to reload.
    edition: Option<u64>,
}

struct Row<'a> {
    key: &'a str,
    /// The entry's cells for each column. A style may write an entry twice, or not at all.
    cells: Vec<Vec<&'a Cell>>,
    messages: Vec<&'a Diagnostic>,
}

impl<'a> Page<'a> {
    pub(super) fn new(style: &'a str, columns: &'a [Column], report: &'a Report, is_live: bool) -> Self {
        let mut rows: Vec<Row> = Vec::new();
        for (index, cell) in
            columns.iter().enumerate().flat_map(|(index, it)| it.cells.iter().map(move |cell| (index, cell)))
        {
            let row = rows.iter().position(|row| row.key == cell.key).unwrap_or_else(|| {
                rows.push(Row {
                    key: &cell.key,
                    cells: vec![Vec::new(); columns.len()],
                    messages: Vec::new(),
                });
                rows.len() - 1
            });
            rows[row].cells[index].push(cell);
        }
        let mut messages = Vec::new();
        for message in report.messages() {
            let row = rows.iter_mut().find(|row| message.key() == Some(row.key));
            row.map_or(&mut messages, |row| &mut row.messages).push(message);
        }
        let heading = |column: &Column| match column.mode {
            LanguageMode::Document => column.language.name(),
            LanguageMode::Reference => "each in its own language",
        };
        let has_traces =
            columns.iter().flat_map(|it| &it.cells).any(|it| it.html.contains("<span class=\"trace\""));
        let mut page = Page {
            style,
            headings: columns.iter().map(heading).collect(),
            rows,
            has_traces,
            messages,
            edition: None,
        };
        if is_live {
            let mut hasher = DefaultHasher::new();
            page.to_string().hash(&mut hasher);
            page.edition = Some(hasher.finish());
        }
        page
    }
}
