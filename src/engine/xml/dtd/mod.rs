//! The declarations of a DTD that change what a document means: entities and attribute lists.
//!
//! `tokens` splits the DTD into tokens and replaces parameter entities. The parser here puts general entities into the
//! reader's [`Entities`], and gives back the [`AttributeLists`].

mod attributes;
mod tokens;

use std::path::Path;

pub(super) use attributes::{AttributeKind, AttributeLists, collapse_blanks};
use tokens::{DtdToken, DtdTokens};

use super::cursor::{XmlCursor, malformed};
use super::entities::{Entities, EntityDefinition};
use super::local::ExternalId;
use crate::diagnostic::Diagnostic;
use crate::engine::tree::Text;

/// Reads a document type declaration, then the DTD that it names. `cursor` stands in `text`, just after `<!DOCTYPE`.
pub(super) fn read(
    text: &Text,
    cursor: &mut XmlCursor<'_>,
    base: &Path,
    entities: &mut Entities,
) -> Result<AttributeLists, Diagnostic> {
    let tokens = DtdTokens::new(text.clone(), cursor.at, base, entities);
    let mut parser = DtdParser { tokens, lists: AttributeLists::default() };
    let outcome = parser.doctype();
    cursor.at = parser.tokens.document_position();
    outcome.map_err(|fault| parser.tokens.locate(fault))?;
    Ok(parser.lists)
}

struct DtdParser<'a> {
    tokens: DtdTokens<'a>,
    lists: AttributeLists,
}

