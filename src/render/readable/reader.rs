//! Reads TeX as a person would: ties, dashes and quotes become characters, fonts and links become spans,
//! formulas become Unicode, and an unknown command leaves its argument or else its name.

use ahash::AHashMap;

use super::{Draft, Label, Piece, Span, commands, text};
use crate::lang::Language;
use crate::render::scripts;
use crate::render::syntax::{self, Definition};
use crate::render::vocabulary::Font;
use crate::tex;
use commands::Command;

/// Groups and macros deeper than this are read flat, which keeps their letters.
const MAX_DEPTH: usize = 64;

/// How many bytes macros may add to one entry, before they are read as unknown commands.
const MAX_EXPANSION: usize = 1 << 14;

/// What all entries share.
pub(super) struct Reader<'a> {
    macros: AHashMap<&'a str, Definition<'a>>,
    cited: AHashMap<&'a str, (usize, &'a Draft)>,
    rules: &'a [String],
}

impl<'a> Reader<'a> {
    pub(super) fn new(mut preamble: &'a str, drafts: &'a [Draft], rules: &'a [String]) -> Self {
        let mut macros = AHashMap::new();
        while let Some(at) = preamble.find('\\') {
            let (name, rest) = syntax::command(&preamble[at..]);
            preamble = rest;
            if let Some((definition, rest)) = syntax::definition(name, rest) {
                preamble = rest;
                // A logo's name reads better than the boxes and kerns that draw it.
                if definition.parameters > 0 || !commands::draws(definition.body) {
                    macros.insert(definition.name, definition);
                }
            }
        }
        let cited = drafts.iter().enumerate().map(|(index, draft)| (&*draft.key, (index, draft))).collect();
        Reader { macros, cited, rules }
    }

    pub(super) fn read(&self, tex: &str) -> Vec<Piece> {
        let mut reading = Reading {
            reader: self,
            pieces: Vec::new(),
            depth: 0,
            expanded: 0,
            in_formula: false,
            in_quote: false,
        };
        reading.group(tex);
        if let Some(Piece::Text(last)) = reading.pieces.last_mut() {
            last.truncate(last.trim_end_matches(' ').len());
        }
        reading.pieces
    }
}

struct Reading<'a> {
    reader: &'a Reader<'a>,
    pieces: Vec<Piece>,
    depth: usize,
    expanded: usize,
    in_formula: bool,
    /// After an opening single quote, so that the next apostrophe closes it.
    in_quote: bool,
}

