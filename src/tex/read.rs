//! Turns TeX into what a reader would see. Ties, dashes and quotes become characters, fonts and links become
//! spans, and formulas become Unicode. An unknown command leaves its argument, or else its name.

use std::borrow::Cow;
use std::mem;

use ahash::AHashMap;

use super::arguments::{
    Definition, character_with_code, skip_arguments, skip_options, split_argument, split_definition,
    split_formula, split_option, split_quantity, split_verbatim,
};
use super::braces::split_group;
use super::byte_set::{BEYOND_ASCII, ByteSet, CONTROLS};
use super::commands::{Font, Meaning, VerbatimKind, meaning};
use super::decode::{read_character, read_ligature};
use super::raised::script_form;
use super::token::{Token, is_word, split_command, split_token};
use crate::lang::Language;

/// Groups and macros that are nested deeper than this are copied without their braces, and not read.
const MAX_DEPTH: usize = 64;

/// How many bytes macros may add to one text. After that they are read as unknown commands.
const MAX_EXPANSION: usize = 1 << 14;

/// The bytes that may not print as themselves: TeX's own signs, and those that begin a ligature or a shorthand.
const NOT_LITERAL: ByteSet = ByteSet::new(b"\\{}$^_~-`'\"!?\x7F", &[CONTROLS, BEYOND_ASCII]);

/// The bytes that may begin a command, a group, a formula, a tie or a ligature.
pub(crate) const MARKUP: ByteSet = ByteSet::new(b"\\{}$~-`'", &[]);

/// Markup around a part of a text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Span {
    /// Italic and slanted type are given as emphasis.
    Font(Font),
    Foreign(Language),
    /// A link to this address, which nothing has checked yet.
    Link(String),
    /// A link to the entry with this key.
    Citation(String),
    /// What the style's rule at this place made.
    Trace(String),
}

/// Text, or one end of a span. Spans are always closed, and nest properly.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Text(String),
    Open(Span),
    Close(Span),
}

/// What a citation of an entry shows, as TeX.
pub(crate) enum CitedAs<'a> {
    Label(Cow<'a, str>),
    AuthorYear { names: &'a str, year: &'a str },
}

/// Reads texts that share macros and may cite each other, such as the entries of one bibliography.
pub(crate) struct TexReader<'a> {
    macros: AHashMap<&'a str, Definition<'a>>,
    citations: AHashMap<&'a str, CitedAs<'a>>,
}

impl<'a> TexReader<'a> {
    /// Takes note of the macros that `preamble` defines. `citations` has the entries by their keys.
    pub(crate) fn new(mut preamble: &'a str, citations: AHashMap<&'a str, CitedAs<'a>>) -> Self {
        let mut macros = AHashMap::new();
        while let Some((token, rest)) = split_token(preamble) {
            preamble = rest;
            if matches!(token, Token::Command(name) if meaning(name) == Some(Meaning::Definition)) {
                let (definition, rest) = split_definition(rest);
                preamble = rest;
                // A logo's name reads better than the boxes and kerns that draw it.
                if definition.parameters > 0 || !places_letters(definition.body) {
                    macros.insert(definition.name, definition);
                }
            }
        }
        TexReader { macros, citations }
    }

    pub(crate) fn read(&self, source: &str) -> Vec<Piece> {
        Reading { reader: Some(self), ..Reading::default() }.finish(source)
    }
}

/// The text that `source` prints, as nearly as can be told without its document's macros.
pub(crate) fn plain_text(source: &str) -> Cow<'_, str> {
    if !MARKUP.occurs_in(source) {
        return source.into();
    }
    match &mut Reading::default().finish(source)[..] {
        [Piece::Text(text)] => mem::take(text).into(),
        pieces => text_of(pieces).into(),
    }
}

/// The text of `pieces`, without their markup.
pub(crate) fn text_of(pieces: &[Piece]) -> String {
    let texts =
        pieces.iter().filter_map(|piece| if let Piece::Text(text) = piece { Some(&**text) } else { None });
    texts.collect()
}

/// The state of reading one text. Each `read_` method takes the source at a place, and returns what it left.
#[derive(Default)]
struct Reading<'a> {
    /// `None` for a text that is read on its own.
    reader: Option<&'a TexReader<'a>>,
    pieces: Vec<Piece>,
    depth: usize,
    /// The bytes that macros and citations have added so far.
    expanded: usize,
    in_formula: bool,
    /// Whether a single quotation mark is open, so that the next apostrophe closes it.
    in_quote: bool,
    /// Whether a shorthand of babel has opened a quotation.
    in_shorthand_quote: bool,
}

