//! From the .aux file's bytes to the UTF-8 that styles work in, and back to what the document can read.

use std::borrow::Cow;

use ahash::AHashMap;
use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::{Diagnostic, Report};
use crate::encoding::{Encoding, Hints, composed};
use crate::tex;

/// `key` as a database has it once decoded. `legacy` is the encoding to assume where it is not UTF-8.
pub(super) fn decoded(key: &[u8], legacy: Encoding) -> Cow<'_, str> {
    std::str::from_utf8(key).map_or_else(|_| legacy.decode(key).into(), composed)
}

/// The cited keys: each as the databases have it, and as the .aux file does.
pub(super) struct Keys<'a>(Vec<(Cow<'a, [u8]>, &'a [u8])>);

impl<'a> Keys<'a> {
    /// `hints` are those of the databases; without any, nothing is decoded.
    pub(super) fn new(typed: impl Iterator<Item = &'a [u8]>, hints: Option<Hints>) -> Self {
        let legacy = hints
            .map(|hints| hints.document.into_iter().chain(hints.forced).find(|encoding| !encoding.is_utf8()));
        let pairs = typed.map(|key| match legacy.filter(|_| !key.is_ascii()) {
            Some(legacy) => {
                (decoded(key, legacy.unwrap_or(Encoding::WESTERN)).into_owned().into_bytes().into(), key)
            }
            None => (key.into(), key),
        });
        Keys(pairs.collect())
    }

    pub(super) fn for_lookup(&self) -> Vec<&[u8]> {
        self.0.iter().map(|(key, _)| &**key).collect()
    }

    /// `text` in `encoding`, with what that lacks spelt in TeX. LaTeX compares keys byte by byte, so wherever
    /// one is an argument, or an item of one, it is written as the .aux file has it.
    pub(super) fn encode(&self, text: Vec<u8>, encoding: Encoding, report: &mut Report) -> Vec<u8> {
        if (encoding.is_utf8() && self.0.iter().all(|(key, typed)| key == typed)) || text.is_ascii() {
            return text;
        }
        let keys: AHashMap<&[u8], &[u8]> = self.0.iter().map(|(key, typed)| (&**key, *typed)).collect();
        let (mut out, mut lost) = (Vec::with_capacity(text.len()), Vec::new());
        let mut in_argument = false;
        for piece in text.split_inclusive(|byte| b"{,}".contains(byte)) {
            let (word, end) = piece.split_at(piece.len() - 1);
            match keys.get(word).filter(|_| in_argument && matches!(end, b"," | b"}")) {
                Some(typed) => out.extend([typed, end].concat()),
                None if encoding.is_utf8() || piece.is_ascii() => out.extend_from_slice(piece),
                None => transcode(piece, encoding, &mut out, &mut lost),
            }
            in_argument = end == b"{" || (in_argument && end == b"," && !word.contains(&b' '));
        }
        report.extend((!lost.is_empty()).then(|| unspellable(&lost)));
        out
    }
}

fn unspellable(lost: &[char]) -> Diagnostic {
    let sample: String = lost.iter().take(20).collect();
    let message =
        format!("neither the document's encoding nor TeX can spell `{sample}`; each is written as `?`");
    Diagnostic::warning("encoding-unspellable", message)
        .with_hint("save the document as UTF-8, and drop the option of inputenc")
}

fn transcode(text: &[u8], encoding: Encoding, out: &mut Vec<u8>, lost: &mut Vec<char>) {
    for letter in String::from_utf8_lossy(text).graphemes(true) {
        let start = out.len();
        if letter.chars().all(|character| encoding.encode(character, out)) {
            continue;
        }
        out.truncate(start);
        match tex::spelling(letter) {
            Some(spelling) => out.extend_from_slice(spelling.as_bytes()),
            None => {
                out.push(b'?');
                lost.extend(letter.chars().take(1));
            }
        }
    }
}
