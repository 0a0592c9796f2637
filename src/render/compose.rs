//! Turns neutral elements into finished text: it writes a separator only between two pieces of text, ends
//! each block with one period, applies case, and drops markup that has no text in it.

use std::mem;

use super::casing::Lowering;
use super::format::{Format, RenderSettings};
use super::latex::LatexRenderer;
use super::punctuation::{self, InnerQuotes, quotation_marks};
use super::readable::ReadableRenderer;
use super::renderer::Renderer;
use super::vocabulary::{ElementCache, Mark, NeutralElement};
use super::writing::Writing;
use crate::engine::tree::{Name, Sink};
use crate::lang::{self, Language};

/// Outer and inner quotation marks, for a bibliography or item that gives none.
const ENGLISH_QUOTES: &str = "“…” ‘…’";

/// The separator that waits for the next text. Of several in a row the strongest is kept, and the first if
/// they are equal. They are listed from the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Space,
    /// A space that does not break next to a short word.
    Tie,
    Separator,
    Comma,
    Period,
    Block,
}

/// Whether the attributes of the last element may still come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StartTag {
    Ended,
    Open,
    /// That of an item or a bibliography, which is opened in the renderer without waiting for text.
    OpenAtEnd,
}

/// What an element hands down to those inside it.
#[derive(Clone, Copy)]
struct Inherited {
    language: Language,
    /// Whether text keeps its case under a `sentence-case` further out.
    is_protected: bool,
}

/// An element that has started and not yet ended.
#[derive(Clone, Copy)]
struct OpenElement {
    element: NeutralElement,
    mark: Option<Mark>,
    /// Where the mark's value starts in the composer's `values`. It ends where that of the next element starts.
    value_start: usize,
    /// What is in force again when the element ends.
    outside: Inherited,
    /// Whether it is a block with `end=""`.
    omits_period: bool,
}

#[derive(Default)]
pub(crate) struct Composed {
    pub(crate) text: String,
    /// The elements of which only the content was written.
    pub(crate) unknown_elements: Vec<String>,
}

/// Takes a result tree, and drives the renderer of one format.
pub(super) struct Composer {
    renderer: Box<dyn Renderer>,
    elements: ElementCache,
    /// The language of the document.
    language: Language,
    /// What is in force in the innermost element.
    here: Inherited,
    /// The last `language` attribute and what it meant, since the next is likely to be the same.
    last_named: (String, Option<Language>),
    open_elements: Vec<OpenElement>,
    /// The values of the open elements' marks, one after the other.
    values: String,
    /// How many of the elements have been opened in the renderer. The others are opened once text comes.
    opened: usize,
    tag: StartTag,
    /// Whether an element that is still to be opened may switch the language.
    may_switch: bool,
    /// How many items, labels and blocks are open. Outside them all, white space is left as it is.
    open_blocks: usize,
    gap: Gap,
    /// The text of a waiting `Gap::Separator`.
    separator: String,
    /// The last character of the block so far.
    last: Option<char>,
    /// Whether the last piece of text was short, and whether it ended in a space.
    was_short: bool,
    was_spaced: bool,
    wants_capital: bool,
    /// Whether the last text ended a block that gets no period.
    omits_period: bool,
    lowering: Option<Lowering>,
    /// The quotation marks in force, written like [`ENGLISH_QUOTES`].
    quotes: String,
    /// How many quotations are open.
    quotations: usize,
    /// The same, with those whose opening mark still waits for text.
    quotation_elements: usize,
    inner_quotes: InnerQuotes,
    /// The script of the item's first letter, once that has been written.
    item_writing: Option<Writing>,
    /// Buffers for text in lower case and for a link's address, kept to save allocations.
    scratch: String,
    address: String,
}

