//! XML's white space and names, which XPath and transducers share.

use xmlparser::XmlCharExt;

pub(crate) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

#[inline]
pub(crate) fn is_name_start(character: char) -> bool {
    character != ':' && character.is_xml_name_start()
}

#[inline]
pub(crate) fn is_name_part(character: char) -> bool {
    character != ':' && character.is_xml_name()
}

/// A name without a colon.
pub(crate) fn is_ncname(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_part)
}

/// A name with or without a prefix.
pub(crate) fn is_qname(text: &str) -> bool {
    text.splitn(2, ':').all(is_ncname)
}