impl DtdParser<'_> {
    fn doctype(&mut self) -> Result<(), Diagnostic> {
        self.word()?;
        let mut external = None;
        let mut token = self.tokens.next()?;
        if let DtdToken::Word(keyword) = &token {
            external = Some(self.external(keyword)?);
            token = self.tokens.next()?;
        }
        if token == DtdToken::Punctuation(b'[') {
            self.declarations(&DtdToken::Punctuation(b']'))?;
            token = self.tokens.next()?;
        }
        expect_close(&token)?;
        match external {
            Some(external) if self.tokens.open_dtd(&external)? => self.declarations(&DtdToken::End),
            _ if self.tokens.is_in_document() => Ok(()),
            _ => Err(malformed("the document type declaration ends inside an entity")),
        }
    }

    fn declarations(&mut self, end: &DtdToken) -> Result<(), Diagnostic> {
        let mut sections = 0_usize;
        loop {
            match self.tokens.next_declaration()? {
                DtdToken::Declaration(keyword) => match &*keyword {
                    "ENTITY" => self.entity()?,
                    "ATTLIST" => self.attribute_list()?,
                    "ELEMENT" | "NOTATION" => self.skip_through(b'>')?,
                    _ => return Err(malformed("expected ELEMENT, ATTLIST, ENTITY or NOTATION after `<!`")),
                },
                DtdToken::SectionStart if self.tokens.is_in_document() => {
                    return Err(malformed("only an external DTD can hold a conditional section"));
                }
                DtdToken::SectionStart => match (&*self.word()?, self.tokens.next()?) {
                    ("INCLUDE", DtdToken::Punctuation(b'[')) => sections += 1,
                    ("IGNORE", DtdToken::Punctuation(b'[')) => self.tokens.skip_section()?,
                    _ => return Err(malformed("expected `INCLUDE[` or `IGNORE[`")),
                },
                DtdToken::Punctuation(b']') if sections > 0 => {
                    self.tokens.scan(|cursor| cursor.expect("]>"))?;
                    sections -= 1;
                }
                token if token == *end && sections == 0 => return Ok(()),
                DtdToken::End => return Err(malformed("a `[` in the DTD is never closed")),
                _ => return Err(malformed("expected a declaration")),
            }
        }
    }

    fn entity(&mut self) -> Result<(), Diagnostic> {
        let (is_parameter, name) = match self.tokens.next()? {
            DtdToken::Punctuation(b'%') => (true, self.word()?),
            DtdToken::Word(name) => (false, name),
            _ => return Err(malformed("expected the entity's name")),
        };
        let definition = match self.tokens.next()? {
            DtdToken::Literal(typed) => EntityDefinition::Internal(self.tokens.replacement_text(typed)?),
            DtdToken::Word(keyword) => EntityDefinition::External(self.external(&keyword)?),
            _ => return Err(malformed("expected the entity's value")),
        };
        match (self.tokens.next()?, definition) {
            (DtdToken::Word(keyword), EntityDefinition::External(external)) if &*keyword == "NDATA" => {
                self.word()?;
                if self.tokens.entities.declare(&name, EntityDefinition::Unparsed) {
                    let path = external.path().and_then(|path| std::path::absolute(path).ok());
                    let uri = path.map_or(external.identifier, |path| super::local::file_uri(&path));
                    self.tokens.entities.unparsed.push((name.to_string(), uri));
                }
                expect_close(&self.tokens.next()?)
            }
            (token, definition) => {
                if is_parameter {
                    self.tokens.declare(name, definition);
                } else {
                    self.tokens.entities.declare(&name, definition);
                }
                expect_close(&token)
            }
        }
    }

    fn attribute_list(&mut self) -> Result<(), Diagnostic> {
        let element = self.word()?;
        loop {
            let name = match self.tokens.next()? {
                DtdToken::Word(name) => name,
                token => return expect_close(&token),
            };
            let kind = self.attribute_kind()?;
            let default = self.attribute_default(kind)?;
            self.lists.declare(&element, &name, kind, default);
        }
    }

    fn attribute_kind(&mut self) -> Result<AttributeKind, Diagnostic> {
        match self.tokens.next()? {
            DtdToken::Word(kind) if &*kind == "CDATA" => return Ok(AttributeKind::Text),
            DtdToken::Word(kind) if &*kind == "ID" => return Ok(AttributeKind::Id),
            DtdToken::Word(kind) if &*kind == "NOTATION" => self.skip_through(b')')?,
            DtdToken::Punctuation(b'(') => self.skip_through(b')')?,
            DtdToken::Word(kind)
                if matches!(&*kind, "IDREF" | "IDREFS" | "ENTITY" | "ENTITIES" | "NMTOKEN" | "NMTOKENS") => {}
            _ => return Err(malformed("expected an attribute's type, such as CDATA")),
        }
        Ok(AttributeKind::Tokens)
    }

    fn attribute_default(&mut self, kind: AttributeKind) -> Result<Option<String>, Diagnostic> {
        let typed = match self.tokens.next()? {
            DtdToken::Literal(typed) => typed,
            DtdToken::Punctuation(b'#') => match &*self.word()? {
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

    fn external(&mut self, keyword: &str) -> Result<ExternalId, Diagnostic> {
        match keyword {
            "PUBLIC" => drop(self.literal()?),
            "SYSTEM" => {}
            _ => return Err(malformed("expected SYSTEM or PUBLIC")),
        }
        Ok(ExternalId { identifier: self.literal()?.to_string(), base: self.tokens.base().to_owned() })
    }

    fn skip_through(&mut self, mark: u8) -> Result<(), Diagnostic> {
        loop {
            match self.tokens.next()? {
                DtdToken::Punctuation(found) if found == mark => return Ok(()),
                DtdToken::Word(_) | DtdToken::Literal(_) => {}
                DtdToken::Punctuation(found) if b"()|,?*+#".contains(&found) => {}
                _ => return Err(malformed(format!("expected `{}`", char::from(mark)))),
            }
        }
    }

    fn word(&mut self) -> Result<Text, Diagnostic> {
        match self.tokens.next()? {
            DtdToken::Word(word) => Ok(word),
            _ => Err(malformed("expected a name")),
        }
    }

    fn literal(&mut self) -> Result<Text, Diagnostic> {
        match self.tokens.next()? {
            DtdToken::Literal(literal) => Ok(literal),
            _ => Err(malformed("expected a value in quotes")),
        }
    }
}

fn expect_close(token: &DtdToken) -> Result<(), Diagnostic> {
    if *token == DtdToken::Punctuation(b'>') { Ok(()) } else { Err(malformed("expected `>`")) }
}
