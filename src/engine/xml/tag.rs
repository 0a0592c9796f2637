//! A start tag: its attributes, the DTD's defaults, and the namespaces of its names.

use std::ops::Range;

use ahash::AHashMap;

use super::cursor::{XmlCursor, malformed};
use super::dtd::{AttributeKind, AttributeLists, collapse_blanks};
use super::entities::{Entities, is_special};
use super::scope::{NamespaceScope, same_uri};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{DocumentNames, Name, NameMap, Sink, XML_NAMESPACE, is_ncname, is_qname};

const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";
/// How many bytes a default attribute counts for against the expansion limit, apart from its text.
const DEFAULT_COST: usize = 16;

struct TagAttribute {
    /// `name` and `value` are ranges in `TagReader::strings`.
    name: Range<usize>,
    value: Range<usize>,
    kind: AttributeKind,
    /// From the name through the closing quote; the element's name for a default.
    span: Range<usize>,
}

/// Interns a document's names: for their owner if there is one, else permanently.
#[derive(Default)]
pub(super) struct NameInterner {
    pub(super) owner: Option<DocumentNames>,
}

impl NameInterner {
    pub(super) fn intern(&self, uri: &str, qualified: &str) -> Name {
        match &self.owner {
            Some(owner) => owner.intern(uri, qualified),
            None => Name::in_namespace(uri, qualified),
        }
    }
}

/// Reads start tags one after another, reusing its buffers.
#[derive(Default)]
pub(super) struct TagReader {
    pub(super) lists: AttributeLists,
    pub(super) scope: NamespaceScope,
    pub(super) names: NameInterner,
    /// The latest tag's attributes, and the names of those that declare no namespace.
    attributes: Vec<TagAttribute>,
    attribute_names: Vec<Name>,
    strings: String,
    /// Which of the element's defaults the tag overrides.
    overridden: Vec<bool>,
    /// What each name last resolved to; elements and attributes differ in the default namespace.
    element_cache: AHashMap<Box<str>, Name>,
    attribute_cache: AHashMap<Box<str>, Name>,
    /// For each name, the number of the last tag that had such an attribute. It finds repeated attributes.
    seen: NameMap<u64>,
    /// How many tags with attributes have been read.
    count: u64,
}

impl TagReader {
    /// Reads what follows `<`, up to the `>` or `/>`. `nested` says that the tag lies in an entity.
    pub(super) fn read(
        &mut self,
        cursor: &mut XmlCursor<'_>,
        entities: &mut Entities,
        nested: bool,
    ) -> Result<Name, Diagnostic> {
        let start = cursor.at;
        let element = cursor.name().map_err(|fault| fault.with_hint("write a less-than sign as `&lt;`"))?;
        self.attributes.clear();
        self.attribute_names.clear();
        self.strings.clear();
        loop {
            let has_space = cursor.skip_space();
            match cursor.rest() {
                [b'>', ..] | [b'/', b'>', ..] => break,
                [first, ..] if has_space && *first != b'<' => self.attribute(cursor, entities, nested)?,
                _ => return Err(cursor.expected("`>`, or a space and an attribute")),
            }
        }
        self.apply_attribute_list(element, start..start + element.len(), entities)?;
        if !self.attributes.is_empty() {
            self.bind_namespaces(cursor)?;
            self.resolve_attributes(cursor)?;
        }
        resolve(&self.names, &mut self.element_cache, element, |prefix| self.scope.uri(prefix))
            .inspect_err(|_| cursor.at = start)
    }

    /// Sends the namespaces bound since `mark`, and the attributes.
    pub(super) fn send(&self, mark: usize, sink: &mut dyn Sink) {
        for (prefix, uri) in self.scope.since(mark) {
            sink.namespace(prefix, uri);
        }
        for (attribute, &name) in self.attributes.iter().zip(&self.attribute_names) {
            let value = &self.strings[attribute.value.clone()];
            match attribute.kind {
                AttributeKind::Id => sink.id_attribute(name, value),
                AttributeKind::Text | AttributeKind::Tokens => sink.attribute(name, value),
            }
        }
    }

    pub(super) fn attribute_span(&self, index: usize) -> Option<Range<usize>> {
        Some(self.attributes.get(index)?.span.clone())
    }

    fn attribute(
        &mut self,
        cursor: &mut XmlCursor<'_>,
        entities: &mut Entities,
        nested: bool,
    ) -> Result<(), Diagnostic> {
        let start = cursor.at;
        let (name, typed) = (cursor.name()?, cursor.value()?);
        let kind = if name == "xml:id" { AttributeKind::Id } else { AttributeKind::Text };
        let name = push(&mut self.strings, name);
        if typed.bytes().fold(false, |found, byte| found | is_special(byte)) {
            entities.normalize(typed, nested, &mut self.strings).inspect_err(|_| cursor.at = start)?;
        } else {
            self.strings.push_str(typed);
        }
        if kind == AttributeKind::Id {
            collapse_blanks(&mut self.strings, name.end);
        }
        let value = name.end..self.strings.len();
        self.attributes.push(TagAttribute { name, value, kind, span: start..cursor.at });
        Ok(())
    }

