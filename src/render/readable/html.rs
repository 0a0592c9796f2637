//! An HTML page, or its list alone.

use askama::Template;
use html_escape::{encode_double_quoted_attribute as attribute, encode_text};
use percent_encoding::percent_decode_str;

use super::list::{EntryLabel, Part, ReadableEntry, ReadableList};
use crate::render::address;
use crate::render::writing::{Writing, is_all_latin};
use crate::tex::{Font, Piece, Span};

#[derive(Template)]
#[template(path = "readable/page.html", config = "src/render/askama.toml")]
struct Page<'a> {
    language: &'a str,
    /// Its `dir` attribute, if it needs one.
    direction: &'a str,
    heading: &'a str,
    list: &'a str,
}

pub(super) fn page(bibliography: &ReadableList) -> String {
    let heading = if bibliography.heading.is_empty() { "References" } else { &bibliography.heading };
    let direction = dir(Some(Writing::of_language(bibliography.language)), false);
    format!(
        "{}\n",
        Page { language: bibliography.language.tag(), direction, heading, list: &list(bibliography) }
    )
}

pub(super) fn list(bibliography: &ReadableList) -> String {
    let writing = Writing::of_language(bibliography.language);
    let is_rtl = writing.is_right_to_left();
    let written = |part: &Part| match part {
        Part::Text(text) => format!("<p class=\"text\">{}</p>\n", inline(text, is_rtl)),
        Part::Heading(text) => format!("<h2>{}</h2>\n", inline(text, is_rtl)),
        Part::Entries(entries) => {
            format!(
                "<ul class=\"bibliography\"{}>\n{}</ul>\n",
                dir(Some(writing), false),
                items(entries, is_rtl)
            )
        }
    };
    bibliography.parts.iter().map(written).collect()
}

fn items(entries: &[ReadableEntry], is_rtl: bool) -> String {
    let mut out = String::new();
    for entry in entries {
        let label = match &entry.label {
            EntryLabel::Number(number) => format!("<span class=\"label\">[{number}]</span> "),
            EntryLabel::Given(label) => format!("<span class=\"label\">[{}]</span> ", inline(label, is_rtl)),
            EntryLabel::Marker(marker) => format!("<span class=\"label\">{}</span> ", inline(marker, is_rtl)),
            EntryLabel::None => String::new(),
        };
        let first = first_writing(&entry.body);
        let body = inline(&entry.body, first.map_or(is_rtl, Writing::is_right_to_left));
        let (key, language, direction) = (attribute(&entry.key), entry.language.tag(), dir(first, is_rtl));
        out += &format!(
            "<li id=\"{key}\" lang=\"{language}\">{label}<span class=\"entry\"{direction}>{body}</span></li>\n"
        );
    }
    out
}

/// The `dir` attribute for text that begins in `writing`. Empty if it has the direction of the text around it.
fn dir(writing: Option<Writing>, is_in_rtl: bool) -> &'static str {
    match writing.map(Writing::is_right_to_left) {
        Some(true) if !is_in_rtl => " dir=\"rtl\"",
        Some(false) if is_in_rtl => " dir=\"ltr\"",
        _ => "",
    }
}

/// The script of the first letter, up to the end of the span that is open.
fn first_writing(pieces: &[Piece]) -> Option<Writing> {
    let mut depth = 0_usize;
    for piece in pieces {
        match piece {
            Piece::Text(text) if let Some(writing) = Writing::of_text(text) => return Some(writing),
            Piece::Text(_) => {}
            Piece::Open(_) => depth += 1,
            Piece::Close(_) => depth = depth.checked_sub(1)?,
        }
    }
    None
}

/// The markup for `pieces`, which stand in right-to-left text if `is_rtl`. A title or an address in the other
/// direction gets its own, so that the browser keeps its digits and punctuation with it.
fn inline(pieces: &[Piece], mut is_rtl: bool) -> String {
    let is_one_way =
        !is_rtl && pieces.iter().all(|it| !matches!(it, Piece::Text(text) if !is_all_latin(text)));
    let (mut out, mut outer_directions) = (String::new(), Vec::new());
    for (at, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Text(text) => out += &encode_text(text),
            Piece::Open(span) => {
                let writing = match span {
                    _ if is_one_way => None,
                    Span::Trace(_) => None,
                    // A DOI may have no letter at all.
                    Span::Link(_) => first_writing(&pieces[at + 1..]).or(Some(Writing::LATIN)),
                    _ => first_writing(&pieces[at + 1..]),
                };
                out += &format!("<{}{}{}>", tag(span), attributes(span), dir(writing, is_rtl));
                outer_directions.push(is_rtl);
                is_rtl = writing.map_or(is_rtl, Writing::is_right_to_left);
            }
            Piece::Close(span) => {
                out += &format!("</{}>", tag(span));
                is_rtl = outer_directions.pop().unwrap_or(is_rtl);
            }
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
