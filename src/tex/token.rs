//! The tokenizer, which cuts TeX source into commands, braces, dollars and text.

use super::byte_set::{ByteSet, CONTROLS};

/// The bytes that end a [`Token::Words`].
const NOT_IN_WORDS: ByteSet =
    ByteSet::new(b"", &[CONTROLS, b'!'..=b'/', b':'..=b'@', b'['..=b'`', b'{'..=0xFF]);

/// One piece of TeX source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    /// A command's name, without the backslash and without any space after it.
    /// `\{` and `\}` are commands too, although BibTeX counts their braces.
    Command(&'a str),
    OpenBrace,
    CloseBrace,
    Dollar,
    /// A run of ASCII letters, digits and spaces, none of which means anything special.
    Words(&'a str),
    /// Any other character: punctuation, other white space, or a character beyond ASCII.
    Character(char),
}

/// The first token of `source` and the text after it. `None` if `source` is empty.
#[inline(always)]
pub(crate) fn split_token(source: &str) -> Option<(Token<'_>, &str)> {
    let mut characters = source.chars();
    let token = match characters.next()? {
        '\\' => {
            let (name, rest) = split_command(source);
            return Some((Token::Command(name), rest));
        }
        'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' => {
            let (words, rest) = source.split_at(NOT_IN_WORDS.find(source).unwrap_or(source.len()));
            return Some((Token::Words(words), rest));
        }
        '{' => Token::OpenBrace,
        '}' => Token::CloseBrace,
        '$' => Token::Dollar,
        other => Token::Character(other),
    };
    Some((token, characters.as_str()))
}

/// The name of the command whose backslash begins `source`, and the text after the name.
pub(crate) fn split_command(source: &str) -> (&str, &str) {
    split_name(source, |byte| byte.is_ascii_alphabetic())
}

/// As [`split_command`], for a preamble or a package, where `@` may be a letter of a name.
pub(crate) fn split_package_command(source: &str) -> (&str, &str) {
    split_name(source, |byte| byte.is_ascii_alphabetic() || byte == b'@')
}

/// A name is a run of letters, or else one character. It is empty only at the end of the text.
fn split_name(source: &str, is_letter: impl Fn(u8) -> bool) -> (&str, &str) {
    let rest = &source[1..];
    match rest.bytes().take_while(|&byte| is_letter(byte)).count() {
        0 => rest.split_at(rest.chars().next().map_or(0, char::len_utf8)),
        letters => rest.split_at(letters),
    }
}

/// The name of the command whose backslash begins `source`.
pub(crate) fn command_name(source: &str) -> &str {
    split_command(source).0
}

/// Whether a command's name is made of letters. TeX skips the spaces after such a name.
pub(crate) fn is_word(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
}
