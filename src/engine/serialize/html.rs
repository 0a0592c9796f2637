//! What the html method must know about HTML's elements and attributes.

use crate::engine::tree::Name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HtmlContent {
    Ordinary,
    /// Has no end tag.
    Void,
    /// Void since HTML5. Older vocabularies use these names too, so one with content keeps its end tag.
    LaterVoid,
    /// Its text is not escaped.
    Script,
    /// White space inside it is significant.
    Preformatted,
    /// Starts with a `meta` that names the encoding.
    Head,
}

#[derive(Clone, Copy)]
pub(super) struct HtmlElement {
    pub(super) content: HtmlContent,
    /// Whether white space around it is ignored, so that it may be indented.
    pub(super) is_block: bool,
}

#[rustfmt::skip]
const BLOCKS: &[&str] = &[
    "address", "article", "aside", "base", "blockquote", "body", "caption", "center", "col", "colgroup", "dd",
    "details", "dir", "div", "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "frame", "frameset",
    "h1", "h2", "h3", "h4", "h5", "h6", "head", "header", "hr", "html", "legend", "li", "main", "menu", "nav",
    "noframes", "ol", "optgroup", "option", "p", "pre", "section", "summary", "table", "tbody", "td", "tfoot", "th",
    "thead", "title", "tr", "ul",
];

#[rustfmt::skip]
const BOOLEAN_ATTRIBUTES: &[&str] = &[
    "checked", "compact", "declare", "defer", "disabled", "ismap", "multiple", "nohref", "noresize", "noshade",
    "nowrap", "readonly", "selected",
];

#[rustfmt::skip]
const URI_ATTRIBUTES: &[&str] = &[
    "action", "archive", "background", "cite", "classid", "codebase", "data", "href", "longdesc", "profile", "src",
    "usemap",
];

/// How HTML treats the element. `None` for an element in a namespace, which is written as XML.
pub(super) fn element(name: Name) -> Option<HtmlElement> {
    let name = name.spelling();
    if !name.uri.is_empty() {
        return None;
    }
    let name = name.local.to_ascii_lowercase();
    let content = match name.as_str() {
        "area" | "base" | "basefont" | "br" | "col" | "frame" | "hr" | "img" | "input" | "isindex"
        | "link" | "meta" | "param" => HtmlContent::Void,
        "embed" | "source" | "track" | "wbr" => HtmlContent::LaterVoid,
        "script" | "style" => HtmlContent::Script,
        "pre" | "textarea" => HtmlContent::Preformatted,
        "head" => HtmlContent::Head,
        _ => HtmlContent::Ordinary,
    };
    Some(HtmlElement { content, is_block: BLOCKS.binary_search(&name.as_str()).is_ok() })
}

pub(super) fn is_named(name: Name, wanted: &str) -> bool {
    let name = name.spelling();
    name.uri.is_empty() && name.local.eq_ignore_ascii_case(wanted)
}

/// Whether the attribute is written as its bare name.
pub(super) fn is_minimized(name: Name, value: &str) -> bool {
    is_named(name, value) && BOOLEAN_ATTRIBUTES.iter().any(|boolean| is_named(name, boolean))
}

pub(super) fn holds_uri(name: Name) -> bool {
    URI_ATTRIBUTES.iter().any(|attribute| is_named(name, attribute))
}
