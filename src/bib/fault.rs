//! The words for what stops the reading of a command: BibTeX's for the log, and ours for the terminal.

use super::cursor::{Problem, Word};
use crate::diagnostic::{Code, Diagnostic};

impl Word {
    fn in_bibtex_words(self) -> &'static str {
        match self {
            Word::EntryType => "an entry type",
            Word::FieldName => "a field name",
            Word::StringName => "a string name",
            Word::FieldPart => "a field part",
        }
    }
}

impl Problem {
    /// `found` is the byte under the cursor, and `command` the word after the `@`.
    pub(super) fn in_bibtex_words(self, found: u8, command: &str) -> Vec<u8> {
        match self {
            Problem::EndOfFile => "Illegal end of database file".into(),
            Problem::Missing(word) => format!("You're missing {}", word.in_bibtex_words()).into(),
            Problem::RunsOn(word) => {
                [&[b'"', found][..], b"\" immediately follows ", word.in_bibtex_words().as_bytes()].concat()
            }
            Problem::NoOpening => "I was expecting a `{' or a `('".into(),
            Problem::NoComma(close) => format!("I was expecting a `,' or a `{}'", close as char).into(),
            Problem::NoEquals => "I was expecting an \"=\"".into(),
            Problem::NoClosing(close) => format!("Missing \"{}\" in {command} command", close as char).into(),
            Problem::Unbalanced | Problem::TooDeep => "Unbalanced braces".into(),
            Problem::CurlyQuote => "I was expecting a `{' or a `\"', not a curly quote".into(),
        }
    }

    pub(super) fn explained(self, found: u8) -> Diagnostic {
        let syntax = |message: &str, hint: &str| Diagnostic::error(Code::BibSyntax, message).with_hint(hint);
        match self {
            Problem::EndOfFile => syntax("the file ends inside this entry", "close it with `}`"),
            Problem::NoOpening | Problem::Missing(Word::EntryType) | Problem::RunsOn(Word::EntryType) => {
                syntax(
                    "an `@` starts an entry, but no type and `{` follow",
                    "write `@article{key, ...}`; if this is a remark, start its line with `%`",
                )
            }
            Problem::NoComma(close) if found == b'@' => syntax(
                "the entry before this one is not closed",
                &format!("end it with `{}`, and check that the braces in its values pair up", close as char),
            ),
            Problem::NoComma(b'}') if found == b'=' => syntax(
                "expected `,` or `}`",
                "an entry starts with its key and a comma: `@article{key, ...}`",
            ),
            Problem::NoComma(close) => syntax(
                &format!("expected `,` or `{}`", close as char),
                "put a comma after the key and after each field, and braces around a value of several words",
            ),
            Problem::Missing(Word::FieldName) if found == b',' => syntax("a comma too many", "remove it"),
            Problem::Missing(Word::FieldName | Word::StringName) => {
                syntax("expected a name", "write `name = {value}`; a name cannot start with a digit")
            }
            Problem::NoEquals | Problem::RunsOn(Word::FieldName | Word::StringName) => {
                syntax("expected `=` after the name", "write `name = {value}`; a name cannot hold spaces")
            }
            Problem::Missing(Word::FieldPart) => {
                syntax("expected a value", "write `{text}`, or `{}` for none")
            }
            Problem::RunsOn(Word::FieldPart) => {
                syntax("this value has no opening delimiter", "put braces around it")
            }
            Problem::NoClosing(close) => syntax(
                &format!("expected `{}`", close as char),
                "a @string or @preamble holds one value; join its parts with `#`",
            ),
            Problem::Unbalanced | Problem::TooDeep => syntax(
                "this `}` closes nothing",
                "check that the value has its closing `\"`, and that its braces pair up",
            ),
            Problem::CurlyQuote => {
                Diagnostic::error(Code::BibCurlyQuote, "a curly quote cannot delimit a value")
                    .with_hint("replace the pair by braces, or by straight quotes: {...} or \"...\"")
            }
        }
    }
}

/// For a value that runs on through the rest of its entry.
pub(super) fn never_closed(opening: u8) -> Diagnostic {
    Diagnostic::error(Code::BibUnclosed, format!("this `{}` is never closed", opening as char))
        .with_hint("the braces in a value must pair up, even after a backslash")
}