    fn apply_attribute_list(
        &mut self,
        element: &str,
        span: Range<usize>,
        entities: &mut Entities,
    ) -> Result<(), Diagnostic> {
        let Some(list) = self.lists.of(element) else { return Ok(()) };
        self.overridden.clear();
        self.overridden.resize(list.defaults.len(), false);
        for attribute in &mut self.attributes {
            let Some(&(kind, default)) = list.declared.get(&self.strings[attribute.name.clone()]) else {
                continue;
            };
            if let Some(index) = default {
                self.overridden[index] = true;
            }
            if kind != AttributeKind::Text {
                let start = self.strings.len();
                self.strings.extend_from_within(attribute.value.clone());
                collapse_blanks(&mut self.strings, start);
                (attribute.kind, attribute.value) = (kind, start..self.strings.len());
            }
        }
        for (default, _) in list.defaults.iter().zip(&self.overridden).filter(|(_, overridden)| !**overridden)
        {
            entities.count_expansion(DEFAULT_COST + default.name.len() + default.value.len())?;
            let (name, value) =
                (push(&mut self.strings, &default.name), push(&mut self.strings, &default.value));
            self.attributes.push(TagAttribute { name, value, kind: default.kind, span: span.clone() });
        }
        Ok(())
    }

    /// Moves the `xmlns` attributes into the scope.
    fn bind_namespaces(&mut self, cursor: &mut XmlCursor<'_>) -> Result<(), Diagnostic> {
        let (mark, strings) = (self.scope.mark(), &self.strings);
        let declares = |attribute: &mut TagAttribute| {
            matches!(strings.as_bytes()[attribute.name.clone()].strip_prefix(b"xmlns"), Some([] | [b':', ..]))
        };
        for attribute in self.attributes.extract_if(.., declares) {
            let (name, uri) = (&strings[attribute.name], &strings[attribute.value]);
            let prefix = name.strip_prefix("xmlns:");
            let fault = match prefix {
                _ if self.scope.is_bound_since(mark, prefix.unwrap_or_default()) => repeated(name),
                Some("xml") if uri == XML_NAMESPACE => continue,
                Some(prefix) if !is_ncname(prefix) => unqualified(name),
                Some("xml" | "xmlns") => bad_namespace(format!("`{name}` binds a reserved prefix")),
                Some(_) if uri.is_empty() => bad_namespace(format!("`{name}` cannot be empty")),
                _ if matches!(uri, XML_NAMESPACE | XMLNS_NAMESPACE) => {
                    bad_namespace(format!("`{uri}` is reserved"))
                }
                _ => {
                    self.scope.bind(prefix.unwrap_or_default(), uri);
                    continue;
                }
            };
            cursor.at = attribute.span.start;
            return Err(fault);
        }
        Ok(())
    }

    fn resolve_attributes(&mut self, cursor: &mut XmlCursor<'_>) -> Result<(), Diagnostic> {
        self.count += 1;
        for attribute in &self.attributes {
            let uri = |prefix: &str| if prefix.is_empty() { Some("") } else { self.scope.uri(prefix) };
            let name =
                resolve(&self.names, &mut self.attribute_cache, &self.strings[attribute.name.clone()], uri)
                    .inspect_err(|_| cursor.at = attribute.span.start)?;
            if std::mem::replace(self.seen.get_or_insert_with(name, || 0), self.count) == self.count {
                cursor.at = attribute.span.start;
                return Err(repeated(&name.to_string()));
            }
            self.attribute_names.push(name);
        }
        Ok(())
    }
}

#[inline]
fn resolve<'a>(
    names: &NameInterner,
    cache: &mut AHashMap<Box<str>, Name>,
    qualified: &str,
    uri_of: impl Fn(&str) -> Option<&'a str>,
) -> Result<Name, Diagnostic> {
    if let Some(&name) = cache.get(qualified)
        && let spelling = name.spelling()
        && uri_of(&spelling.prefix).is_some_and(|uri| same_uri(uri, &spelling.uri))
    {
        return Ok(name);
    }
    let prefix = match qualified.split_once(':') {
        Some((prefix, _)) if is_qname(qualified) => prefix,
        Some(_) => return Err(unqualified(qualified)),
        None => "",
    };
    let uri = uri_of(prefix).ok_or_else(|| {
        bad_namespace(format!("the prefix `{prefix}` is not declared"))
            .with_hint(format!("add xmlns:{prefix}=\"…\" to this element or to one around it"))
    })?;
    let name = names.intern(uri, qualified);
    cache.insert(qualified.into(), name);
    Ok(name)
}

fn push(strings: &mut String, text: &str) -> Range<usize> {
    strings.push_str(text);
    strings.len() - text.len()..strings.len()
}

fn repeated(name: &str) -> Diagnostic {
    malformed(format!("the attribute `{name}` is given twice"))
}

fn unqualified(name: &str) -> Diagnostic {
    bad_namespace(format!("`{name}` is not a prefix, a colon and a name"))
}

fn bad_namespace(message: String) -> Diagnostic {
    Diagnostic::fatal(Code::XmlNamespace, message)
}
