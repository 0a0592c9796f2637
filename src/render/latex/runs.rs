//! Sets each run of text in a language that has its script, and so in that script's font and direction.
//!
//! A style marks only some fields with their language, and knows nothing of the letters in them. So this works on
//! the finished TeX of an entry or a label, where every field and term has its place.

use std::ops::Range;

use super::outline::{BEGIN_SWITCH, END_SWITCH, Letters, Part, Shape, find_writing, is_suffix, outline};
use super::prologue::Prologue;
use crate::lang::Language;
use crate::render::writing::Writing;

/// Signs that come in pairs, and so must be on the same side of a change of direction.
const PAIRS: [(char, char); 6] = [('(', ')'), ('[', ']'), ('“', '”'), ('„', '“'), ('«', '»'), ('‘', '’')];

pub(super) struct RunSetter<'a> {
    prologue: &'a mut Prologue,
    /// The languages in force, from the document's inwards.
    languages: Vec<Language>,
    /// The script of the last of them.
    writing: Writing,
    /// The language that the entry names.
    entry: Option<Language>,
    /// A label is written to the .aux file and read back, so it needs a robust command and no environment.
    in_label: bool,
    out: String,
}

impl<'a> RunSetter<'a> {
    pub(super) fn new(prologue: &'a mut Prologue, document: Language, entry: Option<Language>) -> Self {
        let (languages, writing) = (vec![document], Writing::of_language(document));
        RunSetter { prologue, languages, writing, entry, in_label: false, out: String::new() }
    }

    pub(super) fn label(mut self, source: &str) -> String {
        self.in_label = true;
        self.write(&outline(source, self.writing));
        self.out
    }

    pub(super) fn entry(mut self, source: &str) -> String {
        let parts = outline(source, self.writing);
        match &parts[..] {
            [Part { shape: Shape::Switch { language, content }, .. }] => {
                self.switched(*language, |this| this.write_whole(content));
            }
            _ => self.write_whole(&parts),
        }
        self.out
    }

    /// An entry takes the direction of its first letter, as a paragraph does in Unicode's algorithm. Its digits and
    /// punctuation then go with that letter, and the terms in another script are the runs.
    fn write_whole(&mut self, parts: &[Part]) {
        match find_writing(parts, &|_| true) {
            Some(first)
                if first != self.writing
                    && (first.is_right_to_left() || !self.writing.fonts_have_ascii()) =>
            {
                self.switched(self.language_for(first, ""), |this| this.write(parts));
            }
            _ => self.write(parts),
        }
    }

    fn write(&mut self, mut parts: &[Part]) {
        while let Some((run, writing)) = self.first_foreign_run(parts) {
            self.write_in_place(&parts[..run.start]);
            let (run, rest) = (&parts[run.clone()], &parts[run.end..]);
            let text: String = run.iter().map(|part| part.source).collect();
            if writing == Writing::LATIN && self.writing.fonts_have_ascii() && is_plain_ascii(&text) {
                self.out += &text;
            } else {
                self.switched(self.language_for(writing, &text), |this| this.write_in_place(run));
            }
            parts = rest;
        }
        self.write_in_place(parts);
    }

    /// Writes parts that need no switch around them, although they may need some inside.
    fn write_in_place(&mut self, parts: &[Part]) {
        let is_digit = |part: &Part| part.sign().is_some_and(char::is_numeric);
        let guards_numbers = !self.in_label && self.writing.is_right_to_left();
        let mut at = 0;
        while let Some(part) = parts.get(at) {
            match &part.shape {
                Shape::Atom
                    if guards_numbers
                        && is_digit(part)
                        && let Some(length) = locator_length(&parts[at..]) =>
                {
                    let locator = &parts[at..at + length];
                    self.switched(self.language_for(Writing::LATIN, ""), |this| this.write_in_place(locator));
                    at += length - 1;
                }
                Shape::Atom if guards_numbers && is_digit(part) => {
                    let end = at + number_length(parts[at..].iter(), &['.', '/']);
                    self.write_number(&parts[at..end]);
                    at = end - 1;
                }
                // In the Greek fonts of pdfLaTeX, this key gives a raised dot.
                Shape::Atom if part.source == ";" && self.writing == Writing::GREEK && !self.in_label => {
                    self.out += "\\polybibsemicolon{}";
                }
                Shape::Atom => self.out += part.source,
                Shape::Group { opening, content, closing } => {
                    self.out += opening;
                    self.write(content);
                    self.out += closing;
                }
                Shape::Switch { language, content } if self.suits(*language, part) => {
                    self.switched(*language, |this| this.write(content));
                }
                Shape::Switch { content, .. } => self.write(content),
            }
            at += 1;
        }
    }

    /// Under LuaLaTeX, polyglossia would set the digits from right to left.
    fn write_number(&mut self, digits: &[Part]) {
        let number = digits.iter().map(|part| part.source);
        if digits.len() == 1 {
            self.out.extend(number);
        } else {
            self.out.extend(["\\polybibnumber{"].into_iter().chain(number).chain(["}"]));
        }
    }

