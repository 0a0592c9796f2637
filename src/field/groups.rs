//! Finding the language groups of a value: `[words] : french`, `[words] * german`, `[words] ! polish`.

use std::ops::Range;

use smallvec::SmallVec;

use crate::diagnostic::{Code, Diagnostic, nearest};
use crate::lang::Language;
use crate::limits::{Limit, Limits};
use crate::tex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    /// `:`, foreign words.
    Foreign,
    /// `*`, alternatives of which one is always printed.
    Required,
    /// `!`, alternatives of which none need be printed.
    Optional,
}

#[derive(Debug)]
pub(super) struct Group {
    /// Between the brackets.
    pub(super) content: Range<usize>,
    /// Just after the language.
    pub(super) end: usize,
    pub(super) operator: Operator,
    pub(super) language: Language,
}

impl Group {
    pub(super) fn start(&self) -> usize {
        self.content.start - 1
    }
}

/// Adjacent groups with one operator; foreign words always stand alone.
pub(super) type Set<'a> = SmallVec<[&'a Group; 4]>;

/// A field's text, with its groups. The other modules work on ranges of it.
pub(super) struct Value<'a> {
    pub(super) text: &'a str,
    /// In the order of their opening brackets.
    groups: Vec<Group>,
    /// The first word that stands where a language would, and is none.
    stranger: Option<(Operator, &'a str)>,
}

impl<'a> Value<'a> {
    /// `is_name_list` says that `and` and `with` are separators rather than words.
    pub(super) fn scan(text: &'a str, is_name_list: bool, limits: &Limits) -> Result<Self, Diagnostic> {
        let mut value = Value { text, groups: Vec::new(), stranger: None };
        if memchr::memchr(b']', text.as_bytes()).is_some() {
            if value.find_groups(is_name_list) > limits.get(Limit::GroupDepth) {
                return Err(limits.refusal(Limit::GroupDepth, "language groups are nested too deeply"));
            }
            value.groups.sort_unstable_by_key(Group::start);
        }
        Ok(value)
    }

    /// Gives the depth of their nesting.
    fn find_groups(&mut self, is_name_list: bool) -> usize {
        struct Bracket {
            at: usize,
            braces: usize,
            /// The levels of groups inside it so far.
            levels: usize,
        }
        let mut open: Vec<Bracket> = Vec::new();
        let (mut at, mut braces, mut deepest) = (0, 0usize, 0);
        while let Some(&byte) = self.text.as_bytes().get(at) {
            let mut next = at + 1;
            match byte {
                b'\\' | b'$' => next = at + bracketless_length(&self.text[at..]),
                b'{' => braces += 1,
                b'}' => {
                    while open.pop_if(|bracket| bracket.braces == braces).is_some() {}
                    braces = braces.saturating_sub(1);
                }
                b'[' => open.push(Bracket { at, braces, levels: 0 }),
                b']' if let Some(mut bracket) = open.pop_if(|bracket| bracket.braces == braces) => {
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
    fn group(&mut self, content: Range<usize>, is_name_list: bool) -> Option<Group> {
        let after = self.text[content.end + 1..].strip_prefix(|sign: char| sign.is_ascii_whitespace())?;
        let after = after.trim_ascii_start();
        let operator = match after.bytes().next()? {
            b':' => Operator::Foreign,
            b'*' => Operator::Required,
            b'!' => Operator::Optional,
            _ => return None,
        };
        let after = after[1..].trim_ascii_start();
        let length = after.find(|it: char| !it.is_alphanumeric() && it != '-').unwrap_or(after.len());
        let word = after[..length].split("--").next()?.trim_end_matches('-');
        let rest = &after[word.len()..];
        let is_prose = operator == Operator::Foreign && begins_with_word(rest, is_name_list);
        let language = if is_prose { Language::by_name(word) } else { Language::find(word) };
        if language.is_none() && !is_prose {
            self.stranger.get_or_insert((operator, word));
        }
        Some(Group { content, end: self.text.len() - rest.len(), operator, language: language? })
    }

    /// A warning, if brackets stayed text only because a language seems misspelt.
    pub(super) fn misspelt_language(&self) -> Option<Diagnostic> {
        let (operator, word) = self.stranger?;
        // Catalogues write `[microform] : romances`, and short words resemble some language or other.
        let is_slip = |meant: &&str| match operator {
            Operator::Foreign => word.len() >= 5 && strsim::osa_distance(&word.to_lowercase(), meant) == 1,
            _ => word.len() >= 4,
        };
        let meant = nearest(word, Language::names()).filter(is_slip)?;
        let message = format!("`{word}` is no known language, so the brackets before it are printed as text");
        Some(Diagnostic::warning(Code::BibUnknownLanguage, message).with_guess(Some(meant)).once())
    }

    /// The first group that opens within `range`.
    pub(super) fn first_group_in(&self, range: Range<usize>) -> Option<&Group> {
        let index = self.groups.partition_point(|group| group.start() < range.start);
        self.groups.get(index).filter(|group| group.start() < range.end)
    }

    /// The set that opens at the start of `range` and lies within it; empty if there is none.
    pub(super) fn set_at(&self, range: Range<usize>) -> Set<'_> {
        let group_at = |at: usize| self.first_group_in(at..at + 1).filter(|group| group.end <= range.end);
        std::iter::successors(group_at(range.start), |last| {
            let next = group_at(self.after_spaces(last.end))?;
            (next.operator == last.operator && next.operator != Operator::Foreign).then_some(next)
        })
        .collect()
    }

    /// Where the next set opens, if only spaces and the separator `{}` lie between it and `end`.
    pub(super) fn set_after_separator(&self, end: usize) -> Option<usize> {
        let separator = self.after_spaces(end);
        let next = self.text[separator..].starts_with("{}").then(|| self.after_spaces(separator + 2))?;
        self.first_group_in(next..next + 1).map(Group::start)
    }

    fn after_spaces(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_ascii_start().len()
    }

    /// `range` without the spaces at its ends.
    pub(super) fn trim(&self, range: Range<usize>) -> Range<usize> {
        let text = self.text[range.clone()].trim_ascii_start();
        let start = range.end - text.len();
        start..start + text.trim_ascii_end().len()
    }
}

/// The length of the formula, address or command name at the start of `source`.
fn bracketless_length(source: &str) -> usize {
    if let Some(length) = tex::math_end(source) {
        return length;
    }
    match source.starts_with('\\').then(|| tex::command_name(source)) {
        Some("url" | "path" | "verb") => tex::command_end(source),
        // Escaped braces count as braces in a .bib file.
        None | Some("{" | "}") => 1,
        Some(name) => 1 + name.len(),
    }
}

fn begins_with_word(rest: &str, is_name_list: bool) -> bool {
    let rest = rest.trim_start_matches([' ', '~', '\u{A0}']);
    let first_word = rest.get(..rest.bytes().take(5).position(|byte| byte == b' ').unwrap_or(0));
    if is_name_list && first_word.is_some_and(|word| word.eq_ignore_ascii_case("and") || word == "with") {
        return false;
    }
    let rest = rest.trim_start_matches(['{', '\'', '’', '`', '"', '“', '„', '«']);
    rest.starts_with(|first: char| first.is_alphanumeric() || matches!(first, '\\' | '$'))
}
