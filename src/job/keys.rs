//! Turns cited keys from the .aux file's bytes into UTF-8 for the style, and the style's result back into the
//! document's encoding.

use std::borrow::Cow;

use ahash::AHashMap;
use icu_normalizer::DecomposingNormalizerBorrowed;
use unicode_segmentation::UnicodeSegmentation;

use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::encoding::{Encoding, Hints, composed};
use crate::tex;

/// `key` as a database has it once decoded. `legacy` is the encoding to assume where it is not UTF-8.
pub(super) fn decoded(key: &[u8], legacy: Encoding) -> Cow<'_, str> {
    std::str::from_utf8(key).map_or_else(|_| legacy.decode(key).into(), composed)
}

/// The cited keys, and how keys are written to the .bbl.
pub(super) struct Keys<'a> {
    cited: Vec<CitedKey<'a>>,
    /// Whether the document's font encoding is T1.
    uses_t1: bool,
}

struct CitedKey<'a> {
    /// The key in UTF-8, to be looked up in the decoded databases.
    lookup: Cow<'a, [u8]>,
    /// The key's bytes in the .aux file.
    written: &'a [u8],
}

impl<'a> Keys<'a> {
    /// `hints` say how the databases are decoded. Without them the keys keep their bytes.
    pub(super) fn new(typed: impl Iterator<Item = &'a [u8]>, hints: Option<Hints>, uses_t1: bool) -> Self {
        let cited = typed.map(|key| match hints {
            Some(hints) if !key.is_ascii() || (hints.document.is_some() && key.contains(&b'+')) => {
                CitedKey::decode(key, hints)
            }
            _ => CitedKey { lookup: key.into(), written: key },
        });
        Keys { cited: cited.collect(), uses_t1 }
    }

    pub(super) fn for_lookup(&self) -> Vec<&[u8]> {
        self.cited.iter().map(|key| &*key.lookup).collect()
    }

    /// `text` in `encoding`, with what that lacks spelt in TeX. LaTeX compares keys byte by byte, so a cited
    /// key in a command's argument gets the very bytes that it has in the .aux file.
    pub(super) fn encode(&self, text: Vec<u8>, encoding: Encoding, report: &mut Report) -> Vec<u8> {
        if (encoding.is_utf8() && self.cited.iter().all(|key| *key.lookup == *key.written)) || text.is_ascii()
        {
            return text;
        }
        let cited: AHashMap<&[u8], &[u8]> =
            self.cited.iter().map(|key| (&*key.lookup, key.written)).collect();
        let (mut out, mut lost) = (Vec::with_capacity(text.len()), Vec::new());
        let (mut in_argument, mut opening, mut at) = (false, 0, 0);
        for piece in text.split_inclusive(|byte| b"{,}".contains(byte)) {
            let (word, end) = piece.split_at(piece.len() - 1);
            let is_item = in_argument && matches!(end, b"," | b"}");
            match cited.get(word).filter(|_| is_item) {
                Some(written) => out.extend([written, end].concat()),
                None if encoding.is_utf8() || piece.is_ascii() => out.extend_from_slice(piece),
                None if is_item && !word.contains(&b' ') && is_followed_by_keys(&text[..opening]) => {
                    self.write_uncited(&String::from_utf8_lossy(piece), encoding, &mut out);
                }
                None => transcode(piece, encoding, &mut out, &mut lost),
            }
            in_argument = end == b"{" || (in_argument && end == b"," && !word.contains(&b' '));
            at += piece.len();
            if end == b"{" {
                opening = at - 1;
            }
        }
        report.extend((!lost.is_empty()).then(|| unspellable(&lost)));
        out
    }

    /// `inputenc` makes a command of each byte beyond ASCII, and in a key LaTeX stops at all but some of T1's
    /// letters. Any other character is written as its number, `(U+0142)`, which is read back if it is cited so.
    fn write_uncited(&self, key: &str, encoding: Encoding, out: &mut Vec<u8>) {
        let is_inputenc = encoding.is_single_byte() && encoding != Encoding::Opaque;
        for character in key.chars() {
            let is_safe = character.is_ascii()
                || !is_inputenc
                || (self.uses_t1 && stands_for_itself_in_t1(character, encoding));
            if !(is_safe && encoding.encode(character, out)) {
                out.extend(format!("(U+{:04X})", u32::from(character)).bytes());
            }
        }
    }
}

impl<'a> CitedKey<'a> {
    fn decode(typed: &'a [u8], hints: Hints) -> Self {
        let legacy = hints.document.into_iter().chain(hints.forced).find(|encoding| !encoding.is_utf8());
        let key = match legacy {
            Some(Encoding::Opaque) => Encoding::Opaque.decode(typed).into(),
            _ => decoded(typed, legacy.unwrap_or(Encoding::WESTERN)),
        };
        CitedKey { lookup: decode_numbered_characters(&key).into_bytes().into(), written: typed }
    }
}

/// Whether `inputenc` turns the byte of this accented letter into the same byte again.
fn stands_for_itself_in_t1(character: char, encoding: Encoding) -> bool {
    let is_accented =
        DecomposingNormalizerBorrowed::new_nfd().normalize_iter([character].into_iter()).count() > 1;
    let (mut typed, mut in_font) = (Vec::new(), Vec::new());
    is_accented
        && encoding.encode(character, &mut typed)
        && Encoding::T1_FONT.encode(character, &mut in_font)
        && typed == in_font
}

/// `key` with each `(U+0142)` as its character again.
fn decode_numbered_characters(key: &str) -> String {
    let mut parts = key.split("(U+");
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let character = |(digits, rest)| Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
        match part.split_once(')').and_then(character) {
            Some((character, rest)) => result.extend([character].into_iter().chain(rest.chars())),
            None => result.extend(["(U+", part]),
        }
    }
    result
}

/// Whether a brace after `before` opens the keys of `\bibitem`, `\cite` or one of their relatives.
fn is_followed_by_keys(before: &[u8]) -> bool {
    const LONGEST_LABEL: usize = 1000;
    let near = String::from_utf8_lossy(&before[before.len().saturating_sub(LONGEST_LABEL)..]);
    let near = near.trim_end_matches(['%', '\n', ' ']);
    let paragraph = near.rsplit("\n\n").next().unwrap_or(near).trim_start();
    let command = near.rsplit_once('\\').map_or("", |(_, name)| name);
    let takes_keys = command.bytes().all(|byte| byte.is_ascii_alphabetic())
        && (command.contains("cite") || matches!(command, "bibitem" | "entry" | "bib"));
    let ends_label = (near.ends_with(']') && paragraph.contains("\\bibitem["))
        || (near.ends_with('}') && paragraph.starts_with("\\harvarditem"));
    takes_keys || (ends_label && !paragraph.contains("\\newblock"))
}

fn unspellable(lost: &[char]) -> Diagnostic {
    let sample: String = lost.iter().take(20).collect();
    let message =
        format!("neither the document's encoding nor TeX can spell `{sample}`; each is written as `?`");
    Diagnostic::warning(Code::EncodingUnspellable, message)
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
