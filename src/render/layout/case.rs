//! Changes of case in a stretch of runs. TeX's commands and mathematics, and protected runs, stay as they are.

use std::borrow::Cow;

use super::line::{Line, RunKind, Style};
use crate::lang::{self, Language};
use crate::tex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextCase {
    Lower,
    Upper,
    CapitalizeFirst,
    CapitalizeAll,
    Sentence,
    Title,
    /// Takes away the capitals that a title has only because it is one, as a .bib file's titles do.
    Untitled,
}

impl TextCase {
    pub(super) fn named(name: &str) -> Option<TextCase> {
        Some(match name {
            "lowercase" => TextCase::Lower,
            "uppercase" => TextCase::Upper,
            "capitalize-first" => TextCase::CapitalizeFirst,
            "capitalize-all" => TextCase::CapitalizeAll,
            "sentence" => TextCase::Sentence,
            "title" => TextCase::Title,
            _ => return None,
        })
    }
}

/// The articles, conjunctions, prepositions and particles that stay small in an English title.
#[rustfmt::skip]
fn is_minor(word: &str) -> bool {
    matches!(
        word,
        "a" | "an" | "the" | "and" | "but" | "nor" | "or" | "so" | "yet" | "al" | "c" | "ca" | "de" | "et" | "v"
            | "van" | "von" | "vs" | "about" | "above" | "across" | "afore" | "after" | "against" | "along"
            | "alongside" | "amid" | "amidst" | "among" | "amongst" | "apropos" | "apud" | "around" | "as"
            | "aside" | "astride" | "at" | "athwart" | "atop" | "barring" | "before" | "behind" | "below"
            | "beneath" | "beside" | "besides" | "between" | "beyond" | "by" | "circa" | "despite" | "down"
            | "during" | "except" | "for" | "from" | "given" | "in" | "inside" | "into" | "lest" | "like"
            | "modulo" | "near" | "next" | "notwithstanding" | "of" | "off" | "on" | "onto" | "out" | "over"
            | "per" | "plus" | "pro" | "qua" | "sans" | "since" | "than" | "through" | "throughout" | "thru"
            | "till" | "to" | "toward" | "towards" | "under" | "underneath" | "until" | "unto" | "up" | "upon"
            | "versus" | "via" | "with" | "within" | "without"
    ) || word.starts_with("d’")
}

/// `text`, which is TeX, in the capitals of an English title.
pub(crate) fn title_case(text: &str) -> String {
    let mut line = Line::default();
    line.push(RunKind::Data, Style::default(), text);
    change_case(&mut line, 0, TextCase::Title, Language::ENGLISH);
    line.joined(0..line.len())
}

/// Changes the runs from `start` on.
pub(super) fn change_case(line: &mut Line, start: usize, case: TextCase, language: Language) {
    let runs = start..line.len();
    let has_letter = |index: &usize| line.text(*index).contains(char::is_alphanumeric);
    let last_with_letters = runs.clone().rfind(has_letter);
    let is_all_capitals = case == TextCase::Sentence
        && !runs.clone().any(|index| line.text(index).contains(char::is_lowercase));
    let mut change =
        Change { case, language, is_all_capitals, is_first: true, after_stop: false, in_word: false };
    // Only English has a title case, but a style that asks for it in a term means that in any language.
    let keeps_data = case == TextCase::Title && language.root() != Language::ENGLISH;
    let mut changed = String::new();
    for index in runs {
        let style = line.runs[index].style;
        changed.clear();
        // The dash for a repeated name is the first word.
        change.is_first &=
            line.runs[index].kind != RunKind::Data || !line.text(index).starts_with(['-', '—', '–', '_']);
        let is_kept = keeps_data && style.is_data
            || style.keeps_case
            || style.is_literal
            || line.runs[index].kind == RunKind::YearSuffix;
        change.run(line.text(index), is_kept, Some(index) == last_with_letters, &mut changed);
        if !changed.is_empty() {
            line.set_text(index, &changed);
        }
        if case == TextCase::CapitalizeFirst && !change.is_first {
            break;
        }
    }
}

