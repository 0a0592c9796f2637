//! General entities, and the bound on what they may expand to.

use ahash::{AHashMap, AHashSet};

use super::cursor::{XmlCursor, XmlReference, malformed};
use super::local::ExternalId;
use super::markup_end::LITERAL_MARKUP;
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::Text;
use crate::limits::{Limit, Limits};

/// Each byte of the document allows this many bytes of expansion beyond the limit, so that a large file
/// may use many small entities.
const EXPANSION_PER_BYTE: usize = 10;
/// How many bytes a reference or a tag inside an entity counts for, since it costs more than copying its bytes.
const MARKUP_COST: usize = 32;

pub(super) enum EntityDefinition {
    Internal(Text),
    External(ExternalId),
    Unparsed,
}

struct Entity {
    definition: EntityDefinition,
    /// The size of its whole expansion, once measured. An entity that has a size leads into no cycle.
    size: Option<usize>,
}

/// An entity whose size is being added up.
struct Measuring {
    name: String,
    text: Text,
    at: usize,
    size: usize,
}

impl Measuring {
    fn start(name: &str, text: Text) -> Self {
        let tags = memchr::memchr_iter(b'<', text.as_bytes()).count();
        Measuring { name: name.to_owned(), size: text.len() + tags * MARKUP_COST, text, at: 0 }
    }
}

pub(super) struct Entities {
    table: AHashMap<String, Entity>,
    /// The unparsed entities' names and URIs, in the order declared.
    pub(super) unparsed: Vec<(String, String)>,
    /// The first DTD that was not found. It probably declares any entity that is unknown.
    pub(super) missing_dtd: Option<String>,
    pub(super) allow_external: bool,
    pub(super) limits: Limits,
    /// Bytes of the document read so far.
    pub(super) position: usize,
    expanded: usize,
}

impl Entities {
    pub(super) fn new(limits: Limits) -> Self {
        let (table, unparsed, missing_dtd) = Default::default();
        Entities { table, unparsed, missing_dtd, allow_external: false, limits, position: 0, expanded: 0 }
    }

    /// The first declaration of a name counts; false for a later one.
    pub(super) fn declare(&mut self, name: &str, definition: EntityDefinition) -> bool {
        let is_new = !self.table.contains_key(name);
        if is_new {
            self.table.insert(name.to_owned(), Entity { definition, size: None });
        }
        is_new
    }

    /// Counts `bytes` that come from an entity or a default against the expansion limit.
    pub(super) fn count_expansion(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        self.expanded = self.expanded.saturating_add(bytes);
        if self.expanded.saturating_sub(self.position.saturating_mul(EXPANSION_PER_BYTE))
            > self.limits.get(Limit::Expansion)
        {
            return Err(self
                .limits
                .refusal(Limit::Expansion, "the DTD's entities or defaults expand to too much text"));
        }
        Ok(())
    }

    /// The replacement text of `name`. For a reference in the document itself, the whole expansion is counted
    /// against the limit before any of it is produced. So a `nested` reference has been counted already.
    pub(super) fn open(&mut self, name: &str, nested: bool) -> Result<Text, Diagnostic> {
        let (text, size) = self.look_up(name)?;
        if !nested {
            let size = size.map_or_else(|| self.measure(name, text.clone()), Ok)?;
            self.count_expansion(size)?;
        }
        Ok(text)
    }

    /// Appends an attribute's value with references replaced and white space made blanks (XML 1.0 §3.3.3).
    pub(super) fn normalize(
        &mut self,
        typed: &str,
        nested: bool,
        value: &mut String,
    ) -> Result<(), Diagnostic> {
        let mut cursor = XmlCursor::new(typed, 0);
        while let Some(name) = copy_to_entity(&mut cursor, value)? {
            let mut open = vec![(self.open(name, nested)?, 0)];
            while let Some((text, at)) = open.pop() {
                let mut cursor = XmlCursor::new(&text, at);
                if let Some(name) = copy_to_entity(&mut cursor, value)? {
                    open.extend([(text.clone(), cursor.at), (self.open(name, true)?, 0)]);
                }
            }
        }
        Ok(())
    }

