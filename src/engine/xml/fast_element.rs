//! The fast path for reading an `XmlFile`.
//!
//! It knows the XML that programs and editors usually write, and gives up at anything else and at every fault. The
//! plain reader then starts again, and has the messages.

use ahash::AHashMap;
use memchr::{memchr, memchr2, memmem};

use super::element::XmlElement;
use crate::engine::tree::{Name, is_xml_character};

/// Deeper documents are left to the plain reader, which knows the limits.
pub(super) const DEEPEST: usize = 64;

/// Each attribute is compared with the earlier ones.
const MOST_ATTRIBUTES: usize = 64;

const DECLARATIONS: [&str; 3] = [
    r#"<?xml version="1.0" encoding="utf-8"?>"#,
    r#"<?xml version="1.0" encoding="UTF-8"?>"#,
    r#"<?xml version="1.0"?>"#,
];

/// The root element of `text`.
pub(super) fn read(text: &str) -> Option<XmlElement> {
    let is_rare = |byte: u8| byte < b' ' && byte != b'\n' && byte != b'\t';
    // Without an early exit, the compiler can test many bytes at once.
    let has_rare = text.bytes().fold(false, |found, byte| found | is_rare(byte));
    if has_rare || ["\u{FFFE}", "\u{FFFF}", "]]>"].iter().any(|illegal| text.contains(illegal)) {
        return None;
    }
    let start = DECLARATIONS.into_iter().find(|it| text.starts_with(it)).map_or(0, str::len);
    let mut reader =
        FastReader { text, at: start, names: AHashMap::new(), elements: Vec::new(), attributes: Vec::new() };
    reader.skip_spaces_and_comments()?;
    let root = reader.element(1)?;
    reader.skip_spaces_and_comments()?;
    reader.rest().is_empty().then_some(root)
}

struct FastReader<'a> {
    text: &'a str,
    at: usize,
    /// The interned local name for each name as typed.
    names: AHashMap<&'a str, &'static str>,
    /// The children of all open elements. Each element takes its own off when it ends.
    elements: Vec<XmlElement>,
    /// Those of the start tag at hand. They are gathered here so that the element's own list is no longer than needed.
    attributes: Vec<(&'static str, String)>,
}

impl<'a> FastReader<'a> {
    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    #[inline]
    fn skip<const N: usize>(&mut self, expected: &[u8; N]) -> bool {
        let is_there = self.rest().first_chunk() == Some(expected);
        self.at += if is_there { N } else { 0 };
        is_there
    }

    /// Whether there were any.
    #[inline]
    fn skip_spaces(&mut self) -> bool {
        let spaces = self.rest().iter().position(|&byte| byte > b' ').unwrap_or(self.rest().len());
        self.at += spaces;
        spaces > 0
    }

    fn skip_spaces_and_comments(&mut self) -> Option<()> {
        self.skip_spaces();
        while self.skip(b"<!--") {
            self.finish_comment()?;
            self.skip_spaces();
        }
        Some(())
    }

    fn finish_comment(&mut self) -> Option<()> {
        self.at += memmem::find(self.rest(), b"--")?;
        self.skip(b"-->").then_some(())
    }

