//! The scanner's messages. A syntax error has BibTeX's wording for the log, and ours for the terminal.

use super::cursor::{SyntaxError, WordRole};
use crate::diagnostic::{Code, Diagnostic};

impl WordRole {
    fn in_bibtex_words(self) -> &'static str {
        match self {
            WordRole::EntryType => "an entry type",
            WordRole::FieldName => "a field name",
            WordRole::StringName => "a string name",
            WordRole::FieldPart => "a field part",
        }
    }
}

impl SyntaxError {
    /// `found` is the byte under the cursor, and `command` the word after the `@`.
    pub(super) fn in_bibtex_words(self, found: u8, command: &str) -> Vec<u8> {
        match self {
            SyntaxError::EndOfFile => "Illegal end of database file".into(),
            SyntaxError::Missing(word) => format!("You're missing {}", word.in_bibtex_words()).into(),
            SyntaxError::RunsOn(word) => {
                [&[b'"', found][..], b"\" immediately follows ", word.in_bibtex_words().as_bytes()].concat()
            }
            SyntaxError::NoOpening => "I was expecting a `{' or a `('".into(),
            SyntaxError::NoComma(close) => format!("I was expecting a `,' or a `{}'", close as char).into(),
            SyntaxError::NoEquals => "I was expecting an \"=\"".into(),
            SyntaxError::NoClosing(close) => {
                format!("Missing \"{}\" in {command} command", close as char).into()
            }
            SyntaxError::Unbalanced | SyntaxError::TooDeep => "Unbalanced braces".into(),
            SyntaxError::CurlyQuote => "I was expecting a `{' or a `\"', not a curly quote".into(),
        }
    }

    /// Our message, with a hint. `found` is the byte under the cursor.
    pub(super) fn explained(self, found: u8) -> Diagnostic {
        let syntax = |message: &str, hint: &str| Diagnostic::error(Code::BibSyntax, message).with_hint(hint);
        match self {
            SyntaxError::EndOfFile => syntax("the file ends inside this entry", "close it with `}`"),
            SyntaxError::NoOpening
            | SyntaxError::Missing(WordRole::EntryType)
            | SyntaxError::RunsOn(WordRole::EntryType) => syntax(
                "an `@` starts an entry, but no type and `{` follow",
                "write `@article{key, ...}`; if this is a remark, start its line with `%`",
            ),
            SyntaxError::NoComma(close) if found == b'@' => syntax(
                "the entry before this one is not closed",
                &format!("end it with `{}`, and check that the braces in its values pair up", close as char),
            ),
            SyntaxError::NoComma(b'}') if found == b'=' => syntax(
                "expected `,` or `}`",
                "an entry starts with its key and a comma: `@article{key, ...}`",
            ),
            SyntaxError::NoComma(close) => syntax(
                &format!("expected `,` or `{}`", close as char),
                "put a comma after the key and after each field, and braces around a value of several words",
            ),
            SyntaxError::Missing(WordRole::FieldName) if found == b',' => {
                syntax("a comma too many", "remove it")
            }
            SyntaxError::Missing(WordRole::FieldName | WordRole::StringName) => {
                syntax("expected a name", "write `name = {value}`; a name cannot start with a digit")
            }
            SyntaxError::NoEquals | SyntaxError::RunsOn(WordRole::FieldName | WordRole::StringName) => {
                syntax("expected `=` after the name", "write `name = {value}`; a name cannot hold spaces")
            }
            SyntaxError::Missing(WordRole::FieldPart) => {
                syntax("expected a value", "write `{text}`, or `{}` for none")
            }
            SyntaxError::RunsOn(WordRole::FieldPart) => {
                syntax("this value has no opening delimiter", "put braces around it")
            }
            SyntaxError::NoClosing(close) => syntax(
                &format!("expected `{}`", close as char),
                "a @string or @preamble holds one value; join its parts with `#`",
            ),
            SyntaxError::Unbalanced | SyntaxError::TooDeep => syntax(
                "this `}` closes nothing",
                "check that the value has its closing `\"`, and that its braces pair up",
            ),
            SyntaxError::CurlyQuote => {
                Diagnostic::error(Code::BibCurlyQuote, "a curly quote cannot delimit a value")
                    .with_hint("replace the pair by braces, or by straight quotes: {...} or \"...\"")
            }
        }
    }
}

/// The error for a value that runs on through the rest of its entry.
pub(super) fn never_closed(opening: u8) -> Diagnostic {
    Diagnostic::error(Code::BibUnclosed, format!("this `{}` is never closed", opening as char))
        .with_hint("the braces in a value must pair up, even after a backslash")
}

pub(super) fn undefined_string(name: &str) -> Diagnostic {
    Diagnostic::warning(Code::BibUndefinedString, format!("no @string defines `{name}`"))
        .with_hint(format!("if it is meant as text, write `{{{name}}}`"))
}

pub(super) fn circular_string(name: &str) -> Diagnostic {
    let message = format!("the string `{name}` is used in its own definition, where it is empty");
    Diagnostic::warning(Code::BibCircularString, message)
}
