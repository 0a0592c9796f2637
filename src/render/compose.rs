//! Turns neutral elements into finished text: separators only between things that are there, one period at
//! the end of a block, capitals, and no mark around nothing.

use std::mem;

use super::casing::Lowering;
use super::vocabulary::{Element, Mark, Vocabulary};
use super::{Format, Renderer, Settings};
use crate::engine::tree::{Name, Sink};
use crate::lang::{self, Language, Script};

/// Outer and inner quotation marks, where an item names none.
const ENGLISH_QUOTES: &str = "“…” ‘…’";

/// What is to stand before the next text. Where several meet, the greatest stays, and of equals the first.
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

struct Frame {
    element: Element,
    mark: Option<Mark>,
    language: Language,
    /// Whether text here keeps its case under a `sentence-case` further out.
    is_protected: bool,
}

/// Takes a result tree, and drives the renderer of one format.
pub(super) struct Composer {
    renderer: Box<dyn Renderer>,
    vocabulary: Vocabulary,
    language: Language,
    /// The language that an attribute last named, since the next is likely to name it again.
    last_named: (String, Option<Language>),
    frames: Vec<Frame>,
    /// How many of the frames the renderer knows of. The others wait for text.
    opened: usize,
    /// Whether the last frame's attributes may still come.
    in_tag: bool,
    /// Items, labels and blocks open around this place. Outside them, white space is left as it is.
    running: usize,
    gap: Gap,
    separator: String,
    /// The last character of the block so far.
    last: Option<char>,
    /// Whether the last piece of text was short, and whether it ended in a space.
    was_short: bool,
    was_spaced: bool,
    wants_capital: bool,
    lowering: Option<Lowering>,
    quotes: String,
    quotations: usize,
    scratch: String,
}

impl Composer {
    pub(super) fn new(format: Format, settings: Settings) -> Self {
        Composer {
            renderer: super::renderer(format, settings),
            vocabulary: Vocabulary::default(),
            language: settings.language,
            last_named: (String::new(), None),
            frames: Vec::new(),
            opened: 0,
            in_tag: false,
            running: 0,
            gap: Gap::None,
            separator: String::new(),
            last: None,
            was_short: false,
            was_spaced: false,
            wants_capital: false,
            lowering: None,
            quotes: ENGLISH_QUOTES.into(),
            quotations: 0,
            scratch: String::new(),
        }
    }

    /// All that was written.
    pub(super) fn finish(mut self) -> String {
        while !self.frames.is_empty() {
            self.end_element();
        }
        self.renderer.finish()
    }

    fn current_language(&self) -> Language {
        self.frames.last().map_or(self.language, |frame| frame.language)
    }

    fn starts_sentence(&self) -> bool {
        self.last.is_none() || self.gap >= Gap::Period
    }

