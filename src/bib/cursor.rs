//! The syntax of a .bib file. After a problem the cursor rests where BibTeX's does, which shows in
//! the log and decides where reading goes on.

use std::ops::Range;

use super::glance::{self, PlainField};
use super::heads::Heads;
use super::skim::{is_white, next_delimiter, white_end};
use super::value::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Problem {
    EndOfFile,
    Missing(Word),
    /// The word runs into a character that cannot follow it.
    RunsOn(Word),
    NoOpening,
    /// Neither a comma nor this closing delimiter.
    NoComma(u8),
    NoEquals,
    /// A command's value is not followed by this closing delimiter.
    NoClosing(u8),
    Unbalanced,
    CurlyQuote,
    TooDeep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Word {
    EntryType,
    FieldName,
    StringName,
    FieldPart,
}

pub(super) type Parsed<T> = Result<T, Problem>;

/// What `#` joins.
pub(super) enum Part {
    /// Without its delimiters.
    Text(Range<usize>),
    Name(Range<usize>),
}

/// Spaces that come with text pasted from the web, and the byte-order marks of files that were joined.
const ODD_SPACES: [char; 13] = [
    '\u{A0}', '\u{2002}', '\u{2003}', '\u{2009}', '\u{200B}', '\u{200C}', '\u{200D}', '\u{200E}', '\u{2028}',
    '\u{202F}', '\u{2060}', '\u{3000}', '\u{FEFF}',
];
const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

/// Whether `byte` can be part of a name, in a database or a style.
#[inline]
pub(crate) fn is_identifier_byte(byte: u8) -> bool {
    const FORBIDDEN: u128 = {
        let (signs, mut set, mut index) = (b" \"#%'(),={}", u32::MAX as u128, 0);
        while index < signs.len() {
            set |= 1 << signs[index];
            index += 1;
        }
        set
    };
    static ALLOWED: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0);
        while byte < 128 {
            table[byte] = FORBIDDEN >> byte & 1 == 0;
            byte += 1;
        }
        table
    };
    ALLOWED[byte as usize]
}

