//! An entry's TeX as a tree, which shows the script of each part and where a switch of language may stand.

use crate::lang::Language;
use crate::render::writing::Writing;
use crate::tex::{self, Font, Meaning, Token};

pub(super) const BEGIN_SWITCH: &str = "\\begin{polybiblanguage}";
pub(super) const END_SWITCH: &str = "\\end{polybiblanguage}";

/// Groups that are nested deeper than this are not looked into.
const MAX_DEPTH: usize = 32;

/// The scripts of the letters in a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Letters {
    None,
    Of(Writing),
    /// Several scripts, or something that no switch may enclose together with its neighbours.
    Mixed,
}

impl Letters {
    fn and(self, other: Letters) -> Letters {
        match (self, other) {
            (Letters::None, only) | (only, Letters::None) => only,
            _ if self == other => self,
            _ => Letters::Mixed,
        }
    }
}

impl From<Option<Writing>> for Letters {
    fn from(writing: Option<Writing>) -> Self {
        writing.map_or(Letters::None, Letters::Of)
    }
}

pub(super) struct Part<'a> {
    pub(super) source: &'a str,
    pub(super) letters: Letters,
    pub(super) shape: Shape<'a>,
}

pub(super) enum Shape<'a> {
    /// A character, a word, a formula, or a command with arguments that are not text.
    Atom,
    /// Text in braces. `opening` is the brace with any command and earlier arguments before it.
    Group { opening: &'a str, content: Vec<Part<'a>>, closing: &'a str },
    /// Text that the style has marked as being in a language.
    Switch { language: Language, content: Vec<Part<'a>> },
}

impl<'a> Part<'a> {
    fn atom(source: &'a str, letters: impl Into<Letters>) -> Self {
        Part { source, letters: letters.into(), shape: Shape::Atom }
    }

    pub(super) fn content(&self) -> &[Part<'a>] {
        match &self.shape {
            Shape::Atom => &[],
            Shape::Group { content, .. } | Shape::Switch { content, .. } => content,
        }
    }

    /// Its character, if it is a single sign or digit.
    pub(super) fn sign(&self) -> Option<char> {
        let mut characters = self.source.chars();
        characters.next().filter(|_| characters.next().is_none())
    }
}

/// Whether `part` is the letter after a year.
pub(super) fn is_suffix(part: &Part) -> bool {
    part.source.starts_with("{\\natexlab")
}

/// The first script in `parts` that passes `test`.
pub(super) fn find_writing(parts: &[Part], test: &impl Fn(Writing) -> bool) -> Option<Writing> {
    parts.iter().find_map(|part| match part.letters {
        Letters::None => None,
        Letters::Of(writing) => Some(writing).filter(|&it| test(it)),
        Letters::Mixed => find_writing(part.content(), test),
    })
}

/// The parts of `source`. `document` is the script of the document, which a citation is set in.
pub(super) fn outline(source: &str, document: Writing) -> Vec<Part<'_>> {
    Outliner { document }.parts(&mut &*source, 0, false)
}

struct Outliner {
    document: Writing,
}

