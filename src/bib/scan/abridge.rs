//! Leaves the entries that nobody cites out of a large file while it is read, so that they take no memory.
//!
//! The [`Abridger`] only guesses: it cannot know whether what looks like an entry is in the middle of a broken one.
//! The scan of the abridged text checks each guess (see `FileScan::pass_omission`), and if one was wrong, the file
//! is read again whole. The keys of the entries that are left out stay, in a line of the form `@,key,key`.

use std::io::Read;
use std::ops::Range;

use super::fast::{self, FastEntry};
use super::field_cache::FieldCache;
use super::value::ValueShape;
use crate::bib::span::Span;
use crate::limits::{Limit, Limits};
use crate::source::{AbridgedText, Pieces, Source};

/// The keys whose entries an [`Abridger`] keeps.
pub(crate) trait WantedKeys {
    fn is_wanted(&self, key: &[u8]) -> bool;

    /// Makes the key that a `crossref` names a wanted one.
    fn want(&mut self, key: &[u8]);
}

/// Makes the abridged text of one file.
pub(crate) struct Abridger<'a, Keys> {
    keys: &'a mut Keys,
    max_depth: usize,
    field_cache: FieldCache,
    out: AbridgedText,
    /// Whether the latest `@` started a valid entry. If not, the next entry is kept, since the scan may look at its
    /// start to recover from an error.
    follows_entry: bool,
    is_omitting: bool,
}

impl<'a, Keys: WantedKeys> Abridger<'a, Keys> {
    /// Returns `None` if the file cannot be read in pieces.
    pub(crate) fn run(
        mut pieces: Pieces<impl Read>,
        keys: &'a mut Keys,
        limits: Limits,
    ) -> Option<AbridgedText> {
        let mut abridger = Abridger {
            keys,
            max_depth: limits.get(Limit::BraceDepth),
            field_cache: FieldCache::default(),
            out: AbridgedText::default(),
            follows_entry: true,
            is_omitting: false,
        };
        let mut used = 0;
        while !pieces.is_at_end() {
            pieces.advance(used)?;
            used = abridger.take(pieces.text(), pieces.is_at_end());
        }
        Some(abridger.out)
    }

    /// Keeps or omits the lines of `text`, except for a last entry that the next piece may complete. Returns how
    /// many bytes it has dealt with.
    fn take(&mut self, text: &[u8], is_last: bool) -> usize {
        let next_command =
            |from: usize| memchr::memchr(b'@', &text[from..]).map_or(text.len(), |gap| from + gap);
        let starts_line = |at: usize| at == 0 || text[at - 1] == b'\n';
        // The bytes from `done` to `start` will be kept or omitted together.
        let (mut done, mut start) = (0, next_command(0));
        self.is_omitting &= starts_line(start);
        while start < text.len() {
            let mut entry = None;
            if starts_line(start) {
                entry = fast::entry(text, start, self.max_depth, &mut self.field_cache);
                if entry.is_none() && !is_last && start > text.len() / 2 {
                    break;
                }
            }
            let next = next_command(entry.as_ref().map_or(start + 1, |entry| entry.text.end));
            let is_unwanted = entry.as_ref().is_some_and(|entry| !self.note_if_wanted(text, entry));
            let is_omitted = is_unwanted && self.follows_entry && starts_line(next);
            if is_omitted != self.is_omitting {
                self.pass_on(&text[done..start]);
                (done, self.is_omitting) = (start, is_omitted);
                if is_omitted {
                    self.out.add_to_stand_in(b"@");
                }
            }
            if is_omitted && let Some(entry) = &entry {
                self.out.add_to_stand_in(b",");
                self.out.add_to_stand_in(&text[entry.key.clone()]);
            }
            (start, self.follows_entry) = (next, entry.is_some());
        }
        self.pass_on(&text[done..start]);
        start
    }

    fn pass_on(&mut self, text: &[u8]) {
        if self.is_omitting { self.out.omit(text) } else { self.out.keep(text) }
    }

    /// Returns whether the entry is wanted. If so, its parent is wanted from now on.
    #[inline]
    fn note_if_wanted(&mut self, text: &[u8], entry: &FastEntry) -> bool {
        if !self.keys.is_wanted(&text[entry.key.clone()]) {
            return false;
        }
        let mut at = entry.key.end;
        while let Some(field) = fast::field(text, at, self.max_depth, &mut self.field_cache) {
            if field.shape == ValueShape::Delimited && text[field.name].eq_ignore_ascii_case(b"crossref") {
                self.keys.want(text[field.value.start + 1..field.value.end - 1].trim_ascii());
            }
            at = field.next;
        }
        true
    }
}

/// The keys of the entries that are left out of `source`, which is the file with this `index`.
pub(super) fn omitted_keys(source: &Source, index: usize) -> impl Iterator<Item = Span> + Clone {
    source.omissions().iter().flat_map(move |omission| {
        let Range { start, end } = omission.stand_in;
        let mut at = start + "@,".len();
        source.bytes()[at..end - 1].split(|&byte| byte == b',').map(move |key| {
            let span = Span::new(index as u32, at..at + key.len());
            at += key.len() + 1;
            span
        })
    })
}