    /// Whether the style's switch to `language` is of use. It is not for a transliterated Arabic title, nor for an
    /// Arabic one in an entry that is English only because it names no language.
    fn suits(&self, language: Language, switch: &Part) -> bool {
        let own = Writing::of_language(language);
        let is_at_home = |it| own.includes(it) || (it == Writing::LATIN && own.fonts_have_ascii());
        let has = |test: &dyn Fn(Writing) -> bool| find_writing(switch.content(), &test).is_some();
        self.languages.last() != Some(&language) && (has(&is_at_home) || !has(&|_| true))
    }

    fn switched(&mut self, language: Language, content: impl FnOnce(&mut Self)) {
        let [opening, middle, closing] =
            if self.in_label { ["\\polybibtext", "{", "}"] } else { [BEGIN_SWITCH, "", END_SWITCH] };
        self.prologue.note_language(language);
        self.out.extend([opening, "{", language.name(), "}", middle]);
        let outside = std::mem::replace(&mut self.writing, Writing::of_language(language));
        self.languages.push(language);
        content(self);
        self.languages.pop();
        self.writing = outside;
        self.out += closing;
    }

    /// The language to set `text` in: the nearest one around it that has its script, or the entry's, or the
    /// commonest. For a script that no language has, it is the current one.
    fn language_for(&self, writing: Writing, text: &str) -> Language {
        let has_kana = text.contains(|letter| matches!(letter, 'ぁ'..='ヺ'));
        let known = self.languages.iter().rev().copied().chain(self.entry);
        (known.chain(Language::by_name("japanese").filter(|_| has_kana)))
            .find(|&language| Writing::of_language(language).includes(writing))
            .or_else(|| writing.languages().next())
            .unwrap_or(self.languages[self.languages.len() - 1])
    }

    /// The first stretch of `parts` that is all in one script, other than the current one.
    fn first_foreign_run(&self, parts: &[Part]) -> Option<(Range<usize>, Writing)> {
        let (start, writing) = parts.iter().enumerate().find_map(|(at, part)| match part.letters {
            Letters::Of(it) if !self.writing.includes(it) && it.languages().next().is_some() => {
                Some((at, it))
            }
            _ => None,
        })?;
        let own = Letters::Of(writing);
        let stretch = parts[start..].iter().take_while(|part| [own, Letters::None].contains(&part.letters));
        let last = stretch.enumerate().filter(|(_, part)| part.letters == own).last().map_or(0, |it| it.0);
        Some((widened(parts, start..start + last + 1), writing))
    }
}

/// `run` with the signs beside it that belong to it: numbers, as in `8 May 2019`, the signs of `C++` and `Why?`,
/// and the partners of its brackets.
fn widened(parts: &[Part], Range { mut start, mut end }: Range<usize>) -> Range<usize> {
    const JOINERS: [char; 8] = [' ', '~', '\u{A0}', '–', '-', '.', ':', '/'];
    let is_shared = |part: &&Part| part.letters == Letters::None;
    let before = |start: usize| parts[..start].iter().rev().take_while(is_shared);
    let after = |end: usize| parts[end..].iter().take_while(is_shared);
    start -= number_length(before(start), &JOINERS);
    end += number_length(after(end), &JOINERS);
    end += usize::from(parts.get(end).is_some_and(is_suffix));
    end += after(end).take_while(|part| part.sign().is_some_and(|it| "?!+#%'’\u{37E}".contains(it))).count();
    for (opener, closer) in PAIRS {
        let count = |sign| parts[start..end].iter().filter(|part| part.sign() == Some(sign)).count();
        let (opened, closed) = (count(opener), count(closer));
        if opened > closed {
            end += after(end).position(|part| part.sign() == Some(closer)).map_or(0, |at| at + 1);
        } else if closed > opened {
            start -= before(start).position(|part| part.sign() == Some(opener)).map_or(0, |at| at + 1);
        }
    }
    start..end
}

/// Whether a font with the letters A to Z can set `text`. polyglossia stops at typewriter type unless the document
/// has chosen such a font for the current script.
fn is_plain_ascii(text: &str) -> bool {
    text.is_ascii() && !["\\url", "\\texttt", "\\tt", "\\path", "\\verb"].iter().any(|it| text.contains(it))
}

/// The length of a volume with its pages, `3(2):11–22`, if `parts` begin with one. It reads only from the left.
fn locator_length(parts: &[Part]) -> Option<usize> {
    let signs =
        parts.iter().map_while(|part| part.sign().filter(|&it| it.is_numeric() || "():–-/".contains(it)));
    let signs: String = signs.collect();
    let locator = signs.trim_end_matches(|sign: char| !sign.is_numeric());
    locator.contains(':').then(|| locator.chars().count())
}

/// How many of `parts` are digits, or one of `joiners` with a digit after it.
fn number_length<'p, 's: 'p>(parts: impl Iterator<Item = &'p Part<'s>>, joiners: &[char]) -> usize {
    let mut length = 0;
    for (at, part) in parts.enumerate() {
        match part.sign() {
            Some(sign) if sign.is_numeric() => length = at + 1,
            Some(sign) if at == length && joiners.contains(&sign) => {}
            _ => break,
        }
    }
    length
}
