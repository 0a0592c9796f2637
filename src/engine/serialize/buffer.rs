//! Text on its way out: held for a while, so that indentation can be taken back, then encoded and written.

use std::io::{self, Write};

use encoding_rs::{Encoder, EncoderResult};

use crate::engine::xml::Charset;

/// Bytes written at a time.
const BATCH_BYTES: usize = 64 << 10;
/// Bytes that are not written yet, so that their indentation can be taken back if text turns up in an element.
const HELD_BYTES: usize = 32 << 10;
/// Deeper levels are indented no further, so that the result grows linearly with depth.
const MAX_INDENTATION: usize = 60;

/// The characters that an encoding can express.
#[derive(Clone, Copy)]
pub(super) struct Repertoire {
    charset: Charset,
    /// ISO 8859-9 and -11 are written through the Windows code pages that extend them at 0x80 to 0x9F.
    is_iso: bool,
    /// XML 1.1 requires its control characters and extra line ends to be written as references.
    pub(super) is_xml_1_1: bool,
}

impl Repertoire {
    /// Whether every character can be written as itself.
    pub(super) fn is_complete(self) -> bool {
        matches!(self.charset, Charset::Utf8 | Charset::Utf16 { .. }) && !self.is_xml_1_1
    }

    pub(super) fn has(self, character: char) -> bool {
        match self.charset {
            _ if self.is_xml_1_1 && matches!(character, '\u{7F}'..='\u{9F}' | '\u{2028}') => false,
            _ if character.is_ascii() => true,
            Charset::Utf8 | Charset::Utf16 { .. } => true,
            Charset::Ascii => false,
            Charset::Latin1 => character <= '\u{FF}',
            Charset::Other(encoding) => {
                let mut room = [0; 4];
                let text = &*character.encode_utf8(&mut room);
                let (bytes, _, failed) = encoding.encode(text);
                let is_extension = self.is_iso && matches!(*bytes, [0x80..0xA0]);
                // Shift_JIS writes a yen sign as the byte that it reads as a backslash.
                !failed && !is_extension && encoding.decode_without_bom_handling(&bytes).0 == text
            }
        }
    }
}

pub(super) struct OutputBuffer<W> {
    pub(super) text: String,
    pub(super) repertoire: Repertoire,
    /// The encoding's name, for declarations.
    pub(super) label: String,
    /// Where in the whole result a new line is to start, and how many blanks open it.
    breaks: Vec<(usize, usize)>,
    /// Where `text` starts in the whole result.
    offset: usize,
    encoder: Option<Encoder>,
    writer: W,
    failure: Option<io::Error>,
}

impl<W: Write> OutputBuffer<W> {
    /// An unknown encoding is replaced by UTF-8, as XSLT allows.
    pub(super) fn new(encoding: Option<&str>, writer: W) -> Self {
        let known = encoding.and_then(|label| Some((label.trim(), Charset::find(label)?)));
        let (label, charset) = known.unwrap_or(("UTF-8", Charset::Utf8));
        let has_byte_order_mark = matches!(charset, Charset::Utf16 { .. }) && !label.ends_with(['E', 'e']);
        OutputBuffer {
            text: String::from(if has_byte_order_mark { "\u{FEFF}" } else { "" }),
            repertoire: Repertoire { charset, is_iso: label.contains("8859"), is_xml_1_1: false },
            label: label.to_owned(),
            breaks: Vec::new(),
            offset: 0,
            encoder: if let Charset::Other(encoding) = charset { Some(encoding.new_encoder()) } else { None },
            writer,
            failure: None,
        }
    }

    pub(super) fn position(&self) -> usize {
        self.offset + self.text.len()
    }

    #[inline]
    pub(super) fn push<const N: usize>(&mut self, pieces: [&str; N]) {
        for piece in pieces {
            self.text.push_str(piece);
        }
    }

    pub(super) fn break_line(&mut self, blanks: usize) {
        self.breaks.push((self.position(), blanks.min(MAX_INDENTATION)));
    }

    /// Takes back the line breaks from `position` on, as far as they have not been written.
    pub(super) fn remove_breaks(&mut self, position: usize) {
        self.breaks.truncate(self.breaks.partition_point(|&(at, _)| at < position));
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    #[inline]
    pub(super) fn write_if_full(&mut self) {
        if self.text.len() >= BATCH_BYTES + HELD_BYTES {
            let held = if self.breaks.is_empty() { 0 } else { HELD_BYTES };
            self.write(self.text.floor_char_boundary(self.text.len() - held), false);
        }
    }

    pub(super) fn finish(mut self) -> io::Result<W> {
        self.write(self.text.len(), true);
        self.failure.map_or_else(|| self.writer.flush(), Err)?;
        Ok(self.writer)
    }

    #[cold]
    fn write(&mut self, length: usize, is_last: bool) {
        let mut text = std::mem::take(&mut self.text);
        let (mut indented, mut copied) = (String::new(), 0);
        let due = self.breaks.partition_point(|&(at, _)| at <= self.offset + length);
        for (at, blanks) in self.breaks.drain(..due) {
            indented.extend([&text[copied..at - self.offset], "\n"]);
            indented.extend(std::iter::repeat_n(' ', blanks));
            copied = at - self.offset;
        }
        if self.failure.is_none() {
            let written =
                self.encode(&indented, false).and_then(|()| self.encode(&text[copied..length], is_last));
            self.failure = written.err();
        }
        text.drain(..length);
        (self.text, self.offset) = (text, self.offset + length);
    }

    fn encode(&mut self, text: &str, is_last: bool) -> io::Result<()> {
        let mut bytes = Vec::new();
        match (self.repertoire.charset, &mut self.encoder) {
            (Charset::Utf8, _) => return self.writer.write_all(text.as_bytes()),
            (Charset::Utf16 { big_endian }, _) => {
                let unit = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                bytes.extend(text.encode_utf16().flat_map(unit));
            }
            (_, Some(encoder)) => {
                bytes.reserve(
                    encoder.max_buffer_length_from_utf8_without_replacement(text.len()).unwrap_or_default(),
                );
                let (outcome, _) =
                    encoder.encode_from_utf8_to_vec_without_replacement(text, &mut bytes, is_last);
                if let EncoderResult::Unmappable(character) = outcome {
                    return Err(self.unencodable(character));
                }
            }
            (_, None) => match text.chars().find(|&character| !self.repertoire.has(character)) {
                Some(character) => return Err(self.unencodable(character)),
                None => bytes.extend(text.chars().map(|character| character as u8)),
            },
        }
        self.writer.write_all(&bytes)
    }

    fn unencodable(&self, character: char) -> io::Error {
        let (label, code) = (&self.label, u32::from(character));
        let message = format!(
            "the encoding {label} has no `{character}` (U+{code:04X}), and it stands where no character reference can"
        );
        io::Error::new(io::ErrorKind::InvalidData, message)
    }
}
