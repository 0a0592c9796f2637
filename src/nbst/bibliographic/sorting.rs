//! The texts that entries are sorted by.

use crate::lang::{self, Language};
use crate::tex;

/// Added to a year, so that those before the common era are positive too and all have as many digits.
const YEAR_OFFSET: i64 = 500_000;

/// Letters and digits in lower case, with a space for each space, tie or hyphen. Unlike BibTeX's `purify$` it
/// keeps accents, which are the collation's to weigh.
pub(super) fn sort_text(mut text: &str, language: Language) -> String {
    let mut out = String::with_capacity(text.len());
    while let Some(character) = text.chars().next() {
        let mut length = character.len_utf8();
        match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' => out.push(character),
            '\\' => length = command(text, &mut out),
            '-' | '~' | '–' | '—' => out.push(' '),
            _ if character.is_whitespace() => out.push(' '),
            _ if character.is_alphanumeric() || tex::is_mark(character) => out.push(character),
            _ => {}
        }
        text = &text[length..];
    }
    lang::lowercase(&out, language).into_owned()
}

/// Appends the letter or logo that a command stands for, and gives its length. Its arguments are text like
/// any other, which is what `\noopsort` relies on.
fn command(text: &str, out: &mut String) -> usize {
    let mut letter = String::new();
    if let Some(length) = tex::read_character(text, &mut letter) {
        out.extend(letter.chars().filter(|it| it.is_alphanumeric() || tex::is_mark(*it)));
        return length;
    }
    let name = tex::command_name(text);
    let rest = &text[1 + name.len()..];
    let has_argument = rest.starts_with('{') && !rest.starts_with("{}");
    if name == " " || !has_argument && name.contains(char::is_uppercase) {
        out.push_str(name);
        return 1 + name.len();
    }
    text.len()
        - rest.strip_prefix(' ').filter(|_| name.starts_with(char::is_alphabetic)).unwrap_or(rest).len()
}

/// A text that sorts as the year does. `number` is what the tree made of a year that is more than digits.
pub(super) fn sort_year(year: &str, number: &str, language: Language) -> String {
    let text = sort_text(year, language);
    let digits = text.split(|it: char| !it.is_ascii_digit()).next().unwrap_or_default();
    // A command at the start, such as `\noopsort`, is there to overrule the year that is printed.
    let number = if number.is_empty() || year.starts_with(['{', '\\']) { digits } else { number };
    match number.parse::<i32>() {
        Ok(number) => format!("{}{text}", i64::from(number) + YEAR_OFFSET),
        Err(_) => text,
    }
}

pub(super) fn unaccented(text: &str) -> String {
    text.chars().filter(|it| !tex::is_mark(*it)).flat_map(tex::base_letters).collect()
}

pub(super) fn without_article(title: &str) -> &str {
    ["The ", "An ", "A "].iter().fold(title, |title, article| title.strip_prefix(article).unwrap_or(title))
}
