//! A DTD as tokens, with its parameter entities replaced.

use std::path::{Path, PathBuf};

use ahash::{AHashMap, AHashSet};

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::Text;
use crate::engine::xml::cursor::{Cursor, Reference, malformed};
use crate::engine::xml::entities::{Definition, Entities, cycle, external_refused};
use crate::engine::xml::local::{External, without_excerpt};
use crate::source::Source;

/// What a byte of a parameter entity counts for against the expansion limit: it is parsed, not just copied.
const PARSING_COST: usize = 8;
/// What opening a file counts for.
const FILE_COST: usize = 16 << 10;

#[derive(PartialEq)]
pub(super) enum Token {
    /// `<!` and the keyword after it.
    Declaration(Text),
    /// `<![`
    SectionStart,
    Word(Text),
    Literal(Text),
    Punctuation(u8),
    End,
}

/// A text being read: the document, a DTD, or a parameter entity.
#[derive(Default)]
struct Frame {
    text: Text,
    at: usize,
    /// Where the latest token starts.
    token: usize,
    entity: Option<Text>,
    file: Option<PathBuf>,
}

pub(super) struct Tokens<'a> {
    pub(super) entities: &'a mut Entities,
    base: &'a Path,
    top: Frame,
    /// The texts that wait for `top` to end, the document first.
    below: Vec<Frame>,
    parameters: AHashMap<Text, Definition>,
    open: AHashSet<Text>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: Text, at: usize, base: &'a Path, entities: &'a mut Entities) -> Self {
        let (below, parameters, open) = Default::default();
        Tokens {
            entities,
            base,
            top: Frame { text, at, token: at, ..Frame::default() },
            below,
            parameters,
            open,
        }
    }

    pub(super) fn declare(&mut self, name: Text, definition: Definition) {
        self.parameters.entry(name).or_insert(definition);
    }

    pub(super) fn is_in_document(&self) -> bool {
        self.below.is_empty()
    }

    pub(super) fn document_position(&self) -> usize {
        self.below.first().unwrap_or(&self.top).at
    }

    /// The folder that a system identifier read now starts from.
    pub(super) fn base(&self) -> &Path {
        self.file().and_then(|(path, _)| path.parent()).unwrap_or(self.base)
    }

    /// Gives a fault its place if it lies in another file than the document.
    pub(super) fn locate(&self, fault: Diagnostic) -> Diagnostic {
        let Some((path, frame)) = self.file().filter(|_| fault.0.place.is_none()) else { return fault };
        let source = Source::new(path.to_string_lossy(), frame.text.as_bytes());
        let fault = fault.at(source.place(frame.token..frame.at));
        let is_dtd =
            ["<!ELEMENT", "<!ATTLIST", "<!ENTITY"].iter().any(|keyword| frame.text.contains(keyword));
        if is_dtd { fault } else { without_excerpt(fault) }
    }

    fn file(&self) -> Option<(&Path, &Frame)> {
        self.below.iter().chain([&self.top]).rev().find_map(|frame| Some((frame.file.as_deref()?, frame)))
    }

    /// Goes on in the external subset. False if it cannot be had.
    pub(super) fn open_dtd(&mut self, external: &External) -> Result<bool, Diagnostic> {
        let frame = if self.is_in_document() { self.load(external)? } else { None };
        Ok(frame.map(|frame| self.push(frame)).is_some())
    }

    /// Applies `read` at the reading position.
    pub(super) fn scan<T>(&mut self, read: impl FnOnce(&mut Cursor<'_>) -> T) -> T {
        let mut cursor = Cursor::new(&self.top.text, self.top.at);
        let outcome = read(&mut cursor);
        self.top.at = cursor.at;
        outcome
    }

    /// The next token inside a declaration.
    pub(super) fn next(&mut self) -> Result<Token, Diagnostic> {
        self.token(false)
    }

    /// The next token where a declaration may start.
    pub(super) fn next_declaration(&mut self) -> Result<Token, Diagnostic> {
        self.token(true)
    }

    fn token(&mut self, between: bool) -> Result<Token, Diagnostic> {
        loop {
            self.scan(|cursor| cursor.skip_space());
            self.top.token = self.top.at;
            let text = self.top.text.clone();
            if self.top.at == text.len() && self.top.entity.is_some() {
                self.pop();
            } else if let Some(name) = self.scan(|cursor| parameter_name(cursor).map(|name| text.share(name)))
            {
                self.enter(name, between)?;
            } else if between && self.scan(|cursor| cursor.eat("<!--")) {
                self.scan(|cursor| cursor.comment().map(drop))?;
            } else if between && self.scan(|cursor| cursor.eat("<?")) {
                self.scan(|cursor| cursor.instruction().map(drop))?;
            } else {
                return self.scan(|cursor| plain_token(&text, cursor, between));
            }
        }
    }

    /// Passes over the rest of an ignored section, and the sections inside it.
    pub(super) fn skip_section(&mut self) -> Result<(), Diagnostic> {
        self.scan(|cursor| {
            let mut open = 1;
            while open > 0 {
                open += cursor.until("]]>", "section")?.matches("<![").count();
                open -= 1;
            }
            Ok(())
        })
    }

    /// An entity's value: characters and parameter entities are replaced now, general entities when it is used.
    pub(super) fn replacement_text(&mut self, typed: Text) -> Result<Text, Diagnostic> {
        let (mut value, floor) = (String::new(), self.below.len());
        self.push(Frame { text: typed, ..Frame::default() });
        while self.below.len() > floor {
            match self.scan(|cursor| copy_to_parameter(cursor, &mut value))? {
                Some(name) => self.enter(name, false)?,
                None => self.pop(),
            }
        }
        Ok(Text::from(value))
    }

    /// Goes on in a parameter entity. Only `between` declarations may an input bring in a file: anywhere
    /// else, that file's text could be made into a value, and so reach the result.
    fn enter(&mut self, name: Text, between: bool) -> Result<(), Diagnostic> {
        if self.open.contains(&name) {
            return Err(cycle(
                self.below.iter().chain([&self.top]).filter_map(|frame| frame.entity.as_deref()),
                &name,
            ));
        }
        let frame = match self.parameters.get(&name) {
            Some(Definition::Internal(text)) => Some(Frame { text: text.clone(), ..Frame::default() }),
            Some(Definition::External(external)) if between || self.entities.allow_external => {
                self.load(&external.clone())?
            }
            Some(_) => return Err(external_refused(&name)),
            None if self.entities.missing_dtd.is_some() => None,
            None => {
                let message = format!("the parameter entity `{}` is not declared", &*name);
                return Err(Diagnostic::fatal(Code::XmlEntity, message));
            }
        };
        if let Some(frame) = frame {
            self.entities.spend((frame.text.len() + PARSING_COST) * PARSING_COST)?;
            self.open.insert(name.clone());
            self.push(Frame { entity: Some(name), ..frame });
        }
        Ok(())
    }

    fn load(&mut self, external: &External) -> Result<Option<Frame>, Diagnostic> {
        self.entities.spend(FILE_COST)?;
        let Some(loaded) = external.load(&self.entities.limits)? else {
            self.entities.missing_dtd.get_or_insert_with(|| external.identifier.clone());
            return Ok(None);
        };
        Ok(Some(Frame { text: loaded.text, at: loaded.start, file: Some(loaded.path), ..Frame::default() }))
    }

    fn push(&mut self, frame: Frame) {
        self.below.push(std::mem::replace(&mut self.top, frame));
    }

    fn pop(&mut self) {
        let ended = std::mem::replace(&mut self.top, self.below.pop().unwrap_or_default());
        if let Some(name) = ended.entity {
            self.open.remove(&name);
        }
    }
}