impl Reading<'_> {
    fn push(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) if text == " " && last.ends_with(' ') => {}
            Some(Piece::Text(last)) => last.push_str(text),
            _ => self.pieces.push(Piece::Text(text.into())),
        }
    }

    fn span(&mut self, span: Option<Span>, content: impl FnOnce(&mut Self)) {
        self.pieces.extend(span.clone().map(Piece::Open));
        content(self);
        self.pieces.extend(span.map(Piece::Close));
    }

    fn group(&mut self, mut tex: &str) {
        if self.depth == MAX_DEPTH {
            return self.push(&tex.replace(['{', '}'], ""));
        }
        self.depth += 1;
        while !tex.is_empty() {
            tex = self.token(tex);
        }
        self.depth -= 1;
    }

    /// `tex` as plain text, apart from what has been read so far.
    fn aside(&mut self, tex: &str) -> String {
        let before = std::mem::take(&mut self.pieces);
        self.group(tex);
        text::plain(&std::mem::replace(&mut self.pieces, before))
    }

    /// Reads the start of `tex`, and returns the rest.
    fn token<'t>(&mut self, tex: &'t str) -> &'t str {
        if let Some((inside, rest)) = syntax::group(tex) {
            self.group(inside);
            return rest;
        } else if let Some((inside, rest)) = syntax::formula(tex) {
            self.formula(inside);
            return rest;
        }
        let first = tex.chars().next().unwrap_or_default();
        let ligature = tex::read_ligature(tex).filter(|_| !self.in_formula || first == '~');
        let (character, length) = ligature.unwrap_or((first, first.len_utf8()));
        let (buffer, rest) = (&mut [0; 4], &tex[length..]);
        let token = character.encode_utf8(buffer);
        match character {
            '\\' => return self.command(tex),
            '^' | '_' if self.in_formula => return self.script(character, rest),
            '}' => {}
            '‘' => {
                self.in_quote = true;
                self.push(token);
            }
            '\'' if self.in_quote && !rest.starts_with(char::is_alphabetic) => {
                self.in_quote = false;
                self.push("’");
            }
            _ if character.is_ascii_whitespace() || character.is_control() => self.push(" "),
            _ => self.push(token),
        }
        rest
    }

    fn formula(&mut self, tex: &str) {
        let outside = std::mem::replace(&mut self.in_formula, true);
        self.group(tex);
        self.in_formula = outside;
    }

    /// A superscript or subscript in Unicode's raised and lowered forms, or else as typed.
    fn script<'t>(&mut self, operator: char, tex: &'t str) -> &'t str {
        let (argument, rest) = syntax::argument(tex);
        let script = self.aside(argument);
        let forms: Option<String> = script.chars().map(|it| scripts::script_form(operator, it)).collect();
        self.push(&forms.unwrap_or_else(|| match &*script {
            "∘" => "°".into(),
            "′" | "*" | "∗" | "†" => script,
            _ => format!("{operator}{}", parenthesized(script)),
        }));
        rest
    }

    fn command<'t>(&mut self, tex: &'t str) -> &'t str {
        let (name, after) = syntax::command(tex);
        let is_word = name.starts_with(|letter: char| letter.is_ascii_alphabetic());
        let rest = if is_word { after.trim_start() } else { after };
        if let Some(command) = commands::find(name) {
            return self.known(command, rest);
        }
        if let Some(definition) = self.reader.macros.get(name).filter(|_| self.expanded < MAX_EXPANSION) {
            return self.expand(definition, rest);
        }
        let mut character = String::new();
        if let Some(length) = tex::read_character(tex, &mut character) {
            self.push(&character);
            return &tex[length..];
        }
        let has_argument = rest.starts_with('{') && !rest.starts_with("{}");
        match &*tex::plain_text(&tex[..1 + name.len()]) {
            printed if has_argument && printed == name && !self.in_formula => {}
            "" if !has_argument && !commands::is_silent(name) => self.push(name),
            "" => return rest,
            printed => self.push(printed),
        }
        // TeX drops a space here, but whoever typed `\TeX is` or `\log n` would not have a reader drop it.
        after
    }

    fn expand<'t>(&mut self, definition: &Definition, mut rest: &'t str) -> &'t str {
        let mut arguments = Vec::new();
        for _ in 0..definition.parameters {
            let (argument, after) = syntax::argument(rest);
            arguments.push(argument);
            rest = after;
        }
        let mut parts = definition.body.split('#');
        let mut body = String::from(parts.next().unwrap_or_default());
        for part in parts {
            let number = part.bytes().next().and_then(|digit| digit.checked_sub(b'1'));
            match number.and_then(|number| arguments.get(usize::from(number))) {
                Some(argument) if body.len() < MAX_EXPANSION => body.extend([argument, &part[1..]]),
                _ => body.push_str(part),
            }
        }
        self.expanded += body.len() + 1;
        self.group(&body);
        rest
    }

    fn known<'t>(&mut self, command: Command, tex: &'t str) -> &'t str {
        let (first, rest) = match command {
            Command::Text(_) | Command::Declaration(_) | Command::Dimension | Command::Definition(_) => {
                ("", tex)
            }
            Command::Url | Command::Verbatim => syntax::verbatim(tex),
            _ => syntax::argument(without_options(tex)),
        };
        let two = || syntax::argument(rest);
        match command {
            Command::Text(text) => self.push(text),
            Command::Declaration(font) => {
                self.span(Some(Span::Font(font)), |this| this.group(rest));
                return "";
            }
            Command::Dimension => return commands::after_dimension(rest),
            Command::Definition(name) => {
                return syntax::definition(name, rest).map_or(rest, |(_, rest)| rest);
            }
            Command::Font(font) => self.span(Some(Span::Font(font)), |this| this.group(first)),
            Command::Silent => {}
            Command::Environment if first == "thebibliography" => {
                return syntax::group(rest).map_or(rest, |it| it.1);
            }
            Command::Environment => {}
            Command::Symbol => {
                self.push(&first.parse().ok().and_then(char::from_u32).map(String::from).unwrap_or_default())
            }
            Command::Quotation => self.group(&format!("“{first}”")),
            Command::Mathematics => self.formula(first),
            Command::Url => self.span(link(first), |this| this.push(first)),
            Command::Verbatim => self.span(Some(Span::Font(Font::Typewriter)), |this| this.push(first)),
            Command::Cite { textual } => self.cite(first, syntax::option(tex).map(|it| it.0), textual),
            Command::Fraction => {
                let [above, below] = [first, two().0].map(|tex| parenthesized(self.aside(tex)));
                self.push(&format!("{above}/{below}"));
                return two().1;
            }
            Command::Link | Command::Foreign | Command::Trace => {
                let span = match command {
                    Command::Link => link(&first.replace('\\', "")),
                    Command::Foreign => Language::find(first).map(Span::Foreign),
                    _ => first
                        .parse()
                        .ok()
                        .and_then(|at: usize| self.reader.rules.get(at))
                        .cloned()
                        .map(Span::Trace),
                };
                let (content, rest) = two();
                self.span(span, |this| this.group(content));
                return rest;
            }
        }
        rest
    }

    fn cite(&mut self, keys: &str, note: Option<&str>, textual: bool) {
        self.push(if textual { "" } else { "[" });
        for (index, key) in keys.split(',').map(str::trim).enumerate() {
            self.push(if index == 0 { "" } else { ", " });
            let Some(&(at, draft)) = self.reader.cited.get(key).filter(|_| self.expanded < MAX_EXPANSION)
            else {
                self.push(key);
                continue;
            };
            let [_, names, year, _] = &draft.label;
            let label = match draft.label(at) {
                Label::Number(number) => number.to_string(),
                Label::Given(label) => label.into(),
                Label::None if textual => format!("{names} ({year})"),
                Label::None => format!("{names}, {year}"),
            };
            self.expanded += label.len();
            self.span(Some(Span::Link(format!("#{}", syntax::encode_url(key)))), |this| this.group(&label));
        }
        if let Some(note) = note {
            self.group(&format!(", {note}"));
        }
        self.push(if textual { "" } else { "]" });
    }
}

fn without_options(mut tex: &str) -> &str {
    tex = tex.trim_start_matches('*');
    while let Some((_, rest)) = syntax::option(tex) {
        tex = rest;
    }
    tex
}

fn parenthesized(term: String) -> String {
    if term.chars().count() > 1 && !term.chars().all(char::is_numeric) { format!("({term})") } else { term }
}

/// A link to `address`, if following it cannot run anything.
fn link(address: &str) -> Option<Span> {
    let address = syntax::encode_url(address).into_owned();
    let lower = address.to_ascii_lowercase();
    if lower.starts_with("www.") {
        return Some(Span::Link(format!("https://{address}")));
    }
    let is_safe =
        ["http://", "https://", "ftp://", "ftps://", "mailto:"].iter().any(|it| lower.starts_with(it));
    is_safe.then_some(Span::Link(address))
}
