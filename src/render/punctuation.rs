//! What the composer must know about the signs that end a sentence, and about quotation marks.

use std::borrow::Cow;

use icu_properties::CodePointSetData;
use icu_properties::props::SentenceTerminal;

use super::writing::Writing;
use crate::tex::{self, Token};

/// Whether `sign` ends a sentence in some script.
#[inline]
pub(super) fn ends_sentence(sign: char) -> bool {
    match sign {
        '.' | '?' | '!' => true,
        // Looking a sign up is slow, so the commonest are answered here.
        '\0'..='ÿ' | '–' => false,
        _ => CodePointSetData::new::<SentenceTerminal>().contains(sign),
    }
}

/// Whether `sign` is the question mark or the exclamation mark of some script.
pub(super) fn asks_or_exclaims(sign: char) -> bool {
    "?!؟？！‼‽⁇⁈⁉﹖﹗፧᥄᥅߹".contains(sign)
}

/// The last sign of `text`, looking through closing braces. Greek's question mark, which looks like a
/// semicolon and is mostly typed as one, is given as `?`. `is_greek` tells of a text with no letter.
#[inline]
pub(super) fn last_sign(text: &str, is_greek: impl FnOnce() -> bool) -> Option<char> {
    match text.bytes().rfind(|byte| !matches!(byte, b'}' | b' '))? {
        b';' | 0x80.. => unusual_last_sign(text, is_greek),
        byte => Some(byte.into()),
    }
}

#[inline(never)]
fn unusual_last_sign(text: &str, is_greek: impl FnOnce() -> bool) -> Option<char> {
    let last = text.trim_end_matches(['}', ' ']).chars().next_back()?;
    let follows_greek = || text.chars().rev().find_map(Writing::of) == Some(Writing::GREEK);
    Some(if last == '\u{37E}' || (last == ';' && (follows_greek() || is_greek())) { '?' } else { last })
}

/// What is left of `text`, a piece that a style adds, after the sign `last`. A period does not follow another end
/// of a sentence, nor a colon a question.
pub(super) fn without_doubled_sign(last: char, text: &str) -> &str {
    let is_space = |it: char| it == '~' || it.is_whitespace();
    if let Some(rest) = text.strip_prefix('.')
        && rest.chars().next().is_none_or(is_space)
        && ends_sentence(last)
    {
        return rest;
    }
    match text.trim_matches(is_space) {
        ":" | "：" if asks_or_exclaims(last) => {
            let has_room_of_its_own = matches!(last, '？' | '！');
            if has_room_of_its_own { "" } else { " " }
        }
        _ => text,
    }
}

/// Whether `text` begins with a sign that leaves no room for a comma before it. That of `.NET` belongs to its word.
pub(super) fn replaces_comma(text: &str) -> bool {
    let ends_word = |rest: &str| rest.chars().next().is_none_or(|next| next == '~' || next.is_whitespace());
    text.starts_with([')', ']']) || text.strip_prefix([',', ';', ':', '.']).is_some_and(ends_word)
}

/// The opening and closing marks for a quotation inside `depth` others, from a list like `“…” ‘…’`.
pub(super) fn quotation_marks(quotes: &str, depth: usize) -> (&str, &str) {
    let pair = quotes.split(' ').cycle().nth(depth % 2).unwrap_or_default();
    pair.split_once('…').unwrap_or((pair, pair))
}

/// The marks that open a quotation in some language, each with those that may close it. The last two are
/// babel's shorthands.
const TYPED_QUOTES: [(&str, &[&str]); 10] = [
    ("“", &["”", "\"", "„"]),
    ("„", &["“", "”", "\""]),
    ("”", &["”"]),
    ("«", &["»"]),
    ("»", &["«", "»"]),
    ("「", &["」"]),
    ("‘", &["’", "'"]),
    ("\"`", &["\"'"]),
    ("\"<", &["\">"]),
    ("\"", &["\"", "”"]),
];

/// Turns the quotation marks that were typed in a quoted text into the inner ones. The text arrives in pieces.
#[derive(Default)]
pub(super) struct InnerQuotes {
    /// The marks that would close the typed quotation, while one is open.
    closers: Option<&'static [&'static str]>,
}

impl InnerQuotes {
    /// `text` with its quotations in the marks `inner`. `outer` is the mark that opened the quotation around it,
    /// and `follows_word` says whether a word ends right before `text`.
    pub(super) fn convert<'t>(
        &mut self,
        text: &'t str,
        outer: &str,
        inner: (&str, &str),
        mut follows_word: bool,
    ) -> Cow<'t, str> {
        if text.is_ascii() && !text.contains(['"', '\'']) && !text.contains("\\enquote") {
            return text.into();
        }
        let (mut out, mut rest) = (String::new(), text);
        while let Some((token, after)) = tex::split_token(rest) {
            if let Some(after) = self.closing(rest) {
                out.truncate(out.trim_end_matches([' ', '\u{A0}', '\u{202F}']).len());
                out.push_str(inner.1);
                rest = after;
            } else if let Some(after) = self.opening(rest, outer, follows_word) {
                out.push_str(inner.0);
                rest = after.trim_start_matches([' ', '\u{A0}', '\u{202F}']);
            } else if let Token::Command("enquote" | "mkbibquote") = token
                && let Some((quoted, after)) = tex::split_group(after)
            {
                out.extend([inner.0, quoted, inner.1]);
                rest = after;
            } else {
                let length = match token {
                    Token::Command(_) => tex::command_end(rest),
                    Token::Dollar => tex::math_end(rest).unwrap_or(1),
                    _ => rest.len() - after.len(),
                };
                out.push_str(&rest[..length]);
                rest = &rest[length..];
            }
            follows_word = out.chars().next_back().is_some_and(is_in_word);
        }
        out.into()
    }

    /// The text after the mark that closes the open quotation, if `text` begins with one.
    fn closing<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let after = self.closers?.iter().find_map(|closer| text.strip_prefix(closer))?;
        // An apostrophe, or babel's `"a`.
        if text.starts_with(['’', '\'', '"']) && !text.starts_with("\"'") && after.starts_with(is_in_word) {
            return None;
        }
        self.closers = None;
        Some(after)
    }

    /// The text after the mark that opens a quotation, if `text` begins with one.
    fn opening<'t>(&mut self, text: &'t str, outer: &str, follows_word: bool) -> Option<&'t str> {
        let &(opener, closers) = TYPED_QUOTES.iter().find(|row| text.starts_with(row.0))?;
        let after = &text[opener.len()..];
        let opens = match opener {
            // These are inner marks already, unless the language has them for its outer ones.
            "‘" => outer == opener,
            // This is also babel's umlaut, so its partner must be in sight.
            "\"" => {
                let ends_word = |(at, _)| !after[at + 1..].starts_with(is_in_word);
                after.match_indices('"').any(ends_word)
            }
            _ => true,
        };
        if !opens || follows_word || self.closers.is_some() {
            return None;
        }
        self.closers = Some(closers);
        Some(after)
    }
}

/// Whether `character` can be part of a word that a quotation does not begin in. Chinese and Japanese have no
/// spaces, so there one can begin anywhere.
pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() && Writing::of(character) != Some(Writing::HAN)
}
