//! An HTML page, or its list alone.

use askama::Template;
use html_escape::{encode_double_quoted_attribute as attribute, encode_text};
use percent_encoding::percent_decode_str;

use super::list::{EntryLabel, ReadableList};
use crate::render::address;
use crate::tex::{Font, Piece, Span};

#[derive(Template)]
#[template(path = "readable/page.html", config = "src/render/askama.toml")]
struct Page<'a> {
    language: &'a str,
    heading: &'a str,
    list: &'a str,
}

pub(super) fn page(bibliography: &ReadableList) -> String {
    let heading = if bibliography.heading.is_empty() { "References" } else { &bibliography.heading };
    format!("{}\n", Page { language: bibliography.language.tag(), heading, list: &list(bibliography) })
}

pub(super) fn list(bibliography: &ReadableList) -> String {
    let mut out = String::new();
    if !bibliography.loose.is_empty() {
        out += &format!("<p class=\"text\">{}</p>\n", inline(&bibliography.loose));
    }
    out.push_str("<ul class=\"bibliography\">\n");
    for entry in &bibliography.entries {
        let label = match &entry.label {
            EntryLabel::Number(number) => format!("<span class=\"label\">[{number}]</span> "),
            EntryLabel::Given(label) => format!("<span class=\"label\">[{}]</span> ", inline(label)),
            EntryLabel::Marker(marker) => format!("<span class=\"label\">{}</span> ", inline(marker)),
            EntryLabel::None => String::new(),
        };
        let (key, language, body) = (attribute(&entry.key), entry.language.tag(), inline(&entry.body));
        out += &format!(
            "<li id=\"{key}\" lang=\"{language}\">{label}<span class=\"entry\">{body}</span></li>\n"
        );
    }
    out + "</ul>\n"
}

fn inline(pieces: &[Piece]) -> String {
    let mut out = String::new();
    for piece in pieces {
        match piece {
            Piece::Text(text) => out += &encode_text(text),
            Piece::Open(span) => out += &format!("<{}{}>", tag(span), attributes(span)),
            Piece::Close(span) => out += &format!("</{}>", tag(span)),
        }
    }
    out
}

fn tag(span: &Span) -> &'static str {
    match span {
        Span::Font(Font::Emphasis | Font::Italic | Font::Slanted) => "em",
        Span::Font(Font::Bold) => "strong",
        Span::Font(Font::Typewriter) => "code",
        Span::Font(Font::Superscript) => "sup",
        Span::Font(Font::Subscript) => "sub",
        Span::Link(_) | Span::Citation(_) => "a",
        Span::Font(Font::SmallCaps) | Span::Foreign(_) | Span::Trace(_) => "span",
    }
}

fn attributes(span: &Span) -> String {
    match span {
        Span::Font(Font::SmallCaps) => " style=\"font-variant: small-caps\"".into(),
        Span::Font(_) => String::new(),
        Span::Foreign(language) => format!(" lang=\"{}\"", language.tag()),
        Span::Link(target) => format!(" href=\"{}\"", attribute(target)),
        Span::Citation(key) => format!(" href=\"#{}\"", attribute(&address::encode(key))),
        Span::Trace(rule) => {
            format!(" class=\"trace\" title=\"{}\"", attribute(&percent_decode_str(rule).decode_utf8_lossy()))
        }
    }
}
