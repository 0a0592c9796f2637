//! What ATTLIST declarations say about each element's attributes.

use ahash::AHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine::xml) enum AttributeKind {
    /// CDATA, or not declared.
    Text,
    Id,
    /// Any other type: blanks are collapsed, as in an ID.
    Tokens,
}

/// An attribute that has a default value.
pub(in crate::engine::xml) struct DefaultAttribute {
    pub(in crate::engine::xml) name: String,
    pub(in crate::engine::xml) kind: AttributeKind,
    pub(in crate::engine::xml) value: String,
}

#[derive(Default)]
pub(in crate::engine::xml) struct AttributeList {
    /// Each attribute's kind, and its index in `defaults` if it has one.
    pub(in crate::engine::xml) declared: AHashMap<String, (AttributeKind, Option<usize>)>,
    pub(in crate::engine::xml) defaults: Vec<DefaultAttribute>,
    /// Whether the list changes any tag. Most only say `CDATA #IMPLIED`.
    has_effect: bool,
}

/// The attribute list of each element, by the element's name as typed: a DTD knows nothing of namespaces.
#[derive(Default)]
pub(in crate::engine::xml) struct AttributeLists(AHashMap<String, AttributeList>);

impl AttributeLists {
    /// The first declaration of an attribute counts.
    pub(super) fn declare(
        &mut self,
        element: &str,
        name: &str,
        kind: AttributeKind,
        default: Option<String>,
    ) {
        let list = self.0.entry(element.to_owned()).or_default();
        if !list.declared.contains_key(name) {
            list.has_effect |= kind != AttributeKind::Text || default.is_some();
            list.declared.insert(name.to_owned(), (kind, default.as_ref().map(|_| list.defaults.len())));
            list.defaults.extend(default.map(|value| DefaultAttribute {
                name: name.to_owned(),
                kind,
                value,
            }));
        }
    }

    #[inline]
    pub(in crate::engine::xml) fn of(&self, element: &str) -> Option<&AttributeList> {
        self.0.get(element).filter(|list| list.has_effect)
    }
}

/// Leaves single blanks between the words of `text[start..]`, and none around them.
pub(in crate::engine::xml) fn collapse_blanks(text: &mut String, start: usize) {
    if text[start..].contains(' ') {
        let words: Vec<_> = text[start..].split(' ').filter(|word| !word.is_empty()).collect();
        text.replace_range(start.., &words.join(" "));
    }
}
