//! A DTD as tokens, with its parameter entities replaced.

use std::path::{Path, PathBuf};

use ahash::{AHashMap, AHashSet};

use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::Text;
use crate::engine::xml::cursor::{XmlCursor, XmlReference, malformed};
use crate::engine::xml::entities::{Entities, EntityDefinition, cycle, external_refused};
use crate::engine::xml::local::{ExternalId, without_excerpt};
use crate::source::Source;

/// How many bytes each byte of a parameter entity counts for against the expansion limit: it is parsed, not just copied.
const PARSING_COST: usize = 8;
/// How many bytes opening a file counts for against the expansion limit.
const FILE_COST: usize = 16 << 10;

#[derive(PartialEq)]
pub(super) enum DtdToken {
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
struct DtdText {
    text: Text,
    at: usize,
    /// Where the latest token starts.
    token: usize,
    entity: Option<Text>,
    file: Option<PathBuf>,
}

pub(super) struct DtdTokens<'a> {
    pub(super) entities: &'a mut Entities,
    base: &'a Path,
    current: DtdText,
    /// The texts that wait for `current` to end, the document first.
    suspended: Vec<DtdText>,
    parameters: AHashMap<Text, EntityDefinition>,
    /// The parameter entities that are being read, to detect cycles.
    open: AHashSet<Text>,
}

impl<'a> DtdTokens<'a> {
    pub(super) fn new(text: Text, at: usize, base: &'a Path, entities: &'a mut Entities) -> Self {
        let (suspended, parameters, open) = Default::default();
        DtdTokens {
            entities,
            base,
            current: DtdText { text, at, token: at, ..DtdText::default() },
            suspended,
            parameters,
            open,
        }
    }

    pub(super) fn declare(&mut self, name: Text, definition: EntityDefinition) {
        self.parameters.entry(name).or_insert(definition);
    }

    pub(super) fn is_in_document(&self) -> bool {
        self.suspended.is_empty()
    }

