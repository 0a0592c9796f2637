//! Where the author typed a citation. The .aux file has it too, but nobody can mend it there.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ahash::{AHashMap, AHashSet};

use super::commands::Commands;
use crate::diagnostic::{Content, Place, Source};
use crate::job::paths::shown;

/// The first place of each of `keys` in the document `main` or in the files that it includes.
pub(in crate::job) fn places_of_citations(main: &Path, keys: &AHashSet<&str>) -> AHashMap<String, Place> {
    let mut places = AHashMap::new();
    let mut files = vec![main.to_owned()];
    let mut next = 0;
    while let Some(path) = files.get(next).filter(|_| places.len() < keys.len()) {
        next += 1;
        let Ok(content) = Content::read(path) else { continue };
        let text = String::from_utf8_lossy(&content);
        let source = Source::new(shown(path), text.as_bytes());
        let (citations, inputs) = scan(&text);
        for span in citations.into_iter().filter(|span| keys.contains(&text[span.clone()])) {
            places.entry(text[span.clone()].to_owned()).or_insert_with(|| source.place(span));
        }
        let candidates = inputs.iter().flat_map(|name| [format!("{name}.tex"), (*name).to_owned()]);
        let inputs: Vec<PathBuf> = candidates.map(|name| main.with_file_name(name)).collect();
        for input in inputs {
            if input.is_file() && !files.contains(&input) && files.len() < MOST_FILES {
                files.push(input);
            }
        }
    }
    places
}

const MOST_FILES: usize = 2000;

/// The keys in commands whose names hold `cite`, and the names of included files.
fn scan(text: &str) -> (Vec<Range<usize>>, Vec<&str>) {
    let (mut citations, mut inputs) = (Vec::new(), Vec::new());
    let mut commands = Commands::new(text);
    while let Some(name) = commands.next_outside_comments() {
        if matches!(name, "input" | "include" | "subfile") {
            inputs.push(commands.file_name());
        } else if name.contains("cite") || name.contains("Cite") {
            commands.options();
            commands.options();
            for key in
                commands.argument().split([',', '%', '\n']).map(str::trim).filter(|key| !key.is_empty())
            {
                let start = key.as_ptr().addr() - text.as_ptr().addr();
                citations.push(start..start + key.len());
            }
        }
    }
    (citations, inputs)
}
