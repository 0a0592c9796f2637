//! Which encodings a job reads its files in and writes its result in.

use std::path::Path;

use ahash::AHashSet;

use super::document::{DocumentEncoding, changes_encoding};
use crate::diagnostic::{Code, Diagnostic};
use crate::lang::{Language, Script};
use crate::source::encoding::{Encoding, Hints, native_encoding};
use crate::source::{Content, Source};

pub(super) struct Recoding {
    /// How to read the databases.
    pub(super) hints: Hints,
    /// The encoding of a result that LaTeX reads.
    pub(super) output: Encoding,
}

impl Recoding {
    /// `bst` is the style's file if it is a .bst, whose strings reach the .bbl as a database's do.
    pub(super) fn choose(
        document: DocumentEncoding,
        forced: Option<Encoding>,
        language: Language,
        databases: &[&Path],
        bst: Option<&Path>,
    ) -> Self {
        let hints = Hints { forced, language: Some(language.tag()), ..Hints::default() };
        // A named pipe can be read only once, and that must be for its entries.
        let read = |path: &Path| if path.is_file() { Content::read(path).ok() } else { None };
        let files = || databases.iter().copied().chain(bst).filter_map(read);
        if let DocumentEncoding::Known(output) = document
            && (output.is_utf8() || !files().any(|content| changes_encoding(&content)))
        {
            return Recoding { hints: Hints { document: document.legacy(), ..hints }, output };
        }

        // All that is known of the document is that it can read what BibTeX would give it: the files' own bytes.
        let mut natives = files().filter_map(|content| native_encoding(content, hints));
        let Some(first) = natives.next() else {
            // A style's own words are spelt in TeX, which every encoding can hold, if TeX has their script.
            let can_be_spelt = matches!(language.script(), Script::Latin | Script::Cyrillic | Script::Greek);
            let output = if can_be_spelt && bst.is_none() { Encoding::Ascii } else { Encoding::UTF_8 };
            return Recoding { hints, output };
        };
        let native = if natives.all(|other| other == first) { first } else { Encoding::Opaque };
        // A .bst style counts and cuts bytes, so it gets the very bytes unless their letters are certain.
        let is_certain = native.is_utf8() || (native.is_single_byte() && native != Encoding::Opaque);
        if bst.is_some() && !is_certain {
            return Recoding { hints: Hints { keeps_bytes: true, ..hints }, output: Encoding::UTF_8 };
        }
        Recoding { hints: Hints { forced: Some(native), document: Some(native), ..hints }, output: native }
    }
}

pub(super) fn is_guess(message: &Diagnostic) -> bool {
    message.is(Code::EncodingGuessed)
}

/// Whether `result` has a character beyond ASCII from the file whose encoding was guessed. Many installed files
/// have a Latin-1 name in a comment, and BibTeX does not warn of those either.
pub(super) fn guess_shows<'a>(
    guess: &Diagnostic,
    mut sources: impl Iterator<Item = &'a Source>,
    result: &[u8],
) -> bool {
    let beyond_ascii = |bytes: &[u8]| -> AHashSet<char> {
        String::from_utf8_lossy(bytes)
            .chars()
            .filter(|it| !it.is_ascii())
            .flat_map(char::to_lowercase)
            .collect()
    };
    let source = sources.find(|source| guess.file() == Some(source.name()));
    source.is_none_or(|source| !beyond_ascii(source.bytes()).is_disjoint(&beyond_ascii(result)))
}
