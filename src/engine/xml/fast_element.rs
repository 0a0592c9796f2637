//! The fast path for reading an `XmlFile`. It gives up at every fault, and at any prefix but that of `xml:lang` and
//! one for elements that the root declares.

use ahash::AHashMap;
use smallvec::SmallVec;

use super::element::XmlElement;
use super::fast_tokens::{FastAttribute, FastTokens};
use crate::engine::tree::{Name, is_ncname, split_prefix};
use crate::tex::ByteSet;

/// The control characters other than the tab and the line feed.
const RARE_CONTROLS: ByteSet = ByteSet::new(b"", &[0..=0x08, 0x0B..=0x1F]);

/// Deeper documents are left to the plain reader, which knows the limits.
pub(super) const DEEPEST: usize = 64;

/// Each attribute is compared with the earlier ones.
const MOST_ATTRIBUTES: usize = 64;

/// A start tag's attributes are gathered here, so that the element's own list is no longer than needed.
type Attributes = SmallVec<[(&'static str, String); 8]>;

const DECLARATIONS: [&str; 3] = [
    r#"<?xml version="1.0" encoding="utf-8"?>"#,
    r#"<?xml version="1.0" encoding="UTF-8"?>"#,
    r#"<?xml version="1.0"?>"#,
];

/// The root element of `text`.
pub(super) fn read(text: &str) -> Option<XmlElement> {
    if RARE_CONTROLS.occurs_in(text)
        || ["\u{FFFE}", "\u{FFFF}", "]]>"].iter().any(|illegal| text.contains(illegal))
    {
        return None;
    }
    let start = DECLARATIONS.into_iter().find(|it| text.starts_with(it)).map_or(0, str::len);
    let mut reader = FastReader {
        tokens: FastTokens::new(text, start),
        names: Names::default(),
        prefix: None,
        elements: Vec::new(),
    };
    reader.skip_spaces_and_comments(text)?;
    let root = reader.element(1)?;
    reader.skip_spaces_and_comments(text)?;
    reader.tokens.is_at_end().then_some(root)
}

/// The interned local name for each name as typed.
#[derive(Default)]
struct Names<'a>(AHashMap<&'a str, &'static str>);

impl<'a> Names<'a> {
    fn interned(&mut self, name: &'a str) -> Option<&'static str> {
        if let Some(&known) = self.0.get(name) {
            return Some(known);
        }
        is_ncname(name).then(|| *self.0.entry(name).or_insert(Name::new(name).local()))
    }
}

struct FastReader<'a> {
    tokens: FastTokens<'a>,
    names: Names<'a>,
    /// The prefix that the root declares.
    prefix: Option<&'a str>,
    /// The children of all open elements. Each element takes its own off when it ends.
    elements: Vec<XmlElement>,
}

impl FastReader<'_> {
    /// Outside the root, not even a space may be written as a reference.
    fn skip_spaces_and_comments(&mut self, file: &str) -> Option<()> {
        let start = self.tokens.at;
        let is_blank = self.tokens.text()?.trim_ascii().is_empty();
        (is_blank && !file[start..self.tokens.at].contains("&#")).then_some(())
    }

    fn element(&mut self, depth: usize) -> Option<XmlElement> {
        let (start, mut attributes, mut has_namespace) = (self.tokens.at, Attributes::new(), false);
        let (qualified, is_empty) = self.tokens.start_tag(|FastAttribute { name, value, .. }| {
            // XML reserves some prefixes, and some of the W3C's namespaces.
            let is_usual_namespace = || !value.is_empty() && !value.contains("w3.org");
            if name == "xmlns" {
                return (is_usual_namespace() && !std::mem::replace(&mut has_namespace, true)).then_some(());
            } else if let Some(prefix) = name.strip_prefix("xmlns:") {
                let is_usual =
                    depth == 1 && is_ncname(prefix) && !prefix.starts_with("xml") && is_usual_namespace();
                return (is_usual && self.prefix.replace(prefix).is_none()).then_some(());
            }
            let name = self.names.interned(if name == "xml:lang" { "lang" } else { name })?;
            let is_new = attributes.len() < MOST_ATTRIBUTES && attributes.iter().all(|it| it.0 != name);
            is_new.then(|| attributes.push((name, value.into_owned())))
        })?;
        let (prefix, local) = split_prefix(qualified);
        if depth > DEEPEST || prefix.is_some() && prefix != self.prefix {
            return None;
        }
        let (name, span) = (self.names.interned(local)?, start..self.tokens.at);
        let attributes = attributes.drain(..).collect();
        let mut element = XmlElement { name, attributes, span, ..XmlElement::default() };
        if !is_empty {
            self.content(&mut element, depth)?;
            self.tokens.end_tag(qualified)?;
        }
        Some(element)
    }

    fn content(&mut self, element: &mut XmlElement, depth: usize) -> Option<()> {
        let (first_child, text) = (self.elements.len(), self.tokens.text()?);
        if self.tokens.is_at_end_tag() {
            element.text = text.into_owned();
            return Some(());
        }
        while !self.tokens.is_at_end_tag() {
            let child = self.element(depth + 1)?;
            self.elements.push(child);
            self.tokens.text()?;
        }
        element.children = self.elements.drain(first_child..).collect();
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::file::read_plainly;
    use super::*;
    use crate::limits::Limits;

    const SAMPLE: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<!-- é -->\n<a xmlns=\"urn:a\" xmlns:p='urn:p' b='1 &amp; \"2\"'>\n\t\
        <c xml:lang=\"de\" d-e=\"&#160;&#x2013;\" />x<f>g <!-- - -->&lt;h&gt; ü</f><i><!-- j --><k/></i><p:l m_n=''></p:l>\n</a>\n";

    const INSERTS: [&str; 27] = [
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
        " xmlns:p=''",
        " xmlns:q='urn:q'",
        "p:",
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
            let Some(fast) = read(&text) else {
                assert_ne!(text, SAMPLE);
                continue;
            };
            let plain = read_plainly("a.xml", &text, Limits::default()).ok();
            assert_eq!(format!("{:?}", Some(fast)), format!("{plain:?}"), "{text}");
            read_fast += usize::from(text != SAMPLE);
        }
        assert!(read_fast > 1000, "{read_fast}");
    }
}
