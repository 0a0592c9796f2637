//! Makes TeX text safe to typeset, and leaves commands, braces, mathematics, keys and addresses as they are.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::stand_ins;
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

/// Appends `text` to `out`. What stands before `\begin{thebibliography}` is preamble, and passes unchanged.
pub(super) fn escape(text: &str, encoding: Encoding, out: &mut String) {
    let (preamble, body) = text.split_at(BEGIN.find(text.as_bytes()).unwrap_or(0));
    out.push_str(preamble);
    // Entry by entry, so that a lone dollar does not pair with one in the next.
    let mut start = 0;
    for end in ITEM.find_iter(body.as_bytes()) {
        escape_entry(&body[start..end], encoding, out);
        start = end;
    }
    escape_entry(&body[start..], encoding, out);
}

fn escape_entry(mut text: &str, encoding: Encoding, out: &mut String) {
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
        match unchanged_until {
            Some(rest) => out.push_str(&text[..text.len() - rest.len()]),
            None => write_character(character, after, encoding, out),
        }
        text = unchanged_until.unwrap_or(after);
    }
    out.push_str(text);
}

fn write_character(character: char, after: &str, encoding: Encoding, out: &mut String) {
    let dashes = ['-', '–', '—'];
    match character {
        '%' | '&' | '#' | '_' | '$' => out.extend(['\\', character]),
        '^' => out.push_str("\\textasciicircum{}"),
        '\u{A0}' => out.push('~'),
        '\u{2009}' | '\u{202F}' => out.push_str("\\,"),
        '\u{200B}' => out.push_str("\\hskip0pt{}"),
        // Hyphens next to each other would join into another dash.
        '–' | '—' if after.starts_with(dashes) || out.ends_with(dashes) => out.push(character),
        '–' => out.push_str("--"),
        '—' => out.push_str("---"),
        '\u{300}'..='\u{36F}' => stand_ins::put_accent(character, out),
        // In a legacy encoding, LaTeX has these only for mathematics.
        '¹' | '²' | '³' if !encoding.is_utf8() => out.extend(tex::spelling(&character.to_string())),
        _ if !encoding.has(character) => stand_ins::put_letter(character, out),
        _ => out.push(character),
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
            '-' if out.ends_with('-') => out.push_str("{}-"),
            _ => out.push(character),
        }
    }
    out.push('}');
}
