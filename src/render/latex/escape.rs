//! Makes TeX text safe to typeset, and leaves commands, braces, mathematics, keys and addresses as they are.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::stand_ins;
use super::typed::{Typed, TypedSpellings};
use crate::source::encoding::Encoding;
use crate::tex::{self, Meaning};

static BEGIN: LazyLock<Finder> = LazyLock::new(|| Finder::new("\\begin{thebibliography}"));
static ITEM: LazyLock<Finder> = LazyLock::new(|| Finder::new("\n\\bibitem"));

/// The bytes that may need more than copying: TeX's own signs, and the first byte of any character beyond ASCII.
static IS_SPECIAL: [bool; 256] = {
    let (mut set, mut byte) = ([true; 256], 0_u8);
    while byte < 0x80 {
        set[byte as usize] = matches!(byte, b'\\' | b'$' | b'%' | b'&' | b'#' | b'_' | b'^' | b'[' | b']');
        byte += 1;
    }
    set
};

/// The combining mark that joins two letters, as in the transliteration `i͡a`.
const TIE: char = '\u{361}';

/// What decides how the characters beyond ASCII are written.
#[derive(Clone, Copy)]
pub(super) struct Spelling<'a> {
    pub(super) encoding: Encoding,
    /// Whether the font is sure to make a dash of `--`.
    pub(super) has_ligatures: bool,
    pub(super) typed: &'a TypedSpellings,
}

/// Appends `text` to `out`. What stands before `\begin{thebibliography}` is preamble, and passes unchanged.
pub(super) fn escape(text: &str, spelling: Spelling, out: &mut String) {
    let (preamble, body) = text.split_at(BEGIN.find(text.as_bytes()).unwrap_or(0));
    out.push_str(preamble);
    // Entry by entry, so that a lone dollar does not pair with one in the next.
    let mut start = 0;
    for end in ITEM.find_iter(body.as_bytes()) {
        escape_entry(&body[start..end], spelling, out);
        start = end;
    }
    escape_entry(&body[start..], spelling, out);
}

fn escape_entry(mut text: &str, spelling: Spelling, out: &mut String) {
    // Set from a command such as `\cite` until its key has passed.
    let mut awaits_key = false;
    let mut brackets = 0_usize;
    while let Some(at) = text.bytes().position(|byte| IS_SPECIAL[usize::from(byte)]) {
        out.push_str(&text[..at]);
        text = &text[at..];
        let character = text.chars().next().unwrap_or_default();
        let after = &text[character.len_utf8()..];
        let unchanged_until = match character {
            // A fast path for the two commonest commands.
            '\\' if let Some(rest) = after.strip_prefix("newblock ").or(after.strip_prefix("emph{")) => {
                Some(rest)
            }
            '$' | '\\' if let Some((_, rest)) = tex::split_formula(text) => Some(rest),
            '\\' => {
                let (name, rest) = tex::split_command(text);
                Some(match tex::meaning(name) {
                    Some(Meaning::Verbatim(_)) => tex::split_verbatim(rest).1,
                    Some(Meaning::Definition) => tex::split_definition(rest).1,
                    Some(meaning) if meaning.protects_argument() => {
                        let rest = rest.strip_prefix('*').unwrap_or(rest);
                        awaits_key |= rest.starts_with('[');
                        tex::split_group(rest).map_or(rest, |(_, rest)| rest)
                    }
                    _ => rest,
                })
            }
            '[' => {
                brackets += usize::from(awaits_key);
                Some(after)
            }
            ']' => {
                brackets = brackets.saturating_sub(1);
                let ends_options = awaits_key && brackets == 0 && !after.starts_with('[');
                awaits_key &= !ends_options;
                Some(tex::split_group(after).filter(|_| ends_options).map_or(after, |(_, rest)| rest))
            }
            _ => None,
        };
        text = match unchanged_until {
            Some(rest) => {
                out.push_str(&text[..text.len() - rest.len()]);
                rest
            }
            None => spelling.write(character, after, out),
        };
    }
    out.push_str(text);
}