    fn widen_gap(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    /// Acts on the last start tag, now that its attributes are known.
    fn end_tag(&mut self) {
        if mem::take(&mut self.in_tag)
            && matches!(
                self.frames.last(),
                Some(Frame { element: Element::Bibliography | Element::Item, .. })
            )
        {
            self.open_frames();
        }
    }

    fn open_frames(&mut self) {
        while let Some(frame) = self.frames.get(self.opened) {
            self.opened += 1;
            if let Some(mark) = &frame.mark {
                self.renderer.open(mark);
            } else if frame.element == Element::Quotation {
                self.renderer.text(quotation_marks(&self.quotes, self.quotations).0);
                self.quotations += 1;
            }
        }
    }

    fn end_sentence(&mut self) {
        if self.last.take().is_some_and(|last| !matches!(last, '.' | '?' | '!' | '。' | '．' | '？' | '！'))
        {
            self.renderer.text(".");
        }
    }

    /// Writes what has waited for `text`.
    fn begin_text(&mut self, text: &str) {
        match mem::replace(&mut self.gap, Gap::None) {
            _ if self.last.is_none() => {}
            Gap::None => {}
            Gap::Space | Gap::Tie if self.was_spaced => {}
            Gap::Tie if self.was_short || is_short(text) => self.renderer.text("~"),
            Gap::Space | Gap::Tie => self.renderer.text(" "),
            Gap::Separator => self.renderer.text(&self.separator),
            Gap::Comma => self.renderer.text(", "),
            Gap::Period => {
                self.end_sentence();
                self.renderer.text(" ");
            }
            Gap::Block => {
                self.end_sentence();
                self.renderer.new_block();
            }
        }
        self.open_frames();
    }

    /// An entry that names no language is English even if it is all Cyrillic, and English fonts may lack that.
    /// So text in the script of the language around it does not switch to a language of Latin script.
    fn keep_script(&mut self, text: &str) {
        let outside = self.frames[..self.opened].last().map_or(self.language, |frame| frame.language);
        let script = outside.script();
        let has = |script| text.chars().any(|letter| Script::of(letter) == Some(script));
        if has(Script::Latin) || !has(script) {
            return;
        }
        for frame in &mut self.frames[self.opened..] {
            if matches!(frame.mark, Some(Mark::Foreign(language)) if language.script() == Script::Latin) {
                frame.mark = None;
            }
        }
    }

    fn write(&mut self, text: &str) {
        if !text.is_ascii() {
            self.keep_script(text);
        }
        let language = self.current_language();
        let is_protected = self.frames.last().is_some_and(|frame| frame.is_protected);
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

    fn note_last(&mut self, text: &str) {
        (self.was_short, self.was_spaced) = (is_short(text), text.ends_with(' '));
        self.last = text.trim_end_matches(['}', ' ']).chars().next_back().or(self.last);
    }

    fn set_language(&mut self, name: &str) {
        if self.last_named.0 != name {
            self.last_named = (name.into(), Language::find(name));
        }
        let (Some(named), Some(frame)) = (self.last_named.1, self.frames.last_mut()) else { return };
        // `english` says no more than that an entry is not foreign to a British document.
        if named == frame.language || named == frame.language.root() {
            return;
        }
        frame.is_protected |= self.lowering.is_some();
        frame.language = named;
        match &mut frame.mark {
            Some(Mark::Item { language, .. }) => *language = named,
            mark => *mark = Some(Mark::Foreign(named)),
        }
    }

    /// Ends the text of the last frame, while that frame is still there.
    fn end_content(&mut self, element: Element) {
        let has_text = self.opened == self.frames.len();
        match element {
            Element::Block | Element::Item => {
                self.widen_gap(Gap::Block);
                self.running -= 1;
                if element == Element::Item || self.running == 0 {
                    self.end_sentence();
                }
            }
            // `-{}-` is two hyphens.
            Element::AsIs if !has_text && self.last.is_some() && self.gap == Gap::None => self.open_frames(),
            Element::Label(_) => self.running -= 1,
            Element::SentenceCase | Element::LowerCase => self.lowering = None,
            Element::Quotation if has_text => {
                self.quotations -= 1;
                let mark = quotation_marks(&self.quotes, self.quotations).1;
                self.renderer.text(mark);
                self.last = mark.chars().next_back().or(self.last);
            }
            Element::Link if !has_text => {
                let mark = self.frames.last_mut().and_then(|frame| frame.mark.replace(Mark::Url));
                if let Some(Mark::Link(address)) = mark {
                    self.text(&address);
                }
            }
            _ => {}
        }
        if matches!(element, Element::Label(_) | Element::Preamble | Element::Bibliography) {
            self.last = None;
        }
    }
}

fn is_short(text: &str) -> bool {
    text.chars().nth(2).is_none()
}

/// The opening and closing marks for a quotation inside `depth` others, from a list like `“…” ‘…’`.
fn quotation_marks(quotes: &str, depth: usize) -> (&str, &str) {
    let pair = quotes.split(' ').cycle().nth(depth % 2).unwrap_or_default();
    pair.split_once('…').unwrap_or((pair, pair))
}

impl Sink for Composer {
    fn start_element(&mut self, name: Name) {
        self.end_tag();
        let element = self.vocabulary.element(name);
        let language = self.current_language();
        let mut is_protected = self.frames.last().is_some_and(|frame| frame.is_protected);
        match element {
            Element::Item | Element::Block => {
                if element == Element::Item || self.running == 0 {
                    self.last = None;
                }
                self.widen_gap(Gap::Block);
                self.running += 1;
            }
            Element::Label(_) => self.running += 1,
            Element::Period => self.widen_gap(Gap::Period),
            Element::Comma => self.widen_gap(Gap::Comma),
            Element::Space => self.widen_gap(Gap::Space),
            Element::Tie => self.widen_gap(Gap::Tie),
            Element::Capital => self.wants_capital = true,
            Element::SentenceCase => self.lowering = Some(Lowering::new(true)),
            Element::LowerCase => self.lowering = Some(Lowering::new(self.starts_sentence())),
            Element::AsIs | Element::Link | Element::Verbatim | Element::Cite => is_protected = true,
            _ => {}
        }
        self.frames.push(Frame { element, mark: element.mark(language), language, is_protected });
        self.in_tag = true;
    }

    fn attribute(&mut self, name: Name, value: &str) {
        let Some(frame) = self.frames.last_mut().filter(|_| self.in_tag) else { return };
        match (&*name.spelling().local, frame.element, &mut frame.mark) {
            ("language", Element::Item | Element::Foreign, _) => self.set_language(value),
            ("quotes", Element::Bibliography | Element::Item, _) => value.clone_into(&mut self.quotes),
            ("text", Element::Separator, _) if self.gap < Gap::Separator => {
                self.gap = Gap::Separator;
                value.clone_into(&mut self.separator);
            }
            ("form", _, Some(Mark::Cite { textual })) => *textual = value == "textual",
            ("heading", _, Some(Mark::Bibliography { heading: text }))
            | ("key", _, Some(Mark::Item { key: text, .. }))
            | ("href", _, Some(Mark::Link(text)))
            | ("rule", _, Some(Mark::Trace(text))) => value.clone_into(text),
            _ => {}
        }
    }

    fn text(&mut self, text: &str) {
        self.end_tag();
        if text.is_empty() {
            return;
        }
        if self.running == 0 || !text.bytes().all(|byte| byte.is_ascii_whitespace()) {
            return self.write(text);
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
        let Some(&Frame { element, .. }) = self.frames.last() else { return };
        self.end_content(element);
        let mark = self.frames.pop().and_then(|frame| frame.mark);
        if self.opened > self.frames.len() {
            self.opened = self.frames.len();
            if let Some(mark) = &mark {
                self.renderer.close(mark);
            }
        }
    }
}
