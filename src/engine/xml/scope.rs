//! The namespace bindings in force, as elements open and close.

use ahash::AHashMap;

use crate::engine::tree::{Text, XML_NAMESPACE};

struct PrefixBinding {
    prefix: Text,
    uri: Text,
    /// The binding of the same prefix that this one hides.
    hidden: Option<usize>,
}

/// A stack of bindings. Every operation takes constant time, however many bindings there are.
#[derive(Default)]
pub(crate) struct NamespaceScope {
    bindings: Vec<PrefixBinding>,
    /// The index of the binding in force for each prefix.
    prefixed: AHashMap<Text, Option<usize>>,
    /// The binding of the default namespace. It is not in the map, because nearly every name needs it.
    default: Option<usize>,
}

impl NamespaceScope {
    /// The point to which [`NamespaceScope::restore`] goes back.
    pub(crate) fn mark(&self) -> usize {
        self.bindings.len()
    }

    #[inline]
    pub(crate) fn restore(&mut self, mark: usize) {
        while self.bindings.len() > mark
            && let Some(binding) = self.bindings.pop()
        {
            *self.slot(&binding.prefix) = binding.hidden;
        }
    }

    pub(crate) fn bind(&mut self, prefix: &str, uri: &str) {
        let (prefix, index) = (Text::from(prefix), self.bindings.len());
        let hidden = self.slot(&prefix).replace(index);
        self.bindings.push(PrefixBinding { prefix, uri: Text::from(uri), hidden });
    }

    /// The empty prefix is always bound: to the empty string if there is no default namespace.
    #[inline]
    pub(crate) fn uri(&self, prefix: &str) -> Option<&str> {
        match self.find(prefix) {
            Some(index) => Some(&self.bindings[index].uri),
            None if prefix.is_empty() => Some(""),
            None => (prefix == "xml").then_some(XML_NAMESPACE),
        }
    }

    pub(crate) fn is_bound_since(&self, mark: usize, prefix: &str) -> bool {
        self.find(prefix).is_some_and(|index| index >= mark)
    }

    /// The prefixes and namespaces bound since `mark`, oldest first.
    pub(crate) fn since(&self, mark: usize) -> impl DoubleEndedIterator<Item = (&str, &str)> {
        self.bindings[mark..].iter().map(|binding| (&*binding.prefix, &*binding.uri))
    }

    #[inline]
    fn find(&self, prefix: &str) -> Option<usize> {
        if prefix.is_empty() { self.default } else { *self.prefixed.get(prefix)? }
    }

    fn slot(&mut self, prefix: &Text) -> &mut Option<usize> {
        if prefix.is_empty() { &mut self.default } else { self.prefixed.entry(prefix.clone()).or_default() }
    }
}

/// `a == b`, without a call to `memcmp` for the empty namespace that most names have.
#[inline]
pub(crate) fn same_uri(a: &str, b: &str) -> bool {
    a.len() == b.len() && (a.is_empty() || a == b)
}
