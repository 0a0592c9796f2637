//! `nbst tree`: the tree that styles see.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::workspace::Workspace;
use crate::backend::nbst::{EntryTree, FIELD_DEPTH};
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::serialize::{JsonWriter, Serializer};
use crate::engine::tree::{Method, Name, OutputOptions, Sink};
use crate::engine::{Input, LanguageMode, Pipeline, Settings};
use crate::lang::Language;
use crate::limits::Limits;
use crate::source::InputCache;
use crate::source::write::written;

/// The depth of a field. White space below it would be part of the field's text.
const FIELD: usize = FIELD_DEPTH as usize;

pub(crate) fn tree(
    databases: &[PathBuf],
    as_json: bool,
    limits: Limits,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    let mut shared = InputCache::new(false);
    let mut workspace = Workspace::new(&mut shared, Path::new(""), limits);
    let sources = workspace.databases(databases, report)?;
    let entries = EntryTree::new(Arc::new(workspace.entries(&sources, report)?), limits);
    let settings = Settings::new(Language::ENGLISH, LanguageMode::Document, limits);
    let mut pipeline = Pipeline::new(&[], Input::Host(Rc::new(entries)), settings);
    let outcome = if as_json {
        let mut writer = JsonWriter::new(io::stdout().lock());
        pipeline.write(&mut writer).and_then(|()| written("the tree", writer.finish().map(drop)))
    } else {
        let options = OutputOptions { method: Some(Method::Xml), ..OutputOptions::default() };
        let mut lines =
            Lines { sink: Serializer::new(options, io::stdout().lock()), depth: 0, is_empty: true };
        pipeline.write(&mut lines).and_then(|()| written("the tree", lines.sink.finish().map(drop)))
    };
    pipeline.take_messages(report);
    outcome
}

/// Gives each entry and each field a line.
struct Lines<S> {
    sink: S,
    /// How many elements are open.
    depth: usize,
    /// Whether the innermost open element has no child element so far.
    is_empty: bool,
}

impl<S: Sink> Lines<S> {
    fn new_line(&mut self) {
        self.sink.text(&"\n    "[..=2 * self.depth]);
    }
}

impl<S: Sink> Sink for Lines<S> {
    fn start_element(&mut self, name: Name) {
        if (1..FIELD).contains(&self.depth) {
            self.new_line();
        }
        (self.depth, self.is_empty) = (self.depth + 1, true);
        self.sink.start_element(name);
    }

    fn attribute(&mut self, name: Name, value: &str) {
        self.sink.attribute(name, value);
    }

    fn text(&mut self, text: &str) {
        self.sink.text(text);
    }

    fn end_element(&mut self) {
        self.depth -= 1;
        if !std::mem::take(&mut self.is_empty) && self.depth + 1 < FIELD {
            self.new_line();
        }
        self.sink.end_element();
    }

    fn is_closed(&self) -> bool {
        self.sink.is_closed()
    }
}
