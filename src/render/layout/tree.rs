//! One `layout` element with all that is in it, in buffers that are used again for the next.

use std::ops::Range;

use crate::engine::tree::{Name, NameMap, Sink};
use crate::tex::Font;

/// Declares an enum of names, with the table that spells them.
macro_rules! names {
    ($(#[$doc:meta])* $enum:ident, $table:ident: $($variant:ident $name:literal)* ; $($other:tt)*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum $enum { $($variant,)* $($other)* }

        pub(super) const $table: &[(&str, $enum)] = &[$(($name, $enum::$variant)),*];
    };
}

names! {
    /// The elements of a layout. docs/reference/csl.md describes each.
    Tag, TAGS:
    Layout "layout" Group "group" Text "text" Variable "variable" Only "only" Tex "tex"
    Names "names" Role "role" Substitute "substitute" NameList "name-list" NamePart "name-part" EtAl "et-al"
    Person "person" Given "given" Family "family" Particle "particle" DroppingParticle "dropping-particle"
    NameSuffix "name-suffix" Organization "organization" Others "others"
    Date "date" DatePoint "date-point" DatePart "date-part"
    YearSuffix "year-suffix" CitationNumber "citation-number"
    Quotation "quotation" SentenceCase "sentence-case" AsIs "asitis" Link "link" Verbatim "verbatim"
    Cite "cite" Foreign "foreign";
    Font(Font),
    /// A text node.
    Characters,
    /// Any other element is passed on around its content.
    Other,
}

names! {
    /// The attributes that mean something in a layout.
    Key, KEYS:
    Prefix "prefix" Suffix "suffix" Delimiter "delimiter" Display "display" Quotes "quotes"
    StripPeriods "strip-periods" TextCase "text-case" FontStyle "font-style" FontVariant "font-variant"
    FontWeight "font-weight" TextDecoration "text-decoration" VerticalAlign "vertical-align"
    Name "name" Variable "variable" Value "value" Term "term" When "when" Unless "unless" Href "href"
    RangeDelimiter "range-delimiter" Abbreviation "abbr" Comma "comma" Order "order" Id "id"
    Match "match" Label "label" HangingIndent "hanging-indent" EntrySpacing "entry-spacing"
    And "and" Form "form" Initialize "initialize" InitializeWith "initialize-with"
    InitializeWithHyphen "initialize-with-hyphen" NameAsSortOrder "name-as-sort-order"
    SortSeparator "sort-separator" DelimiterPrecedesLast "delimiter-precedes-last"
    DelimiterPrecedesEtAl "delimiter-precedes-et-al" EtAlMin "et-al-min" EtAlUseFirst "et-al-use-first"
    EtAlUseLast "et-al-use-last" EtAlSubsequentMin "et-al-subsequent-min"
    EtAlSubsequentUseFirst "et-al-subsequent-use-first" NameForm "name-form" NameDelimiter "name-delimiter"
    NamesDelimiter "names-delimiter" NamesMin "names-min" NamesUseFirst "names-use-first"
    NamesUseLast "names-use-last" DemoteParticle "demote-non-dropping-particle"
    AndTerm "and-term" EtAlTerm "et-al-term" AndOthersTerm "and-others-term" QuoteMarks "quote-marks"
    PunctuationInQuote "punctuation-in-quote" Language "language"
    Number "number" YearSuffix "year-suffix" SuffixFollowsYear "suffix-follows-year" MoreNames "more-names"
    GivenNames "given-names" Ambiguous "ambiguous" SecondFieldAlign "second-field-align"
    RepeatedNames "subsequent-author-substitute" RepeatedNamesRule "subsequent-author-substitute-rule";
    Other,
}

const FONTS: [(&str, Font); 6] = [
    ("emphasis", Font::Emphasis),
    ("bold", Font::Bold),
    ("small-caps", Font::SmallCaps),
    ("typewriter", Font::Typewriter),
    ("superscript", Font::Superscript),
    ("subscript", Font::Subscript),
];

/// The neutral element that sets `font`.
pub(super) fn font_element(font: Font) -> &'static str {
    FONTS.iter().find(|row| row.1 == font).map_or("", |row| row.0)
}

impl Tag {
    fn of(name: &str) -> Tag {
        let own = TAGS.iter().find(|row| row.0 == name).map(|row| row.1);
        own.or_else(|| FONTS.iter().find(|row| row.0 == name).map(|row| Tag::Font(row.1)))
            .unwrap_or(Tag::Other)
    }

