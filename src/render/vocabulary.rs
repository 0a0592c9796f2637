//! The neutral elements that styles build. docs/styles.md describes each.

use crate::engine::tree::Name;
use crate::lang::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Element {
    Bibliography,
    Preamble,
    Item,
    Label(LabelPart),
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

impl Element {
    /// Its mark, before any attribute is known.
    pub(super) fn mark(self, language: Language) -> Option<Mark> {
        Some(match self {
            Element::Bibliography => Mark::Bibliography { heading: String::new() },
            Element::Preamble => Mark::Preamble,
            Element::Item => Mark::Item { key: String::new(), language },
            Element::Label(part) => Mark::Label(part),
            Element::AsIs => Mark::AsIs,
            Element::Font(font) => Mark::Font(font),
            Element::Link => Mark::Link(String::new()),
            Element::Verbatim => Mark::Verbatim,
            Element::Cite => Mark::Cite { textual: false },
            Element::Suffix => Mark::Suffix,
            Element::Trace => Mark::Trace(String::new()),
            _ => return None,
        })
    }
}

/// An item has a `Whole` label, or the other three parts in their order, or no label and then a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LabelPart {
    Whole,
    Names,
    Year,
    AllNames,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Font {
    Emphasis,
    Bold,
    SmallCaps,
    Typewriter,
    Superscript,
    Subscript,
}

impl Font {
    pub(super) const COMMANDS: [(Font, &str); 6] = [
        (Font::Emphasis, "emph"),
        (Font::Bold, "textbf"),
        (Font::SmallCaps, "textsc"),
        (Font::Typewriter, "texttt"),
        (Font::Superscript, "textsuperscript"),
        (Font::Subscript, "textsubscript"),
    ];

    /// LaTeX's name for it.
    pub(super) fn command(self) -> &'static str {
        Font::COMMANDS[self as usize].1
    }
}

const ELEMENTS: &[(&str, Element)] = &[
    ("bibliography", Element::Bibliography),
    ("preamble", Element::Preamble),
    ("item", Element::Item),
    ("label", Element::Label(LabelPart::Whole)),
    ("label-names", Element::Label(LabelPart::Names)),
    ("label-year", Element::Label(LabelPart::Year)),
    ("label-all-names", Element::Label(LabelPart::AllNames)),
    ("block", Element::Block),
    ("period", Element::Period),
    ("comma", Element::Comma),
    ("separator", Element::Separator),
    ("space", Element::Space),
    ("tie", Element::Tie),
    ("capital", Element::Capital),
    ("sentence-case", Element::SentenceCase),
    ("lower-case", Element::LowerCase),
    ("asitis", Element::AsIs),
    ("emphasis", Element::Font(Font::Emphasis)),
    ("bold", Element::Font(Font::Bold)),
    ("small-caps", Element::Font(Font::SmallCaps)),
    ("typewriter", Element::Font(Font::Typewriter)),
    ("superscript", Element::Font(Font::Superscript)),
    ("subscript", Element::Font(Font::Subscript)),
    ("quotation", Element::Quotation),
    ("foreign", Element::Foreign),
    ("link", Element::Link),
    ("verbatim", Element::Verbatim),
    ("cite", Element::Cite),
    ("suffix", Element::Suffix),
    ("trace", Element::Trace),
];

/// The names of them all.
pub(crate) fn neutral_elements() -> impl Iterator<Item = &'static str> {
    ELEMENTS.iter().map(|&(name, _)| name)
}

/// Tells elements by their names, looking each name up once.
#[derive(Default)]
pub(super) struct Vocabulary(Vec<Option<Element>>);

impl Vocabulary {
    pub(super) fn element(&mut self, name: Name) -> Element {
        if self.0.len() <= name.id() {
            self.0.resize(name.id() + 1, None);
        }
        *self.0[name.id()].get_or_insert_with(|| {
            let name = name.spelling();
            let known = ELEMENTS.iter().find(|(local, _)| **local == *name.local && name.uri.is_empty());
            known.map_or(Element::Unknown, |&(_, element)| element)
        })
    }
}

/// What is left of an element for a renderer, once punctuation and case are settled.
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
