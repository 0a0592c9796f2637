//! Finds each `\cite` in the .tex files, so that a message points to where the author can mend a key.

use std::ops::{ControlFlow, Range};

use ahash::{AHashMap, AHashSet};

use super::commands::Commands;
use super::sources::MainSource;
use crate::diagnostic::Place;
use crate::source::Source;
use crate::source::encoding::Encoding;
use crate::source::paths::shown;

/// The first place of each of `keys` in the document. Files that are not UTF-8 are read as `legacy`.
pub(super) fn places_of_citations(
    main: &MainSource,
    keys: &AHashSet<&str>,
    legacy: Encoding,
) -> AHashMap<String, Place> {
    let mut places = AHashMap::new();
    main.walk(|path, content| {
        let text = str::from_utf8(content).map_or_else(|_| legacy.decode(content), str::to_owned);
        let source = Source::new(shown(path), text.as_bytes());
        for span in cited_keys(&text).into_iter().filter(|span| keys.contains(&text[span.clone()])) {
            places.entry(text[span.clone()].to_owned()).or_insert_with(|| source.place(span));
        }
        if places.len() < keys.len() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    places
}

/// Where the keys are in the commands whose names hold `cite`.
fn cited_keys(text: &str) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    let mut commands = Commands::new(text);
    while let Some(name) = commands.next_outside_comments() {
        if name.contains("cite") || name.contains("Cite") {
            commands.options();
            commands.options();
            for key in
                commands.argument().split([',', '%', '\n']).map(str::trim).filter(|key| !key.is_empty())
            {
                let start = key.as_ptr().addr() - text.as_ptr().addr();
                spans.push(start..start + key.len());
            }
        }
    }
    spans
}
