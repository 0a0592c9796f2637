//! Finding the language groups of a value: `[words] : french`, `[words] * german`, `[words] ! polish`.

use std::ops::Range;

use smallvec::SmallVec;

use crate::diagnostic::{Code, Diagnostic, nearest};
use crate::lang::Language;
use crate::limits::{Limit, Limits};
use crate::tex::{self, BraceDepth, Meaning, Token};

/// Shorter words resemble some language or other by chance.
const SHORTEST_MISSPELLING: usize = 4;

/// The sign between a group's brackets and its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GroupOperator {
    /// `:`, foreign words.
    Foreign,
    /// `*`, alternatives of which one is always printed.
    Required,
    /// `!`, alternatives of which none need be printed.
    Optional,
}

/// Words in brackets with their language, as positions in the field's text.
#[derive(Debug)]
pub(crate) struct LanguageGroup {
    /// The text between the brackets.
    pub(crate) content: Range<usize>,
    /// The position just after the name of the language.
    pub(crate) end: usize,
    pub(crate) operator: GroupOperator,
    pub(crate) language: Language,
}

impl LanguageGroup {
    /// The position of the opening bracket.
    pub(crate) fn start(&self) -> usize {
        self.content.start - 1
    }
}

/// Alternatives: adjacent groups with the same operator. A group of foreign words is a set by itself.
pub(crate) type GroupSet<'a> = SmallVec<[&'a LanguageGroup; 4]>;

/// A field's text, with its groups. Names, lists and pages are ranges of it.
pub(crate) struct FieldText<'a> {
    pub(crate) text: &'a str,
    /// Whether the space in `\v c` and the comma in `\,` are safe from being taken for separators.
    pub(super) keeps_commands_whole: bool,
    /// The language groups, in the order of their opening brackets.
    groups: Vec<LanguageGroup>,
    /// The first word that stands where a language belongs, but names none.
    unknown_language: Option<(GroupOperator, &'a str)>,
}

impl<'a> FieldText<'a> {
    /// `text` as biber sees it: it has no language groups, and only braces keep it from being cut.
    pub(crate) fn with_only_braces(text: &'a str) -> Self {
        FieldText { text, keeps_commands_whole: false, groups: Vec::new(), unknown_language: None }
    }

    /// Finds the groups in `text`. `is_name_list` says that `and` and `with` are separators rather than words.
    pub(crate) fn scan(text: &'a str, is_name_list: bool, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut value = FieldText { keeps_commands_whole: true, ..Self::with_only_braces(text) };
        if memchr::memchr(b']', text.as_bytes()).is_some() {
            if value.find_groups(is_name_list) > limits.get(Limit::GroupDepth) {
                return Err(limits.refusal(Limit::GroupDepth, "language groups are nested too deeply"));
            }
            value.groups.sort_unstable_by_key(LanguageGroup::start);
        }
        Ok(value)
    }

    /// The range of all the text.
    pub(crate) fn whole(&self) -> Range<usize> {
        0..self.text.len()
    }

    pub(crate) fn has_groups(&self) -> bool {
        !self.groups.is_empty()
    }

    /// Collects the groups, and returns how deeply they are nested.
    fn find_groups(&mut self, is_name_list: bool) -> usize {
        /// An opening bracket that is not closed yet.
        struct Bracket {
            at: usize,
            braces: BraceDepth,
            /// The levels of groups inside it so far.
            levels: usize,
        }
        let text = self.text;
        let mut open: Vec<Bracket> = Vec::new();
        let (mut at, mut braces, mut deepest) = (0, BraceDepth::default(), 0);
        while let Some((token, rest)) = tex::split_token(&text[at..]) {
            let mut next = text.len() - rest.len();
            match token {
                // In a .bib file, an escaped brace counts like any other.
                Token::Command("{" | "}") => next = at + 1,
                // Brackets in formulas and addresses are never groups.
                Token::Dollar | Token::Command("(" | "[")
                    if let Some(length) = tex::math_end(&text[at..]) =>
                {
                    next = at + length;
                }
                Token::Command(name) if matches!(tex::meaning(name), Some(Meaning::Verbatim(_))) => {
                    next = at + tex::command_end(&text[at..]);
                }
                Token::OpenBrace => braces.step('{'),
                Token::CloseBrace => {
                    while open.pop_if(|bracket| bracket.braces == braces).is_some() {}
                    braces.step('}');
                }
                Token::Character('[') => open.push(Bracket { at, braces, levels: 0 }),
                Token::Character(']')
                    if let Some(mut bracket) = open.pop_if(|bracket| bracket.braces == braces) =>
                {
                    if let Some(group) = self.group(bracket.at + 1..at, is_name_list) {
                        next = group.end;
                        bracket.levels += 1;
                        self.groups.push(group);
                    }
                    deepest = deepest.max(bracket.levels);
                    if let Some(outer) = open.last_mut() {
                        outer.levels = outer.levels.max(bracket.levels);
                    }
                }
                _ => {}
            }
            at = next;
        }
        deepest
    }

