//! The small pieces of XML's grammar that documents and DTDs share.
//!
//! After a fault the cursor stands where the fault is; the caller knows the file, and adds the place.

use std::ops::Range;

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{is_name_start, is_qname_part, is_space, is_xml_character};

/// The ASCII characters that a name can hold.
const IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128 {
        table[byte] =
            matches!(byte as u8, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b':' | b'_' | b'-' | b'.');
        byte += 1;
    }
    table
};

pub(super) fn malformed(message: impl Into<String>) -> Diagnostic {
    Diagnostic::fatal(Code::XmlSyntax, message)
}

pub(super) enum XmlReference<'a> {
    Character(char),
    /// `&lt;`, `&gt;`, `&amp;`, `&apos;` or `&quot;`.
    Predefined(char),
    Entity(&'a str),
}

pub(super) struct XmlCursor<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl<'a> XmlCursor<'a> {
    pub(super) fn new(text: &'a str, at: usize) -> Self {
        XmlCursor { text, at }
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// What to underline for a fault here: a name, or else one character.
    pub(super) fn fault_span(&self) -> Range<usize> {
        let length = XmlCursor::new(self.text, self.at).name_characters().len();
        self.at..self.text.ceil_char_boundary(self.at + length.max(1))
    }

    #[inline]
    pub(super) fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted.as_bytes());
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    #[inline]
    pub(super) fn expect(&mut self, wanted: &str) -> Result<(), Diagnostic> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    #[cold]
    pub(super) fn expected(&self, wanted: &str) -> Diagnostic {
        malformed(match self.rest() {
            [] => format!("expected {wanted}, but the text ends"),
            _ => format!("expected {wanted}"),
        })
    }

    /// Skips white space, and says whether there was any.
    #[inline]
    pub(super) fn skip_space(&mut self) -> bool {
        let length = self.rest().iter().take_while(|&&byte| is_space(byte.into())).count();
        self.at += length;
        length > 0
    }

    #[inline]
    pub(super) fn name_characters(&mut self) -> &'a str {
        let start = self.at;
        self.at += self.rest().iter().take_while(|&&byte| IN_NAME[usize::from(byte)]).count();
        if self.rest().first().is_some_and(|byte| !byte.is_ascii()) {
            let rest = &self.text[self.at..];
            self.at += rest.find(|next: char| !is_qname_part(next)).unwrap_or(rest.len());
        }
        &self.text[start..self.at]
    }

    #[inline]
    pub(super) fn name(&mut self) -> Result<&'a str, Diagnostic> {
        let name = self.name_characters();
        if !name.starts_with(|first: char| is_name_start(first) || first == ':') {
            self.at -= name.len();
            return Err(self.expected("a name"));
        }
        Ok(name)
    }

    /// Reads a value in single or double quotes, and gives it without them.
    #[inline]
    pub(super) fn literal(&mut self) -> Result<&'a str, Diagnostic> {
        let [quote @ (b'"' | b'\''), rest @ ..] = self.rest() else {
            return Err(self.expected("a value in quotes"));
        };
        let length = memchr::memchr(*quote, rest).ok_or_else(|| malformed("this quote is never closed"))?;
        Ok(self.take_quoted(length))
    }

    /// Reads through `end`, and gives what came before it.
    pub(super) fn until(&mut self, end: &str, what: &str) -> Result<&'a str, Diagnostic> {
        let length = memchr::memmem::find(self.rest(), end.as_bytes())
            .ok_or_else(|| malformed(format!("this {what} is never closed with `{end}`")))?;
        let content = &self.text[self.at..self.at + length];
        self.at += length + end.len();
        Ok(content)
    }

    /// The rest of a comment, after `<!--`.
    pub(super) fn comment(&mut self) -> Result<&'a str, Diagnostic> {
        let start = self.at;
        let content = self.until("-->", "comment")?;
        if let Some(offset) = self.text[start..self.at - 2].find("--") {
            self.at = start + offset;
            return Err(malformed("a comment cannot hold `--`"));
        }
        Ok(content)
    }

    /// The target and data of a processing instruction, after `<?`.
    pub(super) fn instruction(&mut self) -> Result<(&'a str, &'a str), Diagnostic> {
        let target = self.name()?;
        if target.eq_ignore_ascii_case("xml") {
            self.at -= target.len();
            return Err(malformed(
                "the XML declaration must be the very first thing in the file, in lower case",
            ));
        }
        if !self.skip_space() && !self.rest().starts_with(b"?>") {
            return Err(self.expected("a space or `?>`"));
        }
        Ok((target, self.until("?>", "processing instruction")?))
    }

    /// Passes over the `<?xml …?>` that may open a file. The decoder has already used its encoding.
    pub(super) fn declaration(&mut self) -> Result<(), Diagnostic> {
        if !self
            .rest()
            .strip_prefix(b"<?xml")
            .and_then(<[u8]>::first)
            .is_some_and(|&byte| is_space(byte.into()))
        {
            return Ok(());
        }
        self.expect("<?xml")?;
        let length = XmlCursor::new(self.text, self.at).until("?>", "declaration")?.len();
        let mut inside = XmlCursor::new(&self.text[..self.at + length + "?>".len()], self.at);
        let outcome = inside.pseudo_attributes();
        self.at = inside.at;
        outcome
    }

    fn pseudo_attributes(&mut self) -> Result<(), Diagnostic> {
        self.skip_space();
        for key in ["version", "encoding", "standalone"] {
            if self.eat(key) {
                self.value()?;
                self.skip_space();
            }
        }
        self.expect("?>")
    }

    /// Reads `= "value"`, and gives the value as typed.
    #[inline]
    pub(super) fn value(&mut self) -> Result<&'a str, Diagnostic> {
        self.skip_space();
        self.expect("=")?;
        self.skip_space();
        let [quote @ (b'"' | b'\''), rest @ ..] = self.rest() else { return self.literal() };
        match memchr::memchr2(*quote, b'<', rest) {
            Some(length) if rest[length] == *quote => Ok(self.take_quoted(length)),
            _ => Err(malformed("this quote is not closed before the next `<`")
                .with_hint("in a value, write a less-than sign as `&lt;`")),
        }
    }

    #[inline]
    fn take_quoted(&mut self, length: usize) -> &'a str {
        self.at += length + 2;
        &self.text[self.at - length - 1..self.at - 1]
    }

    /// Reads a reference, from its `&` through its `;`.
    pub(super) fn reference(&mut self) -> Result<XmlReference<'a>, Diagnostic> {
        let mut ahead = XmlCursor::new(self.text, self.at + 1);
        let numeric = ahead.eat("#");
        let name = ahead.name_characters();
        if name.is_empty() || !ahead.eat(";") {
            return Err(malformed("this `&` starts no reference").with_hint("write an ampersand as `&amp;`"));
        }
        let reference = match name {
            _ if numeric => XmlReference::Character(numbered_character(name)?),
            "lt" => XmlReference::Predefined('<'),
            "gt" => XmlReference::Predefined('>'),
            "amp" => XmlReference::Predefined('&'),
            "apos" => XmlReference::Predefined('\''),
            "quot" => XmlReference::Predefined('"'),
            _ => XmlReference::Entity(name),
        };
        self.at = ahead.at;
        Ok(reference)
    }
}

fn numbered_character(number: &str) -> Result<char, Diagnostic> {
    let code = number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
    let character = code.ok().and_then(char::from_u32).filter(|&character| is_xml_character(character));
    character.ok_or_else(|| {
        Diagnostic::fatal(Code::XmlCharacter, format!("`&#{number};` is no character that XML allows"))
    })
}