impl Spelling<'_> {
    /// Writes `first` with the combining marks that `after` begins with, and returns what is left of that.
    fn write<'t>(self, first: char, after: &'t str, out: &mut String) -> &'t str {
        let is_accent = |character: char| matches!(character, '\u{300}'..='\u{36F}');
        let rest = after.trim_start_matches(is_accent);
        let mut character = String::new();
        // A letter of ASCII has been copied by the time that its mark is met.
        if is_accent(first) && out.ends_with(|last: char| last.is_ascii_alphabetic()) {
            character.extend(out.pop());
        }
        character.push(first);
        character.push_str(&after[..after.len() - rest.len()]);
        if let Some(tied) = character.strip_suffix(TIE).filter(|it| it.len() == 1)
            && rest.starts_with(|next: char| next.is_ascii_alphabetic())
        {
            out.extend(["\\t{", tied, &rest[..1], "}"]);
            return &rest[1..];
        }
        match self.typed.of(&character) {
            Some(Typed::Commands(source)) if first != '\u{A0}' => out.push_str(source),
            Some(Typed::Package { source, needs }) => {
                out.extend(["{\\ifdefined\\", needs, source, "\\else "]);
                self.write_untyped(&character, rest, out);
                out.push_str("\\fi}");
            }
            Some(Typed::Ligature(ligature)) if self.has_ligatures => {
                out.push_str(if out.ends_with(['`', '\'', '"', '!', '?']) { "{}" } else { "" });
                out.push_str(ligature);
            }
            Some(Typed::Ligature(_)) => out.extend(tex::spelling(&character)),
            _ => self.write_untyped(&character, rest, out),
        }
        rest
    }

    fn write_untyped(self, character: &str, after: &str, out: &mut String) {
        let (base, marks) = character.split_at(character.ceil_char_boundary(1));
        let letter = base.chars().next().filter(|letter| letter.is_alphabetic() && !marks.is_empty());
        match letter.and_then(|letter| stand_ins::with_accents(letter, marks)) {
            Some(commands) => commands.chars().for_each(|it| self.write_sign(it, "", out)),
            None => character.chars().for_each(|it| self.write_text_sign(it, after, out)),
        }
    }

    fn write_text_sign(self, character: char, after: &str, out: &mut String) {
        match character {
            '%' | '&' | '#' | '_' | '$' => out.extend(['\\', character]),
            '^' => out.push_str("\\textasciicircum{}"),
            _ => self.write_sign(character, after, out),
        }
    }

    fn write_sign(self, character: char, after: &str, out: &mut String) {
        // Hyphens next to each other would join into another dash.
        let can_join = || self.has_ligatures && !after.starts_with(['-', '–', '—']) && !out.ends_with('-');
        match character {
            '\0'..='\x7F' => out.push(character),
            '\u{A0}' => out.push('~'),
            '\u{2009}' | '\u{202F}' => out.push_str("\\,"),
            '\u{200B}' => out.push_str("\\hskip0pt{}"),
            '–' if can_join() => out.push_str("--"),
            '—' if can_join() => out.push_str("---"),
            '–' => out.push_str("\\textendash{}"),
            '—' => out.push_str("\\textemdash{}"),
            // In a legacy encoding, LaTeX has these only for mathematics.
            '¹' | '²' | '³' if !self.encoding.is_utf8() => {
                out.extend(tex::spelling(&character.to_string()))
            }
            _ if !self.encoding.has(character) => stand_ins::put_letter(character, out),
            _ => out.push(character),
        }
    }
}

/// Appends `text` letter for letter in typewriter type, with places to break it.
pub(super) fn typewritten(text: &str, out: &mut String) {
    out.push_str("\\texttt{");
    for character in text.chars() {
        match character {
            '\\' | '{' | '}' | '~' | '^' | '"' | '$' | '_' => {
                out.push_str(&format!("\\symbol{{{}}}", u32::from(character)));
            }
            '/' => out.push_str("/\\allowbreak "),
            // These would join the sign before them in a ligature.
            '-' | '<' | '>' | ',' | '\'' if out.ends_with(character) => out.extend(['{', '}', character]),
            '`' => out.push_str("{}`"),
            _ => out.push(character),
        }
    }
    out.push('}');
}
