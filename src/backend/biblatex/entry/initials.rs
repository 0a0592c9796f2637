//! The initials of a part of a name, and the ties between its words.

use std::borrow::Cow;

use icu_properties::CodePointSetData;
use icu_properties::props::Diacritic;
use smallvec::SmallVec;

use crate::backend::biblatex::text::{clusters, is_dash};
use crate::tex;

/// The initials of a part of a name, one for each word.
#[derive(Clone, Debug, Default)]
pub(crate) struct Initials {
    joined: String,
    /// Where each initial ends in `joined`.
    ends: SmallVec<[usize; 2]>,
}

impl Initials {
    pub(super) fn push(&mut self, initial: &str) {
        self.joined.push_str(initial);
        self.ends.push(self.joined.len());
    }

    /// All the initials, with nothing between them.
    pub(crate) fn joined(&self) -> &str {
        &self.joined
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.joined[start..end])
    }
}

/// The words with a tie after a short first one and before the last, and spaces elsewhere.
pub(super) fn tied(words: &[&str], length: impl Fn(&str) -> usize) -> String {
    const SHORTEST_UNTIED: usize = 3;
    let mut out = String::with_capacity(words.iter().map(|word| word.len() + 1).sum());
    for (at, word) in words.iter().enumerate() {
        if at > 0 {
            let is_tied = at + 1 == words.len() || (at == 1 && length(words[0]) < SHORTEST_UNTIED);
            out.push(if is_tied { '~' } else { ' ' });
        }
        out.push_str(word);
    }
    out
}

/// How many letters a word has. Braces do not count, and a group that begins with a command counts as one.
pub(super) fn printed_length(word: &str) -> usize {
    let (mut length, mut rest) = (0, word);
    while let Some(first) = clusters(rest).next() {
        let group = rest.starts_with("{\\").then(|| tex::group_end(rest).unwrap_or(rest.len()));
        length += usize::from(group.is_some() || !matches!(first, "{" | "}"));
        rest = &rest[group.unwrap_or(first.len())..];
    }
    length
}

/// The initial of each word of `part`. Spaces in braces part no words if `heeds_braces`.
pub(super) fn initials(part: &str, heeds_braces: bool) -> Initials {
    let part = without_commands(part);
    let mut words = SmallVec::<[&str; 4]>::new();
    let (mut end, mut is_in_group) = (part.len(), false);
    // From the end, since a space counts as within braces if the next brace is a closing one.
    for (at, sign) in part.char_indices().rev() {
        match sign {
            '{' | '}' => is_in_group = sign == '}' && heeds_braces,
            _ if !is_in_group && (sign == '~' || sign.is_whitespace()) => {
                words.extend(Some(&part[at + sign.len_utf8()..end]).filter(|word| !word.is_empty()));
                end = at;
            }
            _ => {}
        }
    }
    // A part that begins with a space has an empty first initial.
    words.extend(Some(&part[..end]).filter(|first| !first.is_empty() || !words.is_empty()));
    let mut initials = Initials::default();
    words.into_iter().rev().for_each(|word| initials.push(&initial(word)));
    initials
}

/// `text` with each command replaced by its argument, if it has one.
fn without_commands(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') && text != "{}" {
        return text.into();
    }
    let (mut out, mut rest) = (String::new(), text);
    while let Some(at) = rest.find('\\') {
        let (name, after) = tex::split_command(&rest[at..]);
        if tex::is_word(name) {
            let after = after.trim_start();
            let (argument, after) =
                after.strip_prefix('{').and_then(|it| it.split_once('}')).unwrap_or(("", after));
            out.extend([&rest[..at], argument]);
            rest = after;
        } else {
            out.push_str(&rest[..=at]);
            rest = &rest[at + 1..];
        }
    }
    out.push_str(rest);
    if out == "{}" { "".into() } else { out.into() }
}

/// The first letter of a word, or those of its pieces with hyphens between them: `J-P`.
fn initial(word: &str) -> Cow<'_, str> {
    let is_group = word.len() > 2 && word.starts_with('{') && word.ends_with('}');
    let is_joint = |(at, dash): (usize, &str)| {
        word[..at].ends_with(|before| before != '{')
            && word[at + dash.len()..].starts_with(|after| after != '}')
    };
    if !is_group && word.match_indices(is_dash).any(is_joint) {
        return word
            .trim_end_matches(is_dash)
            .split(is_dash)
            .map(first_letter)
            .collect::<Vec<_>>()
            .join("-")
            .into();
    }
    first_letter(word).into()
}

/// A sign such as `ʿ` or `^` at the start comes with the letter after it.
fn first_letter(word: &str) -> &str {
    let word = word.trim_start_matches('{');
    let is_diacritic = word.starts_with(|first: char| {
        !first.is_ascii_alphabetic() && CodePointSetData::new::<Diacritic>().contains(first)
    });
    &word[..clusters(word).take(1 + usize::from(is_diacritic)).map(str::len).sum()]
}