pub(super) struct Cursor<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) at: usize,
    pub(super) classic: bool,
    pub(super) max_depth: usize,
    /// Where the latest delimited text began.
    pub(super) opened: usize,
    /// The comments and odd spaces passed over.
    pub(super) asides: Vec<Range<usize>>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(bytes: &'a [u8], at: usize, classic: bool, max_depth: usize) -> Self {
        Cursor { bytes, at, classic, max_depth, opened: 0, asides: Vec::new() }
    }

    /// Another cursor on the same file.
    pub(super) fn fork(&self, at: usize, classic: bool) -> Self {
        Cursor::new(self.bytes, at, classic, self.max_depth)
    }

    /// From the `@` to the end of the word after it.
    pub(super) fn command_name(&mut self) -> Parsed<Range<usize>> {
        self.at += 1;
        self.token()?;
        self.word(Word::EntryType, [b'{', b'(', b'('])
    }

    /// Returns the delimiter that will close the command.
    pub(super) fn opening(&mut self) -> Parsed<u8> {
        let close = match self.token()? {
            b'{' => b'}',
            b'(' => b')',
            _ => return Err(Problem::NoOpening),
        };
        self.at += 1;
        Ok(close)
    }

    pub(super) fn closing(&mut self, close: u8) -> Parsed<()> {
        self.expect(close, Problem::NoClosing(close))
    }

    pub(super) fn equals(&mut self) -> Parsed<()> {
        self.expect(b'=', Problem::NoEquals)
    }

    /// A key may be empty, and may hold anything but white space and commas; even `)`, where that closes.
    pub(super) fn key(&mut self, close: u8) -> Parsed<Range<usize>> {
        let ends = |byte: u8| is_white(byte) || byte == b',' || (byte == b'}' && close == b'}');
        loop {
            self.at = white_end(self.bytes, self.at);
            let first = *self.bytes.get(self.at).ok_or(Problem::EndOfFile)?;
            let key = self.run(|byte| !ends(byte));
            let is_sound = || matches!(self.bytes.get(white_end(self.bytes, key.end)), Some(&next) if next == b',' || next == close);
            let may_be_aside = key.is_empty() || (first == b'%' && !is_sound());
            if !(may_be_aside && self.pass_aside(key.start)) {
                return Ok(key);
            }
        }
    }

    /// From the end of the key or of a value to the end of the next field's name, or past the entry's end.
    #[inline]
    pub(super) fn field_name(&mut self, close: u8) -> Parsed<Option<Range<usize>>> {
        if self.token()? != close {
            self.expect(b',', Problem::NoComma(close))?;
            if self.token()? != close {
                return self.word(Word::FieldName, [b'='; 3]).map(Some);
            }
        }
        self.at += 1;
        Ok(None)
    }

    /// Passes the next field if it has the usual form.
    #[inline(always)]
    pub(super) fn plain_field(&mut self, close: u8, heads: &mut Heads) -> Option<PlainField> {
        let field = glance::field(self.bytes, self.at, self.max_depth, heads).filter(|_| close == b'}')?;
        self.at = field.next;
        if field.shape == Shape::Delimited {
            self.opened = field.value.start;
        }
        Some(field)
    }

    pub(super) fn string_name(&mut self) -> Parsed<Range<usize>> {
        self.token()?;
        self.word(Word::StringName, [b'='; 3])
    }

    /// Reads on to the token after the value, and tells `each` of its parts on the way.
    #[inline]
    pub(super) fn value(&mut self, close: u8, mut each: impl FnMut(Part)) -> Parsed<(Range<usize>, Shape)> {
        let first = self.token()?;
        let start = self.at;
        let mut shape = match first {
            b'{' | b'"' => Shape::Delimited,
            b'0'..=b'9' => Shape::Number,
            _ => Shape::Name,
        };
        loop {
            each(self.part(close)?);
            let end = self.at;
            if self.token()? != b'#' {
                return Ok((start..end, shape));
            }
            self.at += 1;
            shape = Shape::Joined { classic: self.classic };
        }
    }

    /// Goes through a value that is known to be sound, and that ends where the bytes do.
    pub(super) fn parts_again(&mut self, each: impl FnMut(Part)) {
        let ending = self.value(b'}', each);
        debug_assert_eq!(ending, Err(Problem::EndOfFile));
    }

    /// Checks the fields of an entry that nobody wants.
    pub(super) fn pass_fields(&mut self, close: u8) -> Parsed<()> {
        while self.field_name(close)?.is_some() {
            self.equals()?;
            self.value(close, |_| ())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn part(&mut self, close: u8) -> Parsed<Part> {
        match self.token()? {
            b'{' => self.delimited(b'}').map(Part::Text),
            b'"' => self.delimited(b'"').map(Part::Text),
            b'0'..=b'9' => Ok(Part::Text(self.run(|byte| byte.is_ascii_digit()))),
            0x80.. if !self.classic && self.sign_among(self.at, &CURLY_QUOTES).is_some() => {
                Err(Problem::CurlyQuote)
            }
            _ => self.word(Word::FieldPart, [b',', close, b'#']).map(Part::Name),
        }
    }

    /// From an opening delimiter to past `close`; returns what is between.
    #[inline(always)]
    pub(super) fn delimited(&mut self, close: u8) -> Parsed<Range<usize>> {
        self.opened = self.at;
        let (mut at, mut depth) = (self.at, 0);
        let problem = loop {
            let Some(next) = next_delimiter(self.bytes, at + 1) else {
                at = self.bytes.len();
                break Problem::EndOfFile;
            };
            at = next;
            match self.bytes[at] {
                byte if byte == close && depth == 0 => {
                    self.at = at + 1;
                    return Ok(self.opened + 1..at);
                }
                b'{' if depth >= self.max_depth => break Problem::TooDeep,
                b'{' => depth += 1,
                b'}' if depth == 0 => break Problem::Unbalanced,
                b'}' => depth -= 1,
                _ => {}
            }
        };
        self.at = at;
        Err(problem)
    }

    #[inline(always)]
    fn word(&mut self, word: Word, followers: [u8; 3]) -> Parsed<Range<usize>> {
        if self.bytes.get(self.at).is_none_or(|&first| first.is_ascii_digit() || !is_identifier_byte(first)) {
            return Err(Problem::Missing(word));
        }
        let name = self.run(is_identifier_byte);
        match self.bytes.get(self.at) {
            Some(&next)
                if !is_white(next) && !followers.contains(&next) && self.aside_length(self.at).is_none() =>
            {
                Err(Problem::RunsOn(word))
            }
            _ => Ok(name),
        }
    }

    /// Passes the bytes that `belongs` accepts, up to an odd space.
    #[inline(always)]
    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> Range<usize> {
        let (start, mut at) = (self.at, self.at);
        while let Some(&byte) = self.bytes.get(at)
            && belongs(byte)
            && (byte.is_ascii() || self.aside_length(at).is_none())
        {
            at += 1;
        }
        self.at = at;
        start..at
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8, problem: Problem) -> Parsed<()> {
        if self.token()? != byte {
            return Err(problem);
        }
        self.at += 1;
        Ok(())
    }

    /// Goes to the next token, and returns its first byte.
    #[inline(always)]
    fn token(&mut self) -> Parsed<u8> {
        loop {
            let byte = *self.bytes.get(self.at).ok_or(Problem::EndOfFile)?;
            if is_white(byte) {
                self.at = white_end(self.bytes, self.at);
            } else if (byte != b'%' && byte.is_ascii()) || !self.pass_aside(self.at) {
                return Ok(byte);
            }
        }
    }

    #[cold]
    fn pass_aside(&mut self, at: usize) -> bool {
        let Some(length) = self.aside_length(at) else { return false };
        self.at = at + length;
        self.asides.push(at..self.at);
        true
    }

    /// The length of the comment or odd space at `at`. BibTeX knows neither.
    #[cold]
    fn aside_length(&self, at: usize) -> Option<usize> {
        let rest = &self.bytes[at..];
        match rest.first() {
            _ if self.classic => None,
            Some(b'%') => Some(memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())),
            _ => self.sign_among(at, &ODD_SPACES).map(char::len_utf8),
        }
    }

    #[cold]
    fn sign_among(&self, at: usize, signs: &[char]) -> Option<char> {
        let ahead = &self.bytes[at..self.bytes.len().min(at + 4)];
        ahead.utf8_chunks().next()?.valid().chars().next().filter(|sign| signs.contains(sign))
    }
}
