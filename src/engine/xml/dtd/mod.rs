//! The declarations of a DTD that change what a document means: entities and attribute lists.

mod attributes;
mod tokens;

use std::path::Path;

pub(super) use attributes::{AttributeKind, AttributeLists, collapse_blanks};
use tokens::{Token, Tokens};

use super::cursor::{Cursor, malformed};
use super::entities::{Definition, Entities};
use super::local::External;
use crate::diagnostic::Diagnostic;
use crate::engine::tree::Text;

/// Reads the document type declaration whose `<!DOCTYPE` `cursor` has passed in `text`, then the DTD it names.
pub(super) fn read(
    text: &Text,
    cursor: &mut Cursor<'_>,
    base: &Path,
    entities: &mut Entities,
) -> Result<AttributeLists, Diagnostic> {
    let tokens = Tokens::new(text.clone(), cursor.at, base, entities);
    let mut parser = Parser { tokens, lists: AttributeLists::default() };
    let outcome = parser.doctype();
    cursor.at = parser.tokens.document_position();
    outcome.map_err(|fault| parser.tokens.locate(fault))?;
    Ok(parser.lists)
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    lists: AttributeLists,
}

impl Parser<'_> {
    fn doctype(&mut self) -> Result<(), Diagnostic> {
        self.word()?;
        let mut external = None;
        let mut token = self.tokens.next()?;
        if let Token::Word(keyword) = &token {
            external = Some(self.external(keyword)?);
            token = self.tokens.next()?;
        }
        if token == Token::Punctuation(b'[') {
            self.declarations(&Token::Punctuation(b']'))?;
            token = self.tokens.next()?;
        }
        close(&token)?;
        match external {
            Some(external) if self.tokens.open_dtd(&external)? => self.declarations(&Token::End),
            _ if self.tokens.is_in_document() => Ok(()),
            _ => Err(malformed("the document type declaration ends inside an entity")),
        }
    }

    fn declarations(&mut self, end: &Token) -> Result<(), Diagnostic> {
        let mut sections = 0_usize;
        loop {
            match self.tokens.next_declaration()? {
                Token::Declaration(keyword) => match &*keyword {
                    "ENTITY" => self.entity()?,
                    "ATTLIST" => self.attribute_list()?,
                    "ELEMENT" | "NOTATION" => self.skip_through(b'>')?,
                    _ => return Err(malformed("expected ELEMENT, ATTLIST, ENTITY or NOTATION after `<!`")),
                },
                Token::SectionStart if self.tokens.is_in_document() => {
                    return Err(malformed("only an external DTD can hold a conditional section"));
                }
                Token::SectionStart => match (&*self.word()?, self.tokens.next()?) {
                    ("INCLUDE", Token::Punctuation(b'[')) => sections += 1,
                    ("IGNORE", Token::Punctuation(b'[')) => self.tokens.skip_section()?,
                    _ => return Err(malformed("expected `INCLUDE[` or `IGNORE[`")),
                },
                Token::Punctuation(b']') if sections > 0 => {
                    self.tokens.scan(|cursor| cursor.expect("]>"))?;
                    sections -= 1;
                }
                token if token == *end && sections == 0 => return Ok(()),
                Token::End => return Err(malformed("a `[` in the DTD is never closed")),
                _ => return Err(malformed("expected a declaration")),
            }
        }
    }

    fn entity(&mut self) -> Result<(), Diagnostic> {
        let (is_parameter, name) = match self.tokens.next()? {
            Token::Punctuation(b'%') => (true, self.word()?),
            Token::Word(name) => (false, name),
            _ => return Err(malformed("expected the entity's name")),
        };
        let definition = match self.tokens.next()? {
            Token::Literal(typed) => Definition::Internal(self.tokens.replacement_text(typed)?),
            Token::Word(keyword) => Definition::External(self.external(&keyword)?),
            _ => return Err(malformed("expected the entity's value")),
        };
        match (self.tokens.next()?, definition) {
            (Token::Word(keyword), Definition::External(external)) if &*keyword == "NDATA" => {
                self.word()?;
                if self.tokens.entities.declare(&name, Definition::Unparsed) {
                    let path = external.path().and_then(|path| std::path::absolute(path).ok());
                    let uri = path.map_or(external.identifier, |path| format!("file://{}", path.display()));
                    self.tokens.entities.unparsed.push((name.to_string(), uri));
                }
                close(&self.tokens.next()?)
            }
            (token, definition) => {
                if is_parameter {
                    self.tokens.declare(name, definition);
                } else {
                    self.tokens.entities.declare(&name, definition);
                }
                close(&token)
            }
        }
    }

    fn attribute_list(&mut self) -> Result<(), Diagnostic> {
        let element = self.word()?;
        loop {
            let name = match self.tokens.next()? {
                Token::Word(name) => name,
                token => return close(&token),
            };
            let kind = self.attribute_kind()?;
            let default = self.attribute_default(kind)?;
            self.lists.declare(&element, &name, kind, default);
        }
    }

    fn attribute_kind(&mut self) -> Result<AttributeKind, Diagnostic> {
        match self.tokens.next()? {
            Token::Word(kind) if &*kind == "CDATA" => return Ok(AttributeKind::Text),
            Token::Word(kind) if &*kind == "ID" => return Ok(AttributeKind::Id),
            Token::Word(kind) if &*kind == "NOTATION" => self.skip_through(b')')?,
            Token::Punctuation(b'(') => self.skip_through(b')')?,
            Token::Word(kind)
                if matches!(&*kind, "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NMTOKEN" | "NMTOKENS") => {}
            _ => return Err(malformed("expected an attribute's type, such as CDATA")),
        }
        Ok(AttributeKind::Tokens)
    }

    fn attribute_default(&mut self, kind: AttributeKind) -> Result<Option<String>, Diagnostic> {
        let typed = match self.tokens.next()? {
            Token::Literal(typed) => typed,
            Token::Punctuation(b'#') => match &*self.word()? {
                "REQUIRED" | "IMPLIED" => return Ok(None),
                "FIXED" => self.literal()?,
                _ => return Err(malformed("expected #REQUIRED, #IMPLIED or #FIXED")),
            },
            _ => return Err(malformed("expected the attribute's default, #REQUIRED or #IMPLIED")),
        };
        let mut value = String::new();
        self.tokens.entities.normalize(&typed, false, &mut value)?;
        if kind != AttributeKind::Text {
            collapse_blanks(&mut value, 0);
        }
        Ok(Some(value))
    }

    fn external(&mut self, keyword: &str) -> Result<External, Diagnostic> {
        match keyword {
            "PUBLIC" => drop(self.literal()?),
            "SYSTEM" => {}
            _ => return Err(malformed("expected SYSTEM or PUBLIC")),
        }
        Ok(External { identifier: self.literal()?.to_string(), base: self.tokens.base().to_owned() })
    }

    fn skip_through(&mut self, mark: u8) -> Result<(), Diagnostic> {
        loop {
            match self.tokens.next()? {
                Token::Punctuation(found) if found == mark => return Ok(()),
                Token::Word(_) | Token::Literal(_) => {}
                Token::Punctuation(found) if b"()|,?*+#".contains(&found) => {}
                _ => return Err(malformed(format!("expected `{}`", char::from(mark)))),
            }
        }
    }

    fn word(&mut self) -> Result<Text, Diagnostic> {
        match self.tokens.next()? {
            Token::Word(word) => Ok(word),
            _ => Err(malformed("expected a name")),
        }
    }

    fn literal(&mut self) -> Result<Text, Diagnostic> {
        match self.tokens.next()? {
            Token::Literal(literal) => Ok(literal),
            _ => Err(malformed("expected a value in quotes")),
        }
    }
}

fn close(token: &Token) -> Result<(), Diagnostic> {
    if *token == Token::Punctuation(b'>') { Ok(()) } else { Err(malformed("expected `>`")) }
}
