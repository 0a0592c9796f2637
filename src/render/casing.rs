//! Sentence case for TeX text that arrives in pieces.

use crate::lang::{self, Language, Script};
use crate::tex::{self, BraceDepth, Meaning, Token};

/// Lowers capitals as BibTeX's `change.case$` does, but leaves commands, mathematics and other scripts than
/// Latin alone, and keeps the capital after a question.
#[derive(Clone, Copy)]
pub(super) struct Lowering {
    /// Whether the next character keeps its case.
    keeps_next: bool,
    /// Whether a colon, a question mark or an exclamation mark has just passed.
    after_stop: bool,
    depth: BraceDepth,
    /// Whether the outermost braces start with a command. BibTeX calls such a group a special character,
    /// and lowers its letters.
    is_special: bool,
    in_formula: bool,
}

impl Lowering {
    pub(super) fn new(keeps_first: bool) -> Self {
        Lowering {
            keeps_next: keeps_first,
            after_stop: false,
            depth: BraceDepth::default(),
            is_special: false,
            in_formula: false,
        }
    }

    /// Takes note of a piece that keeps its case.
    pub(super) fn pass_over(&mut self) {
        (self.keeps_next, self.after_stop) = (false, false);
    }

    pub(super) fn lower(&mut self, text: &str, language: Language, out: &mut String) {
        let mut rest = text;
        while let Some((token, after)) = tex::split_token(rest) {
            let length = match token {
                Token::Words(words) => {
                    self.lower_words(words, language, out);
                    rest = after;
                    continue;
                }
                // BibTeX counts the brace of `\{` too, so it is left for the next step.
                Token::Command("{" | "}") => 1,
                Token::Command(name) => rest.len() - after_kept_argument(name, after).len(),
                _ => rest.len() - after.len(),
            };
            let (piece, after) = rest.split_at(length);
            self.lower_piece(piece, after, language, out);
            rest = after;
        }
    }

    fn lower_words(&mut self, words: &str, language: Language, out: &mut String) {
        for at in 0..words.len() {
            // Most of a title takes this path.
            if !self.protects() && !self.after_stop && !lang::has_dotless_i(language) {
                let start = out.len();
                out.push_str(&words[at..]);
                return out[start..].make_ascii_lowercase();
            }
            self.lower_piece(&words[at..=at], "", language, out);
        }
    }

    /// Lowers one character, or copies a command.
    fn lower_piece(&mut self, piece: &str, after: &str, language: Language, out: &mut String) {
        let first = piece.chars().next().unwrap_or_default();
        if !first.is_uppercase() || self.protects() || Script::of(first) != Some(Script::Latin) {
            out.push_str(piece);
        } else if first.is_ascii() && first != 'I' {
            out.push(first.to_ascii_lowercase());
        } else {
            out.push_str(&lang::lowercase(piece, language));
        }
        self.advance(first, after);
    }

    fn protects(&self) -> bool {
        self.keeps_next || self.in_formula || (!self.depth.is_outside() && !self.is_special)
    }

    fn advance(&mut self, character: char, after: &str) {
        match character {
            '{' if self.depth.is_outside() => self.is_special = after.starts_with('\\') && !self.keeps_next,
            '$' => self.in_formula = !self.in_formula,
            _ => {}
        }
        self.depth.step(character);
        self.keeps_next = self.after_stop && character == ' ';
        self.after_stop = self.keeps_next || matches!(character, ':' | '?' | '!');
    }
}

/// The text after the argument of `command` if that is an address or a key, and else all of `rest`.
fn after_kept_argument<'a>(command: &str, rest: &'a str) -> &'a str {
    match tex::meaning(command) {
        Some(Meaning::Verbatim(_)) => tex::split_verbatim(rest).1,
        Some(meaning) if meaning.protects_argument() => tex::split_argument(tex::skip_options(rest)).1,
        _ => rest,
    }
}
