//! Sentence case for TeX text that arrives in pieces.

use super::syntax;
use crate::lang::{self, Language, Script};

/// Lowers capitals as BibTeX's `change.case$` does, but leaves commands, mathematics and other scripts than
/// Latin alone.
#[derive(Clone, Copy)]
pub(super) struct Lowering {
    /// Whether the next character keeps its case.
    keeps_next: bool,
    after_colon: bool,
    /// Braces open around this place.
    depth: usize,
    /// Whether the outermost braces start with a command. To BibTeX they are one letter, and protect nothing.
    is_special: bool,
    in_formula: bool,
}

impl Lowering {
    pub(super) fn new(keeps_first: bool) -> Self {
        Lowering {
            keeps_next: keeps_first,
            after_colon: false,
            depth: 0,
            is_special: false,
            in_formula: false,
        }
    }

    /// Takes note of a piece that keeps its case.
    pub(super) fn pass_over(&mut self) {
        (self.keeps_next, self.after_colon) = (false, false);
    }

    pub(super) fn lower(&mut self, text: &str, language: Language, out: &mut String) {
        let mut rest = text;
        while let Some(character) = rest.chars().next() {
            // Most of a title is words that change nothing but their own capitals.
            let is_plain = |byte: &u8| matches!(byte, b'a'..=b'z' | b'A'..=b'H' | b'J'..=b'Z' | b' ');
            let plain = if self.protects() || self.after_colon {
                0
            } else {
                rest.bytes().take_while(is_plain).count()
            };
            if plain > 0 {
                let start = out.len();
                out.push_str(&rest[..plain]);
                out[start..].make_ascii_lowercase();
                rest = &rest[plain..];
                continue;
            }
            let length = match character {
                '\\' => command_length(rest),
                _ => character.len_utf8(),
            };
            let (token, after) = rest.split_at(length);
            if !character.is_uppercase() || self.protects() || Script::of(character) != Some(Script::Latin) {
                out.push_str(token);
            } else if character.is_ascii() && character != 'I' {
                out.push(character.to_ascii_lowercase());
            } else {
                out.push_str(&lang::lowercase(token, language));
            }
            self.advance(character, after);
            rest = after;
        }
    }

    fn protects(&self) -> bool {
        self.keeps_next || self.in_formula || (self.depth > 0 && !self.is_special)
    }

    fn advance(&mut self, character: char, after: &str) {
        match character {
            '{' if self.depth == 0 => self.is_special = after.starts_with('\\') && !self.keeps_next,
            '$' => self.in_formula = !self.in_formula,
            _ => {}
        }
        self.depth =
            (self.depth + usize::from(character == '{')).saturating_sub(usize::from(character == '}'));
        self.keeps_next = self.after_colon && character == ' ';
        self.after_colon = self.keeps_next || character == ':';
    }
}

/// The length of a command, with its argument where that is an address or a key.
fn command_length(text: &str) -> usize {
    let (name, rest) = syntax::command(text);
    let rest = match name {
        // BibTeX counts these braces too.
        "{" | "}" => return 1,
        "url" | "path" | "verb" | "cite" | "ref" | "href" => syntax::verbatim(rest).1,
        _ => rest,
    };
    text.len() - rest.len()
}
