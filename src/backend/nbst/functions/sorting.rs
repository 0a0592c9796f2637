//! The texts that entries are sorted by.

use super::names::is_east_asian;
use super::units::is_letter_like_sign;
use crate::field::FieldText;
use crate::field::names::{NameListItem, for_each_name};
use crate::lang::{self, Language};
use crate::tex::{self, BraceDepth, Token};

/// Added to a year, so that those before the common era are positive too and all have as many digits.
const YEAR_OFFSET: i64 = 500_000;

/// Letters and digits in lower case, with a space for each space, tie or hyphen, as by BibTeX's `purify$`.
/// But it keeps accents, which are the collation's to weigh.
pub(super) fn sort_text(text: &str, language: Language) -> String {
    let mut out = String::with_capacity(text.len());
    let (mut rest, mut depth, mut is_special) = (text, BraceDepth::default(), false);
    while let Some((token, mut after)) = tex::split_token(rest) {
        match token {
            Token::Words(words) => out.push_str(words),
            Token::OpenBrace => {
                is_special |= depth.is_outside() && after.starts_with('\\');
                depth.step('{');
            }
            Token::CloseBrace => {
                depth.step('}');
                is_special &= !depth.is_outside();
            }
            Token::Command(_) => after = &rest[command(rest, is_special, &mut out)..],
            Token::Character('–') => out.push_str("  "),
            Token::Character('—') => out.push_str("   "),
            Token::Character(sign) if sign.is_whitespace() || matches!(sign, '-' | '~') => out.push(' '),
            Token::Character(sign) if is_letter_like_sign(sign) => {}
            Token::Character(letter) if letter.is_alphanumeric() || tex::is_mark(letter) => out.push(letter),
            Token::Character(_) | Token::Dollar => {}
        }
        rest = after;
    }
    lang::into_lowercase(out, language)
}

/// Appends the letter that a command stands for, or else its name, and gives its length. In one of BibTeX's
/// "special characters", such as `{\noopsort{a}}`, only the arguments count.
fn command(text: &str, is_special: bool, out: &mut String) -> usize {
    let start = out.len();
    if let Some(length) = tex::read_character(text, out) {
        // A command spells either letters or one sign.
        if !out[start..].starts_with(|it: char| it.is_alphanumeric() || tex::is_mark(it)) {
            out.truncate(start);
        }
        return length;
    }
    let name = tex::command_name(text);
    if !tex::is_word(name) || !is_special && name != "noopsort" {
        return 1;
    }
    1 + name.len() + usize::from(text[1 + name.len()..].starts_with(' '))
}

/// A text that sorts as the year does. `number` is what the tree made of a year that is more than digits.
pub(super) fn sort_year(year: &str, number: &str, language: Language) -> String {
    // A shortcut for an ordinary year, with the same result as the code below.
    if year.len() == 4 && year.bytes().all(|byte| byte.is_ascii_digit()) {
        return String::with_capacity("50".len() + 2 * year.len()) + "50" + year + year;
    }
    let text = sort_text(year, language);
    let digits = text.split(|it: char| !it.is_ascii_digit()).next().unwrap_or_default();
    // A command at the start, such as `\noopsort`, is there to overrule the year that is printed.
    let number = if number.is_empty() || year.starts_with(['{', '\\']) { digits } else { number };
    match number.parse::<i32>() {
        Ok(number) => format!("{}{text}", i64::from(number) + YEAR_OFFSET),
        Err(_) => text,
    }
}

/// Digits that every language sorts as the bytes of `text` do.
pub(super) fn sort_bytes(text: &str) -> String {
    text.bytes()
        .flat_map(|byte| [byte / 100, byte / 10 % 10, byte % 10])
        .map(|it| char::from(b'0' + it))
        .collect()
}

/// A list of names as a text to sort by, spaced as the bundled styles space theirs: family names come first.
pub(super) fn sort_names(list: &str) -> String {
    let value = FieldText::with_only_braces(list);
    let mut names = Vec::new();
    for_each_name(&value, |item| {
        let NameListItem::Name(name) = item else { return };
        let mut parts = [&name.versions[0].parts.family, &name.versions[0].parts.given];
        // A reading in katakana is no foreign name, so it has its family name first as it was typed.
        if is_east_asian(list) {
            parts.sort_by_key(|part| (part.is_empty(), part.start));
        }
        let prefix = &list[name.versions[0].parts.prefix.clone()];
        let [family, given] = parts.map(|part| &list[part.clone()]);
        names.push(format!("{prefix} {family}  {given}").trim().to_owned());
    });
    names.join("   ")
}

/// The article or elided particle that begins a family name, if a list in `language` sorts the name by what follows.
pub(super) fn name_prefix(name: &str, language: Language) -> &str {
    /// Arabic's article as it is spelt before each consonant, and Hebrew's.
    const ARTICLES: [&str; 13] =
        ["al-", "el-", "ul-", "ad-", "adh-", "an-", "ar-", "as-", "ash-", "at-", "ath-", "az-", "ha-"];
    // Most names begin with a capital, and the only such prefixes are `Al-` and `El-`.
    if matches!(name.as_bytes(), [b'A'..=b'Z', rest @ ..] if !rest.starts_with(b"l-")) {
        return "";
    }
    let by_custom: &[&str] = match language.root().name() {
        "english" => &[],
        "arabic" => &["ال", "Al-", "El-"],
        "afrikaans" | "italian" => &["Al-", "El-"],
        _ => &["Al-", "El-", "d'", "d’"],
    };
    let begins = |prefix: &&&str| name.len() > prefix.len() && name.starts_with(**prefix);
    ARTICLES.iter().chain(by_custom).find(begins).map_or("", |prefix| &name[..prefix.len()])
}

pub(super) fn unaccented(text: &str) -> String {
    text.chars().filter(|it| !tex::is_mark(*it)).flat_map(tex::base_letters).collect()
}

pub(super) fn without_article(title: &str) -> &str {
    ["The ", "An ", "A "].iter().fold(title, |title, article| title.strip_prefix(article).unwrap_or(title))
}
