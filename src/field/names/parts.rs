//! The parts of one name.

use std::ops::Range;

use crate::field::groups::FieldText;

/// Where each part of a name is in the field's text. A part that the name lacks is an empty range.
#[derive(Clone, Debug, Default)]
pub(crate) struct NameParts {
    /// BibTeX's "first".
    pub(crate) given: Range<usize>,
    /// BibTeX's "von".
    pub(crate) prefix: Range<usize>,
    /// BibTeX's "last".
    pub(crate) family: Range<usize>,
    /// BibTeX's "junior".
    pub(crate) suffix: Range<usize>,
    /// The initials of the given name, if they were typed: `given-i=` or `abbr =>`.
    pub(crate) given_initials: Range<usize>,
    /// `org =>`, a name that is not a person's.
    pub(crate) organisation: Range<usize>,
    /// `sortingkey =>`.
    pub(crate) sorting_key: Range<usize>,
    /// Every other key, in the order typed: biblatex's options, the other parts' initials, and custom parts.
    pub(crate) other_keys: Vec<KeyedText>,
}

/// One `key=text` of a name.
#[derive(Clone, Debug)]
pub(crate) struct KeyedText {
    pub(crate) key: Range<usize>,
    pub(crate) text: Range<usize>,
}

impl NameParts {
    /// The text of the part or option that biblatex calls `key`: `family`, `given-i`, `useprefix`, `patronymic`.
    pub(crate) fn get<'a>(&self, value: &FieldText<'a>, key: &str) -> Option<&'a str> {
        let has_key = |other: &&KeyedText| value.text[other.key.clone()].eq_ignore_ascii_case(key);
        let range = match key {
            "given" => &self.given,
            "prefix" => &self.prefix,
            "family" => &self.family,
            "suffix" => &self.suffix,
            "given-i" => &self.given_initials,
            _ => &self.other_keys.iter().rfind(has_key)?.text,
        };
        (!range.is_empty()).then(|| &value.text[range.clone()])
    }
}
