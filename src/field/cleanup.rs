//! Undoing what exporters and web pages leave in values: odd spaces, HTML's entities and tags, escapes.

use std::borrow::Cow;
use std::ops::Range;

use super::braces::{enclosing_braces, without_braces};
use super::kind::FieldKind;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::encoding::Encoding;
use crate::tex::{BEYOND_ASCII, BraceDepth, ByteSet, CONTROLS};

/// How exporters write `<` and `>`.
const TAG_SIGNS: [(&str, &str); 9] = [
    ("<", ">"),
    ("{\\textless}", "{\\textgreater}"),
    ("\\textless{}", "\\textgreater{}"),
    ("\\textless", "\\textgreater"),
    ("$\\less$", "$\\greater$"),
    ("{$<$}", "{$>$}"),
    ("$<$", "$>$"),
    ("{\\ensuremath{<}}", "{\\ensuremath{>}}"),
    ("\\ensuremath{<}", "\\ensuremath{>}"),
];

/// The elements of MathML that publishers put in titles, where they may lack the prefix `mml:`.
const MATHML: &str = "math mi mn mo mrow mtext mspace mstyle msub msup msubsup mover munder mfrac msqrt mfenced \
    mmultiscripts mprescripts semantics";

/// No entity or tag that is converted has more bytes than this, so the search for its end stops here.
const LONGEST_MARKUP: usize = 250;

/// `value` without what exporters leave in a field of this kind.
pub(crate) fn clean_value(kind: FieldKind, value: &str) -> Cow<'_, str> {
    match kind {
        FieldKind::Link => unescape_link(value),
        FieldKind::Verbatim => value.into(),
        // An ideographic space separates the words of a name.
        FieldKind::Names if !value.is_ascii() => {
            clean_text(&value.replace('\u{3000}', " ")).into_owned().into()
        }
        _ => clean_text(value),
    }
}

/// `value` with HTML's entities and tags turned into TeX, and with ordinary spaces.
pub(crate) fn clean_text(value: &str) -> Cow<'_, str> {
    const UNUSUAL: ByteSet = ByteSet::new(b"\x7F", &[CONTROLS, BEYOND_ASCII]);
    /// Every entity has a semicolon, and every pair of tags a slash.
    const ENDS_HTML: ByteSet = ByteSet::new(b";/", &[]);
    const BEGINS_HTML: ByteSet = ByteSet::new(b"&<\\", &[]);
    let has_unusual_bytes = UNUSUAL.occurs_in(value);
    let may_be_html = ENDS_HTML.occurs_in(value) && BEGINS_HTML.occurs_in(value);
    let mut value = Cow::from(value);
    if may_be_html {
        value = apply(apply(value, decode_entities), convert_tags);
    }
    if has_unusual_bytes || matches!(value, Cow::Owned(_)) {
        value = apply(value, normalize_spaces);
    }
    value
}

/// A warning, if `value` has UTF-8 that some program once took for Windows-1252: `MÃ¼ller`, `donâ€™t`.
pub(crate) fn twice_encoded(value: &str) -> Option<Diagnostic> {
    if value.is_ascii() {
        return None;
    }
    value.match_indices(['Ã', 'Å', 'â']).find_map(|(at, lead)| {
        let typed: String = value[at..].chars().take(if lead == "â" { 3 } else { 2 }).collect();
        // Only common characters count, so that correct text such as `IRMÃ”` and `PÅ’` gets no warning.
        let is_likely = |meant: &&str| {
            matches!(
                meant.chars().next(),
                Some('ß'..='ÿ' | 'Ä' | 'É' | 'Ö' | 'Ü' | 'ł' | 'ř' | 'š' | 'ž' | '–'..='…')
            )
        };
        let mut bytes = Vec::new();
        if !typed.chars().all(|character| Encoding::WESTERN.encode(character, &mut bytes)) {
            return None;
        }
        let meant = str::from_utf8(&bytes).ok().filter(is_likely)?;
        let message = format!("`{typed}` looks like `{meant}` after being saved in the wrong encoding");
        let hint = "export the entry again as UTF-8, or type the character anew";
        Some(Diagnostic::warning(Code::BibTwiceEncoded, message).with_hint(hint).once())
    })
}