impl Reading<'_> {
    fn finish(mut self, source: &str) -> Vec<Piece> {
        self.group(source);
        self.pieces
    }

    fn push(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) if last.ends_with(' ') => last.push_str(text.trim_start_matches(' ')),
            Some(Piece::Text(last)) => last.push_str(text),
            _ => self.pieces.push(Piece::Text(text.into())),
        }
    }

    /// Appends `words` with one space for each run of spaces.
    fn push_words(&mut self, words: &str) {
        if words.contains("  ") {
            words.split_inclusive(' ').for_each(|word| self.push(word));
        } else {
            self.push(words);
        }
    }

    fn push_character(&mut self, character: char) {
        self.push(character.encode_utf8(&mut [0; 4]));
    }

    fn span(&mut self, span: Option<Span>, content: impl FnOnce(&mut Self)) {
        self.pieces.extend(span.clone().map(Piece::Open));
        content(self);
        self.pieces.extend(span.map(Piece::Close));
    }

    fn group(&mut self, mut source: &str) {
        if self.depth == MAX_DEPTH {
            return self.push(&source.replace(['{', '}'], ""));
        }
        self.depth += 1;
        while !source.is_empty() {
            source = self.read_next(source);
        }
        self.depth -= 1;
    }

    fn formula(&mut self, source: &str) {
        let outside = mem::replace(&mut self.in_formula, true);
        self.group(source);
        self.in_formula = outside;
    }

    fn in_font(&mut self, font: Font, source: &str) {
        let font = if matches!(font, Font::Italic | Font::Slanted) { Font::Emphasis } else { font };
        self.span(Some(Span::Font(font)), |this| this.group(source));
    }

    /// The plain text of `source`, which is not added to the result.
    fn text_aside(&mut self, source: &str) -> String {
        let before = mem::take(&mut self.pieces);
        self.group(source);
        text_of(&mem::replace(&mut self.pieces, before))
    }

    fn read_next<'t>(&mut self, source: &'t str) -> &'t str {
        if source.bytes().next().is_some_and(|first| !NOT_LITERAL.has(first)) {
            let (words, rest) = source.split_at(NOT_LITERAL.find(source).unwrap_or(source.len()));
            self.push_words(words);
            return rest;
        } else if let Some((inside, rest)) = split_group(source) {
            self.group(inside);
            return rest;
        } else if let Some((inside, rest)) = split_formula(source) {
            self.formula(inside);
            return rest;
        }
        let Some((token, rest)) = split_token(source) else { return "" };
        match token {
            Token::Command(_) => return self.read_command(source),
            Token::Character(character) => return self.read_sign(character, source),
            Token::Words(words) => self.push_words(words),
            Token::Dollar => self.push("$"),
            Token::OpenBrace | Token::CloseBrace => {}
        }
        rest
    }

    /// Reads `first`, which `source` begins with, or the ligature that begins with it.
    fn read_sign<'t>(&mut self, first: char, source: &'t str) -> &'t str {
        if let Some((sign, rest)) = self.read_shorthand(source) {
            self.push(sign);
            return rest;
        }
        let ligature = read_ligature(source).filter(|_| !self.in_formula || first == '~');
        let (character, length) = ligature.unwrap_or((first, first.len_utf8()));
        let rest = &source[length..];
        match character {
            '^' | '_' if self.in_formula => return self.read_script(character, rest),
            '\'' if self.in_quote && !rest.starts_with(char::is_alphabetic) => {
                self.in_quote = false;
                self.push("’");
            }
            _ if character.is_control() => self.push(" "),
            _ => self.push_character(character),
        }
        self.in_quote |= character == '‘';
        rest
    }

    /// Reads one of babel's shorthands for quotation marks and hyphens, where it can be nothing else.
    fn read_shorthand<'t>(&mut self, source: &'t str) -> Option<(&'static str, &'t str)> {
        let (second, rest) = source.strip_prefix('"').filter(|_| !self.in_formula)?.split_at_checked(1)?;
        let sign = match second {
            "`" => "„",
            "<" => "«",
            "'" if self.in_shorthand_quote => "“",
            ">" if self.in_shorthand_quote => "»",
            "=" | "~" if rest.starts_with(char::is_alphabetic) => return Some(("-", rest)),
            _ => return None,
        };
        self.in_shorthand_quote = matches!(second, "`" | "<");
        Some((sign, rest))
    }

    /// Reads a superscript or subscript into Unicode's raised and lowered forms, or else keeps its operator.
    fn read_script<'t>(&mut self, operator: char, source: &'t str) -> &'t str {
        let (argument, rest) = split_argument(source);
        let script = self.text_aside(argument);
        let forms: Option<String> = script.chars().map(|it| script_form(operator, it)).collect();
        self.push(&forms.unwrap_or_else(|| match &*script {
            "∘" => "°".into(),
            "′" | "*" | "∗" | "†" => script,
            _ => format!("{operator}{}", parenthesized(script)),
        }));
        rest
    }

    fn read_command<'t>(&mut self, source: &'t str) -> &'t str {
        let (name, after_name) = split_command(source);
        let rest = if is_word(name) { after_name.trim_start() } else { after_name };
        let meaning = meaning(name);
        if let Some(definition) = self.reader.and_then(|reader| reader.macros.get(name))
            && self.expanded < MAX_EXPANSION
            && !meaning.is_some_and(Meaning::is_markup)
        {
            return self.read_macro(definition, rest);
        }
        let mut character = String::new();
        if let Some(length) = read_character(source, &mut character) {
            self.push(&character);
            return &source[length..];
        }
        let has_argument = rest.starts_with('{') && !rest.starts_with("{}");
        match meaning {
            Some(Meaning::ReservedSign(sign) | Meaning::MathSign(sign)) => self.push_character(sign),
            Some(Meaning::Logo(text)) => self.push(text),
            Some(Meaning::Space) => self.push(" "),
            Some(Meaning::OwnName) if self.in_formula || !has_argument => self.push(name),
            Some(known) if let Some(rest) = self.read_arguments(known, rest) => return rest,
            _ if !has_argument && self.shows_unknown(name) => self.push(name),
            _ => return rest,
        }
        // TeX drops a space here, but whoever typed `\TeX is` or `\log n` meant it to be seen.
        after_name
    }

    /// Whether an unknown command without an argument is taken for a logo. In a bibliography all are, so that
    /// nothing is lost. A text on its own may be parsed as a year or a name, so there it takes a capital.
    fn shows_unknown(&self, name: &str) -> bool {
        self.reader.is_some() || name.contains(char::is_uppercase) || matches!(name, "~" | "^")
    }

    fn read_macro<'t>(&mut self, definition: &Definition, mut rest: &'t str) -> &'t str {
        let mut arguments = Vec::new();
        for _ in 0..definition.parameters {
            let (argument, after) = split_argument(rest);
            arguments.push(argument);
            rest = after;
        }
        let mut parts = definition.body.split('#');
        let mut body = String::from(parts.next().unwrap_or_default());
        for part in parts {
            let index = part.bytes().next().and_then(|digit| digit.checked_sub(b'1'));
            match index.and_then(|index| arguments.get(usize::from(index))) {
                Some(argument) if body.len() < MAX_EXPANSION => body.extend([argument, &part[1..]]),
                _ => body.push_str(part),
            }
        }
        self.expanded += body.len() + 1;
        self.group(&body);
        rest
    }

    /// Reads what follows a known command. `None` if the command is to be treated as an unknown one.
    fn read_arguments<'t>(&mut self, command: Meaning, source: &'t str) -> Option<&'t str> {
        match command {
            Meaning::Silent => Some(source),
            Meaning::HidesArguments(count) => Some(skip_arguments(source, count)),
            Meaning::Definition => Some(split_definition(source).1),
            Meaning::FontSwitch(font) => {
                self.in_font(font, source);
                Some("")
            }
            Meaning::TakesNumber | Meaning::TakesDimension | Meaning::CharacterCode => {
                let (quantity, rest) = split_quantity(source);
                if command == Meaning::CharacterCode {
                    self.push_code(quantity);
                }
                Some(rest.strip_prefix(' ').unwrap_or(rest))
            }
            Meaning::Verbatim(kind @ (VerbatimKind::Address | VerbatimKind::Code)) => {
                let (text, rest) = split_verbatim(source);
                let is_link = kind == VerbatimKind::Address;
                let span = if is_link { Span::Link(text.into()) } else { Span::Font(Font::Typewriter) };
                self.span(Some(span), |this| this.push(text));
                Some(rest)
            }
            Meaning::Link | Meaning::Foreign | Meaning::Trace | Meaning::Fraction | Meaning::TexOrPdf => {
                Some(self.read_two_arguments(command, source))
            }
            _ => self.read_one_argument(command, source),
        }
    }

    fn read_one_argument<'t>(&mut self, command: Meaning, source: &'t str) -> Option<&'t str> {
        let argument = || split_argument(skip_options(source)).0;
        match command {
            Meaning::Font(font) => self.in_font(font, argument()),
            Meaning::Symbol => self.push_code(argument()),
            Meaning::Quotation => self.group(&format!("“{}”", argument())),
            Meaning::Formula => self.formula(argument()),
            Meaning::Cite { textual } => self.cite(argument(), split_option(source).map(|it| it.0), textual),
            Meaning::HiddenKey | Meaning::Environment => {}
            _ => return None,
        }
        let (argument, rest) = split_argument(skip_options(source));
        // The list's own argument is its widest label.
        let is_list = command == Meaning::Environment && argument == "thebibliography";
        Some(split_group(rest).filter(|_| is_list).map_or(rest, |(_, rest)| rest))
    }

    fn read_two_arguments<'t>(&mut self, command: Meaning, source: &'t str) -> &'t str {
        let (first, rest) = split_argument(skip_options(source));
        let (second, rest) = split_argument(rest);
        let span = match command {
            Meaning::Link => Some(Span::Link(first.replace('\\', ""))),
            Meaning::Foreign => Language::find(first).map(Span::Foreign),
            Meaning::Trace => Some(Span::Trace(first.into())),
            Meaning::TexOrPdf => {
                self.group(first);
                return rest;
            }
            _ => {
                let [above, below] = [first, second].map(|term| parenthesized(self.text_aside(term)));
                self.push(&format!("{above}/{below}"));
                return rest;
            }
        };
        self.span(span, |this| this.group(second));
        rest
    }

    fn push_code(&mut self, number: &str) {
        if let Some(character) = character_with_code(number) {
            self.push_character(character);
        }
    }

    fn cite(&mut self, keys: &str, note: Option<&str>, textual: bool) {
        self.push(if textual { "" } else { "[" });
        for (index, key) in keys.split(',').map(str::trim).enumerate() {
            self.push(if index == 0 { "" } else { ", " });
            let cited = self.reader.and_then(|reader| reader.citations.get(key));
            let label = match cited.filter(|_| self.expanded < MAX_EXPANSION) {
                Some(CitedAs::Label(label)) => label.to_string(),
                Some(CitedAs::AuthorYear { names, year }) if textual => format!("{names} ({year})"),
                Some(CitedAs::AuthorYear { names, year }) => format!("{names}, {year}"),
                None => {
                    self.push(key);
                    continue;
                }
            };
            self.expanded += label.len();
            self.span(Some(Span::Citation(key.into())), |this| this.group(&label));
        }
        if let Some(note) = note {
            self.group(&format!(", {note}"));
        }
        self.push(if textual { "" } else { "]" });
    }
}