/// A change of case on its way through the words.
struct Change {
    case: TextCase,
    language: Language,
    is_all_capitals: bool,
    is_first: bool,
    /// Whether a sentence or a main title has just ended.
    after_stop: bool,
    /// Whether the last run ended inside a word.
    in_word: bool,
}

impl Change {
    /// Writes `text` to `out` if any of it changes.
    fn run(&mut self, text: &str, is_kept: bool, is_last_run: bool, out: &mut String) {
        let (mut rest, mut copied) = (text, 0);
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '\\' | '$' => tex::math_end(rest)
                    .unwrap_or_else(|| if first == '$' { 1 } else { tex::command_end(rest) }),
                _ if first.is_alphanumeric() => word_length(rest),
                _ => {
                    rest = &rest[first.len_utf8()..];
                    self.pass_sign(first, rest);
                    continue;
                }
            };
            let (word, after) = rest.split_at(length);
            let is_last = || is_last_run && !after.contains(char::is_alphanumeric);
            if !is_kept
                && first.is_alphanumeric()
                && let Cow::Owned(changed) = self.word(word, after, is_last)
            {
                let start = text.len() - rest.len();
                out.extend([&text[copied..start], &changed]);
                copied = start + length;
            }
            (self.is_first, self.after_stop, self.in_word, rest) = (false, false, true, after);
        }
        if copied > 0 {
            out.push_str(&text[copied..]);
        }
    }

    fn pass_sign(&mut self, sign: char, after: &str) {
        let ends_sentence = sign == '.' && self.case == TextCase::Untitled && after.starts_with(' ');
        self.after_stop |= ends_sentence || matches!(sign, ':' | '?' | '!');
        self.in_word &= matches!(sign, '{' | '}' | '’' | '\'');
    }

    fn word<'w>(&self, word: &'w str, after: &str, is_last: impl FnOnce() -> bool) -> Cow<'w, str> {
        let starts = self.is_first || self.after_stop;
        // The micro sign of µm is no letter, though Unicode has a capital for it.
        let is_small = || !self.in_word && !word.contains(char::is_uppercase) && !word.starts_with('µ');
        let capitalized = || lang::capitalize(word, self.language);
        let lowered = || lang::lowercase(word, self.language);
        match self.case {
            TextCase::Lower => lowered(),
            TextCase::Upper => lang::uppercase(word, self.language),
            TextCase::CapitalizeAll if is_small() => capitalized(),
            TextCase::CapitalizeFirst | TextCase::Sentence if self.is_first && is_small() => capitalized(),
            TextCase::Sentence if self.is_all_capitals && self.is_first => {
                lang::capitalize(&lowered(), self.language).into_owned().into()
            }
            TextCase::Sentence if self.is_all_capitals => lowered(),
            TextCase::Sentence | TextCase::Untitled if !starts && !self.in_word && is_capitalized(word) => {
                lowered()
            }
            TextCase::Title if is_small() && is_major(word, starts, after, is_last) => capitalized(),
            _ => word.into(),
        }
    }
}

fn is_major(word: &str, starts: bool, after: &str, is_last: impl FnOnce() -> bool) -> bool {
    if word.chars().nth(1).is_none() {
        // A lone Greek letter is a symbol.
        return word.is_ascii() && (starts || after.starts_with('-') && word != "a");
    }
    let is_abbreviation = word.split('.').all(|part| part.len() == 1);
    starts || !is_abbreviation && (!is_minor(word) || is_last() && !word.starts_with("d’"))
}

/// Whether only its first letter is a capital.
fn is_capitalized(word: &str) -> bool {
    let mut letters = word.chars();
    letters.next().is_some_and(char::is_uppercase)
        && word != "I"
        && letters.all(|letter| !letter.is_uppercase() && !letter.is_numeric())
}

/// Apostrophes and periods between letters belong to the word.
fn word_length(text: &str) -> usize {
    let is_letter = |it: char| it.is_alphanumeric() || tex::is_mark(it);
    let ends_word = |&(at, character): &(usize, char)| {
        let joins = || {
            matches!(character, '’' | '\'' | '.') && text[at + character.len_utf8()..].starts_with(is_letter)
        };
        !is_letter(character) && !joins()
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(at, _)| at)
}
