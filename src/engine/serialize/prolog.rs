//! The XML declaration and the document type declaration.

use percent_encoding::percent_encode_byte;

use crate::engine::tree::OutputOptions;

pub(super) fn is_xml_1_1(options: &OutputOptions) -> bool {
    options.version.as_deref() == Some("1.1")
}

pub(super) fn declaration(options: &OutputOptions, encoding: &str) -> String {
    if options.omit_xml_declaration == Some(true) {
        return String::new();
    }
    let version = if is_xml_1_1(options) { "1.1" } else { "1.0" };
    let standalone = match options.standalone {
        Some(true) => " standalone=\"yes\"",
        Some(false) => " standalone=\"no\"",
        None => "",
    };
    format!("<?xml version=\"{version}\" encoding=\"{encoding}\"{standalone}?>\n")
}

pub(super) fn doctype(options: &OutputOptions, root: &str, is_html: bool) -> String {
    let root = if is_html && !root.eq_ignore_ascii_case("html") { "html" } else { root };
    let [public, system] =
        [&options.doctype_public, &options.doctype_system].map(|id| id.as_deref().map(quoted));
    match (public, system) {
        (Some(public), Some(system)) => format!("<!DOCTYPE {root} PUBLIC {public} {system}>\n"),
        (None, Some(system)) => format!("<!DOCTYPE {root} SYSTEM {system}>\n"),
        (Some(public), None) if is_html => format!("<!DOCTYPE {root} PUBLIC {public}>\n"),
        _ if is_html && matches!(options.version.as_deref(), Some("5" | "5.0")) => {
            format!("<!DOCTYPE {root}>\n")
        }
        _ => String::new(),
    }
}

fn quoted(identifier: &str) -> String {
    if identifier.contains('"') && !identifier.contains('\'') {
        format!("'{identifier}'")
    } else {
        format!("\"{}\"", identifier.replace('"', percent_encode_byte(b'"')))
    }
}