/// Whether a macro's body places letters by hand, as that of a logo does.
fn places_letters(body: &str) -> bool {
    ["\\kern", "\\raise", "\\lower", "\\font", "\\if", "\\char"].iter().any(|command| body.contains(command))
}

fn parenthesized(term: String) -> String {
    if term.chars().count() > 1 && !term.chars().all(char::is_numeric) { format!("({term})") } else { term }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn source_becomes_what_it_prints() {
        for (source, expected) in [
            (r#"M{\"u}ller \& S\o{}n -- ``a''"#, "Müller & Søn – “a”"),
            (r"The {\TeX}book, \LaTeXe{} and {\XML}", "The TeXbook, LaTeX2ε and XML"),
            (r"{\tt ls} \mbox{G-Animal's} \acro{TUG}", "ls G-Animal's TUG"),
            (r"$O(n \log n) \leq \alpha''$", "O(n log n) ≤ α''"),
            (r"{\noopsort{1973b}}{\oldstyle 1973}", "1973"),
            (r"\url{a.org/~b--c} \href{x}{y} \verb|\z|", r"a.org/~b--c y \z"),
            (r"\$5 \{a\} b\-c\/ d\kern-.1em", "$5 {a} bc d"),
            (r#"\char65 \char'102\char"43\char`\D\symbol{69}"#, "ABCDE"),
        ] {
            assert_eq!(plain_text(source), expected);
        }
    }
}