    fn stands_for_variable(self) -> bool {
        matches!(self, Tag::Variable | Tag::Names | Tag::Date)
    }

    fn means_nothing_when_empty(self) -> bool {
        self.stands_for_variable()
            || matches!(
                self,
                Tag::Group | Tag::Text | Tag::Substitute | Tag::Only | Tag::Font(_) | Tag::Quotation
            )
            || matches!(self, Tag::Foreign | Tag::DatePart | Tag::SentenceCase)
    }
}

/// A set of keys. It is packed so that it does not pad the node that holds it.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(8))]
pub(super) struct Keys(u128);

const _: () = assert!((Key::Other as u32) < u128::BITS);

impl Keys {
    pub(super) const fn of(keys: &[Key]) -> Keys {
        match keys {
            [] => Keys(0),
            [first, rest @ ..] => Keys(1 << *first as u32 | Keys::of(rest).0),
        }
    }

    fn insert(&mut self, key: Key) {
        self.0 |= 1 << key as u32;
    }

    #[inline]
    fn contains(self, key: Key) -> bool {
        self.0 >> key as u32 & 1 == 1
    }
}

/// What `name` means. It is looked up only if `known` lacks it.
#[inline]
fn meaning<T: Copy>(known: &mut NameMap<T>, name: Name, look_up: fn(&str) -> T) -> T {
    #[cold]
    fn learn<T: Copy>(known: &mut NameMap<T>, name: Name, look_up: fn(&str) -> T) -> T {
        *known.get_or_insert_with(name, || look_up(&name.spelling().local))
    }
    known.get(name).copied().unwrap_or_else(|| learn(known, name, look_up))
}

struct Stored {
    tag: Tag,
    name: Option<Name>,
    /// Whether an empty variable was dropped from it.
    lacks_variable: bool,
    /// The index of the first node that is not inside it.
    end: u32,
    attributes: Stretch,
    /// The keys of its attributes. Most that are asked for are not there.
    keys: Keys,
    /// A text node's text. For an element, it starts where the element's texts start.
    text: Stretch,
}

/// A range in half the space, since the citations of a whole list are kept at once.
#[derive(Clone, Copy)]
struct Stretch {
    start: u32,
    end: u32,
}

impl Stretch {
    #[inline]
    fn new(start: usize, end: usize) -> Self {
        Stretch { start: start as u32, end: end as u32 }
    }

    #[inline]
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The nodes in document order. Elements that came to nothing are dropped as they end.
#[derive(Default)]
pub(crate) struct LayoutTree {
    nodes: Vec<Stored>,
    attributes: Vec<(Key, Name, Stretch)>,
    texts: String,
    open: Vec<usize>,
    /// Whether the last node is text that more text may join.
    in_text: bool,
    tags: NameMap<Tag>,
    keys: NameMap<Key>,
}

impl LayoutTree {
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.attributes.clear();
        self.texts.clear();
        self.open.clear();
        self.in_text = false;
    }

    /// Whether an element has started and not ended.
    pub(super) fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn is_layout(&mut self, name: Name) -> bool {
        meaning(&mut self.tags, name, Tag::of) == Tag::Layout
    }

    /// The outermost elements.
    pub(super) fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.siblings(0..self.nodes.len()).filter(|node| node.tag() != Tag::Characters)
    }

    pub(super) fn node(&self, index: usize) -> Node<'_> {
        Node { tree: self, index }
    }

    fn siblings(
        &self,
        Range { start: mut index, end }: Range<usize>,
    ) -> impl Iterator<Item = Node<'_>> + Clone {
        std::iter::from_fn(move || {
            let node = (index < end).then(|| self.node(index))?;
            index = self.nodes[index].end as usize;
            Some(node)
        })
    }

    fn push(&mut self, tag: Tag, name: Option<Name>) {
        let (attribute, text, end) = (self.attributes.len(), self.texts.len(), self.nodes.len() as u32 + 1);
        let (attributes, text) = (Stretch::new(attribute, attribute), Stretch::new(text, text));
        self.nodes.push(Stored {
            tag,
            name,
            lacks_variable: false,
            end,
            attributes,
            keys: Keys::default(),
            text,
        });
    }
}

/// As in a tree, text is cut off at 4 GiB.
#[inline]
fn store(texts: &mut String, text: &str) {
    texts.push_str(&text[..text.floor_char_boundary(u32::MAX as usize - texts.len())]);
}

