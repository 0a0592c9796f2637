//! The neutral elements that styles build. docs/reference/elements.md describes each.

use super::layout::layout_elements;
use crate::diagnostic::{Code, Diagnostic, nearest};
use crate::engine::is_nbst_element;
use crate::engine::tree::{Name, NameMap};
use crate::lang::Language;
use crate::tex::Font;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NeutralElement {
    Bibliography,
    Preamble,
    Item,
    Label(LabelPart),
    Marker,
    Heading,
    Phrase,
    Block,
    Period,
    Comma,
    Separator,
    Space,
    Tie,
    Capital,
    SentenceCase,
    LowerCase,
    AsIs,
    Font(Font),
    Quotation,
    Foreign,
    Link,
    Verbatim,
    Cite,
    Suffix,
    Trace,
    /// Any other element stands for its content.
    Unknown,
}

impl NeutralElement {
    /// The mark that the element makes, before its attributes are known. Punctuation and case make none.
    #[inline]
    pub(super) fn mark(self, language: Language) -> Option<Mark> {
        Some(match self {
            NeutralElement::Bibliography => Mark::Bibliography,
            NeutralElement::Preamble => Mark::Preamble,
            NeutralElement::Item => Mark::Item { language },
            NeutralElement::Label(part) => Mark::Label(part),
            NeutralElement::Marker => Mark::Marker,
            NeutralElement::Heading => Mark::Heading,
            NeutralElement::AsIs => Mark::AsIs,
            NeutralElement::Font(font) => Mark::Font(font),
            NeutralElement::Link => Mark::Link,
            NeutralElement::Verbatim => Mark::Verbatim,
            NeutralElement::Cite => Mark::Cite { textual: false },
            NeutralElement::Suffix => Mark::Suffix,
            NeutralElement::Trace => Mark::Trace,
            _ => return None,
        })
    }
}

/// An item has a `Whole` label, or the three parts of a natbib label. One with neither is numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LabelPart {
    Whole,
    Names,
    Year,
    AllNames,
}

const ELEMENTS: &[(&str, NeutralElement)] = &[
    ("bibliography", NeutralElement::Bibliography),
    ("preamble", NeutralElement::Preamble),
    ("item", NeutralElement::Item),
    ("label", NeutralElement::Label(LabelPart::Whole)),
    ("label-names", NeutralElement::Label(LabelPart::Names)),
    ("label-year", NeutralElement::Label(LabelPart::Year)),
    ("label-all-names", NeutralElement::Label(LabelPart::AllNames)),
    ("marker", NeutralElement::Marker),
    ("heading", NeutralElement::Heading),
    ("phrase", NeutralElement::Phrase),
    ("block", NeutralElement::Block),
    ("period", NeutralElement::Period),
    ("comma", NeutralElement::Comma),
    ("separator", NeutralElement::Separator),
    ("space", NeutralElement::Space),
    ("tie", NeutralElement::Tie),
    ("capital", NeutralElement::Capital),
    ("sentence-case", NeutralElement::SentenceCase),
    ("lower-case", NeutralElement::LowerCase),
    ("asitis", NeutralElement::AsIs),
    ("emphasis", NeutralElement::Font(Font::Emphasis)),
    ("bold", NeutralElement::Font(Font::Bold)),
    ("small-caps", NeutralElement::Font(Font::SmallCaps)),
    ("typewriter", NeutralElement::Font(Font::Typewriter)),
    ("superscript", NeutralElement::Font(Font::Superscript)),
    ("subscript", NeutralElement::Font(Font::Subscript)),
    ("quotation", NeutralElement::Quotation),
    ("foreign", NeutralElement::Foreign),
    ("link", NeutralElement::Link),
    ("verbatim", NeutralElement::Verbatim),
    ("cite", NeutralElement::Cite),
    ("suffix", NeutralElement::Suffix),
    ("trace", NeutralElement::Trace),
];

/// The attributes of the neutral element `name`. `None` if there is no such element outside a layout.
pub(crate) fn neutral_attributes(name: &str) -> Option<&'static [&'static str]> {
    Some(match ELEMENTS.iter().find(|row| row.0 == name)?.1 {
        NeutralElement::Bibliography => &["heading", "quotes"],
        NeutralElement::Item => &["key", "language", "quotes"],
        NeutralElement::Block => &["end"],
        NeutralElement::Separator => &["text"],
        NeutralElement::Foreign => &["language"],
        NeutralElement::Link => &["href"],
        NeutralElement::Cite => &["form"],
        NeutralElement::Trace => &["rule"],
        _ => &[],
    })
}

/// The warning about an element of a result that no writer knows. It has no place yet.
pub(crate) fn unknown_element(code: Code, name: &str) -> Diagnostic {
    let known = || ELEMENTS.iter().map(|row| row.0);
    let longer = known().find(|known| name.len() > 1 && known.starts_with(name));
    let hint = match nearest(name, known()).or(longer) {
        _ if is_nbst_element(name) => format!("did you mean `nbst:{name}`?"),
        _ if name != "layout" && layout_elements().any(|it| it == name) => {
            "it has a meaning only in a `layout`".to_owned()
        }
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("they know {}", known().collect::<Vec<_>>().join(", ")),
    };
    Diagnostic::warning(code, format!("no writer knows `{name}`, so only its content is written"))
        .with_hint(hint)
}

/// Finds the element for a name, and remembers the answer.
#[derive(Default)]
pub(super) struct ElementCache {
    by_name: NameMap<NeutralElement>,
    /// The names without a namespace that stood for no element.
    pub(super) unknown: Vec<String>,
}

impl ElementCache {
    #[inline]
    pub(super) fn element(&mut self, name: Name) -> NeutralElement {
        self.by_name.get(name).copied().unwrap_or_else(|| self.look_up(name))
    }

    #[cold]
    fn look_up(&mut self, name: Name) -> NeutralElement {
        let spelling = name.spelling();
        let known = ELEMENTS.iter().find(|(local, _)| **local == *spelling.local && spelling.uri.is_empty());
        self.unknown.extend((known.is_none() && spelling.uri.is_empty()).then(|| spelling.local.to_string()));
        *self
            .by_name
            .get_or_insert_with(name, || known.map_or(NeutralElement::Unknown, |&(_, element)| element))
    }
}

/// An element as a renderer sees it. Some come with a value, which is the text of an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// Its value is its heading.
    Bibliography,
    Preamble,
    /// Its value is its key.
    Item {
        language: Language,
    },
    Label(LabelPart),
    /// What a list shows before an entry, in place of its label in brackets. It may be empty.
    Marker,
    /// A line that stands over the items after it.
    Heading,
    AsIs,
    Font(Font),
    Foreign(Language),
    /// Its value is its address.
    Link,
    /// A link whose text is its address.
    Url,
    Verbatim,
    /// Its text is a key. A `textual` one reads as part of the sentence: "Knuth (1973)".
    Cite {
        textual: bool,
    },
    /// The letter that tells two works of one year apart.
    Suffix,
    /// Its value is the place of a style's rule.
    Trace,
}
