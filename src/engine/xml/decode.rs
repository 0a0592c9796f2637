//! From a document's bytes to its characters, with LF for every line end (XML 1.0 §2.11, §4.3.3).

use std::io::{ErrorKind, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Charset;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::is_xml_character;
use crate::source::Source;

/// How many bytes are read at a time.
const CHUNK_BYTES: usize = 64 << 10;
/// How far the end of the XML declaration is looked for.
const MAX_DECLARATION_BYTES: usize = 1 << 10;

/// A whole document's text, in which a [`XmlReader`](super::XmlReader)'s spans can be looked up.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Source, Diagnostic> {
    let mut decoder = XmlDecoder::new(bytes, bytes.len().max(MAX_DECLARATION_BYTES));
    let mut text = String::new();
    loop {
        match decoder.read_into(&mut text) {
            Ok(true) => {}
            Ok(false) => return Ok(Source::new(name, text)),
            Err(fault) => {
                let end = text.len();
                return Err(fault.at(Source::new(name, text).place(end..end)));
            }
        }
    }
}

enum Conversion {
    Undecided,
    Latin1,
    With(encoding_rs::Decoder),
}

pub(super) struct XmlDecoder<R> {
    input: R,
    bytes: Vec<u8>,
    conversion: Conversion,
    /// The last piece ended in CR, so an LF that opens the next belongs to it.
    after_return: bool,
    ended: bool,
    /// Kept until the text before it has been used, so that faults are met in document order.
    fault: Option<Diagnostic>,
}

impl<R: Read> XmlDecoder<R> {
    pub(super) fn streaming(input: R) -> Self {
        XmlDecoder::new(input, CHUNK_BYTES)
    }

    fn new(input: R, chunk: usize) -> Self {
        let (bytes, conversion) = (vec![0; chunk], Conversion::Undecided);
        XmlDecoder { input, bytes, conversion, after_return: false, ended: false, fault: None }
    }

    /// Appends the next piece, which may be empty. False at the end.
    pub(super) fn read_into(&mut self, text: &mut String) -> Result<bool, Diagnostic> {
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }
        if self.ended {
            return Ok(false);
        }
        let start = text.len();
        self.fault = self.convert(text).err();
        if let Some((offset, fault)) = forbidden_character(&text[start..]) {
            text.truncate(start + offset);
            self.fault = Some(fault);
        }
        if text.len() > start {
            if std::mem::replace(&mut self.after_return, text.ends_with('\r'))
                && text[start..].starts_with('\n')
            {
                text.remove(start);
            }
            if let Some(unified) = unify_line_ends(&text[start..]) {
                text.replace_range(start.., &unified);
            }
        }
        Ok(true)
    }

    fn convert(&mut self, text: &mut String) -> Result<(), Diagnostic> {
        let (mut start, mut end) = (0, self.read_at(0)?);
        if let Conversion::Undecided = self.conversion {
            while !self.ended && end < MAX_DECLARATION_BYTES && !self.bytes[..end].contains(&b'>') {
                end += self.read_at(end)?;
            }
            (self.conversion, start) = detect(&self.bytes[..end])?;
        }
        let bytes = &self.bytes[start..end];
        let Conversion::With(decoder) = &mut self.conversion else {
            text.push_str(&encoding_rs::mem::decode_latin1(bytes));
            return Ok(());
        };
        text.reserve(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or_default());
        match decoder.decode_to_string_without_replacement(bytes, text, self.ended).0 {
            DecoderResult::InputEmpty => Ok(()),
            _ => {
                let message = format!("the bytes here are not {}", decoder.encoding().name());
                Err(Diagnostic::fatal(Code::XmlEncoding, message).with_hint(
                    "name the file's encoding on its first line, as in <?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>",
                ))
            }
        }
    }

    fn read_at(&mut self, offset: usize) -> Result<usize, Diagnostic> {
        loop {
            match self.input.read(&mut self.bytes[offset..]) {
                Ok(count) => {
                    self.ended = count == 0;
                    return Ok(count);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Diagnostic::fatal(Code::XmlRead, format!("cannot read on: {error}")));
                }
            }
        }
    }
}

/// The conversion that a document's first bytes call for, and the length of its byte-order mark.
fn detect(head: &[u8]) -> Result<(Conversion, usize), Diagnostic> {
    let unknown =
        |name: &str| Diagnostic::fatal(Code::XmlEncoding, format!("the encoding `{name}` is not supported"));
    let (encoding, mark) = match (head, Encoding::for_bom(head)) {
        ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..], _) => return Err(unknown("UTF-32")),
        ([0x1F, 0x8B, ..], _) => {
            return Err(Diagnostic::fatal(Code::XmlEncoding, "the file is compressed")
                .with_hint("unpack it with gunzip"));
        }
        (_, Some(marked)) => marked,
        ([b'<', 0, ..], _) => (UTF_16LE, 0),
        ([0, b'<', ..], _) => (UTF_16BE, 0),
        _ => {
            let label = declared_encoding(head).unwrap_or("UTF-8");
            match Charset::find(label).ok_or_else(|| unknown(label))? {
                Charset::Latin1 => return Ok((Conversion::Latin1, 0)),
                Charset::Other(encoding) => (encoding, 0),
                // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
                Charset::Utf8 | Charset::Ascii | Charset::Utf16 { .. } => (UTF_8, 0),
            }
        }
    };
    Ok((Conversion::With(encoding.new_decoder_without_bom_handling()), mark))
}

fn declared_encoding(head: &[u8]) -> Option<&str> {
    let head =
        head.strip_prefix(b"<?xml").filter(|rest| rest.first().is_some_and(u8::is_ascii_whitespace))?;
    let declaration = str::from_utf8(&head[..memchr::memchr(b'>', head)?]).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

/// `text` with LF for every line end. `None` if there is nothing to change.
pub(super) fn unify_line_ends(text: &str) -> Option<String> {
    memchr::memchr(b'\r', text.as_bytes()).map(|_| text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The first character that no XML document may hold: its offset, and the fault.
pub(super) fn forbidden_character(text: &str) -> Option<(usize, Diagnostic)> {
    // This test has no branch, so that it is vectorised. U+FFFE and U+FFFF start with 0xEF.
    let suspect =
        |byte: u8| (byte < b' ') & (byte != b'\n') & (byte != b'\t') & (byte != b'\r') | (byte == 0xEF);
    if !text.bytes().fold(false, |found, byte| found | suspect(byte)) {
        return None;
    }
    let (offset, character) = text.char_indices().find(|&(_, character)| !is_xml_character(character))?;
    let message = format!("XML does not allow the character U+{:04X}", u32::from(character));
    Some((offset, Diagnostic::fatal(Code::XmlCharacter, message)))
}