impl Sink for LayoutTree {
    fn start_element(&mut self, name: Name) {
        let tag = meaning(&mut self.tags, name, Tag::of);
        self.in_text = false;
        self.open.push(self.nodes.len());
        self.push(tag, Some(name));
    }

    fn attribute(&mut self, name: Name, value: &str) {
        let Some(element) = self.nodes.last_mut() else { return };
        let key = meaning(&mut self.keys, name, |name| {
            KEYS.iter().find(|row| row.0 == name).map_or(Key::Other, |row| row.1)
        });
        let start = self.texts.len();
        store(&mut self.texts, value);
        self.attributes.push((key, name, Stretch::new(start, self.texts.len())));
        element.attributes.end = self.attributes.len() as u32;
        element.keys.insert(key);
    }

    fn text(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        if !std::mem::replace(&mut self.in_text, true) {
            self.push(Tag::Characters, None);
        }
        store(&mut self.texts, text);
        if let Some(node) = self.nodes.last_mut() {
            node.text.end = self.texts.len() as u32;
        }
    }

    fn end_element(&mut self) {
        let (Some(index), end) = (self.open.pop(), self.nodes.len()) else { return };
        self.in_text = false;
        let element = &mut self.nodes[index];
        element.end = end as u32;
        if end == index + 1
            && element.tag.means_nothing_when_empty()
            && let Some(&parent) = self.open.last()
        {
            let lacks_variable = element.lacks_variable || element.tag.stands_for_variable();
            self.attributes.truncate(element.attributes.start as usize);
            self.texts.truncate(element.text.start as usize);
            self.nodes.pop();
            self.nodes[parent].lacks_variable |= lacks_variable;
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node<'t> {
    tree: &'t LayoutTree,
    pub(super) index: usize,
}

impl<'t> Node<'t> {
    #[inline]
    fn stored(self) -> &'t Stored {
        &self.tree.nodes[self.index]
    }

    /// The index of the first node that is not inside it.
    #[inline]
    fn end(self) -> usize {
        self.stored().end as usize
    }

    #[inline]
    pub(super) fn tag(self) -> Tag {
        self.stored().tag
    }

    /// None for a text node.
    pub(super) fn name(self) -> Option<Name> {
        self.stored().name
    }

    #[inline]
    pub(super) fn lacks_variable(self) -> bool {
        self.stored().lacks_variable
    }

    pub(super) fn attributes(self) -> impl DoubleEndedIterator<Item = (Key, Name, &'t str)> {
        let own = &self.tree.attributes[self.stored().attributes.range()];
        own.iter().map(|(key, name, value)| (*key, *name, &self.tree.texts[value.range()]))
    }

    #[inline]
    pub(super) fn has_any(self, keys: Keys) -> bool {
        self.stored().keys.0 & keys.0 != 0
    }

    #[inline]
    pub(super) fn get(self, key: Key) -> Option<&'t str> {
        if self.stored().keys.contains(key) { self.value(key) } else { None }
    }

    fn value(self, key: Key) -> Option<&'t str> {
        let own = &self.tree.attributes[self.stored().attributes.range()];
        own.iter()
            .rfind(|attribute| attribute.0 == key)
            .map(|attribute| &self.tree.texts[attribute.2.range()])
    }

    #[inline]
    pub(super) fn is_set(self, key: Key) -> bool {
        self.get(key) == Some("true")
    }

    pub(super) fn children(self) -> impl Iterator<Item = Node<'t>> + Clone {
        self.tree.siblings(self.index + 1..self.end())
    }

    pub(super) fn child(self, tag: Tag) -> Option<Node<'t>> {
        self.children().find(|child| child.tag() == tag)
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.end() == self.index + 1
    }

    /// A text node's text.
    pub(super) fn characters(self) -> &'t str {
        &self.tree.texts[self.stored().text.range()]
    }

    /// Whether an element of this kind is anywhere inside it.
    pub(super) fn holds(self, tag: Tag) -> bool {
        self.tree.nodes[self.index + 1..self.end()].iter().any(|node| node.tag == tag)
    }

    /// The texts inside it, in order.
    pub(super) fn texts(self) -> impl DoubleEndedIterator<Item = &'t str> {
        let inside = (self.index..self.end()).map(move |index| self.tree.node(index));
        inside.filter(|node| node.tag() == Tag::Characters).map(Node::characters)
    }
}
