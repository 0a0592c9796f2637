//! Reads a control file or a biber.conf as XML, forgiving what biblatex writes wrongly.

use std::borrow::Cow;

use crate::diagnostic::{Code, Diagnostic, Level};
use crate::engine::xml::XmlFile;
use crate::limits::Limits;
use crate::source::encoding::Encoding;

/// The attributes that hold what an author typed. biblatex does not escape it.
const TYPED_ATTRIBUTES: [&str; 8] = [
    " map_match",
    " map_notmatch",
    " map_replace",
    " map_field_value",
    " value=",
    " pattern=",
    " namessep=",
    " pad_char=",
];

/// `name` is the file's name in messages.
pub(crate) fn read_xml(name: &str, bytes: &[u8], limits: Limits) -> Result<XmlFile, Diagnostic> {
    // The file says that it is UTF-8, but under `inputenc` its keys are the document's own bytes.
    let text =
        simdutf8::basic::from_utf8(bytes).map_or_else(|_| Encoding::WESTERN.decode(bytes).into(), Cow::from);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text };
    let text = text.trim_start_matches('\u{FEFF}');
    XmlFile::parse(name, text, limits).or_else(|_| XmlFile::parse(name, &escaped(text), limits)).map_err(
        |mut fault| {
            if !fault.is(Code::Limit) {
                fault.0.message = format!("{name} is malformed: {}", fault.0.message);
                (fault.0.code, fault.0.level) = (Code::BcfMalformed, Level::Fatal);
            }
            fault
        },
    )
}

/// `text` with the `<`, `&` and `"` escaped that stand in attributes' values, and each `&` that begins no reference.
fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let has_typed_text = TYPED_ATTRIBUTES.iter().any(|name| line.contains(name));
        let mut is_in_value = false;
        for (at, sign) in line.char_indices() {
            let rest = &line[at + sign.len_utf8()..];
            match sign {
                '&' if !begins_reference(rest) => out.push_str("&amp;"),
                '<' if is_in_value => out.push_str("&lt;"),
                '"' if is_in_value && !ends_value(rest) => out.push_str("&quot;"),
                _ => {
                    is_in_value ^= sign == '"' && has_typed_text;
                    out.push(sign);
                }
            }
        }
    }
    out
}

fn begins_reference(after_ampersand: &str) -> bool {
    let rest = after_ampersand.trim_start_matches(|sign: char| sign.is_ascii_alphanumeric() || sign == '#');
    let name = &after_ampersand[..after_ampersand.len() - rest.len()];
    rest.starts_with(';') && (name.starts_with('#') || ["lt", "gt", "amp", "quot", "apos"].contains(&name))
}

/// Whether a `"` before `rest` ends a value: the tag ends with the line, or another attribute follows.
fn ends_value(rest: &str) -> bool {
    let after_name = rest
        .strip_prefix(' ')
        .map(|it| it.trim_start_matches(|sign: char| sign.is_ascii_lowercase() || sign == '_'));
    rest.starts_with("/>")
        || rest.trim_end() == ">"
        || after_name.is_some_and(|it| it.starts_with("=\""))
        || (rest.starts_with('>') && rest.contains("</"))
}