impl Composer {
    pub(super) fn new(format: Format, settings: RenderSettings) -> Self {
        Composer {
            language: settings.language,
            here: Inherited { language: settings.language, is_protected: false },
            renderer: match format {
                Format::Latex => Box::new(LatexRenderer::new(settings)),
                _ => Box::new(ReadableRenderer::new(format, settings)),
            },
            elements: ElementCache::default(),
            last_named: (String::new(), None),
            open_elements: Vec::new(),
            values: String::new(),
            opened: 0,
            tag: StartTag::Ended,
            may_switch: false,
            open_blocks: 0,
            gap: Gap::None,
            separator: String::new(),
            last: None,
            was_short: false,
            was_spaced: false,
            wants_capital: false,
            omits_period: false,
            lowering: None,
            quotes: ENGLISH_QUOTES.into(),
            quotations: 0,
            quotation_elements: 0,
            inner_quotes: InnerQuotes::default(),
            item_writing: None,
            scratch: String::new(),
            address: String::new(),
        }
    }

    /// Ends any open elements, and returns all that was written.
    pub(super) fn finish(mut self) -> Composed {
        while !self.open_elements.is_empty() {
            self.end_element();
        }
        Composed { text: self.renderer.finish(), unknown_elements: self.elements.unknown }
    }

    fn starts_sentence(&self) -> bool {
        self.last.is_none() || self.gap >= Gap::Period
    }

