//! Which encoding a file is in, and its text in UTF-8.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::charset::Encoding;
use super::compose::composed;
use super::guess::{decode_mixed, guess, is_utf8, lines};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::source::{Content, Source};

/// A declaration stands at the top of its file.
const HEAD_SIZE: usize = 4 << 10;
const UTF8_MARK: &[u8] = "\u{FEFF}".as_bytes();

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum FileKind {
    /// A .bib file. Decomposed accents are joined to their letters.
    #[default]
    Database,
    /// A .bst file. Many have an author's name in Latin-1 in a comment, which deserves no warning.
    Bst,
    /// An .nbst file, which may name its encoding in its XML declaration.
    Xml,
}

/// What is known about a file from outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Hints {
    pub(crate) kind: FileKind,
    /// From `--encoding`.
    pub(crate) forced: Option<Encoding>,
    /// From the document's `inputenc`.
    pub(crate) document: Option<Encoding>,
    /// The BCP 47 tag of the document's language, which guides a guess.
    pub(crate) language: Option<&'static str>,
    /// Whether the file's bytes are to stay as they are, and not be decoded at all.
    pub(crate) keeps_bytes: bool,
}

/// The file as valid UTF-8 without a byte-order mark. Line ends stay as typed, since the line numbers
/// in BibTeX's log depend on them.
pub(crate) fn decode(name: &str, content: impl Into<Content>, hints: Hints, report: &mut Report) -> Source {
    let (content, marked) = without_mark(content.into());
    if hints.keeps_bytes || (hints.forced.is_none_or(Encoding::extends_ascii) && is_ascii(&content)) {
        return Source::with_content(name, content);
    }
    let mut file = Decoder { name, bytes: &content, hints, report };
    let text = file.text(marked);
    let joined = if hints.kind == FileKind::Database { composed(&text) } else { Cow::Borrowed(&*text) };
    match (joined, &text) {
        (Cow::Owned(joined), _) => Source::new(name, joined),
        (_, Cow::Owned(_)) => Source::new(name, text.into_owned()),
        (_, Cow::Borrowed(_)) => Source::with_content(name, content),
    }
}

/// The text that [`decode`] lets through without a message, and without looking at the file as a whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passable {
    Ascii,
    /// Any valid UTF-8, of which only the loose accents change.
    Utf8,
    Anything,
}

impl Passable {
    /// Reads the start of a database, and returns what may pass in it, and that start without its byte-order mark.
    /// Returns `None` if nothing may.
    pub(crate) fn read_head(file: impl Read, hints: Hints) -> Option<(Self, Vec<u8>)> {
        let mut head = Vec::with_capacity(HEAD_SIZE);
        file.take(HEAD_SIZE as u64).read_to_end(&mut head).ok()?;
        let has_utf8_mark = head.starts_with(UTF8_MARK);
        let (head, marked) = without_mark(head.into());
        if (marked && !has_utf8_mark) || !hints.forced.is_none_or(Encoding::extends_ascii) {
            return None;
        }
        let mut report = Report::default();
        let stated = Decoder { name: "", bytes: &head, hints, report: &mut report }.stated(marked);
        let passable = if hints.keeps_bytes {
            Passable::Anything
        } else if stated.is_none() && report.worst().is_none() {
            Passable::Utf8
        } else {
            Passable::Ascii
        };
        Some((passable, head.to_vec()))
    }

    pub(crate) fn leaves_as_it_is(self, text: &[u8]) -> bool {
        self == Passable::Anything || is_ascii(text)
    }
}