/// Runs a step that returns `None` when it has nothing to change.
fn apply<'a>(value: Cow<'a, str>, step: fn(&str) -> Option<String>) -> Cow<'a, str> {
    step(&value).map_or(value, Cow::Owned)
}

/// Removes invisible characters and gives spaces and hyphens their TeX form; `None` if there is no need.
pub(super) fn normalize_spaces(value: &str) -> Option<String> {
    fn replacement(character: char) -> Option<&'static str> {
        match character {
            '\u{200B}' | '\u{2060}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}' => Some(""),
            '\u{A0}' | '\u{2007}' | '\u{202F}' => Some("~"),
            '\u{2000}'..='\u{200A}' | '\u{2028}' | '\u{2029}' => Some(" "),
            '\u{2010}' | '\u{2011}' => Some("-"),
            // Text copied from a PDF keeps its font's ligatures.
            'ﬀ'..='ﬄ' => Some(["ff", "fi", "fl", "ffi", "ffl"][character as usize - 'ﬀ' as usize]),
            _ => character.is_control().then_some(" "),
        }
    }
    value.find(|character| replacement(character).is_some())?;
    let mut out = String::with_capacity(value.len());
    for character in value.chars() {
        match replacement(character).or((character == ' ').then_some(" ")) {
            Some(" " | "~") if out.is_empty() || out.ends_with(' ') => {}
            Some(" ") if out.ends_with('~') && !out.ends_with("\\~") => {
                out.replace_range(out.len() - 1.., " ")
            }
            Some(text) => out.push_str(text),
            None => out.push(character),
        }
    }
    let ends_in_no_break_space = value.ends_with('\u{A0}') && out.ends_with('~');
    out.truncate(if ends_in_no_break_space { out.len() - 1 } else { out.trim_end_matches(' ').len() });
    // A web page's no-break space before `and` would make one name of two.
    Some(if value.contains('\u{A0}') {
        out.replace("~and ", " and ").replace(" and~", " and ").replace("~and~", " and ")
    } else {
        out
    })
}

/// Reads `&amp;`, `\&eacute;`, `{\&}lt;`, `\&\#233;` and similar entities.
fn decode_entities(value: &str) -> Option<String> {
    let (mut out, mut done) = (String::new(), 0);
    for (at, _) in value.match_indices('&') {
        let before = &value[done.min(at)..at];
        let is_braced = before.ends_with("{\\") && value[at + 1..].starts_with('}');
        let name_start = at + 1 + usize::from(is_braced);
        let Some((text, length)) = entity(&value[name_start..]) else { continue };
        let escape = if is_braced { 2 } else { usize::from(before.ends_with('\\')) };
        out.push_str(&before[..before.len() - escape]);
        out.push_str(match text.as_str() {
            "&" if escape > 0 => "\\&",
            "<" => "{\\textless}",
            ">" => "{\\textgreater}",
            "\\" => "{\\textbackslash}",
            "{" => "{\\textbraceleft}",
            "}" => "{\\textbraceright}",
            "~" => "{\\textasciitilde}",
            "$" => "\\$",
            text => text,
        });
        done = name_start + length;
    }
    (done > 0).then(|| out + &value[done..])
}

/// The text of the entity whose name begins `source`, and the length of that name with its semicolon.
fn entity(source: &str) -> Option<(String, usize)> {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"#\\{}".contains(byte);
    let length = source.bytes().take(LONGEST_MARKUP).take_while(is_in_name).count();
    source[length..].strip_prefix(';')?;
    let typed = format!("&{};", source[..length].replace("{\\#}", "#").replace("\\#", "#"));
    let text = html_escape::decode_html_entities(&typed);
    (text != typed).then(|| (text.into_owned(), length + 1))
}

struct HtmlTag<'a> {
    span: Range<usize>,
    name: &'a str,
    is_closing: bool,
    /// Whether it closes itself: `<mml:mspace/>`.
    is_empty: bool,
    /// What an opening tag becomes; its closing tag becomes a brace, unless this is empty.
    command: &'static str,
}