    fn widen_gap(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    /// Acts on the last start tag, now that its attributes are known.
    #[inline]
    fn end_tag(&mut self) {
        if mem::replace(&mut self.tag, StartTag::Ended) == StartTag::OpenAtEnd {
            self.open_marks();
        }
    }

    #[inline(never)]
    fn open_marks(&mut self) {
        self.may_switch = false;
        while let Some(open) = self.open_elements.get(self.opened) {
            self.opened += 1;
            if let Some(mark) = open.mark {
                let end = self.open_elements.get(self.opened).map_or(self.values.len(), |it| it.value_start);
                self.renderer.open(mark, &self.values[open.value_start..end]);
            } else if open.element == NeutralElement::Quotation {
                self.renderer.text(quotation_marks(&self.quotes, self.quotations).0);
                self.quotations += 1;
            }
        }
    }

    fn end_sentence(&mut self) {
        if self.last.take().is_some_and(|last| !punctuation::ends_sentence(last)) && !self.omits_period {
            self.renderer.text(".");
        }
    }

    /// Writes the separator and opens the marks that have waited for `text`.
    #[inline]
    fn begin_text(&mut self, text: &str) {
        if self.gap != Gap::None {
            self.write_gap(text);
        }
        if self.opened < self.open_elements.len() {
            self.open_marks();
        }
    }

    /// Writes the separator that has waited for `text`.
    #[inline(never)]
    fn write_gap(&mut self, text: &str) {
        match mem::replace(&mut self.gap, Gap::None) {
            _ if self.last.is_none() => {}
            Gap::None => {}
            Gap::Space | Gap::Tie if self.was_spaced => {}
            Gap::Tie if self.was_short || is_short(text) => self.renderer.text("~"),
            Gap::Space | Gap::Tie => self.renderer.text(" "),
            Gap::Separator => self
                .renderer
                .text(punctuation::without_doubled_sign(self.last.unwrap_or(' '), &self.separator)),
            Gap::Comma if punctuation::replaces_comma(text) && self.is_in_prose() => {}
            Gap::Comma if matches!(self.last, Some(',' | ';' | '،')) && self.was_spaced => {}
            Gap::Comma if matches!(self.last, Some(',' | ';' | '،')) => self.renderer.text(" "),
            Gap::Comma if self.is_in_arabic_script() => self.renderer.text("، "),
            Gap::Comma => self.renderer.comma(),
            Gap::Period => {
                self.end_sentence();
                self.renderer.text(" ");
            }
            Gap::Block => {
                self.end_sentence();
                self.renderer.new_block();
            }
        }
    }

    /// Whether both the item's terms and its own words are in Arabic script, which has its own comma.
    fn is_in_arabic_script(&self) -> bool {
        self.item_writing == Some(Writing::ARABIC)
            && Writing::of_language(self.here.language) == Writing::ARABIC
    }

    /// Whether text here is prose in an entry, and neither a key, an address nor TeX around the entries.
    fn is_in_prose(&self) -> bool {
        use NeutralElement::{Cite, Link, Verbatim};
        self.open_blocks > 0
            && !self.open_elements.iter().any(|open| matches!(open.element, Cite | Link | Verbatim))
    }

    /// An entry that names no language is English even if it is all Cyrillic. So text in the script of the language
    /// around it does not switch to a language of Latin script.
    #[cold]
    fn keep_script(&mut self, text: &str) {
        let outside = self.open_elements.get(self.opened).map_or(self.here, |open| open.outside).language;
        let has = |writing| text.chars().any(|letter| Writing::of(letter) == Some(writing));
        if has(Writing::LATIN) || !has(Writing::of_language(outside)) {
            return;
        }
        for open in &mut self.open_elements[self.opened..] {
            if matches!(open.mark, Some(Mark::Foreign(it)) if Writing::of_language(it) == Writing::LATIN) {
                open.mark = None;
            }
        }
    }

    /// Writes a piece of text, with the signs in it fitted to those around it.
    #[inline]
    fn write_fitted(&mut self, mut text: &str) {
        if let Some(last) =
            self.last.filter(|&last| self.gap == Gap::None && punctuation::ends_sentence(last))
            && !self.here.is_protected
            && self.is_in_prose()
        {
            text = punctuation::without_doubled_sign(last, text);
        }
        if self.quotation_elements > 0 && self.is_in_prose() {
            self.write_quoted(text);
        } else if !text.is_empty() {
            self.write(text);
        }
    }

    /// Writes a piece of a quotation, in which typed quotation marks become inner ones.
    #[inline(never)]
    fn write_quoted(&mut self, text: &str) {
        let depth = self.quotation_elements;
        let (outer, inner) =
            (quotation_marks(&self.quotes, depth - 1).0, quotation_marks(&self.quotes, depth));
        let follows_word = self.quotations == depth
            && self.gap == Gap::None
            && !self.was_spaced
            && self.last.is_some_and(punctuation::is_in_word);
        let converted = self.inner_quotes.convert(text, outer, inner, follows_word);
        self.write(&converted);
    }

    #[inline(always)]
    fn write(&mut self, text: &str) {
        if self.may_switch && !text.is_ascii() {
            self.keep_script(text);
        }
        if self.item_writing.is_none() {
            self.item_writing = Writing::of_text(text);
        }
        if self.wants_capital || self.lowering.is_some() {
            return self.write_recased(text);
        }
        self.begin_text(text);
        self.renderer.text(text);
        self.note_last(text);
    }

    /// Writes a piece whose letters may be lowered, or whose first may become a capital.
    #[inline(never)]
    fn write_recased(&mut self, text: &str) {
        let Inherited { language, is_protected } = self.here;
        let gains_capital = mem::take(&mut self.wants_capital) && self.starts_sentence();
        let mut cased = mem::take(&mut self.scratch);
        let text = match &mut self.lowering {
            Some(lowering) if is_protected => {
                lowering.pass_over();
                text
            }
            Some(lowering) => {
                cased.clear();
                lowering.lower(text, language, &mut cased);
                &cased
            }
            None => text,
        };
        self.begin_text(text);
        if gains_capital && !is_protected {
            self.renderer.text(&lang::capitalize(text, language));
        } else {
            self.renderer.text(text);
        }
        self.note_last(text);
        self.scratch = cased;
    }

    #[inline(always)]
    fn note_last(&mut self, text: &str) {
        self.omits_period = false;
        (self.was_short, self.was_spaced) = (is_short(text), text.ends_with(' '));
        let is_greek = || Writing::of_language(self.here.language) == Writing::GREEK;
        self.last = punctuation::last_sign(text, is_greek).or(self.last);
    }

    fn set_language(&mut self, name: &str) {
        if self.last_named.0 != name {
            self.last_named = (name.into(), Language::find(name));
        }
        let (Some(named), Some(open)) = (self.last_named.1, self.open_elements.last_mut()) else { return };
        // An entry in `english` is not foreign to a document in `british`.
        if named == self.here.language || named == self.here.language.root() {
            return;
        }
        self.here.is_protected |= self.lowering.is_some();
        self.here.language = named;
        self.may_switch = true;
        match &mut open.mark {
            Some(Mark::Item { language }) => *language = named,
            mark => *mark = Some(Mark::Foreign(named)),
        }
    }

    /// Ends the text of the innermost element, while that element is still there.
    #[inline]
    fn end_content(&mut self, element: NeutralElement) {
        let has_text = self.opened == self.open_elements.len();
        match element {
            NeutralElement::Block | NeutralElement::Item => {
                self.widen_gap(Gap::Block);
                self.open_blocks -= 1;
                self.omits_period |=
                    has_text && self.open_elements.last().is_some_and(|open| open.omits_period);
                if element == NeutralElement::Item || self.open_blocks == 0 {
                    self.end_sentence();
                }
            }
            // Empty braces matter between two signs: `-{}-` is two hyphens, and `--` a dash.
            NeutralElement::AsIs if !has_text && self.last.is_some() && self.gap == Gap::None => {
                self.open_marks()
            }
            NeutralElement::Label(_) | NeutralElement::Heading => {
                (self.last, self.open_blocks) = (None, self.open_blocks - 1)
            }
            NeutralElement::Preamble | NeutralElement::Bibliography => self.last = None,
            NeutralElement::Phrase if has_text && matches!(self.gap, Gap::Separator | Gap::Comma) => {
                self.gap = Gap::None
            }
            NeutralElement::Marker => {
                self.open_marks();
                self.last = None;
            }
            NeutralElement::SentenceCase | NeutralElement::LowerCase => self.lowering = None,
            NeutralElement::Quotation => {
                self.quotation_elements -= 1;
                if has_text {
                    self.end_quotation();
                }
            }
            NeutralElement::Link if !has_text => self.write_address(),
            _ => {}
        }
    }

    #[inline(never)]
    fn end_quotation(&mut self) {
        self.quotations -= 1;
        let mark = quotation_marks(&self.quotes, self.quotations).1;
        self.renderer.text(mark);
        self.inner_quotes = InnerQuotes::default();
        // A quoted question ends the sentence around it too.
        if !self.last.is_some_and(punctuation::asks_or_exclaims) {
            self.last = mark.chars().next_back().or(self.last);
        }
    }

    /// Gives the innermost element, a link without text, its address for a text.
    #[inline(never)]
    fn write_address(&mut self) {
        let Some(link) = self.open_elements.last_mut() else { return };
        link.mark = Some(Mark::Url);
        let mut address = mem::take(&mut self.address);
        self.values[link.value_start..].clone_into(&mut address);
        self.text(&address);
        self.address = address;
    }
}

/// Whether `text` has fewer than three characters, which is when BibTeX ties it to its neighbour.
#[inline]
fn is_short(text: &str) -> bool {
    match text.as_bytes() {
        [] | [_] | [_, _] => true,
        [first, second, ..] if first.is_ascii() && second.is_ascii() => false,
        _ => text.chars().nth(2).is_none(),
    }
}

impl Sink for Composer {
    fn start_element(&mut self, name: Name) {
        self.end_tag();
        let element = self.elements.element(name);
        let (outside, value_start) = (self.here, self.values.len());
        let mark = element.mark(outside.language);
        self.open_elements.push(OpenElement { element, mark, value_start, outside, omits_period: false });
        self.tag = StartTag::Open;
        match element {
            NeutralElement::Bibliography => self.tag = StartTag::OpenAtEnd,
            NeutralElement::Item => {
                (self.tag, self.last, self.item_writing) = (StartTag::OpenAtEnd, None, None);
                (self.gap, self.open_blocks) = (Gap::Block, self.open_blocks + 1);
            }
            NeutralElement::Block => {
                if self.open_blocks == 0 {
                    (self.last, self.item_writing) = (None, None);
                }
                (self.gap, self.open_blocks) = (Gap::Block, self.open_blocks + 1);
            }
            NeutralElement::Label(_) => self.open_blocks += 1,
            NeutralElement::Heading => (self.last, self.open_blocks) = (None, self.open_blocks + 1),
            NeutralElement::Period => self.widen_gap(Gap::Period),
            NeutralElement::Comma => self.widen_gap(Gap::Comma),
            NeutralElement::Space => self.widen_gap(Gap::Space),
            NeutralElement::Tie => self.widen_gap(Gap::Tie),
            NeutralElement::Quotation => self.quotation_elements += 1,
            NeutralElement::Capital => self.wants_capital = true,
            NeutralElement::SentenceCase => self.lowering = Some(Lowering::new(true)),
            NeutralElement::LowerCase => self.lowering = Some(Lowering::new(self.starts_sentence())),
            NeutralElement::AsIs | NeutralElement::Link | NeutralElement::Verbatim | NeutralElement::Cite => {
                self.here.is_protected = true
            }
            _ => {}
        }
    }

