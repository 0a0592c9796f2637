//! The slow path: the whole syntax of a .bib file, one token at a time.
//!
//! After a syntax error the cursor stands where BibTeX's would. That position shows in the log, and decides
//! where reading goes on.

use std::ops::Range;

use super::simd::{is_white, next_delimiter, white_end};
use super::value::{ValuePart, ValueShape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SyntaxError {
    EndOfFile,
    Missing(WordRole),
    /// The word runs into a character that cannot follow it.
    RunsOn(WordRole),
    NoOpening,
    /// What follows a key or a value is neither a comma nor this closing delimiter.
    NoComma(u8),
    NoEquals,
    /// A command's value is not followed by this closing delimiter.
    NoClosing(u8),
    /// A value in quotation marks has a `}` that closes nothing.
    Unbalanced,
    CurlyQuote,
    /// Braces nest more deeply than the limit allows.
    TooDeep,
}

/// What a bare word is expected to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WordRole {
    EntryType,
    FieldName,
    StringName,
    FieldPart,
}

pub(crate) type Parsed<T> = Result<T, SyntaxError>;

/// Spaces that come with text pasted from the web, and the byte-order marks of files that were joined.
pub(crate) const UNUSUAL_SPACES: [char; 13] = [
    '\u{A0}', '\u{2002}', '\u{2003}', '\u{2009}', '\u{200B}', '\u{200C}', '\u{200D}', '\u{200E}', '\u{2028}',
    '\u{202F}', '\u{2060}', '\u{3000}', '\u{FEFF}',
];
const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

/// Whether `byte` can be part of a name, in a database or a style.
#[inline]
pub(crate) fn is_identifier_byte(byte: u8) -> bool {
    static ALLOWED: [bool; 256] = {
        let forbidden = b"\"#%'(),={}";
        let (mut table, mut index) = ([false; 256], b' ' as usize + 1);
        while index < table.len() {
            table[index] = true;
            index += 1;
        }
        index = 0;
        while index < forbidden.len() {
            table[forbidden[index] as usize] = false;
            index += 1;
        }
        table
    };
    ALLOWED[byte as usize]
}

/// A position in a .bib file. Each method reads one piece of syntax and moves past it.
/// The parameter `close` is the delimiter that ends the current command: `}` or `)`.
pub(crate) struct BibCursor<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) at: usize,
    /// Whether to follow BibTeX exactly, which knows neither `%` comments nor unusual spaces.
    pub(crate) classic: bool,
    /// How deeply braces may nest in a value.
    pub(crate) max_depth: usize,
    /// The position of the `{` or `"` that opened the latest text.
    pub(crate) opened: usize,
    /// The comments and unusual spaces that were skipped between tokens.
    pub(crate) ignored: Vec<Range<usize>>,
}

impl<'a> BibCursor<'a> {
    pub(crate) fn new(bytes: &'a [u8], at: usize, classic: bool, max_depth: usize) -> Self {
        BibCursor { bytes, at, classic, max_depth, opened: 0, ignored: Vec::new() }
    }

    /// Makes another cursor on the same file.
    pub(crate) fn fork(&self, at: usize, classic: bool) -> Self {
        BibCursor::new(self.bytes, at, classic, self.max_depth)
    }

    /// Reads the `@` and the word after it.
    pub(crate) fn command_name(&mut self) -> Parsed<Range<usize>> {
        self.at += 1;
        self.token()?;
        self.word(WordRole::EntryType, [b'{', b'(', b'('])
    }

    /// Reads the `{` or `(` of a command, and returns the delimiter that will close the command.
    pub(crate) fn opening(&mut self) -> Parsed<u8> {
        let close = match self.token()? {
            b'{' => b'}',
            b'(' => b')',
            _ => return Err(SyntaxError::NoOpening),
        };
        self.at += 1;
        Ok(close)
    }

    pub(crate) fn closing(&mut self, close: u8) -> Parsed<()> {
        self.expect(close, SyntaxError::NoClosing(close))
    }

    pub(crate) fn equals(&mut self) -> Parsed<()> {
        self.expect(b'=', SyntaxError::NoEquals)
    }

    /// A key may be empty, and may hold anything but white space and commas. As in BibTeX, it may hold `)`
    /// even if the entry is in parentheses.
    pub(crate) fn key(&mut self, close: u8) -> Parsed<Range<usize>> {
        let ends = |byte: u8| is_white(byte) || byte == b',' || (byte == b'}' && close == b'}');
        loop {
            self.at = white_end(self.bytes, self.at);
            let first = *self.bytes.get(self.at).ok_or(SyntaxError::EndOfFile)?;
            let key = self.take_while(|byte| !ends(byte));
            let next = || self.bytes.get(white_end(self.bytes, key.end)).copied();
            // A word that starts with `%` is a key only if it ends as keys do. Otherwise it starts a comment.
            let may_be_ignored =
                key.is_empty() || (first == b'%' && next() != Some(b',') && next() != Some(close));
            if !(may_be_ignored && self.skip_ignored(key.start)) {
                return Ok(key);
            }
        }
    }

    /// Reads a comma and the name of the next field. At the end of the entry, moves past it and returns `None`.
    #[inline]
    pub(crate) fn field_name(&mut self, close: u8) -> Parsed<Option<Range<usize>>> {
        if self.token()? != close {
            self.expect(b',', SyntaxError::NoComma(close))?;
            if self.token()? != close {
                return self.word(WordRole::FieldName, [b'='; 3]).map(Some);
            }
        }
        self.at += 1;
        Ok(None)
    }

    pub(crate) fn string_name(&mut self) -> Parsed<Range<usize>> {
        self.token()?;
        self.word(WordRole::StringName, [b'='; 3])
    }

