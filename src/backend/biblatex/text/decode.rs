//! Turns TeX's commands for characters into the characters, with the result that biber has.

use std::borrow::Cow;
use std::ops::Range;

use super::commands::{self, CharacterSet, Command};
use super::reduce::single_spaced;
use super::unicode::{TYPED_AS_COMMAND, clusters, decompose, is_letter, is_word};
use crate::backend::biblatex::version::Version;
use crate::tex::{self, Meaning};

#[derive(Clone, Copy)]
pub(crate) struct Decoder {
    pub(crate) set: CharacterSet,
    pub(crate) version: Version,
    /// Whether to change the arguments of `\url` and its kin too, and to forget which signs were commands.
    pub(crate) classic: bool,
}

impl Decoder {
    /// `value` decomposed, with its commands replaced.
    pub(crate) fn decode(self, value: &str) -> Cow<'_, str> {
        let text = decompose(value);
        if !text.contains('\\') {
            return text;
        }
        let (mut out, mut done) = (String::with_capacity(text.len()), 0);
        let kept = if self.classic { Vec::new() } else { verbatim_commands(&text) };
        for command in kept.into_iter().chain(std::iter::once(text.len()..text.len())) {
            let ended = with_ended_commands(&self.with_numbered_characters(&text[done..command.start]));
            self.write_accented(&self.with_letters_and_signs(&ended), &mut out);
            out.push_str(&text[command.clone()]);
            done = command.end;
        }
        if self.version >= Version::V3_10 && !out.is_ascii() {
            out = out.replace("ı\u{301}", "i\u{301}");
        }
        single_spaced(&decompose(&out), |space| space == ' ').into_owned().into()
    }

    fn meaning(self, name: &str) -> Option<Command> {
        commands::meaning(name, self.set, self.version < Version::V3_11)
    }

    fn write_sign(self, sign: char, out: &mut String) {
        out.push(sign);
        if !self.classic && matches!(sign, '$' | '%' | '&' | '#' | '_' | '^' | '~' | '\\') {
            out.push(TYPED_AS_COMMAND);
        }
    }

    /// Replaces `\char92`, `\char'134` and `\char"5C`.
    fn with_numbered_characters(self, text: &str) -> Cow<'_, str> {
        let mut pieces = text.split("\\char");
        let Some(first) = pieces.next().filter(|first| first.len() < text.len()) else { return text.into() };
        let mut out = first.to_owned();
        for piece in pieces {
            let (radix, digits) = match piece.split_at_checked(1) {
                Some(("\"", digits)) => (16, digits),
                Some(("'", digits)) => (8, digits),
                _ => (10, piece),
            };
            let rest = digits.trim_start_matches(|digit: char| digit.is_digit(radix));
            let code = u32::from_str_radix(&digits[..digits.len() - rest.len()], radix).ok();
            // A brace by itself would break the value's groups.
            match code.and_then(char::from_u32).filter(|sign| self.classic || !matches!(sign, '{' | '}')) {
                Some(sign) => {
                    self.write_sign(sign, &mut out);
                    out.push_str(rest);
                }
                None => out.extend(["\\char", piece]),
            }
        }
        out.into()
    }

    fn with_letters_and_signs(self, mut text: &str) -> String {
        let mut out = String::with_capacity(text.len());
        while let Some(at) = text.find('\\') {
            out.push_str(&text[..at]);
            let (name, rest) = tex::split_command(&text[at..]);
            // A letter takes the `{}` that ends it. A sign takes one only after a space.
            let ended = |braces: &str| {
                let spaceless = rest.trim_start();
                rest.strip_prefix(braces)
                    .or((spaceless.len() < rest.len() || !rest.starts_with(is_word)).then_some(spaceless))
            };
            text = match self.meaning(name) {
                Some(Command::Letter(letter)) if let Some(rest) = ended("{}") => {
                    out.push_str(&decompose(letter.encode_utf8(&mut [0; 4])));
                    rest
                }
                Some(Command::Sign(sign)) if let Some(rest) = ended(" {}") => {
                    self.write_sign(sign, &mut out);
                    rest
                }
                None if let Some((dash, rest)) = self.dash(&text[at + 1..]) => {
                    out.push(dash);
                    rest
                }
                _ => {
                    out.push('\\');
                    &text[at + 1..]
                }
            };
        }
        out + text
    }

    /// biber takes `\--` and `\---` before a word or a space for dashes.
    fn dash(self, after_backslash: &str) -> Option<(char, &str)> {
        let dashes = [("---", '—'), ("--", '–')].into_iter().filter(|_| self.set != CharacterSet::None);
        let mut found = dashes.filter_map(|(typed, dash)| Some((dash, after_backslash.strip_prefix(typed)?)));
        let (dash, rest) = found.next()?;
        rest.starts_with(|next| next == ' ' || is_word(next)).then(|| (dash, rest.trim_start()))
    }

    /// Puts accents on their letters. Braces around one letter go only if they held an accent command, as in `{\'e}`.
    fn write_accented(self, mut text: &str, out: &mut String) {
        // Where the latest `{` is in `out`, if no brace has come since, and whether it may go.
        let (mut opening, mut may_go) = (None, false);
        let mut is_after_accent = false;
        while let Some(at) = text.find(['\\', '{', '}']) {
            out.push_str(&text[..at]);
            is_after_accent &= at == 0;
            let (sign, rest) = text[at..].split_at(1);
            text = rest;
            match sign {
                "{" => {
                    (opening, may_go) = (Some(out.len()), std::mem::take(&mut is_after_accent));
                    out.push('{');
                }
                "}" => match opening.take().filter(|&start| may_go && holds_one_letter(out, start)) {
                    Some(start) => _ = out.remove(start),
                    None => out.push('}'),
                },
                _ => match self.accent(rest) {
                    Some((mark, name, after)) if let Some((base, rest)) = accented_base(name, after) => {
                        if base == "{" {
                            opening = Some(out.len());
                        }
                        out.push_str(base);
                        out.push(mark);
                        (text, may_go, is_after_accent) = (rest, true, false);
                    }
                    Some((_, name, after)) => {
                        out.extend(["\\", name]);
                        (text, is_after_accent) = (after, true);
                    }
                    None => out.push('\\'),
                },
            }
        }
        out.push_str(text);
    }

    /// The mark and the name of the accent that `after_backslash` begins with, and the text after it.
    fn accent(self, after_backslash: &str) -> Option<(char, &str, &str)> {
        let letters = after_backslash.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (name, rest) = after_backslash.split_at_checked(letters.max(1))?;
        let Command::Accent(mark) = self.meaning(name)? else { return None };
        Some((mark, name, rest))
    }
}

