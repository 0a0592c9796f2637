//! The arguments of TeX's commands, and its definitions.

use std::borrow::Cow;

use crate::tex;

/// Splits text that starts with a backslash into the command's name and the rest.
pub(super) fn command(text: &str) -> (&str, &str) {
    text[1..].split_at(tex::command_name(text).len())
}

/// The inside of the braces that `text` starts with, and the rest. An unclosed group takes all.
pub(super) fn group(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('{')?;
    Some(tex::group_end(text).map_or((inside, ""), |end| (&text[1..end - 1], &text[end..])))
}

/// The inside of the brackets that `text` starts with, and the rest.
pub(super) fn option(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('[')?;
    let mut depth = 0_isize;
    let end = inside.bytes().position(|byte| {
        depth += isize::from(byte == b'{') - isize::from(byte == b'}');
        byte == b']' && depth <= 0
    });
    Some(end.map_or((inside, ""), |end| (&inside[..end], &inside[end + 1..])))
}

/// A macro's argument, which is a group or else one token, and the rest.
pub(super) fn argument(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    group(text).unwrap_or_else(|| match text.chars().next() {
        Some('\\') => text.split_at(1 + tex::command_name(text).len()),
        first => text.split_at(first.map_or(0, char::len_utf8)),
    })
}

/// The argument of `\verb` or `\url`, in braces or between two like characters, and the rest.
pub(super) fn verbatim(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    group(text).unwrap_or_else(|| {
        let mut characters = text.chars();
        let delimiter = characters.next().unwrap_or_default();
        characters.as_str().split_once(delimiter).unwrap_or((characters.as_str(), ""))
    })
}

/// The inside of the formula that `text` starts with, and the rest. `None` for a lone dollar.
pub(super) fn formula(text: &str) -> Option<(&str, &str)> {
    let (whole, rest) = text.split_at(tex::math_end(text)?);
    let delimiter = if whole.starts_with('$') && !whole.starts_with("$$") { 1 } else { 2 };
    Some((&whole[delimiter..whole.len() - delimiter], rest))
}

/// A macro as `\def` or `\newcommand` defines it.
pub(super) struct Definition<'a> {
    pub(super) name: &'a str,
    pub(super) parameters: usize,
    pub(super) body: &'a str,
}

/// The definition that the command `definer` makes at the start of `text`, and the rest.
pub(super) fn definition<'a>(definer: &str, text: &'a str) -> Option<(Definition<'a>, &'a str)> {
    let is_primitive = matches!(definer, "def" | "gdef" | "edef" | "xdef");
    if !is_primitive
        && !matches!(definer, "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand")
    {
        return None;
    }
    let (name, rest) = argument(text.trim_start_matches('*'));
    let (signature, rest) = rest.split_at(rest.find('{').unwrap_or(rest.len()));
    let parameters = match option(signature.trim_start()) {
        Some((count, _)) if !is_primitive => count.trim().parse().unwrap_or(0),
        _ => signature.matches('#').count(),
    };
    let (body, rest) = argument(rest);
    Some((
        Definition { name: name.trim().trim_start_matches('\\'), parameters: parameters.min(9), body },
        rest,
    ))
}

/// An address with the characters that would end it in TeX, HTML or Markdown percent-encoded.
pub(super) fn encode_url(url: &str) -> Cow<'_, str> {
    let url = url.trim();
    let is_unsafe = |byte| {
        matches!(byte, 0..=b' ' | 0x7F | b'"' | b'<' | b'>' | b'\\' | b'^' | b'`' | b'{' | b'|' | b'}')
    };
    if !url.bytes().fold(false, |any, byte| any | is_unsafe(byte)) {
        return url.into();
    }
    let encoded = |character: char| match u8::try_from(character) {
        Ok(byte) if is_unsafe(byte) => format!("%{byte:02X}"),
        _ => character.into(),
    };
    url.chars().map(encoded).collect()
}