    pub(super) fn document_position(&self) -> usize {
        self.suspended.first().unwrap_or(&self.current).at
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

    fn file(&self) -> Option<(&Path, &DtdText)> {
        self.suspended
            .iter()
            .chain([&self.current])
            .rev()
            .find_map(|frame| Some((frame.file.as_deref()?, frame)))
    }

    /// Continues in the external DTD. Gives false if there is no such local file.
    pub(super) fn open_dtd(&mut self, external: &ExternalId) -> Result<bool, Diagnostic> {
        let frame = if self.is_in_document() { self.load(external)? } else { None };
        Ok(frame.map(|frame| self.push(frame)).is_some())
    }

    /// Applies `read` at the reading position.
    pub(super) fn scan<T>(&mut self, read: impl FnOnce(&mut XmlCursor<'_>) -> T) -> T {
        let mut cursor = XmlCursor::new(&self.current.text, self.current.at);
        let outcome = read(&mut cursor);
        self.current.at = cursor.at;
        outcome
    }

    /// The next token inside a declaration.
    pub(super) fn next(&mut self) -> Result<DtdToken, Diagnostic> {
        self.token(false)
    }

    /// The next token where a declaration may start.
    pub(super) fn next_declaration(&mut self) -> Result<DtdToken, Diagnostic> {
        self.token(true)
    }

    fn token(&mut self, between_declarations: bool) -> Result<DtdToken, Diagnostic> {
        loop {
            self.scan(|cursor| cursor.skip_space());
            self.current.token = self.current.at;
            let text = self.current.text.clone();
            if self.current.at == text.len() && self.current.entity.is_some() {
                self.pop();
            } else if let Some(name) = self.scan(|cursor| parameter_name(cursor).map(|name| text.share(name)))
            {
                self.enter(name, between_declarations)?;
            } else if between_declarations && self.scan(|cursor| cursor.eat("<!--")) {
                self.scan(|cursor| cursor.comment().map(drop))?;
            } else if between_declarations && self.scan(|cursor| cursor.eat("<?")) {
                self.scan(|cursor| cursor.instruction().map(drop))?;
            } else {
                return self.scan(|cursor| plain_token(&text, cursor, between_declarations));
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
        let (mut value, outer_depth) = (String::new(), self.suspended.len());
        self.push(DtdText { text: typed, ..DtdText::default() });
        while self.suspended.len() > outer_depth {
            match self.scan(|cursor| copy_to_parameter(cursor, &mut value))? {
                Some(name) => self.enter(name, false)?,
                None => self.pop(),
            }
        }
        Ok(Text::from(value))
    }

    /// Continues in a parameter entity. An input may bring in a file only between declarations: anywhere
    /// else, that file's text could be made into a value, and so reach the result.
    fn enter(&mut self, name: Text, between_declarations: bool) -> Result<(), Diagnostic> {
        if self.open.contains(&name) {
            return Err(cycle(
                self.suspended.iter().chain([&self.current]).filter_map(|frame| frame.entity.as_deref()),
                &name,
            ));
        }
        let frame = match self.parameters.get(&name) {
            Some(EntityDefinition::Internal(text)) => {
                Some(DtdText { text: text.clone(), ..DtdText::default() })
            }
            Some(EntityDefinition::External(external))
                if between_declarations || self.entities.allow_external =>
            {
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
            self.entities.count_expansion((frame.text.len() + PARSING_COST) * PARSING_COST)?;
            self.open.insert(name.clone());
            self.push(DtdText { entity: Some(name), ..frame });
        }
        Ok(())
    }

    fn load(&mut self, external: &ExternalId) -> Result<Option<DtdText>, Diagnostic> {
        self.entities.count_expansion(FILE_COST)?;
        let Some(loaded) = external.load(&self.entities.limits)? else {
            self.entities.missing_dtd.get_or_insert_with(|| external.identifier.clone());
            return Ok(None);
        };
        Ok(Some(DtdText {
            text: loaded.text,
            at: loaded.start,
            file: Some(loaded.path),
            ..DtdText::default()
        }))
    }

    fn push(&mut self, frame: DtdText) {
        self.suspended.push(std::mem::replace(&mut self.current, frame));
    }

    fn pop(&mut self) {
        let ended = std::mem::replace(&mut self.current, self.suspended.pop().unwrap_or_default());
        if let Some(name) = ended.entity {
            self.open.remove(&name);
        }
    }
}

/// Reads `%name;` if that is what comes next.
fn parameter_name<'a>(cursor: &mut XmlCursor<'a>) -> Option<&'a str> {
    let mut ahead = XmlCursor::new(cursor.text, cursor.at);
    let name =
        ahead.eat("%").then(|| ahead.name_characters()).filter(|name| !name.is_empty() && ahead.eat(";"))?;
    cursor.at = ahead.at;
    Some(name)
}

fn plain_token(
    text: &Text,
    cursor: &mut XmlCursor<'_>,
    between_declarations: bool,
) -> Result<DtdToken, Diagnostic> {
    Ok(match cursor.rest() {
        [] => DtdToken::End,
        [b'"' | b'\'', ..] if !between_declarations => DtdToken::Literal(text.share(cursor.literal()?)),
        _ if cursor.eat("<![") => DtdToken::SectionStart,
        _ if cursor.eat("<!") => DtdToken::Declaration(text.share(cursor.name()?)),
        &[first, ..] => match cursor.name_characters() {
            "" if first.is_ascii() => {
                cursor.at += 1;
                DtdToken::Punctuation(first)
            }
            "" => return Err(cursor.expected("a name")),
            word => DtdToken::Word(text.share(word)),
        },
    })
}

/// Copies part of an entity's value, through the next parameter entity, whose name it gives.
fn copy_to_parameter(cursor: &mut XmlCursor<'_>, value: &mut String) -> Result<Option<Text>, Diagnostic> {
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
                XmlReference::Character(character) => value.push(character),
                _ => value.push_str(&cursor.text[start..cursor.at]),
            },
        }
    }
}