/// Reads `%name;` if that is what comes next.
fn parameter_name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = Cursor::new(cursor.text, cursor.at);
    let name =
        ahead.eat("%").then(|| ahead.name_characters()).filter(|name| !name.is_empty() && ahead.eat(";"))?;
    cursor.at = ahead.at;
    Some(name)
}

fn plain_token(text: &Text, cursor: &mut Cursor<'_>, between: bool) -> Result<Token, Diagnostic> {
    Ok(match cursor.rest() {
        [] => Token::End,
        [b'"' | b'\'', ..] if !between => Token::Literal(text.share(cursor.literal()?)),
        _ if cursor.eat("<![") => Token::SectionStart,
        _ if cursor.eat("<!") => Token::Declaration(text.share(cursor.name()?)),
        &[first, ..] => match cursor.name_characters() {
            "" if first.is_ascii() => {
                cursor.at += 1;
                Token::Punctuation(first)
            }
            "" => return Err(cursor.expected("a name")),
            word => Token::Word(text.share(word)),
        },
    })
}

/// Copies part of an entity's value, through the next parameter entity, whose name it gives.
fn copy_to_parameter(cursor: &mut Cursor<'_>, value: &mut String) -> Result<Option<Text>, Diagnostic> {
    loop {
        let plain = memchr::memchr2(b'&', b'%', cursor.rest()).unwrap_or(cursor.rest().len());
        let start = cursor.at + plain;
        value.push_str(&cursor.text[cursor.at..start]);
        cursor.at = start;
        match cursor.rest() {
            [] => return Ok(None),
            [b'%', ..] => {
                let stray = || {
                    malformed("this `%` starts no reference").with_hint("write a per cent sign as `&#37;`")
                };
                return Ok(Some(Text::from(parameter_name(cursor).ok_or_else(stray)?)));
            }
            _ => match cursor.reference()? {
                Reference::Character(character) => value.push(character),
                _ => value.push_str(&cursor.text[start..cursor.at]),
            },
        }
    }
}