    fn attribute(&mut self, name: Name, value: &str) {
        let Some(open) = self.open_elements.last_mut().filter(|_| self.tag != StartTag::Ended) else {
            return;
        };
        match (&*name.spelling().local, open.element, &mut open.mark) {
            ("language", NeutralElement::Item | NeutralElement::Foreign, _) => self.set_language(value),
            ("quotes", NeutralElement::Bibliography | NeutralElement::Item, _) => {
                value.clone_into(&mut self.quotes)
            }
            ("text", NeutralElement::Separator, _) if self.gap < Gap::Separator => {
                self.gap = Gap::Separator;
                value.clone_into(&mut self.separator);
            }
            ("end", NeutralElement::Block, _) => open.omits_period = value.is_empty(),
            ("form", _, Some(Mark::Cite { textual })) => *textual = value == "textual",
            ("heading", NeutralElement::Bibliography, _)
            | ("key", NeutralElement::Item, _)
            | ("href", NeutralElement::Link, _)
            | ("rule", NeutralElement::Trace, _) => {
                self.values.truncate(open.value_start);
                self.values.push_str(value);
            }
            _ => {}
        }
    }

    fn text(&mut self, text: &str) {
        self.end_tag();
        if text.is_empty() {
            return;
        }
        if self.open_blocks == 0 || !text.bytes().all(|byte| byte.is_ascii_whitespace()) {
            return self.write_fitted(text);
        }
        self.widen_gap(Gap::Space);
        if let Some(lowering) = &mut self.lowering {
            lowering.lower(" ", self.language, &mut self.scratch);
        }
    }

    fn raw_text(&mut self, text: &str) {
        self.end_tag();
        self.begin_text(text);
        self.renderer.raw(text);
        self.note_last(text);
    }

    fn end_element(&mut self) {
        self.end_tag();
        let Some(&OpenElement { element, .. }) = self.open_elements.last() else { return };
        self.end_content(element);
        let Some(OpenElement { mark, value_start, outside, .. }) = self.open_elements.pop() else { return };
        let was_opened = self.opened > self.open_elements.len();
        (self.here, self.opened) = (outside, self.opened - usize::from(was_opened));
        if let Some(mark) = mark {
            self.values.truncate(value_start);
            if was_opened {
                self.renderer.close(mark);
            }
        }
    }
}
