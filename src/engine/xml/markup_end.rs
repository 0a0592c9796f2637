//! Finds where a piece of markup ends without parsing it, so that the reader knows when it has read enough input.

const COMMENT: (&str, &str) = ("<!--", "-->");
const CDATA: (&str, &str) = ("<![CDATA[", "]]>");
const INSTRUCTION: (&str, &str) = ("<?", "?>");
const DOCTYPE: &str = "<!DOCTYPE";

/// The start and end of each kind of markup in which quotes, `<` and `&` have no meaning.
pub(super) const LITERAL_MARKUP: [(&str, &str); 3] = [COMMENT, CDATA, INSTRUCTION];

/// Whether the markup at the start of `text` also ends in it.
pub(super) fn is_complete(text: &str) -> bool {
    match text.strip_prefix(DOCTYPE) {
        Some(rest) => after_doctype(rest).is_some(),
        None => after_markup(text).is_some(),
    }
}

/// What follows the tag, declaration, comment, CDATA section or processing instruction at the start of `text`.
fn after_markup(text: &str) -> Option<&str> {
    for (start, end) in LITERAL_MARKUP {
        if let Some(content) = text.strip_prefix(start) {
            let length = memchr::memmem::find(content.as_bytes(), end.as_bytes())?;
            return Some(&content[length + end.len()..]);
        }
    }
    Some(&from_unquoted(text, b">")?[1..])
}

fn after_doctype(text: &str) -> Option<&str> {
    let mut rest = from_unquoted(text, b"[>")?;
    if rest.starts_with('[') {
        rest = &rest[rest.find(['<', ']'])?..];
        while rest.starts_with('<') {
            rest = after_markup(rest)?;
            rest = &rest[rest.find(['<', ']'])?..];
        }
    }
    after_markup(rest)
}

/// The rest of `text`, from the first of the `wanted` characters that is outside quotes.
fn from_unquoted<'a>(mut text: &'a str, wanted: &[u8]) -> Option<&'a str> {
    loop {
        text =
            &text[text.bytes().position(|byte| matches!(byte, b'"' | b'\'') || wanted.contains(&byte))?..];
        let [quote @ (b'"' | b'\''), quoted @ ..] = text.as_bytes() else { return Some(text) };
        text = &text[memchr::memchr(*quote, quoted)? + 2..];
    }
}

#[cfg(test)]
mod tests {
    use super::is_complete;

    #[test]
    fn markup_is_complete_with_its_last_character_and_no_sooner() {
        for markup in [
            "<a x='>' y=\"'>\"/>",
            "</a >",
            "<!--> it's -->",
            "<![CDATA[]>']]>",
            "<?p '> ?>",
            "<!DOCTYPE a SYSTEM '[>'>",
            "<!DOCTYPE a [<!-- ']> --><?p ]>?><!ENTITY e ']>'>%p; ] >",
        ] {
            assert!(is_complete(markup), "{markup}");
            assert!((1..markup.len()).all(|length| !is_complete(&markup[..length])), "{markup}");
        }
    }
}