    /// Reads a value, calls `each` for each of its parts, and stops at the next token.
    #[inline]
    pub(crate) fn value(
        &mut self,
        close: u8,
        mut each: impl FnMut(ValuePart),
    ) -> Parsed<(Range<usize>, ValueShape)> {
        let first = self.token()?;
        let start = self.at;
        let mut shape = match first {
            b'{' | b'"' => ValueShape::Delimited,
            b'0'..=b'9' => ValueShape::Number,
            _ => ValueShape::Name,
        };
        loop {
            each(self.part(close)?);
            let end = self.at;
            if self.token()? != b'#' {
                return Ok((start..end, shape));
            }
            self.at += 1;
            shape = ValueShape::Joined { classic: self.classic };
        }
    }

    /// Calls `each` for the parts of a value that was checked before. The bytes must end with the value.
    pub(crate) fn parts_again(&mut self, each: impl FnMut(ValuePart)) {
        let ending = self.value(b'}', each);
        debug_assert_eq!(ending, Err(SyntaxError::EndOfFile));
    }

    /// Checks the syntax of an entry's fields, and moves past the entry.
    pub(crate) fn skip_fields(&mut self, close: u8) -> Parsed<()> {
        while self.field_name(close)?.is_some() {
            self.equals()?;
            self.value(close, |_| ())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn part(&mut self, close: u8) -> Parsed<ValuePart> {
        match self.token()? {
            b'{' => self.delimited(b'}').map(ValuePart::Text),
            b'"' => self.delimited(b'"').map(ValuePart::Text),
            b'0'..=b'9' => Ok(ValuePart::Text(self.take_while(|byte| byte.is_ascii_digit()))),
            0x80.. if !self.classic && self.character_among(self.at, &CURLY_QUOTES).is_some() => {
                Err(SyntaxError::CurlyQuote)
            }
            _ => self.word(WordRole::FieldPart, [b',', close, b'#']).map(ValuePart::Name),
        }
    }

    /// Reads from the opening delimiter under the cursor to its partner `close`, and returns what is between.
    #[inline(always)]
    pub(crate) fn delimited(&mut self, close: u8) -> Parsed<Range<usize>> {
        self.opened = self.at;
        let (mut at, mut depth) = (self.at, 0);
        let error = loop {
            let Some(next) = next_delimiter(self.bytes, at + 1) else {
                at = self.bytes.len();
                break SyntaxError::EndOfFile;
            };
            at = next;
            match self.bytes[at] {
                byte if byte == close && depth == 0 => {
                    self.at = at + 1;
                    return Ok(self.opened + 1..at);
                }
                b'{' if depth >= self.max_depth => break SyntaxError::TooDeep,
                b'{' => depth += 1,
                b'}' if depth == 0 => break SyntaxError::Unbalanced,
                b'}' => depth -= 1,
                _ => {}
            }
        };
        self.at = at;
        Err(error)
    }

    /// Reads a name, which must end at white space or at one of `followers`.
    #[inline(always)]
    fn word(&mut self, word: WordRole, followers: [u8; 3]) -> Parsed<Range<usize>> {
        if self.bytes.get(self.at).is_none_or(|&first| first.is_ascii_digit() || !is_identifier_byte(first)) {
            return Err(SyntaxError::Missing(word));
        }
        let name = self.take_while(is_identifier_byte);
        match self.bytes.get(self.at) {
            Some(&next)
                if !is_white(next)
                    && !followers.contains(&next)
                    && self.ignored_length(self.at).is_none() =>
            {
                Err(SyntaxError::RunsOn(word))
            }
            _ => Ok(name),
        }
    }

    /// Reads the bytes that `belongs` accepts, but stops at an unusual space.
    #[inline(always)]
    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> Range<usize> {
        let (start, mut at) = (self.at, self.at);
        while let Some(&byte) = self.bytes.get(at)
            && belongs(byte)
            && (byte.is_ascii() || self.ignored_length(at).is_none())
        {
            at += 1;
        }
        self.at = at;
        start..at
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8, error: SyntaxError) -> Parsed<()> {
        if self.token()? != byte {
            return Err(error);
        }
        self.at += 1;
        Ok(())
    }

    /// Goes to the next token, and returns its first byte.
    #[inline(always)]
    fn token(&mut self) -> Parsed<u8> {
        loop {
            let byte = *self.bytes.get(self.at).ok_or(SyntaxError::EndOfFile)?;
            if is_white(byte) {
                self.at = white_end(self.bytes, self.at);
            } else if (byte != b'%' && byte.is_ascii()) || !self.skip_ignored(self.at) {
                return Ok(byte);
            }
        }
    }

    #[cold]
    fn skip_ignored(&mut self, at: usize) -> bool {
        let Some(length) = self.ignored_length(at) else { return false };
        self.at = at + length;
        self.ignored.push(at..self.at);
        true
    }

    /// The length of the comment or unusual space at `at`, if there is one.
    #[cold]
    fn ignored_length(&self, at: usize) -> Option<usize> {
        let rest = &self.bytes[at..];
        match rest.first() {
            _ if self.classic => None,
            Some(b'%') => Some(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())),
            _ => self.character_among(at, &UNUSUAL_SPACES).map(char::len_utf8),
        }
    }

    /// The character at `at`, if it is one of `wanted`.
    #[cold]
    fn character_among(&self, at: usize, wanted: &[char]) -> Option<char> {
        let bytes = &self.bytes[at..self.bytes.len().min(at + char::MAX.len_utf8())];
        bytes.utf8_chunks().next()?.valid().chars().next().filter(|found| wanted.contains(found))
    }
}