/// What the accent called `name` goes on, with any marks that it has already, and the text after that.
fn accented_base<'a>(name: &str, after: &'a str) -> Option<(&'a str, &'a str)> {
    let letter = |text: &'a str| {
        let rest = text.strip_prefix(is_letter)?.trim_start_matches(tex::is_mark);
        Some(text.split_at(text.len() - rest.len()))
    };
    let braced = after
        .strip_prefix('{')
        .and_then(letter)
        .and_then(|(base, rest)| Some((base, rest.strip_prefix('}')?)));
    // An accent with a letter for its name goes on whatever follows, even on a brace or a space.
    let anything =
        || clusters(after).next().filter(|_| tex::is_word(name)).map(|base| after.split_at(base.len()));
    braced.or_else(|| letter(after.trim_start())).or_else(anything)
}

/// Whether the group that opens at `start` and reaches to the end of `text` has one letter and is no argument.
fn holds_one_letter(text: &str, start: usize) -> bool {
    let mut inside = clusters(&text[start + 1..]);
    inside.next().is_some() && inside.next().is_none() && !awaits_argument(&text[..start])
}

/// Whether `text` ends with a command, perhaps with some of its arguments.
fn awaits_argument(mut text: &str) -> bool {
    /// No command has more, and a bound keeps a long row of groups from taking quadratic time.
    const MOST_ARGUMENTS: usize = 9;
    for _ in 0..MOST_ARGUMENTS {
        let Some(inside) = text.strip_suffix('}') else { break };
        let Some((before, argument)) = inside.rsplit_once('{') else { return false };
        // biber has set groups of one letter aside by now, and does not see them as arguments.
        if clusters(argument).nth(1).is_none() {
            return false;
        }
        text = before;
    }
    let before_name = text.trim_end_matches(is_letter);
    before_name.len() < text.len() && before_name.ends_with('\\')
}

/// Writes `\TeX\ ` as `\TeX{} `, and `\o,` as `\o{},`.
fn with_ended_commands(text: &str) -> String {
    let (mut out, mut rest) = (String::with_capacity(text.len() + 2), text);
    while let Some(at) = rest.find('\\') {
        out.push_str(&rest[..at]);
        let (name, after) = tex::split_command(&rest[at..]);
        let is_short = name.chars().count() == 1 && name.starts_with(is_word);
        let may_end = is_short && !out.is_empty() && !out.ends_with('{');
        out.push('\\');
        rest = &rest[at + 1..];
        if tex::is_word(name)
            && after.strip_prefix('\\').is_some_and(|it| it.starts_with(char::is_whitespace))
        {
            out.extend([name, "{}"]);
            rest = &after[1..];
        } else if may_end && after.starts_with([';', ',', '.', ':', '%']) {
            out.extend([name, "{}"]);
            rest = after;
        }
    }
    out + rest
}

/// Where `\url`, `\verb` and their kin stand in `text`, each with the argument that TeX reads letter for letter.
pub(super) fn verbatim_commands(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(start) = text[at..].find('\\').map(|offset| at + offset) {
        let (name, rest) = tex::split_command(&text[start..]);
        at = text.len() - rest.len();
        let takes_address =
            name.len() > 2 && matches!(tex::meaning(name), Some(Meaning::Verbatim(_) | Meaning::Link));
        if takes_address && rest.starts_with(['{', '|', '=', '+', '!', '"']) {
            at = text.len() - tex::split_verbatim(rest).1.len();
            found.push(start..at);
        }
    }
    found
}
