//! Turns the text of a CSL style or item into TeX that prints it.

/// The tags of CSL's rich text: each start tag, its end tag, and what TeX has before the closing brace.
const TAGS: [(&str, &str, &str); 9] = [
    ("<i>", "</i>", "\\emph{"),
    ("<b>", "</b>", "\\textbf{"),
    ("<sc>", "</sc>", "\\textsc{"),
    ("<sup>", "</sup>", "\\textsuperscript{"),
    ("<sub>", "</sub>", "\\textsubscript{"),
    ("<span style=\"font-variant:small-caps;\">", "</span>", "\\textsc{"),
    ("<span style=\"font-variant: small-caps;\">", "</span>", "\\textsc{"),
    ("<span class=\"nocase\">", "</span>", "{"),
    // Emphasis within emphasis is upright.
    ("<span class=\"nodecor\">", "</span>", "\\emph{"),
];

/// Tags nested more deeply than this are text.
const DEEPEST_TAG: usize = 20;

/// Who reads the TeX.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    /// `render`, which itself escapes the signs that cannot be markup.
    Renderer,
    /// The reader of .bib files, and after it perhaps a .bst style, which escapes nothing.
    Database,
}

/// A style's text without tags. Some styles escape a character's number twice, since Zotero reads the result as HTML.
pub(super) fn plain(text: &str) -> String {
    let text = if text.contains("&#") { html_escape::decode_html_entities(text) } else { text.into() };
    let mut out = String::with_capacity(text.len());
    escape(&text, Reader::Renderer, &mut out);
    out
}

/// Text with tags. One that lacks its partner is text.
pub(super) fn rich(text: &str, reader: Reader) -> String {
    let (mut open, mut replaced) = (Vec::<(usize, usize)>::new(), Vec::new());
    for (at, _) in text.match_indices('<') {
        let rest = &text[at..];
        if let Some((start, tag)) = open.pop_if(|(_, tag)| rest.starts_with(TAGS[*tag].1)) {
            let (start_tag, end_tag, command) = TAGS[tag];
            replaced.extend([(start, start_tag.len(), command), (at, end_tag.len(), "}")]);
        } else if open.len() < DEEPEST_TAG {
            open.extend(TAGS.iter().position(|tag| rest.starts_with(tag.0)).map(|tag| (at, tag)));
        }
    }
    replaced.sort_unstable();
    let (mut out, mut done) = (String::with_capacity(text.len()), 0);
    for (at, length, tex) in replaced {
        escape(&text[done..at], reader, &mut out);
        out.push_str(tex);
        done = at + length;
    }
    escape(&text[done..], reader, &mut out);
    out
}

fn escape(text: &str, reader: Reader, out: &mut String) {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b'.' | b',')) {
        return out.push_str(text);
    }
    let is_in_entity = |it: char| it.is_ascii_alphanumeric() || it == '#';
    let is_database = reader == Reader::Database;
    for (at, character) in text.char_indices() {
        let after = &text[at + character.len_utf8()..];
        match character {
            '\\' => out.push_str("{\\textbackslash}"),
            '{' => out.push_str("{\\textbraceleft}"),
            '}' => out.push_str("{\\textbraceright}"),
            '~' => out.push_str("{\\textasciitilde}"),
            '`' => out.push_str("{\\textasciigrave}"),
            '$' => out.push_str("\\$"),
            '^' if is_database => out.push_str("{\\textasciicircum}"),
            '%' | '&' | '#' | '_' if is_database => out.extend(['\\', character]),
            _ if character.is_control() => out.push(' '),
            _ => out.push(character),
        }
        // Empty braces part what would be read as one: a ligature, an entity, a tag or a language group.
        let joins_next = match character {
            '-' | '\'' => after.starts_with(character),
            '&' => is_database && after.trim_start_matches(is_in_entity).starts_with(';'),
            '<' => is_database && after.starts_with('/'),
            ']' => is_database && after.starts_with(' ') && after.trim_start().starts_with([':', '*', '!']),
            _ => false,
        };
        if joins_next {
            out.push_str("{}");
        }
    }
}
