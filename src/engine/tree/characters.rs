//! The classes of characters in XML 1.0 (fifth edition, §2.2 and §2.3), which XPath and transducers share.

/// Whether an XML document may hold the character.
#[inline]
pub(crate) fn is_xml_character(character: char) -> bool {
    is_space(character) || !matches!(character, '\0'..' ' | '\u{FFFE}' | '\u{FFFF}')
}

#[inline]
pub(crate) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

/// Whether a name without a colon can start with the character.
#[inline]
pub(crate) fn is_name_start(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphabetic() || character == '_';
    }
    matches!(
        u32::from(character),
        0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF | 0x370..=0x37D | 0x37F..=0x1FFF | 0x200C..=0x200D | 0x2070..=0x218F | 0x2C00..=0x2FEF | 0x3001..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFFD | 0x1_0000..=0xE_FFFF
    )
}

/// Whether a name without a colon can hold the character.
#[inline]
pub(crate) fn is_name_part(character: char) -> bool {
    is_name_start(character)
        || matches!(character, '0'..='9' | '-' | '.' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// Whether a name with a prefix can hold the character.
#[inline]
pub(crate) fn is_qname_part(character: char) -> bool {
    character == ':' || is_name_part(character)
}

/// A name without a colon.
pub(crate) fn is_ncname(text: &str) -> bool {
    text.starts_with(is_name_start) && text.chars().all(is_name_part)
}

/// A name with or without a prefix.
pub(crate) fn is_qname(text: &str) -> bool {
    let (prefix, local) = split_prefix(text);
    prefix.is_none_or(is_ncname) && is_ncname(local)
}

/// The prefix of a name, if it has one, and the rest.
pub(crate) fn split_prefix(name: &str) -> (Option<&str>, &str) {
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (Some(&name[..colon]), &name[colon + 1..]),
        None => (None, name),
    }
}