    fn look_up(&mut self, name: &str) -> Result<(Text, Option<usize>), Diagnostic> {
        let Some(entity) = self.table.get_mut(name) else { return Err(self.unknown(name)) };
        let text = match &entity.definition {
            EntityDefinition::Internal(text) => return Ok((text.clone(), entity.size)),
            EntityDefinition::External(_) if !self.allow_external => return Err(external_refused(name)),
            EntityDefinition::External(external) => {
                let loaded = external.load(&self.limits)?.ok_or_else(|| {
                    let message =
                        format!("the entity `{name}` is `{}`, which is no local file", external.identifier);
                    Diagnostic::fatal(Code::XmlEntity, message)
                })?;
                loaded.text.share(&loaded.text[loaded.start..])
            }
            EntityDefinition::Unparsed => {
                return Err(Diagnostic::fatal(Code::XmlEntity, format!("the entity `{name}` is not text")));
            }
        };
        entity.definition = EntityDefinition::Internal(text.clone());
        Ok((text, None))
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        let fault = Diagnostic::fatal(Code::XmlEntity, format!("the entity `{name}` is not declared"));
        match &self.missing_dtd {
            Some(dtd) => fault.with_hint(format!("`{dtd}` may declare it, but no such local file was found")),
            None => fault.with_nearest(name, self.table.keys().map(String::as_str)),
        }
    }

    /// Finds the size of an expansion without making it, visiting each entity once.
    fn measure(&mut self, name: &str, text: Text) -> Result<usize, Diagnostic> {
        let mut path = vec![Measuring::start(name, text)];
        let mut started = AHashSet::from_iter([name.to_owned()]);
        let mut finished = 0;
        while let Some(top) = path.last_mut() {
            top.size = top.size.saturating_add(finished);
            let text = top.text.clone();
            let mut cursor = XmlCursor::new(&text, top.at);
            let Some(name) = next_entity(&mut cursor) else {
                finished = top.size;
                self.table
                    .entry(std::mem::take(&mut top.name))
                    .and_modify(|entity| entity.size = Some(finished));
                path.pop();
                continue;
            };
            (top.at, top.size) = (cursor.at, top.size.saturating_add(MARKUP_COST));
            finished = match self.look_up(name)? {
                (_, Some(size)) => size,
                (text, None) if started.insert(name.to_owned()) => {
                    path.push(Measuring::start(name, text));
                    0
                }
                _ => return Err(cycle(path.iter().map(|entity| entity.name.as_str()), name)),
            };
        }
        Ok(finished)
    }
}

pub(super) fn external_refused(name: &str) -> Diagnostic {
    Diagnostic::fatal(
        Code::XmlExternalEntity,
        format!("`{name}` is an external entity, which an input may not use"),
    )
    .with_hint("put the entity's text into the document")
}

/// The fault for meeting `again` while the entities of `path` are open.
pub(super) fn cycle<'a>(path: impl Iterator<Item = &'a str>, again: &'a str) -> Diagnostic {
    let names: Vec<_> = path.skip_while(|name| *name != again).chain([again]).collect();
    Diagnostic::fatal(
        Code::XmlEntityCycle,
        format!("an entity refers to itself, in the cycle {}", names.join(" -> ")),
    )
}

/// The next entity that a replacement text refers to. Faults are left for when the text is read.
fn next_entity<'a>(cursor: &mut XmlCursor<'a>) -> Option<&'a str> {
    loop {
        cursor.at += memchr::memchr2(b'&', b'<', cursor.rest())?;
        if let Some((_, end)) = LITERAL_MARKUP.iter().find(|(start, _)| cursor.eat(start)) {
            cursor.until(end, "markup").ok()?;
        } else if !cursor.eat("<")
            && let XmlReference::Entity(name) = cursor.reference().ok()?
        {
            return Some(name);
        }
    }
}

/// Copies part of an attribute's value, through the next reference to an entity, whose name it gives.
fn copy_to_entity<'a>(cursor: &mut XmlCursor<'a>, value: &mut String) -> Result<Option<&'a str>, Diagnostic> {
    loop {
        let plain = cursor.rest().iter().take_while(|&&byte| !is_special(byte)).count();
        value.push_str(&cursor.text[cursor.at..cursor.at + plain]);
        cursor.at += plain;
        match cursor.rest() {
            [] => return Ok(None),
            [b'<', ..] => return Err(malformed("an attribute's value cannot hold `<`")),
            [b'&', ..] => match cursor.reference()? {
                XmlReference::Character(character) | XmlReference::Predefined(character) => {
                    value.push(character)
                }
                XmlReference::Entity(name) => return Ok(Some(name)),
            },
            _ => {
                value.push(' ');
                cursor.at += 1;
            }
        }
    }
}

/// Whether a byte of an attribute's value does not stand for itself.
#[inline]
pub(super) fn is_special(byte: u8) -> bool {
    (byte < b' ') | (byte == b'&') | (byte == b'<')
}
