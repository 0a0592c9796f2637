//! Given names as initials.

use crate::tex;

/// How given names are shortened.
#[derive(Clone, Copy)]
pub(super) struct Initials<'a> {
    /// What follows each initial, such as `. `.
    pub(crate) mark: &'a str,
    /// Whether Jean-Luc keeps its hyphen.
    pub(crate) keeps_hyphen: bool,
    /// If not, only the initials that were typed as such get the mark.
    pub(crate) shortens: bool,
}

impl Initials<'_> {
    /// `given` is TeX.
    pub(crate) fn of(self, given: &str) -> String {
        let mut out = String::with_capacity(given.len());
        let mut after_whole_word = false;
        for Word { text, after_hyphen, has_period } in words(given) {
            let first = first_letter(text);
            let is_small = first.starts_with(char::is_lowercase);
            let is_typed_initial = !is_small && (has_period || first.len() == text.len());
            let is_whole = !is_typed_initial && (is_small || !self.shortens || !has_case(first));
            if after_hyphen && is_small && self.shortens && !after_whole_word {
                // The second half of Ki-moon has no initial.
                continue;
            }
            if after_hyphen && (self.keeps_hyphen || is_whole) {
                out.truncate(out.trim_end().len());
                out.push('-');
            } else if (is_whole || after_whole_word) && !out.is_empty() && !out.ends_with(char::is_whitespace)
            {
                out.push(' ');
            }
            if is_whole || is_typed_initial {
                out.push_str(text);
            } else {
                push_initial(text, first, &mut out);
            }
            out.push_str(match (is_whole, has_period) {
                (false, _) => self.mark,
                (true, true) => ".",
                (true, false) => "",
            });
            after_whole_word = is_whole;
        }
        out.truncate(out.trim_end().len());
        out
    }
}

fn has_case(letter: &str) -> bool {
    letter.starts_with(|it: char| it.is_uppercase() || matches!(it, '{' | '\\'))
}

/// A name that starts with two capitals, as TSerendorj does, asks for both in its initial.
fn push_initial(word: &str, first: &str, out: &mut String) {
    out.push_str(first);
    let rest = &word[first.len()..];
    let after_capitals = rest.trim_start_matches(char::is_uppercase);
    if after_capitals.starts_with(char::is_lowercase) {
        out.extend(rest[..rest.len() - after_capitals.len()].chars().flat_map(char::to_lowercase));
    }
}

/// A character with its combining marks, a command, or a group such as `{\relax Ch}`.
fn first_letter(word: &str) -> &str {
    let length = match word.chars().next() {
        None => 0,
        Some('{') => tex::group_end(word).unwrap_or(word.len()),
        Some('\\') => tex::command_end(word),
        Some(first) => word.len() - word[first.len_utf8()..].trim_start_matches(tex::is_mark).len(),
    };
    &word[..length]
}

struct Word<'a> {
    text: &'a str,
    after_hyphen: bool,
    has_period: bool,
}

fn words(mut rest: &str) -> impl Iterator<Item = Word<'_>> {
    let parts_words = |it: char| it.is_whitespace() || matches!(it, '-' | '.' | '~');
    std::iter::from_fn(move || {
        let start = rest.trim_start_matches(parts_words);
        let after_hyphen = rest[..rest.len() - start.len()].contains('-');
        let mut after = start;
        while !after.is_empty() && !after.starts_with(parts_words) {
            after = &after[first_letter(after).len()..];
        }
        rest = after;
        let text = &start[..start.len() - after.len()];
        (!text.is_empty()).then(|| Word { text, after_hyphen, has_period: after.starts_with('.') })
    })
}
