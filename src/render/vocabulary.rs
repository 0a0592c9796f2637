//! The neutral elements that styles build. docs/styles.md describes each.

use crate::engine::tree::Name;
use crate::lang::Language;
use crate::tex::Font;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NeutralElement {
    Bibliography,
    Preamble,
    Item,
    Label(LabelPart),
    Marker,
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
    pub(super) fn mark(self, language: Language) -> Option<Mark> {
        Some(match self {
            NeutralElement::Bibliography => Mark::Bibliography { heading: String::new() },
            NeutralElement::Preamble => Mark::Preamble,
            NeutralElement::Item => Mark::Item { key: String::new(), language },
            NeutralElement::Label(part) => Mark::Label(part),
            NeutralElement::Marker => Mark::Marker,
            NeutralElement::AsIs => Mark::AsIs,
            NeutralElement::Font(font) => Mark::Font(font),
            NeutralElement::Link => Mark::Link(String::new()),
            NeutralElement::Verbatim => Mark::Verbatim,
            NeutralElement::Cite => Mark::Cite { textual: false },
            NeutralElement::Suffix => Mark::Suffix,
            NeutralElement::Trace => Mark::Trace(String::new()),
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

/// The names of all the neutral elements.
pub(crate) fn neutral_elements() -> impl Iterator<Item = &'static str> {
    ELEMENTS.iter().map(|&(name, _)| name).chain(super::layout::layout_elements())
}

/// Finds the element for a name, and remembers the answer under the name's number.
#[derive(Default)]
pub(super) struct ElementCache(Vec<Option<NeutralElement>>);

impl ElementCache {
    pub(super) fn element(&mut self, name: Name) -> NeutralElement {
        if self.0.len() <= name.id() {
            self.0.resize(name.id() + 1, None);
        }
        *self.0[name.id()].get_or_insert_with(|| {
            let name = name.spelling();
            let known = ELEMENTS.iter().find(|(local, _)| **local == *name.local && name.uri.is_empty());
            known.map_or(NeutralElement::Unknown, |&(_, element)| element)
        })
    }
}

/// An element as a renderer sees it, with its attributes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Bibliography {
        heading: String,
    },
    Preamble,
    Item {
        key: String,
        language: Language,
    },
    Label(LabelPart),
    /// What a list shows before an entry, in place of its label in brackets. It may be empty.
    Marker,
    AsIs,
    Font(Font),
    Foreign(Language),
    Link(String),
    /// A link whose text is its address.
    Url,
    Verbatim,
    /// Its text is a key. A `textual` one reads as part of the sentence: "Knuth (1973)".
    Cite {
        textual: bool,
    },
    /// The letter that tells two works of one year apart.
    Suffix,
    Trace(String),
}