impl Outliner {
    /// Reads all of `rest`, or up to the end of the switch that is open.
    fn parts<'a>(&self, rest: &mut &'a str, depth: usize, in_switch: bool) -> Vec<Part<'a>> {
        let mut parts = Vec::new();
        while !rest.is_empty() && (!in_switch || !rest.starts_with(END_SWITCH)) {
            let part = self.part(rest, depth);
            *rest = &rest[part.source.len()..];
            parts.push(part);
        }
        parts
    }

    fn part<'a>(&self, source: &'a str, depth: usize) -> Part<'a> {
        if let Some(length) = tex::math_end(source) {
            return Part::atom(&source[..length], None);
        }
        match tex::split_token(source) {
            Some((Token::Command(name), _)) => self.command(name, source, depth),
            Some((Token::OpenBrace, _)) => match tex::group_end(source) {
                Some(length) => self.group(&source[..length], 0, depth),
                None => Part::atom(source, Letters::Mixed),
            },
            // No run goes on past the end of a line, which is where the renderer has parted two fields.
            Some((Token::CloseBrace | Token::Character('\n'), _)) => Part::atom(&source[..1], Letters::Mixed),
            _ => {
                let first = source.chars().next().unwrap_or_default();
                let writing = Writing::of(first);
                let is_in_word =
                    |it: char| tex::is_mark(it) || (it.is_alphabetic() && Writing::of(it) == writing);
                let after = &source[first.len_utf8()..];
                let after = if first.is_alphabetic() { after.trim_start_matches(is_in_word) } else { after };
                Part::atom(&source[..source.len() - after.len()], writing)
            }
        }
    }

    /// `source` ends with the group whose brace is at `brace`.
    fn group<'a>(&self, source: &'a str, brace: usize, depth: usize) -> Part<'a> {
        if depth >= MAX_DEPTH {
            return Part::atom(source, Letters::Mixed);
        }
        let (opening, rest) = source.split_at(brace + 1);
        let (mut inside, closing) = rest.split_at(rest.len() - 1);
        let content = self.parts(&mut inside, depth + 1, false);
        // A font switch ends with its group, so the group as a whole can be enclosed.
        let printed = content.iter().filter(|part| !is_font_switch(part.source));
        let letters = printed.fold(Letters::None, |all, part| all.and(part.letters));
        Part { source, letters, shape: Shape::Group { opening, content, closing } }
    }

    fn command<'a>(&self, name: &str, source: &'a str, depth: usize) -> Part<'a> {
        let mut character = String::new();
        if let Some(length) = tex::read_character(source, &mut character) {
            return Part::atom(&source[..length], Writing::of_text(&character));
        } else if let Some(switch) = self.switch(source, depth) {
            return switch;
        }
        let (bare, after) = source.split_at(1 + name.len());
        let whole = &source[..tex::command_end(source)];
        let up_to = |rest: &str| &source[..source.len() - rest.len()];
        match tex::meaning(name) {
            None if name == "csname" => {
                Part::atom(after.split_once("\\endcsname").map_or(bare, |(_, rest)| up_to(rest)), None)
            }
            _ if name == "newblock" => Part::atom(bare, Letters::Mixed),
            Some(Meaning::FontSwitch(_)) => Part::atom(bare, Letters::Mixed),
            Some(Meaning::Environment) => Part::atom(whole, Letters::Mixed),
            Some(Meaning::Definition) => Part::atom(up_to(tex::split_definition(after).1), Letters::Mixed),
            Some(Meaning::Verbatim(_)) => Part::atom(whole, Some(Writing::LATIN)),
            Some(Meaning::Cite { .. }) => {
                Part::atom(whole, Some(self.document).filter(|&it| it != Writing::LATIN))
            }
            Some(Meaning::Silent | Meaning::Space | Meaning::ReservedSign(_) | Meaning::MathSign(_)) => {
                Part::atom(bare, None)
            }
            Some(Meaning::HidesArguments(count))
                if whole.len() <= up_to(tex::skip_arguments(after, count)).len() =>
            {
                Part::atom(whole, None)
            }
            meaning @ (None
            | Some(
                Meaning::Font(_)
                | Meaning::Link
                | Meaning::Quotation
                | Meaning::HidesArguments(_)
                | Meaning::OwnName
                | Meaning::Logo(_),
            )) => {
                let mut part = match tex::outside_braces(whole).filter(|&(_, byte)| byte == b'{').last() {
                    Some((brace, _)) if tex::group_end(&whole[brace..]) == Some(whole.len() - brace) => {
                        self.group(whole, brace, depth)
                    }
                    _ => Part::atom(whole, None),
                };
                // A logo is in Latin letters, and an identifier runs from the left even if it is all digits.
                let is_latin =
                    name.contains(char::is_uppercase) || meaning == Some(Meaning::Font(Font::Typewriter));
                match part.letters {
                    // natbib must find this command right after the year.
                    _ if name == "natexlab" => part.letters = Letters::Mixed,
                    Letters::None if is_latin => part.letters = Letters::Of(Writing::LATIN),
                    _ => {}
                }
                part
            }
            Some(_) => Part::atom(whole, None),
        }
    }

    fn switch<'a>(&self, source: &'a str, depth: usize) -> Option<Part<'a>> {
        let (name, mut rest) = tex::split_group(source.strip_prefix(BEGIN_SWITCH)?)?;
        let language = Language::by_name(name).filter(|_| depth < MAX_DEPTH)?;
        let content = self.parts(&mut rest, depth + 1, true);
        let Some(rest) = rest.strip_prefix(END_SWITCH) else {
            return Some(Part::atom(source, Letters::Mixed));
        };
        let source = &source[..source.len() - rest.len()];
        Some(Part { source, letters: Letters::Mixed, shape: Shape::Switch { language, content } })
    }
}

fn is_font_switch(source: &str) -> bool {
    source.strip_prefix('\\').is_some_and(|name| matches!(tex::meaning(name), Some(Meaning::FontSwitch(_))))
}