    /// The group that the brackets around `content` make, if an operator and a language follow them.
    fn group(&mut self, content: Range<usize>, is_name_list: bool) -> Option<LanguageGroup> {
        let after = self.text[content.end + 1..].strip_prefix(|sign: char| sign.is_ascii_whitespace())?;
        let after = after.trim_ascii_start();
        let operator = match after.bytes().next()? {
            b':' => GroupOperator::Foreign,
            b'*' => GroupOperator::Required,
            b'!' => GroupOperator::Optional,
            _ => return None,
        };
        let after = after[1..].trim_ascii_start();
        let length = after.find(|it: char| !it.is_alphanumeric() && it != '-').unwrap_or(after.len());
        let word = after[..length].split("--").next()?.trim_end_matches('-');
        let rest = &after[word.len()..];
        // In `[microform] : in two books`, `in` is a word and not the code of a language.
        let is_prose = operator == GroupOperator::Foreign && begins_with_word(rest, is_name_list);
        let language = if is_prose { Language::by_name(word) } else { Language::find(word) };
        if language.is_none() && !is_prose {
            self.unknown_language.get_or_insert((operator, word));
        }
        Some(LanguageGroup { content, end: self.text.len() - rest.len(), operator, language: language? })
    }

    /// A warning, if brackets stayed text only because a language seems misspelt.
    pub(crate) fn misspelt_language(&self) -> Option<Diagnostic> {
        let (operator, word) = self.unknown_language?;
        // Catalogues write `[microform] : romances`, so after a colon the word must be very close.
        let is_slip = |meant: &&str| match operator {
            GroupOperator::Foreign => {
                word.len() > SHORTEST_MISSPELLING && strsim::osa_distance(&word.to_lowercase(), meant) == 1
            }
            _ => word.len() >= SHORTEST_MISSPELLING,
        };
        let meant = nearest(word, Language::names()).filter(is_slip)?;
        let message = format!("`{word}` is no known language, so the brackets before it are printed as text");
        Some(Diagnostic::warning(Code::BibUnknownLanguage, message).with_guess(Some(meant)).once())
    }

    /// The first group that opens within `range`.
    pub(crate) fn first_group_in(&self, range: Range<usize>) -> Option<&LanguageGroup> {
        let index = self.groups.partition_point(|group| group.start() < range.start);
        self.groups.get(index).filter(|group| group.start() < range.end)
    }

    /// The set that opens at the start of `range` and lies within it; empty if there is none.
    pub(crate) fn set_at(&self, range: Range<usize>) -> GroupSet<'_> {
        let group_at = |at: usize| self.first_group_in(at..at + 1).filter(|group| group.end <= range.end);
        std::iter::successors(group_at(range.start), |last| {
            let next = group_at(self.after_spaces(last.end))?;
            (next.operator == last.operator && next.operator != GroupOperator::Foreign).then_some(next)
        })
        .collect()
    }

    /// Where the next set opens, if only spaces and the separator `{}` lie between it and `end`.
    pub(crate) fn set_after_separator(&self, end: usize) -> Option<usize> {
        let separator = self.after_spaces(end);
        let next = self.text[separator..].starts_with("{}").then(|| self.after_spaces(separator + 2))?;
        self.first_group_in(next..next + 1).map(LanguageGroup::start)
    }

    fn after_spaces(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_ascii_start().len()
    }

    /// `range` without the spaces at its ends.
    pub(crate) fn trim(&self, range: Range<usize>) -> Range<usize> {
        let text = self.text[range.clone()].trim_ascii_start();
        let start = range.end - text.len();
        start..start + text.trim_ascii_end().len()
    }
}

/// Whether `rest` goes on with another word of a sentence.
fn begins_with_word(rest: &str, is_name_list: bool) -> bool {
    let rest = rest.trim_start_matches([' ', '~', '\u{A0}']);
    let first_word = rest.get(..rest.bytes().take("with ".len()).position(|byte| byte == b' ').unwrap_or(0));
    if is_name_list && first_word.is_some_and(|word| word.eq_ignore_ascii_case("and") || word == "with") {
        return false;
    }
    let rest = rest.trim_start_matches(['{', '\'', '’', '`', '"', '“', '„', '«']);
    rest.starts_with(|first: char| first.is_alphanumeric() || matches!(first, '\\' | '$'))
}
