//! Web addresses, made safe to write into TeX, HTML and Markdown.

use std::borrow::Cow;

use percent_encoding::percent_encode_byte;

use crate::tex::ByteSet;

/// The schemes of the addresses that become links. Following one of these cannot run a script.
const SAFE_SCHEMES: [&str; 5] = ["http://", "https://", "ftp://", "ftps://", "mailto:"];

/// The bytes that could end an address in TeX, HTML or Markdown.
const DELIMITERS: ByteSet = ByteSet::new(b"\"<>\\^`\x7F", &[0..=b' ', b'{'..=b'}']);

pub(super) fn has_delimiter(address: &str) -> bool {
    DELIMITERS.occurs_in(address)
}

/// `address` with its delimiters percent-encoded. Letters beyond ASCII stay readable.
pub(super) fn encode(address: &str) -> Cow<'_, str> {
    let address = address.trim();
    if !has_delimiter(address) {
        return address.into();
    }
    let mut encoded = String::new();
    for character in address.chars() {
        match u8::try_from(character) {
            Ok(byte) if DELIMITERS.has(byte) => encoded.push_str(percent_encode_byte(byte)),
            _ => encoded.push(character),
        }
    }
    encoded.into()
}

/// The target of a link to `address`. `None` if it is not safe to follow.
pub(super) fn link_target(address: &str) -> Option<String> {
    let address = encode(address);
    let lower = address.to_ascii_lowercase();
    if lower.starts_with("www.") {
        return Some(format!("https://{address}"));
    }
    (SAFE_SCHEMES.iter().any(|scheme| lower.starts_with(scheme)) || is_relative(&lower))
        .then(|| address.into())
}

/// Whether `address` names a file beside the page, as `papers/a.pdf` does and `example.org/a` does not.
fn is_relative(address: &str) -> bool {
    const DOCUMENTS: [&str; 12] =
        ["pdf", "html", "htm", "ps", "gz", "zip", "txt", "bib", "tex", "epub", "md", "djvu"];
    let path = address.split(['?', '#']).next().unwrap_or_default();
    let (first, rest) = path.split_once('/').unwrap_or((path, ""));
    let is_document = path.rsplit_once('.').is_some_and(|(_, ending)| DOCUMENTS.contains(&ending));
    match first {
        "." | ".." => true,
        "" => !rest.is_empty() && !rest.starts_with('/'),
        // Markdown would read `&colon;` as the end of a scheme.
        _ if first.contains([':', '&']) => false,
        _ if first == path => is_document,
        _ => !first.contains('.') && (rest.contains('.') || path.ends_with('/')),
    }
}