/// Turns `<i>…</i>` and similar tags into TeX. A tag stays text unless it is closed within the same braces.
fn convert_tags(value: &str) -> Option<String> {
    let mut open: Vec<(HtmlTag<'_>, BraceDepth)> = Vec::new();
    let mut changes: Vec<(Range<usize>, &str)> = Vec::new();
    let (mut at, mut braces) = (0, BraceDepth::default());
    while let Some(&byte) = value.as_bytes().get(at) {
        if matches!(byte, b'<' | b'{' | b'$' | b'\\')
            && let Some(tag) = tag_at(value, at)
        {
            at = tag.span.end;
            if tag.is_empty {
                changes.push((tag.span, ""));
            } else if !tag.is_closing {
                open.push((tag, braces));
            } else if let Some((opening, _)) =
                open.pop_if(|(opening, depth)| opening.name == tag.name && *depth == braces)
            {
                changes.push((tag.span, if opening.command.is_empty() { "" } else { "}" }));
                changes.push((opening.span, opening.command));
            }
            continue;
        }
        if byte == b'}' {
            while open.pop_if(|(_, depth)| *depth == braces).is_some() {}
        }
        braces.step(byte);
        at += 1;
    }
    changes.sort_unstable_by_key(|change| change.0.start);
    let (mut out, mut done) = (String::new(), 0);
    for (span, text) in changes {
        out.extend([&value[done..span.start], text]);
        done = span.end;
    }
    (done > 0).then(|| out + &value[done..])
}

/// The tag that starts at the position `at`, if it is one that can be converted.
fn tag_at(value: &str, at: usize) -> Option<HtmlTag<'_>> {
    let (less, greater) = TAG_SIGNS.iter().find(|signs| value[at..].starts_with(signs.0))?;
    let rest = &value[at + less.len()..];
    let inside = &rest[..rest[..rest.floor_char_boundary(LONGEST_MARKUP)].find(greater)?];
    let span = at..at + less.len() + inside.len() + greater.len();
    // TeX drops the space after a command's name.
    let inside = if *less == "\\textless" { inside.trim_start() } else { inside };
    let name = inside.trim_matches('/').split(' ').next()?;
    // Removing such a tag would unbalance the value.
    if inside.matches('{').count() != inside.matches('}').count() {
        return None;
    }
    let command = match name.to_ascii_lowercase().trim_start_matches("jats:") {
        "i" | "em" | "italic" => "\\emph{",
        "b" | "strong" | "bold" => "\\textbf{",
        "sc" | "scp" => "\\textsc{",
        "sub" | "inf" => "\\textsubscript{",
        "sup" => "\\textsuperscript{",
        "span" if inside.contains("nocase") => "{",
        "span" if inside.contains("small-caps") => "\\textsc{",
        "span" if inside.contains('=') || inside.starts_with('/') => "",
        name if name.starts_with("mml:") || MATHML.split(' ').any(|known| known == name) => "",
        _ => return None,
    };
    Some(HtmlTag {
        span,
        name,
        is_closing: inside.starts_with('/'),
        is_empty: inside.ends_with('/'),
        command,
    })
}

/// An address or identifier without the TeX that exporters wrap it in.
fn unescape_link(value: &str) -> Cow<'_, str> {
    const UNUSUAL: ByteSet = ByteSet::new(b"\\{&\x7F", &[CONTROLS, BEYOND_ASCII]);
    if !UNUSUAL.occurs_in(value) {
        return value.into();
    }
    let argument = value.strip_prefix("\\url").filter(|argument| enclosing_braces(argument) > 0);
    let mut link = without_braces(argument.unwrap_or(value)).to_owned();
    link.retain(|it| !it.is_control() && !matches!(it, '\u{A0}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}'));
    for (command, sign) in
        [("textunderscore", "_"), ("textasciitilde", "~"), ("textless", "<"), ("textgreater", ">")]
    {
        for form in [
            format!("{{\\{command}}}"),
            format!("\\{command}{{}}"),
            format!("\\{command} "),
            format!("\\{command}"),
        ] {
            link = link.replace(&form, sign);
        }
    }
    link = link.replace("$\\sim$", "~").replace("\\~{}", "~");
    for sign in ["_", "%", "&", "#", "~", "$"] {
        for form in
            [format!("{{\\{sign}}}"), format!("{{{sign}}}"), format!("\\\\{sign}"), format!("\\{sign}")]
        {
            link = link.replace(&form, sign);
        }
    }
    link.replace("&amp;", "&").into()
}