/// The encoding that a database is in, for a result that is to have the database's own bytes. None for ASCII.
/// A guess counts only where it says that characters have several bytes: a wrong 8-bit one would change letters.
pub(crate) fn native_encoding(content: Content, hints: Hints) -> Option<Encoding> {
    let (content, marked) = without_mark(content);
    if content.is_ascii() {
        return None;
    }
    if marked || is_utf8(&content) {
        return Some(Encoding::UTF_8);
    }
    let declared = Decoder { name: "", bytes: &content, hints, report: &mut Report::default() }.declared();
    let stated = hints.forced.or(declared).filter(|encoding| !encoding.is_utf8());
    let guessed = || Some(guess(&content, hints.language)).filter(|encoding| !encoding.is_single_byte());
    let is_lossless = |encoding: &Encoding| !encoding.decode(&content).contains(char::REPLACEMENT_CHARACTER);
    Some(stated.or_else(guessed).filter(is_lossless).unwrap_or(Encoding::Opaque))
}

/// This runs over every byte of every database, so it works in blocks that compile to vector instructions.
fn is_ascii(bytes: &[u8]) -> bool {
    bytes.chunks(1024).all(|block| block.iter().fold(0, |all, byte| all | byte).is_ascii())
}

/// If a byte-order mark or the zero bytes of UTF-16 show the encoding, gives `content` in UTF-8 without the mark,
/// and true. Else gives it unchanged, and false.
pub(crate) fn without_mark(content: Content) -> (Content, bool) {
    let utf32 = |bytes: &[u8], number: fn([u8; 4]) -> u32| -> String {
        let units = bytes.as_chunks().0.iter();
        units.map(|&unit| char::from_u32(number(unit)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    let text = match &*content {
        [0xEF, 0xBB, 0xBF, rest @ ..] => return (rest.to_vec().into(), true),
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] | rest @ [1..0x80, 0, 1..0x80, 0, ..] => Encoding::Web(UTF_16LE).decode(rest),
        [0xFE, 0xFF, rest @ ..] | rest @ [0, 1..0x80, 0, 1..0x80, ..] => Encoding::Web(UTF_16BE).decode(rest),
        _ => return (content, false),
    };
    (text.into_bytes().into(), true)
}

struct Decoder<'a, 'r> {
    name: &'a str,
    bytes: &'a [u8],
    hints: Hints,
    report: &'r mut Report,
}

impl<'a> Decoder<'a, '_> {
    fn text(&mut self, marked: bool) -> Cow<'a, str> {
        match (self.stated(marked), simdutf8::basic::from_utf8(self.bytes).ok()) {
            (Some(encoding), utf8) => self.as_stated(encoding, utf8.is_some()).into(),
            (None, Some(text)) => text.into(),
            (None, None) => self.undeclared().into(),
        }
    }

    /// The encoding that the user or the file itself states, unless that is UTF-8 or ASCII.
    fn stated(&mut self, marked: bool) -> Option<Encoding> {
        let stated = if marked { None } else { self.hints.forced.or_else(|| self.declared()) };
        stated.filter(|encoding| !encoding.is_utf8() && *encoding != Encoding::Ascii)
    }

    fn as_stated(&mut self, encoding: Encoding, valid_utf8: bool) -> String {
        let text = encoding.decode(self.bytes);
        let name = encoding.name();
        if let Some(at) = text.find(char::REPLACEMENT_CHARACTER) {
            let warning =
                Diagnostic::warning(Code::EncodingInvalid, format!("these bytes mean nothing in {name}"));
            self.warn(warning.with_hint("correct the stated encoding, or save the file as UTF-8"), &text, at);
        } else if valid_utf8 && encoding.extends_ascii() && encoding != Encoding::Opaque {
            let message = format!("this file is read as {name}, as stated, but it looks like UTF-8");
            let warning = Diagnostic::warning(Code::EncodingDoubtful, message);
            let at = text.find(|character: char| !character.is_ascii()).unwrap_or(0);
            self.warn(warning.with_hint("if its accents come out wrong, state UTF-8"), &text, at);
        }
        text
    }

    fn undeclared(&mut self) -> String {
        if let Some(encoding) =
            self.hints.document.filter(|encoding| !encoding.is_utf8() && *encoding != Encoding::Ascii)
        {
            return decode_mixed(self.bytes, encoding);
        }
        let encoding = guess(self.bytes, self.hints.language);
        let text = decode_mixed(self.bytes, encoding);
        let comments_matter = self.hints.kind != FileKind::Bst;
        let doubtful = |line: &[u8]| match std::str::from_utf8(line) {
            Ok(_) => None,
            Err(error) => {
                Some(error.valid_up_to()).filter(|&at| comments_matter || !line[..at].contains(&b'%'))
            }
        };
        // The guess leaves the line ends where they were, so the lines of both still pair up.
        let mut start = 0;
        for (before, after) in lines(self.bytes).zip(lines(text.as_bytes())) {
            if let Some(at) = doubtful(before) {
                self.warn(self.guessed(encoding), &text, text.floor_char_boundary(start + at));
                break;
            }
            start += after.len();
        }
        text
    }

    fn guessed(&self, encoding: Encoding) -> Diagnostic {
        let name = encoding.name();
        let mixed = lines(self.bytes).any(|line| !line.is_ascii() && is_utf8(line));
        let what = if mixed { "part of this file" } else { "this file" };
        let hint = match self.hints.kind {
            FileKind::Database if !mixed => {
                format!("save it as UTF-8, or begin it with `% Encoding: {name}` if that is right")
            }
            _ => "check the accents in the result, and save the file as UTF-8".to_owned(),
        };
        Diagnostic::warning(
            Code::EncodingGuessed,
            format!("{what} is not UTF-8; its encoding is guessed to be {name}"),
        )
        .with_hint(hint)
    }

    /// What a line such as `% Encoding: Cp1252` (JabRef), `%encoding = latin1` (MlBibTeX, TeXShop)
    /// or the XML declaration says.
    fn declared(&mut self) -> Option<Encoding> {
        let head = &self.bytes[..self.bytes.len().min(HEAD_SIZE)];
        let opening: &[u8] = if self.hints.kind == FileKind::Xml { b"<?xml" } else { b"%" };
        let mut start = 0;
        for line in lines(head) {
            if let Some(name) =
                line.trim_ascii_start().strip_prefix(opening).and_then(|rest| self.name_in(rest))
            {
                // Had the file been in UTF-16, the line would not have been legible.
                let found = Encoding::find(&name)
                    .map(|found| if found.extends_ascii() { found } else { Encoding::UTF_8 });
                if found.is_none() {
                    let warning =
                        Diagnostic::warning(Code::EncodingUnknown, format!("no encoding is called `{name}`"));
                    self.warn(warning, &String::from_utf8_lossy(head), start);
                }
                return found;
            }
            start += line.len();
        }
        None
    }

    fn name_in(&self, line: &[u8]) -> Option<String> {
        let line = String::from_utf8_lossy(line).to_lowercase();
        let (before, after) = line.split_once("encoding")?;
        let prose = !matches!(before.trim_matches(['%', '!', ' ', '\t']), "" | "tex" | "bib");
        let value =
            after.trim_start().strip_prefix([':', '='])?.trim_start_matches([' ', '\t', '"', '\'', '{']);
        let name = value
            .split(|character: char| !character.is_alphanumeric() && !"-_".contains(character))
            .next()?;
        (!name.is_empty() && (self.hints.kind == FileKind::Xml || !prose)).then(|| name.to_owned())
    }

    fn warn(&mut self, warning: Diagnostic, text: &str, at: usize) {
        let end = text.ceil_char_boundary(at + 1);
        // Copying the text beyond the excerpt would only cost time.
        let start_of_text = &text[..text.ceil_char_boundary(end + HEAD_SIZE)];
        self.report.push(warning.at(Source::new(self.name, start_of_text).place(at..end)));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn read(bytes: &[u8], hints: Hints) -> (String, Vec<String>) {
        let mut report = Report::default();
        let source = decode("refs.bib", bytes.to_vec(), hints, &mut report);
        let codes = report.messages().map(|message| message.code().to_owned()).collect();
        (String::from_utf8(source.bytes().to_vec()).unwrap(), codes)
    }

    fn saved(text: &str, encoding: &str) -> Vec<u8> {
        encoding_rs::Encoding::for_label(encoding.as_bytes()).unwrap().encode(text).0.into_owned()
    }

    #[test]
    fn code_pages_are_guessed_with_a_warning() {
        let samples = [
            ("Jürgen Müller", "latin1"),
            ("Été à Århus", "latin1"),
            ("Gauß“ und „Söhne", "cp1252"),
            ("José Muñoz and João Gonçalves", "latin1"),
            ("Hélène and Benoît", "latin1"),
            ("“Œuvres”", "cp1252"),
            ("Иван", "cp1251"),
            ("Antonín Dvořák", "cp1250"),
            ("Søren Kierkegaard", "latin1"),
            ("Лев Николаевич Толстой, Война и мир", "cp1251"),
            ("Лев Николаевич Толстой, Война и мир", "koi8-r"),
            ("Karel Čapek, Válka s mloky, příběh", "cp1250"),
            ("夏目漱石、吾輩は猫である", "sjis"),
            ("华罗庚，数论导引，科学出版社", "gbk"),
        ];
        for (text, encoding) in samples {
            let text = format!("@book{{a,\n author = {{{text}}}}}\n");
            assert_eq!(
                read(&saved(&text, encoding), Hints::default()),
                (text, vec!["encoding-guessed".into()])
            );
        }
    }

    #[test]
    fn latin1_pasted_into_utf8() {
        let bytes =
            ["Łukasz Żak, Манин\n".as_bytes(), &saved("Müller and ", "latin1"), "Gödel".as_bytes()].concat();
        assert_eq!(read(&bytes, Hints::default()).0, "Łukasz Żak, Манин\nMüller and Gödel");
    }

    #[test]
    fn each_source_outranks_the_next() {
        let [greek, cyrillic, polish] = ["greek", "cp1251", "latin2"].map(Encoding::find);
        let all = Hints { forced: greek, document: polish, ..Hints::default() };
        assert_eq!(read("\u{FEFF}é".as_bytes(), all).0, "é");
        assert_eq!(read(b"% Encoding: cp1251\n\xE1", all).0, "% Encoding: cp1251\nα");
        let document = Hints { forced: None, ..all };
        assert_eq!(read(b"%encoding = cp1251\n\xE1", document).0, "%encoding = cp1251\nб");
        assert_eq!(read("é".as_bytes(), document), ("é".into(), vec![]));
        assert_eq!(read(b"\xB3", document), ("ł".into(), vec![]));
        assert_eq!(read("é".as_bytes(), Hints { forced: cyrillic, ..all }).1, ["encoding-doubtful"]);
    }

    #[test]
    fn utf16_needs_no_mark() {
        let text = "@misc{é}";
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                read(&text.encode_utf16().flat_map(bytes).collect::<Vec<_>>(), Hints::default()).0,
                text
            );
        }
    }

    #[test]
    fn a_comment_in_a_style_is_not_worth_a_warning() {
        let hints = Hints { kind: FileKind::Bst, ..Hints::default() };
        assert!(read(b"% by J\xFCrgen\nREAD", hints).1.is_empty());
        assert_eq!(read(b"\"M\xE4rz\" % a month", hints).1, ["encoding-guessed"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

        #[test]
        fn any_bytes_become_utf8_that_reads_as_itself(head in "(% Encoding: (x|utf8)\n)?", bytes: Vec<u8>) {
            let (text, _) = read(&[b"@\n", head.as_bytes(), &bytes].concat(), Hints::default());
            prop_assert_eq!(&read(text.as_bytes(), Hints::default()).0, &text);
        }
    }
}
