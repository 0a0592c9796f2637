//! A start tag, gathered until it is complete, with the namespace declarations that its names need.

use std::ops::Range;

use crate::engine::tree::{DocumentNames, Name, NameMap, Spelling, XML_NAMESPACE};
use crate::engine::xml::{NamespaceScope, same_uri};

/// How many of the latest bindings are searched for a prefix before one is made up.
const PREFIXES_TRIED: usize = 64;

/// One element's attributes, in the order in which they first came, each with its last value.
#[derive(Default)]
pub(super) struct Attributes {
    list: Vec<(Name, Range<usize>)>,
    values: String,
    /// Where in `list` each name stood when it was last seen.
    slots: NameMap<usize>,
}

impl Attributes {
    pub(super) fn clear(&mut self) {
        self.list.clear();
        self.values.clear();
    }

    pub(super) fn set(&mut self, name: Name, value: &str) {
        let attribute = (name, self.values.len()..self.values.len() + value.len());
        self.values.push_str(value);
        let slot = self.slots.get_or_insert_with(name, || 0);
        match self.list.get_mut(*slot).filter(|earlier| earlier.0 == name) {
            Some(earlier) => *earlier = attribute,
            None => {
                *slot = self.list.len();
                self.list.push(attribute);
            }
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Name, &str)> {
        self.list.iter().map(|(name, value)| (*name, &self.values[value.clone()]))
    }
}

#[derive(Default)]
pub(super) struct StartTag {
    /// The element, until its start tag is written.
    pub(super) name: Option<Name>,
    pub(super) attributes: Attributes,
    pub(super) scope: NamespaceScope,
    /// The mark of the namespace scope before this tag.
    pub(super) mark: usize,
    /// Owns the names that are given another prefix.
    renamed: DocumentNames,
}

impl StartTag {
    pub(super) fn start(&mut self, name: Name) {
        (self.name, self.mark) = (Some(name), self.scope.mark());
        self.attributes.clear();
    }

    /// Keeps a namespace node, unless it is in force already or XML cannot express it.
    pub(super) fn declare(&mut self, prefix: &str, uri: &str) {
        let Some(name) = self.name else { return };
        let is_possible = if prefix.is_empty() { !name.spelling().uri.is_empty() } else { !uri.is_empty() };
        if is_possible && uri != XML_NAMESPACE && !self.is_bound(prefix, uri) && self.is_free(prefix) {
            self.scope.bind(prefix, uri);
        }
    }

    /// Declares what the names need, and replaces the prefixes that are taken or reserved. Gives the element's name.
    #[inline]
    pub(super) fn declare_names(&mut self, element: Name) -> Name {
        let spelling = element.spelling();
        let element =
            if self.is_bound(&spelling.prefix, &spelling.uri) { element } else { self.bind_element(element) };
        for index in 0..self.attributes.list.len() {
            let name = self.attributes.list[index].0;
            let spelling = name.spelling();
            if !spelling.uri.is_empty() || !spelling.prefix.is_empty() {
                self.attributes.list[index].0 = self.bind_attribute(name);
            }
        }
        element
    }

    fn bind_element(&mut self, name: Name) -> Name {
        let spelling = name.spelling();
        let (prefix, uri) = (&*spelling.prefix, &*spelling.uri);
        if uri.is_empty() && !prefix.is_empty() {
            return self.bind_element(self.renamed.intern("", &spelling.local));
        }
        if uri == XML_NAMESPACE || !self.is_free(prefix) {
            return self.with_other_prefix(&spelling);
        }
        if !self.is_bound(prefix, uri) {
            self.scope.bind(prefix, uri);
        }
        name
    }

    /// Never binds a prefix anew, since another name in the tag may rely on what it means.
    fn bind_attribute(&mut self, name: Name) -> Name {
        let spelling = name.spelling();
        match (&*spelling.prefix, &*spelling.uri) {
            (_, "") => self.renamed.intern("", &spelling.local),
            (prefix, uri) if !prefix.is_empty() && self.is_bound(prefix, uri) => name,
            (prefix, uri)
                if uri != XML_NAMESPACE && prefix != "xmlns" && self.scope.uri(prefix).is_none() =>
            {
                self.scope.bind(prefix, uri);
                name
            }
            _ => self.with_other_prefix(&spelling),
        }
    }

    fn with_other_prefix(&mut self, name: &Spelling) -> Name {
        let uri = &*name.uri;
        let prefixes = self.scope.since(0).rev().take(PREFIXES_TRIED).map(|(prefix, _)| prefix);
        let known = prefixes.chain(["xml"]).find(|prefix| !prefix.is_empty() && self.is_bound(prefix, uri));
        let prefix = known.map(str::to_owned).unwrap_or_else(|| {
            let mut invented = (self.scope.mark()..).map(|number| format!("ns{number}"));
            let prefix = invented.find(|prefix| self.scope.uri(prefix).is_none()).unwrap_or_default();
            self.scope.bind(&prefix, uri);
            prefix
        });
        self.renamed.intern(uri, &format!("{prefix}:{}", name.local))
    }

    #[inline]
    fn is_bound(&self, prefix: &str, uri: &str) -> bool {
        self.scope.uri(prefix).is_some_and(|bound| same_uri(bound, uri))
    }

    /// Whether this tag can still declare `prefix`.
    fn is_free(&self, prefix: &str) -> bool {
        !matches!(prefix, "xml" | "xmlns") && !self.scope.is_bound_since(self.mark, prefix)
    }
}
