//! Characters written so that a parser reads them back as they were.

use std::fmt::Write;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::buffer::Repertoire;
use crate::engine::tree::is_xml_character;

/// Where a piece of text stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EscapeContext {
    Text,
    Attribute,
    HtmlAttribute,
    /// An HTML attribute that holds a URI (HTML 4.01 §B.2.1).
    Uri,
    /// Under `disable-output-escaping`: only what the encoding lacks is replaced.
    Raw,
}

/// The bytes that start a character which needs escaping in some context. 0xEF starts U+FFFE and U+FFFF.
const MAY_NEED_ESCAPE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = matches!(byte as u8, 0..b' ' | b'<' | b'>' | b'&' | b'"' | 0x7F | 0xEF);
        byte += 1;
    }
    table
};

#[inline]
pub(super) fn escape(mut text: &str, context: EscapeContext, repertoire: Repertoire, out: &mut String) {
    let last_plain = if repertoire.is_complete() && context != EscapeContext::Uri { u8::MAX } else { 0x7F };
    while let Some(plain) =
        text.bytes().position(|byte| MAY_NEED_ESCAPE[usize::from(byte)] || byte > last_plain)
    {
        out.push_str(&text[..plain]);
        let mut rest = text[plain..].chars();
        if let Some(character) = rest.next() {
            write_character(character, rest.as_str(), context, repertoire, out);
        }
        text = rest.as_str();
    }
    out.push_str(text);
}

fn write_character(
    character: char,
    after: &str,
    context: EscapeContext,
    repertoire: Repertoire,
    out: &mut String,
) {
    use EscapeContext::{Attribute, HtmlAttribute, Raw, Text, Uri};
    match (character, context) {
        ('&', HtmlAttribute | Uri) if after.starts_with('{') => out.push('&'),
        ('&', Text | Attribute | HtmlAttribute | Uri) => out.push_str("&amp;"),
        ('<', Text | Attribute) => out.push_str("&lt;"),
        ('>', Text | Attribute) => out.push_str("&gt;"),
        ('"', Attribute | HtmlAttribute) => out.push_str("&quot;"),
        ('"' | '\u{7F}'.., Uri) => {
            out.extend(utf8_percent_encode(character.encode_utf8(&mut [0; 4]), NON_ALPHANUMERIC));
        }
        ('\r', Text | Attribute | HtmlAttribute) | ('\n' | '\t', Attribute) => {
            write_reference(character, out)
        }
        // XML forbids this character, even as a reference.
        _ if context != Raw && !is_xml_character(character) => {
            write_character(char::REPLACEMENT_CHARACTER, after, context, repertoire, out);
        }
        _ if repertoire.has(character) => out.push(character),
        _ => write_reference(character, out),
    }
}

fn write_reference(character: char, out: &mut String) {
    let _ = write!(out, "&#{};", u32::from(character));
}

/// A text node written as CDATA sections, piece by piece.
#[derive(Default)]
pub(super) struct Cdata {
    is_open: bool,
    /// How many `]` end the open section.
    brackets: usize,
}

impl Cdata {
    pub(super) fn write(&mut self, text: &str, repertoire: Repertoire, out: &mut String) {
        for character in text.chars() {
            let fits = character != '\r' && is_xml_character(character) && repertoire.has(character);
            if !fits || (character == '>' && self.brackets >= 2) {
                self.close(out);
            }
            if !fits {
                write_character(character, "", EscapeContext::Text, repertoire, out);
                continue;
            }
            if !std::mem::replace(&mut self.is_open, true) {
                out.push_str("<![CDATA[");
            }
            self.brackets = if character == ']' { self.brackets + 1 } else { 0 };
            out.push(character);
        }
    }

    #[inline]
    pub(super) fn close(&mut self, out: &mut String) {
        if self.is_open {
            *self = Cdata::default();
            out.push_str("]]>");
        }
    }
}

/// A comment's text, with a blank after each `-` that would make it ill-formed.
pub(super) fn write_comment(text: &str, out: &mut String) {
    out.push_str("<!--");
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        out.push(character);
        if character == '-' && matches!(characters.peek(), None | Some('-')) {
            out.push(' ');
        }
    }
    out.push_str("-->");
}