    /// A name in ASCII without a prefix.
    #[inline]
    fn name(&mut self) -> Option<&'a str> {
        let is_part = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'-';
        let length = self.rest().iter().position(|&byte| !is_part(byte))?;
        self.rest()[0].is_ascii_alphabetic().then(|| self.take(length))
    }

    fn interned(&mut self, name: &'a str) -> &'static str {
        self.names
            .get(name)
            .copied()
            .unwrap_or_else(|| self.names.entry(name).or_insert(Name::new(name).local()))
    }

    fn element(&mut self, depth: usize) -> Option<XmlElement> {
        let start = self.at;
        let name = (depth <= DEEPEST && self.skip(b"<")).then(|| self.name())??;
        let (name, attributes) = (self.interned(name), self.attributes()?);
        let is_empty = self.skip(b"/");
        let span = self.skip(b">").then_some(start..self.at)?;
        let mut element = XmlElement { name, attributes, span, ..XmlElement::default() };
        if !is_empty {
            self.content(&mut element, depth)?;
            (self.name()? == name && self.skip(b">")).then_some(())?;
        }
        Some(element)
    }

    fn attributes(&mut self) -> Option<Vec<(&'static str, String)>> {
        let mut has_namespace = false;
        while self.skip_spaces() && !matches!(self.rest().first(), Some(b'/' | b'>')) {
            if self.rest().starts_with(b"xml:lang=") {
                self.at += "xml:".len();
            }
            let name = self.name().map(|name| self.interned(name))?;
            let quote = self.skip(b"=").then(|| self.rest().first().copied())??;
            self.at += matches!(quote, b'"' | b'\'').then_some(1)?;
            let is_plain = |&byte: &u8| byte != quote && byte != b'<' && byte >= b' ';
            let value = self.take(self.rest().iter().position(|byte| !is_plain(byte))?);
            self.skip(&[quote]).then_some(())?;
            if name == "xmlns" {
                // XML reserves some of the W3C's namespaces.
                let is_usual = !value.contains("w3.org") && !value.contains('&');
                (is_usual && !std::mem::replace(&mut has_namespace, true)).then_some(())?;
            } else if self.attributes.len() < MOST_ATTRIBUTES && self.attributes.iter().all(|it| it.0 != name)
            {
                self.attributes.push((name, unescaped(value)?));
            } else {
                return None;
            }
        }
        Some(self.attributes.drain(..).collect())
    }

    /// Reads what follows an `&`.
    fn reference(&mut self) -> Option<char> {
        let name = self.take(memchr(b';', self.rest())?);
        self.at += 1;
        referenced(name)
    }

    /// Reads up to the name in the end tag.
    fn content(&mut self, element: &mut XmlElement, depth: usize) -> Option<()> {
        let first_child = self.elements.len();
        loop {
            let text = self.take(memchr2(b'<', b'&', self.rest())?);
            let reference = if self.skip(b"&") { Some(self.reference()?) } else { None };
            let is_comment = reference.is_none() && self.skip(b"<!--");
            let is_end = reference.is_none() && !is_comment && self.skip(b"</");
            let is_child = !(reference.is_some() || is_comment || is_end);
            if !is_child && self.elements.len() == first_child {
                element.text.push_str(text);
                element.text.extend(reference);
            }
            if is_end {
                break;
            } else if is_comment {
                self.finish_comment()?;
            } else if is_child {
                let child = self.element(depth + 1)?;
                self.elements.push(child);
            }
        }
        if self.elements.len() > first_child {
            (element.children, element.text) = (self.elements.drain(first_child..).collect(), String::new());
        }
        Some(())
    }
}

fn unescaped(mut typed: &str) -> Option<String> {
    let mut text = String::with_capacity(typed.len());
    while let Some(at) = typed.bytes().position(|byte| byte == b'&') {
        let (reference, after) = typed[at + 1..].split_once(';')?;
        text.push_str(&typed[..at]);
        text.push(referenced(reference)?);
        typed = after;
    }
    text.push_str(typed);
    Some(text)
}

fn referenced(reference: &str) -> Option<char> {
    let (digits, radix) = match reference {
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "amp" => return Some('&'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        _ if let Some(digits) = reference.strip_prefix("#x") => (digits, 16),
        _ => (reference.strip_prefix('#')?, 10),
    };
    let number = u32::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    char::from_u32(number).filter(|&character| is_xml_character(character))
}

#[cfg(test)]
mod tests {
    use super::super::file::read_plainly;
    use super::*;
    use crate::limits::Limits;

    const SAMPLE: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<!-- é -->\n<a xmlns=\"urn:a\" b='1 &amp; \"2\"'>\n\t\
        <c xml:lang=\"de\" d-e=\"&#160;&#x2013;\" />x<f>g <!-- - -->&lt;h&gt; ü</f><i><!-- j --><k/></i><l></l>\n</a>\n";

    const INSERTS: [&str; 24] = [
        "<",
        ">",
        "&",
        "\"",
        "'",
        "/",
        " ",
        "\n",
        "\r",
        "\0",
        "-",
        "--",
        ":",
        "=",
        "]]>",
        "\u{FFFF}",
        "é",
        "1",
        "&#0;",
        " b='2'",
        " xmlns=''",
        "<m>",
        "<m/>",
        "<![CDATA[n]]>",
    ];

    #[test]
    fn the_fast_path_reads_only_what_the_plain_path_reads_alike() {
        let (mut random, mut read_fast) = (fastrand::Rng::with_seed(7), 0);
        for round in 0..20_000 {
            let mut text = SAMPLE.to_owned();
            for _ in 0..round % 3 {
                let start = text.floor_char_boundary(random.usize(..text.len()));
                let end = text.floor_char_boundary(start + random.usize(..3));
                text.replace_range(
                    start..end,
                    random.choice(INSERTS).filter(|_| random.bool()).unwrap_or(""),
                );
            }
            let Some(fast) = read(&text) else { continue };
            let plain = read_plainly("a.xml", &text, Limits::default()).ok();
            assert_eq!(format!("{:?}", Some(fast)), format!("{plain:?}"), "{text}");
            read_fast += usize::from(text != SAMPLE);
        }
        assert!(read_fast > 1000, "{read_fast}");
    }
}
