//! Mends, on the way out, what biber's decoding leaves that would stop LaTeX.

use std::borrow::Cow;

use super::commands::accent_for;
use super::decode::verbatim_commands;
use super::unicode::{TYPED_AS_COMMAND, is_letter};
use crate::tex;

/// Decomposed `text` as LaTeX can print it. The arguments of `\url` and its kin stay as they are.
pub(crate) fn repaired(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains('%') && !text.ends_with('\\') {
        return text.into();
    }
    outside_verbatim(text, |text, out| repair(text, "\\%", out)).into()
}

/// As [`repaired`], for a .bib file: only what the decoding did is undone, and a `%` stays as it was typed.
pub(crate) fn restored(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        text.into()
    } else {
        outside_verbatim(text, |text, out| repair(text, "%", out)).into()
    }
}

/// Copies the verbatim commands of `text`, and lets `write` write what is between them.
pub(super) fn outside_verbatim(text: &str, mut write: impl FnMut(&str, &mut String)) -> String {
    let (mut out, mut done) = (String::with_capacity(text.len() + 8), 0);
    for command in verbatim_commands(text) {
        write(&text[done..command.start], &mut out);
        out.push_str(&text[command.clone()]);
        done = command.end;
    }
    write(&text[done..], &mut out);
    out
}

/// `percent` is what a bare `%` becomes.
fn repair(text: &str, percent: &str, out: &mut String) {
    let mut signs = text.chars();
    while let Some(sign) = signs.next() {
        let rest = signs.as_str();
        let next = rest.chars().next().unwrap_or(' ');
        match sign {
            _ if next == TYPED_AS_COMMAND && sign.is_ascii_punctuation() => {
                out.push_str(&command_for_special(sign));
                signs.next();
            }
            // A last `\ ` has lost its space, and would take the closing brace.
            '\\' if rest.is_empty() => out.push_str("\\ "),
            '\\' => {
                let (name, after) = split_known_command(&text[text.len() - rest.len() - 1..]);
                out.extend(["\\", name]);
                // XeTeX and LuaTeX would take the `Ü` of `\emÜber` for a part of the name.
                if tex::is_word(name) && after.starts_with(is_latin_letter) {
                    out.push(' ');
                }
                signs = after.chars();
            }
            '%' => out.push_str(percent),
            'ı' if is_above(next) => out.push('i'),
            'ȷ' if is_above(next) => out.push('j'),
            // biber has put the accent of `\t{oo}` on the brace, or that of `\v {c}` on the space.
            '{' | ' '
                if !next.is_ascii()
                    && let Some(accent) = accent_for(next) =>
            {
                out.extend(["\\", accent]);
                out.push(sign);
                signs.next();
            }
            _ => out.push(sign),
        }
    }
}

/// The name of the command that begins `source`, and the text after it. If an accented letter has been joined to the
/// name of a known command, it is not counted.
fn split_known_command(source: &str) -> (&str, &str) {
    let (name, after) = tex::split_command(source);
    if tex::is_word(name)
        && after.starts_with(tex::is_mark)
        && tex::meaning(&name[..name.len() - 1]).is_some()
    {
        return source[1..].split_at(name.len() - 1);
    }
    (name, after)
}

fn is_latin_letter(letter: char) -> bool {
    is_letter(letter) && letter < '\u{250}'
}

/// Whether `mark` stands where the dot of an i would.
pub(super) fn is_above(mark: char) -> bool {
    matches!(mark, '\u{300}'..='\u{314}')
}

fn command_for_special(sign: char) -> String {
    match sign {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        _ => format!("\\{sign}"),
    }
}
